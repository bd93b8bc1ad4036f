"""The stages that turn admitted records into results, in order."""

from concurrent.futures import Future
from functools import partial

import polars as pl

from ..sql import stopping
from ..sql.statements import Tables, keep
from ..sql.versions import migrations
from .background import background
from .results import results_of, store_results
from .run import Run
from .stage import Stage
from .stages.actuals.stage import ACTUALS
from .stages.fleet.stage import FLEET
from .stages.forecast.stage import FORECAST
from .stages.life.stage import LIFE
from .stages.pricing.stage import PRICING
from .stages.programme.risk_by_budget import RISK_CURVE
from .stages.programme.stage import PLAN
from .stages.programme.surveying import assessed_and_surveyed
from .stages.risk.stage import RISK, rank_replacements
from .stages.structure.stage import STRUCTURE

STAGES: dict[str, Stage] = {
    "fleet": FLEET,
    "actuals": ACTUALS,
    "life": LIFE,
    "structure": STRUCTURE,
    "pricing": PRICING,
    "forecast": FORECAST,
    "risk": RISK,
    "risk_curve": RISK_CURVE,
    "plan": PLAN,
}


def analyse(run: Run) -> None:
    """Compute and store every result of a run.

    Stages that leave a core idle have other work beside them: strength beside the life curves, and
    storing beside the programme. That is safe because no stage reads the `output` layer or changes
    another's working tables.
    """
    work = {stage: stage.work for stage in STAGES.values()}
    if RISK in work:
        work[RISK] = partial(rank_replacements, assessed=assessed_and_surveyed)
    with background(run) as start:
        ahead: dict[Stage, Future[Tables]] = {}
        unstored: list[Tables] = []
        for stage, own in work.items():
            run.progress(stage.title)
            if stage is LIFE and STRUCTURE in work:
                ahead[STRUCTURE] = start(partial(results_of, work[STRUCTURE]))
            if stage is RISK_CURVE:
                start(partial(_store, unstored))
                unstored = []
            unstored.append(ahead[stage].result() if stage in ahead else results_of(own, run))
        start(partial(_store, unstored))
    keep(run.con, "built_in", pl.DataFrame({"format": [max(migrations())]}))


def _store(results: list[Tables], run: Run) -> None:
    for tables in results:
        stopping.check()
        store_results(run, tables)


def with_earlier(*names: str) -> list[str]:
    """Some stages and all that they rest on, in order."""
    needed = set(names)
    for name, stage in reversed(STAGES.items()):
        if name in needed:
            needed.update(stage.after)
    return [name for name in STAGES if name in needed]
