"""How close does the ten-year forecast come, where lives follow laws that Polewise does not fit?

    python -m benchmarks.life_worlds [--fleets 100] [--seed 0]

Prints the Markdown tables that docs/life.md holds. Like the life study it skips the warehouse, and
a test checks that a refresh of the same records gives the same forecast.
"""

import argparse
from dataclasses import replace

import numpy as np
import polars as pl
from polars import col

from polewise.flows.stages.life.pole_ratios import PoleEffects
from polewise.flows.stages.life.weighted import Traits, as_visits, weighted_lines
from polewise.models.life import pool_lines
from polewise.models.life.finding import rejected_by
from polewise.models.life.forecast import Cohorts, forecast_outlook
from polewise.models.life.ranges import Curves

from .life_estimates import intervals
from .life_fleets import AS_OF_YEAR, FUTURE_YEARS, LINES, WORLDS, Fleet, Truth, simulate

SIZES = (2_000, 20_000)
RATINGS = (1, 2, 3)


def forecasts(fleet: Fleet) -> dict[str, float]:
    """Each method's ten-year forecast and range, and the next rejections by last rating."""
    region = fleet.lines["region_row"].to_numpy()
    pooled = pool_lines(intervals(fleet), region, fleet.lines["poles"])
    weighted = weighted_lines(as_visits(_visits(fleet), Traits(), LINES), region, pooled)
    assert weighted is not None
    assert weighted.fit is not None
    findings = _visits(fleet, "rating_code").filter(col("rating_code") > 0)
    effects = PoleEffects(weighted, Traits(), weighted.fit.effects).with_findings(findings)
    standing, plain = _standing(fleet)
    rated = replace(plain, ratios=effects.ratios(plain.curve, standing))
    pivot = np.full(LINES, pooled.pivot)
    weibull = Curves.weibull(pooled.lines.shape, pooled.lines.scale, pivot, pooled.errors)
    row = {"actual": float(fleet.lines["replaced"].sum()), "rated": effects.condition is not None}
    for method, cohorts, curves in [
        ("pooled", plain, weibull),
        ("weighted", rated, weighted.curves),
    ]:
        outlook = forecast_outlook(cohorts, curves, FUTURE_YEARS)[1]
        low, high = (end[0, -1] for end in outlook.range(np.zeros(LINES, np.int64), 1))
        row |= {method: outlook.expected[:, -1].sum(), f"{method}_low": low, f"{method}_high": high}
        life = cohorts.lives(curves.life)
        found = plain.poles * rejected_by(life, plain.age, plain.sound_age, plain.next_inspection)
        row |= _by_rating(method, standing, found)
    truth = standing["next_rejected"].to_numpy()
    return row | _by_rating("actual", standing, truth) | _by_rating("poles", standing, plain.poles)


def _by_rating(name: str, standing: pl.DataFrame, values: np.ndarray) -> dict[str, float]:
    sums = np.bincount(standing["rating_code"], values, minlength=4)
    return {f"{name}_{rating}": sums[rating] for rating in RATINGS}


def _visits(fleet: Fleet, *also: str) -> pl.DataFrame:
    rows = fleet.visits.with_columns(
        sound_age=col("sound_year") - col("install_year"),
        age=col("year") - col("install_year"),
        repeated=col("rating") > 0,
        rating_code="rating",
    )
    keys = ["line_row", "install_year", "year", "sound_age", "age", "repeated", *also]
    grouped = rows.group_by(keys).agg(col("rejected").sum(), poles=pl.len()).sort(keys)
    passed = (col("repeated") & (col("poles") > col("rejected"))).any().over("line_row", "year")
    return grouped.with_columns(in_round=col("repeated") & passed, strength_code=0)


def _standing(fleet: Fleet) -> tuple[pl.DataFrame, Cohorts]:
    keys = ["line_row", "install_year", "sound_year", "rating"]
    rows = fleet.standing.group_by(keys).agg(col("next_rejected").sum(), poles=pl.len()).sort(keys)
    line, installed, sound, poles = rows[*keys[:3], "poles"].to_numpy().T
    cycle = fleet.lines["cycle"].to_numpy()[line]
    # The first inspection of a line's cycle that is still to come.
    wait = (fleet.lines["offset"].to_numpy()[line] - AS_OF_YEAR - 1) % cycle + 1
    cohorts = Cohorts(
        line, 1.0 * poles, 1.0 * (AS_OF_YEAR - installed), 1.0 * (sound - installed), wait, cycle
    )
    ages = {"sound_age": cohorts.sound_age, "age": cohorts.age + wait}
    return rows.with_columns(**ages, rating_code="rating", strength_code=0), cohorts


def study(truth: Truth, fleets: int, seed: int) -> pl.DataFrame:
    """One row of `forecasts` for each of many fleets."""
    rngs = (np.random.default_rng([seed, number]) for number in range(fleets))
    return pl.DataFrame([forecasts(simulate(truth, rng)) for rng in rngs])


def scores(rows: pl.DataFrame, method: str) -> dict[str, float]:
    """The bias of the total, the root mean square error, and how often the range held."""
    return rows.select(
        bias=col(method).sum() / col("actual").sum() - 1,
        error=((col(method) - col("actual")) ** 2).mean().sqrt() / col("actual").mean(),
        held=col("actual").is_between(col(f"{method}_low"), col(f"{method}_high")).mean(),
    ).row(0, named=True)


def rates(rows: pl.DataFrame, source: str) -> list[float]:
    """The share of poles of each rating that is rejected at the next inspection."""
    return [float(rows[f"{source}_{r}"].sum()) / float(rows[f"poles_{r}"].sum()) for r in RATINGS]


def main() -> None:
    """Print the tables."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--fleets", type=int, default=100, help="fleets of each world and size")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    print("| world | poles | weighted: bias | error | range held | pooled: bias | error | held |")
    print(f"|---|{'--:|' * 7}")
    results = {}
    for name, truth in WORLDS.items():
        for poles in SIZES:
            rows = study(replace(truth, poles=poles), arguments.fleets, arguments.seed)
            results[name] = rows
            form = "{bias:+.1%} | {error:.1%} | {held:.0%}"
            cells = " | ".join(form.format_map(scores(rows, m)) for m in ("weighted", "pooled"))
            print(f"| {name} | {poles:,} | {cells} |", flush=True)
    print("\n| rejected at the next inspection | rating 1 | 2 | 3 |\n|---|--:|--:|--:|")
    for source in ("actual", "weighted", "pooled"):
        cells = " | ".join(f"{rate:.3%}" for rate in rates(results["Ratings foretell"], source))
        print(f"| {source} | {cells} |")
    by_lot = pl.concat(rows for name, rows in results.items() if not WORLDS[name].foretelling)
    print(f"\nRatings drawn by lot were used in {by_lot['rated'].sum()} of {by_lot.height} fleets.")


if __name__ == "__main__":
    main()
