"""Inspections, treatment and future rejects, against a count made one year at a time."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from polewise.models.programme.limits import INSPECTIONS
from polewise.models.programme.options import break_even
from polewise.models.programme.poles import Work
from polewise.models.programme.programme import Planner
from polewise.models.programme.ranges import (
    JOB_COV,
    MOVED,
    cost_range,
    given_the_fleet,
    moves,
    variance_of_work,
)
from polewise.models.programme.rounds import Patterns, found_by
from tests.support.estates import POLICY, cap, decaying, planner, poles


def played(sound, first, every, treat, deferred, policy):
    """One cohort's present value and its capital by year, by the rules in the manual."""
    count, weak, (new, *_, truss) = sound.count[0], sound.weak[0, 0], sound.rent[0]
    alive = 1 - sound.decayed[0].astype(float)
    if treat:
        alive[first:] = (
            alive[first - 1] * (alive[first:] / alive[first - 1]) ** policy.treated_ratio
        )
    replaced, trussed = np.zeros((2, policy.horizon + policy.truss_life + 3))
    found = value = standing_out = 0
    capital = []
    for year, weight in enumerate(policy.weights, 1):
        decayed, spent = count * (1 - alive[year - 1]), 0
        if year >= first and (year - first) % every == 0:
            spent = count * (policy.inspection + treat * policy.treatment)
            fresh, found = decayed - found, decayed
            replaced[year + 1] += fresh * policy.priority_share
            for wait, share in ((1, 1 - deferred), (2, deferred)):
                trussed[year + wait] += fresh * share * policy.truss_share
                rest = 1 - policy.priority_share - policy.truss_share
                replaced[year + wait] += fresh * share * rest
        standing_out += replaced[year] + trussed[year]
        ended = trussed[max(year - policy.truss_life, 0)]
        in_place = trussed[max(year - policy.truss_life, 0) + 1 : year + 1].sum()
        crew = policy.mobilisation * (1 - np.exp(-(replaced[year] + trussed[year] + ended)))
        rent = in_place * truss + (standing_out - in_place) * new
        value += weight * (spent + crew + rent + weak * (decayed - standing_out))
        work = 8000 * (replaced[year] + ended) + 2000 * trussed[year]
        capital.append((work + crew) * 1.02 ** (year - 1))
    return value, np.array(capital[: policy.span])


@pytest.mark.parametrize("truss_life", [20, 3])
@pytest.mark.parametrize("seed", range(4))
def test_a_small_programme_is_the_cheapest_of_all_that_keep_the_budget(seed, truss_life):
    policy = replace(POLICY, years=4, treated_ratio=0.8, truss_life=truss_life)
    rng = np.random.default_rng(seed)
    sound, due = decaying(rng, 3, policy), rng.integers(1, 4, 3)
    if truss_life == 3:
        sound.rent[:, 3] = 200
    ways = [
        [
            played(sound.take([line]), *way, policy)
            for way in product(range(1, due[line] + 1), (3, 2, 1), (False, True), (0, 0.5, 1))
        ]
        for line in range(3)
    ]
    (a, b, c), (x, y, z) = ([np.array([w[part] for w in own]) for own in ways] for part in (0, 1))
    cost = a[:, None, None] + b[:, None] + c
    peak = (x[:, None, None] + y[:, None] + z).max(axis=-1)
    budget = (peak.min() + peak.flat[cost.argmin()]) / 2
    made = planner(sound, due, policy=policy, cycle=3).plan([cap(budget, policy)])
    sound_loss = 3e5 * policy.weights.sum()
    assert made.cost - sound_loss == pytest.approx(cost[peak <= budget].min(), rel=1e-5)
    assert cost[peak <= budget].min() > cost.min() and made.gap == 0
    assert made.capital.max() <= budget and not made.accounts.overdue.any()


@pytest.mark.parametrize(("first", "every"), [(4, 6), (1, 6), (2, 3)])
def test_an_early_inspection_finds_its_share_of_the_decay_that_was_missed(first, every):
    """One pole decays a year, the line was last seen in year -2, and 60% of decay is found."""
    rounds = planner(
        decaying(np.random.default_rng(0), 1), [4], cycle=6, share_found=0.6
    ).estate.rounds
    missed = 6 * 0.4 / 0.6
    unseen, found, expected = missed + 2, 0, []
    for year in range(1, 21):
        unseen += 1
        if year >= first and (year - first) % every == 0:
            found, unseen = found + 0.6 * unseen, 0.4 * unseen
        expected.append(found)
    pattern = replace(Patterns.on_cycle(rounds), first=np.array([first]), every=np.array([every]))
    decayed = 2 + np.arange(1.0, 21)[None]
    assert found_by(rounds, pattern, decayed, decayed * 0 + missed)[0] == pytest.approx(expected)


def test_only_a_line_with_costly_decay_is_inspected_before_its_cycle():
    sound = decaying(np.random.default_rng(1), 2, weak=[[0, 0], [20_000, 0]])
    patterns = planner(sound, [5, 5]).plan([]).patterns
    assert (patterns.first[0], patterns.every[0]) == (5, 5)
    assert patterns.first[1] == 1 and patterns.every[1] < 5


@pytest.mark.parametrize(("most", "first"), [(np.inf, [1, 1]), (200, [1, 4])])
def test_a_few_poles_are_inspected_with_their_line_if_the_crews_allow(most, first):
    sound = decaying(np.random.default_rng(1), 2, count=[200, 5], weak=[[20_000, 0], [0, 0]])
    estate = planner(sound, [5, 4]).estate
    one_line = Planner.of(replace(estate, rounds=replace(estate.rounds, line=np.array([0, 0]))))
    assert one_line.plan([cap(most, resource=INSPECTIONS)]).patterns.first.tolist() == first


