"""The fleet as the programme sees it. It takes a while to make, and serves any budget."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from ....models.planning.survey import Survey
from ....models.programme.columns import summed
from ....models.programme.duties import in_order
from ....models.programme.estate import Estate, Lines
from ....models.programme.options import break_even
from ....models.programme.poles import Poles
from ....models.programme.policy import Policy
from ....models.programme.programme import Planner
from ....models.programme.renewals import with_renewals
from ....models.programme.rounds import Cohorts, Rounds
from ....sql.statements import select
from ...run import Run
from ..forecast.fleet import fleet_to_forecast
from ..life.scopes import Scopes, floats_of, ints_of
from ..risk.stock import STOCK_SETTINGS
from .surveying import surveyed
from .terms import Assumption, find_policy
from .unregistered import unregistered

# What `prepare` reads.
PLANNING_SETTINGS = (
    *STOCK_SETTINGS,
    *("forecast", "plan.reinforced_share_pct", "plan.treatment_effect_pct", "plan.level_price"),
    *("plan.tier_1_deadline_years", "plan.tier_2_deadline_years"),
)


@dataclass(frozen=True)
class Planning:
    """The planner, the names of its lines and regions, and the forecast over the plan's years."""

    planner: Planner
    scopes: Scopes
    forecast: pl.DataFrame
    assumptions: list[Assumption]

    @property
    def estate(self) -> Estate:
        """What the planner chooses among."""
        return self.planner.estate

    @property
    def policy(self) -> Policy:
        """Its terms."""
        return self.estate.policy

    @cached_property
    def waiting_cost(self) -> float:
        """What a plan's net benefit is measured against."""
        return self.planner.waiting_cost()

    @cached_property
    def break_even(self) -> float | None:
        """If the effect of treatment is not known, the share of decay at which it would pay."""
        if self.policy.treated_ratio is not None:
            return None
        return break_even(self.estate.rounds, self.estate.cohorts, self.policy)


def prepare(run: Run) -> Planning | None:
    """None if there are no poles to plan for."""
    return run.remember("risk_curve", "planning", lambda: _find_planning(run))


def _find_planning(run: Run) -> Planning | None:
    scopes = Scopes(select(run.con, "read/life/lines"))
    policy, assumptions = find_policy(run)
    places, parts, new_decay = surveyed(run, policy)
    duties, cohorts = [part.duties for part in parts], [part.cohorts for part in parts]
    candidates, rows = [part.candidates for part in parts], [places]
    if fleet := fleet_to_forecast(run, registered=False):
        counted = unregistered(run, fleet, places["round"].n_unique(), policy)
        duties.append(counted.duties)
        candidates.append(counted.duties.take(slice(0)))
        cohorts.append(Cohorts.of(counted.others, policy))
        rows.append(counted.places)
        new_decay = np.vstack([new_decay, counted.new_decay])
    places = pl.concat(rows, how="diagonal_relaxed")
    if places.is_empty():
        return None
    rounds = _rounds(places)
    if not rounds.may_wait.any():  # An age profile alone has no rejects to assume anything of.
        share = 0.0 if run.settings.plan.reinforced_share_pct is None else policy.truss_share
        policy, assumptions = replace(policy, truss_share=share), []
    estate = Estate(
        policy,
        _lines(scopes, rounds, parts, policy),
        rounds,
        Cohorts.joined(cohorts).in_order(),
        in_order(Poles.joined(duties)),
        Poles.joined(candidates),
        new_decay,
    )
    forecast = select(run.con, "read/programme/forecast", last_year=run.as_of_year + policy.years)
    return Planning(Planner.of(with_renewals(estate)), scopes, forecast, assumptions)


def _rounds(places: pl.DataFrame) -> Rounds:
    """A commitment holds for a round's future rejects if it holds for all of its poles."""
    rounds = places.group_by("round").agg(
        pl.col("line", "due", "cycle", "not_before").min(),
        pl.col("poles", "treatable").sum(),
        pl.col("share_found").mean().fill_null(1),
        pl.col("retire").max(),
        pl.col("may_wait").all(),
    )
    rounds = rounds.sort("round")
    line, due, cycle, not_before, retire = (
        ints_of(rounds, name) for name in ("line", "due", "cycle", "not_before", "retire")
    )
    # Rounded, as Polars may add in another order on a busier machine.
    poles, treatable, found = (
        floats_of(rounds, name).round(6) for name in ("poles", "treatable", "share_found")
    )
    may_wait = rounds["may_wait"].to_numpy()
    return Rounds(line, due, cycle, poles, treatable, found, not_before, retire, may_wait)


def _lines(scopes: Scopes, rounds: Rounds, parts: list[Survey], policy: Policy) -> Lines:
    count = len(scopes.lines)
    retire = np.zeros(count, np.int64)
    np.maximum.at(retire, rounds.line, rounds.retire)
    risk, untouched = np.zeros((count, 2)), np.zeros((count, policy.span, 2))
    if parts:
        line = np.concatenate([part.line for part in parts])
        risk = summed(line, np.concatenate([part.risk for part in parts]), count)
        untouched = summed(line, np.concatenate([part.untouched for part in parts]), count)
    untouched *= (np.arange(1, policy.span + 1) < retire[:, None])[..., None]
    return Lines(ints_of(scopes.lines, "region_row"), retire, risk, untouched)
