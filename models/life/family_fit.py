"""Fitting one family: the fleet's curve, each line's shifts, and some effects on the hazard.

    ln D = ln(H(age) - H(sound age)) + the effects of its vintage and traits, as its crews judge it

All have normal priors, or t priors for vintages that clearly differ. The fit is the posterior mode,
by Gauss-Newton steps. The spreads of the priors are estimated on the way, each as its squared
deviations over its degrees of freedom.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from .curves import AGES
from .families import Family
from .hierarchy import USUAL_SPREADS, WIDEST_SPREAD, Evidence, posterior
from .intervals import sum_by
from .line_fit import LineFit
from .problem import Problem
from .shifts import Reading, Tree

_CURVE, _BEND, _VINTAGE, _TRAIT, _YEAR_RATIO, _YEAR_EARLY, _CREW_RATIO, _CREW_EARLY = range(8)
# By kind, the spreads that are likeliest before any data. A curve's and a trait's stay so.
_USUAL = np.array([1.0, 6.0, 0.15, 0.7, 0.13, 0.8, 0.13, 0.8])
_LEAST_ROUGHNESS = 4.0  # Records that show no bend do not rule one out at ages yet to come.
_WIDEST_STRICTNESS = np.array([0.7, 6.0, 0.7, 6.0])
_CLEAR_VINTAGE_SD = 0.25
_VINTAGE_FREEDOM = 1.0  # of their t prior: most vintages are alike, and a few far from the rest
_FREE_FLEET = Evidence(1e-2 * np.eye(2)[None], np.zeros((1, 2)))


@dataclass(frozen=True)
class _System:
    """The normal equations at a fit, with the lines' shifts and the crews' own parts solved out.

    `design` has the slopes of ln D by the fit's values, `following` how far the shifts would
    fall for each, and `taken_up` how far the crews' own parts would if the shifts stayed.
    """

    design: Floats
    following: Floats
    taken_up: Floats
    precision: Floats
    step: Floats


@dataclass(frozen=True)
class FamilyFit:
    """`values` are the family's parameters, the problem's effects, and each year's strictness.

    `own` is each crew's own strictness, and `scales` multiply the priors of each kind of parameter.
    `tails` widen those of single vintages, and `rates` are as in `LineFit`.
    """

    problem: Problem
    family: Family
    values: Floats
    shifts: Floats
    own: Floats
    rates: Floats
    spreads: Floats
    scales: Floats
    tails: Floats | None = None

    @classmethod
    def start(cls, problem: Problem, family: Family) -> "FamilyFit":
        """Everything at the middle of its prior."""
        values = np.r_[family.mean, np.zeros(problem.design.shape[1] + 2 * problem.years.size)]
        shifts, own = np.zeros((problem.region.size, 2)), np.zeros((2, problem.crews.keys.size))
        rates = np.zeros((3, problem.visits.line.size))
        return cls(problem, family, values, shifts, own, rates, USUAL_SPREADS, _USUAL)

    @property
    def curve(self) -> Floats:
        """The family's parameters."""
        return self.values[: self.family.mean.size]

    @property
    def effects(self) -> Floats:
        """The other values."""
        return self.values[self.family.mean.size :]

    @property
    def strictness_spreads(self) -> Floats:
        """[years and crews, 2]: the spreads of both kinds of strictness; 0 if crews are alike."""
        return self.scales[_YEAR_RATIO:].reshape(2, 2) * self.problem.by_crew

    @property
    def vintages_differ(self) -> bool:
        """Whether the records show vintages to differ clearly, and by enough to matter."""
        of_vintage = self._kind == _VINTAGE
        excess = np.sum(self._surprise[of_vintage] ** 2)
        return bool(self.scales[_VINTAGE] > _CLEAR_VINTAGE_SD and excess > 2)

    def with_crews(self) -> "FamilyFit":
        """The same start, with crews that differ."""
        start = self.start(replace(self.problem, by_crew=True), self.family)
        start.values[: self.values.size] = self.values
        return replace(start, shifts=self.shifts)

    def with_odd_vintages(self) -> "FamilyFit":
        """The same start, with a prior that lets a few vintages stand far from the others."""
        return replace(self, tails=np.ones(self.problem.vintages.size))

    def without_vintages(self) -> "FamilyFit":
        """The same start, with all vintages alike."""
        problem = replace(self.problem, by_vintage=False)
        return replace(self, problem=problem, values=self.values[self._kind != _VINTAGE])

    @cached_property
    def lines(self) -> LineFit:
        """The lines and crews, on the curve and with the effects that it has."""
        problem = self.problem
        lasting, by_year = np.split(self.effects, [problem.design.shape[1]])
        return LineFit(
            problem.crews,
            self.family.table(self.curve),
            problem.pivot,
            problem.design @ lasting,
            (problem.to_crews @ by_year).reshape(2, -1),
            Tree(problem.region, self.spreads),
            self.scales[_CREW_RATIO:],
            self.shifts,
            self.own,
            self.rates,
        )

    @property
    def log_hazard(self) -> Floats:
        """[lines, AGES]: each line's curve, before any effect."""
        line = np.arange(len(self.shifts))[:, None]
        return Reading.at(AGES, line, self.shifts, self.problem.pivot).of(self.lines.table)

    @cached_property
    def log_posterior(self) -> float:
        return self.lines.log_posterior - float(np.sum(self._surprise**2)) / 2

    @property
    def predictive_score(self) -> float:
        """The log-likelihood to be expected on new lines, as by Akaike's criterion.

        It is that of these records, with the lines' shifts and the crews integrated out, less the
        effective number of other parameters.
        """
        return self.lines.log_posterior + self.lines.log_volume - float(self._freedom.sum())

    @property
    def freedom(self) -> float:
        """The effective number of parameters of the lines."""
        evidence = self.lines.evidence
        found = posterior(evidence, self.problem.region, _FREE_FLEET, self.spreads)
        return float(np.trace(found.errors.covariance @ evidence.information, 0, 1, 2).sum())

    def errors(self) -> Floats:
        """Independent errors of one standard deviation: down each, the table and the `effects`."""
        size, errors = self.family.mean.size, np.linalg.cholesky(self._covariance)
        return np.vstack([self.family.slopes(self.curve) @ errors[:size], errors[size:]])

    def solved(self, *, learn: bool) -> "FamilyFit":
        """The mode. With `learn`, the spreads of the priors are estimated too."""
        fit = self
        for turn in range(60):
            if fit.problem.by_crew:
                fit = replace(fit, rates=fit.lines.next_rates)
            moved = fit._stepped()
            gained = fit._gain(moved)
            if learn and (turn > 5 or gained < 10):
                moved = fit._with_next_spreads(moved)
            if gained < 0.1 and moved._has_spreads_of(fit):
                break
            fit = moved
        return fit

    def _stepped(self) -> "FamilyFit":
        system, lines = self._system, self.lines
        shifts = lines.step - system.following @ system.step
        own = lines.own_step(shifts, system.design @ system.step)
        size = 1 / max(1, *np.abs(system.step[:2] / [2, 0.3]), np.abs(shifts).max() / 2)
        for share in size * 0.4 ** np.arange(7):
            tried = replace(
                self,
                values=self.values + share * system.step,
                shifts=self.shifts + share * shifts,
                own=self.own + share * own,
            )
            with np.errstate(all="ignore"):  # A step too far gives NaN, and a shorter is tried.
                if self._gain(tried) > 0:
                    return tried
        return self

    def _gain(self, other: "FamilyFit") -> float:
        """The rise in the log posterior with the shifts integrated out.

        At their mode instead, every line would favour a steeper curve, as a smaller shift on it
        explains as much.
        """
        of_volume = float(self.lines.volume_slopes @ (other.lines.table - self.lines.table))
        return other.log_posterior - self.log_posterior + of_volume

    def _with_next_spreads(self, moved: "FamilyFit") -> "FamilyFit":
        spreads = self.spreads
        for _ in range(3):
            found = posterior(self.lines.evidence, self.problem.region, _FREE_FLEET, spreads)
            spreads = np.minimum(found.next_spreads, WIDEST_SPREAD)
        squares, freedom = (sum_by(self._kind, x, 8) for x in (moved._surprise**2, self._freedom))
        if self.problem.by_crew:
            squares[_CREW_RATIO:] = np.sum(moved.own**2, axis=1) / self.scales[_CREW_RATIO:] ** 2
            freedom[_CREW_RATIO:] = self._freedom_of_crews()
        scales = self.scales * np.sqrt((squares + 1) / (freedom + self.scales / _USUAL))
        scales = np.where(freedom > 0, scales, self.scales)
        scales[[_CURVE, _TRAIT]] = _USUAL[[_CURVE, _TRAIT]]
        scales[_BEND] = max(scales[_BEND], _LEAST_ROUGHNESS)
        scales[_YEAR_RATIO:] = np.minimum(scales[_YEAR_RATIO:], _WIDEST_STRICTNESS)
        return replace(moved, spreads=spreads, scales=scales, tails=self._next_tails(moved))

    def _next_tails(self, moved: "FamilyFit") -> Floats | None:
        """A normal prior stands in for Student's t, if its spread grows with the effect."""
        if self.tails is None:
            return None
        squares = (moved._surprise**2 + 1 - self._freedom)[self._kind == _VINTAGE] * self.tails**2
        return np.asarray(np.sqrt((_VINTAGE_FREEDOM + squares) / (_VINTAGE_FREEDOM + 1)))

    def _freedom_of_crews(self) -> Floats:
        system, lines = self._system, self.lines
        by_values = lines.own_following(system.following) + system.taken_up
        variance = lines.own_variances + np.sum(by_values @ self._covariance * by_values, axis=1)
        return np.asarray(np.sum(1 - variance.reshape(2, -1).T / lines.own_spreads**2, axis=0))

    def _has_spreads_of(self, other: "FamilyFit") -> bool:
        """Whether each is within 3% of the other's, or 2% of its usual size."""
        mine, theirs = (
            np.r_[np.ravel(fit.spreads / USUAL_SPREADS), fit.scales / _USUAL, fit._tails]
            for fit in (self, other)
        )
        return bool(np.allclose(mine, theirs, 0.03, 0.02))

    @property
    def _tails(self) -> Floats:
        return np.ones(self.problem.vintages.size) if self.tails is None else self.tails

    @cached_property
    def _kind(self) -> Ints:
        problem, years = self.problem, self.problem.years.size
        effects = [problem.vintages.size, problem.visits.traits.shape[1], years, years]
        return np.arange(6).repeat([2, self.family.mean.size - 2, *effects])

    @cached_property
    def _sd(self) -> Floats:
        sd = np.r_[self.family.sd, np.ones(self.effects.size)] * self.scales[self._kind]
        sd[self._kind == _VINTAGE] *= self._tails
        return np.asarray(sd)

    @cached_property
    def _surprise(self) -> Floats:
        return np.asarray(np.r_[self.curve - self.family.mean, self.effects] / self._sd)

    @cached_property
    def _covariance(self) -> Floats:
        return np.asarray(np.linalg.inv(self._system.precision), np.float64)

    @cached_property
    def _freedom(self) -> Floats:
        return 1 - np.diag(self._covariance) / self._sd**2

    @cached_property
    def _system(self) -> _System:
        lines, problem = self.lines, self.problem
        by_curve = self.family.slopes(self.curve)
        columns = [lines.decays.by_table() @ by_curve, problem.design]
        if problem.by_crew:
            columns.append((lines.allowance.slopes @ problem.to_crews).toarray())
        design = np.hstack(columns)
        cross = lines.onto_lines @ design
        following = lines.following(cross)
        taken_up = lines.allowance.taken_up(design)
        precision = design.T @ lines.allowance.weighed(design, taken_up) + np.diag(self._sd**-2.0)
        precision -= cross.T @ following.reshape(cross.shape)
        gradient = design.T @ lines.allowance.slope_left - self._surprise / self._sd
        gradient[: self.curve.size] += lines.volume_slopes @ by_curve
        step = np.linalg.solve(precision, gradient - cross.T @ lines.step.ravel())
        return _System(design, following, taken_up, precision, step)
