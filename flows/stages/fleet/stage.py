"""The first stage: admitted records to the core tables of lines, poles and their histories."""

import polars as pl

from ....data_contracts.lines import line_key
from ....sql.statements import Tables, build, execute, select
from ...run import Run
from ...stage import Stage
from .register import REGISTER_SETTINGS, prepare_register

# In the order of building: which poles there were, what happened to each, and what stands.
_TABLES = (
    *("counts", "visits", "recorded_jobs", "entries", "tag_places", "failures", "jobs"),
    *("successions", "recorded_poles", "earlier_poles", "build_years", "pole_lives"),
    *("inspections", "pole_events", "poles", "work_done", "lost_histories"),
    *("findings", "pole_conditions", "line_commitments", "pole_commitments"),
    *("pole_places", "standing_poles"),
)
_KEPT = (
    *("counts", "failures", "inspections", "pole_events", "poles", "work_done"),
    *("lost_histories", "line_commitments", "standing_poles"),
)
_DATED = (
    *("counts", "visits", "recorded_jobs", "entries"),
    *("failures", "pole_lives", "lost_histories", "pole_commitments"),
)


def build_fleet(run: Run) -> Tables:
    """Build the core tables as they stood in the year of the run."""
    con, year = run.con, run.as_of_year
    names = pl.DataFrame({"line": run.settings.modified_lines}, schema={"line": pl.String})
    listed = names.with_columns(line_key=line_key(pl.col("line")))
    execute(con, "read/fleet/pole_line_key")
    execute(con, "read/fleet/event_order")
    tables = prepare_register(run)
    build(con, "fleet/lines", as_of_year=year, modified_keys=listed["line_key"].to_list())
    _build_histories(run)
    cautions = (
        select(con, "read/fleet/cautions", listed=listed, as_of_year=year),
        select(con, "read/fleet/year_begun", as_of_year=year),
    )
    for topic, message in pl.concat(cautions).iter_rows():
        run.warn(topic, message)
    return tables | {"work_done": con.table("core.work_done").pl()}


def _build_histories(run: Run) -> None:
    for table in _TABLES:
        values = {"as_of_year": run.as_of_year} if table in _DATED else {}
        build(run.con, f"fleet/{table}", "TABLE" if table in _KEPT else "TEMP TABLE", **values)
    for table in _TABLES:
        if table not in _KEPT:
            run.con.execute(f"DROP TABLE temp.{table}")


FLEET = Stage(
    "Joining poles and inspections", build_fleet, (), ("modified_lines", *REGISTER_SETTINGS)
)
