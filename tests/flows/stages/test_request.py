"""The budget request on a warehouse: its sums, its bridge, its limits and its commitments."""

import re

import numpy as np
import openpyxl
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from polewise.data_contracts.errors import PolewiseError
from polewise.data_contracts.settings.stored import with_changes
from polewise.examples import simulate_fleet
from polewise.flows.stages.risk.stock import load_stock, plan_terms
from polewise.flows.studies.scenarios import add_plan, add_programme, scenario
from polewise.flows.summary import summarise
from polewise.models.planning.states import ACTIONS, States
from polewise.reports import write_reports
from polewise.reports.wording import short_money
from tests.support.running import analysed, analysed_fleet

PLAN = ["plan"]
SUMMED = (
    *("inspection_cost", "treatment_cost", "reinforcement_cost", "replacement_cost"),
    *("mobilisation_cost", "cost", "poles_overdue", "expected_loss", "catch_up_cost"),
)


@pytest.fixture(scope="module")
def run():
    return analysed_fleet(simulate_fleet(8000, seed=3), stages=PLAN)


def frame(run, query):
    return run.con.sql(query).pl()


def fleet(run):
    return frame(run, "FROM budget_request WHERE scope = 'fleet' ORDER BY year")


def under(run, **plan):
    """The tables of the programme under other plan settings."""
    with scenario(run, with_changes(run.settings, plan=plan), "plan") as tried:
        return {name: tried.table(name) for name in tried.stages["plan"]}


def said(run):
    return " ".join(frame(run, "FROM warnings WHERE topic = 'plan'")["message"])


def test_lines_and_regions_sum_to_the_fleet_and_categories_to_the_total(run):
    rows = frame(run, "FROM budget_request")
    whole = fleet(run).select(SUMMED)
    for scope in ("region", "line"):
        sums = rows.filter(scope=scope).group_by("year").agg(pl.col(SUMMED).sum())
        assert_frame_equal(sums.sort("year").drop("year"), whole, rel_tol=1e-9)
    capital = rows["reinforcement_cost"] + rows["replacement_cost"] + rows["mobilisation_cost"]
    operating = rows["inspection_cost"] + rows["treatment_cost"]
    assert np.allclose(capital, rows["capital_cost"]) and np.allclose(
        operating, rows["operating_cost"]
    )
    assert np.allclose(capital + operating, rows["cost"])
    assert rows["cost"].is_between(rows["cost_low"], rows["cost_high"]).all()


def test_with_no_budget_the_request_is_level_and_on_time_and_there_is_no_plan(run):
    years, whole = fleet(run), frame(run, "FROM programmes").row(0, named=True)
    capital = years["capital_cost"][whole["catch_up_years"] :]
    assert capital.max() <= 1.2 * capital.mean() and years["poles_overdue"].sum() == 0
    assert whole["optimality_gap"] < 0.01 and frame(run, "FROM replacement_plan").is_empty()
    due = frame(run, "SELECT pole_id, due_year FROM replacement_priorities WHERE tier <= 2")
    named = due.join(frame(run, "FROM work_list"), on=["pole_id", "due_year"])
    assert len(named) == len(due) > 10 and (named["year"] <= named["due_year"].clip(2027)).all()


def test_later_years_have_room_for_work_that_moves_unless_a_spent_budget_holds_it(run):
    def widths(years):
        return (years["capital_cost_high"] - years["capital_cost_low"]) / years["capital_cost"]

    free = widths(fleet(run))
    held = widths(under(run, budget_per_year=2.5e5)["programme_years"].filter(scope="fleet"))
    assert free[0] < 0.4 and (free[4:] > 1.3 * held[4:]).all()


def test_the_lists_of_work_and_of_inspections_cost_what_the_request_says(run):
    years = fleet(run)
    for view, cost in (
        ("work_list", years["capital_cost"] - years["mobilisation_cost"] - years["unnamed_cost"]),
        ("inspection_schedule", years["operating_cost"]),
    ):
        listed = frame(run, f"FROM {view}")
        by_year = np.bincount(listed["year"] - 2027, listed["cost"], 10)
        assert by_year == pytest.approx(cost.to_numpy(), abs=0.01)


