"""Poles as the programme sees them, and the work that each would get."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats, Ints
from .columns import Columns, along
from .policy import Policy

MATERIAL, TRUSS = 2, 3  # the last two actions; all before the truss set a new pole
BEST, CHEAPEST = 0, 1  # the two menus of actions
PRIORITY, ORDINARY = 0, 1  # the two kinds of reject


class Work(IntEnum):
    """The last axis of an array that describes work."""

    POLES = 0
    TRUSSES = 1
    TRUSS_COST = 2
    NEW_COST = 3
    RETURN_COST = 4  # of the new poles that the trusses will need
    IN_KIND = 5  # what all these poles would cost to replace in kind
    TRUSSED_IN_KIND = 6  # and the trussed ones alone
    LOSS = 7  # change in yearly storm loss
    FALLS = 8  # and in poles down
    LOSS_IN_KIND = 9  # that change in loss if they were replaced in kind
    YEARLY = 10  # change in yearly cost: the loss, and each year's share of the work's price
    LATER = 11  # its further change when the trusses end


RISK = slice(Work.LOSS, Work.FALLS + 1)


def cost_of(work: Floats) -> Floats:
    """What some work costs, without mobilisation."""
    return work[..., Work.TRUSS_COST] + work[..., Work.NEW_COST]


@dataclass(frozen=True)
class Poles(Columns):
    """Each row is one pole, or `count` like ones that have no names.

    Risk is a pair, yearly storm loss and poles down, measured from the pole as it was last seen.
    """

    row: Ints  # in the register, or -1
    line: Ints
    round: Ints  # the poles that it is inspected with
    count: Floats
    group: Ints  # the first row of the neighbours that it is done with, or its own

    tier: Ints  # 1 or 2 if rejected or weakened; else 0
    due: Ints  # its deadline
    committed: Ints  # the year in which it is to be done
    not_before: Ints
    retire: Ints

    decayed: Floats  # [poles, years]: the chance that an inspection then would reject it
    missed: Floats  # the chance that it had decayed already; 1 for a reject
    treated: Bools

    in_kind: Floats
    cost: Floats  # [poles, actions]; NaN where not open
    rent: Floats  # [poles, actions]: each year's share of that cost, over the action's life
    weak: Floats  # [poles, 2]: the risk that decay adds
    after: Floats  # [poles, actions, 2]: the risk after each action

    @cached_property
    def yearly(self) -> Floats:
        """[poles, actions]: the yearly cost after each action; infinite where it is not open."""
        return np.where(np.isfinite(self.cost), self.rent + self.after[..., 0], np.inf)

    def action(self, menu: int, with_truss: bool = True) -> Ints:
        """Each pole's action: the least yearly cost over its life, or the least to pay now."""
        price = self.yearly if menu == BEST else np.where(np.isnan(self.cost), np.inf, self.cost)
        return np.asarray(price[:, : TRUSS + with_truss].argmin(axis=1))

    def standing(self, years: int) -> Floats:
        """[poles, years, 2]: the risk of leaving them."""
        decayed = self.decayed[:, :years]
        chance = decayed + self.missed[:, None] * (1 - decayed)
        return chance[..., None] * (self.count[:, None] * self.weak)[:, None]

    def work(self, action: Ints) -> Floats:
        """[poles, Work]: one action on each."""
        first, truss = (TRUSS + 1) * np.arange(len(self)), action == TRUSS
        cost, yearly = self._cost_and_yearly.take(first + action, axis=1)
        renewal = self._cost_and_yearly.take(first + self._renewal, axis=1)
        work = np.empty((len(Work), len(self)))
        work[Work.POLES], work[Work.TRUSSES] = 1, truss
        work[Work.TRUSS_COST], work[Work.NEW_COST] = truss * cost, ~truss * cost
        work[Work.RETURN_COST] = truss * renewal[0]
        work[Work.IN_KIND], work[Work.TRUSSED_IN_KIND] = self.in_kind, truss * self.in_kind
        work[RISK] = self.after.reshape(-1, 2).take(first + action, axis=0).T
        work[Work.LOSS_IN_KIND] = self.after[:, 0, 0]
        work[Work.YEARLY], work[Work.LATER] = yearly, truss * (renewal[1] - yearly)
        work *= self.count
        return work.T

    def work_if_rejected(self, policy: Policy) -> Floats:
        """[poles, menus, kinds of reject, Work]: what each is expected to get once it is found."""
        work, mended = np.empty((2, 2, len(Work), len(self))), np.zeros((len(Work), len(self)))
        mended[RISK] = self.weak.T * self.count
        mended[[Work.LOSS_IN_KIND, Work.YEARLY]] = mended[Work.LOSS]
        for menu in (BEST, CHEAPEST):
            new, or_truss = (self.work(self.action(menu, x)).T - mended for x in (False, True))
            work[menu, PRIORITY] = policy.priority_share * new
            work[menu, ORDINARY] = (1 - policy.priority_share - policy.truss_share) * new
            work[menu, ORDINARY] += policy.truss_share * or_truss
        return np.moveaxis(work, -1, 0)

    @cached_property
    def _cost_and_yearly(self) -> Floats:
        """[2, poles × actions], with 0 for an action that is not open."""
        both = np.stack([self.cost.ravel(), self.yearly.ravel()])
        return np.where(np.isfinite(both), both, 0)

    @cached_property
    def _renewal(self) -> Ints:
        return self.action(BEST, False)


def value_of(done: Floats, work: Floats, weights: Floats, truss_life: int) -> Floats:
    """The present value of each row's `work`, of which a running share `done` is done by year."""
    lasting = np.pad(weights[:, truss_life:], [(0, 0), (0, min(truss_life, weights.shape[1]))])
    first, second = ((done * each).sum(axis=1) for each in (weights, lasting))
    return np.asarray(first * work[:, Work.YEARLY] + second * work[:, Work.LATER])


def slowed(decayed: Floats, first: Ints, ratio: Floats) -> Floats:
    """Chances of decay by year, when its rate is multiplied by `ratio` after the year `first`."""
    changed = np.flatnonzero((ratio != 1) & (first < decayed.shape[1]))
    if not len(changed):
        return decayed
    sound = np.maximum(1 - decayed[changed], 1e-7)
    then = sound[np.arange(len(changed)), first[changed] - 1][:, None]
    result = decayed.copy()
    after = then * np.minimum(sound / then, 1) ** along(ratio[changed], sound)
    result[changed] = 1 - np.where(sound < then, after, sound)
    return result
