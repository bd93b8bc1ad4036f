"""Curves with their errors, and the ranges of counts that follow from them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import betaincinv

from ..arrays import Bools, Floats, Ints
from .curves import AGES, LifeCurves, read_at
from .hierarchy import Errors, inverse, root, sigma_points
from .intervals import sum_by

SHARED_ERRORS = 4
ERROR_AGES = np.r_[np.arange(5.0, 100, 5), 100, 120, 150, 200]
_BETWEEN = np.array([np.interp(AGES, ERROR_AGES, one) for one in np.eye(ERROR_AGES.size)])
_NUDGE = 0.5  # The share of a shared error at which its effect is measured.


@dataclass(frozen=True)
class Curves:
    """Curves, with what is not known of them.

    Attributes:
        errors: Those of each curve's (level, ln shape) at the age `pivot`. On a curve of any form,
            a level of 1 adds 1 / `shape` to ln(age), and ln shape stretches ln(age / pivot).
        shared: Further errors of ln H, which all curves have together: [curves, 4, ERROR_AGES].
        rounds: The spread of the share more that crews find, between years and between a year's
            lines; then the same two of their years early.
        carried: The error of the years early of each curve's last crews: its slopes by the level
            and ln shape, the spread of the rest of its own, and its part of each shared error.
        at_mean: Whether a curve was set to expect the rejections on record, so that a count on it
            is the mean over its errors. Else it has the mean parameters, and that count is lower.
    """

    life: LifeCurves
    shape: Floats
    pivot: Floats
    errors: Errors
    shared: Floats
    rounds: Floats
    carried: Floats
    at_mean: Bools

    @classmethod
    def of(cls, life: LifeCurves, shape: Floats, pivot: Floats, errors: Errors) -> "Curves":
        """Curves whose form is taken as known, and whose rounds as alike."""
        shared = np.zeros((shape.size, SHARED_ERRORS, ERROR_AGES.size))
        rounds, carried = (np.zeros((shape.size, size)) for size in (4, 3 + SHARED_ERRORS))
        return cls(life, shape, pivot, errors, shared, rounds, carried, np.zeros(shape.size, bool))

    @classmethod
    def weibull(cls, shape: Floats, scale: Floats, pivot: Floats, errors: Errors) -> "Curves":
        """The same, of Weibull curves."""
        return cls.of(LifeCurves.weibull(shape, scale), shape, pivot, errors)

    def take(self, rows: Ints) -> "Curves":
        """Some of the curves."""
        life, errors = LifeCurves.of(self.life.log_hazard[rows]), self.errors.take(rows)
        rest = (self.shared[rows], self.rounds[rows], self.carried[rows], self.at_mean[rows])
        return Curves(life, self.shape[rows], self.pivot[rows], errors, *rest)

    def with_lines_from(self, rows: Bools, other: "Curves") -> "Curves":
        """The same, with some curves as they are in another."""

        def either(mine: Floats, theirs: Floats) -> Floats:
            return np.where(rows, theirs.T, mine.T).T

        return Curves(
            LifeCurves.of(either(self.life.log_hazard, other.life.log_hazard)),
            either(self.shape, other.shape),
            either(self.pivot, other.pivot),
            self.errors.with_lines_from(rows, other.errors),
            either(self.shared, other.shared),
            either(self.rounds, other.rounds),
            either(self.carried, other.carried),
            np.where(rows, other.at_mean, self.at_mean),
        )

    def shared_by_age(self) -> Floats:
        """The `shared` errors at every whole age."""
        return np.asarray(self.shared @ _BETWEEN)

    @property
    def has_timing(self) -> bool:
        """Whether some crews reject poles early, and others late."""
        return bool(self.rounds[:, 2:].any())

    def alternatives(self) -> Iterator[LifeCurves]:
        """Four sets of curves that stand for each curve's `errors`."""
        pivot = self.pivot[:, None]
        for point in sigma_points(np.zeros((pivot.size, 2)), self.errors.covariance):
            level, stretch = point.T[..., None]
            ages = pivot * np.exp(level / self.shape[:, None]) * (AGES / pivot) ** np.exp(stretch)
            yield LifeCurves.of(read_at(self.life.log_hazard, ages))

    def nudged(self) -> Iterator[LifeCurves]:
        """The curves moved a little by each `shared` error."""
        for error in self.shared.transpose(1, 0, 2) if self.shared.any() else ():
            moved = self.life.log_hazard + _NUDGE * error @ _BETWEEN
            yield LifeCurves.of(np.maximum.accumulate(moved, axis=1))


@dataclass(frozen=True)
class Timing:
    """What some counts, [curves, years], owe to crews that reject poles a year early.

    Attributes:
        brought_forward: The rise in a year's count if its own crews do. The count of the year that
            is the curve's `cycle` later falls by as much.
        carried: Its change if the last crews on record did.
    """

    brought_forward: Floats
    cycle: Ints
    carried: Floats


