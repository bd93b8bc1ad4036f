"""The set of reports, and where each goes."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path

import polars as pl
from duckdb import DuckDBPyConnection

from ..sql.files import Notify, tell
from .budget_workbook import budget_book
from .exports import view_named, write_csv, write_geojson, write_parquet
from .folder import draft_folder, file_names, publish
from .geopackage import GEOPACKAGE_FILE, can_write_geopackage, write_geopackage
from .guide_data import guides
from .guide_workbook import write_guide_workbook
from .page import write_page
from .results import CSV_FILE, WORKBOOK_FILE, Results, latest_results
from .summary import Summary, summarise
from .work_lists import WORK_LISTS_FILE, work_rows, write_work_lists


def write_reports(con: DuckDBPyConnection, out_dir: Path, notify: Notify = tell) -> list[Path]:
    """Write the latest run's page, workbooks, CSV and GeoJSON, and return them, the page first."""
    results = latest_results(con)
    jobs = work_rows(results)
    # The two slowest files are written beside the rest, each on a thread.
    with draft_folder(Path(out_dir)) as draft, ThreadPoolExecutor(2) as pool:
        beside: dict[str, Future[None]] = {}
        if can_write_geopackage():
            path = draft / GEOPACKAGE_FILE
            beside[GEOPACKAGE_FILE] = pool.submit(write_geopackage, results.apart(), jobs, path)
        summary = summarise(results)
        book = budget_book(results, summary)
        beside[WORKBOOK_FILE] = pool.submit(book.save, draft / WORKBOOK_FILE)
        writers = _writers(results, summary, jobs)
        (draft / "regions").mkdir()
        for name, write in writers.items():
            write(draft / name)
        for written in beside.values():
            written.result()
        page, *others = writers
        names = [page, WORKBOOK_FILE, *others, *(beside.keys() - {WORKBOOK_FILE})]
        return publish([draft / name for name in names], draft, notify, complete=True)


def _writers(
    results: Results, summary: Summary, jobs: pl.DataFrame
) -> dict[str, Callable[[Path], None]]:
    writers: dict[str, Callable[[Path], None]] = {
        "report.html": partial(write_page, results, summary),
        CSV_FILE: partial(write_csv, results),
        "replacement_priorities.geojson": partial(write_geojson, results),
    }
    if len(jobs):
        writers[WORK_LISTS_FILE] = partial(write_work_lists, results, jobs)
    regions = guides(results)
    for guide, stem in zip(regions, file_names(guide.name for guide in regions), strict=True):
        writers[f"regions/{stem}.xlsx"] = partial(write_guide_workbook, results, guide)
    return writers


def export_views(
    con: DuckDBPyConnection, views: Sequence[str], out_dir: Path, notify: Notify = tell
) -> list[Path]:
    """Write each view of the default schema as a Parquet file of its name."""
    results = latest_results(con)
    names = list(dict.fromkeys(view_named(results, view) for view in views))
    with draft_folder(Path(out_dir)) as draft:
        paths = [draft / f"{stem}.parquet" for stem in file_names(names)]
        for name, path in zip(names, paths, strict=True):
            write_parquet(results, name, path)
        return publish(paths, draft, notify, complete=False)
