"""Rounds of inspection: what they find under a pattern of visits, and when that is worked."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..arrays import Bools, Floats, Ints
from .columns import Columns, along, later, summed, yearly
from .poles import BEST, CHEAPEST, MATERIAL, ORDINARY, PRIORITY, Poles, slowed
from .policy import Policy


@dataclass(frozen=True)
class Rounds(Columns):
    """Each is a line, or the part of one that is inspected together."""

    line: Ints
    due: Ints  # the last year in which its cycle allows the next inspection
    cycle: Ints
    poles: Floats  # inspected at each visit
    treatable: Floats
    share_found: Floats  # of the decayed poles, by one inspection
    not_before: Ints  # no work is done on it before this year
    retire: Ints  # nor from this one
    may_wait: Bools  # false where poles are replaced as they wear out, and so have no deadline

    @property
    def leader(self) -> Ints:
        """For a small part of a line, the line's largest round. For any other, itself."""
        order = np.lexsort((-self.poles, ~self.may_wait, self.line))
        main = order[np.searchsorted(self.line[order], self.line)]
        is_small = self.may_wait & (2 * self.poles < self.poles[main])
        return np.where(is_small, main, np.arange(len(self)))


@dataclass(frozen=True)
class Patterns(Columns):
    """How a round is run: inspected in year `first` and then `every` so many years."""

    first: Ints
    every: Ints
    treat: Bools
    deferred: Floats  # the share of ordinary rejects that wait; the others are done next year
    menu: Ints

    @classmethod
    def on_cycle(cls, rounds: Rounds) -> "Patterns":
        """Each on its cycle, with no treatment, and its best work as soon as can be."""
        none = np.zeros(len(rounds), np.int64)
        return cls(rounds.due, rounds.cycle, none > 0, np.zeros(len(rounds)), none)


@dataclass(frozen=True)
class Decay(Columns):
    """For each round and year [rounds, years, ...], sums over the poles that have decayed.

    `work` is for those that an inspection on the cycle would find, and `hidden` for those that it
    would miss, both [..., menus, kinds of reject, Work]. `risk` is what all of them add.
    """

    work: Floats
    hidden: Floats
    risk: Floats

    def of_menu(self, menu: Ints, rounds: Ints | None = None) -> "Decay":
        """For some rounds, or all, with each one's own menu alone, and so without that axis."""
        each = np.arange(len(self)) if rounds is None else rounds
        return Decay(self.work[each, :, menu], self.hidden[each, :, menu], self.risk[each])


@dataclass(frozen=True)
class Cohorts(Columns):
    """Poles of one round that decay alike, in order of round, with their sums."""

    round: Ints
    decayed: Floats
    missed: Floats
    treated: Bools
    weak: Floats
    work: Floats
    like: Floats  # [cohorts, menus]: the share whose new pole is of the same material

    @classmethod
    def of(cls, poles: Poles, policy: Policy) -> "Cohorts":
        """Gather like poles."""
        marks = poles.decayed[:, [0, 1, policy.years - 1, policy.span - 1, -1]]
        keys = np.c_[poles.treated, poles.missed, marks, poles.round]
        order = np.lexsort(keys.T)
        begins = np.r_[True, (keys[order[1:]] != keys[order[:-1]]).any(axis=1)][: len(order)]
        first, cohort = order[begins], np.empty(len(order), np.int64)
        cohort[order] = np.cumsum(begins) - 1
        sums = (poles.weak * poles.count[:, None], poles.work_if_rejected(policy))
        weak, work = (summed(cohort, each, len(first)).astype(np.float32) for each in sums)
        like = np.column_stack([poles.action(menu, False) != MATERIAL for menu in (BEST, CHEAPEST)])
        like = summed(cohort, like * 1.0, len(first)) / np.bincount(cohort)[:, None]
        kept = (poles.round, poles.decayed, poles.missed, poles.treated)
        return cls(*(column[first] for column in kept), weak, work, like)  # type: ignore[call-arg]

    def in_order(self) -> "Cohorts":
        """Sorted by round, as after joining."""
        return self.take(np.argsort(self.round, kind="stable"))

    def decay(self, patterns: Patterns, policy: Policy, years: int) -> Decay:
        """The sums for every round, as its treatment leaves them."""
        decayed = under_treatment(
            self.decayed[:, :years], self.treated, self.round, patterns, policy
        )
        chances = np.hstack([decayed, along(self.missed, decayed) * (1 - decayed)])
        work = self.work.reshape(len(self), math.prod(self.work.shape[1:]))
        values = np.hstack([work, self.weak])
        sums = np.empty((len(patterns), 2 * years, values.shape[1]), values.dtype)
        ends = np.searchsorted(self.round, np.arange(len(patterns) + 1)).tolist()
        for out, (start, stop) in zip(sums, pairwise(ends), strict=True):
            np.dot(chances[start:stop].T, values[start:stop], out)
        found, hidden = sums[:, :years], sums[:, years:]
        shape, risk = (len(patterns), years, *self.work.shape[1:]), found[..., -2:].astype(float)
        return Decay(
            found[..., :-2].reshape(shape), hidden[..., :-2].reshape(shape), risk + hidden[..., -2:]
        )


