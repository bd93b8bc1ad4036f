"""The choice of one option from each group, against brute force and against a whole search."""

from itertools import product

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

from polewise.models.programme import choice
from polewise.models.programme.choice import Choices, choose


def drawn(seed, groups, each, price, tightness=0.8):
    rng = np.random.default_rng(seed)
    use = rng.uniform(0, 1e5, (groups * each, 3)) * (rng.random((groups * each, 3)) < 0.6)
    room = np.full(3, tightness * use.mean() * groups)
    cost = rng.uniform(1e5, 2e5, groups * each)
    return Choices(np.arange(groups).repeat(each), cost, use, room, np.full(3, price))


@pytest.mark.parametrize("price", [0.5, 100])
@pytest.mark.parametrize("seed", range(6))
def test_a_small_choice_is_that_of_brute_force(seed, price):
    choices = drawn(seed, 5, 4, price, tightness=0.6)
    every = np.array(list(product(range(4), repeat=5))) + 4 * np.arange(5)
    excess = np.maximum(choices.use[every].sum(axis=1) - choices.room, 0)
    chosen = choose(choices)
    best = (choices.cost[every].sum(axis=1) + price * excess.sum(axis=1)).min()
    assert choices.score(chosen.options) == pytest.approx(best) and chosen.gap == 0


@pytest.mark.parametrize("tightness", [0.7, 0.1])
@pytest.mark.parametrize("seed", range(3))
def test_the_gap_is_money_and_covers_the_best_within_the_same_limits(seed, tightness, monkeypatch):
    monkeypatch.setattr(choice, "WHOLE_OPTIONS", 3)
    choices = drawn(seed, 30, 5, 100, tightness)
    chosen = choose(choices)
    room = np.maximum(choices.room, choices.used(chosen.options))
    one_each = LinearConstraint(np.eye(30).repeat(5, axis=1), 1, 1)
    within = LinearConstraint(choices.use.T, ub=room + 1e-6)
    best = milp(choices.cost, constraints=[one_each, within], integrality=1, bounds=(0, 1)).fun
    cost = choices.cost[chosen.options].sum()
    assert cost - best - 1e-3 <= chosen.gap < 0.04 * cost
