"""Crews differ in strictness. A crew is whoever inspected one line in one year.

A strict crew may find a share u more, and the next as many as ever. Or it may reject poles e years
early, which the next crew then does not find. With h the hazard of a year,

    D = (1 + u) · (H(age) - H(sound age)) + e · h(age) - e of the crew before · h(sound age)

Each of u and e is the sum of a part that a year's crews share, and a part of the crew's own.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu
from scipy.special import expit

from ..arrays import Floats, Ints
from .intervals import sum_by
from .visits import NO_ROUND, Visits, chance, decay, score

_YEARS = 10_000  # A crew's key is its line times this, plus its year.
_YOUNG = 20.0  # Below this age, a crew's years early shrink with the pole's age.
_SHARPNESS = 25.0  # D stays above 0: where the sum is 0 it is about 3% of an average crew's.


def reach(age: Floats) -> Floats:
    """What a year early adds to ln(age)."""
    return 1 / np.maximum(age, _YOUNG)


def crews_differ(visits: Visits, log_decay: Floats, fitted: float) -> bool:
    """Whether rounds stray from a fit of `fitted` parameters by more than chance explains.

    That is so if Pearson's statistic, by crew or by year, is a standard error too high.
    """
    expected, in_round = chance(log_decay), visits.round != NO_ROUND
    parts = (visits.rejected - visits.poles * expected, visits.poles * expected * (1 - expected))

    def stray(keys: Ints, fitted: float) -> bool:
        group = np.unique(keys, return_inverse=True)[1]
        miss, variance = (sum_by(group, in_round * part, 0) for part in parts)
        used = variance > 1
        freedom, pearson = used.sum() - fitted, np.sum(miss[used] ** 2 / variance[used])
        return bool(freedom >= 5 and pearson > freedom + np.sqrt(2 * freedom))

    return stray(visits.line * _YEARS + visits.round, fitted) or stray(visits.round, 0)


@dataclass(frozen=True)
class Crews:
    """The crews of some visits, by their sorted `keys`."""

    visits: Visits
    keys: Ints

    @classmethod
    def of(cls, visits: Visits, *, differ: bool) -> "Crews":
        """Those that passed a pole, as rejections alone say nothing of strictness; or none."""
        passed = visits.poles > visits.rejected
        now, before = (_keys(visits, age) for age in (visits.age, visits.sound_age))
        keys = np.r_[now[passed], before[visits.sound_age > 0]]
        return cls(visits, np.unique(keys) if differ else keys[:0])

    @property
    def line(self) -> Ints:
        return self.keys // _YEARS

    @property
    def year(self) -> Ints:
        return self.keys % _YEARS

    def find(self, line: Ints, year: Ints) -> sparse.csr_array:
        """[rows, crews]: 1 for the crew of each line and year, if there was one."""
        return self._with(line * _YEARS + year)

    @cached_property
    def now(self) -> sparse.csr_array:
        """The same for the crew of each visit."""
        return self._with(_keys(self.visits, self.visits.age))

    @cached_property
    def before(self) -> sparse.csr_array:
        """And for the one that had last passed its poles."""
        visits = self.visits
        return self._with(np.where(visits.sound_age > 0, _keys(visits, visits.sound_age), -1))

    def _with(self, keys: Ints) -> sparse.csr_array:
        place = np.searchsorted(self.keys, keys)
        known = np.r_[self.keys, -2][place] == keys
        entries = (np.ones(known.sum()), place[known], np.r_[0, known.cumsum()])
        return sparse.csr_array(entries, (keys.size, self.keys.size))


def _keys(visits: Visits, age: Floats) -> Ints:
    return np.asarray(visits.line * _YEARS + visits.installed + age.astype(np.int64))


@dataclass(frozen=True)
class Judged:
    """Visits with an average crew's ln D, `usual`, as their own crews judged them.

    `strictness` is [2, crews]: u and e. `rates` is [3, rows]: what D gains for each unit of u,
    of e, and of the e of the crew before.
    """

    crews: Crews
    strictness: Floats
    usual: Floats
    rates: Floats

    @cached_property
    def log_decay(self) -> Floats:
        return self.usual + np.log(_softened(self._share)) if self.strictness.size else self.usual

    def mean_chance(self, spreads: Floats) -> Floats:
        """Each visit's chance of rejection, averaged over crews with these spreads of u and e."""
        spread = np.linalg.norm(spreads[:, None] * self.rates[:2], axis=0)
        found = np.maximum(decay(self.usual) + np.outer([-1, 1], spread), 0)
        return np.asarray(-np.expm1(-found).mean(axis=0))

    def scores(self) -> tuple[Floats, Floats, sparse.csr_array]:
        """Each row's slope and information by `usual`, and what each u and e counts for in it."""
        crews, visits = self.crews, self.crews.visits
        slope, information = score(self.log_decay, visits.poles, visits.rejected)
        if not self.strictness.size:
            return slope, information, crews.now
        sharp = _SHARPNESS * self._share
        by_share = _SHARPNESS * expit(sharp) / np.logaddexp(0, sharp)
        gain = 1 - (self._share - 1) * by_share
        more, now, before = map(
            sparse.diags_array, self.rates * by_share / gain / decay(self.usual)
        )
        slopes = [more @ crews.now, now @ crews.now + before @ crews.before]
        return slope * gain, information * gain**2, sparse.hstack(slopes, format="csr")

    @cached_property
    def _share(self) -> Floats:
        """What the crews would multiply D by, if it could be negative."""
        crews, (more, early) = self.crews, self.strictness
        added = np.sum(self.rates * [crews.now @ more, crews.now @ early, crews.before @ early], 0)
        return np.asarray(np.clip(1 + added / decay(self.usual), -5, 1e6))