def test_treatment_starts_to_pay_at_the_break_even_effect_and_is_not_given_if_unknown():
    sound = decaying(np.random.default_rng(2), 1, weak=0)
    unknown = planner(sound, [1])
    pays_at = break_even(unknown.estate.rounds, unknown.estate.cohorts, POLICY)

    def treats(effect):
        policy = replace(POLICY, treated_ratio=1 - effect)
        return planner(sound, [1], policy=policy).plan([]).patterns.treat[0]

    assert not unknown.plan([]).patterns.treat.any()
    assert treats(pays_at + 0.01) and not treats(pays_at - 0.01)


def test_poles_that_have_been_treated_lose_the_effect_if_treatment_stops():
    sound = decaying(np.random.default_rng(2), 1, treated=True)

    def found(**changes):
        made = planner(sound, [1], policy=replace(POLICY, inspection=1e5, **changes))
        return made.plan([]).accounts.found[0, [0, 5], Work.POLES]

    as_forecast, stopped = found(), found(treated_ratio=0.5, treatment=1e6)
    assert found(treated_ratio=0.5) == pytest.approx(as_forecast)
    sound_after = (1 - as_forecast.cumsum() / sound.count) / (1 - as_forecast[0] / sound.count)
    assert stopped[1] / (sound.count[0] - stopped[0]) == pytest.approx(
        1 - sound_after[1] ** 2, rel=1e-4
    )


@pytest.mark.parametrize("truss_life", [20, 4])
def test_new_poles_are_found_and_budgeted_as_in_a_simulation(truss_life):
    """Poles of a ten-year life, inspected every third year and worked in the year after."""
    policy = replace(POLICY, years=20, truss_life=truss_life, inspection=1e6)
    age, rng, places = np.arange(1, policy.horizon + 1), np.random.default_rng(0), 200_000
    curve = -np.expm1(-((age / 10) ** 3))
    sound = poles([0], policy, count=1000, decayed=curve, weak=[[5000, 0]])
    sound.rent[:, 3] = 200
    made = planner(sound, [2], policy=policy, cycle=3, new_decay=curve).plan([])
    decays, jobs = 10 * rng.weibull(3, places), np.zeros(60)
    for year in range(2, 21, 3):
        found = np.flatnonzero(decays <= year)
        trussed = rng.random(len(found)) < policy.truss_share
        decays[found] = year + 1 + truss_life * trussed + 10 * rng.weibull(3, len(found))
        jobs[year + 1] += len(found)
        jobs[year + 1 + truss_life] += trussed.sum()
    assert jobs[:21].sum() > 1.1 * places
    worked = made.accounts.work[0, :20, Work.POLES]
    assert worked == pytest.approx(jobs[1:21] * 1000 / places, abs=3)


def test_inspections_move_earlier_to_fit_the_crews_and_are_never_late():
    sound = decaying(np.random.default_rng(3), 4, count=100, weak=0)
    made = planner(sound, [4] * 4).plan([cap(100, resource=INSPECTIONS)])
    assert sorted(made.patterns.first) == [1, 2, 3, 4]
    short = planner(sound, [2] * 4).plan([cap(100, resource=INSPECTIONS)])
    assert short.patterns.first.max() == 2 and short.accounts.inspected[:, :2].sum() == 400


@pytest.mark.parametrize(("known", "found"), [(40, 0), (0, 30), (10, 300)])
def test_nine_years_in_ten_fall_inside_the_range(known, found):
    rng, years = np.random.default_rng(4), 4000

    def work(poles):
        done = np.zeros(len(Work))
        done[[Work.POLES, Work.TRUSSES]] = poles, poles / 2
        done[[Work.TRUSS_COST, Work.NEW_COST]] = 1000 * poles, 4000 * poles
        return done

    rate, spent = found / 2 * rng.gamma(25, 1 / 25, years), 0
    for price in (2000, 8000):
        jobs = known / 2 + rng.poisson(rate)
        spent += price * rng.gamma(jobs / JOB_COV**2, JOB_COV**2)
    spent *= rng.lognormal(-0.005, 0.1, years)
    variance = variance_of_work(work(known), work(found), np.zeros(()), np.array(1 / 25))
    low, high = cost_range(np.array(5000.0 * (known + found)), variance, 0.1)
    assert np.mean((low <= spent) & (spent <= high)) == pytest.approx(0.9, abs=0.02)


def test_the_moves_of_later_refreshes_are_those_of_visits_moved_at_random():
    rng, planned = np.random.default_rng(5), np.array([[9.0, 0, 4, 0, 0, 7, 1, 0]])
    chance = 1 - (1 - MOVED) ** np.arange(8)
    free = np.pad(planned[0] * (chance > 0), 1)
    stays, early, late = rng.random((3, 100_000, 8))
    spent = planned * (stays >= chance) + (early < chance / 2) * free[2:]
    spent += (late < chance / 2) * free[:-2]
    shift, variance = moves(planned)
    assert planned[0] + shift[0] == pytest.approx(spent.mean(axis=0), abs=0.03)
    assert variance[0] == pytest.approx(spent.var(axis=0), rel=0.03)


def test_a_regions_moves_are_what_is_left_once_the_fleets_total_is_known():
    rng = np.random.default_rng(6)
    own, rest = rng.normal(1, 2, 2_000_000), rng.normal(-3, 3, 2_000_000)
    held = own[abs(own + rest) < 0.1]
    shift, variance = given_the_fleet(np.array([[-2.0], [1]]), np.array([[13.0], [4]]), np.zeros(1))
    assert (shift[1, 0], variance[1, 0]) == pytest.approx((held.mean(), held.var()), rel=0.03)
    assert (shift[0, 0], variance[0, 0]) == (0, 0)
