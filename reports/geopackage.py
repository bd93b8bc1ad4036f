"""Priorities and work lists as the layers of a GeoPackage, for a GIS or a crew's tablet."""

import shutil
from collections.abc import Iterator
from importlib.util import find_spec
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import polars as pl
import polars.selectors as cs
import pyarrow as pa

from ..sql import stopping
from .results import Results

GEOPACKAGE_FILE = "priorities_and_work.gpkg"
_BATCH = 125_000
_AT_ONCE = 500  # rows. Other threads wait while GDAL writes them
_PLACE = ("longitude", "latitude")
_POINT = np.dtype([("order", "u1"), ("shape", "<u4"), ("x", "<f8"), ("y", "<f8")])  # as in WKB


def can_write_geopackage() -> bool:
    """Whether the extra `gis` is installed."""
    return find_spec("pyogrio") is not None


def write_geopackage(results: Results, work: pl.DataFrame, path: Path) -> None:
    """Every ranked pole and every job. One with no coordinates is a row with no shape."""
    # pyogrio takes a "!" in a path, as a folder's name may have, for the end of a zip's name.
    with TemporaryDirectory(prefix="polewise-") as folder:
        draft = Path(folder, "draft.gpkg")
        starts = range(0, max(results.count("replacement_priorities"), 1), _BATCH)
        poles = (results.priorities(_BATCH, after).drop("structure_row") for after in starts)
        _write_layer(results, poles, draft, "replacement_priorities")
        _write_layer(results, iter([work]), draft, "work_list")
        shutil.copyfile(draft, path)


def _features(results: Results, rows: pl.DataFrame) -> pa.Table:
    """Added columns name the run, and so tell a refresh that the layer is no input."""
    stopping.check()
    points = np.empty(len(rows), _POINT)
    points["order"] = points["shape"] = 1
    points["x"], points["y"] = (rows[name].cast(pl.Float64).to_numpy() for name in _PLACE)
    shapes = pa.Array.from_buffers(
        pa.binary(_POINT.itemsize), len(rows), [None, pa.py_buffer(points)]
    )
    label = {"simulated_data": pl.lit(results.label)} if results.label else {}
    return rows.with_columns(
        cs.by_dtype(pl.Null, pl.Enum, pl.Categorical).cast(pl.String),
        run_id=results.run_id,
        as_of_year=results.as_of_year,
        geom=pl.when(pl.all_horizontal(pl.col(_PLACE).is_not_null())).then(pl.Series(shapes)),
        **label,
    ).to_arrow(compat_level=pl.CompatLevel.oldest())


def _write_layer(results: Results, parts: Iterator[pl.DataFrame], path: Path, name: str) -> None:
    """All parts go in one stream: added one by one, they would be indexed a row at a time."""
    import pyogrio
    from pyogrio.errors import DataLayerError, DataSourceError

    tables = (_features(results, rows) for rows in parts)
    first = next(tables)
    batches = (batch for table in chain([first], tables) for batch in table.to_batches(_AT_ONCE))
    try:
        pyogrio.write_arrow(
            pa.RecordBatchReader.from_batches(first.schema, batches),
            path,
            layer=name,
            driver="GPKG",
            geometry_name="geom",
            geometry_type="Point",
            crs="EPSG:4326",
            layer_metadata={"DESCRIPTION": results.origin},
            dataset_options={"VERSION": "1.2"},  # older GIS programs warn of later versions
        )
    except (DataSourceError, DataLayerError) as error:
        raise OSError(str(error)) from error
