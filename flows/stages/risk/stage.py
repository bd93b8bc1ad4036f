"""The stage that joins life and strength into risk, and ranks the poles."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

import polars as pl

from ....models.planning.assess import Assessment, Columns, assess
from ....models.planning.states import ACTIONS
from ....models.planning.stock import Stock
from ....sql.statements import Query, Tables, build, select
from ...run import Run
from ...stage import Stage
from ..structure.cautions import DOUBTFUL_PROBABILITY
from .failure_check import failure_check
from .failure_factor import keep_factor
from .stock import STOCK_SETTINGS, in_parallel, load_stock, plan_terms

PROBABLY_DECAYED = 0.5  # beyond this chance, a pole that is not due is marked to inspect


def _assessed(run: Run, stock: Stock) -> list[Assessment]:
    return in_parallel(run, partial(assess, terms=plan_terms(run.settings)), stock.batches())


def rank_replacements(
    run: Run, assessed: Callable[[Run, Stock], list[Assessment]] = _assessed
) -> Tables:
    """The risk of every pole, segment and line, and what to replace and inspect first."""
    con, settings = run.con, run.settings
    _build_deadlines(run)
    keep_factor(run, 1.0)
    stock = load_stock(run)
    if not len(stock):
        return {}
    _record_methods(run)
    parts = assessed(run, stock)
    check = failure_check(run, _joined(part.lines for part in parts))
    if settings.failures.scale_model and len(check):
        keep_factor(run, check["factor"][0])
        parts = assessed(run, replace(stock, failure_factor=check["factor"][0]))
    del stock
    build(
        con,
        "risk/pole_value",
        assessed=_joined(part.poles for part in parts),
        actions=list(ACTIONS),
        probably_decayed=PROBABLY_DECAYED,
    )
    build(con, "risk/segment_reliability", by_segment=_joined(part.segments for part in parts))
    build(con, "risk/line_reliability", by_reach=_joined(part.reaches for part in parts))
    first = {"first_year": run.as_of_year + 1}
    last = {"last_year": run.as_of_year + plan_terms(settings).years}
    wording = {
        "doubtful_probability": DOUBTFUL_PROBABILITY,
        "material": settings.plan.upgrade_material,
        "least_for_truss": settings.plan.reinforcement_min_strength_pct,
    }
    return {
        "pole_risk": Query("risk/pole_risk", first | last),
        "segment_reliability": con.table("core.segment_reliability").pl(),
        "line_reliability": con.table("core.line_reliability").pl(),
        "replacement_priorities": Query("risk/replacement_priorities", wording | first),
        "inspection_priorities": Query(
            "risk/inspection_priorities", {"inspection_cost": settings.costs.inspection}
        ),
        "failure_check": check,
    }


def _build_deadlines(run: Run) -> None:
    plan = run.settings.plan
    build(
        run.con,
        "risk/pole_deadlines",
        as_of_year=run.as_of_year,
        tier_1_years=plan.tier_1_deadline_years,
        tier_2_years=plan.tier_2_deadline_years,
        truss_years=plan.reinforcement_life_years,
        loads_year=run.settings.code.loads_year,
        strength_by_rating=list(run.settings.structure.strength_by_rating),
    )


def _record_methods(run: Run) -> None:
    structure = run.settings.structure
    for method, poles in select(run.con, "read/risk/methods").iter_rows():
        if method is None:
            why = f"Not known for {poles:,} wood poles that passed, so it is taken as perfect."
            run.assume("inspection method", "finds all decay", why)
        elif structure.is_default("share_found"):
            why = f"Default, second-hand from a vendor. The last inspection of {poles:,} poles."
            run.assume(f"structure.share_found.{method}", structure.share_found[method], why)


def _joined(parts: Iterable[Columns]) -> pl.DataFrame:
    return pl.concat(map(pl.DataFrame, parts), rechunk=False)


_SETTINGS = (
    *STOCK_SETTINGS,
    *("failures", "code", "plan.tier_1_deadline_years", "plan.tier_2_deadline_years"),
)
RISK = Stage("Ranking replacements", rank_replacements, ("life", "structure", "pricing"), _SETTINGS)
