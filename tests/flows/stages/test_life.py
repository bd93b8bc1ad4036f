"""The life stage: which curve each pole gets, and what the run says of it."""

import numpy as np
import polars as pl
import pytest
from pytest import approx

from benchmarks import life_fleets, life_worlds
from polewise.flows.studies.backtest import backtest
from tests.support.life import counts, fit, life_run, simulated_records, view, warned

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
AGEING = [
    *counts("Ash", 1965, 400, {1995: 25, 2005: 69, 2015: 130, 2025: 124}),
    *counts("Elm", 1975, 400, {1995: 2, 2005: 14, 2015: 47, 2025: 99}),
    *counts("Fir", 1985, 400, {1995: 0, 2005: 3, 2015: 16, 2025: 55}),
]
DURABLE = counts("Yew", 1975, 1000, {1985: 20, 1995: 3, 2005: 2, 2015: 1, 2025: 1})
PROFILE = [{"install_year": year, "poles": min(year - 1949, 50)} for year in range(1950, 2027)]
TOTALS = [{"year": year, "poles_replaced": 40} for year in range(2017, 2027)]


def ten_years(run, name="fleet"):
    return view(run, "budget_forecast", name=name, year=2036).row(0, named=True)


@pytest.fixture(scope="module")
def fleet():
    truth = life_fleets.Truth(foretelling=True, poor_vintage=0.75)
    return life_fleets.simulate(truth, np.random.default_rng(3))


@pytest.fixture(scope="module")
def rated(fleet):
    return life_run(**simulated_records(fleet))


def test_the_study_gets_the_forecast_of_a_refresh(fleet, rated):
    direct, total = life_worlds.forecasts(fleet), ten_years(rated)
    assert total["cumulative_replacements"] == approx(direct["weighted"], rel=0.002)
    assert total["cumulative_replacements_high"] == approx(direct["weighted_high"], rel=0.005)
    assert direct["weighted_3"] == approx(direct["actual_3"], rel=0.15)


def test_weights_and_factors_are_published(rated):
    models = view(rated, "life_models", scope="fleet")
    assert set(models["family"]) == {"weibull", "lognormal", "log-logistic", "smooth"}
    assert models["weight"].sum() == approx(1)
    ratio = dict(view(rated, "life_factors")["level", "hazard_ratio"].rows())
    assert ratio["rating 3"] > 1 > ratio["rating 2"] > ratio["rating 1"]
    assert ratio["1980 to 1984"] > 1 > ratio["1970 to 1974"]
    checks = view(rated, "life_model_checks", family="smooth")
    assert checks["expected"].sum() == approx(checks["rejected"].sum(), rel=0.02)
    curve = view(rated, "life_curves", scope="fleet", method="weighted")["survival_pct"]
    assert 0.5 + curve.sum() / 100 == approx(fit(rated, "weighted")["mean_life_years"], rel=0.01)


def test_a_refresh_backtests_as_the_command_does(rated):
    stored, asked = view(rated, "life_backtest"), backtest(rated)
    assert stored["predicted"].sum() == approx(asked.by()["weighted"].item())
    assert stored["cumulative_low", "cumulative_high"].row(-1) == asked.ranges["weighted"]


def test_a_backtest_warns_only_if_its_range_missed():
    worse = [
        row | {"poles_rejected": 170} if row["inspection_year"] == 2025 else row for row in AGEING
    ]
    assert "They found 510, outside that range" in warned(
        life_run(line_inspections=worse), "backtest"
    )
    run = life_run(line_inspections=AGEING)
    assert view(run, "life_backtest")["actual"].sum() == 278 and not warned(run, "backtest")


