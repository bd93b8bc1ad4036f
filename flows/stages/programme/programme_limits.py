"""How each limit is used, and by how much it falls short where it binds."""

import numpy as np
import polars as pl

from ....models.arrays import Floats
from ....models.programme.accounts import is_held
from ....models.programme.columns import summed
from ....models.programme.limits import CAPITAL, EVERYWHERE, INSPECTIONS, Limit
from ....models.programme.poles import CHEAPEST, cost_of
from .outcome import Outcome

RESOURCES = ("capital", "poles", "inspections")
_SCHEMA = {
    **dict.fromkeys(("resource", "region"), pl.String),
    "year": pl.Int64,
    **dict.fromkeys(("allowed", "used", "short_by"), pl.Float64),
}


def programme_limits(outcome: Outcome) -> pl.DataFrame:
    """The rows of `programme_limits`."""
    use, regions, rows = outcome.accounts.use, outcome.planning.scopes.regions, []
    wanting, least = _wanting(outcome)
    unbarred = _past_own_caps(outcome, wanting, least)
    for limit in outcome.limits:
        region = None if limit.region == EVERYWHERE else regions[limit.region]
        used, slack = limit.used(use), limit.slack(use)
        short = _short_by(limit, use, unbarred if region is None else wanting, least)
        rows += [
            (RESOURCES[limit.resource], region, year, used[at] + slack[at], used[at], short[at])
            for at, year in enumerate(outcome.years.tolist())
            if np.isfinite(slack[at])
        ]
    return pl.DataFrame(rows, _SCHEMA, orient="row")


def _past_own_caps(outcome: Outcome, wanting: Floats, least: Floats) -> Floats:
    """The late work that a higher limit on the fleet could reach: none that its region's holds."""
    unbarred = wanting.copy()
    for limit in outcome.limits:
        if limit.region != EVERYWHERE:
            unbarred[limit.region] *= _short_by(limit, outcome.accounts.use, wanting, least) == 0
    return unbarred


def _short_by(limit: Limit, use: Floats, wanting: Floats, least: Floats) -> Floats:
    """A limit binds where it has no room for the dearest job that is late."""
    if limit.resource == INSPECTIONS:
        return np.maximum(-limit.slack(use), 0).round(6)
    room = np.maximum(limit.slack(use), 0)
    one = least[limit.covers(np.arange(len(use)))].max(axis=0) if limit.resource == CAPITAL else 1
    return np.where(room < one - 1e-6, np.maximum(limit.used(wanting) - room, 0), 0)


def _wanting(outcome: Outcome) -> tuple[Floats, Floats]:
    """What late work would take [regions, resources, years], and the most that one job needs."""
    estate, policy, accounts = outcome.planning.estate, outcome.policy, outcome.accounts
    duties, lines = outcome.programme.duties, len(outcome.planning.estate.lines)
    held, cost = (
        is_held(duties, policy.span),
        cost_of(duties.poles.work(duties.poles.action(CHEAPEST))),
    )
    poles = summed(duties.poles.line, held * duties.poles.count[:, None], lines)
    capital = summed(duties.poles.line, held * cost[:, None], lines)
    capital += policy.mobilisation * (poles > 0) * (1 - accounts.jobs_visit)
    wanting = np.stack([capital, poles], axis=1) + accounts.held.swapaxes(1, 2)
    wanting[:, CAPITAL] *= policy.prices
    one = np.ones((estate.regions, policy.span))
    np.maximum.at(
        one, estate.lines.region[duties.poles.line], held * (cost[:, None] + policy.mobilisation)
    )
    return estate.by_region(wanting), one * policy.prices
