"""New poles decay in their turn. They join the cohorts, so that they are found and budgeted too."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, Ints
from ..life.curves import LifeCurves
from .columns import along, later, summed, yearly
from .duties import Jobs, wanted_year
from .estate import Estate
from .poles import CHEAPEST, TRUSS, Poles, Work
from .policy import Policy
from .rounds import Cohorts, Patterns, found_by, look_years

# A new pole's rent pays for those that follow it, and for its last, decayed years.
_IN_RENT = [Work.LOSS, Work.FALLS, Work.LOSS_IN_KIND, Work.YEARLY, Work.LATER]
_SMALL = 1e-3  # a renewal's "chance" is kept this small, as a place can be renewed more than once


def decay_when_new(life: LifeCurves, round_: Ints, worn: Floats, years: int) -> Floats:
    """[rounds, ages]: the mean curve of the poles' replacements, by how `worn` each pole is."""
    curves = LifeCurves.of(life.log_hazard)
    by_age = curves.decay_probability(0, np.arange(1.0, years + 1)[:, None]).T
    weights = csr_array((worn + 1e-9, (round_, life.row)), (round_.max() + 1, len(curves)))
    return np.asarray(weights @ by_age / weights.sum(axis=1)[:, None])


def with_renewals(estate: Estate) -> Estate:
    """The estate with one more cohort in each round: what replaces its duties and its rejects.

    They are taken to be set when the cycle would set them, whatever the programme does.
    """
    policy, rounds, cohorts, duties = estate.policy, estate.rounds, estate.cohorts, estate.duties
    on_cycle = Patterns.on_cycle(rounds)
    counted = replace(cohorts, work=cohorts.work[:, CHEAPEST, :, :2].sum(axis=1))
    decayed = counted.decay(on_cycle, replace(policy, treated_ratio=None), policy.horizon).work
    worked = later(yearly(found_by(rounds, on_cycle, decayed, 0 * decayed)), 1)
    trusses = worked[..., Work.TRUSSES]
    new = worked[..., Work.POLES] - trusses + later(trusses, policy.truss_life)
    year = np.where(duties.tier > 0, 1, wanted_year(duties))
    year = np.maximum(np.maximum(year, duties.not_before), 1)
    new += _set_by(estate, Jobs(duties, duties.action(CHEAPEST), year))
    chance = cohorts.decayed[:, policy.span - 1]
    work = summed(cohorts.round, _again(cohorts) * along(chance, cohorts.work), len(rounds))
    poles = summed(cohorts.round, chance * counted.work[:, Work.POLES], len(rounds))
    work, poles = map(np.add, (work, poles), _work_again(estate, duties))
    return replace(
        estate, cohorts=Cohorts.joined([cohorts, _renewals(estate, new, work, poles)]).in_order()
    )


def renewals_of(estate: Estate, jobs: Jobs) -> Cohorts:
    """The new poles of some jobs, as a cohort in each round."""
    return _renewals(estate, _set_by(estate, jobs), *_work_again(estate, jobs.poles))


def _set_by(estate: Estate, jobs: Jobs) -> Floats:
    """[rounds, years]: the new poles of some jobs. A truss gets one when it ends."""
    policy, poles = estate.policy, jobs.poles
    year = jobs.year + policy.truss_life * (jobs.action == TRUSS)
    within = year <= policy.horizon
    cell = (poles.round * policy.horizon + year - 1)[within]
    new = np.bincount(cell, poles.count[within], len(estate.rounds) * policy.horizon)
    return new.reshape(-1, policy.horizon).astype(float)


def _again(cohorts: Cohorts) -> Floats:
    """Their work if it came again. Poles that change their material are taken to last."""
    work = cohorts.work * along(cohorts.like, cohorts.work)
    work[..., _IN_RENT] = 0
    return work


def _work_again(estate: Estate, poles: Poles) -> tuple[Floats, Floats]:
    """Each round's sum of that work for some poles, and their number."""
    cohorts, rounds = Cohorts.of(poles, estate.policy), len(estate.rounds)
    work = summed(cohorts.round, _again(cohorts), rounds)
    return work, summed(poles.round, poles.count, rounds)


def _renewals(estate: Estate, new: Floats, work: Floats, poles: Floats) -> Cohorts:
    """From the `new` poles [rounds, years], and the `work` that so many `poles` of them need."""
    work = work / along(np.maximum(poles, 1e-12), work)
    each = work[:, CHEAPEST].sum(axis=1)
    look = look_years(estate.rounds, Patterns.on_cycle(estate.rounds), estate.policy.horizon)
    decayed = _decayed(new, estate.new_decay, look, each, estate.policy)
    rounds = np.flatnonzero(decayed[:, -1] > 1e-9)
    scale = decayed[rounds, -1] / _SMALL
    none = np.zeros(len(rounds))
    return Cohorts(
        rounds,
        (decayed[rounds] / scale[:, None]).astype(np.float32),
        missed=none,
        treated=none > 0,
        weak=np.zeros((len(rounds), 2), np.float32),
        work=(work[rounds] * along(scale, work)).astype(np.float32),
        like=np.ones((len(rounds), 2)),
    )


def _decayed(new: Floats, by_age: Floats, look: Floats, each: Floats, policy: Policy) -> Floats:
    """The renewal equation: D[t] is the sum of new[s] F(t - s), and what is found is set again."""
    new = np.pad(new, [(0, 0), (0, policy.truss_life + 1)])
    decayed, found = np.zeros_like(look), np.zeros(len(look))
    trussed = each[:, Work.TRUSSES]
    for year in range(1, policy.horizon):
        decayed[:, year] = np.vecdot(new[:, :year], by_age[:, year - 1 :: -1])
        fresh = (decayed[:, year] - found) * look[:, year]
        found += fresh
        new[:, year + 1] += fresh * (each[:, Work.POLES] - trussed)
        new[:, year + 1 + policy.truss_life] += fresh * trussed
    return decayed
