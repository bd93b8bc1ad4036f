"""Dates that stand for "not known", and real ones that look like them."""

import random
from datetime import date, timedelta

import pytest

from tests.support.inputs import read


def ordinary(form="%Y-%m-%d", rows=300):
    chance = random.Random(2)
    days = (date(1975, 1, 1) + timedelta(chance.randrange(12_000)) for _ in range(rows))
    return [(f"L{i % 3}", day.strftime(form)) for i, day in enumerate(days)]


def on_each_line(day, rows=30):
    return [(f"L{i % 3}", day) for i in range(rows)]


def named_rows(folder, poles, **settings):
    rows = "".join(f"P{i},{line},{day}\n" for i, (line, day) in enumerate(poles))
    sheet = read(folder, f"pole_id,line,install_date\n{rows}", **settings)
    named = sheet.problems.filter(rule="install_year_placeholder")["row_number"].to_list()
    assert sheet.records["poles"]["install_year"].null_count() == len(named)
    return named


@pytest.mark.parametrize(
    ("form", "day"),
    [
        ("%Y-%m-%d", "1901-01-01"),
        ("%Y-%m-%d", "1970-01-01"),
        ("%Y-%m-%d", "1999-12-31"),
        ("%Y-%m-%d", "2003-06-17"),
        ("%Y-01-01", "1901-01-01"),
        ("%Y", "1901"),
        ("%Y", "1920"),
        ("%Y", "1950"),
    ],
)
def test_a_heap_or_a_far_year_is_named_and_unknown(tmp_path, form, day):
    poles = on_each_line(day) + ordinary(form)
    assert named_rows(tmp_path, poles) == list(range(2, 32))
    assert named_rows(tmp_path, poles, real_dates=[day]) == []


@pytest.mark.parametrize(
    "poles",
    [
        [("New", "1970-01-01")] * 80 + ordinary(),
        [("New", "1931")] * 80 + ordinary("%Y"),
        [("L1", "1988-06-17")] * 25 + ordinary(),
        on_each_line("1966-01-01", 90),
        on_each_line("1990-01-01") + ordinary("%Y-01-01"),
        on_each_line("1950", 120) + ordinary("%Y", 180),
        [("L1", "1925"), *ordinary("%Y")],
    ],
    ids=["a line", "an old line", "a job", "all", "years as days", "survivors", "one old pole"],
)
def test_work_truly_done_at_one_time_is_kept(tmp_path, poles):
    assert named_rows(tmp_path, poles) == []


def test_a_removal_on_day_zero_leaves_the_pole_standing_but_a_storm_does_not(tmp_path):
    days = ["1970-01-01 00:00:00"] * 3 + ["2019-08-12"] * 40 + ["2011-02-03", "2012-05-06"]
    rows = "".join(f"K{i},1958,{day}\n" for i, day in enumerate(days))
    sheet = read(tmp_path, f"pole_id,install_year,removal_date\n{rows}")
    assert sheet.records["poles"]["removed_year"].to_list()[:5] == [None, None, None, 2019, 2019]
    assert "rows 2, 3, 4." in sheet.doubts[0].question


def test_a_year_that_is_far_on_three_lines_is_doubted_on_an_older_one(tmp_path):
    older = [("Old", "1930")] * 5 + [("Old", "1955")] * 60
    poles = on_each_line("1930", 9) + older + [("Oldest", "1925")] * 40 + ordinary("%Y")
    assert named_rows(tmp_path, poles) == list(range(2, 16))
