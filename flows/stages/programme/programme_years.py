"""A programme's money, work and risk by scope and year, with ranges."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from ....models.arrays import Floats
from ....models.programme.accounts import job_accounts
from ....models.programme.columns import summed
from ....models.programme.limits import firm
from ....models.programme.poles import Work, cost_of
from ....models.programme.ranges import (
    cost_range,
    given_the_fleet,
    moves,
    variance_of_visits,
    variance_of_work,
    variance_when_level,
)
from .outcome import Outcome

_WIDEST_SPREAD = 4.0  # a forecast of almost no poles can imply any
_MONEY = [Work.TRUSS_COST, Work.NEW_COST]


def programme_years(outcome: Outcome) -> tuple[pl.DataFrame, tuple[float, float]]:
    """The rows of `programme_years`, and the range of the fleet's cost over all of them."""
    planning, years = outcome.planning, outcome.policy.years
    columns = {name: _by_scope(outcome, values) for name, values in _by_line(outcome).items()}
    capital = columns["reinforcement_cost"] + columns["replacement_cost"]
    capital += columns["mobilisation_cost"]
    operating = columns["inspection_cost"] + columns["treatment_cost"]
    variance, overall = _variances(outcome)
    price_cov = outcome.run.settings.plan.price_cov
    totals = {"capital_cost": capital, "operating_cost": operating, "cost": capital + operating}
    for (name, mean), (shift, moving) in zip(totals.items(), _moves(outcome), strict=True):
        own = variance * (name != "operating_cost") + moving
        low, high = cost_range(mean, own, price_cov, shift)
        columns |= {name: mean, f"{name}_low": low, f"{name}_high": high}
    columns["catch_up_cost"] = columns["capital_cost"] * _catch_up_share(outcome)
    shown = np.unique(planning.scopes.containing(planning.estate.rounds.line))
    table = planning.scopes.label(shown.repeat(years)).with_columns(
        year=np.tile(outcome.years, shown.size),
        **{name: values[shown].ravel() for name, values in columns.items()},
    )
    low, high = cost_range(columns["cost"][0].sum(keepdims=True), overall, price_cov)
    return table, (low.item(), high.item())


def catch_up_years(outcome: Outcome) -> int:
    """Under a budget or a limit on crews, those set the pace and there is no catch-up."""
    return 0 if firm(outcome.limits) else outcome.planning.planner.level.catch_up_years


def _by_line(outcome: Outcome) -> dict[str, Floats]:
    accounts, policy, estate = outcome.accounts, outcome.policy, outcome.planning.estate
    work, named = accounts.work, _named(outcome)
    unnamed = np.maximum(work - named, 0)
    money = {
        "inspection_cost": policy.inspection * accounts.inspected,
        "treatment_cost": policy.treatment * accounts.treated,
        "reinforcement_cost": work[..., Work.TRUSS_COST],
        "replacement_cost": work[..., Work.NEW_COST],
        "mobilisation_cost": policy.mobilisation * accounts.visit,
        "unnamed_cost": cost_of(unnamed),
    }
    return {name: cost * policy.prices for name, cost in money.items()} | {
        "poles_overdue": accounts.overdue,
        "expected_loss": accounts.risk[..., 0],
        "loss_avoided": estate.lines.untouched[..., 0] - accounts.risk[..., 0],
        "poles_inspected": accounts.inspected,
        "expected_rejections": accounts.found[..., Work.POLES],
        "poles_reinforced": work[..., Work.TRUSSES],
        "poles_replaced": work[..., Work.POLES] - work[..., Work.TRUSSES],
        "poles_named": named[..., Work.POLES],
        "unnamed_poles": unnamed[..., Work.POLES],
    }


def _named(outcome: Outcome) -> Floats:
    return outcome.programme.named.by_line(len(outcome.planning.estate.lines), outcome.policy.span)


def _by_scope(outcome: Outcome, by_line: Floats) -> Floats:
    scopes = outcome.planning.scopes
    within = scopes.containing(np.arange(len(by_line)))
    sums = [summed(of, by_line[:, : outcome.policy.years], scopes.count) for of in within]
    return np.asarray(np.sum(sums, axis=0))


def _variances(outcome: Outcome) -> tuple[Floats, Floats]:
    """Of capital at the prices set: [scopes, years], and the fleet's over all years."""
    accounts, policy = outcome.accounts, outcome.policy
    known, found = _named(outcome), accounts.work
    found = np.maximum(found - known, 0)
    for work in (known, found):
        work[..., _MONEY] *= policy.prices[:, None]
    visits = variance_of_visits(accounts.other_visit, found, policy.mobilisation * policy.prices)
    known, found, visits = (_by_scope(outcome, each) for each in (known, found, visits))
    yearly, overall = _spreads(outcome)
    by_year = variance_of_work(known, found, visits, yearly[:, None])
    known, found, visits = (each[:1].sum(axis=1) for each in (known, found, visits))
    return by_year, variance_of_work(known, found, visits, overall[:1])


def _moves(outcome: Outcome) -> Iterator[tuple[Floats, Floats]]:
    """What later refreshes may add to the mean and variance of capital, operating cost and both.

    Due poles keep their years, and so do poles that have no inspections to move.
    """
    accounts, policy, estate = outcome.accounts, outcome.policy, outcome.planning.estate
    due, visits = job_accounts(estate, outcome.programme.duties)
    work = cost_of(accounts.work - due) + policy.mobilisation * (accounts.visit - visits)
    can_move = estate.of_rounds((estate.rounds.cycle > 1).astype(float))[:, None] > 0
    capital, operating = (
        np.maximum(cost, 0) * can_move * policy.prices
        for cost in (work, outcome.operating(accounts))
    )
    planned = (capital, operating, capital + operating)
    of_capital, of_operating, of_both = map(variance_when_level, planned)
    # A budget that is spent holds the fleet's capital where it is.
    unspent = [x.slack(accounts.use) for x in outcome.limits if x.is_fleet_budget]
    is_spent = np.min([*unspent, np.full(policy.span, np.inf)], axis=0) ** 2 < of_capital
    levels = (of_capital * ~is_spent, of_operating, np.where(is_spent, of_operating, of_both))
    for by_line, level in zip(planned, levels, strict=True):
        shift, variance = (_by_scope(outcome, each) for each in moves(by_line))
        yield given_the_fleet(shift, variance, level[: policy.years])


def _spreads(outcome: Outcome) -> Floats:
    """[2, scopes]: the forecast's squared coefficient of variation beyond chance.

    That is the doubt about the curves and the crews: for a typical year, and for all years.
    """
    rejects, forecast = pl.col("rejects"), outcome.planning.forecast
    spreads = forecast.group_by("scope", "name").agg(
        yearly=(pl.col("variance") - rejects).sum() / (rejects**2).sum(),
        overall=(pl.col("running_variance").last() - rejects.sum()) / rejects.sum() ** 2,
    )
    named = outcome.planning.scopes.names.join(
        spreads, ["scope", "name"], "left", maintain_order="left"
    )
    values = named.select("yearly", "overall").to_numpy().T
    return np.asarray(np.nan_to_num(values, posinf=0).clip(0, _WIDEST_SPREAD))


def _catch_up_share(outcome: Outcome) -> Floats:
    """Of each year's capital, the part above the mean of the years after the catch-up."""
    years, capital = catch_up_years(outcome), outcome.programme.capital[: outcome.policy.years]
    above = np.maximum(capital - capital[years:].mean(), 0) * (np.arange(len(capital)) < years)
    return np.asarray(above / np.maximum(capital, 1e-9))
