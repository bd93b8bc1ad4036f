"""Poles that are known only by counts or by an age profile, as the programme takes them."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from ....models.arrays import Bools, Floats, Ints
from ....models.life.finding import rejected_by
from ....models.planning.stock import NEVER
from ....models.planning.value import annuity
from ....models.programme.poles import TRUSS, Poles
from ....models.programme.policy import Policy
from ....models.programme.renewals import decay_when_new
from ...run import Run
from ..forecast.fleet import Fleet


@dataclass(frozen=True)
class Unregistered:
    """Their duties, the rest of them, and for each of the rest a row like those of `places.sql`."""

    duties: Poles
    others: Poles
    places: pl.DataFrame
    new_decay: Floats  # as in `Estate`, for their own rounds


def unregistered(run: Run, fleet: Fleet, first_round: int, policy: Policy) -> Unregistered:
    """The forecast's cohorts of such poles. They have no strengths, and so no storm risk."""
    cohorts, uninspected = fleet.cohorts, fleet.uninspected
    keys = np.c_[fleet.line[cohorts.curve], cohorts.next_inspection, cohorts.cycle, uninspected]
    round_ = first_round + np.unique(keys, axis=0, return_inverse=True)[1]
    # An age profile's curve is of the age at replacement, by which any truss has been and gone.
    is_share_set = run.settings.plan.reinforced_share_pct is not None
    takes_truss = fleet.is_wood[cohorts.curve] & (~uninspected | is_share_set)
    poles = _priced(fleet, round_, takes_truss, policy)
    # An age profile has no records of last year's finds. They are taken to be like next year's.
    backlog = fleet.backlog + uninspected * cohorts.poles * poles.decayed[:, 0]
    certain = replace(
        poles,
        count=fleet.committed,
        committed=-cohorts.age.astype(np.int64),
    )
    rejected = _rejected(replace(poles, count=backlog), ~uninspected, policy)
    duties = Poles.joined([*rejected, _no_truss(certain)])
    visited = np.where(uninspected, 1 / run.settings.forecast.inspection_cycle_years, 1.0)
    places = pl.DataFrame(
        {
            **{name: getattr(poles, name) for name in ("line", "round", "not_before", "retire")},
            "due": np.maximum(cohorts.next_inspection, 1),
            "cycle": cohorts.cycle,
            "poles": cohorts.poles * visited,
            "treatable": cohorts.poles * (fleet.is_wood[cohorts.curve] & ~uninspected),
            "may_wait": ~uninspected,
        }
    )
    worn = cohorts.poles * poles.decayed[:, policy.span - 1] + fleet.backlog + fleet.committed
    life = cohorts.lives(fleet.curves.life)
    new_decay = decay_when_new(life, round_ - first_round, worn, policy.horizon)
    return Unregistered(_one_by_one(duties), poles.take(cohorts.age >= 0), places, new_decay)


def _priced(fleet: Fleet, round_: Ints, takes_truss: Bools, policy: Policy) -> Poles:
    cohorts, price = fleet.cohorts, fleet.prices
    life, count = cohorts.lives(fleet.curves.life), len(price)
    year, never = np.arange(1.0, policy.horizon + 1)[:, None], np.full(count, NEVER)
    cost, service = np.full((count, TRUSS + 1), np.nan), np.ones((count, TRUSS + 1))
    cost[:, 0] = price
    cost[:, TRUSS] = np.where(takes_truss, price * policy.truss_price, np.nan)
    median_life = life.renewed().age_at(np.full(count, np.log(2))) + cohorts.cycle / 2
    service[:, 0] = annuity(median_life, policy.discount)
    service[:, TRUSS] = annuity(policy.truss_life, policy.discount)
    no_row, none = np.full(count, -1), np.zeros(count, np.int64)
    return Poles(
        *(no_row, fleet.line[cohorts.curve], round_, cohorts.poles, no_row, none, never, never),
        not_before=none if cohorts.not_before is None else cohorts.not_before,
        retire=never if cohorts.retire is None else cohorts.retire,
        decayed=rejected_by(life, cohorts.age, cohorts.sound_age, year).T.astype(np.float32),
        missed=np.zeros(count),
        treated=none > 0,
        in_kind=price,
        cost=cost,
        rent=cost / service,
        weak=np.zeros((count, 2)),
        after=np.zeros((count, TRUSS + 1, 2)),
    )


def _rejected(poles: Poles, may_wait: Bools, policy: Policy) -> list[Poles]:
    """Rejects of the year of the records, in the shares that future ones have."""

    def part(share: float, tier: int) -> Poles:
        due = np.where(may_wait, policy.deadlines[tier - 1], 1)
        count, tiers = poles.count * share, np.full(len(poles), tier)
        return replace(poles, count=count, tier=tiers, due=due)

    rest = 1 - policy.priority_share - policy.truss_share
    replaced = (part(policy.priority_share, 1), part(rest, 2))
    return [*map(_no_truss, replaced), part(policy.truss_share, 2)]


def _no_truss(poles: Poles) -> Poles:
    return replace(poles, cost=np.where(np.arange(TRUSS + 1) == TRUSS, np.nan, poles.cost))


def _one_by_one(poles: Poles) -> Poles:
    """In rows of at most one pole, so that a budget can pay for part of a cohort."""
    poles = poles.take(poles.count > 1e-6)
    rows: Floats = np.ceil(poles.count)
    each = replace(poles, count=poles.count / rows)
    return each.take(np.repeat(np.arange(len(poles)), rows.astype(np.int64)))
