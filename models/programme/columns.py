"""Tables whose columns are arrays, and sums over their rows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np
from scipy.sparse import csc_array

from ..arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Columns:
    """Every field is an array whose first axis is the rows."""

    def __len__(self) -> int:
        return len(getattr(self, fields(self)[0].name))

    def take(self, index: Ints | Bools | slice) -> Self:
        """Some of the rows."""
        return type(self)(*(getattr(self, field.name)[index] for field in fields(self)))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """The rows of several, one after another."""
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))


def members(label: Ints, labels: int) -> csc_array:
    """[labels, rows]: 1 where a row has the label."""
    rows = len(label)
    return csc_array((np.ones(rows), label, np.arange(rows + 1)), shape=(labels, rows))


def summed_by(member: csc_array, values: Floats) -> Floats:
    """For each label of `members`, the sum of the rows of `values` that have it."""
    rest = values.shape[1:]
    sums = member @ values.reshape(len(values), math.prod(rest))
    return np.asarray(sums).reshape(member.shape[0], *rest)


def summed(label: Ints, values: Floats, labels: int) -> Floats:
    """For each label from 0, the sum of the rows of `values` that have it."""
    return summed_by(members(label, labels), values)


def along(values: Floats | Bools, like: Floats) -> Floats:
    """`values` with axes added at the end, so that they multiply the first axes of `like`."""
    return np.asarray(values, like.dtype).reshape(values.shape + (1,) * (like.ndim - values.ndim))


def later(by_year: Floats, years: int) -> Floats:
    """[rows, years, ...] moved on by some years, with nothing before."""
    moved = np.zeros_like(by_year)
    moved[:, years:] = by_year[:, : max(by_year.shape[1] - years, 0)]
    return moved


def yearly(running: Floats) -> Floats:
    """Each year's part of a running total [rows, years, ...]."""
    return running - later(running, 1)
