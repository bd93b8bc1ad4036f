"""The set of reports, and where each goes."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from pathlib import Path

import polars as pl
from duckdb import DuckDBPyConnection

from ..sql.files import Notify, tell
from .budget_workbook import budget_book
from .exports import through_csv, view_named, write_geojson, write_parquet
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
    # The slowest files are written beside the rest, on two threads.
    with draft_folder(Path(out_dir)) as draft, ThreadPoolExecutor(2) as pool:
        listed = pool.submit(_list_every_pole, results.apart(), jobs, draft)
        summary = summarise(results)
        saved = pool.submit(budget_book(results, summary).save, draft / WORKBOOK_FILE)
        writers = _writers(results, summary, jobs)
        (draft / "regions").mkdir()
        for name, write in writers.items():
            write(draft / name)
        saved.result()
        page, *others = writers
        names = [page, WORKBOOK_FILE, CSV_FILE, *others, *listed.result()]
        return publish([draft / name for name in names], draft, notify, complete=True)


def _list_every_pole(results: Results, jobs: pl.DataFrame, draft: Path) -> list[str]:
    """Write the CSV, and from the same reading the GeoPackage. Gives the name of that, if made."""
    with closing(through_csv(results, draft / CSV_FILE)) as poles:
        if can_write_geopackage():
            write_geopackage(results, poles, jobs, draft / GEOPACKAGE_FILE)
            return [GEOPACKAGE_FILE]
        deque(poles, maxlen=0)
        return []


def _writers(
    results: Results, summary: Summary, jobs: pl.DataFrame
) -> dict[str, Callable[[Path], None]]:
    writers: dict[str, Callable[[Path], None]] = {
        "report.html": partial(write_page, results, summary),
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
