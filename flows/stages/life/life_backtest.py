"""Every refresh's test of its own method: fit on the records up to a year, and predict the rest."""

import numpy as np
import polars as pl
from polars import col

from ....models.arrays import Floats
from ....models.life.forecast import inspection_outlook
from ....reports.wording import backtest_missed, backtest_sentence
from ....sql.statements import select
from ...run import Run
from .fits import LifeFits, fit_past
from .line_curves import Choice, wood_curves
from .pole_ratios import PoleEffects
from .scopes import floats_of, ints_of

_MOST_ROWS = 4_000  # A fleet with more is tested on a sample of its lines.
_LEAST_FITTED, _LEAST_TO_PREDICT = 20, 10  # rejections


def life_backtest(run: Run, fits: LifeFits) -> pl.DataFrame:
    """The rows of `life_backtest`, with a warning if the range missed."""
    years = select(run.con, "read/life/inspection_years")["year"].to_list()
    if len(years) < 2 or fits.unreliable:
        return pl.DataFrame()
    cutoff, rows = usual_cutoff(years), _sample(fits.visit_rows)
    later = predictable(run, rows, cutoff)
    if later.is_empty() or rows.filter(col("year") <= cutoff)["rejected"].sum() < _LEAST_FITTED:
        return pl.DataFrame()
    past = fit_past(run, fits.scopes, rows, fits.traits, cutoff, run.settings.life.method)
    choice = wood_curves(past, np.arange(fits.scopes.lines.height), run.settings.life)
    table = by_year(past, choice, later)
    if choice.assumed or max(table["predicted"].sum(), table["actual"].sum()) < _LEAST_TO_PREDICT:
        return pl.DataFrame()
    sampled = later["line_row"].n_unique() if rows.height < fits.visit_rows.height else None
    table = table.with_columns(cutoff_year=cutoff, sampled_lines=pl.lit(sampled, pl.Int32))
    if backtest_missed(table.to_dicts()):
        run.warn(
            "backtest",
            f"{backtest_sentence(table.to_dicts())} The forecast's range may be too narrow too. "
            "Look for a change in how poles are inspected, with `polewise backtest --by year`.",
        )
    return table


def usual_cutoff(years: list[int]) -> int:
    """The year that leaves the last third of the years with inspections to predict."""
    return years[-1 - max(1, len(years) // 3)]


def predictable(run: Run, visits: pl.DataFrame, cutoff: int) -> pl.DataFrame:
    """The visits after the cut-off, on lines that were on record by then."""
    known = select(run.con, "read/life/first_years")["year"] <= cutoff
    return visits.filter(col("year") > cutoff, known.gather(visits["line_row"]))


def predicted(past: LifeFits, choice: Choice, visits: pl.DataFrame) -> Floats:
    """The rejections expected at each of some visits, on curves for all lines."""
    life = choice.curves.life.take(ints_of(visits, "line_row"))
    before, age = (life.cumulative_hazard(floats_of(visits, c)) for c in ("sound_age", "age"))
    return floats_of(visits, "poles") * -np.expm1(_ratios(past, choice, visits) * (before - age))


def by_year(past: LifeFits, choice: Choice, visits: pl.DataFrame) -> pl.DataFrame:
    """Rejections predicted and found in each year, with the range of their running total."""
    lines, curve = np.unique(ints_of(visits, "line_row"), return_inverse=True)
    year = ints_of(visits, "year") - ints_of(visits, "year").min()
    poles, before, age = (floats_of(visits, column) for column in ("poles", "sound_age", "age"))
    outlook = inspection_outlook(
        choice.curves.take(lines), curve, year, poles, before, age, _ratios(past, choice, visits)
    )
    low, high = (end[0, np.unique(year)] for end in outlook.range(np.zeros_like(lines), 1))
    return (
        visits.with_columns(predicted=predicted(past, choice, visits))
        .group_by("year")
        .agg(col("predicted").sum(), inspected=col("poles").sum(), actual=col("rejected").sum())
        .sort("year")
        .with_columns(cumulative_low=low, cumulative_high=high)
    )


def _ratios(past: LifeFits, choice: Choice, visits: pl.DataFrame) -> Floats:
    if choice.log_mix is None or past.weighted is None or past.weighted.fit is None:
        return np.ones(visits.height)
    effects = PoleEffects(past.weighted, past.traits, past.weighted.fit.effects)
    line = ints_of(visits, "line_row")
    return effects.lasting(line, visits) * effects.left_by_crews(line, visits)


def _sample(visits: pl.DataFrame) -> pl.DataFrame:
    lines = visits["line_row"].unique().sort()
    step = min(visits.height // _MOST_ROWS + 1, max(lines.len() // 100, 1))
    return visits.filter(col("line_row").is_in(lines.gather_every(step).implode()))