def _softened(share: Floats) -> Floats:
    return np.asarray(np.logaddexp(0, _SHARPNESS * share) / np.logaddexp(0, _SHARPNESS))


@dataclass(frozen=True)
class Allowance:
    """The visits' scores, less what the crews' `own` strictness would take up.

    With Z the `slopes`, W the `information` and A = ZᵀWZ + 1 / spread², the crews' own parts are
    solved out of the normal equations by putting W - WZA⁻¹ZᵀW in place of W. No crew has two lines,
    so that keeps the lines apart.
    """

    slope: Floats
    information: Floats
    slopes: sparse.csr_array
    own: Floats
    spreads: Floats

    def weighed(self, columns: Floats, taken_up: Floats) -> Floats:
        """(W - WZA⁻¹ZᵀW) times some `columns`, [rows, any], given what is `taken_up` of them."""
        if self.own.size:
            columns = columns - self.slopes @ taken_up
        return self.information[:, None] * columns

    def taken_up(self, columns: Floats) -> Floats:
        """[2 · crews, any]: how far each own part would fall if ln D rose by each column."""
        if not self.own.size:
            return columns[:0]
        return self.solve(self._weighed_slopes @ columns)

    @cached_property
    def likeliest(self) -> Floats:
        """The own parts, [2 · crews], if nothing else moves."""
        own = self.own.ravel()
        return own + self.solve(self.slopes.T @ self.slope - own / self._variance)

    @cached_property
    def slope_left(self) -> Floats:
        """Each row's slope once they have moved there."""
        moved = self.slopes @ (self.likeliest - self.own.ravel())
        return np.asarray(self.slope - self.information * moved)

    def moved(self, rise: Floats) -> Floats:
        """The likeliest own parts, [2, crews], if other things add `rise` to each ln D."""
        return (self.likeliest - self.taken_up(rise[:, None])[:, 0]).reshape(2, -1)

    def solve(self, pushes: Floats) -> Floats:
        """A⁻¹ times some vectors."""
        return np.asarray(self._factors.solve(pushes)) if self.own.size else pushes

    def variances(self, line: Ints) -> Floats:
        """The diagonal of A⁻¹, given each crew's line. One solution serves every line at once."""
        turn = np.arange(line.size) - np.searchsorted(line, line)
        turn = np.r_[2 * turn, 2 * turn + 1]
        solved = self.solve(np.eye(turn.max(initial=0) + 1)[turn])
        return np.asarray(solved[np.arange(turn.size), turn])

    @property
    def log_volume(self) -> float:
        """The log of the own parts' posterior volume over their prior's."""
        if not self.own.size:
            return 0.0
        return -float(np.log(self._factors.U.diagonal()).sum() + np.log(self._variance).sum()) / 2

    @cached_property
    def _variance(self) -> Floats:
        return np.repeat(self.spreads**2, self.own.shape[1])

    @cached_property
    def _factors(self) -> SuperLU:
        matrix = self._weighed_slopes @ self.slopes + sparse.diags_array(1 / self._variance)
        return splu(sparse.csc_array(matrix), "NATURAL", diag_pivot_thresh=0, relax=1, panel_size=1)

    @cached_property
    def _weighed_slopes(self) -> sparse.csr_array:
        """ZᵀW."""
        return sparse.csr_array(self.slopes.multiply(self.information[:, None]).T)
