"""Lines on one fleet curve G of any form. A line ages faster or slower, and more or less sharply:

    ln H(age) = G(ln pivot + level / shape + exp(stretch) · ln(age / pivot))

`shape` is a constant. On a Weibull of that shape, (level, stretch) is the line's difference from
the fleet in (level, ln shape), so lines and regions are pooled as in `hierarchy`.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from ..arrays import Floats, Ints
from .families import GRID, STEP
from .hierarchy import inverse
from .intervals import sum_by
from .visits import Visits

SHAPE = 5.0


@dataclass(frozen=True)
class Reading:
    """A table on `GRID`, read at some ages of some lines. It is straight between and beyond."""

    cell: Ints
    part: Floats
    stretched: Floats

    @classmethod
    def at(cls, age: Floats, line: Ints, shifts: Floats, pivot: float) -> "Reading":
        """`shifts` is each line's (level, stretch)."""
        stretched = np.exp(shifts[:, 1])[line] * np.log(age / pivot)
        place = ((np.log(pivot) - GRID[0] + shifts[:, 0] / SHAPE)[line] + stretched) / STEP
        cell = place.astype(np.int64).clip(0, GRID.size - 2)
        return cls(cell, place - cell, stretched)

    def of(self, table: Floats) -> Floats:
        """The table's values."""
        return np.asarray(table[self.cell] + self.part * np.diff(table)[self.cell])

    def by_shifts(self, table: Floats) -> Floats:
        """[2, ...]: their slopes by the line's level and stretch."""
        slope = (np.diff(table) / STEP)[self.cell]
        return np.array([slope / SHAPE, slope * self.stretched])


@dataclass(frozen=True)
class Decays:
    """ln D of some visits on a curve, with its slopes."""

    visits: Visits
    table: Floats
    shifts: Floats
    pivot: float

    @cached_property
    def _ends(self) -> tuple[Reading, Reading, Floats]:
        """The readings at both ages, and H(sound age) / H(age)."""
        visits = self.visits
        now, before = (
            Reading.at(age, visits.line, self.shifts, self.pivot)
            for age in (visits.age, np.maximum(visits.sound_age, 0.1))
        )
        gap = np.minimum(before.of(self.table) - now.of(self.table), -1e-9)
        return now, before, np.exp(gap) * (visits.sound_age > 0)

    @cached_property
    def log(self) -> Floats:
        """ln D."""
        return self.log_hazard + np.log1p(-self._ends[2])

    @cached_property
    def log_hazard(self) -> Floats:
        """ln H(age)."""
        return self._ends[0].of(self.table)

    @cached_property
    def by_shifts(self) -> Floats:
        """[2, rows]: its slopes by the line's level and stretch."""
        now, before, share = self._ends
        return (now.by_shifts(self.table) - share * before.by_shifts(self.table)) / (1 - share)

    def by_log_ages(self) -> tuple[Floats, Floats]:
        """Its slopes by ln(age) and by ln(sound age)."""
        now, before, share = self._ends
        slope, pace = np.diff(self.table) / STEP, np.exp(self.shifts[:, 1])[self.visits.line]
        return pace * slope[now.cell] / (1 - share), pace * slope[before.cell] * share / (share - 1)

    def by_table(self) -> sparse.csr_array:
        """[rows, grid]: its slopes by the entries of the table."""
        now, before, share = self._ends
        parts = [1 - now.part, now.part, -share * (1 - before.part), -share * before.part]
        cells = np.column_stack([now.cell, now.cell + 1, before.cell, before.cell + 1])
        values = np.column_stack(parts) / (1 - share)[:, None]
        starts = 4 * np.arange(share.size + 1)
        return sparse.csr_array((values.ravel(), cells.ravel(), starts), (share.size, GRID.size))

    def by_steepness(self, weights: Floats) -> Floats:
        """[grid]: the slopes by the table of the sum of `by_shifts` times `weights`, [rows, 2]."""
        now, before, share = self._ends
        by_step = np.zeros(GRID.size - 1)
        for end, part in ((now, 1 / (1 - share)), (before, share / (share - 1))):
            weight = part * (weights[:, 0] / SHAPE + weights[:, 1] * end.stretched)
            by_step += sum_by(end.cell, weight, by_step.size)
        return np.asarray(-np.diff(by_step, prepend=0, append=0) / STEP)

    def onto_lines(self, weights: Floats) -> sparse.csc_array:
        """[2 · lines, rows]: sums each line's rows, times each of two `weights`, [rows, 2]."""
        line = self.visits.line
        values, rows = weights.ravel(), np.ravel([2 * line, 2 * line + 1], "F")
        starts = 2 * np.arange(line.size + 1)
        return sparse.csc_array((values, rows, starts), (2 * self.visits.lines, line.size))


@dataclass(frozen=True)
class Tree:
    """The normal prior on shifts: lines about their `region`, and regions about 0."""

    region: Ints
    spreads: Floats

    def penalty(self, shifts: Floats) -> float:
        """Minus the log prior, but for a constant, with each region at its likeliest."""
        line, region = self.spreads**2
        count = np.bincount(self.region)[:, None]
        sums = sum_by(self.region, shifts, len(count))
        shared = sums**2 * region / (line + count * region)
        return float((np.sum(shifts**2 / line) - np.sum(shared / line)) / 2)

    def solve(self, information: Floats, pushes: Floats) -> Floats:
        """(information + prior precision)⁻¹ · pushes, which are [lines, 2, any]."""
        own, pull, regional = self._parts(information)
        above = regional @ sum_by(self.region, pull.mT @ pushes, len(regional))
        return np.asarray(own @ pushes + pull @ above[self.region])

    def covariance(self, information: Floats) -> Floats:
        """[lines, 2, 2]: that of each line's shifts."""
        own, pull, regional = self._parts(information)
        return np.asarray(own + pull @ regional[self.region] @ pull.mT)

    def log_volume(self, information: Floats) -> float:
        """The log of the posterior's volume over the prior's."""
        own, _, regional = self._parts(information)
        ratios = (own / self.spreads[0] ** 2, regional / self.spreads[1] ** 2)
        return float(sum(np.linalg.slogdet(ratio)[1].sum() for ratio in ratios) / 2)

    def _parts(self, information: Floats) -> tuple[Floats, Floats, Floats]:
        """A line's covariance given its region, its pull toward that, and a region's covariance."""
        own = inverse(information + np.diag(self.spreads[0] ** -2.0))
        pull = own / self.spreads[0] ** 2
        passed = sum_by(self.region, pull.mT @ information, int(self.region.max()) + 1)
        return own, pull, inverse(passed + np.diag(self.spreads[1] ** -2.0))
