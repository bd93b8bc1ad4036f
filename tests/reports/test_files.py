"""The CSV, GeoJSON and Parquet files, and how all reports reach their folder."""

import csv
import errno
import json
import re
from pathlib import Path

import duckdb
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from polewise.data_contracts.errors import PolewiseError
from polewise.data_contracts.settings import Settings
from polewise.flows import refresh
from polewise.ingest import input_files, read_file
from polewise.reports import export_views, exports, write_reports, writing
from polewise.reports.folder import file_names
from polewise.reports.results import latest_results
from polewise.reports.wording import percent, short_money
from polewise.sql.dictionary import published_views
from polewise.sql.install import install
from tests.support.reports import FORMULA, LABEL, SCRIPT, avalon, awkward_fleet, bare_register
from tests.support.running import analysed, polewise


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reports")
    write_reports(awkward_fleet(), folder)
    return folder


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_csv_has_every_pole_in_order_with_formulas_disarmed(tmp_path, monkeypatch):
    monkeypatch.setattr(exports, "_BATCH", 700)
    list(exports.through_csv(latest_results(awkward_fleet()), tmp_path / "p.csv"))
    assert (tmp_path / "p.csv").read_bytes().count(b"\xef\xbb\xbf") == 1
    with (tmp_path / "p.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    stored = awkward_fleet().sql("FROM replacement_priorities ORDER BY rank").pl()
    assert [row["pole_id"].removeprefix("'") for row in rows] == stored["pole_id"].to_list()
    assert [float(row["cost"]) for row in rows] == stored["cost"].to_list()
    assert {row["line"] for row in rows} == {SCRIPT, f"'{FORMULA}", "_x0041_ & é", "Plain"}
    assert not [cell for row in rows for cell in row.values() if cell.startswith(("=", "@", "+"))]
    assert {row["simulated_data"] for row in rows} == {LABEL}
    planned = awkward_fleet().sql("SELECT pole_id, year::VARCHAR FROM replacement_plan").fetchall()
    years = zip(stored["pole_id"], (row["planned_year"] for row in rows), strict=True)
    assert {pole: year for pole, year in years if year} == dict(planned) != {}


def test_geojson_puts_each_pole_at_its_longitude_and_latitude(out):
    collection = json.loads((out / "replacement_priorities.geojson").read_text(encoding="utf-8"))
    places = awkward_fleet().sql("SELECT pole_id, [longitude, latitude] FROM core.standing_poles")
    features = collection["features"]
    found = {each["properties"]["pole_id"]: each["geometry"]["coordinates"] for each in features}
    assert found == dict(places.fetchall())
    assert {SCRIPT, FORMULA} <= {each["properties"]["line"] for each in features}
    assert collection["simulated_data"] == features[0]["properties"]["simulated_data"] == LABEL


def test_geojson_keeps_the_first_located_poles_and_says_so(tmp_path, monkeypatch):
    poles = [
        {"pole_id": f"P{n}", "install_year": 1960 + n, "latitude": 47.0 if n % 3 else None}
        for n in range(30)
    ]
    con = analysed(poles=[pole | {"longitude": -53.0} for pole in poles]).con
    monkeypatch.setattr(exports, "GEOJSON_POLES", 7)
    monkeypatch.setattr(exports, "_BATCH", 1)
    exports.write_geojson(latest_results(con), tmp_path / "p.geojson")
    collection = json.loads((tmp_path / "p.geojson").read_text(encoding="utf-8"))
    ranked = con.sql("FROM replacement_priorities ORDER BY rank").pl()["pole_id"]
    located = [pole for pole in ranked if int(pole[1:]) % 3]
    assert [each["properties"]["pole_id"] for each in collection["features"]] == located[:7]
    assert "Of 30 ranked poles, 20 have coordinates" in collection["description"]
    assert "first 7" in collection["description"]


def test_no_report_or_exported_view_is_taken_for_an_input(out):
    views = [view.name for view in published_views()]
    for view, path in zip(views, export_views(awkward_fleet(), views, out), strict=True):
        exported, stored = pl.read_parquet(path), awkward_fleet().table(view)
        assert (exported.columns[: len(stored.columns)], len(exported)) == (
            stored.columns,
            len(stored),
        )
        assert set(exported["simulated_data"]) <= {LABEL}
    everything = [*input_files([out]), *out.rglob("*.xlsx")]
    assert len(everything) > len(views) + 5
    sheets = [sheet for path in everything for sheet in read_file(path, Settings().reading)]
    assert [sheet.file.name for sheet in sheets if sheet.records] == []


def test_an_analysts_view_is_exported_and_a_wrong_name_gets_a_suggestion(tmp_path):
    con = analysed().con
    con.execute('CREATE VIEW "My ""a/b"" view" AS SELECT 42 AS answer')
    (path,) = export_views(con, ['my "a/b" view'], tmp_path)
    assert (path.parent, pl.read_parquet(path)["answer"].item()) == (tmp_path, 42)
    with pytest.raises(PolewiseError, match="Did you mean life_fits"):
        export_views(con, ["life_fit"], tmp_path)


@given(st.lists(st.text(max_size=300) | st.sampled_from(["CON", "con", "Nul", "a", "A", "A (2)"])))
def test_file_names_are_safe_and_distinct_on_every_system(names):
    stems = file_names(names)
    assert len({stem.casefold() for stem in stems}) == len(names)
    for stem in stems:
        assert re.fullmatch(r'[^<>:"/\\|?*.~\x00-\x1f]+', stem)
        assert stem.upper() not in ("CON", "NUL") and len(stem.encode()) < 240


def test_each_region_has_a_workbook_of_its_own(out):
    names = {path.stem for path in (out / "regions").iterdir()}
    assert names == {"Whole fleet", "_CON", "_x_i__B1", "a_b", "a_B (2)"}


def test_stale_workbooks_go_and_the_users_files_stay(tmp_path):
    (tmp_path / "report.html").write_text("mine")
    told = []
    write_reports(avalon("North"), tmp_path, told.append)
    copy = (tmp_path / "regions/North.xlsx").read_bytes()
    (tmp_path / "regions/North as filed.xlsx").write_bytes(copy)
    write_reports(avalon("South"), tmp_path, told.append)
    (tmp_path / "regions/South.xlsx").write_text("edited")
    write_reports(avalon("North"), tmp_path, told.append)
    files = contents(tmp_path)
    assert {name for name in files if name.startswith("regions/")} == {
        "regions/North.xlsx",
        "regions/North as filed.xlsx",
        "regions/South (earlier copy 1).xlsx",
    }
    assert files["regions/South (earlier copy 1).xlsx"] == b"edited"
    assert files["report (earlier copy 1).html"] == b"mine"
    assert len(told) == 2 and "kept as South (earlier copy 1).xlsx" in told[1]


def test_an_open_workbook_is_named_and_the_next_attempt_works(tmp_path, monkeypatch):
    write_reports(avalon(), tmp_path)
    before, replace = contents(tmp_path), Path.replace

    def as_windows(source, target):
        if target.name == "priorities_and_budget.xlsx":
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    with monkeypatch.context() as patch, pytest.raises(PolewiseError, match="xlsx: open in Excel"):
        patch.setattr(Path, "replace", as_windows)
        write_reports(bare_register(), tmp_path)
    assert contents(tmp_path)["priorities_and_budget.xlsx"] == before["priorities_and_budget.xlsx"]
    assert contents(tmp_path)["report.html"] != before["report.html"]
    write_reports(bare_register(), tmp_path)
    assert contents(tmp_path).keys() == before.keys()


def test_a_full_disk_leaves_the_last_reports_whole(tmp_path, monkeypatch):
    write_reports(avalon(), tmp_path)
    before = contents(tmp_path)

    def full(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(writing, "write_geojson", full)
    with pytest.raises(PolewiseError, match="disk is full"):
        write_reports(bare_register(), tmp_path)
    assert contents(tmp_path) == before


def test_no_results_or_no_folder_is_a_message(tmp_path):
    con = duckdb.connect()
    install(con)
    with pytest.raises(PolewiseError, match="no results yet"):
        write_reports(con, tmp_path)
    (tmp_path / "file").touch()
    with pytest.raises(PolewiseError, match="cannot write there"):
        write_reports(avalon(), tmp_path / "file")


def test_rounding_never_misleads():
    amounts = [0, 9_999, 9_999.6, 84_949, 999_600, 10_045_311, -2.5e9, 4e12, None]
    shown = ["$0", "$9,999", "$10.0K", "$84.9K", "$1.00M", "$10.0M", "−$2.50B", "$4,000B", "–"]
    assert list(map(short_money, amounts)) == shown
    assert list(map(percent, [0, 0.001, 0.999, 1])) == ["0%", "under 1%", "over 99%", "100%"]


@pytest.mark.slow
def test_a_folder_of_inputs_and_reports_refreshes_again_and_shows_what_changed(tmp_path):
    counts = "line,install_year,inspection_year,poles_inspected,poles_rejected\n"
    (tmp_path / "a.csv").write_text(counts + "A,1966,1998,766,45\nA,1966,2004,766,38\n")
    places = {"db": tmp_path / "polewise.duckdb", "out": tmp_path / "reports"}
    refresh(tmp_path, as_of=2025, **places)
    exported = polewise("report", "--parquet", "line_outages", cwd=tmp_path)
    assert exported.stdout.strip() == str(Path("reports/line_outages.parquet"))
    (tmp_path / "b.csv").write_text(counts + "A,1966,2026,766,300\n")
    refresh(tmp_path, as_of=2026, **places)
    with duckdb.connect(tmp_path / "polewise.duckdb", read_only=True) as con:
        assert con.sql("SELECT sum(rows_read) FROM sources").fetchall()[0] == (3,)
        costs = con.sql(
            "SELECT sum(cost) FROM output.budget_forecast WHERE scope = 'fleet' "
            "AND year BETWEEN 2027 AND 2045 GROUP BY run_id ORDER BY run_id"
        ).fetchall()
    page = (tmp_path / "reports/report.html").read_text(encoding="utf-8")
    row = re.search(r"Forecast cost, 2027–2045</th>(.*)</tr>", page)[1]
    (before,), (now,) = costs
    assert re.findall(r">([^<]+)<", row)[:2] == [short_money(before), short_money(now)]
    assert ("+" if now > before else "−") + short_money(abs(now - before)) in row
    assert "Loaded: b.csv." in page