def test_no_line_is_inspected_later_than_its_cycle(run):
    gaps = frame(
        run,
        "SELECT cycle_years, lead(year, 1, 2037) OVER (PARTITION BY line ORDER BY year) - year "
        "AS gap FROM (SELECT line, year FROM inspection_schedule UNION ALL SELECT line, "
        "next_inspection_year - schedule.cycle_years FROM core.line_schedule AS schedule "
        "JOIN core.life_lines USING (line_key)) JOIN core.life_lines USING (line)",
    )
    assert (gaps["gap"] <= gaps["cycle_years"]).all()


def test_the_bridge_leads_from_the_forecast_to_the_request_with_little_unexplained(run):
    bridge = (
        frame(run, "FROM request_bridge ORDER BY step, year")["cost"].to_numpy().reshape(-1, 10)
    )
    forecast = frame(run, "FROM budget_forecast WHERE scope = 'fleet' ORDER BY year LIMIT 10")
    assert bridge[0] == pytest.approx(forecast["cost"].to_numpy())
    assert bridge.sum(axis=0) == pytest.approx(fleet(run)["cost"].to_numpy())
    assert abs(bridge[3]).sum() < 0.02 * bridge[0].sum()


def test_less_money_leaves_more_overdue_and_more_risk(run):
    totals = frame(run, "FROM request_alternatives").group_by("alternative").sum()
    names = ("request", "less_10_pct", "less_20_pct", "do_nothing")
    rows = pl.concat(totals.filter(alternative=name) for name in names)
    assert (rows["expected_loss"].diff().drop_nulls() > 0).all()
    # The first cut may fall wholly on work that only pays.
    assert 0 == rows["poles_overdue"][0] <= rows["poles_overdue"][1] < rows["poles_overdue"][2]
    assert (
        rows["capital_cost"] / rows["capital_cost"][0] <= pl.Series([1.0, 0.9, 0.8, 0.0]) + 1e-9
    ).all()


def test_the_loss_is_near_that_of_the_whole_calculation(run):
    stock = load_stock(run)
    states, work = (
        States(stock, plan_terms(run.settings)),
        frame(run, "FROM work_list JOIN core.standing_poles USING (pole_id) WHERE year = 2027"),
    )
    chances = states.next_year.copy()
    for row, action in work.select("pole_row", "action").rows():
        chances[..., row] = states.after[ACTIONS.index(action)][..., row]
    exact = [states.exposure(each).reach_loss.sum() for each in (chances, states.untouched(10))]
    years = fleet(run)
    assert years["expected_loss"][0] == pytest.approx(exact[0], rel=0.03)
    assert years["expected_loss"][-1] + years["loss_avoided"][-1] == pytest.approx(
        exact[1], rel=0.02
    )


def test_the_time_limit_changes_nothing(run):
    hurried = under(run, budget_per_year=7e5, time_limit_seconds=1e-9)
    assert hurried["programme_years"].equals(under(run, budget_per_year=7e5)["programme_years"])


def test_limits_by_year_region_and_crew_hold_and_say_which_binds(run):
    region = frame(run, "FROM budget_request WHERE scope = 'region' ORDER BY capital_cost DESC")[
        "name"
    ][0]
    tables = under(
        run,
        budget_per_year=5e6,
        budget_by_year={2028: 3e6},
        budget_by_region={region.upper(): 50_000},
        max_inspections_per_year=100,
    )
    years, message = tables["programme_years"], " ".join(tables["warnings"]["message"])
    assert years.filter(name=region)["capital_cost"].max() <= 50_000.01
    assert tables["plan_years"]["budget"].to_list()[:3] == pytest.approx([5e6, 3e6, 5e6])
    assert f"The budget for {region} binds" in message and "The budget binds" not in message
    assert "plan.max_inspections_per_year binds" in message
    crews = under(run, max_poles_per_year=20)
    worked = crews["programme_years"].filter(scope="fleet")
    assert (worked["poles_replaced"] + worked["poles_reinforced"]).max() == pytest.approx(20)
    assert np.allclose(crews["programme_limits"]["short_by"], worked["poles_overdue"], atol=0.01)
    assert worked["poles_overdue"].max() > 20
    with pytest.raises(PolewiseError, match="'Nowhere', which is no region"):
        under(run, budget_by_region={"Nowhere": 1})


