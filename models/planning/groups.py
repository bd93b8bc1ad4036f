"""Weak neighbours whose replacement pays only when they are done together.

Next to an equally weak pole, one replacement buys little: the neighbour falls in the same storm and
the line is out all the same. So runs of poles that might pay are renewed whole, and the loss of
their reach is worked out again.
"""

from dataclasses import replace

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..programme.poles import TRUSS, Poles
from .states import States
from .stock import changes, run_index, starts

LONGEST_GROUP = 12
TRIED_PER_REACH = 2


def with_groups(
    states: States,
    replaced: list[Floats],
    poles: Poles,
    saving: Floats,
    is_open: Bools,
) -> tuple[Poles, Bools]:
    """The poles with each group's one action and its shared gain, and which of them are in groups.

    `replaced` has the chances after each way of replacing them, and `saving` [poles, those ways]
    what each would save in a year if it were done alone.
    """
    stock, mended = states.stock, states.once_mended
    fewer = [states.mended - after for after in replaced]
    saved = np.stack([mended.added_loss(chances) for chances in fewer])
    more = np.maximum(np.stack([most_saved(states, chances) for chances in fewer]) - saved, 0)
    group, cost, after = poles.group.copy(), poles.cost.copy(), poles.after.copy()
    grouped = np.zeros(len(stock), np.bool_)
    for members, run, action in _trials(states, np.where(is_open, saving.T + more, -np.inf)):
        chances = states.mended.copy()
        for index, new in enumerate(replaced):
            chances[..., members[action == index]] = new[..., members[action == index]]
        first = members[starts(run)]
        together = mended.reach_loss - states.exposure(chances).reach_loss
        bonus = together[run_index(stock.reach)[first]] - np.bincount(run, saved[action, members])
        pays = (np.bincount(run, saving[members, action]) + bonus > 0)[run]
        members, run, action, share = (
            members[pays],
            run[pays],
            action[pays],
            bonus / np.bincount(run),
        )
        group[members], grouped[members] = stock.row[first[run]], True
        after[members, action, 0] -= share[run]
        cost[members, :TRUSS] = np.where(
            np.arange(TRUSS) == action[:, None], cost[members, :TRUSS], np.nan
        )
    return replace(poles, group=group, cost=cost, after=after), grouped


def most_saved(states: States, chances: Floats) -> Floats:
    """A generous yearly loss: as if each fall alone caused an outage and felled a neighbour."""
    stock = states.stock
    return np.asarray(states.weight @ chances[0] * (stock.outage_cost + 2 * stock.fall_cost))


def _trials(states: States, hope: Floats) -> list[tuple[Ints, Ints, Ints]]:
    """Sets of runs, at most one in a reach: their poles, and each pole's run and action."""
    poles = np.flatnonzero(hope.max(axis=0) > 0)
    if len(poles) < 2:
        return []
    stock, count = states.stock, np.arange(len(poles))
    stretch = np.cumsum(changes(poles - count) | changes(stock.segment[poles])) - 1
    run = np.cumsum((count - starts(stretch)[stretch]) % LONGEST_GROUP == 0) - 1
    totals = np.add.reduceat(hope[:, poles], starts(run), axis=1)
    promise = np.where(np.bincount(run) > 1, totals.max(axis=0), 0)

    reach = stock.reach[poles[starts(run)]]
    place = np.empty(len(reach), np.int64)
    place[np.lexsort((-promise, reach))] = np.arange(len(reach)) - starts(reach)[run_index(reach)]
    tried = [((place == turn) & (promise > 0))[run] for turn in range(TRIED_PER_REACH)]
    action = totals.argmax(axis=0)[run]
    return [(poles[one], run_index(run[one]), action[one]) for one in tried if one.any()]
