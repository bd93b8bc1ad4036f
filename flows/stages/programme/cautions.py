"""In words, what a programme cannot do."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from ....models.arrays import Bools
from ....models.programme.accounts import is_held
from ....models.programme.duties import NOT_DONE
from ....models.programme.limits import CAPITAL
from ....sql.statements import select
from .outcome import Outcome

_LIMITS = {
    "capital": ("The budget", "the work that is due needs {short_by:,.0f} more"),
    "poles": ("plan.max_poles_per_year", "the work that is due is {short_by:,.0f} poles more"),
    "inspections": (
        "plan.max_inspections_per_year",
        "it is exceeded by {short_by:,.0f} poles, as no line may be inspected later than its cycle",
    ),
}


def cautions(outcome: Outcome, limits: pl.DataFrame, late: pl.DataFrame) -> Iterator[str]:
    """Given the rows of `programme_limits`, and the named poles that are late."""
    yield from _binding(limits)
    first, years = outcome.years[0], outcome.policy.years
    waiting = late.filter(pl.col("planned_year").ne_missing(first))
    if len(waiting):
        view = "plan_late_poles" if outcome.run.settings.plan.has_budget else "work_list"
        yield (
            f"Known poles that wait past their deadline: {len(waiting):,}. They would cost at "
            f"least {waiting['cost'].sum():,.0f} when due, before mobilisation. See {view}."
        )
    if (unfunded := outcome.money(outcome.accounts.waiting)[-1]) >= 1:
        yield f"The limits leave {unfunded:,.0f} of forecast rejections unpaid when the plan ends."
    yield from _too_dear(outcome)
    yield from _commitments(outcome)
    yield from _unused_caps(outcome)
    if years < (asked := outcome.run.settings.plan.years):
        yield (
            f"The plan covers {years} of the {asked} years in plan.years, as it cannot "
            "outlast the forecast. Raise forecast.years."
        )


def _too_dear(outcome: Outcome) -> Iterator[str]:
    """Such a pole is passed over however urgent it is, so it is named."""
    duties, policy = outcome.programme.duties, outcome.policy
    poles, years = duties.poles, slice(policy.years)
    region = outcome.planning.estate.lines.region[poles.line]
    price = np.nanmin(poles.cost, axis=1, initial=np.inf) + policy.mobilisation
    is_over = np.zeros(len(poles), np.bool_)
    for limit in outcome.limits:
        if limit.resource == CAPITAL and (most := (limit.amounts / policy.prices)[years].max()):
            is_over |= limit.covers(region) & (price > most)
    is_over &= is_held(duties, policy.years).any(axis=1) & (poles.row >= 0)
    if is_over.any():
        yield (
            "With mobilisation, some due poles each cost more than any year's budget, so cheaper "
            f"work goes first: {_which(outcome, is_over)}. Fund them apart."
        )


def _unused_caps(outcome: Outcome) -> Iterator[str]:
    plan, years = outcome.run.settings.plan, outcome.years.tolist()
    caps = {"plan.budget_by_year": plan.budget_by_year}
    caps |= {
        f"plan.budget_by_region for {name}": cap
        for name, cap in plan.budget_by_region.items()
        if isinstance(cap, dict)
    }
    for setting, by_year in caps.items():
        if by_year and not by_year.keys() & years:
            yield (
                f"{setting} caps no year of the plan, which runs from {years[0]} to {years[-1]}. "
                "Check its years."
            )


def _binding(limits: pl.DataFrame) -> Iterator[str]:
    short = limits.filter(pl.col("short_by") >= 0.5)
    for (resource, region), rows in short.group_by("resource", "region", maintain_order=True):
        name, shortfall = _LIMITS[str(resource)]
        first, worst = rows.row(0, named=True), rows.sort("short_by").row(-1, named=True)
        where = f" for {region}" if region else ""
        words = f"{name}{where} binds in {first['year']}: {shortfall.format_map(first)}."
        if len(rows) > 1:
            most = " It is worst in {year}, by {short_by:,.0f}.".format_map(worst)
            words += f" It binds in {len(rows)} years in all.{most * (worst != first)}"
        yield words


def _commitments(outcome: Outcome) -> Iterator[str]:
    duties, years = outcome.programme.duties, outcome.policy.years
    poles, deadline = duties.poles, np.maximum(duties.poles.due, 1)
    promised = np.maximum(poles.committed, 1)
    is_barred = (promised < poles.not_before) | (promised >= poles.retire)
    held_until = np.where(
        poles.committed < NOT_DONE, np.maximum(promised, poles.not_before), poles.not_before
    )
    cases = {
        "A commitment holds back work past its deadline": (
            (held_until > deadline) & (deadline <= years) & (poles.retire > deadline)
        ),
        "A do_in commitment cannot be kept, as a not_before or a retirement forbids that year": (
            (promised <= years) & is_barred
        ),
        "A do_in commitment cannot be kept within the limits": (
            (promised <= years) & ~is_barred & (duties.year > promised)
        ),
        "The year of a do_in commitment has passed with no record of the work, which is planned "
        "first": (poles.committed < 1) & ~is_barred,
    }
    for words, among in cases.items():
        if among.any():
            yield f"{words}: {_which(outcome, among)}."


def _which(outcome: Outcome, among: Bools) -> str:
    """How many poles, and the first few by name; by their line where they have none."""
    poles = outcome.programme.duties.poles.take(among)
    rows = pl.DataFrame({"pole_row": poles.row[:3]})
    names = select(outcome.run.con, "read/programme/pole_names", wanted=rows)["pole_id"].to_list()
    lines = outcome.planning.scopes.lines["line"].gather(np.unique(poles.line[poles.row < 0])[:3])
    count = round(poles.count.sum())
    such_as = ", ".join([*names, *(f"those of {line}" for line in lines)])
    return f"{count:,} pole{'s' * (count != 1)} ({'such as ' * (count > 3)}{such_as})"
