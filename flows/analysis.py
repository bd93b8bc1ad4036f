"""The stages that turn admitted records into results, in order."""

from functools import partial

import polars as pl

from ..sql.statements import keep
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

    Results are stored in the background. That is safe because no stage reads the `output` layer or
    changes another's working tables.
    """
    rank_and_survey = partial(rank_replacements, assessed=assessed_and_surveyed)
    with background(run) as start:
        strength = None
        for stage in STAGES.values():
            run.progress(stage.title)
            if stage is LIFE:  # which leaves a core idle, and of which strength needs nothing
                strength = start(partial(results_of, STRUCTURE.work))
            if stage is STRUCTURE and strength:
                tables = strength.result()
            else:
                tables = results_of(rank_and_survey if stage is RISK else stage.work, run)
            start(partial(store_results, tables=tables))
    keep(run.con, "built_in", pl.DataFrame({"format": [max(migrations())]}))


def with_earlier(*names: str) -> list[str]:
    """Some stages and all that they rest on, in order."""
    needed = set(names)
    for name, stage in reversed(STAGES.items()):
        if name in needed:
            needed.update(stage.after)
    return [name for name in STAGES if name in needed]
