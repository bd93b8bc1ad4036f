"""A batch of standing poles, priced for the programme.

The programme adds up what each pole adds to the risk. Neighbours share storms, so those amounts are
scaled, line by line, to agree with the whole calculation for the line.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..programme.columns import Columns, summed
from ..programme.poles import TRUSS, Poles
from ..programme.policy import Policy
from ..programme.rounds import Cohorts
from .actions import service_by_action
from .ageing import decay_since
from .assess import Assessment, assessment_of
from .exposure import Exposure
from .groups import most_saved, with_groups
from .states import States
from .stock import NEVER, Stock, Terms, run_index, starts

_SCALES = (0.2, 10.0)  # the least and most; beyond them a line's sum is too small to scale by


@dataclass(frozen=True)
class Places(Columns):
    """What the programme knows of each pole beyond its risk. See `Poles`."""

    line: Ints
    round: Ints
    committed: Ints
    not_before: Ints
    retire: Ints
    treated: Bools
    takes_truss: Bools  # if it is rejected later, with enough wood left


@dataclass(frozen=True)
class Survey:
    """The batch's part of an `Estate`. The last three have a row for each of its lines."""

    duties: Poles
    candidates: Poles
    cohorts: Cohorts
    line: Ints
    risk: Floats
    untouched: Floats


def survey(batch: tuple[Stock, Places], terms: Terms, policy: Policy) -> Survey:
    """Price every pole, and sort them into duties, candidates and cohorts."""
    stock, places = batch
    return _survey_of(States(stock, terms), places, policy)


def assess_with_survey(
    batch: tuple[Stock, Places], terms: Terms, policy: Policy
) -> tuple[Assessment, Survey]:
    """`assess` and `survey` together, which works out the storms once."""
    stock, places = batch
    states = States(stock, terms)
    return assessment_of(states), _survey_of(states, places, policy)


def _survey_of(states: States, places: Places, policy: Policy) -> Survey:
    stock = states.stock
    is_duty = (stock.tier > 0) | (np.minimum(stock.due_year, places.committed) <= policy.span)
    poles, chances = _priced(states, places, is_duty, policy)
    poles, risk, untouched = _scaled(states, poles, policy)
    is_free = ~is_duty & ~stock.trussed
    is_free &= np.minimum(places.retire, places.committed) > policy.horizon
    saving = poles.standing(policy.years)[:, -1, :1] - poles.yearly[:, :TRUSS]
    alone = is_free & (saving.max(axis=1) > 0)
    poles, grouped = with_groups(states, chances, poles, saving, is_free & ~alone)
    cohorts = Cohorts.of(poles.take(~is_duty), policy)
    line = places.line[starts(stock.line)]
    return Survey(poles.take(is_duty), poles.take(alone | grouped), cohorts, line, risk, untouched)


def _priced(
    states: States, places: Places, is_duty: Bools, policy: Policy
) -> tuple[Poles, list[Floats]]:
    """The poles, and their chances in each storm after each way of replacing them."""
    stock = states.stock

    def risk(chances: Floats, loss: Floats | None = None) -> Floats:
        loss = states.added_loss(chances) if loss is None else loss
        return np.column_stack([loss, states.weight @ chances[0]])

    cost, service = stock.action_costs.T, service_by_action(stock, states.terms).T
    later_truss = np.where(places.takes_truss & ~stock.trussed, policy.truss_price, np.nan)
    cost[:, TRUSS] = np.where(is_duty, cost[:, TRUSS], stock.cost * later_truss)
    cost[places.committed <= policy.span, TRUSS] = np.nan
    seen, rejected, new = map(risk, (states.seen, states.rejected, states.new), states.losses)
    chances = _replaced(states, cost, cost / service, new[:, 0])
    after = np.stack([new, *map(risk, chances[1:]), _trussed(stock, new, rejected, policy)], axis=1)
    if len(due := np.flatnonzero(is_duty & np.isfinite(cost[:, TRUSS]))):
        trussed = states.new.copy()
        trussed[..., due] = states.after_action(TRUSS, due)
        after[due, TRUSS] = risk(trussed)[due]
    # A new wood pole too spends its last years decayed. That loss is spread over its life.
    last_years = (rejected - new)[:, 0] * (stock.cycle - 1) / 2
    rent = cost / service
    rent[:, :2] += (last_years * (1 / service[:, 0] - 1 + policy.discount))[:, None]
    poles = Poles(
        *(stock.row, places.line, places.round, np.ones(len(stock)), stock.row, stock.tier),
        due=stock.due_year,
        committed=places.committed,
        not_before=_not_before(stock, places),
        retire=places.retire,
        decayed=_decayed(stock, places.retire, policy.horizon),
        missed=np.where(stock.rejected, 1.0, stock.missed),
        treated=places.treated,
        in_kind=stock.cost,
        cost=cost,
        rent=rent,
        weak=rejected - seen,
        after=after - seen[:, None],
    )
    return poles, chances


