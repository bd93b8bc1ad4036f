"""Work that must be done: poles with a deadline, and commitments.

They are taken in one fixed order, each as soon as the limits allow, so more money moves the list
forward. What a year has left goes to the first late poles further down that it can pay for. Only
those can come to be later with more money, which then pays for the pole that was next.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints
from .columns import summed
from .level import FIRST_SHARE
from .limits import CAPITAL, POLES, Limit, firm
from .poles import CHEAPEST, Poles, cost_of
from .policy import Policy

NOT_DONE = 10_000  # the year of a job that the programme does not reach
_EARLIEST_FOR_LEVEL = 2  # years before a truss ends


@dataclass(frozen=True)
class Jobs:
    """Poles, each with its action and its year."""

    poles: Poles
    action: Ints
    year: Ints

    def __add__(self, other: "Jobs") -> "Jobs":
        poles = Poles.joined([self.poles, other.poles])
        return Jobs(poles, np.r_[self.action, other.action], np.r_[self.year, other.year])

    def done_by(self, years: int) -> Floats:
        """[jobs, years]: 1 once it is done."""
        return (self.year[:, None] <= np.arange(1, years + 1)).astype(float)

    def by_line(self, lines: int, years: int) -> Floats:
        """[lines, years, Work]: the work in each year."""
        done = self.year <= years
        cell = self.poles.line[done] * years + self.year[done] - 1
        work = summed(cell, self.poles.work(self.action)[done], lines * years)
        return work.reshape(lines, years, -1)


def wanted_year(poles: Poles) -> Ints:
    """The year by which each is to be done: its commitment's, else its deadline."""
    return np.where(poles.committed < NOT_DONE, poles.committed, poles.due)


def in_order(poles: Poles) -> Poles:
    """Commitments, then by deadline and tier. Among equals a line is finished before the next.

    Lines that an earlier pole has brought a crew to come first, then the longest overdue, then
    those with most risk for their cost.
    """
    wanted, cost = wanted_year(poles), cost_of(poles.work(poles.action(CHEAPEST)))
    claims = np.c_[poles.committed >= NOT_DONE, np.maximum(wanted, 1), (poles.tier - 1) % 3]
    claim = np.unique(claims, axis=0, return_inverse=True)[1]
    visits, visit = np.unique(np.c_[poles.line, claim], axis=0, return_inverse=True)
    is_first = np.diff(visits[:, 0], prepend=-1) > 0
    oldest = np.full(len(visits), NOT_DONE)
    np.minimum.at(oldest, visit, wanted)
    risk = _risk_removed(poles)
    worth = np.bincount(visit, risk) / np.maximum(np.bincount(visit, cost), 1)
    by_line = (visit, -worth[visit], oldest[visit], is_first[visit])
    return poles.take(np.lexsort((-risk, cost / poles.count, *by_line, claim)))


def _risk_removed(poles: Poles) -> Floats:
    """The loss in the first year, above that of a new pole."""
    return poles.standing(1)[:, 0, 0] - poles.count * poles.after[:, 0, 0]


def schedule(
    poles: Poles, action: Ints, region: Ints, limits: Sequence[Limit], use: Floats, policy: Policy
) -> Jobs:
    """Give a year to each of some poles, which are in order and in `region`.

    `use` [regions, resources, years] is about what other work will take. A limit with a price holds
    back only the poles that can wait, and only if that costs less than the price.
    """
    work, wanted = poles.work(action), wanted_year(poles)
    need = np.c_[cost_of(work), poles.count]
    ready = _ready_year(poles, need, region, limits, use, policy)
    year, used = np.full(len(poles), NOT_DONE), np.zeros_like(use)
    urgent = (_risk_removed(poles) > policy.level_price * need[:, CAPITAL]) & (not firm(limits))
    for now in range(1, policy.span + 1):
        waiting = np.flatnonzero((year == NOT_DONE) & (ready <= now) & (now < poles.retire))
        if not len(waiting):
            continue
        if not firm(limits):
            waiting = waiting[np.argsort(~urgent[waiting] & (wanted[waiting] > now), kind="stable")]
        crews = _Crews(
            poles.line, region, need, urgent | (wanted <= now), limits, used, now, policy
        )
        year[crews.work_down(waiting)] = now
        if not firm(limits):
            year[crews.finish_lines(waiting[year[waiting] == NOT_DONE])] = now
    return Jobs(poles, action, year)


