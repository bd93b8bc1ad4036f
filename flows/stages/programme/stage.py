"""The programme stage: the budget request, and the plan if there is a budget."""

import numpy as np
import polars as pl

from ....data_contracts.settings import Settings
from ....models.planning.states import ACTIONS
from ....sql.statements import Tables, select
from ...run import Run
from ...stage import Stage
from .cautions import cautions
from .outcome import Outcome
from .planning import prepare
from .plans import late_poles, plan_tables
from .programme_alternatives import programme_alternatives
from .programme_bridge import programme_bridge
from .programme_inspections import programme_inspections
from .programme_limits import programme_limits
from .programme_years import programme_years
from .programmes import programmes
from .terms import set_limits

_NO_POLES = (
    "replacement_plan is empty: it names poles, and no pole register is loaded. budget_request has "
    "the programme under the budget."
)


def make_programme(run: Run) -> Outcome | None:
    """The programme within the limits that the settings give; None if there are no poles."""
    if (planning := prepare(run)) is None:
        return None
    limits = set_limits(run, planning.scopes.regions.to_list(), planning.policy)
    return Outcome(run, planning, limits, planning.planner.request(limits))


def plan_work(run: Run) -> Tables:
    """The main programme's tables."""
    if (outcome := make_programme(run)) is None:
        return {}
    years, ends = programme_years(outcome)
    summary, work, limits = (
        programmes(outcome, years, ends),
        _named_work(outcome),
        programme_limits(outcome),
    )
    tables: Tables = {
        "programmes": summary,
        "programme_years": years,
        "programme_work": work,
        "programme_inspections": programme_inspections(outcome),
        "programme_alternatives": programme_alternatives(outcome),
        "programme_bridge": programme_bridge(outcome),
        "programme_limits": limits,
    }
    for message in cautions(outcome, limits, late_poles(outcome)):
        run.warn("plan", message)
    _note_assumptions(outcome)
    if not run.settings.plan.has_budget:
        return tables
    if not len(run.con.table("core.standing_poles")):
        run.warn("plan", _NO_POLES)
        return tables
    return tables | plan_tables(outcome, work, summary["optimality_gap"].item())


def _named_work(outcome: Outcome) -> pl.DataFrame:
    run, jobs = outcome.run, outcome.programme.named
    if not len(run.con.table("core.standing_poles")):
        return pl.DataFrame()
    done = jobs.year <= outcome.policy.years
    poles, action, year = jobs.poles.take(done), jobs.action[done], jobs.year[done]
    _, group, size = np.unique(poles.group, return_inverse=True, return_counts=True)
    chosen = pl.DataFrame(
        {
            "pole_row": poles.row,
            "year": run.as_of_year + year,
            "action": pl.Series(ACTIONS).gather(action),
            "cost": poles.cost[np.arange(len(poles)), action] * outcome.policy.prices[year - 1],
            "group_row": np.where(size[group] > 1, poles.group, -1),
        }
    )
    material = run.settings.plan.upgrade_material
    return select(
        run.con, "build/programme/programme_work", chosen=chosen, upgrade_material=material
    )


def _note_assumptions(outcome: Outcome) -> None:
    run, plan = outcome.run, outcome.run.settings.plan
    for assumption in outcome.planning.assumptions:
        run.assume(*assumption)
    if plan.is_default("price_cov"):
        why = "Default. How far true prices may lie from those set; it widens the request's ranges."
        run.assume("plan.price_cov", plan.price_cov, why)


# A plan records every setting that it was made under.
PLAN = Stage("Planning", plan_work, ("risk", "forecast"), tuple(Settings.model_fields))