def test_a_spent_budget_does_not_bind_where_only_a_capped_regions_poles_are_late():
    ids = [f"P{n}" for n in range(40)]
    run = analysed(
        poles={"pole_id": ids, "install_year": 2020, "line": ["N"] * 10 + ["S"] * 30},
        lines={"line": ["N", "S"], "region": ["North", "South"]},
        inspections={"pole_id": ids, "inspected_on": 2026, "rating": [5] * 10 + [4] * 30},
        stages=PLAN,
    )
    tables = under(run, budget_per_year=100_000, budget_by_region={"North": 0})
    first = tables["programme_limits"].filter(year=2027)
    fleet_cap, north = (first.filter(pl.col("region").is_null() == x) for x in (True, False))
    assert fleet_cap["used"].item() > 85_000 and north["short_by"].item() > 0
    assert fleet_cap["short_by"].item() == 0


def test_a_pole_that_no_years_budget_could_pay_for_is_named():
    run = analysed(
        poles={"pole_id": ["Dear", "Sound"], "install_year": 2000},
        inspections={"pole_id": ["Dear", "Sound"], "inspected_on": 2026, "rating": [5, 1]},
        stages=PLAN,
    )
    short, ample = (
        " ".join(under(run, budget_per_year=x)["warnings"]["message"]) for x in (9, 1e6)
    )
    assert "cheaper work goes first: 1 pole (Dear)." in short and "Fund them apart" not in ample


def test_doing_nothing_leaves_as_many_overdue_as_a_budget_of_nothing(run):
    rows = under(run, budget_per_year=0)["programme_alternatives"]
    nothing, request = (
        rows.filter(alternative=x)["poles_overdue"] for x in ("do_nothing", "request")
    )
    assert nothing.to_list() == pytest.approx(request.to_list()) and nothing[-1] > nothing[2] > 0


def test_caps_that_miss_every_year_of_the_plan_are_said(run):
    warnings = under(run, budget_by_year={2026: 1000})["warnings"]["message"]
    assert "plan.budget_by_year caps no year of the plan, which runs from 2027" in warnings[0]


def test_treatment_follows_the_effect_that_is_set(run):
    none, strong = (
        under(run, treatment_effect_pct=pct)["programme_inspections"] for pct in (0, 70)
    )
    assert not none["treat"].any() and strong["treat"].mean() > 0.8


def test_the_summary_the_page_and_the_workbook_open_with_the_same_request(run, tmp_path):
    cost = fleet(run)["cost"][0]
    assert summarise(run.con, run.run_id)[0].title.startswith(
        f"Budget request for 2027: {short_money(cost)} (90% range"
    )
    write_reports(run.con, tmp_path)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.split('class="figure">')[1].startswith(short_money(cost))
    sheet = openpyxl.load_workbook(tmp_path / "priorities_and_budget.xlsx")["Request"]
    rows = {row[0]: row[1:] for row in sheet.iter_rows(values_only=True)}
    assert f"Budget request for 2027: ${cost:,.0f}" in rows
    assert (
        rows["This request"][0] == pytest.approx(cost) and "Risk avoided per dollar" in rows["Line"]
    )


def rejected(year=2026, poles=5, budget=None, **more):
    ids = [f"P{n}" for n in range(poles)]
    return analysed(
        poles={"pole_id": [*ids, "SOUND"], "line": "A", "install_year": 2000},
        inspections={"pole_id": [*ids, "SOUND"], "inspected_on": year, "rating": [4] * poles + [1]},
        stages=PLAN,
        settings={"plan": {"actions": [], "budget_per_year": budget}},
        **more,
    )


def test_an_overdue_pole_keeps_its_deadline_is_done_first_and_is_shown_with_how_long():
    run = rejected(2020, budget=5e6)
    assert set(frame(run, "SELECT due_year, planned_year FROM plan_late_poles").rows()) == {
        (2022, 2027)
    }
    assert "Overdue now: 5 poles (5 by 4 or more, up to 5)." in summarise(run.con, 1)[0].notes


def test_a_few_rejects_on_one_line_get_one_visit():
    assert frame(rejected(), "SELECT year FROM work_list")["year"].to_list() == [2027] * 5


def test_a_budget_changes_the_request_and_a_named_scenario_keeps_its_own():
    run = rejected()
    add_plan(run, 20_000, "lean")
    add_programme(run, "dear", with_changes(run.settings, costs={"replacement": 9000}))
    first = "SELECT scenario, capital_cost FROM scenario_requests WHERE year = 2027"
    assert dict(frame(run, first).rows()) == {"main": 50_000, "lean": 18_000, "dear": 55_000}
    add_plan(run, 30_000, "main")
    assert fleet(run)["capital_cost"][0] == 26_000


