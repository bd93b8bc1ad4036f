"""The request against standard practice, year after year on the same true poles and storms.

    python -m benchmarks.plan_study [FLEETS [SWITCHED]]

On the first SWITCHED fleets, each of the request's decisions is also switched off in turn.
"""

import sys
from collections.abc import Callable
from functools import partial
from typing import get_args

import polars as pl

from .plan_budgets import budget_steps
from .plan_findings import PRACTICE, REQUEST, TREAT_ALL, findings
from .plan_policies import Decision, Request, standard_practice
from .plan_world import Ground, Orders, World

POLES, YEARS, RUN_OUT_YEARS = 8000, 10, 70

Policy = Callable[[World], Orders]


def play(ground: Ground, policy: Policy, years: int, run_out_years: int) -> pl.DataFrame:
    """Each year's accounts: under the policy, and then under standard practice.

    Running out is what charges a policy for the state in which it leaves the fleet.
    """
    world = World(ground)
    rows = [world.play(policy(world)) for _ in range(years)]
    rows += [world.play(standard_practice(world), draw_storms=False) for _ in range(run_out_years)]
    return pl.DataFrame(rows).with_columns(
        run_out=pl.int_range(pl.len()) >= years, new_fleet_loss=ground.new_fleet_loss
    )


def study_fleet(seed: int, switched: bool) -> dict[str, pl.DataFrame]:
    """The accounts of every policy on one fleet, and the requests that were filed."""
    ground, request = Ground.simulated(POLES, seed), Request()
    policies: dict[str, Policy] = {
        PRACTICE: standard_practice,
        TREAT_ALL: partial(standard_practice, treat_all=True),
        REQUEST: request,
    }
    if switched:
        policies |= {decision: Request(decision) for decision in get_args(Decision)}
    accounts = [
        play(ground, policy, YEARS, RUN_OUT_YEARS).with_columns(policy=pl.lit(name))
        for name, policy in policies.items()
    ]
    tables = {"accounts": accounts, "steps": [budget_steps(ground)]} | request.filed
    return {name: pl.concat(parts).with_columns(fleet=seed) for name, parts in tables.items()}


def main(fleets: int = 6, switched: int = 2) -> None:
    """Print the tables of docs/plan-study.md."""
    studied = [study_fleet(seed, seed < switched) for seed in range(fleets)]
    print(f"{fleets} simulated fleets of {POLES:,} poles, {YEARS} years\n")
    print(findings({name: pl.concat(each[name] for each in studied) for name in studied[0]}))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
