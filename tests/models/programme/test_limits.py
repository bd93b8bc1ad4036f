"""What holds under any budget: nothing is exceeded, no money idles, and more never delays work."""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest

from polewise.models.programme import early
from polewise.models.programme.duties import NOT_DONE, schedule
from polewise.models.programme.limits import CAPITAL, INSPECTIONS, POLES
from polewise.models.programme.poles import CHEAPEST, Poles, Work, cost_of
from polewise.models.programme.rounds import Patterns
from tests.support.estates import POLICY, cap, decaying, planner, poles, random_planner, rejects

YEARS = np.arange(1, POLICY.span + 1)


def scheduled(made, limits):
    duties, region = made.estate.duties, made.estate.lines.region
    action = duties.action(CHEAPEST)
    return schedule(duties, action, region[duties.line], limits, made.usual.use, POLICY)


@pytest.mark.parametrize("carried", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_no_limit_is_exceeded_and_nothing_overdue_waits_beside_money(seed, carried):
    rng, made = np.random.default_rng(seed), random_planner(seed)
    fleet, region = rng.uniform(2e4, 2e5, POLICY.span), rng.uniform(2e4, 1e5)
    limits = [cap(fleet, carried=carried), cap(region, region=1, carried=carried)]
    crews = rng.integers(10, 40)
    done = made.plan([*limits, cap(crews, resource=POLES)], thorough=False)
    accounts, jobs = done.accounts, done.duties
    assert accounts.overdue.any()

    def left(work, visit):
        """The money [lines, years] and the poles [years] that could still be used."""
        spent = (cost_of(work) + 5000 * visit) * 1.02 ** (YEARS - 1)
        slack = np.stack([fleet - spent.sum(axis=0), region - spent[1::2].sum(axis=0)])
        if carried:
            slack = np.minimum.accumulate(slack.cumsum(axis=1)[:, ::-1], axis=1)[:, ::-1]
        money = np.where(np.arange(6)[:, None] % 2, slack.min(axis=0), slack[0])
        return money, crews - work[..., Work.POLES].sum(axis=0)

    money, hands = left(accounts.work, accounts.visit)
    assert money.min() > -0.01 and hands.min() > -1e-6
    assert not ((accounts.held[..., 1] > 0.01) & (money > 1) & (hands > 0.01)).any()

    money, hands = left(accounts.jobs, accounts.jobs_visit)  # the reserve counts as idle
    line = jobs.poles.line
    crew = 5000 * (1 - accounts.jobs_visit[line])
    needs = (np.nanmin(jobs.poles.cost, axis=1)[:, None] + crew) * 1.02 ** (YEARS - 1)
    waits = (jobs.poles.due[:, None] <= YEARS) & (jobs.year[:, None] > YEARS)
    assert not (waits & (needs <= money[line]) & (hands >= 1)).any()


@pytest.mark.parametrize("seed", range(8))
def test_more_money_moves_the_list_forward(seed):
    """Only a pole that was fitted into the change, out of its turn, can come to be later."""
    made = random_planner(seed)
    years = [scheduled(made, [cap(budget)]).year for budget in np.arange(20e3, 400e3, 7e3)]
    for less, more in pairwise(years):
        turn, sooner_turn = np.maximum.accumulate(less), np.maximum.accumulate(more)
        assert (more[less == turn] <= less[less == turn]).all() and (sooner_turn <= turn).all()
    assert (years[0] > 1).any() and (years[-1] == 1).all()


@pytest.mark.parametrize("seed", range(4))
def test_like_poles_are_never_later_with_more_money(seed):
    rng = np.random.default_rng(seed)
    duties = poles(rng.integers(0, 4, 30), tier=2, due=2)
    made = planner(decaying(rng, 4), [5] * 4, duties)
    years = np.array([scheduled(made, [cap(budget)]).year for budget in range(5000, 90_000, 900)])
    assert (np.diff(years, axis=0) <= 0).all()


def with_every_kind_of_duty(seed):
    """Rejects, trusses that end together, commitments, and poles that may not be worked yet."""
    rng = np.random.default_rng(seed)
    found = replace(rejects(rng, 6, 40), committed=np.full(40, NOT_DONE))
    found.not_before[:4], found.committed[4:7] = rng.integers(2, 5, 4), rng.integers(1, 5, 3)
    ending = poles(rng.integers(0, 6, 25), due=rng.integers(3, 6, 25))
    ending.cost[:, 3] = np.nan
    return planner(decaying(rng, 6), rng.integers(1, 6, 6), Poles.joined([found, ending]))


def in_turn(duties, budget):
    """Each pole's year if the list were worked strictly in order, and the change lapsed."""
    ready = np.where(duties.committed < NOT_DONE, duties.committed, 1)
    ready = np.maximum(np.where(duties.tier > 0, ready, duties.due), duties.not_before)
    years, cost = np.full(len(duties), NOT_DONE), np.nanmin(duties.cost, axis=1)
    for year in YEARS:
        left, visited = budget / 1.02 ** (year - 1), set()
        for pole in np.flatnonzero((years == NOT_DONE) & (ready <= year)):
            left -= cost[pole] + 5000 * (duties.line[pole] not in visited)
            if left < 0:
                break
            years[pole] = year
            visited.add(duties.line[pole])
    return years


@pytest.mark.parametrize("seed", range(4))
def test_no_pole_is_later_than_its_turn_and_no_turn_is_later_with_more_money(seed):
    made = with_every_kind_of_duty(seed)
    budgets = np.r_[np.arange(20e3, 150e3, 1e3), np.arange(150e3, 450e3, 5e3)]
    years = np.array([scheduled(made, [cap(budget)]).year for budget in budgets])
    turns = np.array([in_turn(made.estate.duties, budget) for budget in budgets])
    assert (years <= turns).all() and (np.diff(turns, axis=0) <= 0).all()
    assert (years < turns).any() and len(np.unique(turns, axis=0)) > 20


@pytest.mark.parametrize(("seed", "carried"), [(0, False), (1, False), (2, False), (3, True)])
def test_no_year_has_more_overdue_with_more_money_or_than_on_the_cycle(seed, carried):
    made = random_planner(seed, lines=10, known=6)
    cycle = made.keeping(Patterns.on_cycle(made.estate.rounds))
    budgets = made.free.capital.mean() * np.r_[np.arange(0.3, 1.3, 0.03), 3]
    late, usual = (
        np.array(
            [each.plan([cap(x, carried=carried)], False).accounts.overdue for x in budgets]
        ).sum(axis=1)
        for each in (made, cycle)
    )
    assert np.diff(late, axis=0).max() < 1 and (late < usual + 1).all()
    fading = 1 - (YEARS - 1) / POLICY.span
    assert np.diff(late @ fading).max() < 1 and (late @ fading <= usual @ fading + 1).all()
    assert late[0] @ fading > 30 and not late[-1].any()
    assert carried or (late < usual - 0.1).any()  # only money that would lapse gains anything


@pytest.mark.parametrize("seed", range(3))
def test_a_region_that_is_short_of_money_costs_the_other_none_of_its_early_inspections(seed):
    made = random_planner(seed, lines=10, known=6)
    short, other = made.plan([cap(10_000, region=0)], False), made.estate.lines.region == 1
    assert short.accounts.overdue[~other].any() and not short.accounts.overdue[other].any()
    inspected = [each.inspected[other].tolist() for each in (short.accounts, made.free.accounts)]
    assert inspected[0] == inspected[1] != made.usual.inspected[other].tolist()


@pytest.mark.parametrize("other", [cap(5, resource=POLES), cap(50_000)])
@pytest.mark.parametrize("most", [100, 400])
def test_no_early_inspection_takes_a_year_over_its_limit_to_ease_another(most, other):
    made = planner(decaying(np.random.default_rng(0), 10, count=200), np.arange(10) % 5 + 1)
    done = made.plan([other, cap(most, resource=INSPECTIONS)], thorough=False)
    assert done.accounts.overdue.any() and done.accounts.inspected.sum(axis=0).max() == 400


def test_a_want_of_crews_is_not_hidden_by_inspecting_everything_at_once():
    made = planner(decaying(np.random.default_rng(0), 10, count=200), np.arange(10) % 5 + 1)
    inspected = made.plan([cap(0, resource=POLES)], False).accounts.inspected.sum(axis=0)
    assert inspected.tolist() == [400] * POLICY.span


def test_a_job_that_no_year_could_pay_for_holds_up_no_other():
    duties = poles([0, 0], price=[100_000, 8000], tier=[1, 2], due=1)
    made = planner(decaying(np.random.default_rng(0), 1), [5], duties)
    assert scheduled(made, [cap(12_000)]).year.tolist() == [NOT_DONE, 1]


def test_a_priority_reject_comes_before_cheaper_and_longer_overdue_poles():
    duties = poles([0, 1, 1], tier=[1, 2, 2], due=[1, -5, -5])
    duties.cost[0, 3] = np.nan
    jobs = scheduled(planner(decaying(np.random.default_rng(0), 2), [5, 5], duties), [cap(13_500)])
    assert jobs.year[np.argsort(jobs.poles.row)].tolist() == [1, 2, 2]


def test_money_that_is_carried_over_saves_up_for_a_pole_that_no_year_can_pay_for():
    duties = poles([0], price=100_000, tier=1, due=1)
    made = planner(decaying(np.random.default_rng(0), 1), [5], duties)
    assert scheduled(made, [cap(12_000)]).year[0] == NOT_DONE
    assert scheduled(made, [cap(12_000, carried=True)]).year[0] == 3


def test_trusses_that_end_together_are_replaced_early_only_as_far_as_the_budget_needs():
    ending = poles([0] * 10, due=5)
    ending.cost[:, 3] = np.nan
    made = planner(decaying(np.random.default_rng(0), 1, count=1e-6), [5], ending)
    assert scheduled(made, [cap(1e6)]).year.tolist() == [5] * 10
    assert np.bincount(scheduled(made, [cap(42_000)]).year).tolist() == [0, 0, 0, 2, 4, 4]


@pytest.mark.parametrize("seed", range(3))
def test_the_request_is_level_meets_every_deadline_and_pays_little_for_it(seed):
    made = random_planner(seed, lines=30, known=120)
    level, free = made.request([]), made.free
    capital = level.capital[made.level.catch_up_years : POLICY.years]
    assert capital.max() <= 1.2 * capital.mean() and not level.accounts.overdue.any()
    moved = np.maximum(free.capital - 1.03 * made.level.amounts, 0).sum()
    assert 0 < level.cost - free.cost <= POLICY.level_price * moved


def test_a_large_backlog_is_a_catch_up_over_the_years_that_its_deadlines_allow():
    rng = np.random.default_rng(0)
    duties = replace(rejects(rng, 20, 1500), due=np.full(1500, 2))
    made = planner(decaying(rng, 20), rng.integers(1, 6, 20), duties)
    done = made.request([])
    assert made.level.catch_up_years == 2 and not done.accounts.overdue.any()
    assert done.capital[0] == pytest.approx(done.capital[1], rel=0.15)
    assert done.capital[:2].min() > 3 * done.capital[2:].max()


def test_a_large_commitment_comes_on_top_of_the_level():
    rng = np.random.default_rng(0)
    rebuilt = poles([0] * 1000, committed=4)
    rebuilt.cost[:, 3] = np.nan
    duties = Poles.joined([rejects(rng, 30, 120), rebuilt])
    done = planner(decaying(rng, 30), rng.integers(1, 6, 30), duties).request([])
    rest = (done.capital - 8e6 * 1.02**3 * (YEARS == 4))[1:5]  # the first year is a catch-up
    assert 0.8 * rest.mean() < rest.min() and rest.max() < 1.2 * rest.mean()


def test_one_line_is_not_levelled_by_inspecting_it_for_nothing():
    sound = decaying(np.random.default_rng(0), 1, weak=0, count=400)
    sound.decayed[:] *= 0.1
    patterns = planner(sound, [2]).request([]).patterns
    assert patterns.every[0] == 5


def weak_poles(savings, policy=POLICY):
    """Sound poles, each on its own line, that a new one would save so much a year over its rent."""
    found = poles(range(len(savings)), policy)
    found.after[:, 0, 0] = -(np.asarray(savings) + found.rent[:, 0])
    return found


@pytest.mark.parametrize("seed", range(4))
def test_early_replacements_are_those_of_brute_force(seed):
    rng, policy = np.random.default_rng(seed), replace(POLICY, years=3)
    savings = rng.uniform(100, 2000, 5)
    budget = rng.uniform(1e4, 3e4, policy.span)
    weak = weak_poles(savings, policy)
    made = planner(weak, [5] * 5, candidates=weak, policy=policy)
    done = made.plan([cap(budget, policy)])
    gain = [savings * policy.weights[at:].sum() - 5000 * 0.96**at for at in range(3)] + [
        savings * 0
    ]
    best = max(
        sum(gain[at][job] for job, at in enumerate(years))
        for years in product(range(4), repeat=5)
        if all(years.count(at) * 13_000 * 1.02**at <= budget[at] for at in range(3))
    )
    assert made.plan([cap(0, policy)]).cost - done.cost == pytest.approx(best) and best > 0
    assert (done.accounts.use[:, CAPITAL].sum(axis=0) <= budget).all()


def test_a_pole_is_not_replaced_before_its_yearly_loss_passes_the_life_that_is_lost():
    """Its loss passes its rent in year 4, or after the plan; the last year collects nothing."""
    rising = poles([0, 1], decayed=0.01 * np.arange(1, POLICY.horizon + 1))
    rising.weak[:, 0] = rising.rent[:, 0] / [0.035, 0.075]
    policy = replace(POLICY, mobilisation=0, inspection=1e6)
    early = planner(rising, [40, 40], None, rising, policy, cycle=40).plan([]).early
    assert (early.poles.row.tolist(), early.year.tolist()) == ([0], [4])


def test_work_that_pays_gets_nothing_in_a_year_that_leaves_poles_overdue():
    rng = np.random.default_rng(0)
    weak = replace(weak_poles([50_000] * 3), row=np.arange(100, 103), group=np.arange(100, 103))
    sound = Poles.joined([decaying(rng, 3, count=1e-6), weak])
    duties = poles([0] * 25, tier=1, due=1)
    duties.cost[:, 3] = np.nan
    done = planner(sound, [5] * 3, duties, weak).plan([cap(100_000)])
    assert done.duties.year.max() == 3 and done.early.year.tolist() == [3, 3, 3]


@pytest.mark.parametrize("most_parcels", [20_000, 50])
def test_much_work_that_pays_is_spread_over_the_years_best_first(most_parcels, monkeypatch):
    monkeypatch.setattr(early, "_MOST_PARCELS", most_parcels)
    savings = np.random.default_rng(0).uniform(2000, 20_000, 400)
    line = np.arange(400) // 40
    weak = replace(weak_poles(savings), line=line, round=line)
    done = planner(weak, [5] * 10, candidates=weak).request([])
    capital, jobs = done.capital[: POLICY.years], done.early
    assert capital.max() <= 1.2 * capital.mean() and len(jobs.poles) > 380
    saved = savings[jobs.poles.row]
    assert saved[jobs.year == 1].mean() > saved[jobs.year == 5].mean()
