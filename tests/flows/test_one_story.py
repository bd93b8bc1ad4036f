"""The summary and `explain` agree with the request, and say why other figures differ."""

import pytest

from polewise.flows.explain.pole import explain_pole
from polewise.flows.summary import summarise
from tests.support.running import analysed


@pytest.fixture(scope="module")
def run():
    ids = [f"P{n}" for n in range(6)]
    return analysed(
        poles={"pole_id": ids, "line": "A", "install_year": 2000},
        inspections={"pole_id": ids, "inspected_on": 2025, "rating": [4] * 5 + [1]},
        failures=[{"line": "A", "failed_on": 2026, "cause": "wind", "poles_down": 1}],
        settings={"plan": {"actions": []}},
    )


def notes(run, title):
    (section,) = (s for s in summarise(run.con, run.run_id) if s.title.startswith(title))
    return list(section.notes)


def test_explain_gives_the_work_that_a_request_with_no_budget_names(run):
    plans = [explain_pole(run, pole)["Rank"][-1][1] for pole in ("P0", "P5")]
    assert plans == ["2027: replace", "no work named"]


def test_the_forecast_says_why_the_request_is_another_amount(run):
    """The largest step is one visit at 10,000."""
    _, lead, step, *_ = notes(run, "Forecast")
    [(cost,)] = run.con.sql(
        "SELECT cost FROM budget_request WHERE scope = 'fleet' AND year = 2027"
    ).fetchall()
    assert lead.startswith(f"The request for 2027 is ${cost / 1000:.1f}K")
    assert step.startswith("- Mobilisation") and step.endswith("+$10.0K")


def test_one_year_of_failures_is_no_span(run):
    assert "in 2026: 1 recorded" in notes(run, "Standing poles")[-1]


def test_rejects_that_an_early_inspection_puts_past_the_plan_are_not_called_a_saving():
    counts = [
        {
            "line": line,
            "install_year": 1975,
            "inspection_year": year,
            "poles_inspected": 400,
            "poles_rejected": rejected,
        }
        for line in "ABC"
        for year, rejected in ((2005, 10), (2015, 60), (2025, 120))
    ]
    counted = analysed(line_inspections=counts, settings={"plan": {"budget_per_year": 500_000}})
    assert any("after 2036 on this schedule: put off" in note for note in notes(counted, "Budget"))
    on_cycle = analysed(
        line_inspections=counts,
        settings={"plan": {"years": 20}, "forecast": {"inspection_cycle_years": 1}},
    )
    assert not any("put off" in note for note in notes(on_cycle, "Budget"))


@pytest.mark.parametrize(("spent", "warned"), [(15_000, True), (8_500, False)])
def test_a_price_far_from_what_the_yearly_totals_cost_is_warned_of(spent, warned):
    run = analysed(
        age_profile=[{"install_year": 1970, "poles": 500}],
        yearly_totals=[
            {"year": year, "poles_replaced": 10, "cost": 10 * (spent if year > 2023 else 100)}
            for year in range(2020, 2027)
        ],
        settings={"costs": {"inflation": 0}},
        stages=["pricing"],
    )
    said = " ".join(row[0] for row in run.con.sql("SELECT message FROM warnings").fetchall())
    assert ("yearly totals since" in said) == warned
    assert ("since 2024 come to 15,000 a pole" in said) == warned
