"""How far a programme's spending may fall from what is expected."""

import numpy as np
from scipy.special import gammaincinv

from ..arrays import Floats
from .columns import later
from .poles import Work, cost_of

JOB_COV = 0.3  # of one job's true cost about its price: an assumption
MOVED = 1 / 6  # of a later year's money, to other years, by each refresh: as in simulated fleets
_MOST_REFRESHES = 6  # after so many, a year is as uneven as levelling leaves any


def variance_of_work(known: Floats, found: Floats, visits: Floats, spread: Floats) -> Floats:
    """The variance of the cost of work [..., Work] that is `known`, or still to be `found`.

    Finds vary by chance, as a Poisson count, and all together by the squared coefficient of
    variation `spread`. `visits` is what mobilisation adds.
    """
    chance = (1 + JOB_COV**2) * _squares(found) + JOB_COV**2 * _squares(known)
    return np.asarray(chance + spread * cost_of(found) ** 2 + visits)


def variance_of_visits(visit: Floats, found: Floats, mobilisation: Floats) -> Floats:
    """What a crew that comes only if there is work adds to the variance of one line's year."""
    together = 2 * cost_of(found) * (visit > 0)
    return np.asarray(mobilisation * (1 - visit) * (mobilisation * visit + together))


def _squares(work: Floats) -> Floats:
    """The sum of the jobs' squared costs, with trusses alike and new poles alike."""
    trusses = work[..., Work.TRUSSES]
    new = work[..., Work.POLES] - trusses
    pairs = ((work[..., Work.TRUSS_COST], trusses), (work[..., Work.NEW_COST], new))
    return np.asarray(sum(cost**2 / np.maximum(count, 1e-9) for cost, count in pairs))


def moves(planned: Floats) -> tuple[Floats, Floats]:
    """What later refreshes add to the mean and to the variance of each line's cost [lines, years].

    A year's cost moves whole, to the year before or after. The first year's is settled.
    """
    chance = 1 - (1 - MOVED) ** np.arange(planned.shape[1])
    free = planned * (chance > 0)
    before, after = later(free, 1), later(free[:, ::-1], 1)[:, ::-1]
    arrives = chance / 2 * (1 - chance / 2) * (before**2 + after**2)
    return chance * ((before + after) / 2 - free), chance * (1 - chance) * free**2 + arrives


def variance_when_level(planned: Floats) -> Floats:
    """By year, what is left of that variance for the whole fleet, as each refresh levels it again.

    Levelling is exact only to within one line's visit. At each refresh, both ends of a year can
    slip by up to half a typical one, which adds 2 × visit² / 12.
    """
    visit = (planned[:, 1:] ** 2).sum() / max(planned[:, 1:].sum(), 1e-9)
    return np.asarray(visit**2 / 6 * np.minimum(np.arange(planned.shape[1]), _MOST_REFRESHES))


def given_the_fleet(shift: Floats, variance: Floats, level: Floats) -> tuple[Floats, Floats]:
    """Moves [scopes, years], once those of the first scope, the fleet, cancel but for `level`."""
    share = variance / np.maximum(variance[0], 1e-9)
    left = np.minimum(level, variance[0])
    return shift - share * shift[0], variance * (1 - share) + share**2 * left


def cost_range(
    mean: Floats, variance: Floats, price_cov: float, shift: Floats | float = 0
) -> tuple[Floats, Floats]:
    """The 90% range of a gamma distribution, once prices vary too, widened to hold `mean`.

    The distribution's own mean is more than that by `shift`.
    """
    centre = np.array(np.maximum(mean + shift, 0))
    variance = variance * (1 + price_cov**2) + (price_cov * centre) ** 2
    varies = (centre > 1e-6) & (variance > 1e-9)
    shape, low, high = centre[varies] ** 2 / variance[varies], centre.copy(), centre.copy()
    low[varies] *= gammaincinv(shape, 0.05) / shape
    high[varies] *= gammaincinv(shape, 0.95) / shape
    return np.minimum(low, mean), np.maximum(high, mean)