@dataclass(frozen=True)
class Outlook:
    """What is known of some counts, [curves, years], from which ranges of their sums follow.

    Attributes:
        expected: The count on each curve as fitted; `alternatives` that on its four alternatives.
        shared: Its change with each shared error.
        chance: Its variance if the curve were known and all crews alike.
        sway: Each year's change if its crews found a hazard higher by a share, per unit of that.
        most: The poles inspected.
        timing: None if no crew is early or late.
    """

    curves: Curves
    expected: Floats
    alternatives: Floats
    shared: Floats
    chance: Floats
    sway: Floats
    most: Floats
    timing: Timing | None = None
    is_running: bool = False

    @classmethod
    def of(
        cls, curves: Curves, count: Callable[[LifeCurves], Floats], squares: Floats, most: Floats
    ) -> "Outlook":
        """From the yearly `count` on any curves, and the sum of the poles' squared chances."""
        expected = count(curves.life)
        others = np.array([count(other) for other in curves.alternatives()])
        shared = np.reshape([count(other) for other in curves.nudged()], (-1, *expected.shape))
        shared = (shared - expected) / _NUDGE
        sway = np.maximum(expected - squares, 0) * (1 + squares / (2 * expected + 1e-12))
        return cls(curves, expected, others, shared, expected - squares, sway, most)

    def running(self, chance: Floats) -> "Outlook":
        """The outlook for the running total, whose variance by chance grows by `chance` a year."""
        parts = (self.expected, self.alternatives, self.shared, chance, self.most)
        expected, others, shared, chance, most = (part.cumsum(axis=-1) for part in parts)
        timing = self.timing and replace(self.timing, carried=self.timing.carried.cumsum(axis=-1))
        return Outlook(
            self.curves, expected, others, shared, chance, self.sway, most, timing, is_running=True
        )

    def range(self, total: Ints, totals: int) -> tuple[Floats, Floats]:
        """The 90% range of sums over curves, where `total` says which sum each curve is part of.

        It is that of a beta distribution from none to all the poles inspected, with the mean and
        variance of the sum, in whole poles, and widened if need be to hold the expected value.
        """
        slopes, own, shared = self._by_errors
        variance = self.curves.errors.of_sums(slopes[..., None, :], total, totals)[..., 0, 0]
        variance += sum_by(total, self.chance + own, totals) + self._of_rounds(total, totals)
        variance += sum(sum_by(total, change, totals) ** 2 for change in shared)
        mean = np.where(self.curves.at_mean[:, None], self.expected, self.alternatives.mean(axis=0))
        expected, mean, most = (sum_by(total, x, totals) for x in (self.expected, mean, self.most))
        low, high = (np.round(_beta_quantile(mean, variance, most, p)) for p in (0.05, 0.95))
        return np.minimum(low, expected), np.maximum(np.minimum(high, most), expected)

    @cached_property
    def _by_errors(self) -> tuple[Floats, Floats, Floats]:
        """The slopes by each (level, ln shape), the variance that they leave out, and `shared`."""
        along = np.moveaxis(self.alternatives[:2] - self.alternatives[2:], 0, -1) / np.sqrt(8)
        curved = np.maximum(self.alternatives.var(axis=0) - np.sum(along**2, axis=-1), 0)
        slopes = along @ inverse(root(self.curves.errors.covariance))
        if self.timing is None:
            return slopes, curved, self.shared
        carried = self.timing.carried * self.curves.carried.T[..., None]
        slopes += np.moveaxis(carried[:2], 0, -1)
        return slopes, curved + carried[2] ** 2, self.shared + carried[3:]

    def _of_rounds(self, total: Ints, totals: int) -> Floats:
        """A year's strictness is shared by all its lines, and a crew's by none."""

        def of(spreads: Floats, change: Floats) -> Floats:
            of_year, of_crew = spreads.T[..., None] * change
            return sum_by(total, of_year, totals) ** 2 + sum_by(total, of_crew**2, totals)

        variance = of(self.curves.rounds[:, :2], self.sway)
        variance = variance.cumsum(axis=-1) if self.is_running else variance
        if self.timing:
            years, cycle = variance.shape[1], self.timing.cycle[:, None]
            for lag in range(min(cycle.max() + 1, years)):
                counts = lag < cycle if self.is_running else (lag == 0) | (lag == cycle)
                change = counts * self.timing.brought_forward[:, : years - lag]
                variance[:, lag:] += of(self.curves.rounds[:, 2:], change)
        return variance


def _beta_quantile(mean: Floats, variance: Floats, most: Floats, probability: float) -> Floats:
    quantile = mean.copy()
    # Counts that are all but certain need no distribution.
    open_ = (mean > 1e-6) & (most - mean > 1e-6) & (variance > 1e-6)
    mean, variance, most = mean[open_], variance[open_], most[open_]
    size = np.maximum(mean * (most - mean) / variance - 1, 0.01)
    quantile[open_] = most * betaincinv(size * mean / most, size * (1 - mean / most), probability)
    return quantile
