"""Deadlines, trusses and the best action."""

import numpy as np
import pytest

from polewise.flows.explain.pole import explain_pole
from polewise.flows.stages.risk.stock import load_stock, plan_terms
from polewise.models.planning.actions import action_gain
from polewise.models.planning.assess import best_of, pole_prospects
from polewise.models.planning.states import States
from polewise.models.planning.value import replacement_worth
from tests.support.running import analysed

POLES = {
    **{name: {} for name in ("rejected", "worse", "weak", "hollow", "thin", "trussable")},
    "sound": {"install_year": 2019},
    "overloaded": {"loading_pct": 140, "install_year": 2010},
    "undated": {"loading_pct": 140, "install_year": None},
    "guessed": {"pole_class": "7", "span_m": 70, "install_year": 2010},
    "rusty": {"material": "steel", "loading_pct": 90},
    "trussed": {"reinforced_year": 2015},
    "old_truss": {"reinforced_year": 2003},
    "failed_truss": {"reinforced_year": 2015},
    "ancient": {"install_year": 1925},
    "dead_end": {"line": "L", "position": 3, "structure_type": "anchor"},
    **{f"L{n}": {"line": "L", "position": n} for n in (1, 2, 4, 5, 6)},
}
REJECT = {"result": "rejected", "restorable": True}
VISITS = [
    ("rejected", 2020, REJECT | {"remaining_strength_pct": 60, "restorable": False}),
    ("rejected", 2025, REJECT | {"remaining_strength_pct": 55, "restorable": False}),
    ("worse", 2020, REJECT),
    ("worse", 2025, {"result": "priority_rejected"}),
    ("weak", 2019, {"result": "decayed", "remaining_strength_pct": 60}),
    ("weak", 2025, {"result": "decayed", "remaining_strength_pct": 55}),
    ("hollow", 2010, {"result": "decayed", "shell_thickness_mm": 90}),
    ("hollow", 2018, {"result": "decayed", "shell_thickness_mm": 20}),
    ("hollow", 2025, {"result": "decayed", "shell_thickness_mm": 15}),
    ("thin", 2020, REJECT | {"remaining_strength_pct": 15}),
    ("trussable", 2020, REJECT | {"remaining_strength_pct": 60}),
    ("rusty", 2010, {"result": "sound", "remaining_strength_pct": 95}),
    ("rusty", 2017, {"result": "decayed", "remaining_strength_pct": 85}),
    ("rusty", 2025, {"result": "decayed", "remaining_strength_pct": 80}),
    ("overloaded", 2025, {"result": "sound"}),
    ("trussed", 2014, REJECT | {"remaining_strength_pct": 55}),
    ("failed_truss", 2020, REJECT | {"remaining_strength_pct": 60}),
    ("dead_end", 2020, {"result": "priority_rejected", "remaining_strength_pct": 10}),
    *((name, 2020, {"result": "sound"}) for name in ("sound", "L1", "L2", "L4", "L5", "L6")),
]
DUE = {
    **dict.fromkeys(("rejected", "worse", "thin", "trussable", "failed_truss"), 2022),
    **{"weak": 2021, "hollow": 2020, "rusty": 2019, "dead_end": 2021},
    **{"overloaded": 2012, "undated": 1927, "trussed": 2035, "old_truss": 2023},
}


def as_of(year, **settings):
    return analysed(
        poles=[{"pole_id": name, "install_year": 1995} | pole for name, pole in POLES.items()],
        inspections=[{"pole_id": name, "inspected_on": on} | seen for name, on, seen in VISITS],
        as_of=year,
        settings=settings,
        stages=["risk"],
    )


def by_pole(run, view="replacement_priorities"):
    return {row["pole_id"]: row for row in run.con.table(view).pl().to_dicts()}


@pytest.fixture(scope="module")
def run():
    return as_of(2026)


@pytest.fixture(scope="module")
def ranked(run):
    return by_pole(run)


def test_no_deadline_moves_from_run_to_run(ranked):
    earlier = by_pole(as_of(2020))
    for poles in (earlier, ranked):
        assert {name: pole["due_year"] for name, pole in poles.items() if pole["due_year"]} == DUE
    assert (earlier["rejected"]["years_overdue"], ranked["rejected"]["years_overdue"]) == (None, 5)


