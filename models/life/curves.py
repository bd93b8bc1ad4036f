"""Life curves of any family, as a table by age.

The table holds ln H at each whole age, where H = -ln S is the cumulative hazard. Between those
ages, and beyond them, ln H is a straight line in ln(age). That is exact for a Weibull curve.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Bools, Floats, Ints
from .weibull import floats, log_cumulative_hazard

OLDEST = 200
AGES = np.arange(1.0, OLDEST + 1)
_LOG_AGES = np.log(AGES)
_GREATEST = 700.0  # of ln H; a float cannot hold much more


@dataclass(frozen=True)
class Ratios:
    """What each item's hazard is multiplied by.

    `lasting` is for its species, treatment and vintage. `condition` is for its last inspection, at
    `sound_age`, and multiplies the whole hazard from then to the next, at `until_age`. That hazard
    comes late: when a share y of the curve's own has passed, the share of the pole's is

        y / (y + delay · (1 - y))
    """

    lasting: Floats
    condition: Floats
    delay: Floats
    sound_age: Floats
    until_age: Floats

    @classmethod
    def for_life(cls, lasting: Floats) -> "Ratios":
        """Ratios that no inspection changes."""
        ones = np.ones_like(lasting)
        return cls(lasting, ones, ones, 0 * ones, 0 * ones)

    def take(self, index: Ints | Bools | slice) -> "Ratios":
        """The ratios of some items."""
        return Ratios(**{name: values[index] for name, values in vars(self).items()})

    def if_any(self) -> "Ratios | None":
        """None if all are 1, which spares the work of applying them."""
        return None if np.all((self.lasting == 1) & (self.condition == 1)) else self


@dataclass(frozen=True)
class LifeCurves:
    """A curve for each of some lines, cohorts or poles: row `row[i]` of `log_hazard` [rows, AGES].

    Ages and hazards that are given to its methods have those items along their last axis.
    """

    log_hazard: Floats
    row: Ints
    ratios: Ratios | None = None

    @classmethod
    def of(cls, log_hazard: ArrayLike) -> Self:
        """One curve for each row of a table."""
        table = floats(log_hazard).reshape(-1, OLDEST)
        return cls(table, np.arange(len(table)))

    @classmethod
    def weibull(cls, shape: ArrayLike, scale: ArrayLike) -> Self:
        """One curve for each shape and scale."""
        shapes, scales = (floats(values).reshape(-1, 1) for values in (shape, scale))
        return cls.of(log_cumulative_hazard(AGES, shapes, scales))

    def __len__(self) -> int:
        return len(self.row)

    def take(self, index: Ints | Bools | slice) -> Self:
        """The curves of some items, with no more of the table than they use."""
        used, row = np.unique(self.row[index], return_inverse=True)
        return type(self)(self.log_hazard[used], row, self.ratios and self.ratios.take(index))

    def renewed(self) -> Self:
        """The curves that the items' replacements follow: their lines', with no ratios."""
        return replace(self, ratios=None) if self.ratios else self

    def stretched(self, factor: float) -> Self:
        """The same curves with every life `factor` times as long."""
        return replace(self, log_hazard=read_at(self.log_hazard, AGES / factor))

    def cumulative_hazard(self, age: ArrayLike) -> Floats:
        """H(age), and 0 before installation."""
        hazard = self._plain_hazard(age)
        if self.ratios is None:
            return hazard
        ratios, (start, whole) = self.ratios, self._between_looks
        # The ranking asks this of every pole in every year, so the two large arrays are reused.
        hazard -= start
        part = np.maximum(hazard, 0)
        np.minimum(part, whole, out=part)
        hazard -= (
            part  # What is left is negative before the last look, and positive after the next.
        )
        at_first = ratios.condition / ratios.delay
        if hazard.min(initial=0) < 0:
            hazard *= np.where(hazard < 0, at_first, 1)
        part /= part * (1 - ratios.delay) + ratios.delay * whole
        part *= whole * ratios.condition
        hazard += part
        hazard += at_first * start
        hazard *= ratios.lasting
        return hazard

    def _plain_hazard(self, age: ArrayLike) -> Floats:
        ages = np.maximum(floats(age), 0)
        whole = ages.astype(np.int64)
        if whole.max(initial=0) <= OLDEST and np.array_equal(whole, ages):
            return floats(self._at_whole_ages.take(self.row * (OLDEST + 1) + whole))
        log_hazard = self._log_hazard_at(np.where(ages > 0, ages, 1))
        return floats(np.exp(np.minimum(log_hazard, _GREATEST)) * (ages > 0))

    def decay_probability(self, sound_age: ArrayLike, age: ArrayLike) -> Floats:
        """1 - S(age) / S(sound_age): the chance of decay between two ages."""
        return -np.expm1(self.cumulative_hazard(sound_age) - self.cumulative_hazard(age))

    def age_at(self, hazard: ArrayLike) -> Floats:
        """The age at which the cumulative hazard reaches a value above 0."""
        wanted = np.log(self._without_ratios(floats(hazard)))
        # Each row is lifted clear of the one before, so that one search serves them all.
        lift = 4 * _GREATEST * np.arange(len(self.log_hazard))
        lifted = self.log_hazard.clip(-_GREATEST, _GREATEST) + lift[:, None]
        found = np.searchsorted(lifted.ravel(), wanted + lift[self.row]) - self.row * OLDEST
        step = np.clip(found - 1, 0, OLDEST - 2)
        start, slope = self._line(step)
        beyond = (wanted - start) / np.maximum(slope, 1e-3)
        return floats(np.exp(_LOG_AGES[step] + np.minimum(beyond, 10)))

    def _without_ratios(self, hazard: Floats) -> Floats:
        """The curve's own hazard at the age where the item's has this value."""
        if self.ratios is None:
            return hazard
        ratios, (start, whole) = self.ratios, self._between_looks
        own, at_first = hazard / ratios.lasting, ratios.condition / ratios.delay
        since, late = own - at_first * start, ratios.condition * whole
        share = np.clip(since, 0, late) / late
        part = whole * ratios.delay * share / (1 + (ratios.delay - 1) * share)
        return floats(np.minimum(own / at_first, start) + part + np.maximum(since - late, 0))

    @cached_property
    def _between_looks(self) -> tuple[Floats, Floats]:
        """The curve's own hazard up to the last inspection, and from then to the next."""
        assert self.ratios is not None
        start = self._plain_hazard(self.ratios.sound_age)
        return start, np.maximum(self._plain_hazard(self.ratios.until_age) - start, 1e-30)

    @cached_property
    def _at_whole_ages(self) -> Floats:
        return np.pad(np.exp(np.minimum(self.log_hazard, _GREATEST)), [(0, 0), (1, 0)]).ravel()

    def _log_hazard_at(self, age: Floats) -> Floats:
        step = np.clip(age.astype(np.int64) - 1, 0, OLDEST - 2)
        start, slope = self._line(step)
        return floats(start + slope * (np.log(age) - _LOG_AGES[step]))

    def _line(self, step: Ints) -> tuple[Floats, Floats]:
        """ln H at the start of a step between whole ages, and its slope by ln(age)."""
        start, end = self.log_hazard[self.row, step], self.log_hazard[self.row, step + 1]
        return start, (end - start) / (_LOG_AGES[step + 1] - _LOG_AGES[step])


def read_at(log_hazard: Floats, ages: Floats) -> Floats:
    """Each row of a table at other ages, which are [ages] or [rows, ages]."""
    return LifeCurves.of(log_hazard)._log_hazard_at(np.atleast_2d(ages).T).T
