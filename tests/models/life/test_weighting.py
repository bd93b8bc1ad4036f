"""The families, their fit and their weights, against SciPy and against known truths."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from benchmarks import life_fleets, life_worlds
from polewise.models.life.condition import Findings, delays, fit_condition
from polewise.models.life.curves import AGES, LifeCurves, Ratios
from polewise.models.life.families import GRID, families
from polewise.models.life.mixtures import life_moments, survival_table
from polewise.models.life.shifts import Tree
from polewise.models.life.totals import fit_totals
from polewise.models.life.visits import NO_ROUND, Visits
from polewise.models.life.weighting import fit_weighted

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
LAWS = {
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "lognormal": lambda shape, scale: stats.lognorm(1 / shape, scale=scale),
    "log-logistic": lambda shape, scale: stats.fisk(shape, scale=scale),
}
ONE_LINE = np.zeros(1, np.int64)


def visits_of(law, poles=20_000, first=20.0, last=60.0, seed=0):
    """One line, watched from age `first` and inspected every five years."""
    life = law.rvs(poles, random_state=seed)[:, None]
    age = np.arange(first, last, 5) + 5
    sound, zeros = (life > age - 5).sum(axis=0) * 1.0, np.zeros(age.size, np.int64)
    rejected = sound - (life > age).sum(axis=0)
    return Visits(
        zeros,
        zeros + NO_ROUND,
        zeros + 1960,
        age - 5,
        age,
        sound,
        rejected,
        np.zeros((age.size, 0)),
        1,
    )


@pytest.mark.parametrize("name", LAWS)
def test_each_family_is_scipys_distribution(name):
    family = next(each for each in families(50, -1) if each.name == name)
    ages = np.exp(GRID[100:190])
    table = family.table(np.array([0, np.log(4)]))[100:190]
    assert table == approx(np.log(-LAWS[name](4, 50).logsf(ages)), abs=1e-6)


def test_a_smooth_hazard_with_no_bends_is_a_weibull():
    smooth = families(50, -1)[0]
    assert smooth.table(smooth.mean)[80:] == approx(
        -1 + np.exp(smooth.mean[1]) * (GRID[80:] - np.log(50)), abs=0.01
    )


@pytest.mark.parametrize("name", LAWS)
def test_the_true_family_is_fitted_as_scipy_does_with_late_entry_and_outweighs_the_others(name):
    visits = visits_of(LAWS[name](5, 50), first=35.0, last=80.0)

    def misfit(parameters):
        law = LAWS[name](*np.exp(parameters))
        passed = law.sf(visits.age) / law.sf(visits.sound_age)
        return -stats.binom.logpmf(visits.rejected, visits.poles, 1 - passed).sum()

    best = LAWS[name](*np.exp(optimize.minimize(misfit, np.log([5, 50]), method="Nelder-Mead").x))
    fit = fit_weighted(visits, ONE_LINE)
    found = {each.family.name: (w, each) for w, each in zip(fit.weights, fit.families, strict=True)}
    assert np.exp(-np.exp(found[name][1].log_hazard[0, 34:80])) == approx(
        best.sf(AGES[34:80]), abs=0.003
    )
    assert sum(found[other][0] for other in LAWS if other != name) < 0.01
    assert fit.weights.sum() == approx(1)


def test_the_curves_error_grows_past_the_oldest_age_seen():
    curves = fit_weighted(visits_of(LAWS["weibull"](5, 60), 2000), ONE_LINE).curves(np.zeros(1))
    spread = np.linalg.norm(curves.shared_by_age()[0], axis=0)
    hazard = np.diff(np.exp(curves.life.log_hazard[0]))
    assert spread[89] > 2 * spread[69] > 2 * spread[59]
    assert (np.diff(hazard[60:]) > -1e-3 * hazard[61:]).all()


def test_the_tree_is_solved_as_a_dense_matrix_would_be():
    rng, region = np.random.default_rng(0), np.array([0, 0, 1, 2, 2, 2])
    spreads, roots = np.array([[0.4, 0.1], [0.3, 0.2]]), rng.normal(size=(6, 2, 2))
    information, pushes = roots @ roots.mT, rng.normal(size=(6, 2, 1))
    prior = np.kron(np.eye(6), np.diag(spreads[0] ** 2))
    prior += np.kron(region[:, None] == region, np.diag(spreads[1] ** 2))
    dense = np.einsum("ab,aij->aibj", np.eye(6), information).reshape(12, 12) + np.linalg.inv(prior)
    tree, flat = Tree(region, spreads), pushes.ravel()
    assert tree.solve(information, pushes).ravel() == approx(np.linalg.solve(dense, flat))
    assert tree.log_volume(information) == approx(-np.linalg.slogdet(dense @ prior)[1] / 2)
    assert tree.penalty(pushes[..., 0]) == approx(flat @ np.linalg.solve(prior, flat) / 2)


def test_moments_of_a_table_are_scipys():
    law = stats.lognorm(0.4, scale=80)
    mean, sd = life_moments(survival_table(np.log(-law.logsf(AGES))[None]))
    assert (mean[0], sd[0]) == approx((law.mean(), law.std()), rel=0.005)


def test_a_finding_counts_until_the_next_inspection_and_no_longer():
    plain = LifeCurves.weibull(4, 50)
    rated = replace(plain, ratios=Ratios(*np.array([[2.0], [5.0], [1.0], [30.0], [40.0]])))
    ages = np.array([[30.0], [35], [40], [55]])
    rises = [np.diff(life.cumulative_hazard(ages)[:, 0]) for life in (plain, rated)]
    assert rises[1] / rises[0] == approx([10, 10, 2])
    assert rated.age_at(rated.cumulative_hazard(ages)) == approx(ages)
    assert rated.renewed().cumulative_hazard(ages) == approx(plain.cumulative_hazard(ages))


def test_a_delay_moves_a_findings_hazard_toward_the_next_inspection_and_keeps_its_sum():
    plain = LifeCurves.weibull(1, 10)
    rated = replace(plain, ratios=Ratios(*np.array([[2.0], [6.0], [3.0], [30.0], [40.0]])))
    ages = np.array([[20.0], [30], [35], [40], [50]])
    assert np.diff(rated.cumulative_hazard(ages)[:, 0]) == approx([4, 3, 9, 2])
    assert rated.age_at(rated.cumulative_hazard(ages + 1.5)) == approx(ages + 1.5)


@pytest.mark.parametrize("error", [0.1, 0.5, 3])
def test_an_early_inspection_finds_what_the_curve_says_however_much_ratings_tell(error):
    """Poles that passed at 45 are rated by a noisy guess at the years that they have left."""
    rng, plain = np.random.default_rng(0), LifeCurves.weibull(4.5, 58)
    left = 58 * rng.weibull(4.5, 200_000) - 45
    left = left[left > 0]
    rating = np.searchsorted([7, 14, 25], left * rng.lognormal(0, error, left.size))
    poles, ones, line = 1.0 * np.bincount(rating), np.ones(4), np.zeros(4, np.int64)
    decay = ones * ((55 / 58) ** 4.5 - (45 / 58) ** 4.5)
    ratio = -np.log(np.bincount(rating, left > 10) / poles + 0.01).clip(max=-1e-9) / decay
    ratios = Ratios(ones, ratio, delays(line, poles, decay, ratio), 45 * ones, 55 * ones)
    years = np.array([[1], [3], [5], [8]])
    chance = LifeCurves(plain.log_hazard, line, ratios).decay_probability(45, 45 + years)
    assert chance @ poles == approx((left <= years).sum(axis=1), rel=0.08)


def test_a_rating_that_rules_out_rejection_is_lent_half_of_one_by_the_prior():
    have, poles = np.eye(3, dtype=bool), np.array([30_000.0, 10_000, 3_000])
    rows = Findings(have, np.full(3, -2.0), np.full(3, 10.0), np.full(3, 50.0))
    found = fit_condition(rows, poles, np.array([4.0, 400, 2100]))
    assert poles[0] * np.exp(-2 + found.log_ratio(rows)[0]) == approx(4.5, abs=0.1)


@pytest.mark.parametrize("rates", [(0.1, 0.78), None])
def test_findings_are_used_only_if_they_foretell(rates):
    rng = np.random.default_rng(1)
    have, log_decay = np.arange(200)[:, None] % 2 == [0, 1], rng.uniform(-3, 0, 200)
    truth = have @ rates if rates else -np.expm1(-np.exp(log_decay))
    rows = Findings(have, log_decay, np.full(200, 10.0), np.full(200, 50.0))
    found = fit_condition(rows, np.full(200, 100.0), 1.0 * rng.binomial(100, truth))
    assert (found is None) == (rates is None)
    if found:
        assert -np.expm1(-np.exp(log_decay + found.log_ratio(rows))) == approx(truth, rel=0.15)


def test_a_rating_that_old_poles_are_slow_to_leave_counts_for_less_on_them():
    """Lines differ, so the decay that the curve expects does not tell a pole's age."""
    rng = np.random.default_rng(2)
    have, age = np.arange(400)[:, None] % 2 == [0, 1], rng.uniform(25, 65, 400)
    log_decay = 2 * np.log(age / 65) + rng.uniform(-2, 0, 400)
    truth = np.where(have[:, 0], -np.expm1(-0.2 * (age / 40) ** -2), 0.8)
    rows = Findings(have, log_decay, np.full(400, 10.0), age)
    found = fit_condition(rows, np.full(400, 100.0), 1.0 * rng.binomial(100, truth))
    assert -np.expm1(-np.exp(log_decay + found.log_ratio(rows))) == approx(truth, rel=0.15)


