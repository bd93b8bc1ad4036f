"""Choosing one option from each group at least cost, where all draw on the same few limits.

A linear programme that mixes each group's options finds a price for every limit, and a bound on the
cost. Few groups are mixed in its answer. Those are settled one by one, and HiGHS then searches
among the options that the prices leave close. Effort is counted in steps and never in seconds.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import highspy
import numpy as np

from ..arrays import Floats, Ints

WHOLE_OPTIONS = 250  # the most that HiGHS searches; with no more in doubt, the answer is proved
# The search starts from a good answer, so HiGHS's own ways of finding one only take time.
_SEARCH: dict[str, bool | float] = {
    "mip_max_nodes": 300,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 1e-7,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
    **{
        f"mip_heuristic_run_{name}": False
        for name in ("rins", "rens", "root_reduced_cost", "feasibility_jump")
    },
}
_CLOSE_OPTIONS = 2000
_STEPS = 60
_SAMPLE = 20_000  # options that are enough to tell a typical cost
_NEAR_ENOUGH = 2e-3  # of the money under the limits: below this gap, no large search is made


class Matrix(Protocol):
    """An array, or a thing that gives an array's rows and products without holding it."""

    def __getitem__(self, rows: Ints, /) -> Floats: ...

    def __matmul__(self, vector: Floats, /) -> Floats: ...


@dataclass(frozen=True)
class Choices:
    """Options in order of `group`, from 0. Each unit that `use` goes over `room` costs `price`."""

    group: Ints
    cost: Floats
    use: Matrix  # [options, limits]
    room: Floats
    price: Floats

    @cached_property
    def firsts(self) -> Ints:
        """Each group's first option."""
        return np.flatnonzero(np.diff(self.group, prepend=-1))

    def least(self, values: Floats) -> Ints:
        """The first option of least value in each group."""
        sizes = np.diff(self.firsts, append=len(values))
        at = np.flatnonzero(values <= np.minimum.reduceat(values, self.firsts).repeat(sizes))
        return at[np.diff(self.group[at], prepend=-1) > 0]

    def used(self, chosen: Ints) -> Floats:
        """What some options take of each limit."""
        return np.asarray(self.use[chosen].sum(axis=0))

    def fits(self, chosen: Ints) -> bool:
        """Whether they keep within every limit."""
        return bool((self.used(chosen) <= self.room + 1e-6).all())

    def cannot_fit(self) -> bool:
        """Whether the least that each group takes of all the limits is more than their sum."""
        taken = self.use @ np.ones(len(self.room))
        return bool(np.minimum.reduceat(taken, self.firsts).sum() > self.room.sum() + 1e-6)

    def score(self, chosen: Ints) -> float:
        """Their cost, with the price of any excess."""
        excess = np.maximum(self.used(chosen) - self.room, 0)
        return float(self.cost[chosen].sum() + excess @ self.price)


@dataclass(frozen=True)
class Chosen:
    """An option for each group. No choice that takes no more of any exceeded limit, and keeps
    within the others, costs less by more than `gap`."""

    options: Ints
    gap: float


def choose(choices: Choices, thorough: bool = True) -> Chosen:
    """The best choice found. One that is not `thorough` makes no search, and has a looser gap."""
    if not len(choices.group):
        return Chosen(choices.group, 0.0)
    cheapest = choices.least(choices.cost)
    if choices.fits(cheapest):
        return Chosen(cheapest, 0.0)
    choices = _above_cheapest(choices)
    mix = _Mix(choices, cheapest)
    bound, regret = mix.price()
    close = _smallest(regret, _CLOSE_OPTIONS + len(cheapest))
    chosen = _improved(choices, _settled(mix, close[: len(cheapest) + WHOLE_OPTIONS]), close)
    if not thorough:
        return Chosen(chosen, max(choices.score(chosen) - bound, 0))
    chosen, proved = _searched(choices, chosen, bound, regret)
    if proved:
        return Chosen(chosen, 0.0)
    return Chosen(chosen, min(money_gap(choices, chosen), max(choices.score(chosen) - bound, 0)))


def _above_cheapest(choices: Choices) -> Choices:
    least = np.minimum.reduceat(choices.cost, choices.firsts)
    return replace(choices, cost=choices.cost - least[choices.group])


def _smallest(values: Floats, count: int) -> Ints:
    """The places of so many of the least values, from the least."""
    last = min(count, len(values)) - 1
    near = np.flatnonzero(values <= np.partition(values, last)[last])
    return near[np.argsort(values[near], kind="stable")[:count]]


def money_gap(choices: Choices, chosen: Ints) -> float:
    """The gap with every limit firm, and widened to what was taken: no price is in it."""
    room = np.maximum(choices.room, choices.used(chosen))
    widened = replace(_above_cheapest(choices), room=room, price=100 * choices.price)
    bound, _ = _Mix(widened, chosen).price()
    return max(float(widened.cost[chosen].sum() - bound), 0)


