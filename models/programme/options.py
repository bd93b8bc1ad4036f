"""Every way in which each round may be run, with what it costs and what it takes of each year."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np
from scipy.optimize import brentq

from ..arrays import Bools, Floats, Ints
from .columns import Columns, later, yearly
from .poles import BEST, CHEAPEST, ORDINARY, PRIORITY, Work, cost_of
from .policy import Policy
from .rounds import (
    Cohorts,
    Decay,
    Patterns,
    Rounds,
    found_by,
    look_years,
    weights_until,
    while_open,
)

_CYCLE_SHARES = (1, 0.8, 0.6, 0.4, 0.25)
_DEFERRED = (0, 0.5, 1)
_AT_ONCE = 128  # rounds, whose arrays then fit the processor's cache
_SUMS = np.zeros((len(Work), 6), np.float32)  # from Work to the few sums that an option needs
_SUMS[[Work.POLES, Work.TRUSSES, Work.RETURN_COST, Work.YEARLY, Work.LATER], range(1, 6)] = 1
_SUMS[[Work.TRUSS_COST, Work.NEW_COST], 0] = 1


@dataclass(frozen=True)
class Options(Columns):
    """Patterns in order of round. `cost` is a present value, and the rest are [options, years]."""

    round: Ints
    first: Ints
    every: Ints
    treat: Bools
    deferred: Floats
    menu: Ints
    cost: Floats
    work: Floats  # capital, without mobilisation
    visit: Floats  # the chance that a crew is needed
    poles: Floats
    inspected: Floats

    def patterns(self, index: Ints) -> Patterns:
        """The patterns of some options."""
        way = self.take(index)
        return Patterns(way.first, way.every, way.treat, way.deferred, way.menu)

    def together(self, chosen: Ints, leader: Ints) -> Ints:
        """The `chosen` options, with each round inspected with its leader if that is in time."""
        rows = np.flatnonzero((leader != np.arange(len(leader)))[self.round])
        own, led = chosen[self.round[rows]], chosen[leader[self.round[rows]]]
        fits = (self.first[rows] == self.first[led]) & (self.every[rows] == self.every[led])
        fits &= (self.menu[rows] == self.menu[own]) & (self.deferred[rows] == self.deferred[own])
        aligned = chosen.copy()
        for among in (fits, fits & (self.treat[rows] == self.treat[led])):
            aligned[self.round[rows[among]]] = rows[among]
        return aligned

    @cached_property
    def on_cycle(self) -> Ints:
        """For each round, its latest inspections and its cheapest, soonest work; then by cost."""
        off = self.deferred - self.first - self.every - self.menu
        order = np.lexsort((self.cost, off, self.round))
        return order[np.diff(self.round[order], prepend=-1) > 0]

    def least(self, policy: Policy) -> float:
        """The least capital that the rounds could take in all, in each year's money."""
        total = (self.work + policy.mobilisation * self.visit) @ policy.prices
        firsts = np.flatnonzero(np.diff(self.round, prepend=-1))
        return float(np.minimum.reduceat(total, firsts).sum())


def list_options(rounds: Rounds, cohorts: Cohorts, policy: Policy) -> Options:
    """Each round's options. The next inspection may be early, and so may the later ones."""
    menus, cohorts = _menus(rounds, cohorts), _summarised(cohorts)
    parts = []
    for start in range(0, len(rounds), _AT_ONCE):
        some = slice(start, start + _AT_ONCE)
        own = cohorts.take(slice(*np.searchsorted(cohorts.round, [some.start, some.stop])))
        own = replace(own, round=own.round - start)
        options = Options.joined([*_ways(rounds.take(some), own, menus[some], policy)])
        options = options.take(np.argsort(options.round, kind="stable"))
        parts.append(replace(options, round=options.round + start))
    return Options.joined(parts)


def _ways(rounds: Rounds, cohorts: Cohorts, menus: Ints, policy: Policy) -> Iterator[Options]:
    on_cycle = Patterns.on_cycle(rounds)
    decay = cohorts.decay(on_cycle, policy, policy.horizon)
    treatments = (False,) if policy.treated_ratio is None else (False, True)
    for treat, early in product(treatments, range(policy.years + 1)):
        first = np.full(len(rounds), early) if early else rounds.due
        is_open = (early < rounds.due) & ((rounds.treatable > 0) | (not treat))
        if not is_open.any():
            continue
        patterns = replace(on_cycle, first=first, treat=np.full(len(rounds), treat))
        own = decay
        if treat or (policy.treated_ratio is not None and cohorts.treated.any()):
            own = cohorts.decay(patterns, policy, policy.horizon)
        every = np.ceil(np.outer(_CYCLE_SHARES, rounds.cycle) - 1e-9).astype(np.int64)
        is_new = np.diff(every, axis=0, prepend=0) != 0
        has_menu = np.arange(2) < menus[:, None]
        interval, row, menu = np.nonzero((is_new & is_open)[..., None] & has_menu)
        each = replace(patterns.take(row), every=every[interval, row], menu=menu)
        yield from _priced(row, rounds.take(row), each, own.of_menu(menu, row), policy)


