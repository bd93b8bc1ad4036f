"""One curve for the fleet from several families, weighted by how well each predicts.

The fleet's ln H is the weighted mean of theirs, and each line is then shifted on that curve. Its
errors are those of each family and the gaps between families, which grow past the oldest age seen.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import softmax

from ..arrays import Floats, Ints
from .crews import Crews, Judged, crews_differ
from .curves import AGES, LifeCurves
from .families import GRID, STEP, families
from .family_fit import FamilyFit
from .hierarchy import Evidence, Posterior, posterior
from .line_fit import LineFit
from .problem import Effects, Problem
from .ranges import Curves
from .reference import reference_weibull
from .shared_errors import LastCrews, SharedErrors
from .shifts import SHAPE, Reading, Tree
from .visits import Visits, chance, decay

_MOST_ROWS = 3_000  # The families are compared on a sample of lines with about so many rows.
_PINNED_FLEET = Evidence(1e10 * np.eye(2)[None], np.zeros((1, 2)))


@dataclass(frozen=True)
class WeightedFit:
    """The fleet's curve, as a `table` on `GRID`, and each line's `shifts` on it.

    Attributes:
        families: Each family's own fit to `sample`, the visits of the `sampled` lines.
        lines: The errors of the shifts if the fleet's curve were known, and what each borrowed.
        judged: Every crew's strictness, whose spreads are `rounds`, as in `Curves`.
        carried: The errors of the last crews' years early, as in `Curves`.
    """

    families: list[FamilyFit]
    weights: Floats
    sample: Visits
    sampled: Ints
    table: Floats
    pivot: float
    shifts: Floats
    lines: Posterior
    shared: SharedErrors
    judged: Judged
    rounds: Floats
    carried: Floats
    effects: Effects

    def curves(self, log_ratio: Floats) -> Curves:
        """Every line's curve, with its hazard multiplied by a ratio."""
        line, ones = np.arange(len(self.shifts))[:, None], np.ones(len(self.shifts))
        log_hazard = Reading.at(AGES, line, self.shifts, self.pivot).of(self.table)
        return Curves(
            LifeCurves.of(log_hazard + log_ratio[:, None]),
            SHAPE * ones,
            self.pivot * ones,
            self.lines.errors,
            self.shared.by_line(self.table, self.shifts, self.pivot),
            np.outer(ones, self.rounds),
            self.carried,
            at_mean=ones > 0,
        )

    def years_early(self, line: Ints, year: Ints) -> Floats:
        """How much sooner than most the crew of each line and year rejected poles; else 0."""
        return np.asarray(self.judged.crews.find(line, year) @ self.judged.strictness[1])


def fit_weighted(visits: Visits, region: Ints) -> WeightedFit:
    """Fit and weight the families, given each line's region.

    Raises ValueError if the records give no stable answer, as when no pole was rejected.
    """
    if not visits.rejected.any():
        raise ValueError("There is nothing to fit: no pole was rejected.")
    with np.errstate(over="raise", divide="raise", invalid="raise"):
        try:
            return _fit(visits, region)
        except FloatingPointError as error:
            raise ValueError("The families have no stable fit to these records.") from error


def _fit(visits: Visits, region: Ints) -> WeightedFit:
    pivot = float(np.exp(np.average(np.log(visits.age), weights=visits.rejected)))
    sample, lines = _sample(visits)
    fits = _fit_families(Problem(sample, region[lines], pivot))
    weights = softmax([fit.predictive_score for fit in fits])
    best, effects = fits[weights.argmax()], weights @ np.array([fit.effects for fit in fits])
    problem, (year_spreads, own_spreads) = best.problem, best.strictness_spreads
    lasting, by_year = np.split(effects, [problem.design.shape[1]])
    crews, start = Crews.of(visits, differ=problem.by_crew), np.zeros((region.size, 2))
    start[lines] = best.shifts
    fitted = LineFit(
        crews,
        _never_younger(weights @ np.array([fit.lines.table for fit in fits]), visits.age.max()),
        pivot,
        problem.design_of(visits) @ lasting,
        (problem.from_years(crews) @ by_year).reshape(2, -1),
        Tree(region, best.spreads),
        best.lines.own_spreads,
        start,
        np.zeros((2, crews.keys.size)),
        np.zeros((3, visits.line.size)),
    ).solved()
    shared, last = SharedErrors.of(fits, weights, fitted).that_matter(fitted), LastCrews(fitted)
    errors = posterior(fitted.evidence, region, _PINNED_FLEET, best.spreads)
    at_means = replace(fitted, shifts=fitted.shifts + np.outer(_above_mode(errors), [1, 0]))
    return WeightedFit(
        fits,
        weights,
        sample,
        lines,
        fitted.table + _level(at_means, np.hypot(year_spreads, own_spreads)),
        pivot,
        at_means.shifts,
        errors,
        shared,
        fitted.judged,
        np.column_stack([year_spreads, own_spreads]).ravel(),
        np.column_stack([last.by_shifts, last.sd, shared.early]),
        problem.named(lasting),
    )


