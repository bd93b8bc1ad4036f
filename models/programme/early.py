"""Work that is done because it pays: early replacements, and better actions for due poles."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Bools, Floats, Ints
from .choice import choose
from .columns import Columns, summed
from .duties import NOT_DONE, Jobs
from .estate import Estate
from .level import ceiling
from .limits import CAPITAL, EVERYWHERE, Limit, choices_within, firm
from .poles import BEST, TRUSS, Poles, cost_of, value_of
from .policy import Policy
from .rounds import Patterns, found_by, under_treatment, weights_until, worked_by

# A pole is not planned past inspections that are this likely to have rejected it already.
LIKELY_FOUND = 0.1
_MOST_PARCELS = 20_000
_AT_ONCE = 2048


@dataclass(frozen=True)
class Gains(Columns):
    """Each candidate's best action, and the present value that it saves in each year of the plan.

    Neighbours that are done together each hold their own part of it. It is -inf in a year that is
    not open, or in which waiting would cost less.
    """

    action: Ints
    gain: Floats


@dataclass(frozen=True)
class Early:
    """The jobs chosen, the due poles with their actions, and the gain that is made and missed."""

    jobs: Jobs
    duties: Jobs
    gain: float
    gap: float


@dataclass(frozen=True)
class _Parcels(Columns):
    """Jobs of one round that are chosen as one, with sums by year over those that pay."""

    round: Ints
    line: Ints
    gain: Floats
    cost: Floats
    poles: Floats


@dataclass(frozen=True)
class _Offers(Columns):
    """Options for `choose`: the first `size` parcels from `start` in a list, or an action."""

    group: Ints
    year: Ints
    line: Ints
    gain: Floats
    capital: Floats
    poles: Floats
    start: Ints
    size: Ints


def _gains_of(estate: Estate, patterns: Patterns) -> Gains:
    """Set replacing each candidate against leaving it to its round's inspections."""
    poles = estate.candidates
    parts = [poles.take(slice(at, at + _AT_ONCE)) for at in range(0, len(poles) + 1, _AT_ONCE)]
    gain, saving, is_open = map(
        np.concatenate, zip(*(_gains(estate, patterns, p) for p in parts), strict=True)
    )
    _, job = np.unique(poles.group, return_inverse=True)
    jobs = job.max(initial=-1) + 1
    closed = summed(job, ~is_open * 1.0, jobs) > 0
    pays = ~closed & (summed(job, saving, jobs) > 0) & (summed(job, gain, jobs) > 0)
    return Gains(poles.action(BEST, False), np.where(pays[job], gain, -np.inf))


def _gains(estate: Estate, patterns: Patterns, poles: Poles) -> tuple[Floats, Floats, Bools]:
    policy, years = estate.policy, estate.policy.years
    rounds, own = estate.rounds.take(poles.round), patterns.take(poles.round)
    decayed = under_treatment(poles.decayed, poles.treated, poles.round, patterns, policy)
    hidden = poles.missed[:, None] * (1 - decayed)
    found = found_by(rounds, own, decayed, hidden)
    worked = worked_by(rounds, own, np.dstack([found, found]), policy)
    work = poles.work_if_rejected(policy)[np.arange(len(poles)), own.menu]
    weights, life = weights_until(rounds.retire, policy), policy.truss_life
    standing = (decayed + hidden) * poles.weak[:, :1]
    left = (standing * weights).sum(axis=1)
    left += sum(value_of(worked[..., kind], work[:, kind], weights, life) for kind in range(2))
    new = poles.yearly[:, :TRUSS].min(axis=1, keepdims=True)
    until = ((standing - new) * weights).cumsum(axis=1) - (standing - new) * weights
    gain = left[:, None] - until - new * weights.sum(axis=1, keepdims=True)
    is_open = np.pad(found, [(0, 0), (1, 0)])[:, :years] < LIKELY_FOUND
    is_open &= np.arange(1, years + 1) >= poles.not_before[:, None]
    return gain[:, :years], (standing - new)[:, :years], is_open