def test_totals_give_back_the_life_of_a_simulated_fleet():
    rng = np.random.default_rng(0)
    year = np.arange(1940, 2027).repeat(600)
    due, replaced = year + np.ceil(60 * rng.weibull(4.5, year.size)), []
    for now in range(1940, 2027):
        gone = due == now
        year[gone], due[gone] = now, now + np.ceil(60 * rng.weibull(4.5, gone.sum()))
        replaced.append(gone.sum())
    ages, poles = np.unique(2026.0 - year, return_counts=True)
    fit = fit_totals(ages, 1.0 * poles, np.arange(15.0)[::-1], np.array(replaced[-15:], float))
    assert fit.scale == approx(60, rel=0.02)
    assert fit.expected.sum() == approx(sum(replaced[-15:]), rel=0.005)


@pytest.mark.parametrize("world", ["Lognormal", "A late start", "A hazard that levels off"])
def test_a_small_study_finds_a_weibull_biased_and_the_weighted_curve_not(world):
    rows = life_worlds.study(replace(life_fleets.WORLDS[world], poles=20_000), fleets=8, seed=1)
    assert life_worlds.scores(rows, "pooled")["bias"] > 0.15
    assert abs(life_worlds.scores(rows, "weighted")["bias"]) < 0.05


def test_rounds_that_differ_widen_the_range():
    alike, unlike = (
        life_worlds.study(life_fleets.Truth(strictness=years), fleets=1, seed=1).row(0, named=True)
        for years in (0, 2)
    )
    widths = [row["weighted_high"] - row["weighted_low"] for row in (alike, unlike)]
    assert widths[1] > 2 * widths[0]


def test_many_small_lines_do_not_steepen_the_curve_or_hide_their_spread():
    """At the joint mode, smaller shifts on a steeper curve would seem likelier."""
    rng, lines = np.random.default_rng(0), 500
    line, age = np.arange(lines).repeat(4), np.tile([20.0, 30, 40, 50], lines)
    decay = np.exp(rng.normal(0, 0.5, lines))[line] * ((age / 58) ** 5 - ((age - 10) / 58) ** 5)
    poles, built = np.full(line.size, 100), 1940 + line % 30
    counts = (1.0 * poles, 1.0 * rng.binomial(poles, -np.expm1(-decay)))
    traits = np.zeros((line.size, 0))
    visits = Visits(line, built + age.astype(int), built, age - 10, age, *counts, traits, lines)
    weibull = fit_weighted(visits, np.arange(lines) % 2).families[1]
    assert np.exp(weibull.curve[1]) == approx(5, rel=0.04)
    assert weibull.spreads[0, 0] == approx(0.5, rel=0.1)