def _above_mode(lines: Posterior) -> Floats:
    """How far the log of each line's mean hazard is above its likeliest level.

    That is half its variance if the level is all borrowed, as it is then normal, and nothing if it
    rests on the line's own count of rejections.
    """
    return np.asarray(lines.errors.covariance[:, 0, 0] * lines.line_borrowed / 2)


def _level(lines: LineFit, spreads: Floats) -> float:
    """What to add to ln H to expect just the rejections on record, then average over crews."""
    judged, visits = lines.judged, lines.crews.visits
    level = _to_find(visits.rejected.sum(), visits.poles, judged.log_decay)
    if spreads.any():
        mean = float(visits.poles @ judged.mean_chance(spreads))
        level += lines.shortfall + _to_find(mean, visits.poles, judged.usual)
    return level


def _to_find(rejections: float, poles: Floats, log_decay: Floats) -> float:
    level = 0.0
    for _ in range(4):
        expected = chance(log_decay + level)
        rise = (poles * (1 - expected)) @ decay(log_decay + level)
        level += float(np.clip((rejections - poles @ expected) / rise, -0.5, 0.5))
    return level


def _sample(visits: Visits) -> tuple[Visits, Ints]:
    """The rows of evenly spaced lines, numbered afresh, and which lines those are."""
    seen = np.unique(visits.line)
    step = min(-(-visits.line.size // _MOST_ROWS), max(seen.size // 60, 1))
    rejections = visits.by_line(visits.rejected)
    while step > 1 and rejections[seen[::step]].sum() < 3000:
        step //= 2
    lines = seen[::step]
    rows = visits.only(np.isin(visits.line, lines))
    return replace(rows, line=np.searchsorted(lines, rows.line), lines=lines.size), lines


def _fit_families(problem: Problem) -> list[FamilyFit]:
    """The smooth hazard, which assumes least, settles the spreads that all then share."""
    visits, shape = problem.visits, reference_weibull()[0]
    exposure = visits.poles @ (visits.age**shape - visits.sound_age**shape) / problem.pivot**shape
    smooth, *others = families(problem.pivot, np.log(visits.rejected.sum() / exposure))
    first = FamilyFit.start(problem, smooth).solved(learn=False)
    if crews_differ(visits, first.lines.judged.usual, first.freedom):
        first = first.with_crews()
    first = first.solved(learn=True)
    if problem.vintages.size:
        first = first.with_odd_vintages() if first.vintages_differ else first.without_vintages()
        first = first.solved(learn=True)
    rest = [
        replace(first, family=family, values=np.r_[family.mean, first.effects]).solved(learn=False)
        for family in others
    ]
    return [first, *rest]


def _never_younger(table: Floats, oldest: float) -> Floats:
    """The table, with a hazard that does not fall past the oldest age seen."""
    last = min(int(np.searchsorted(GRID, np.log(oldest))), GRID.size - 1)
    gap = np.maximum(np.diff(table[last - 1 :]), 1e-12)
    log_rate = table[last:] + np.log(-np.expm1(-gap)) - STEP * np.arange(gap.size)
    by_step = np.maximum.accumulate(log_rate) + STEP * np.arange(gap.size)
    return np.asarray(
        np.r_[table[: last - 1], np.logaddexp.accumulate(np.r_[table[last - 1], by_step])]
    )
