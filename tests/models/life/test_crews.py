"""Crews that differ in strictness: the algebra against dense matrices, the rest against truths."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import sparse

from benchmarks import life_fleets, life_worlds
from polewise.models.life.crews import Allowance
from polewise.models.life.curves import LifeCurves
from polewise.models.life.finding import left_by_crew
from polewise.models.life.forecast import Cohorts, forecast_outlook
from polewise.models.life.hierarchy import Errors
from polewise.models.life.ranges import Curves
from polewise.models.life.visits import Visits
from polewise.models.life.weighting import fit_weighted

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
LINES, ROUNDS = 60, 8


def hazard(age):
    return (age / 58) ** 4.5


def inspected(more=0.0, early=0.0):
    """Lines of 2,000 poles, seen every 8 years; with each crew's years early."""
    rng = np.random.default_rng(0)
    age = np.arange(ROUNDS + 1.0) * 8 + np.zeros((LINES, 1))
    years_early = rng.normal(0, early, age.shape) * (age > 0)
    decay = np.diff(hazard(age + years_early)) * rng.lognormal(0, more, (LINES, ROUNDS))
    poles, rejected = np.full((LINES, ROUNDS + 1), 2000), np.zeros((LINES, ROUNDS))
    for turn in range(ROUNDS):
        rejected[:, turn] = rng.binomial(poles[:, turn], -np.expm1(-decay[:, turn].clip(0)))
        poles[:, turn + 1] = poles[:, turn] - rejected[:, turn]
    line = np.arange(LINES).repeat(ROUNDS)
    built, ages = 1950 + line % 8, (age[:, :-1].ravel(), age[:, 1:].ravel())
    counts = (1.0 * poles[:, :-1].ravel(), rejected.ravel())
    year, traits = built + ages[1].astype(int), np.zeros((line.size, 0))
    return Visits(line, year, built, *ages, *counts, traits, LINES), years_early[:, 1:].ravel()


def fitted(visits):
    return fit_weighted(visits, np.arange(LINES) % 3)


def test_crews_that_are_alike_get_next_to_no_strictness():
    visits, _ = inspected()
    fit = fitted(visits)
    assert (fit.rounds < [0.03, 0.03, 0.15, 0.15]).all()
    assert fit.years_early(visits.line, visits.round).std() < 0.1


def test_crews_that_reject_early_are_roughly_told_from_those_that_find_more():
    visits, years_early = inspected(early=2.0)
    early, more = fitted(visits), fitted(inspected(more=0.3)[0])
    assert early.rounds[3] == approx(2, rel=0.2) and early.rounds[1] < 0.1
    assert 0.15 < more.rounds[1] < 0.35 and more.rounds[3] < 1
    old = visits.age >= 40
    found = early.years_early(visits.line, visits.round)
    assert np.corrcoef(found[old], years_early[old])[0, 1] > 0.8
    for fit in (early, more):
        life = fit.curves(np.zeros(LINES)).life
        assert life.decay_probability(48, 56).mean() == approx(
            -np.expm1(hazard(48) - hazard(56)), rel=0.05
        )


def test_a_strict_crew_leaves_the_next_what_decays_after_its_years_early():
    life, early = LifeCurves.weibull([4.5] * 3, [58] * 3), np.array([-1.0, 1, 30])
    ratio = left_by_crew(life, np.full(3, 40.0), np.full(3, 50.0), early)
    exact = (hazard(50) - hazard(40 + early)) / (hazard(50) - hazard(40))
    assert ratio[:2] == approx(exact[:2], rel=0.005) and 0 < ratio[2] < 0.2


def test_the_crews_are_solved_out_as_a_dense_matrix_would_be():
    rng, line, row_line = np.random.default_rng(0), np.array([0, 0, 0, 1, 1]), np.arange(12) // 6
    slopes = rng.normal(size=(12, 10)) * (row_line[:, None] == np.tile(line, 2))
    slope, information, own = rng.normal(size=12), rng.uniform(1, 9, 12), rng.normal(size=(2, 5))
    allowance = Allowance(slope, information, sparse.csr_array(slopes), own, np.array([0.2, 2]))
    prior = np.diag(np.repeat([0.04, 4], 5))
    covariance = np.diag(1 / information) + slopes @ prior @ slopes.T
    posterior = np.linalg.inv(slopes.T * information @ slopes + np.linalg.inv(prior))
    seen = slope / information + slopes @ own.ravel()
    assert allowance.weighed(np.eye(12), allowance.taken_up(np.eye(12))) == approx(
        np.linalg.inv(covariance)
    )
    assert allowance.slope_left == approx(np.linalg.solve(covariance, seen))
    assert allowance.likeliest == approx(prior @ slopes.T @ np.linalg.solve(covariance, seen))
    assert allowance.variances(line) == approx(np.diag(posterior))
    assert allowance.log_volume == approx(np.linalg.slogdet(posterior / np.diag(prior))[1] / 2)


def test_ranges_match_a_simulation_of_crews_that_reject_early():
    """5,000 poles on a 10-year cycle. Their last crew is known to within a year."""
    rng, draws, found = np.random.default_rng(0), 600, np.zeros((600, 30))
    passed = hazard(38 + rng.normal(0, 1, (draws, 1)))
    decays = 58 * (passed + rng.exponential(size=(draws, 5000))) ** (1 / 4.5) - 42
    for year in (6, 16, 26):
        gone = decays <= year + rng.normal(0, 1.5, (draws, 1))
        found[:, year - 1] = gone.sum(axis=1)
        decays[gone] = year + 58 * rng.weibull(4.5, gone.sum())

    one, first, tiny = np.ones(1), np.zeros(1, np.int64), 1e-4 * np.eye(2)[None]
    curves = Curves.weibull(4.5 * one, 58 * one, 58 * one, Errors(tiny, tiny, tiny, first))
    curves = replace(curves, rounds=np.array([[0, 0, 1.2, 0.9]]), carried=np.eye(7)[[2]])
    curves.shared[:] = 1e-6
    cohorts = Cohorts(first, 5000 * one, 42 * one, 38 * one, first + 6, first + 10)
    outlooks = forecast_outlook(cohorts, curves, 30)
    for outlook, simulated in zip(outlooks, (found, found.cumsum(axis=1)), strict=True):
        width = np.diff(np.vstack(outlook.range(first, 1)), axis=0)
        assert width == approx(np.diff(np.quantile(simulated, [0.05, 0.95], axis=0), axis=0), 0.1)


def test_a_small_study_of_rounds_that_differ_is_closer_than_a_pooled_weibull_and_holds():
    truth = replace(life_fleets.WORLDS["Rounds differ in strictness"], poles=20_000)
    rows = life_worlds.study(truth, fleets=10, seed=3)
    weighted, pooled = (life_worlds.scores(rows, method) for method in ("weighted", "pooled"))
    assert weighted["error"] < pooled["error"] and weighted["held"] >= 0.8 > pooled["held"]