def pattern_costs(rounds: Rounds, patterns: Patterns, cohorts: Cohorts, policy: Policy) -> Floats:
    """The present value of running each round in one way, with no reject left to wait."""
    decay = _summarised(cohorts).decay(patterns, policy, policy.horizon).of_menu(patterns.menu)
    return next(_priced(np.arange(len(rounds)), rounds, patterns, decay, policy)).cost


def break_even(rounds: Rounds, cohorts: Cohorts, policy: Policy) -> float | None:
    """The share of decay that treating every line on its cycle must prevent, to pay for itself."""
    plain, fresh = Patterns.on_cycle(rounds), replace(cohorts, treated=cohorts.treated & False)
    treating = replace(plain, treat=rounds.treatable > 0)
    untreated = pattern_costs(rounds, plain, fresh, policy).sum()

    def loss(prevented: float) -> float:
        trial = replace(policy, treated_ratio=1 - prevented)
        return float(pattern_costs(rounds, treating, fresh, trial).sum() - untreated)

    if loss(1) >= 0:
        return None
    return float(brentq(loss, 0, 1, xtol=1e-3)) if loss(0) > 0 else 0.0


def _summarised(cohorts: Cohorts) -> Cohorts:
    return replace(cohorts, work=cohorts.work @ _SUMS)


def _menus(rounds: Rounds, cohorts: Cohorts) -> Ints:
    """For each round, 2 if its cheapest work is not its best, else 1."""
    cost = cost_of(cohorts.work).sum(axis=2)
    dearer = cost[:, BEST] > cost[:, CHEAPEST] * (1 + 1e-6)
    return 1 + (np.bincount(cohorts.round, dearer, len(rounds)) > 0)


def _priced(
    number: Ints, rounds: Rounds, patterns: Patterns, decay: Decay, policy: Policy
) -> Iterator[Options]:
    """Some schedules of inspections, with each share of their ordinary rejects left to wait."""
    span, weights = policy.span, weights_until(rounds.retire, policy)
    look = look_years(rounds, patterns, policy.horizon)
    inspecting = policy.inspection * rounds.poles
    inspecting += policy.treatment * rounds.treatable * patterns.treat
    fixed = np.vecdot(decay.risk[..., 0] + look * inspecting[:, None], weights)
    inspected = look[:, :span] * rounds.poles[:, None]
    found = found_by(rounds, patterns, decay.work, decay.hidden)
    priority, ordinary = later(found[:, :, PRIORITY], 1), found[:, :, ORDINARY]
    prompt, waiting = (
        _outlay(while_open(rounds, priority + later(ordinary, wait)), weights, policy)
        for wait in (1, policy.wait)
    )
    for share in _DEFERRED if policy.wait > 1 else _DEFERRED[:1]:
        value, capital, poles = (a + share * (b - a) for a, b in zip(prompt, waiting, strict=True))
        capital, poles = np.maximum(capital, 0), np.maximum(poles, 0)
        visit = -np.expm1(-poles)
        cost = fixed + value + policy.mobilisation * np.vecdot(visit, weights)
        way = (patterns.first, patterns.every, patterns.treat, np.full(len(cost), float(share)))
        taken = (capital, visit[:, :span], poles[:, :span], inspected)
        yield Options(number, *way, patterns.menu, cost, *taken).take(rounds.may_wait | (not share))


def _outlay(worked: Floats, weights: Floats, policy: Policy) -> tuple[Floats, Floats, Floats]:
    """From the running sums of some work: its present value, and each year's capital and poles."""
    capital, poles, trusses, returns, first, second = np.moveaxis(worked, -1, 0)
    life, span, standing = policy.truss_life, policy.span, weights > 0
    return (
        np.vecdot(first + later(second, life), weights),
        yearly(capital[:, :span] + later(returns[:, :span], life)) * standing[:, :span],
        yearly(poles + later(trusses, life)) * standing,
    )