def add_early(
    estate: Estate,
    duties: Jobs,
    patterns: Patterns,
    limits: Sequence[Limit],
    use: Floats,
    visit: Floats,
    thorough: bool,
) -> Early:
    """Spend what the limits leave after `use`. `visit` is the chance that a crew comes anyway."""
    policy, use, visit = estate.policy, use.copy(), visit.copy()
    if not _has_room(estate, limits, use):
        estate = replace(estate, candidates=estate.candidates.take(slice(0)))
    gains = _gains_of(estate, patterns)
    rows = np.flatnonzero(np.isfinite(gains.gain).any(axis=1))
    parcel, parcels = _parcels(estate.candidates, rows, gains.take(rows))
    dearest = parcels.cost.max(initial=0) + policy.mobilisation
    limits = [*limits, *ceiling(limits, use, dearest * policy.prices)]
    year, gained, gap = np.full(len(parcels), NOT_DONE), 0.0, 0.0
    for turn in range(policy.years):  # each gives a round at most one more visit
        listed, offers = _bundles(parcels, year == NOT_DONE, visit, policy)
        if turn == 0:
            offers = _Offers.joined([offers, _upgrades(estate, duties)])
        taken, missed = _best_offers(estate, offers, limits, use, thorough and turn == 0)
        gained, gap = gained + taken.gain.sum(), gap if turn else missed
        upgrades, bundles = taken.take(taken.poles == 0), taken.take(taken.poles > 0)
        duties = replace(duties, action=duties.action.copy())
        duties.action[upgrades.start] = upgrades.size
        if not len(bundles):
            break
        for start, size, when in zip(bundles.start, bundles.size, bundles.year, strict=True):
            year[listed[start : start + size]] = when
        visit[bundles.line, bundles.year - 1] = 1
        use += summed(estate.lines.region[taken.line], _takes(taken, policy.span), len(use))
    year = year[parcel]
    chosen = (year < NOT_DONE) & np.isfinite(gains.gain[rows, np.minimum(year, policy.years) - 1])
    jobs = Jobs(estate.candidates.take(rows[chosen]), gains.action[rows[chosen]], year[chosen])
    return Early(jobs, duties, gained, gap)


def _has_room(estate: Estate, limits: Sequence[Limit], use: Floats) -> bool:
    """Whether the fleet's own limits leave enough for any candidate in any year."""
    cheapest = np.nanmin(estate.candidates.cost[:, :TRUSS], initial=np.inf)
    fits = np.ones(estate.policy.span, np.bool_)
    for limit in firm(limits):
        if limit.region == EVERYWHERE:
            fits &= limit.room(use) >= (cheapest if limit.resource == CAPITAL else 1)
    return bool(fits[: estate.policy.years].any())


