"""A run under other settings: a fresh run's results, with less work and nothing written."""

import lzma
from pathlib import Path

import pytest
from polars.testing import assert_frame_equal

from polewise.data_contracts.settings import Settings
from polewise.data_contracts.settings.stored import with_changes
from polewise.examples import simulate_fleet
from polewise.flows.analysis import analyse
from polewise.flows.run import open_run
from polewise.flows.studies.scenarios import add_plan, scenario
from polewise.models.structure import Fragility
from polewise.sql import read
from tests.support.running import analysed, analysed_fleet, polewise
from tests.support.utility import POLES, VISITS, Utility

FLEET = simulate_fleet(1200, seed=2)
SHOWN = ("budget_forecast", "replacement_priorities", "line_reliability")


@pytest.fixture(scope="module")
def run():
    return analysed_fleet(FLEET, stages=["forecast", "risk"])


def everything(con):
    tables = con.sql("SELECT database_name, schema_name, table_name FROM duckdb_tables()")
    return {
        name: con.sql(f"SELECT count(*), bit_xor(hash(t)) FROM {'.'.join(name)} AS t").fetchall()
        for name in tables.fetchall()
    }


@pytest.mark.parametrize(
    ("changes", "repeated"),
    [
        ({"costs": {"replacement": 31_000, "repair_hours": 40}}, ["pricing"]),
        ({"plan": {"budget_per_year": 1e6, "benefit_years": 12}}, []),
        ({"life": {"method": "cumulative_rejection"}}, ["life"]),
        ({"climate": {"wind_cov": 0.25}}, ["structure"]),
        ({"modified_lines": ["SIM 301"]}, ["fleet", "life", "structure", "pricing"]),
    ],
)
def test_only_the_stages_touched_are_repeated_and_the_results_are_a_fresh_runs(
    run, changes, repeated
):
    fresh = analysed_fleet(FLEET, stages=["forecast", "risk"], settings=changes)
    before = everything(run.con)
    with scenario(run, with_changes(run.settings, **changes), "forecast", "risk") as tried:
        assert list(tried.stages) == [*repeated, "forecast", "risk"]
        for name in SHOWN:
            expected = fresh.con.table(name).pl()
            found = tried.table(name).select(expected.columns).cast(expected.schema)
            assert_frame_equal(found, expected)
    assert everything(run.con) == before


def test_a_change_of_costs_repeats_no_storm_integral(run, monkeypatch):
    for name in ("in_storms", "by_hazard"):
        monkeypatch.setattr(Fragility, name, None)
    with scenario(run, with_changes(run.settings, costs={"replacement": 9000}), "risk") as tried:
        assert tried.table("replacement_priorities")["cost"].min() == 9000


def test_a_scenario_can_rest_on_another(run):
    with (
        scenario(run, with_changes(run.settings, costs={"replacement": 9000}), "risk") as dear,
        scenario(dear.run, with_changes(dear.run.settings, plan={"years": 2}), "risk") as short,
    ):
        assert list(short.stages) == ["risk"]
        assert short.table("replacement_priorities")["cost"].min() == 9000


def test_what_a_scenario_leaves_undone_is_at_its_own_prices():
    run = analysed(
        poles=[{"pole_id": "A", "install_year": 1990}],
        inspections=[{"pole_id": "A", "inspected_on": 2026, "rating": 4}],
    )
    dear = Settings.model_validate({"costs": {"replacement": 31_000}, "plan": {"actions": []}})
    assert "at least 31,620 when due" in " ".join(add_plan(run, 1e4, "dear", dear)[1])


def test_a_scenarios_file_keeps_the_runs_other_settings(tmp_path):
    utility = Utility(tmp_path, "[costs]\nreplacement = 31000\n[plan]\nbudget_per_year = 1e5\n")
    utility.refresh(poles=POLES + "A,1970,L\n", visits=VISITS + "A,2026,5\n")
    (tmp_path / "kind.toml").write_text('[plan]\nactions = ["replace"]\n')
    done = polewise(
        "plan", "--db", utility.db, "--name", "kind", "--settings", tmp_path / "kind.toml"
    )
    assert "differ from the run's: plan.actions." in done.stderr
    assert utility.rows("SELECT action, cost FROM plan_actions WHERE plan_id = 2") == [
        ("replace", 31_000)
    ]


@pytest.mark.parametrize(
    "command",
    ["explain P5", "backtest", "materials L1", "plan --budget 1M", "sensitivity", "report"],
)
def test_every_command_works_on_the_first_format(tmp_path, command):
    db, fixture = tmp_path / "polewise.duckdb", Path(__file__).parents[2] / "fixtures"
    db.write_bytes(lzma.decompress((fixture / "format_1.duckdb.xz").read_bytes()))
    before = db.read_bytes(), read("budget_forecast", db, frame="polars")
    done = polewise(*command.split(), cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert (db.read_bytes() != before[0]) == command.startswith(("plan", "sensitivity"))
    assert read("budget_forecast", db, run=2, frame="polars").equals(before[1])


def test_a_refresh_that_ranks_and_surveys_at_once_makes_the_request_of_the_stages_in_turn():
    run = analysed_fleet(FLEET)
    views = ("FROM budget_request ORDER BY scope, name, year", "FROM work_list ORDER BY ALL")
    in_turn = [run.con.sql(view).pl() for view in views]
    analyse(open_run(run.con, run.as_of_year, run.settings, "test"))
    for view, rows in zip(views, in_turn, strict=True):
        assert len(rows) > 10
        assert_frame_equal(run.con.sql(view).pl(), rows)
