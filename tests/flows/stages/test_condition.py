"""A pole's events, in order, give its condition."""

from datetime import date

import pytest

from polewise.flows.explain.pole import explain_pole
from polewise.sql.statements import select
from tests.support.running import analysed


def pole(tag, year=1970, **more):
    return {"pole_id": tag, "install_year": year, "line": "A", **more}


def visit(tag, year, result, strength=None, method=None, month=6):
    found = {"result": result, "remaining_strength_pct": strength, "method": method}
    return {"pole_id": tag, "inspected_on": date(year, month, 1), **found}


def job(tag, year, action, month=9, **more):
    return {"pole_id": tag, "done_on": date(year, month, 1), "action": action, **more}


def fall(tag, year, cause, **more):
    return {"pole_id": tag, "failed_on": date(year, 3, 1), "cause": cause, **more}


def fleet(**inputs):
    return analysed(stages=["fleet"], **inputs).con


def by_tag(con, columns, table="standing_poles"):
    rows = con.sql(f"SELECT pole_id, {columns} FROM core.{table}").fetchall()
    assert len(rows) == len({row[0] for row in rows})
    return {row[0]: row[1:] for row in rows}


def warned(con, topic):
    found = con.sql(f"SELECT message FROM warnings WHERE topic = '{topic}'").fetchall()
    return " ".join(message for (message,) in found)


# The visits, and then the strength that stands and since when it is rejected, a priority and weak.
FINDINGS = {
    "patrol after a bore": (
        [(2024, "decayed", 45, "bore"), (2026, "sound", None, "V - VISUAL REPORT")],
        (45, None, None, 2024),
    ),
    "patrol after a rejection": (
        [(2024, "priority_rejected", 20, "bore"), (2026, "sound", None, "visual")],
        (20, 2024, 2024, 2024),
    ),
    "verdict after a figure": ([(2020, "rejected", 50), (2026, "sound")], (50, 2020, None, 2020)),
    "verdict after a verdict": ([(2020, "rejected"), (2026, "sound")], (None, None, None, None)),
    "dug out after a bore": (
        [(2020, "rejected", 50, "bore"), (2022, "decayed", 80, "full excavation")],
        (80, None, None, None),
    ),
    "bored after being dug out": (
        [(2020, "rejected", 50, "X - EXCAVATED REJECT"), (2022, "sound", 90, "sound & bore")],
        (50, 2020, None, 2020),
    ),
    "bored again in the year": (
        [(2020, "rejected", None, "visual", 3), (2020, "sound", 90, "bore", 8)],
        (90, None, None, None),
    ),
    "rejected again": (
        [(2012, "rejected", 60), (2022, "priority_rejected", 30)],
        (30, 2012, 2022, 2012),
    ),
    "cleared, then rejected": (
        [(2002, "rejected", 60), (2012, "sound", 85), (2022, "rejected", 55)],
        (55, 2022, None, 2022),
    ),
    "rejected on sight after a good bore": (
        [(2012, "sound", 98, "bore"), (2022, "rejected", None, "visual")],
        (None, 2022, None, None),
    ),
}  # fmt: skip


@pytest.fixture(scope="module")
def conditions():
    visits = [visit(tag, *each) for tag, (seen, _) in FINDINGS.items() for each in seen]
    con = fleet(poles=[pole(tag) for tag in FINDINGS], inspections=visits)
    columns = "remaining_strength_pct, rejected_since_year, priority_since_year, weak_since_year"
    return by_tag(con, columns)


@pytest.mark.parametrize("case", FINDINGS)
def test_a_finding_stands_until_a_method_as_good_retests_it(conditions, case):
    assert conditions[case] == FINDINGS[case][1]


def test_methods_are_told_from_their_words():
    methods = {
        "BX - SOUND & BORE REJECT": "sound_and_bore",
        "PX": "partial_excavation",
        "TD - EXTERNAL TREAT W/ DECAY": "full_excavation",
        "Sound and selective bore": "selective_bore",
        "Hammer, no bore": "sound",
        "Drone patrol": "visual",
        "Routine": None,
    }
    con = fleet(inspections=[visit(text, 2020, "sound", None, text) for text in methods])
    assert by_tag(con, "method") == {text: (code,) for text, code in methods.items()}


