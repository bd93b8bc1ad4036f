"""Priorities and work lists as the layers of a GeoPackage, for a GIS or a crew's tablet."""

import subprocess
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from itertools import chain
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

import numpy as np
import polars as pl
import polars.selectors as cs
import pyarrow as pa

from ..sql import stopping
from .results import Results

GEOPACKAGE_FILE = "priorities_and_work.gpkg"
_WRITER = Path(__file__).absolute().with_name("geopackage_layers.py")
_PLACE = ("longitude", "latitude")
_POINT = np.dtype([("order", "u1"), ("shape", "<u4"), ("x", "<f8"), ("y", "<f8")])  # as in WKB


def can_write_geopackage() -> bool:
    """Whether the extra `gis` is installed."""
    return find_spec("pyogrio") is not None


def write_geopackage(
    results: Results, poles: Iterable[pl.DataFrame], work: pl.DataFrame, path: Path
) -> None:
    """The ranked poles, in parts, and every job. One with no coordinates has no shape."""
    layers = {"replacement_priorities": poles, "work_list": [work]}
    with _writer(path, len(layers)) as pipe:
        for name, parts in layers.items():
            _send(results, name, parts, pipe)


@contextmanager
def _writer(path: Path, layers: int) -> Iterator[IO[bytes]]:
    """The input of the process that writes the file. Its failure is raised as an `OSError`."""
    # It gets no folder's name, as pyogrio would take a "!" in one for the end of a zip's name.
    command = [sys.executable, "-P", str(_WRITER), path.name, str(layers)]
    with TemporaryFile() as said:
        process = subprocess.Popen(
            command, cwd=path.parent, stdin=subprocess.PIPE, stdout=said, stderr=said
        )
        assert process.stdin
        try:
            with suppress(BrokenPipeError), process.stdin:
                yield process.stdin
        except BaseException:
            process.kill()
            raise
        finally:
            process.wait()
        if process.returncode:
            stopping.check()
            said.seek(0)
            last_line = said.read().decode(errors="replace").strip().rpartition("\n")[2]
            raise OSError(f"GDAL stopped while writing {GEOPACKAGE_FILE}. {last_line}".strip())


def _send(results: Results, layer: str, parts: Iterable[pl.DataFrame], pipe: IO[bytes]) -> None:
    tables = (_features(results, rows) for rows in parts)
    first = next(tables)
    schema = first.schema.with_metadata({"layer": layer, "description": results.origin})
    with pa.ipc.new_stream(pipe, schema) as stream:
        for table in chain([first], tables):
            stream.write_table(table)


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
