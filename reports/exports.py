"""Results for other programs: CSV, GeoJSON and Parquet."""

import json
from collections.abc import Generator
from difflib import get_close_matches
from pathlib import Path

import duckdb
import polars as pl
import polars.selectors as cs
from polars import col

from ..data_contracts.errors import PolewiseError
from ..sql.analyst_objects import quoted
from .results import CSV_FILE, Results

GEOJSON_POLES = 100_000
_BATCH = 125_000


def through_csv(results: Results, path: Path) -> Generator[pl.DataFrame, None, None]:
    """Write every ranked pole, and hand on each part. There is at least one.

    Excel opens the file with its accents, and runs nothing from it.
    """
    label = {"simulated_data": pl.lit(results.label)} if results.label else {}
    with path.open("wb") as file:
        for after in range(0, max(results.count("replacement_priorities"), 1), _BATCH):
            part = results.priorities(_BATCH, after).drop("structure_row")
            poles = part.with_columns(**label)
            poles.with_columns(
                _inert(name) for name in cs.expand_selector(poles, cs.string())
            ).write_csv(file, include_bom=after == 0, include_header=after == 0)
            yield part


def _inert(name: str) -> pl.Expr:
    """Text that a spreadsheet would take for a formula gets an apostrophe in front."""
    risky = col(name).str.contains(r"^\s*[=+\-@]") & ~col(name).str.contains(r"^-\d+$")
    return pl.when(risky).then("'" + col(name)).otherwise(col(name)).alias(name)


def write_geojson(results: Results, path: Path) -> None:
    """The highest-ranked poles that have coordinates, as points."""
    total = results.count("replacement_priorities")
    ranks = results.places.drop_nulls(["latitude", "longitude"])["rank"]
    located, shown = len(ranks), min(len(ranks), GEOJSON_POLES)
    last_rank = ranks[shown - 1] if shown else 0
    about = {
        "type": "FeatureCollection",
        "name": "replacement_priorities",
        "description": f"Of {total:,} ranked poles, {located:,} have coordinates; this file holds "
        f"the first {shown:,} of those, and {CSV_FILE} has every pole. {results.origin}",
    }
    label = {"simulated_data": results.label} if results.label else {}
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write(json.dumps(about | label).removesuffix("}") + ', "features": [')
        separator = "\n"
        for after in range(0, last_rank, _BATCH):
            poles = results.priorities(min(_BATCH, last_rank - after), after)
            poles = poles.drop_nulls(["latitude", "longitude"])
            for part in poles.with_columns(
                **{k: pl.lit(v) for k, v in label.items()}
            ).iter_slices():
                file.write(separator + _features(part))
                separator = ",\n"
        file.write("\n]}\n")


def _features(poles: pl.DataFrame) -> str:
    feature = pl.struct(
        type=pl.lit("Feature"),
        geometry=pl.struct(
            type=pl.lit("Point"), coordinates=pl.concat_list("longitude", "latitude")
        ),
        properties=pl.struct(pl.exclude("structure_row", "latitude", "longitude")),
    )
    return str(poles.select(feature.struct.json_encode().str.join(",\n")).item())


def view_named(results: Results, name: str) -> str:
    """A view or table of the default schema, as the warehouse spells it."""
    views: dict[str, str] = {view.lower(): view for view in results.query("views")["name"]}
    if name.lower() not in views:
        close = get_close_matches(name.lower(), views, n=1)
        hint = (
            f"Did you mean {views[close[0]]}?" if close else f"It has {', '.join(views.values())}."
        )
        raise PolewiseError(f"The warehouse has no view named {name}. {hint}")
    return views[name.lower()]


def write_parquet(results: Results, view: str, path: Path) -> None:
    """A whole view. Added columns name the run, and so tell a refresh that it is no input."""
    stamps: dict[str, int | str] = {"run_id": results.run_id, "as_of_year": results.as_of_year}
    stamps |= {"simulated_data": results.label} if results.label else {}
    try:
        rows = results.con.table(f"main.{quoted(view)}")
        have = {name.lower() for name in rows.columns}
        added = [duckdb.ConstantExpression(v).alias(k) for k, v in stamps.items() if k not in have]
        rows.select(duckdb.StarExpression(), *added).write_parquet(str(path), compression="zstd")
    except duckdb.Error as error:
        cause = str(error).splitlines()[0]
        raise PolewiseError(
            f"The view {view} could not be exported. DuckDB says: {cause}"
        ) from error
