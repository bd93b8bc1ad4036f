"""The tables that a piece of work returns, and storing them under a run."""

from collections.abc import Callable
from dataclasses import replace

import polars as pl

from ..sql.statements import Tables, frame_of, store
from .run import Run

_NUMBERED = ("programme", "plan")
_WARNINGS = dict.fromkeys(("topic", "message"), pl.String)
_ASSUMPTIONS = dict.fromkeys(("name", "value", "reason"), pl.String)


def results_of(work: Callable[[Run], Tables], run: Run) -> Tables:
    """The tables that `work` returns, with the warnings and assumptions that it notes."""
    own = replace(run, warnings=[], assumptions=[])
    return work(own) | {
        "warnings": pl.DataFrame(own.warnings, _WARNINGS, orient="row"),
        "assumptions": pl.DataFrame(own.assumptions, _ASSUMPTIONS, orient="row"),
    }


def store_results(run: Run, tables: Tables) -> None:
    """Add tables to the `output` layer. Those of a programme or a plan get the next number."""
    numbers = {f"{kind}_id": next_id(run, kind) for kind in _NUMBERED if f"{kind}s" in tables}
    for name, table in tables.items():
        if isinstance(table, pl.DataFrame) and table.is_empty():
            continue
        if own := numbers and numbers.keys() & set(run.con.table(f"output.{name}").columns):
            table = frame_of(run.con, table).with_columns(**{key: numbers[key] for key in own})
        store(run.con, run.run_id, name, table)


def next_id(run: Run, kind: str) -> int:
    """Programmes count up across all runs, and so do plans."""
    greatest = run.con.execute(f"SELECT coalesce(max({kind}_id), 0) FROM output.{kind}s").fetchall()
    return int(greatest[0][0]) + 1
