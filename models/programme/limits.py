"""What may be used in a year: money, and the poles that crews can work on and inspect."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Bools, Floats, Ints
from .choice import Choices

CAPITAL, POLES, INSPECTIONS = range(3)
EVERYWHERE = -1
# What each dollar, pole and inspection over a firm limit counts as: more than any saving.
_FIRM_PRICES = (100.0, 1e6, 1e5)
_PAST_THE_CYCLE = 1e7  # an inspection over both its limit and the cycle's: more than all of those


@dataclass(frozen=True)
class Limit:
    """An amount of one resource for each year, infinite where there is no limit.

    It is firm unless it has a `price`, at which it may be exceeded. If it is `carried`, what a year
    leaves is added to the next. A floor has its price on falling short.
    """

    resource: int
    amounts: Floats
    region: int = EVERYWHERE
    carried: bool = False
    price: float | None = None
    is_floor: bool = False

    def covers(self, region: Ints) -> Bools:
        """Whether it holds in each of some regions."""
        return np.asarray((region == self.region) | (self.region == EVERYWHERE))

    def used(self, use: Floats) -> Floats:
        """Its own part, by year, of what is used [regions, resources, years]."""
        own = use[:, self.resource]
        return np.asarray(own.sum(axis=0) if self.region == EVERYWHERE else own[self.region].copy())

    def slack(self, use: Floats) -> Floats:
        """What is left in each year, or by each year if it is carried."""
        limited = np.isfinite(self.amounts)
        left = np.where(limited, self.amounts - self.used(use), 0)
        return np.where(limited, left.cumsum() if self.carried else left, np.inf)

    def room(self, use: Floats) -> Floats:
        """What could be added in any one year."""
        slack = self.slack(use)
        free = np.minimum.accumulate(slack[::-1])[::-1] if self.carried else slack
        return np.where(np.isfinite(slack), np.maximum(free, 0), np.inf)

    @property
    def is_fleet_budget(self) -> bool:
        """Whether it is a cap on all capital."""
        return (self.resource, self.region, self.price) == (CAPITAL, EVERYWHERE, None)

    @property
    def is_flat_budget(self) -> bool:
        """Whether it is that, and the same in every year."""
        return self.is_fleet_budget and bool((self.amounts == self.amounts[0]).all())


def firm(limits: Sequence[Limit]) -> list[Limit]:
    """The limits that work never exceeds."""
    return [each for each in limits if each.price is None and each.resource != INSPECTIONS]


def with_cycle(limits: Sequence[Limit], on_cycle: Floats) -> list[Limit]:
    """The limits, and that a year's inspections pass theirs only as far as the cycle's would."""
    return [*limits] + [
        Limit(INSPECTIONS, np.maximum(x.amounts, x.used(on_cycle)), price=_PAST_THE_CYCLE)
        for x in limits
        if x.resource == INSPECTIONS
    ]


def unused(limits: Sequence[Limit], planned: Floats, done: Floats, share: float) -> list[Limit]:
    """That work may pass what was `planned` only by a share of what the limits left after `done`.

    Both are [regions, resources, years]. The first is before the limits put any work off.
    """
    return [
        replace(
            x,
            amounts=x.used(planned) + share * (x.amounts - x.used(done)),
            price=100 * _FIRM_PRICES[x.resource],
        )
        for x in limits
    ]


@dataclass(frozen=True)
class _Use:
    """[options, rows]: what each option takes of each year of each limit.

    `takes` has [options, years] for each resource in use, and `counted` [years, rows] for each.
    """

    takes: list[Floats]
    counted: list[Floats]
    region: Ints
    covers: Bools  # [regions, rows]

    def __getitem__(self, options: Ints) -> Floats:
        parts = (own[options] @ rows for own, rows in zip(self.takes, self.counted, strict=True))
        return np.asarray(sum(parts, 0.0) * self.covers[self.region[options]], float)

    def __matmul__(self, prices: Floats) -> Floats:
        total = np.zeros(len(self.region))
        for own, rows in zip(self.takes, self.counted, strict=True):
            by_region = (self.covers * prices) @ rows.T
            if self.covers.all():
                total += own @ by_region[0]
            else:
                total += np.einsum("ij,ij->i", own, by_region[self.region])
        return total


def choices_within(
    limits: Sequence[Limit],
    use: Floats,
    group: Ints,
    cost: Floats,
    region: Ints,
    takes: Sequence[Floats],
) -> Choices:
    """A choice among options that each take so much [options, years] of every resource."""
    years = use.shape[2]
    counted, covers = np.zeros((len(takes), years, 0)), np.zeros((len(use), 0), np.bool_)
    room, price = np.zeros((2, 0))
    for limit in limits:
        limited, sign = np.isfinite(limit.amounts), -1.0 if limit.is_floor else 1.0
        rows = np.triu(np.outer(limited, limited)) if limit.carried else np.diag(limited)
        own = np.zeros((len(takes), years, limited.sum()))
        own[limit.resource] = sign * rows[:, limited]
        counted = np.dstack([counted, own])
        covers = np.c_[covers, np.outer(limit.covers(np.arange(len(use))), limited[limited])]
        room = np.r_[room, sign * np.maximum(limit.slack(use)[limited], 0)]
        each = _FIRM_PRICES[limit.resource] if limit.price is None else limit.price
        price = np.r_[price, np.full(limited.sum(), each)]
    kinds = sorted({limit.resource for limit in limits})
    matrix = _Use([np.asarray(takes[x], float) for x in kinds], [*counted[kinds]], region, covers)
    return Choices(group, cost, matrix, room, price)