def under_treatment(
    decayed: Floats, treated: Bools, round_: Ints, patterns: Patterns, policy: Policy
) -> Floats:
    """Treating slows the poles that have had none. Stopping speeds those that have had it."""
    if policy.treated_ratio is None:
        return decayed
    ratio = max(policy.treated_ratio, 1e-3) ** (patterns.treat[round_] * 1.0 - treated)
    return slowed(decayed, patterns.first[round_], ratio)


def looks(rounds: Rounds, patterns: Patterns, years: int) -> Ints:
    """[rounds, years]: how many inspections there have been."""
    year = np.minimum(np.arange(1, years + 1), rounds.retire[:, None] - 1)
    since = (year - patterns.first[:, None]) / patterns.every[:, None]
    return np.maximum(since + 1, 0).astype(np.int64)


def look_years(rounds: Rounds, patterns: Patterns, years: int) -> Floats:
    """[rounds, years]: 1 in a year with an inspection."""
    return yearly(looks(rounds, patterns, years).astype(float))


def found_by(rounds: Rounds, patterns: Patterns, decayed: Floats, hidden: Floats) -> Floats:
    """The running total [rounds, years, ...] of what the inspections have rejected.

    On the cycle that is the forecast, and the decay that is missed stays as it is. Each inspection
    finds a share d, so one after a fraction x of the cycle leaves m' = (1 - d) m + d x of it.
    """
    count = looks(rounds, patterns, decayed.shape[1])
    last = np.maximum(patterns.first[:, None] + (count - 1) * patterns.every[:, None], 1)
    last = np.minimum(last, decayed.shape[1]) - 1
    share = rounds.share_found[:, None]
    after_first = 1 - share * ((rounds.due - patterns.first) / rounds.cycle)[:, None]
    settled = (patterns.every / rounds.cycle)[:, None]
    fading = np.exp(np.log(np.maximum(1 - share, 1e-12)) * np.maximum(count - 1, 0))
    left = settled + (after_first - settled) * fading
    last += decayed.shape[1] * np.arange(len(rounds))[:, None]
    found, unseen = (x.reshape(-1, *x.shape[2:]).take(last, axis=0) for x in (decayed, hidden))
    unseen *= along(1 - left, unseen)
    found += unseen
    found[count == 0] = 0
    return found


def worked_by(rounds: Rounds, patterns: Patterns, found: Floats, policy: Policy) -> Floats:
    """The running total of the work that follows from `found` [rounds, years, kinds, ...]."""
    worked = later(found, 1)
    ordinary = worked[:, :, ORDINARY]
    waiting = later(found[:, :, ORDINARY], policy.wait)
    ordinary += along(patterns.deferred, ordinary) * (waiting - ordinary)
    return while_open(rounds, worked)


def due_by(rounds: Rounds, found: Floats, policy: Policy) -> Floats:
    """The running total of the rejects in `found` [rounds, years, kinds] that have fallen due."""
    kinds = [later(found[:, :, kind], policy.deadlines[kind]) for kind in (PRIORITY, ORDINARY)]
    due = np.where(rounds.may_wait[:, None, None], np.stack(kinds, axis=2), later(found, 1))
    return while_open(replace(rounds, not_before=rounds.not_before * 0), due)


def while_open(rounds: Rounds, running: Floats) -> Floats:
    """A running total that waits for the year `not_before`, and stops at retirement."""
    year = np.arange(1, running.shape[1] + 1)
    closed = np.flatnonzero((rounds.not_before > 1) | (rounds.retire <= len(year)))
    if len(closed):
        until = np.minimum(year, rounds.retire[closed, None] - 1)
        is_open = until >= np.maximum(rounds.not_before[closed, None], 1)
        kept = running[closed[:, None], np.maximum(until, 1) - 1]
        running[closed] = kept * along(is_open, kept)
    return running


def weights_until(retire: Ints, policy: Policy) -> Floats:
    """[rows, years]: the policy's weights, and 0 from each row's retirement."""
    return policy.weights * (np.arange(1, policy.horizon + 1) < retire[:, None])
