"""Each line's shifts and each crew's own strictness, when all that they share is given."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from ..arrays import Floats
from .crews import Allowance, Crews, Judged, reach
from .hierarchy import Evidence, times
from .shifts import Decays, Tree
from .visits import decay, log_likelihood


@dataclass(frozen=True)
class LineFit:
    """The `shifts`, [lines, 2], and the crews' `own` strictness, [2, crews].

    Attributes:
        table: The fleet's curve.
        lasting: What each visit's vintage and traits add to ln D.
        of_years: The strictness that each crew has from its year.
        own_spreads: The prior spreads of `own`, as `tree` has those of the shifts.
        rates: As in `Judged`. They follow the curves between steps, and are held during one: else
            the fit would make every curve steeper, to explain its rounds by fewer years early.
    """

    crews: Crews
    table: Floats
    pivot: float
    lasting: Floats
    of_years: Floats
    tree: Tree
    own_spreads: Floats
    shifts: Floats
    own: Floats
    rates: Floats

    @cached_property
    def judged(self) -> Judged:
        usual = self.decays.log + self.lasting
        return Judged(self.crews, self.of_years + self.own, usual, self.rates)

    @property
    def next_rates(self) -> Floats:
        """The `rates` on the curves as they are."""
        if not self.own.size:
            return self.rates
        visits, (now, before) = self.crews.visits, self.decays.by_log_ages()
        shares = [np.ones_like(now), now * reach(visits.age), before * reach(visits.sound_age)]
        return np.asarray(decay(self.judged.usual) * shares)

    @cached_property
    def decays(self) -> Decays:
        return Decays(self.crews.visits, self.table, self.shifts, self.pivot)

    @cached_property
    def log_posterior(self) -> float:
        visits = self.crews.visits
        fit = log_likelihood(self.judged.log_decay, visits.poles, visits.rejected)
        of_crews = float(np.sum((self.own.T / self.own_spreads) ** 2)) / 2
        return fit - self.tree.penalty(self.shifts) - of_crews

    @property
    def log_volume(self) -> float:
        """The log of the posterior's volume over the prior's."""
        return self.tree.log_volume(self.evidence.information) + self.allowance.log_volume

    @cached_property
    def allowance(self) -> Allowance:
        return Allowance(*self.judged.scores(), self.own, self.own_spreads)

    @cached_property
    def onto_lines(self) -> sparse.csc_array:
        """[2 · lines, rows]: turns a change in each ln D into its push on the shifts."""
        return self.decays.onto_lines(self._weighed_shifts)

    @cached_property
    def volume_slopes(self) -> Floats:
        """[grid]: those of `log_volume` by the table, as a steeper curve pins the shifts closer."""
        covariance = self._covariance[self.crews.visits.line]
        return -self.decays.by_steepness(times(covariance, self._weighed_shifts))

    @cached_property
    def _weighed_shifts(self) -> Floats:
        return self.allowance.weighed(self.decays.by_shifts.T, -self.own_by_shifts)

    @cached_property
    def _covariance(self) -> Floats:
        return self.tree.covariance(self.evidence.information)

    @cached_property
    def evidence(self) -> Evidence:
        """What each line's rows say of its shifts."""
        by_shifts, by_line = self.decays.by_shifts, self.crews.visits.by_line
        matrices = (self.onto_lines @ by_shifts.T).reshape(-1, 2, 2)
        gradient = np.column_stack([by_line(self.allowance.slope_left * by) for by in by_shifts])
        return Evidence(matrices, gradient + (matrices @ self.shifts[..., None])[..., 0])

    @cached_property
    def step(self) -> Floats:
        """Newton's step for the shifts."""
        return self.following(self.evidence.shift.reshape(-1, 1))[..., 0] - self.shifts

    def following(self, pushes: Floats) -> Floats:
        """[lines, 2, any]: how far the shifts give way to pushes, [2 · lines, any]."""
        return self.tree.solve(self.evidence.information, pushes.reshape(len(self.shifts), 2, -1))

    def own_step(self, shifts: Floats, rise: Floats | float = 0.0) -> Floats:
        """The crews' step, with that one of the `shifts` and any other `rise` in each ln D."""
        if not self.own.size:
            return self.own
        by_shifts = np.sum(self.decays.by_shifts.T * shifts[self.crews.visits.line], axis=1)
        return self.allowance.moved(rise + by_shifts) - self.own

    def own_following(self, shifts: Floats) -> Floats:
        """[2 · crews, any]: how `own` follows changes in the `shifts`, [lines, 2, any]."""
        of_crews = shifts[np.tile(self.crews.line, 2)]
        return np.asarray(np.einsum("ci,cij->cj", self.own_by_shifts, of_crews))

    @cached_property
    def own_by_shifts(self) -> Floats:
        """[2 · crews, 2]: how `own` follows its line's shifts."""
        return -self.allowance.taken_up(self.decays.by_shifts.T)

    @property
    def own_variances(self) -> Floats:
        """[2 · crews]: the posterior variances of `own`."""
        line, by_shifts = self.crews.line, self.own_by_shifts
        covariance = self._covariance[np.tile(line, 2)]
        of_shifts = np.einsum("ci,cij,cj->c", by_shifts, covariance, by_shifts)
        return np.asarray(self.allowance.variances(line) + of_shifts)

    @property
    def shortfall(self) -> float:
        """The share by which the likeliest curves' hazard lies below its posterior mean.

        Where chance is all the noise there is none. Crews' noise grows with the hazard, so a high
        level is harder to rule out than a low one, and the share is the variance left in ln D.
        """
        allowance, ones = self.allowance, np.ones((self.lasting.size, 1))
        left = allowance.weighed(ones, allowance.taken_up(ones)).sum()
        freedom = np.trace(self._covariance @ self.evidence.information, 0, 1, 2).sum()
        return float((1 - left / allowance.information.sum()) * freedom / left)

    def solved(self) -> "LineFit":
        """Every line and crew at its likeliest."""
        fit = self
        for turn in range(40):
            if fit.own.size:
                fit = replace(fit, rates=fit.next_rates)
            own, length = fit.own_step(fit.step), np.abs(fit.step / [1, 0.25]).max(axis=1)
            np.maximum.at(length, fit.crews.line, np.abs(own.T / [1, 3]).max(axis=1))
            # A line that is still moving after some turns is swinging about its answer.
            pace = (1 if turn < 8 else 0.3) / np.maximum(length, 1)
            shifts = fit.shifts + pace[:, None] * fit.step
            fit = replace(fit, shifts=shifts, own=fit.own + pace[fit.crews.line] * own)
            if np.mean(length**2) < 1e-5 and length.max() < 0.05:
                break
        return fit