def test_an_overloaded_poles_deadline_can_run_from_the_loading_study():
    poles = by_pole(as_of(2026, code={"loads_year": 2025}))
    assert [poles[name]["due_year"] for name in ("overloaded", "undated", "rusty")] == [2027] * 3


def test_recorded_loads_make_a_pole_due_and_its_like_is_not_offered(run, ranked):
    pole, stock = ranked["overloaded"], load_stock(run)
    assert (pole["tier"], pole["due_reason"]) == (2, "fails the code")
    # Class 4 holds 2,400 lbf. At 140%, class 3's 3,000 is too little and class 2's 3,700 enough.
    assert pole["best_action"] == "upgrade_class" and "a class 2 pole" in pole["reason"]
    assert (pole["cost"], pole["best_action_cost"]) == (8000, pytest.approx(8000 * 1.15**2))
    assert (np.isfinite(stock.action_costs[:, ~stock.in_kind_open].T) == [0, 1, 0, 0]).all()


def test_a_sound_pole_overloaded_on_assumed_loads_rises_but_is_not_due(ranked):
    pole = ranked["guessed"]
    assert (pole["tier"], pole["due_year"]) == (3, None) and "survey" in pole["reason"]
    assert pole["benefit_cost_ratio"] < 1 < pole["best_action_ratio"]


def test_no_truss_goes_on_a_pole_too_weak_for_one_or_on_another_truss(run):
    stock = load_stock(run)
    names = run.con.sql("SELECT pole_id FROM core.standing_poles ORDER BY pole_row").pl()["pole_id"]
    assert names.filter(np.isfinite(stock.reinforcement_cost)).to_list() == ["weak", "trussable"]


def test_a_truss_gives_its_strength_for_its_life_and_then_the_pole_is_due(run, ranked):
    strength, names = by_pole(run, "pole_reliability"), ("trussed", "old_truss", "failed_truss")
    assert [strength[name]["remaining_strength_pct"] for name in names] == [90, 60, 60]
    assert [ranked[name]["tier"] for name in names] == [4, 2, 2]
    decay = "SELECT max(decay_probability) FROM pole_risk_by_year WHERE pole_id = 'trussed'"
    assert run.con.sql(decay).fetchall() == [(0,)]


def test_a_decayed_dead_end_brings_down_both_segments_and_costs_what_an_anchor_does(run, ranked):
    risk = by_pole(run, "pole_risk")["dead_end"]
    assert (ranked["dead_end"]["rank"], ranked["dead_end"]["cost"]) == (1, 24_000)
    assert risk["next_year_failure_probability"] > 0.5
    assert risk["cascade_loss"] / risk["own_loss"] == pytest.approx(5 * 8000 / 24_000, rel=0.01)


def test_a_pole_that_has_probably_decayed_is_marked_to_inspect(ranked):
    assert [ranked[name]["best_action"] for name in ("ancient", "sound")] == ["inspect", "monitor"]
    assert "inspect it now" in ranked["ancient"]["reason"]


def test_the_best_action_is_that_of_trying_every_action_on_every_pole(run):
    stock, terms = load_stock(run), plan_terms(run.settings)
    states = States(stock, terms)
    prospects = pole_prospects(states)
    after = np.stack([states.added_loss(chances) for chances in states.after])
    net = replacement_worth(stock, prospects, terms).net_benefit[0]
    net = net + action_gain(stock, terms, prospects.new_loss, after)
    wanted = np.where((stock.tier > 0) | (np.nanmax(net, 0) > 0), np.nanargmax(net, 0), 0)
    assert best_of(stock, terms).action.tolist() == wanted.tolist() and len(set(wanted)) > 2


def test_every_explanation_has_its_code_check_and_its_best_action_adds_up(run):
    for name in ("trussed", "dead_end", "trussable"):
        parts = explain_pole(run, name)
        assert parts["Code check"][-1][0] == "Meets the code" and "nan" not in str(parts)
    shown = {name: value for part in parts.values() for name, value, _ in part}
    avoided, later, cost, new, after, rent, years, benefit = (
        float(shown[name].replace(",", ""))
        for name in (
            *("loss avoided", "later replacement spared", "planned replacement, C"),
            *("yearly loss, if new", "yearly loss after it", "a new pole's yearly share, r"),
            *("years that it lasts", "its benefit"),
        )
    )
    assert benefit == pytest.approx(avoided + later - cost + (new - after + rent) * years, abs=3)
