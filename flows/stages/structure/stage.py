"""The structural stage: every standing pole's strength, loads, β and annual probability."""

from collections import Counter, deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np
import polars as pl
from duckdb import DuckDBPyConnection
from numpy.typing import ArrayLike

from ....data_contracts.settings import Settings
from ....data_contracts.settings.base import Material
from ....models.arrays import Floats
from ....models.structure import Fragility
from ....sql import stopping
from ....sql.statements import Query, Tables, build, keep, select
from ...run import Run
from ...stage import Stage
from .cautions import record_assumptions, report_code_check, warn_of_overloads
from .inputs import fill_inputs, read_inputs
from .line_design import build_line_design
from .pole_strength import assess, fragility_of

BATCH = 122_880  # one DuckDB row group
_KEPT = (
    "pole_row capacity_knm remaining_strength strength_source strength_cov rejected_strength "
    "span_m length_m pole_class upgraded_class upgraded_capacity_knm beta governing_case assumed "
    "permanent_knm wind_knm ice_knm longitudinal_knm design_wind_kmh wind_cov tower load_source "
    "upgraded_classes circumference_mm construction_grade ^code_.*$ meets_code overloaded "
    "equivalent_strength required_strength material_overloaded "
    "annual_failure_probability rejected_probability ^beta_.*$ ^moment_.*$"
)
# What nothing computes with is rounded, to store small.
_ROUNDED = (pl.col("^beta_.*$").round(3), pl.col("^moment_.*$", "^code_.*_pct$").round(2))


def assess_structures(run: Run) -> Tables:
    """Build `core.pole_strength`, a batch at a time, and `core.pole_exposure`."""
    build_line_design(run)
    poles, unmatched, example = select(run.con, "read/structure/tally").row(0)
    if unmatched:
        run.warn(
            "structure",
            f"Loads are supplied for {unmatched:,} poles that are not standing, such as {example}. "
            "They are not used.",
        )
    assumed: Counter[str] = Counter()
    for index, assessed in enumerate(_batches(run, poles)):
        stopping.check()
        keep(run.con, "pole_strength", assessed, append=index > 0)
        for names, count in assessed["assumed"].value_counts().iter_rows():
            assumed.update(dict.fromkeys(filter(None, names.split(", ")), count))
    build(run.con, "structure/pole_exposure", storm_reach_km=run.settings.climate.storm_reach_km)
    if poles:
        record_assumptions(run, assumed, poles)
        warn_of_overloads(run)
        report_code_check(run)
    return {"pole_reliability": Query("structure/pole_reliability")}


def load_fragility(con: DuckDBPyConnection, settings: Settings) -> Fragility:
    """The standing poles in order of `pole_row`, at the strength last seen."""
    poles = select(con, "read/structure/pole_fragility").sort("pole_row")
    return fragility_of(poles, settings)


def in_material(
    material: Material, capacity_knm: ArrayLike, strength_cov: ArrayLike, settings: Settings
) -> tuple[Floats, Floats]:
    """The mean capacity and COV of the pole in `material` that is sold as equal to a wood one."""
    capacity, cov = np.broadcast_arrays(np.asarray(capacity_knm, float), np.asarray(strength_cov))
    structure = settings.structure
    factor = structure.equivalent_strength[material] / structure.equivalent_strength["wood"]
    return capacity * factor, np.full(cov.shape, structure.strength_cov[material])


def _batches(run: Run, poles: int) -> Iterator[pl.DataFrame]:
    """Assessed poles in order. Threads work on the next batches while the caller stores one."""

    def work(given: pl.DataFrame) -> pl.DataFrame:
        assessed = assess(fill_inputs(given, run.settings), run.settings)
        decayed = fragility_of(assessed, run.settings).with_strength(
            (assessed["capacity_knm"] * assessed["rejected_strength"]).to_numpy()
        )
        return (
            assessed.with_columns(rejected_probability=decayed.annual_probability())
            .select(_KEPT.split())
            .with_columns(_ROUNDED)
            .rechunk()
        )

    with ThreadPoolExecutor(2) as threads:
        started: deque[Future[pl.DataFrame]] = deque()
        for first in range(0, max(poles, 1), BATCH):
            started.append(threads.submit(work, read_inputs(run, first, first + BATCH - 1)))
            if len(started) == 2:
                yield started.popleft().result()
        yield from (batch.result() for batch in started)


_SETTINGS = (
    *("structure", "climate", "code", "plan.upgrade_material"),
    *("plan.reinforced_strength_pct", "plan.reinforcement_life_years"),
)
STRUCTURE = Stage("Checking strength", assess_structures, ("fleet",), _SETTINGS)