def test_a_species_counts_pole_by_pole_and_the_total_stays():
    rng, poles, visits = np.random.default_rng(0), [], []
    for number in range(3000):
        species, hazard = [("douglas_fir", 1), ("douglas_fir", 1), ("red_pine", 3)][number % 3]
        life, built = 70 * (rng.exponential() / hazard) ** 0.25, 1965 + 5 * (number % 4)
        poles.append({"pole_id": number, "line": built, "install_year": built, "species": species})
        for year in (1996, 2006, 2016, 2026):
            visits.append(
                {"pole_id": number, "inspected_on": year, "rating": 1 + 3 * (life < year - built)}
            )
            if life < year - built:
                break
    run = life_run(poles=poles, inspections=visits)
    life = view(run, "core.pole_life").join(view(run, "core.standing_poles"), on="pole_row")
    ratio = dict(life.group_by("species").agg(pl.col("hazard_ratio").mean()).rows())
    assert ratio["red_pine"] / ratio["douglas_fir"] == approx(3, rel=0.15)
    sound = life.filter(~pl.col("rejected"))
    age, hazard = sound["age_years"].to_numpy(), np.where(sound["species"] == "red_pine", 3, 1)
    truth = -np.expm1(hazard * (age**4 - (age + 10) ** 4) / 70**4)
    assert ten_years(run)["expected_replacements"] == approx(truth.sum(), rel=0.08)


@pytest.mark.parametrize("others", [AGEING, []])
def test_a_line_that_shows_no_ageing_keeps_its_level(others):
    run = life_run(line_inspections=others + DURABLE)
    assert 2 < ten_years(run, "Yew")["cumulative_replacements"] < 10


def test_an_age_profile_is_forecast_on_the_life_that_gives_its_totals():
    run = life_run(age_profile=PROFILE, yearly_totals=TOTALS)
    first = view(run, "budget_forecast", scope="fleet", year=2027).row(0, named=True)
    assert first["replacements_low"] < 40 < first["replacements_high"]
    assert first["expected_replacements"] == approx(40, rel=0.2) and first["poles_inspected"] == 0
    assert view(run, "forecast_curves")["mean_life_years"][0] == approx(
        fit(run, "yearly_totals")["mean_life_years"]
    )


def test_regions_with_totals_of_their_own_have_lives_of_their_own():
    rates = {"North": 20, "South": 60}
    run = life_run(
        age_profile=[row | {"region": name} for row in PROFILE for name in rates],
        yearly_totals=[
            row | {"region": n, "poles_replaced": r} for row in TOTALS for n, r in rates.items()
        ],
    )
    first = view(run, "budget_forecast", scope="region", year=2027)
    assert dict(first["name", "expected_replacements"].rows()) == approx(rates, rel=0.3)


@pytest.mark.parametrize(("name", "each"), [("Total", 15), ("Whole island", 20)])
def test_a_row_of_totals_is_not_added_to_its_regions(name, each):
    rates = {"North": each, "South": each, name: 40}
    rows = [row | {"region": n, "poles_replaced": r} for row in TOTALS for n, r in rates.items()]
    found, right = (life_run(age_profile=PROFILE, yearly_totals=x) for x in (rows, TOTALS))
    assert ten_years(found) == approx(ten_years(right))


def test_the_range_from_totals_is_wider_than_chance_on_both_sides():
    total = ten_years(life_run(age_profile=PROFILE, yearly_totals=TOTALS))
    mean, low, high = (total[f"cumulative_replacements{end}"] for end in ("", "_low", "_high"))
    assert mean - low > 1.645 * mean**0.5 and high - mean == approx(mean - low, rel=0.25)


@pytest.mark.parametrize(
    ("old", "real_dates", "named"),
    [
        ({"install_year": 1901, "poles": 300}, [], True),
        ({"install_year": 1925, "poles": 300}, [], True),
        ({"install_year": 1925, "poles": 300}, ["1925"], False),
        ({"install_year": 1925, "poles": 300, "line": "Built then"}, [], False),
        ({"install_year": 1925, "poles": 1}, [], False),
    ],
)
def test_a_placeholder_year_in_a_profile_is_named_and_shared_out(old, real_dates, named):
    run = life_run(age_profile=[old, *PROFILE], settings={"reading": {"real_dates": real_dates}})
    cohorts = view(run, "core.profile_cohorts")
    assert (f"({old['install_year']})" in warned(run, "age profile")) == named
    assert cohorts["install_year"].min() == (1950 if named else old["install_year"])
    assert cohorts["poles"].sum() == approx(old["poles"] + sum(row["poles"] for row in PROFILE))


