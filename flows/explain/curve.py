"""One pole's life curve, and its survival by age."""

from dataclasses import replace

import numpy as np
import polars as pl

from ...models.life.curves import LifeCurves
from ...sql.statements import select
from ..run import Run
from ..stages.life.line_curves import stored_ratios

_LEAST_AGES = 100


def pole_curve(run: Run, pole_row: int) -> LifeCurves:
    """One of `pole_curves`, without reading the whole fleet's."""
    life = select(run.con, "read/explain/curve", pole_row=pole_row)
    return replace(LifeCurves.of(life["log_hazard"][0].to_numpy()), ratios=stored_ratios(life))


def pole_survival(run: Run, pole_row: int, sound_age_years: float | None) -> pl.DataFrame:
    """Percent still sound: of its line's poles from new, and of such poles from that sound age.

    The second is null before that age, and throughout if there is none.
    """
    curve = pole_curve(run, pole_row)
    ages = np.arange(max(_LEAST_AGES, int(sound_age_years or 0) + 30) + 1)
    line = np.exp(-curve.renewed().cumulative_hazard(ages[:, None])[:, 0])
    own = np.full(len(ages), np.nan)
    if sound_age_years is not None:
        later = ages >= sound_age_years
        own[later] = 1 - curve.decay_probability(sound_age_years, ages[later, None])[:, 0]
    columns = {"age_years": ages, "line_pct": 100 * line, "pole_pct": 100 * own}
    return pl.DataFrame(columns).fill_nan(None)
