"""Earlier plans against what was done and found."""

from duckdb import DuckDBPyConnection

from ...reports import against_actual as words
from ...reports.stored import Row, rows_of
from ...reports.wording import number, short_money
from ...sql.analyst import show_run
from ...sql.connections import cursor_of
from .section import Section, StoredRun

_POLES = {
    "named": "planned_poles",
    "reserved for": "reserve_poles",
    "done": "done_poles",
    "as planned": "done_as_planned_poles",
    "rescheduled": "rescheduled_poles",
    "new rejects": "new_reject_poles",
    "unplanned": "unplanned_poles",
    "deferred": "deferred_poles",
}
_MONEY = {
    "named": "planned_cost",
    "reserve": "reserve_cost",
    "mobilisation": "mobilisation_cost",
    "all capital": "capital_cost",
    "spent": "actual_cost",
    "new rejects": "new_reject_cost",
    "unplanned": "unplanned_cost",
    "deferred": "deferred_cost",
}
_FOUND = {
    "to inspect": "planned_inspections",
    "inspected": "done_inspections",
    "found": "found_rejections",
    "forecast": "forecast_rejections",
}


def sections(run: StoredRun) -> list[Section]:
    """The run's own year, under the newest plan that covers it."""
    years = [row for row in _years(run.con, run.run_id) if row["is_latest_plan"]]
    if not years:
        return []
    last = max(years, key=lambda row: row["year"])
    shown = {name: number(last[name]) for name in [*_POLES.values(), *_FOUND.values()]}
    shown |= {name: short_money(last[name]) for name in _MONEY.values()}
    sentences = [
        "Poles: {planned_poles} named, {deferred_poles} of them deferred; {done_poles} done, "
        "{unplanned_poles} of them unplanned.",
        "Capital: {actual_cost} spent, {capital_cost} planned.",
        "Rejections: {found_rejections} found in {done_inspections} poles inspected; "
        "{forecast_rejections} forecast in {planned_inspections}.",
    ]
    title = f"{last['year']} against the plan for {words.plan_name(last)}"
    notes = [sentence.format_map(shown) for sentence in sentences]
    return [Section(title, notes=[*notes, *words.cautions([last])])]


def in_full(con: DuckDBPyConnection, run_id: int) -> list[Section]:
    """Every earlier plan and year, as a run saw them."""
    years = _years(con, run_id)
    if not years:
        (run,) = rows_of(con, "read/reports/has_past", run_id=run_id)
        waits = run["has_past"] and run["is_first_release"]
        return [Section("Plan against actual", notes=[words.FIRST_RELEASE] if waits else [])]
    found = [[*_cells(row, _FOUND), words.rejection_range(row)] for row in years]
    return [
        _table("poles", _POLES, years, [words.RESERVE]),
        _table("money", _MONEY, years, words.cautions(years)),
        Section(
            "Plan against actual: rejections",
            ("plan for", "year", *_FOUND, "90% range"),
            found,
            [words.INSPECTED],
        ),
    ]


def _years(con: DuckDBPyConnection, run_id: int) -> list[Row]:
    (run,) = rows_of(con, "read/reports/has_past", run_id=run_id)
    if not run["has_past"]:
        return []
    with cursor_of(con) as own:
        if not run["is_latest"]:
            show_run(own, run_id)
        return rows_of(own, "read/reports/against_actual")


def _table(what: str, columns: dict[str, str], years: list[Row], notes: list[str]) -> Section:
    rows = [_cells(row, columns) for row in years]
    return Section(f"Plan against actual: {what}", ("plan for", "year", *columns), rows, notes)


def _cells(row: Row, columns: dict[str, str]) -> list[str]:
    return [words.plan_name(row), str(row["year"]), *(number(row[c]) for c in columns.values())]