def test_totals_with_no_poles_to_match_are_not_used():
    assert "No life curve gives" in warned(life_run(yearly_totals=TOTALS), "yearly totals")


def test_a_profile_of_registered_poles_adds_only_the_rest():
    poles = [{"pole_id": n, "install_year": 1980} for n in range(30)]
    run = life_run(poles=poles, age_profile=[{"install_year": 1980, "poles": 100}])
    assert view(run, "core.profile_cohorts")["poles"].sum() == approx(70)


def test_woods_mean_life_is_used_only_where_nothing_can_be_fitted():
    settings = {"life": {"mean_life_years": {"wood": 70}}}
    assumed = view(life_run(age_profile=PROFILE, settings=settings), "forecast_curves")
    assert assumed["mean_life_years", "curve_assumed"].row(0) == (approx(70), True)
    assert "wood is not used" in warned(
        life_run(line_inspections=AGEING, settings=settings), "life curves"
    )


def test_records_that_lost_their_replaced_poles_are_not_forecast_on():
    """A third of a feeder's poles were rejected, and most have had their years overwritten."""
    built = np.random.default_rng(0).integers(1950, 2000, 300).tolist()
    poles = [
        {"pole_id": n, "line": "A", "install_year": 2011 if n % 3 == 0 and n > 60 else year}
        for n, year in enumerate(built)
    ]
    visits = [{"pole_id": n, "inspected_on": 2010, "rating": 1 if n % 3 else 4} for n in range(300)]
    run = life_run(poles=poles, inspections=visits)
    assert {fit(run, method)["status"] for method in ("pooled", "weighted")} == {"unreliable"}
    assert view(run, "forecast_curves")["curve_assumed"].all()
    assert "mostly survivors" in warned(run, "life curves")


@pytest.mark.parametrize(("lives", "life"), [({}, 122), ({"steel": 60}, 60)])
def test_steel_that_outlasts_its_default_life_is_given_a_longer_one(lives, life):
    """Seventy years would have lost some 70 of these from age 40 to 60, and none went."""
    run = life_run(
        poles=[{"pole_id": n, "install_year": 1960, "material": "steel"} for n in range(300)],
        inspections=[
            {"pole_id": n, "inspected_on": y, "rating": 1} for n in range(300) for y in (2000, 2020)
        ],
        settings={"life": {"mean_life_years": lives}},
    )
    assert view(run, "forecast_curves")["mean_life_years"][0] == approx(life, rel=0.05)


def test_a_refresh_allows_for_crews_as_the_study_does():
    fleet = life_fleets.simulate(life_fleets.Truth(strictness=2), np.random.default_rng(1))
    direct, total = life_worlds.forecasts(fleet), ten_years(life_run(**simulated_records(fleet)))
    assert total["cumulative_replacements"] == approx(direct["weighted"], rel=0.005)
    assert total["cumulative_replacements_high"] == approx(direct["weighted_high"], rel=0.01)


def test_a_counted_line_is_forecast_on_what_its_last_crew_left():
    early = np.random.default_rng(0).normal(0, 2, (24, 5))
    years, rows = np.arange(1986, 2027, 10), []
    for line, by_round in enumerate(early):
        gone = np.round(-1000 * np.expm1(-(((years - 1980 + by_round) / 58) ** 4.5)))
        found = dict(zip(years.tolist(), np.diff(gone, prepend=0).astype(int), strict=True))
        rows += counts(f"L{line:02}", 1980, 1000, found)
    run = life_run(line_inspections=rows)
    forecast = view(run, "budget_forecast", scope="line", year=2036).sort("name")
    curves = view(run, "forecast_survival", material="wood").sort("line")
    before, after = (curves.filter(age_years=age)["survival_pct"].to_numpy() for age in (46, 56))
    standing = 1000 * np.exp(-(((46 + early[:, -1]) / 58) ** 4.5))
    over_curve = forecast["expected_replacements"].to_numpy() / (standing * (1 - after / before))
    assert np.corrcoef(over_curve, early[:, -1])[0, 1] < -0.7