def test_a_truss_answers_a_rejection_whichever_file_tells_of_it():
    tags = ("work", "register", "result", "all", "again", "deferred", "cancelled", "listed")
    con = fleet(
        poles=[pole(t, reinforced_year=2023 if t in ("register", "all") else None) for t in tags],
        inspections=[
            *(visit(tag, 2022, "rejected", 50) for tag in tags),
            *(visit(tag, 2023, "reinforced", 50, month=10) for tag in ("result", "all")),
            visit("work", 2025, "decayed", 48),
            visit("again", 2025, "rejected", 30),
        ],
        work=[
            *(job(tag, 2023, "reinforce", cost=900) for tag in ("work", "all", "again")),
            job("all", 2023, "reinforce", month=10),
            job("deferred", 2023, "not_done"),
            job("cancelled", 2023, "reinforce", job_status="not_done"),
            {"pole_id": "listed", "action": "reinforce"},
        ],
    )
    assert by_tag(con, "reinforced_year, rejected_since_year, weak_since_year") == {
        **dict.fromkeys(tags[:4], (2023, None, None)),
        "again": (2023, 2025, 2025),
        **dict.fromkeys(tags[5:], (None, 2022, 2022)),
    }
    assert by_tag(con, "source, cost, rejected_year", "work_done") == {
        **dict.fromkeys(("work", "all", "again"), ("work", 900, 2022)),
        "register": ("register", None, 2022),
        "result": ("inspections", None, 2022),
    }
    assert set(by_tag(con, "rejection_year", "poles").values()) == {(2022,)}
    assert "(listed)" in warned(con, "work")


@pytest.mark.parametrize("registered", [None, 2024, 2025, 2026])
def test_a_replacement_counts_once_whether_or_not_the_register_shows_it(registered):
    places = {"same": 1, "named": 2, "unnamed": 3, "other": 4}
    poles = [pole(tag, position=place, pole_class="3") for tag, place in places.items()]
    new = {"same": "same", "named": "N2", "unnamed": "N3" if registered else "unnamed"}
    if registered:
        poles += [pole(new[tag], registered, position=places[tag]) for tag in new]
    con = fleet(
        poles=poles,
        inspections=[visit(tag, 2025, "rejected", 40) for tag in new],
        work=[
            job("same", 2025, "replace_with_steel", cost=1),
            job("named", 2025, "replace", new_pole_id="N2", pole_class="1", cost=2),
            job("unnamed", 2025, "replace", cost=3),
        ],
    )
    year = registered or 2025
    assert by_tag(con, "position, install_year, material, rejected") == {
        "same": (1, year, "steel", False),
        "N2": (2, year, "wood", False),
        new["unnamed"]: (3, year, "wood", False),
        "other": (4, 1970, "wood", False),
    }
    assert by_tag(con, "pole_class")["N2"] == ("1",)
    assert by_tag(con, "year, action, new_pole_id, cost", "work_done") == {
        "same": (2025, "replace", None, 1),
        "named": (2025, "replace", "N2", 2),
        "unnamed": (2025, "replace", "N3" if registered else None, 3),
    }
    gone = "SELECT install_year, rejection_year, removed_year FROM core.poles WHERE NOT standing"
    assert con.sql(gone).fetchall() == [(1970, 2025, 2025)] * 3


def test_a_chain_of_new_tags_keeps_the_place():
    con = fleet(
        poles=[pole("1", span_m=80, capacity_knm=90), pole("2")],
        work=[
            job("1", 2005, "replace", new_pole_id="X"),
            job("X", 2020, "replace_with_frp", new_pole_id="Z"),
        ],
        inspections=[visit("X", 2019, "rejected"), visit("Z", 2024, "sound")],
    )
    found = by_tag(con, "pole_row, span_m, capacity_knm, last_inspection_year")
    assert found == {"Z": (0, 80, None, 2024), "2": (1, None, None, None)}
    assert [row[:2] for row in select(con, "read/explain/history", pole_id="Z").rows()] == [
        ("2005-09-01", "installed as X: wood"),
        ("2019-06-01", "rejected"),
        ("2020-09-01", "replaced by Z"),
        ("2020-09-01", "installed: frp"),
        ("2024-06-01", "sound"),
    ]


def test_explain_shows_the_events_and_what_stands():
    visits = [visit("1", 2024, "decayed", 45, "bore"), visit("1", 2026, "sound", None, "visual")]
    run = analysed(poles=[pole("1")], inspections=visits, work=[job("1", 2024, "treat", cost=30)])
    assert [step[1] for step in explain_pole(run, "1")["History"]] == [
        "installed: wood",
        "decayed, 45% of its strength, bore",
        "treated, at a cost of 30",
        "sound, visual",
        "under two thirds since 2024, the finding of 2024, which no later visit retested",
    ]