class _Mix:
    """The linear programme over the options that have been added to it."""

    def __init__(self, choices: Choices, start: Ints) -> None:
        self.choices, self.options, self.limits = choices, np.zeros(0, np.int64), len(choices.room)
        self.unit = max(float(np.median(choices.cost[:: len(choices.cost) // _SAMPLE + 1])), 1.0)
        self.scale = np.maximum(abs(choices.use[start]).max(axis=0), 1e-2 * choices.room)
        self.scale = np.maximum(self.scale, 1.0)
        self.highs = highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.silent()
        ones, free = np.ones(len(choices.firsts)), np.full(self.limits, -highspy.kHighsInf)
        lower, upper = np.r_[free, ones], np.r_[choices.room / self.scale, ones]
        highs.addRows(len(lower), lower, upper, 0, [], [], [])
        each, prices = np.arange(self.limits), choices.price * self.scale / self.unit
        zeros = np.zeros(self.limits)
        highs.addCols(self.limits, prices, zeros, -free, self.limits, each, each, zeros - 1)
        self.add(start)

    def add(self, options: Ints) -> int:
        """Add those that are new, and say how many."""
        choices, new = self.choices, np.setdiff1d(options, self.options)
        count = len(new)
        matrix = np.column_stack([choices.use[new] / self.scale, np.ones(count)])
        column, row = np.nonzero(matrix)
        values, starts = matrix[column, row], np.searchsorted(column, np.arange(count))
        row[row == self.limits] += choices.group[new]
        cost, none, whole = choices.cost[new] / self.unit, np.zeros(count), np.ones(count)
        self.highs.addCols(count, cost, none, whole, len(values), starts, row, values)
        self.options = np.r_[self.options, new]
        return count

    def shares(self) -> Floats:
        """Solve, and give each added option's share."""
        self.highs.run()
        return np.array(self.highs.getSolution().col_value)[self.limits :]

    def price(self) -> tuple[float, Floats]:
        """A bound on the least score, and how far above it each option would put a choice."""
        choices, bound, regret = self.choices, 0.0, self.choices.cost
        for _ in range(_STEPS):
            self.highs.run()
            duals = -np.array(self.highs.getSolution().row_dual[: self.limits])
            duals = np.clip(duals * self.unit / self.scale, 0, choices.price)
            values = choices.cost + choices.use @ duals
            best = choices.least(values)
            if (found := float(values[best].sum() - duals @ choices.room)) > bound:
                bound, regret = found, values - values[best][choices.group]
            mixed = self.highs.getObjectiveValue() * self.unit
            if mixed - bound <= 1e-4 * mixed or not self.add(best):
                break
        return bound, regret

    def largest(self, shares: Floats) -> Ints:
        """The option of each group that has the largest share."""
        values = np.ones(len(self.choices.group))
        values[self.options] = -shares
        return self.choices.least(values)


def _settled(mix: _Mix, close: Ints) -> Ints:
    """Fix the mixed option with the largest share, and mix the rest again, until none is.

    Only the groups with more than one option in use or `close` take part.
    """
    choices, shares = mix.choices, mix.shares()
    chosen, rivals = mix.largest(shares), np.union1d(mix.options[shares > 1e-9], close)
    is_open = np.bincount(choices.group[rivals]) > 1
    if not is_open.any():
        return chosen
    rows = np.union1d(mix.options, close)
    rows = rows[is_open[choices.group[rows]]]
    group = np.unique(choices.group[rows], return_inverse=True)[1]
    room = choices.room - choices.used(chosen[~is_open])
    part = Choices(group, choices.cost[rows], choices.use[rows], room, choices.price)
    mix = _Mix(part, np.arange(len(rows)))
    shares = mix.shares()
    for _ in range(_STEPS):
        mixed = np.where(shares < 1 - 1e-6, shares, 0)
        if mixed.max() < 1e-6:
            break
        mix.highs.changeColBounds(mix.limits + int(mixed.argmax()), 1, 1)
        shares = mix.shares()
    chosen[is_open] = rows[mix.largest(shares)]
    return chosen


def _improved(choices: Choices, chosen: Ints, close: Ints) -> Ints:
    """Change one group's option at a time, while that lowers the score."""
    close = np.union1d(close, choices.least(choices.use @ choices.price))
    use, chosen, group = choices.use[close], chosen.copy(), choices.group[close]
    current = choices.use[chosen]
    for _ in range(4 * _STEPS):
        over = current.sum(axis=0) - choices.room
        excess = np.maximum(over + use - current[group], 0) - np.maximum(over, 0)
        change = choices.cost[close] - choices.cost[chosen[group]] + excess @ choices.price
        if change[best := change.argmin()] > -1e-6:
            break
        chosen[group[best]], current[group[best]] = close[best], use[best]
    return chosen


def _searched(choices: Choices, chosen: Ints, bound: float, regret: Floats) -> tuple[Ints, bool]:
    """The best among the closest options, and whether no other could be better."""
    score = choices.score(chosen)
    could_help = regret < score - bound
    could_help[chosen] = False
    doubtful = np.flatnonzero(could_help)
    is_whole = len(doubtful) <= WHOLE_OPTIONS
    if not len(doubtful) or (
        not is_whole and score - bound < _NEAR_ENOUGH * _worth(choices, chosen)
    ):
        return chosen, is_whole
    tried = doubtful[_smallest(regret[doubtful], WHOLE_OPTIONS)]
    mix = _Mix(choices, chosen)
    mix.add(tried)
    count, highs = len(mix.options), mix.highs
    highs.changeColsIntegrality(count, mix.limits + np.arange(count), np.ones(count, np.uint8))
    for name, value in _SEARCH.items():
        highs.setOptionValue(name, value)
    start = np.flatnonzero(np.isin(mix.options, chosen))
    highs.setSolution(len(start), (mix.limits + start).astype(np.int32), np.ones(len(start)))
    found = mix.largest(mix.shares())
    proved = is_whole and highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return min(chosen, found, key=choices.score), proved


def _worth(choices: Choices, chosen: Ints) -> float:
    """About the money that the limits govern."""
    return float(abs(choices.used(chosen)).sum())
