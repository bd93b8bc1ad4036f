"""Creating the warehouse's tables, macros and published views."""

import re
from graphlib import TopologicalSorter

from duckdb import DuckDBPyConnection

from .dictionary import View, published_views
from .statements import execute, literal, names_in, text


def install(con: DuckDBPyConnection) -> None:
    """Create the stored tables that are missing, and make the macros and views current."""
    from .record_tables import install_record_tables  # needs Polars, which a query can do without

    for layer in ("raw", "core", "output"):
        con.execute(f"CREATE SCHEMA IF NOT EXISTS {layer}")
    for folder in ("raw", "output", "macros"):
        for name in names_in(f"schema/{folder}"):
            execute(con, f"schema/{folder}/{name}")
    install_record_tables(con)
    for view in in_order_of_use(published_views()):
        if view.stored:
            _publish_latest_run(con, view)
        else:
            execute(con, f"schema/views/{view.name}")
        _comment(con, view)


def in_order_of_use(views: list[View]) -> list[View]:
    """The views, each after those that it reads."""
    by_name = {view.name: view for view in views}
    uses = {
        view.name: [] if view.stored else sorted(_tables_read(view) & by_name.keys() - {view.name})
        for view in views
    }
    return [by_name[name] for name in TopologicalSorter(uses).static_order()]


def _tables_read(view: View) -> set[str]:
    code = re.sub(r"--.*", "", text(f"schema/views/{view.name}"))
    return set(re.findall(r"(?:FROM|JOIN)\s+(?:main\.)?(\w+)", code))


def _publish_latest_run(con: DuckDBPyConnection, view: View) -> None:
    columns = ", ".join(f'"{name}"' for name in view.columns)
    con.execute(
        f"CREATE OR REPLACE VIEW main.{view.name} AS SELECT {columns} FROM output.{view.name} "
        "WHERE run_id = (SELECT max(run_id) FROM raw.runs)"
    )


def _comment(con: DuckDBPyConnection, view: View) -> None:
    comments = {f"VIEW main.{view.name}": view.about} | {
        f'COLUMN main.{view.name}."{name}"': meaning for name, meaning in view.columns.items()
    }
    con.execute(
        ";".join(f"COMMENT ON {name} IS {literal(said)}" for name, said in comments.items())
    )