def _replaced(states: States, cost: Floats, rent: Floats, new_loss: Floats) -> list[Floats]:
    """Chances after each replacement. An upgrade that could not pay is closed, in `cost`."""
    chances = [states.new]
    most = np.maximum(most_saved(states, states.new), new_loss)
    for action in range(1, TRUSS):
        cost[rent[:, action] - rent[:, 0] >= most, action] = np.nan
        chances.append(states.new.copy())
        if len(poles := np.flatnonzero(np.isfinite(cost[:, action]))):
            chances[action][..., poles] = states.after_action(action, poles)
    return chances


def _trussed(stock: Stock, new: Floats, rejected: Floats, policy: Policy) -> Floats:
    """The risk under a truss that is still to come: its logarithm is near linear in strength."""
    lost = np.maximum(1 - stock.rejected_knm / stock.new_knm, 1e-9)
    share = np.minimum((1 - policy.truss_strength) / lost, 1)[:, None]
    return np.asarray(np.maximum(new, 0) ** (1 - share) * np.maximum(rejected, 0) ** share)


def _not_before(stock: Stock, places: Places) -> Ints:
    """A pole needs no work if it is retired by its deadline, or the year after it could be done."""
    is_committed = places.committed < NEVER
    by = np.where(is_committed, np.maximum(places.committed, 1), np.maximum(stock.due_year, 2))
    return np.where(places.retire <= np.minimum(by, NEVER - 1), places.retire, places.not_before)


def _decayed(stock: Stock, retire: Ints, years: int) -> Floats:
    """Decay that could be found too late to be worked before retirement does not count."""
    year = np.arange(1.0, years + 1)[:, None]
    counted = (year < retire - 1) & ~stock.rejected
    return np.maximum.accumulate(decay_since(stock, year) * counted).T.astype(np.float32)


def _scaled(states: States, poles: Poles, policy: Policy) -> tuple[Poles, Floats, Floats]:
    """The poles with their risk scaled, and each line's risk as last seen and if left alone."""
    stock, line = states.stock, run_index(states.stock.line)
    is_due, lines, last = stock.tier > 0, line[-1] + 1, states.untouched(policy.span)

    def whole(exposure: Exposure) -> Floats:
        falls = (states.weight @ exposure.falls)[states.layout.structure_of]
        loss = np.bincount(line[starts(stock.reach)], exposure.reach_loss, lines)
        return np.column_stack([loss, np.bincount(line, falls, lines)])

    def scale(change: Floats, parts: Floats) -> Floats:
        total = summed(line, parts, lines)
        ratio = np.divide(change, total, out=np.ones_like(total), where=total > 1e-12)
        return np.asarray(ratio.clip(*_SCALES)[line])

    now, mended = whole(states.today), whole(states.once_mended)
    standing = poles.standing(policy.span)
    by_due = scale(now - mended, (standing[:, 0] - poles.after[:, 0]) * is_due[:, None])
    aged = whole(states.exposure(np.where(is_due, states.new, last)))
    by_decay = scale(aged - mended, (standing[:, -1] - standing[:, 0]) * ~is_due[:, None])
    by_decay[is_due], by_due[~is_due] = by_due[is_due], 1
    poles = replace(poles, weak=poles.weak * by_decay, after=poles.after * by_due[:, None])
    decay = summed(line, standing * by_decay[:, None], lines)
    risk = now - decay[:, 0]
    return poles, risk, risk[:, None] + decay