def test_pulling_the_old_pole_later_leaves_the_new_one_standing():
    work = [job("1", 2024, "replace"), job("1", 2025, "remove"), job("2", 2025, "remove")]
    con = fleet(poles=[pole("1"), pole("2"), pole("3")], work=[*work, job("3", 2021, "treat")])
    assert by_tag(con, "install_year, treatment_year") == {"1": (2024, None), "3": (1970, 2021)}


def test_the_day_tells_whose_rejection_it_is():
    set_on = {"after": date(2025, 9, 20), "before": date(2025, 2, 1), "year only": date(2025, 1, 1)}
    con = fleet(
        poles=[
            *(pole(str(n), installed_on=date(1970, 5, 1)) for n in range(3)),
            *(pole(tag, 2025, installed_on=day) for tag, day in set_on.items()),
        ],
        inspections=[visit(tag, 2025, "rejected") for tag in set_on],
    )
    rejected = by_tag(con, "rejected")
    assert [tag for tag in set_on if rejected[tag][0]] == ["before"]
    inferred = "SELECT install_year, rejection_year FROM core.poles WHERE install_year_inferred"
    assert con.sql(inferred).fetchall() == [(1970, 2025)] * 2


def test_a_fall_ends_a_life_and_is_a_rejection_only_from_decay():
    tags = ("rot", "car", "seen again", "replaced")
    con = fleet(
        poles=[pole(tag) for tag in tags],
        inspections=[*(visit(tag, 2015, "sound") for tag in tags), visit(tags[2], 2025, "sound")],
        failures=[
            fall("rot", 2020, "decay"),
            fall("car", 2020, "vehicle"),
            *(fall(tag, 2020, "wind") for tag in tags[2:]),
            fall(None, 2020, "wind", line="A", poles_down=5),
        ],
        work=[job("replaced", 2020, "replace", month=3)],
    )
    old = "poles WHERE install_year = 1970"
    assert by_tag(con, "removed_year, last_sound_year, rejection_year", old) == {
        "rot": (2020, 2015, 2020),
        **dict.fromkeys(tags[1:], (2020, 2015, None)),
    }
    assert by_tag(con, "install_year") == dict.fromkeys(tags[2:], (2020,))
    wind = "SELECT sum(poles_down) FROM core.failures WHERE cause = 'wind'"
    assert con.sql(wind).fetchall() == [(5,)]
    assert "(car, rot)" in warned(con, "failures")


def test_commitments_reach_the_poles_that_they_still_concern():
    con = fleet(
        poles=[
            *(pole(tag) for tag in ("line", "own", "done")),
            pole("leaving", removed_year=2030, line="B"),
            pole("to be replaced", removed_year=2028, line="B"),
            pole("to be replaced", 2028, line="B"),
        ],
        work=[job("done", 2026, "replace")],
        commitments=[
            {"line": "a", "rule": "do_in", "year": 2029},
            {"pole_id": "own", "rule": "do_in", "year": 2027},
            {"pole_id": "own", "rule": "retire_in", "year": 2040},
            {"line": "B", "rule": "not_before", "year": 2028},
            {"line": "Nowhere", "rule": "retire_in", "year": 2028},
        ],
    )
    assert by_tag(con, "do_in_year, not_before_year, retire_year") == {
        "line": (2029, None, None),
        "own": (2027, None, 2040),
        "done": (None, None, None),
        "leaving": (None, 2028, 2030),
        "to be replaced": (None, 2028, None),
    }
    assert "(Nowhere)" in warned(con, "commitments")


@pytest.mark.parametrize(("as_of", "told"), [(2025, False), (2026, True), (2027, False)])
def test_records_that_end_last_year_bring_a_word_on_planning_this_one(as_of, told):
    con = fleet(inspections=[visit("1", 2025, "sound")], as_of=as_of)
    assert ("--as-of 2025" in warned(con, "first budget year")) == told


def test_a_pole_that_is_replaced_falls_and_is_replaced_again_in_one_year_stands():
    con = fleet(
        poles=[pole("P1")],
        work=[job("P1", 2020, "replace", month=2), job("P1", 2020, "replace", month=4)],
        failures=[fall("P1", 2020, "wind")],
    )
    assert by_tag(con, "install_year") == {"P1": (2020,)}
