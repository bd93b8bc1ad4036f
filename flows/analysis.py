"""The stages that turn admitted records into results, in order."""

from functools import partial

import polars as pl

from ..sql.statements import keep
from ..sql.versions import migrations
from .results import results_of, storing_meanwhile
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
    """Compute and store every result of a run."""
    rank_and_survey = partial(rank_replacements, assessed=assessed_and_surveyed)
    with storing_meanwhile(run) as store:
        for stage in STAGES.values():
            run.progress(stage.title)
            store(results_of(rank_and_survey if stage is RISK else stage.work, run))
    keep(run.con, "built_in", pl.DataFrame({"format": [max(migrations())]}))


def with_earlier(*names: str) -> list[str]:
    """Some stages and all that they rest on, in order."""
    needed = set(names)
    for name, stage in reversed(STAGES.items()):
        if name in needed:
            needed.update(stage.after)
    return [name for name in STAGES if name in needed]
