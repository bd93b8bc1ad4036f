"""The GeoPackage, read back with SQLite alone."""

import sqlite3
import struct
from contextlib import closing

import polars as pl
import pytest

from polewise.data_contracts.settings.reading import ReadingSettings
from polewise.ingest import read_file
from polewise.reports import exports, geopackage
from polewise.reports.results import latest_results
from tests.support.reports import LABEL, awkward_fleet, bare_register

WORK = pl.DataFrame(
    {"pole_id": ["007", "B"], "year": 2027, "longitude": [-88.25, None], "latitude": [40.125, None]}
)


def write(con, work, path):
    results = latest_results(con)
    poles = exports.through_csv(results, path.with_suffix(".csv"))
    geopackage.write_geopackage(results, poles, work, path)


def rows(path, sql):
    with closing(sqlite3.connect(path)) as con:
        return con.execute(sql).fetchall()


def test_every_pole_and_job_is_there_and_none_is_an_input(tmp_path, monkeypatch):
    monkeypatch.setattr(exports, "_BATCH", 700)
    con, path = awkward_fleet(), tmp_path / "a.gpkg"
    write(con, WORK, path)
    ranked = "SELECT rank, pole_id FROM replacement_priorities ORDER BY rank"
    assert rows(path, ranked) == con.execute(ranked).fetchall()
    placed, unplaced = rows(path, "SELECT pole_id, simulated_data, geom FROM work_list")
    assert (placed[:2], unplaced) == (("007", LABEL), ("B", LABEL, None))
    assert struct.unpack("<2d", placed[2][-16:]) == (-88.25, 40.125)
    assert rows(path, "SELECT DISTINCT srs_id FROM gpkg_contents") == [(4326,)]
    assert [sheet.records for sheet in read_file(path, ReadingSettings())] == [{}, {}]


@pytest.mark.parametrize("folder", ["plain", "new! [1] é"])
def test_a_fleet_with_no_places_and_no_work(tmp_path, folder):
    (tmp_path / folder).mkdir()
    path = tmp_path / folder / "a.gpkg"
    write(bare_register(), WORK.clear(), path)
    assert rows(path, "SELECT count(*), count(geom) FROM replacement_priorities") == [(60, 0)]
    assert rows(path, "SELECT * FROM work_list") == []


@pytest.mark.parametrize("jobs", [1, 100_000])  # the second does not fit the pipe to GDAL
def test_a_layer_that_gdal_refuses_is_an_error(tmp_path, jobs):
    work = WORK.sample(jobs, with_replacement=True, seed=0).with_columns(fid=pl.lit("no number"))
    with pytest.raises(OSError, match=r"GDAL stopped while writing .*fid"):
        write(bare_register(), work, tmp_path / "a.gpkg")