class _Crews:
    """One year's work down the list. It adds what it takes to `used`."""

    def __init__(
        self,
        line: Ints,
        region: Ints,
        need: Floats,
        is_due: Bools,
        limits: Sequence[Limit],
        used: Floats,
        year: int,
        policy: Policy,
    ) -> None:
        self.line, self.region, self.need, self.is_due = line, region, need, is_due
        self.limits, self.used, self.index, self.policy = limits, used, year - 1, policy
        self.visited = np.zeros(line.max(initial=0) + 1, np.bool_)

    def work_down(self, waiting: Ints) -> Ints:
        """The poles done. Past one that does not fit, only those that would be late are tried."""
        done = [waiting[:0]]
        while len(waiting):
            opens = np.zeros(len(waiting), np.bool_)
            opens[np.unique(self.line[waiting], return_index=True)[1]] = True
            takes = self._takes(waiting, opens)
            fits = np.array([self._fit(limit, waiting, takes, True) for limit in self.limits])
            stop = int(np.r_[fits.all(axis=0), False].argmin()) if self.limits else len(waiting)
            self._do(waiting[:stop], takes[:stop])
            done.append(waiting[:stop])
            if stop == len(waiting):
                break
            waiting = self._still_possible(waiting[stop + 1 :], ~fits[:, stop])
        return np.concatenate(done)

    def finish_lines(self, waiting: Ints) -> Ints:
        """The poles that are done over the level, as coming back for them would cost more."""
        line, policy = self.line[waiting], self.policy
        left = np.bincount(line, self.need[waiting, CAPITAL])[line]
        is_small = FIRST_SHARE * policy.level_price * left < policy.mobilisation
        done = waiting[self.visited[line] & is_small]
        self._do(done, self._takes(done, False))
        return done

    def _still_possible(self, waiting: Ints, reached: Bools) -> Ints:
        takes, keep = self._takes(waiting, True), np.ones(len(waiting), np.bool_)
        for limit, is_reached in zip(self.limits, reached, strict=True):
            if is_reached:
                fits = self.is_due[waiting] & self._fit(limit, waiting, takes, False)
                keep &= fits | ~limit.covers(self.region[waiting])
        return waiting[keep]

    def _takes(self, poles: Ints, opens: Bools | bool) -> Floats:
        takes = self.need[poles]
        takes[:, CAPITAL] += self.policy.mobilisation * (opens & ~self.visited[self.line[poles]])
        takes[:, CAPITAL] *= self.policy.prices[self.index]
        return takes

    def _fit(self, limit: Limit, poles: Ints, takes: Floats, together: bool) -> Bools:
        covered = limit.covers(self.region[poles])
        taken = takes[:, limit.resource] * covered
        total, room = taken.cumsum() if together else taken, limit.room(self.used)[self.index]
        if limit.price is None:
            return np.asarray((total <= room + 1e-6) | ~covered)
        return np.asarray((total - taken < room) | self.is_due[poles])

    def _do(self, poles: Ints, takes: Floats) -> None:
        self.visited[self.line[poles]] = True
        self.used[:, : POLES + 1, self.index] += summed(self.region[poles], takes, len(self.used))


def _ready_year(
    poles: Poles, need: Floats, region: Ints, limits: Sequence[Limit], use: Floats, policy: Policy
) -> Ints:
    """The first year for each. A truss serves its whole life, unless too many end together."""
    is_committed = poles.committed < NOT_DONE
    ready = np.where(is_committed, poles.committed, np.where(poles.tier > 0, 1, poles.due))
    for limit in limits:
        ending = np.flatnonzero(~is_committed & (poles.tier == 0) & limit.covers(region))
        if not len(ending):
            continue
        room = np.maximum(limit.amounts - limit.used(use), limit.amounts / 2)
        taken, latest = need[ending, limit.resource], np.minimum(poles.due[ending], policy.span)
        for year in range(policy.span, 1, -1):
            now = np.flatnonzero(latest == year)[::-1]  # the first on the list are moved
            takes = taken[now]
            if limit.resource == CAPITAL:
                opens = np.diff(poles.line[ending[now]], prepend=-1) != 0
                takes = (takes + policy.mobilisation * opens) * policy.prices[year - 1]
            latest[now[1:][takes.cumsum()[1:] > room[year - 1]]] -= 1
        if not firm([limit]):
            latest = np.maximum(latest, poles.due[ending] - _EARLIEST_FOR_LEVEL)
        ready[ending] = np.minimum(ready[ending], latest)
    return np.asarray(np.maximum(ready, poles.not_before))
