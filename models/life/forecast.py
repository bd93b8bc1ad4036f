"""Replacements by year: poles decay between inspections, are found, and are replaced in turn."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats, Ints
from .curves import LifeCurves, Ratios
from .finding import hazard_a_year_early, rejected_by
from .intervals import sum_by
from .ranges import Curves, Outlook, Timing


@dataclass(frozen=True)
class Cohorts:
    """Sets of like poles. Year 0 is now, and year 1 the first to forecast.

    `poles` follow `curve` with their `ratios`, are `age` years old now and were sound at
    `sound_age`. They are inspected in year `next_inspection`, then every `cycle` years. An age of
    -n is that of a replacement that is certain to be made in year n. Work found before year
    `not_before` waits for it, and none is done from year `retire` on.
    """

    curve: Ints
    poles: Floats
    age: Floats
    sound_age: Floats
    next_inspection: Ints
    cycle: Ints
    ratios: Ratios | None = None
    not_before: Ints | None = None
    retire: Ints | None = None

    def only(self, keep: Bools | Ints) -> "Cohorts":
        """Some of the cohorts."""
        arrays = {name: x[keep] for name, x in vars(self).items() if isinstance(x, np.ndarray)}
        return replace(self, **arrays, ratios=self.ratios and self.ratios.take(keep))

    def lives(self, life: LifeCurves) -> LifeCurves:
        """Each cohort's own curve, out of one for each `curve`."""
        return LifeCurves(life.log_hazard, life.row[self.curve], self.ratios)


@dataclass(frozen=True)
class _Schedule:
    """Cohorts on one cycle. `year` is [inspections, cohorts], and may run past the last year."""

    cohorts: Cohorts
    rows: Ints
    cycle: int
    year: Ints
    years: int

    @cached_property
    def _cells(self) -> Ints:
        """For each inspection, the curve and the year of its work; year 0 if there is none."""
        poles = self.cohorts
        year = self.year if poles.not_before is None else np.maximum(self.year, poles.not_before)
        end = self.years + 1 if poles.retire is None else np.minimum(poles.retire, self.years + 1)
        return np.ravel(poles.curve * (self.years + 1) + year * (year < end))

    def by_year(self, values: Floats, curves: int) -> Floats:
        """Sum [inspections, cohorts] into [curves, years]."""
        sums = sum_by(self._cells, values.ravel(), curves * (self.years + 1))
        return sums.reshape(curves, -1)[:, 1:]

    def first_rejections(self, life: LifeCurves, extension: Floats) -> Floats:
        """[S(age at the inspection before) - S(age at this one)] / S(sound age), per pole.

        With an extension, a pole decays from now on like one that many years younger.
        """
        poles, added = self.cohorts, extension[self.cohorts.curve]
        found = rejected_by(poles.lives(life), poles.age, poles.sound_age, self.year, added)
        return np.diff(found, axis=0, prepend=0)

    def new_pole_rejections(self, life: LifeCurves, extension: Floats) -> Floats:
        """[n, cohorts]: the chance that a replacement is rejected at its inspection n + 1."""
        year = self.cycle * np.arange(1, len(self.year) + 1)[:, None]
        chance = np.diff(rejected_by(life, 0, 0, year, extension), axis=0, prepend=0)
        return chance[:, self.cohorts.curve]

    def by_years_early(self, life: LifeCurves) -> tuple[Floats, Floats]:
        """Per pole, what each inspection gains by a year early: its own crew's, and the last's."""
        poles, none = self.cohorts, np.zeros(len(life))
        first, new = self.first_rejections(life, none), self.new_pole_rejections(life, none)
        own = replace(poles, ratios=poles.ratios and Ratios.for_life(poles.ratios.lasting))
        own_life, total = own.lives(life), _renewed(first, new)
        sooner = (1 - first.cumsum(axis=0)) * hazard_a_year_early(own_life, poles.age + self.year)
        ages = self.cycle * np.arange(1.0, len(first) + 1)[:, None]
        of_new = (1 - new.cumsum(axis=0)) * hazard_a_year_early(life, ages)[:, poles.curve]
        for turn in range(1, len(first)):
            sooner[turn] += np.einsum("ij,ij->j", total[turn - 1 :: -1], of_new[:turn])
        first[0] -= 1
        return sooner, _renewed(first * hazard_a_year_early(own_life, poles.sound_age), new)


def _schedules(cohorts: Cohorts, years: int) -> list[_Schedule]:
    schedules = []
    for cycle in np.unique(cohorts.cycle).tolist():
        rows = np.flatnonzero(cohorts.cycle == cycle)
        year = cohorts.next_inspection[rows] + np.arange(0, years, cycle)[:, None]
        schedules.append(_Schedule(cohorts.only(rows), rows, cycle, year, years))
    return schedules


def _renewed(first: Floats, new_pole: Floats) -> Floats:
    """The renewal equation, by inspection: R[i] = first[i] + the sum of R[i - n] · new_pole[n]."""
    total = first.copy()
    for turn in range(1, len(first)):
        total[turn] += np.einsum("ij,ij->j", total[turn - 1 :: -1], new_pole[:turn])
    return total


