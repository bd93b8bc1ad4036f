"""What follows from a programme's decisions, line by line and year by year."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from .columns import along, later, summed, yearly
from .duties import Jobs, wanted_year
from .estate import Estate
from .limits import CAPITAL, EVERYWHERE, Limit, firm
from .poles import ORDINARY, PRIORITY, RISK, Work, cost_of
from .renewals import renewals_of
from .rounds import Cohorts, Decay, Patterns, due_by, found_by, look_years, worked_by


@dataclass(frozen=True)
class Accounts:
    """Arrays [lines, years, ...]. Work has a last axis of `Work`."""

    jobs: Floats  # work on poles that are known today
    rejects: Floats  # work on those that inspections will find
    returns: Floats  # new poles for trusses that this programme fits
    jobs_visit: Floats  # 1 where a crew comes for known poles
    other_visit: Floats  # the chance that one comes only for the rest
    waiting: Floats  # the cost of work on the rest that the limits have put off
    held: Floats  # [..., 2]: the cost and the poles of that which is overdue
    overdue: Floats
    inspected: Floats
    treated: Floats
    found: Floats  # work that the year's inspections give rise to
    risk: Floats
    use: Floats  # [regions, resources, years]

    @property
    def work(self) -> Floats:
        """All of it."""
        return self.jobs + self.rejects + self.returns

    @property
    def visit(self) -> Floats:
        """The chance that a crew comes."""
        return self.jobs_visit + self.other_visit


def use_of(estate: Estate, work: Floats, visit: Floats, inspected: Floats | float = 0) -> Floats:
    """[regions, resources, years]: what some work on each line takes."""
    capital = (cost_of(work) + estate.policy.mobilisation * visit) * estate.policy.prices
    takes = np.broadcast_arrays(capital, work[..., Work.POLES], inspected)
    return estate.by_region(np.stack(takes, axis=1))


def job_accounts(estate: Estate, jobs: Jobs) -> tuple[Floats, Floats]:
    """The work of some jobs by line and year, and where it brings a crew."""
    work = jobs.by_line(len(estate.lines), estate.policy.span)
    return work, (work[..., Work.POLES] > 0).astype(float)


def capital_of(estate: Estate, jobs: Jobs) -> Floats:
    """The fleet's capital in each year, for some jobs alone."""
    return np.asarray(use_of(estate, *job_accounts(estate, jobs))[:, CAPITAL].sum(axis=0))


def returning(estate: Estate, work: Floats) -> Floats:
    """The new poles that the trusses in some work need when they end."""
    ended, new = later(work, estate.policy.truss_life), np.zeros_like(work)
    new[..., Work.POLES], new[..., Work.NEW_COST] = (
        ended[..., Work.TRUSSES],
        ended[..., Work.RETURN_COST],
    )
    return new * estate.standing[..., None]


def round_decay(estate: Estate, patterns: Patterns) -> Decay:
    """What decays in each round during the programme."""
    return estate.cohorts.decay(patterns, estate.policy, estate.policy.span).of_menu(patterns.menu)


def after_early(estate: Estate, decay: Decay, patterns: Patterns, jobs: Jobs) -> Decay:
    """That decay, with new poles in place of some that are replaced before it can be found."""
    old = Cohorts.of(jobs.poles, estate.policy)
    gone = replace(old, work=-old.work, weak=-old.weak)
    cohorts = Cohorts.joined([gone, renewals_of(estate, jobs)]).in_order()
    change = round_decay(replace(estate, cohorts=cohorts), patterns)
    return Decay(decay.work + change.work, decay.hidden + change.hidden, decay.risk + change.risk)


def settle(
    estate: Estate, jobs: Jobs, patterns: Patterns, decay: Decay, limits: Sequence[Limit]
) -> Accounts:
    """Known poles are paid for first. Rejects get what is left, and wait if that is too little."""
    policy, rounds = estate.policy, estate.rounds
    named, visited = job_accounts(estate, jobs)
    found = found_by(rounds, patterns, decay.work, decay.hidden)
    planned = yearly(estate.of_rounds(worked_by(rounds, patterns, found, policy)))
    planned *= planned[..., Work.POLES, None] > 1e-9
    returns = returning(estate, named + _all_kinds(planned))
    planned = np.concatenate([planned, returns[:, :, None]], axis=2)
    done, visit, waiting = _queue(estate, planned, visited, use_of(estate, named, visited), limits)
    due = estate.of_rounds(due_by(rounds, found[..., Work.POLES], policy))
    due = np.dstack([due, returns[..., Work.POLES].cumsum(axis=1)])
    late = due - done[..., Work.POLES].cumsum(axis=1)
    late *= (late > 1e-3) * estate.standing[..., None]
    put_off = (planned - done)[..., Work.POLES].cumsum(axis=1)
    held = np.minimum(late, put_off).sum(axis=2)
    held_cost = waiting * held / np.maximum(put_off.sum(axis=2), 1e-9)
    look = look_years(rounds, patterns, policy.span)
    inspected = estate.of_rounds(look * rounds.poles[:, None])
    finds = yearly(estate.of_rounds(_all_kinds(found)))
    rejects = _all_kinds(done)
    risk = estate.lines.risk[:, None] + estate.of_rounds(decay.risk) + _job_risk(estate, jobs)
    risk += (named + rejects)[..., RISK].cumsum(axis=1)
    return Accounts(
        *(named, rejects, done[:, :, -1], visited, visit, waiting),
        held=np.dstack([held_cost, held]),
        overdue=late.sum(axis=2) + _overdue(estate, jobs),
        inspected=inspected,
        treated=estate.of_rounds(look * (rounds.treatable * patterns.treat)[:, None]),
        found=finds * (finds[..., Work.POLES, None] > 1e-9),
        risk=np.maximum(risk, 0) * estate.standing[..., None],
        use=use_of(estate, named + rejects + done[:, :, -1], visited + visit, inspected),
    )


