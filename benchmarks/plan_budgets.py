"""How often a little more money makes work later, on one of the plan study's fleets."""

import numpy as np
import polars as pl

from polewise.examples import AS_OF_YEAR
from polewise.flows.stages.programme.planning import prepare
from polewise.models.arrays import Floats, Ints
from polewise.models.programme.limits import CAPITAL, Limit
from polewise.models.programme.programme import Planner
from tests.support.running import analysed_fleet

from .plan_world import CHOSEN, Ground

SHARES = (0.1, 1.0)  # of the request's mean capital, between which the budgets lie
STEPS = {"$1,000": (1000, 1.0), "$5,000": (5000, 1.0), "5%": (0, 1.05)}


def budget_steps(ground: Ground, budgets: int = 60) -> pl.DataFrame:
    """For each budget and step up from it: the known poles made later, and the rise in overdue."""
    run = analysed_fleet(
        ground.fleet, settings=CHOSEN, as_of=AS_OF_YEAR, stages=["forecast", "risk"]
    )
    planning, rows = prepare(run), []
    assert planning
    mean = planning.planner.request([]).capital[: planning.policy.years].mean()
    for budget in mean * np.linspace(*SHARES, budgets):
        years, overdue = _lateness(planning.planner, budget)
        for step, (more, times) in STEPS.items():
            new_years, new_overdue = _lateness(planning.planner, budget * times + more)
            rise = new_overdue - overdue
            rows.append((step, int((new_years > years).sum()), rise.max(), rise.sum()))
    return pl.DataFrame(rows, ["step", "later", "rise", "total_rise"], orient="row")


def _lateness(planner: Planner, budget: float) -> tuple[Ints, Floats]:
    """Each known reject's year, and each year's overdue poles, known or still to be found."""
    policy = planner.estate.policy
    made = planner.plan([Limit(CAPITAL, np.full(policy.span, budget))], thorough=False)
    rejected = made.duties.poles.tier > 0
    return made.duties.year[rejected], made.accounts.overdue.sum(axis=0)[: policy.years]
