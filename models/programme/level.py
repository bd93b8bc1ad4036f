"""The level that capital is held to in years that have no budget, and any catch-up above it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from .limits import CAPITAL, Limit
from .policy import Policy

# Capital is free up to the first multiple of the mean. Above each, a share of the price is paid.
FIRST_SHARE, PEAK = 0.25, 1.09
UNEVEN = 1.15  # a peak that is worth a second try
_STEPS = ((1.03, FIRST_SHARE), (PEAK, 1 - FIRST_SHARE))
_FLOOR = 0.88  # and below this one, the first share
_CATCH_UP = 1.1  # a backlog that needs this multiple of the mean is too large for the level


@dataclass(frozen=True)
class Level:
    """`amounts` is the mean capital for each year, or more in the first `catch_up_years`.

    What commitments have `fixed` in each year is no part of it.
    """

    amounts: Floats
    catch_up_years: int
    fixed: Floats

    def peak(self, capital: Floats, policy: Policy) -> float:
        """The highest year's capital over the mean, after the catch-up."""
        level = (capital - self.fixed)[self.catch_up_years : policy.years]
        return float(level.max() / max(level.mean(), 1e-9))

    def around(self, capital: Floats, policy: Policy) -> "Level":
        """With the mean of some capital, after the same catch-up."""
        amounts, years = self.amounts.copy(), slice(self.catch_up_years, policy.years)
        amounts[years] = (capital - self.fixed)[years].mean()
        return replace(self, amounts=amounts)

    def limits(self, policy: Policy, where: Floats) -> list[Limit]:
        """As limits with a price, in the years where `where` is 1."""
        if not policy.level_price:
            return []
        amounts = np.where(where, self.amounts, np.inf)
        steps = [
            Limit(CAPITAL, over * amounts + self.fixed, price=share * policy.level_price)
            for over, share in _STEPS
        ]
        floor = np.where(
            np.arange(policy.span) < policy.years, _FLOOR * amounts + self.fixed, np.inf
        )
        return [
            *steps,
            Limit(CAPITAL, floor, price=FIRST_SHARE * policy.level_price, is_floor=True),
        ]


def ceiling(limits: Sequence[Limit], use: Floats, one_job: Floats) -> list[Limit]:
    """The level's top step as a firm limit, so that work which could wait makes no peak.

    It leaves room for one job, which in a small fleet can cost more than the level.
    """
    top = [limit for limit in limits if limit.price is not None][-1:]
    return [
        replace(limit, price=None, amounts=np.maximum(limit.amounts, limit.used(use) + one_job))
        for limit in top
    ]


def find_level(free: Floats, backlog: Floats, fixed: Floats, policy: Policy) -> Level:
    """The level for a programme that with no limits would spend `free` in each year.

    `backlog` is what must be spent in each of the first years, or before, until today's rejects are
    done. It is spread as evenly as their deadlines allow.
    """
    years, amounts = policy.years, np.zeros(policy.span)
    total, first = free[:years].sum(), 0
    # No reject that is still to be found can be worked in the first year.
    mean = max(total / years, (total - free[0]) / max(years - 1, 1))
    while first < min(len(backlog), years - 1):
        paces = backlog[first : years - 1].cumsum() / np.arange(
            1, len(backlog[first : years - 1]) + 1
        )
        until = first + int(paces.argmax()) + 1
        rest = max(total - backlog[:until].sum(), 0) / (years - until)
        if paces.max() <= _CATCH_UP * rest:
            break
        amounts[first:until], mean, first = paces.max(), rest, until
    amounts[first:] = mean
    amounts[years:] = max(mean, free[years:].mean())
    return Level(amounts, first, fixed)
