"""Small made-up estates for the programme's model, with no warehouse."""

from dataclasses import replace

import numpy as np

from polewise.models.programme.duties import in_order
from polewise.models.programme.estate import Estate, Lines
from polewise.models.programme.limits import CAPITAL, Limit
from polewise.models.programme.poles import Poles
from polewise.models.programme.policy import Policy
from polewise.models.programme.programme import Planner
from polewise.models.programme.renewals import with_renewals
from polewise.models.programme.rounds import Cohorts, Rounds

NEVER = 10_000
POLICY = Policy(
    years=5,
    benefit_years=15,
    discount=0.96,
    inflation=0.02,
    deadlines=(1, 2),
    mobilisation=5000,
    inspection=100,
    treatment=25,
    treated_ratio=None,
    priority_share=0.2,
    truss_share=0.5,
    truss_price=0.25,
    truss_strength=0.9,
    truss_life=20,
    level_price=0.5,
)


def poles(line, policy=POLICY, price=8000.0, **given):
    """Sound poles with no risk, one on each of `line`, but for what is `given`."""
    line = np.asarray(line, np.int64)
    size = len(line)
    cost = np.broadcast_to(price, size)[:, None] * [1, np.nan, np.nan, 0.25]
    usual = {
        **dict.fromkeys(("due", "committed", "retire"), np.full(size, NEVER)),
        **dict.fromkeys(("row", "group"), np.arange(size)),
        **dict.fromkeys(("line", "round"), line),
        "count": np.ones(size),
        "tier": np.zeros(size, np.int64),
        "not_before": np.ones(size, np.int64),
        "decayed": np.zeros((size, policy.horizon), np.float32),
        "missed": np.zeros(size),
        "treated": np.zeros(size, bool),
        "in_kind": cost[:, 0],
        "cost": cost,
        "rent": cost / [22, 22, 24, 14],
        "weak": np.zeros((size, 2)),
        "after": np.zeros((size, 4, 2)),
    }
    changed = {
        k: np.broadcast_to(v, usual[k].shape).astype(usual[k].dtype) for k, v in given.items()
    }
    return Poles(**usual | changed)


def decaying(rng, lines, policy=POLICY, **given):
    """One cohort on each line, whose rate of decay grows."""
    year = np.arange(1, policy.horizon + 1) + rng.integers(0, 4, (lines, 1))
    hazard = rng.uniform(0.002, 0.02, (lines, 1)) * year * (1 + 0.02 * year)
    drawn = {
        "count": rng.integers(50, 400, lines),
        "decayed": -np.expm1(-hazard),
        "weak": rng.uniform(0, 2500, (lines, 1)) * [1, 1e-5],
    }
    return poles(range(lines), policy, **drawn | given)


def rejects(rng, lines, size, policy=POLICY):
    """Known rejects of several prices and deadlines, some of them overdue."""
    tier = rng.choice([1, 2], size, p=[0.2, 0.8])
    found = poles(
        rng.integers(0, lines, size),
        policy,
        price=rng.choice([8000.0, 12000.0], size),
        tier=tier,
        due=tier - rng.choice([0, 0, 1, 4], size),
        missed=1,
        weak=rng.uniform(0, 3000, (size, 1)) * [1, 1e-5],
    )
    found.cost[(tier == 1) | (rng.random(size) < 0.4), 3] = np.nan
    return found


def planner(
    sound, due, duties=None, candidates=None, policy=POLICY, cycle=5, share_found=1.0, new_decay=0.0
):
    """Each line is one round, next due in a year of `due`. Lines alternate between two regions."""
    count = len(due)
    size = np.bincount(sound.round, sound.count, count)
    same = [np.full(count, value) for value in (cycle, share_found, 1, NEVER)]
    rounds = Rounds(np.arange(count), np.asarray(due), same[0], size, size, *same[1:], size > 0)
    risk, untouched = np.full((count, 2), [1e5, 1]), np.zeros((count, policy.span, 2))
    lines, none = Lines(np.arange(count) % 2, same[3], risk, untouched), sound.take(slice(0))
    duties, candidates = in_order(duties or none), candidates or none
    cohorts, new = Cohorts.of(sound, policy), np.broadcast_to(new_decay, (count, policy.horizon))
    return Planner.of(
        with_renewals(Estate(policy, lines, rounds, cohorts, duties, candidates, new))
    )


def random_planner(seed, lines=6, known=40, **changes):
    rng, policy = np.random.default_rng(seed), replace(POLICY, **changes)
    sound, duties = decaying(rng, lines, policy), rejects(rng, lines, known, policy)
    return planner(sound, rng.integers(1, 6, lines), duties, policy=policy)


def cap(amount, policy=POLICY, resource=CAPITAL, **more):
    return Limit(resource, np.broadcast_to(amount, policy.span).astype(float), **more)
