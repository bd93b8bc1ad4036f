"""Ways to run the product from a test."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import duckdb
import polars as pl

from polewise.data_contracts.contracts import CONTRACTS
from polewise.data_contracts.lines import line_key
from polewise.data_contracts.settings import Settings
from polewise.data_contracts.settings.base import Section
from polewise.flows.analysis import STAGES, with_earlier
from polewise.flows.results import results_of, store_results
from polewise.flows.run import open_run
from polewise.sql.install import install
from polewise.sql.statements import keep


def polewise(*arguments, **options):
    """Run the installed command as a user would."""
    command = [Path(sys.executable).with_name("polewise"), *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=600, **options)


def analysed(*, settings=None, as_of=2026, stages=None, con=None, **inputs):
    """Analyse typed rows in memory, without reading or validating files.

    Each input is a frame or a list of dicts, under its kind's name; absent columns are null, and
    a date such as `inspected_on` may be a year. `settings` may be a dict. `stages` names
    those wanted; the default is all.
    """
    assert inputs.keys() <= CONTRACTS.keys()
    con = con or duckdb.connect()
    install(con)
    for kind in CONTRACTS:
        keep(con, f"current_{kind}", _typed(kind, inputs.get(kind, [])))
    run = open_run(con, as_of, Settings.model_validate(settings or {}), "test")
    chosen = [STAGES[name] for name in (STAGES if stages is None else with_earlier(*stages))]
    results = [results_of(s.work, replace(run, settings=_only(run.settings, s))) for s in chosen]
    for tables in results:  # as late as a refresh may store them, so that no stage can read them
        store_results(run, tables)
    return run


def _only(settings, stage):
    """The settings without those that a stage does not say it reads, so that reading one fails."""
    shown = settings.model_copy(deep=True)
    for name, value in settings:
        if isinstance(value, Section):
            for key, _ in value:
                if not stage.reads(f"{name}.{key}"):
                    del vars(getattr(shown, name))[key]
        elif not stage.reads(name):
            del vars(shown)[name]
    return shown


def analysed_fleet(fleet, **options):
    return analysed(poles=fleet.poles, inspections=fleet.inspections, lines=fleet.lines, **options)


def _typed(kind, rows):
    schema = CONTRACTS[kind].schema
    frame = pl.DataFrame(rows, infer_schema_length=None)
    if frame.is_empty():
        frame = pl.DataFrame(schema=schema)
    if "line" in frame.columns:
        frame = frame.with_columns(line_key=line_key(pl.col("line").cast(pl.String)))
    for date, year in CONTRACTS[kind].dates.items():
        if frame.schema.get(date) == pl.Date:
            frame = frame.with_columns(pl.col(date).dt.year().alias(year))
        elif date in frame.columns:
            frame = frame.rename({date: year})
    assert set(frame.columns) <= set(schema), set(frame.columns) - set(schema)
    missing = {name: None for name in schema if name not in frame.columns}
    return frame.with_columns(**missing).select(
        *(pl.col(name).cast(dtype) for name, dtype in schema.items()),
        source_id=pl.lit(1, pl.Int32),
        row_number=pl.int_range(2, pl.len() + 2, dtype=pl.Int32),
    )