def _parcels(candidates: Poles, rows: Ints, gains: Gains) -> tuple[Ints, _Parcels]:
    """The parcel of each of some candidates. Each job is one, unless there are very many jobs."""
    cost, pays = candidates.cost[rows, gains.action], np.isfinite(gains.gain)
    gain = np.where(pays, gains.gain, 0)
    _, first, job = np.unique(candidates.group[rows], return_index=True, return_inverse=True)
    round_, line = candidates.round[rows[first]], candidates.line[rows[first]]
    best = summed(job, gain, len(first)).max(axis=1) / np.bincount(job, cost)
    order = np.lexsort((-best, round_))
    place = np.arange(len(order)) - np.searchsorted(round_[order], round_[order])
    begins = place % (len(first) // _MOST_PARCELS + 1) == 0
    of_job = np.empty(len(first), np.int64)
    of_job[order] = np.cumsum(begins) - 1
    parcel, leader = of_job[job], order[begins]
    sums = (summed(parcel, each, len(leader)) for each in (gain, pays * cost[:, None], pays * 1.0))
    return parcel, _Parcels(round_[leader], line[leader], *sums)


def _bundles(
    parcels: _Parcels, is_left: Bools, visit: Floats, policy: Policy
) -> tuple[Ints, _Offers]:
    """For each round and year: its best parcel, its best 2, 3, 4, 6, 8... and all that pay."""
    job, index = np.nonzero((parcels.gain > 0) & is_left[:, None])
    cell = parcels.round[job] * policy.years + index
    order = np.lexsort((-parcels.gain[job, index] / parcels.cost[job, index], cell))
    job, index, cell = job[order], index[order], cell[order]
    start = np.searchsorted(cell, cell)
    size = np.arange(len(cell)) - start + 1
    odd_part = size // (size & -size)
    end = np.flatnonzero((odd_part <= 3) | (np.diff(cell, append=-1) != 0))

    def totals(values: Floats) -> Floats:
        running = np.r_[0, values.cumsum()]
        return np.asarray(running[end + 1] - running[start[end]])

    line, when = parcels.line[job[end]], index[end]
    crew = policy.mobilisation * np.maximum(1 - visit[line, when], 0)
    offers = _Offers(
        *(parcels.round[job[end]], when + 1, line),
        gain=totals(parcels.gain[job, index]) - crew * policy.weights[when],
        capital=(totals(parcels.cost[job, index]) + crew) * policy.prices[when],
        poles=totals(parcels.poles[job, index]),
        start=start[end],
        size=size[end],
    )
    return job, offers.take(offers.gain > 0)


def _upgrades(estate: Estate, duties: Jobs) -> _Offers:
    """A better action than each due pole has, in the same year. Its number is in `size`."""
    policy, poles = estate.policy, duties.poles
    has = poles.yearly[np.arange(len(poles)), duties.action]
    is_open = (duties.year <= policy.years) & (poles.retire > policy.horizon)
    row, action = np.nonzero((poles.yearly < has[:, None]) & is_open[:, None])
    some = Jobs(poles.take(row), action, duties.year[row])
    change = some.poles.work(action) - some.poles.work(duties.action[row])
    weights = weights_until(some.poles.retire, policy)
    gain = -value_of(some.done_by(policy.horizon), change, weights, policy.truss_life)
    capital = cost_of(change) * policy.prices[some.year - 1]
    group = len(estate.rounds) + row
    return _Offers(group, some.year, some.poles.line, gain, capital, gain * 0, row, action)


def _takes(offers: _Offers, years: int) -> Floats:
    """[offers, resources, years]."""
    takes = np.zeros((len(offers), 3, years))
    takes[np.arange(len(offers)), :2, offers.year - 1] = np.c_[offers.capital, offers.poles]
    return takes


def _best_offers(
    estate: Estate, offers: _Offers, limits: Sequence[Limit], use: Floats, thorough: bool
) -> tuple[_Offers, float]:
    """At most one of each group, and never over a firm limit."""
    region = estate.lines.region
    for limit in firm(limits):
        taken = (offers.capital, offers.poles)[limit.resource] * limit.covers(region[offers.line])
        offers = offers.take(taken <= limit.room(use)[offers.year - 1])
    declined = offers.take(np.unique(offers.group, return_index=True)[1])
    nothing = declined.gain * 0
    offers = _Offers.joined(
        [replace(declined, gain=nothing, capital=nothing, poles=nothing), offers]
    )
    offers = offers.take(np.argsort(offers.group, kind="stable"))
    group, takes = np.unique(offers.group, return_inverse=True)[1], _takes(offers, use.shape[2])
    given = (group, -offers.gain, region[offers.line], list(takes.swapaxes(0, 1)))
    chosen = choose(choices_within(limits, use, *given), thorough)
    taken_ = chosen.options[offers.gain[chosen.options] > 0]
    strict, missed = choices_within(firm(limits), use, *given), chosen.gap
    while (over := strict.used(taken_) > strict.room + 1e-6).any():
        guilty = np.flatnonzero(strict.use[taken_] @ over > 0)
        dropped = guilty[offers.gain[taken_[guilty]].argmin()]
        missed, taken_ = missed + offers.gain[taken_[dropped]], np.delete(taken_, dropped)
    return offers.take(taken_), missed