def test_commitments_are_obeyed_and_those_that_break_a_deadline_are_named():
    rules = [("P0", "not_before", 2030), ("P1", "retire_in", 2028), ("SOUND", "do_in", 2031)]
    run = rejected(
        poles=3, commitments=pl.DataFrame(rules, ["pole_id", "rule", "year"], orient="row")
    )
    work = dict(frame(run, "SELECT pole_id, year FROM work_list").rows())
    assert work == {"P0": 2030, "P2": 2027, "SOUND": 2031}
    assert fleet(run)["poles_overdue"].to_list()[:4] == [0, 1, 1, 0]
    baseline = "FROM request_alternatives WHERE alternative = 'replace_on_rejection' ORDER BY year"
    assert frame(run, baseline)["poles_overdue"].to_list()[:4] == [0, 1, 1, 0]
    assert "holds back work past its deadline: 1 pole (P0)" in said(run)


def test_a_commitment_that_the_budget_cannot_keep_is_said():
    run = rejected(
        commitments=[{"line": "A", "rule": "do_in", "year": 2028}],
        budget=45_000,
    )
    assert frame(run, "SELECT year FROM work_list")["year"].to_list() == [2028] * 4 + [2029] * 2
    assert "cannot be kept within the limits: 2 poles" in said(run)
    assert "binds in 2028: the work that is due needs 14,160 more" in said(run)


def visits(passed_over_in, result, **settings):
    """A line seen in 2020, but for two poles that were last seen in another year."""
    ids = [f"P{n}" for n in range(40)]
    run = analysed(
        poles={"pole_id": ids, "line": "A", "install_year": 1960},
        inspections={
            "pole_id": ids,
            "inspected_on": [2020] * 38 + [passed_over_in] * 2,
            "result": ["sound"] * 38 + [result] * 2,
        },
        settings=settings,
        stages=PLAN,
    )
    return frame(run, "SELECT year, poles FROM inspection_schedule ORDER BY year").rows()


def test_a_few_poles_get_their_own_visit_only_if_their_line_would_be_too_late():
    dear = {"costs": {"inspection": 5000}}
    assert visits(2018, "sound", **dear) == [(2028, 2), (2030, 38)]
    for year, result in ((2018, "reinforced"), (2018, "rejected"), (2024, "sound")):
        assert visits(year, result, **dear) == [(2030, 40)]


def test_a_truss_comes_back_as_a_replacement():
    run = analysed(
        poles={"pole_id": ["OLD", "NEW"], "install_year": 1980, "reinforced_year": [2012, None]},
        inspections=[{"pole_id": "NEW", "inspected_on": 2026, "rating": 4, "restorable": True}],
        settings={"plan": {"years": 20, "reinforcement_life_years": 18}},
        stages=PLAN,
    )
    work = frame(run, "SELECT pole_id, year, action FROM work_list").rows()
    assert work == [("NEW", 2027, "reinforce"), ("OLD", 2030, "replace")]
    assert fleet(run).filter(year=2045)["poles_replaced"].item() == pytest.approx(1)


COUNTS = [
    {
        "line": "A",
        "install_year": 1966,
        "inspection_year": year,
        "poles_inspected": 500,
        "poles_rejected": n,
    }
    for year, n in ((2006, 10), (2016, 30), (2026, 60))
]


@pytest.mark.parametrize(
    "records",
    [
        {"line_inspections": COUNTS},
        {"age_profile": {"install_year": range(1960, 2020), "poles": 100}},
        {
            "line_inspections": COUNTS,
            "poles": [{"pole_id": "P", "line": "A", "install_year": 2010}],
        },
    ],
    ids=["counts", "age profile", "counts beside a register"],
)
def test_poles_with_no_names_get_a_request_for_what_is_forecast(records):
    run = analysed(**records, stages=PLAN, settings={"plan": {"level_price": 0}})
    years = fleet(run)
    forecast = frame(run, "FROM budget_forecast WHERE scope = 'fleet' ORDER BY year LIMIT 10")
    found = forecast["expected_replacements"] - forecast["backlog_replacements"]
    assert years["expected_rejections"].sum() == pytest.approx(found.sum(), rel=0.03)
    assert years["capital_cost"][0] > 1e5 and years["operating_cost"].sum() > 0
    assumed = frame(run, "FROM assumptions WHERE name = 'plan.reinforced_share_pct'")
    reasons = [reason.split(":")[0] for reason in assumed["reason"]]
    assert reasons == ([] if "age_profile" in records else ["Assumed"])
    assert frame(run, "SELECT treatment_cost FROM budget_request")["treatment_cost"].sum() == 0


