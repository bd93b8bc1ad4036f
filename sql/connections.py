"""Connections to one file, with Polewise's settings of DuckDB."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from ..data_contracts.errors import PolewiseError
from . import files, stopping
from .analyst_objects import quoted

# DuckDB's default storage format does not open in the older releases that analysts' tools embed.
_STORAGE_VERSION = "v1.2.0"
# DuckDB spills to disk beyond this, which leaves room for the models' arrays on a laptop.
_MEMORY_MB = 1500
# Not all of a join or a sort can spill, so records past a million poles' worth get more.
_USUAL_RECORDS, _MB_PER_MILLION = 4_500_000, 200
# The catalog's name, whatever the file is called: `core.duckdb` would make `core.poles` ambiguous.
CATALOG_FILE = "polewise.duckdb"


@contextmanager
def connect(draft: Path, shown: Path | None = None) -> Iterator[duckdb.DuckDBPyConnection]:
    """Open a draft for writing, and leave all of it in the one file afterwards."""
    try:
        con = offline(str(draft), storage_compatibility_version=_STORAGE_VERSION)
    except duckdb.Error as error:
        if shown is None or files.is_disk_full(error):
            raise
        raise unreadable(shown, error) from error
    with con:
        # A draft that is interrupted is thrown away, so nothing is gained by checkpointing early.
        con.execute("SET checkpoint_threshold = '1GB'")
        _allow_for_size(con)
        with stopping.also_calling(con.interrupt):
            yield con
        con.execute("CHECKPOINT")


def offline(database: str, **config: str) -> duckdb.DuckDBPyConnection:
    con = duckdb.connect(
        database,
        config={
            "autoinstall_known_extensions": False,
            "memory_limit": f"{_MEMORY_MB}MB",
            **config,
        },
    )
    con.execute("SET enable_progress_bar = false")
    if database == ":memory:":  # which would otherwise spill into the current folder
        spill = Path(tempfile.gettempdir()) / files.unique_name()
        con.execute("SET temp_directory = ?", [str(spill)])
    return con


def attach(con: duckdb.DuckDBPyConnection, path: Path, shown: Path) -> bool:
    """Make the file the connection's default catalog; False if a writer holds it."""
    try:
        con.execute(f"ATTACH {files.sql_literal(path)} AS polewise (TYPE duckdb, READ_ONLY)")
        _allow_for_size(con)
    except duckdb.Error as error:
        if files.is_in_use(error):
            return False
        raise unreadable(shown, error) from error
    con.execute("USE polewise")
    return True


def _allow_for_size(con: duckdb.DuckDBPyConnection) -> None:
    (records,) = con.execute(
        "SELECT coalesce(sum(estimated_size), 0) FROM duckdb_tables() "
        "WHERE schema_name = 'core' AND starts_with(table_name, 'current_')"
    ).fetchall()[0]
    if (more := round(_MB_PER_MILLION * (records - _USUAL_RECORDS) / 1e6)) > 0:
        con.execute(f"SET memory_limit = '{_MEMORY_MB + more}MB'")


def cursor_of(con: duckdb.DuckDBPyConnection) -> duckdb.DuckDBPyConnection:
    """Another connection to the same catalog, with temporary objects of its own."""
    (catalog,) = con.execute("SELECT current_database()").fetchall()[0]
    return con.cursor().execute(f"USE {quoted(catalog)}; SET enable_progress_bar = false")


def unreadable(path: Path, error: duckdb.Error) -> PolewiseError:
    cause = str(error).splitlines()[0]
    return PolewiseError(
        f"{path} cannot be opened, and was left as it is. It is damaged, or was written by a newer "
        f"DuckDB. Restore it from a backup, or upgrade Polewise. DuckDB says: {cause}"
    )
