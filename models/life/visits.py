"""Inspections as trials: poles that were sound at one age are seen at another, and some rejected.

Each is rejected with chance 1 - exp(-D), where D = H(age) - H(sound age). A pole's visits
multiply to the likelihood of its interval, late entry included. The models work in ln D.
"""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
from scipy.special import exprel

from ..arrays import Bools, Floats, Ints
from .intervals import sum_by

NO_ROUND = -1
VINTAGE_YEARS = 5


@dataclass(frozen=True)
class Visits:
    """Rows of like visits, on some of a fleet's `lines`.

    `round` is the year, or `NO_ROUND` where the visit tells little of that year's crews.
    `traits` is [rows, traits], with 1 where the poles are of a species, or treated.
    """

    line: Ints
    round: Ints
    installed: Ints
    sound_age: Floats
    age: Floats
    poles: Floats
    rejected: Floats
    traits: Floats
    lines: int

    def only(self, keep: Bools) -> "Visits":
        """Some of the rows."""
        columns = {each.name: getattr(self, each.name)[keep] for each in fields(self)[:-1]}
        return Visits(**columns, lines=self.lines)

    @cached_property
    def is_last(self) -> Bools:
        """Whether no later visit follows on from each."""
        cohort = 1000 * (10_000 * self.line + self.installed)
        return ~np.isin(cohort + self.age, cohort + self.sound_age)

    def by_line(self, values: Floats) -> Floats:
        """Each line's sum over its rows."""
        return sum_by(self.line, values, self.lines)


def decay(log_decay: Floats) -> Floats:
    """D, kept within what a float can hold."""
    return np.asarray(np.exp(log_decay.clip(-300, 6)))


def chance(log_decay: Floats) -> Floats:
    """The chance of rejection."""
    return -np.expm1(-decay(log_decay))


def log_likelihood(log_decay: Floats, poles: Floats, rejected: Floats) -> float:
    """rejected · ln(1 - exp(-D)) - sound · D, summed."""
    return float(rejected @ np.log(chance(log_decay)) - (poles - rejected) @ decay(log_decay))


def score(log_decay: Floats, poles: Floats, rejected: Floats) -> tuple[Floats, Floats]:
    """Each row's slope of the log-likelihood by ln D, and its information, never negative."""
    hazard = decay(log_decay)
    lasted, ratio = (poles - rejected) * hazard, 1 / exprel(hazard)
    return rejected * ratio - lasted, lasted + rejected * ratio * np.maximum(hazard + ratio - 1, 0)