@pytest.mark.parametrize(
    "records",
    [
        {"age_profile": {"install_year": range(2012, 2026), "poles": 20}},
        {"poles": [{"pole_id": f"P{n}", "install_year": 2012 + n % 14} for n in range(280)]},
    ],
    ids=["age profile", "register"],
)
def test_a_long_plan_of_short_lives_budgets_the_new_poles_that_wear_out(records):
    plan = {"years": 20, "actions": [], "level_price": 0}
    settings = {"plan": plan, "life": {"mean_life_years": {"wood": 12}}}
    settings |= {"forecast": {"inspection_cycle_years": 2}}
    run = analysed(**records, stages=PLAN, settings=settings)
    forecast = frame(run, "FROM budget_forecast WHERE scope = 'fleet'")["expected_replacements"]
    assert forecast.sum() > 1.4 * 280
    assert fleet(run)["expected_rejections"].sum() == pytest.approx(forecast.sum(), rel=0.05)


@pytest.mark.parametrize("share", [None, 40])
def test_an_age_profile_has_its_work_in_every_year_and_no_truss_unless_a_share_is_set(share):
    profile = {"install_year": range(1960, 2020), "poles": 100}
    settings = {"plan": {"reinforced_share_pct": share}}
    run = analysed(age_profile=profile, stages=PLAN, settings=settings)
    years, whole = fleet(run), frame(run, "FROM programmes").row(0, named=True)
    assert whole["reinforced_share_pct"] == (share or 0) and whole["catch_up_years"] == 0
    assert frame(run, "FROM inspection_schedule WHERE years_early > 0").is_empty()
    jobs, found = years["poles_replaced"] + years["poles_reinforced"], years["expected_rejections"]
    assert jobs.to_list() == pytest.approx([found[0], *found[:-1]], rel=1e-3)
    trussed = years["poles_reinforced"].sum() / jobs.sum()
    assert trussed == pytest.approx((share or 0) / 100, abs=1e-3)


def test_work_that_falls_just_past_the_plan_is_not_passed_off_as_a_saving():
    run = analysed(line_inspections=COUNTS, stages=PLAN)
    found = frame(run, "FROM budget_forecast WHERE scope = 'fleet' AND year = 2036")["cost"].item()
    notes = " ".join(summarise(run.con, 1)[0].notes)
    [after] = re.findall(r"Work of \$(\d+)K on rejects that are found by 2036 falls after", notes)
    assert 1000 * int(after) == pytest.approx(found, rel=0.01)
    assert "Trusses take $120K off the forecast" in notes  # 20 of 60 poles, at 6,000 less


def test_the_share_that_takes_a_truss_comes_from_the_work_before_the_inspections():
    ids = [f"P{n}" for n in range(40)]
    records = {
        "poles": {"pole_id": ids, "install_year": 1980},
        "inspections": {
            "pole_id": ids,
            "inspected_on": 2022,
            "rating": 4,
            "restorable": [True] * 30 + [False] * 10,
        },
    }
    work = {"pole_id": ids, "done_on": 2023, "action": ["reinforce"] * 10 + ["replace"] * 30}
    shares = [
        frame(
            analysed(**records, **more, stages=PLAN), "SELECT reinforced_share_pct FROM programmes"
        ).item()
        for more in ({}, {"work": work})
    ]
    assert shares == [75, 25]


def test_no_future_reject_takes_a_truss_where_ratings_alone_let_no_known_one():
    ids = [f"P{n}" for n in range(60)]
    run = analysed(
        poles={"pole_id": ids, "install_year": 1970},
        inspections={"pole_id": ids, "inspected_on": 2026, "rating": [4] * 20 + [1] * 40},
        stages=PLAN,
    )
    assert frame(run, "SELECT reinforced_share_pct FROM programmes").item() == 0
    assert fleet(run)["reinforcement_cost"].sum() == 0


def test_an_age_profiles_overdue_poles_are_all_that_the_budget_leaves():
    profile = {"install_year": range(1960, 2020), "poles": 100}
    years = fleet(
        analysed(age_profile=profile, stages=PLAN, settings={"plan": {"budget_per_year": 1e6}})
    )
    found = years["expected_rejections"].to_numpy()
    left = np.r_[found[0], found[:-1]].cumsum() - years["poles_replaced"].to_numpy().cumsum()
    assert years["poles_overdue"].to_numpy() == pytest.approx(left, abs=0.1)