def _all_kinds(work: Floats) -> Floats:
    return work[:, :, PRIORITY] + work[:, :, ORDINARY]


def is_late(jobs: Jobs, years: int) -> Floats:
    """[jobs, years]: 1 where a pole ends the year standing and past its deadline."""
    year, poles = np.arange(1, years + 1), jobs.poles
    return (1 - jobs.done_by(years)) * (
        (poles.due[:, None] <= year) & (year < poles.retire[:, None])
    )


def is_held(jobs: Jobs, years: int) -> Floats:
    """[jobs, years]: 1 where a job is past its year, and only the limits keep it waiting."""
    year, poles = np.arange(1, years + 1), jobs.poles
    wanted = np.maximum(wanted_year(poles), poles.not_before)[:, None]
    return (1 - jobs.done_by(years)) * ((wanted <= year) & (year < poles.retire[:, None]))


def _overdue(estate: Estate, jobs: Jobs) -> Floats:
    late = is_late(jobs, estate.policy.span) * jobs.poles.count[:, None]
    return summed(jobs.poles.line, late, len(estate.lines))


def _job_risk(estate: Estate, jobs: Jobs) -> Floats:
    """What their decay adds until they are done or retired."""
    span, poles = estate.policy.span, jobs.poles
    left = (1 - jobs.done_by(span)) * (np.arange(1, span + 1) < poles.retire[:, None])
    return summed(poles.line, poles.standing(span) * left[..., None], len(estate.lines))


def _queue(
    estate: Estate, planned: Floats, visited: Floats, use: Floats, limits: Sequence[Limit]
) -> tuple[Floats, Floats, Floats]:
    """The work that is done of that `planned` [lines, years, kinds, Work], kind by kind.

    Also the crews' visits for it, and the cost of what waits. Where not all fits, a like share of
    every line's is done, and carries that share of the line's mobilisation.
    """
    poles = planned[..., Work.POLES]
    total = poles.sum(axis=2, keepdims=True)
    visits = -np.expm1(-total) * (1 - visited[..., None]) * poles / np.maximum(total, 1e-12)
    planned = np.concatenate([planned, visits[..., None]], axis=3)
    done, waiting, use = planned.copy(), np.zeros_like(visited), use.copy()
    limits = sorted(firm(limits), key=lambda limit: limit.region == EVERYWHERE)
    all_done = use + use_of(estate, np.einsum("lykw->lyw", planned), visits.sum(axis=2))
    if any((limit.slack(all_done) < 0).any() for limit in limits):
        pool, policy = np.zeros_like(planned[:, 0]), estate.policy
        for year, kind in np.ndindex(policy.span, planned.shape[2]):
            own = (pool[:, kind] + planned[:, year, kind]) * estate.standing[:, year, None]
            capital = (cost_of(own) + policy.mobilisation * own[:, -1]) * policy.prices[year]
            need = estate.by_region(np.c_[capital, own[:, Work.POLES]])
            share = _share_that_fits(need, limits, use, year)
            use[:, :2, year] += share[:, None] * need
            done[:, year, kind] = own * along(share[estate.lines.region], own)
            pool[:, kind] = own - done[:, year, kind]
            waiting[:, year] += (1 - share[estate.lines.region]) * capital / policy.prices[year]
    return done[..., :-1], done[..., -1].sum(axis=2), waiting


def _share_that_fits(need: Floats, limits: Sequence[Limit], use: Floats, year: int) -> Floats:
    """For each region, given what it needs [regions, capital and poles]."""
    share = np.ones(len(need))
    for limit in limits:
        covered = limit.covers(np.arange(len(need)))
        wanted, room = (share * need[:, limit.resource])[covered].sum(), limit.room(use)[year]
        if wanted > room + (1e-6 if limit.resource == CAPITAL else 1e-9):
            share[covered] *= room / wanted
    return share
