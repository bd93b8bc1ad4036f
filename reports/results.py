"""Reading the latest run's results, no more of them than an output can hold."""

import json
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Any

import polars as pl
from duckdb import DuckDBPyConnection

from ..data_contracts.errors import PolewiseError
from ..data_contracts.settings.stored import chosen_values, stored_settings
from ..sql.connections import cursor_of
from ..sql.statements import select, text
from .stored import Row, flat_settings

CSV_FILE = "replacement_priorities.csv"
WORKBOOK_FILE = "priorities_and_budget.xlsx"
_LISTED = 200  # rows of a table on the page
# These follow the columns of the first release, which programs may read by position.
_ADDED = ("due_year", "years_overdue", "^best_action.*$", "expected_customer_minutes")


@dataclass(frozen=True)
class Rows:
    """The first rows of a result, and how many it has in all."""

    frame: pl.DataFrame
    total: int

    @property
    def is_cut(self) -> bool:
        return self.total > len(self.frame)


@dataclass(frozen=True)
class Results:
    """The latest run, on a connection that may be read-only."""

    con: DuckDBPyConnection
    run_id: int
    as_of_year: int
    settings: dict[str, Any]
    version: str | None
    ran_at: datetime | None

    @property
    def label(self) -> str | None:
        """What the settings say is simulated."""
        return self.settings.get("simulated_data") or None

    @property
    def origin(self) -> str:
        """Enough to find the run again."""
        when = f" on {self.ran_at:%Y-%m-%d %H:%M} UTC" if self.ran_at else ""
        maker = f"Polewise {self.version or ''}".strip()
        return f"Records to the end of {self.as_of_year}. Run {self.run_id}, by {maker}{when}."

    def query(self, name: str, /, **values: Any) -> pl.DataFrame:
        """The result of a file in sql/read/reports."""
        return select(self.con, f"read/reports/{name}", **values)

    def first(self, name: str, limit: int = _LISTED, order: str | None = None) -> Rows:
        """The first rows of a file in sql/read/reports or, given an `order`, of a view."""
        con = self.con
        rows = con.table(name).order(order) if order else con.sql(text(f"read/reports/{name}"))
        frame = rows.limit(limit).pl()
        return Rows(frame, len(frame) if len(frame) < limit else len(rows))

    def rows(self, name: str, order: str | None = None) -> list[Row]:
        """Every row of a short result, named as for `first`."""
        return (self.con.table(name).order(order).pl() if order else self.query(name)).to_dicts()

    def listed_settings(self) -> list[tuple[str, str, bool]]:
        """Each setting's name, its value as JSON, and whether the user left it alone."""
        run = self.rows("runs")[0]
        settings = stored_settings(run["settings"], run["chosen_settings"])
        chosen = flat_settings(chosen_values(settings))
        return [(n, value, n not in chosen) for n, value in flat_settings(self.settings).items()]

    def priorities(self, limit: int, after: int = 0) -> pl.DataFrame:
        """The `limit` poles that follow rank `after`, with their planned work and places."""
        poles = self.query("priorities", run_id=self.run_id, after=after, last=after + limit)
        places = self.places.filter(pl.col("rank").is_between(after + 1, after + limit))
        placed = poles.join(places, on="rank", how="left", maintain_order="left", validate="1:1")
        last = ("reason", "assumed", *_ADDED)
        return placed.select(pl.exclude(last), *last)

    @cached_property
    def places(self) -> pl.DataFrame:
        """Every rank's planned work and place. Read once, as its joins are slow."""
        return self.query("places")

    def apart(self) -> "Results":
        """The same on a connection of its own, for another thread to read `priorities` from."""
        twin = replace(self, con=cursor_of(self.con))
        vars(twin)["places"] = self.places
        return twin

    def count(self, view: str) -> int:
        return len(self.con.table(view))


def latest_results(con: DuckDBPyConnection) -> Results:
    runs = select(con, "read/reports/runs")
    if runs.is_empty():
        raise PolewiseError("The warehouse holds no results yet. Run `polewise refresh` first.")
    run = runs.row(0, named=True)
    settings = json.loads(run["settings"])
    return Results(con, run["run_id"], run["as_of_year"], settings, run["version"], run["ran_at"])
