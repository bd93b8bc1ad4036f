"""Finding decay at inspections. The forecast, the ranking and the plan all take it from here.

An inspection rejects every pole that has decayed by then. Years are counted from now.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Bools, Floats, Ints
from .crews import reach
from .curves import LifeCurves

_LEAST_LEFT = 0.1  # However strict the last crew was, the next may be as strict.


def is_inspected(first: Ints, cycle: Ints, year: int) -> Bools:
    """Whether a year has an inspection, where they come in year `first` and then every `cycle`."""
    return np.asarray((year >= first) & ((year - first) % cycle == 0))


def rejected_by(
    life: LifeCurves,
    age: ArrayLike,
    sound_age: ArrayLike,
    year: ArrayLike,
    extension: ArrayLike = 0,
) -> Floats:
    """The chance that the inspections up to one held in `year` have rejected a pole.

    It is `age` now and was sound at `sound_age`, so the chance is 1 - S(age + year) / S(sound_age).
    With an `extension`, it decays from now on like a pole that many years younger.
    """
    hazard, younger = life.cumulative_hazard, np.subtract(age, extension)
    past = hazard(age) - hazard(sound_age)
    to_come = hazard(younger + year) - hazard(younger)
    return -np.expm1(-np.maximum(past + to_come, 0))


def hazard_a_year_early(life: LifeCurves, age: Floats) -> Floats:
    """The further hazard that a crew finds at an age if it rejects poles a year early."""
    yearly = (life.cumulative_hazard(age + 1) - life.cumulative_hazard(age - 1)) / 2
    return yearly * np.maximum(age, 0) * reach(age)


def left_by_crew(life: LifeCurves, sound_age: Floats, age: Floats, years_early: Floats) -> Floats:
    """The ratio on the hazard between two inspections, if the first was some years early."""
    if not years_early.any():
        return np.ones_like(age)
    usual = np.maximum(life.cumulative_hazard(age) - life.cumulative_hazard(sound_age), 1e-30)
    return np.maximum(1 - years_early * hazard_a_year_early(life, sound_age) / usual, _LEAST_LEFT)
