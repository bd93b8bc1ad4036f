"""A part of a large estate that stands for the whole."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats
from .columns import summed
from .estate import Estate
from .rounds import Patterns


def sample(estate: Estate, share: float) -> Estate:
    """Every so many rounds, in order of their risk, with only their own risk on the lines."""
    rounds, duties, cohorts = estate.rounds, estate.duties, estate.cohorts
    untouched = _decay_risk(estate)
    order = np.argsort(untouched[:, -1, 0], kind="stable")
    turn = np.floor(np.arange(len(order) + 1) * share + 0.5)
    kept = np.zeros(len(rounds), np.bool_)
    kept[order[np.diff(turn) > 0]] = True
    number = np.cumsum(kept) - 1
    part = estate.of_rounds(kept * rounds.poles) / np.maximum(estate.of_rounds(rounds.poles), 1e-9)
    risk = estate.lines.risk * part[:, None]
    left = risk[:, None] + estate.of_rounds(untouched * kept[:, None, None])
    duties, candidates = (x.take(kept[x.round]) for x in (duties, estate.candidates))
    cohorts = cohorts.take(kept[cohorts.round])
    return Estate(
        estate.policy,
        replace(estate.lines, risk=risk, untouched=left * estate.standing[..., None]),
        rounds.take(kept),
        replace(cohorts, round=number[cohorts.round]),
        replace(duties, round=number[duties.round]),
        replace(candidates, round=number[candidates.round]),
        estate.new_decay[kept],
    )


def _decay_risk(estate: Estate) -> Floats:
    """[rounds, years, 2]: what decay adds with nothing done."""
    policy, duties = replace(estate.policy, treated_ratio=None), estate.duties
    decay = estate.cohorts.decay(Patterns.on_cycle(estate.rounds), policy, policy.span)
    return decay.risk + summed(duties.round, duties.standing(policy.span), len(estate.rounds))