def expected_replacements(
    cohorts: Cohorts,
    life: LifeCurves,
    years: int,
    extension: Floats | None = None,
    prices: Floats | None = None,
) -> tuple[Floats, Floats]:
    """[curves, years]: all replacements, and those of today's poles alone.

    A rejected pole is replaced in the year of the inspection, by one on the same curve.
    `extension` adds years of life to each curve. With each cohort's `prices`, the result is cost.
    """
    added = np.zeros(len(life)) if extension is None else extension
    weight = cohorts.poles if prices is None else cohorts.poles * prices
    total, first = np.zeros((2, len(life), years))
    for schedule in _schedules(cohorts, years):
        found = weight[schedule.rows] * schedule.first_rejections(life, added)
        first += schedule.by_year(found * (schedule.cohorts.age >= 0), len(life))
        renewed = _renewed(found, schedule.new_pole_rejections(life, added))
        total += schedule.by_year(renewed, len(life))
    return total, first


def inspected_poles(cohorts: Cohorts, curves: int, years: int) -> Floats:
    """[curves, years]: the poles due for inspection, whenever the work that it finds is done."""
    total = np.zeros((curves, years))
    for each in _schedules(replace(cohorts, not_before=None), years):
        total += each.by_year(each.cohorts.poles * np.ones(each.year.shape), curves)
    return total


def forecast_outlook(cohorts: Cohorts, curves: Curves, years: int) -> tuple[Outlook, Outlook]:
    """The outlook for each year's replacements, and for their running total."""
    life, none, schedules = curves.life, np.zeros(len(curves.shape)), _schedules(cohorts, years)

    def replacements(other: LifeCurves) -> Floats:
        total = np.zeros((len(life), years))
        for each in schedules:
            first, new = each.first_rejections(other, none), each.new_pole_rejections(other, none)
            total += each.by_year(each.cohorts.poles * _renewed(first, new), len(life))
        return total

    inspected, squares, running_squares, pairs = np.zeros((4, len(life), years))
    for schedule in schedules:
        new_pole, poles = schedule.new_pole_rejections(life, none), schedule.cohorts.poles
        chance = _renewed(schedule.first_rejections(life, none), new_pole)
        inspected += schedule.by_year(poles * np.ones_like(chance), len(life))
        squares += schedule.by_year(poles * chance**2, len(life))
        growth = np.diff(chance.cumsum(axis=0) ** 2, axis=0, prepend=0)
        running_squares += schedule.by_year(poles * growth, len(life))
        pairs += schedule.by_year(poles * (_renewed(chance, new_pole) - chance), len(life))
    yearly = Outlook.of(curves, replacements, squares, inspected)
    if curves.has_timing:
        yearly = replace(yearly, timing=_timing(schedules, life, years))
    # A place sees N replacements: Var N = E[N] + 2 E[pairs of them] - E[N]².
    return yearly, yearly.running(yearly.expected + 2 * pairs - running_squares)


def _timing(schedules: list[_Schedule], life: LifeCurves, years: int) -> Timing:
    sums, cycle = np.zeros((2, len(life), years)), np.ones(len(life), np.int64)
    for each in schedules:
        sums += [each.by_year(each.cohorts.poles * x, len(life)) for x in each.by_years_early(life)]
        cycle[each.cohorts.curve] = each.cycle
    return Timing(sums[0], cycle, sums[1])


def inspection_outlook(
    curves: Curves,
    curve: Ints,
    year: Ints,
    poles: Floats,
    sound_age: Floats,
    age: Floats,
    ratio: Floats,
) -> Outlook:
    """The outlook for rejections so far, if poles sound at one age are seen at another.

    `year` counts from 0, and `ratio` multiplies each row's hazard.
    """
    years, ratios = int(year.max()) + 1, Ratios.for_life(ratio)

    def chance(life: LifeCurves) -> Floats:
        return rejected_by(LifeCurves(life.log_hazard, curve, ratios), age, sound_age, 0)

    def total(values: Floats) -> Floats:
        sums = sum_by(curve * years + year, poles * values, curves.shape.size * years)
        return sums.reshape(-1, years)

    squares, most = total(chance(curves.life) ** 2), total(np.ones_like(age))
    yearly = Outlook.of(curves, lambda life: total(chance(life)), squares, most)
    if curves.has_timing:
        life, sound = LifeCurves(curves.life.log_hazard, curve, ratios), 1 - chance(curves.life)
        gap, at_end = age - sound_age, total(sound * hazard_a_year_early(life, age))
        carried = -total(sound * hazard_a_year_early(life, sound_age) * (gap > year))
        cycle = np.ceil(total(gap).sum(axis=1) / most.sum(axis=1)).astype(np.int64)
        yearly = replace(yearly, timing=Timing(at_end, cycle, carried))
    return yearly.running(yearly.chance)
