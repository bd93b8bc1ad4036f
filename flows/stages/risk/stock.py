"""The warehouse's standing poles as the planning models take them, and work on them in batches."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np
import polars as pl
from joblib import Parallel, cpu_count, delayed

from ....data_contracts.settings import Settings
from ....models.arrays import Floats
from ....models.planning.ageing import missed_decay
from ....models.planning.states import States
from ....models.planning.stock import NEVER, Stock, Terms, keep_freed_memory
from ....sql.statements import select
from ...run import Run
from ..life.line_curves import pole_curves
from ..structure.stage import in_material, load_fragility
from .failure_factor import factor_in_use

# What `load_stock` and `plan_terms` read.
STOCK_SETTINGS = (
    *("structure", "climate", "costs", "life.mean_life_years", "forecast.years", "plan.years"),
    *("plan.benefit_years", "plan.actions", "plan.upgrade_material"),
    *("plan.reinforcement_life_years", "plan.reinforced_strength_pct"),
    "plan.reinforcement_min_strength_pct",
)
_BATCHES_WORTH_PROCESSES = 24
_MOST_POLES_KEPT = 50_000  # whose chances in each storm stay in memory, at 3.5 kB a pole

Batch = TypeVar("Batch")
Result = TypeVar("Result")


def plan_terms(settings: Settings) -> Terms:
    """The fleet-wide terms. A plan is no longer than the forecast that its reserve comes from."""
    plan = settings.plan
    return Terms(
        years=min(plan.years, settings.forecast.years),
        benefit_years=plan.benefit_years,
        discount=settings.costs.real_discount,
        independent_winds=settings.climate.independent_winds,
        material_life=settings.life.mean_life_years[plan.upgrade_material],
        reinforcement_life=plan.reinforcement_life_years,
    )


def shares_found(settings: Settings) -> pl.DataFrame:
    """The share of decay that each inspection method finds, as a table for SQL."""
    found = settings.structure.share_found
    return pl.DataFrame({"method": list(found), "share_found": list(found.values())})


def load_stock(run: Run) -> Stock:
    """Every standing pole, in order along its line."""
    plan, costs = run.settings.plan, run.settings.costs
    frame = select(
        run.con,
        "read/risk/stock",
        as_of_year=run.as_of_year,
        never=NEVER,
        methods=shares_found(run.settings),
        upgrade_class="upgrade_class" in plan.actions,
        upgrade_material="upgrade_material" in plan.actions,
        material=plan.upgrade_material,
        reinforce="reinforce" in plan.actions,
        reinforced_strength=plan.reinforced_strength_pct / 100,
        reinforcement_min_strength_pct=plan.reinforcement_min_strength_pct,
        class_upgrade_factor=costs.class_upgrade_factor,
        reinforcement_factor=costs.reinforcement_factor,
        emergency_factor=costs.emergency_factor,
        repair_hours=costs.repair_hours,
    )
    columns: dict[str, Any] = {column.name: column.to_numpy() for column in frame}
    columns["material_knm"], columns["material_cov"] = in_material(
        plan.upgrade_material, columns["new_knm"], columns["strength_cov"], run.settings
    )
    life = pole_curves(run.con)
    stock = Stock(
        fragility=load_fragility(run.con, run.settings),
        life=life,
        missed=missed_decay(life, columns["sound_age"], columns["cycle"], columns["share_found"]),
        **{field.name: columns[field.name] for field in fields(Stock) if field.name in columns},
    )
    return replace(stock, failure_factor=factor_in_use(run), in_storms=_kept_chances(run, stock))


def _kept_chances(run: Run, stock: Stock) -> Floats | None:
    if not 0 < len(stock) <= _MOST_POLES_KEPT:
        return None
    terms = plan_terms(run.settings)

    def chances() -> Floats:
        parts = _on_threads(lambda part: States(part, terms).to_keep(), stock.batches())
        return np.concatenate(parts)

    return run.remember("structure", "chances in each storm", chances)


def in_parallel(run: Run, work: Callable[[Batch], Result], batches: list[Batch]) -> list[Result]:
    """The results in order: from the run's cluster if it has one, else from this machine."""
    if run.map:
        return list(run.map(work, batches))
    if len(batches) < _BATCHES_WORTH_PROCESSES:
        return _on_threads(work, batches)
    workers = Parallel(
        min(cpu_count(), 8), max_nbytes=None, idle_worker_timeout=60, initializer=keep_freed_memory
    )
    return list(workers(map(delayed(work), batches)))


def _on_threads(work: Callable[[Batch], Result], batches: list[Batch]) -> list[Result]:
    """They start at once. More than two gain nothing, as the work often holds the interpreter."""
    with ThreadPoolExecutor(2) as threads:
        return list(threads.map(work, batches))
