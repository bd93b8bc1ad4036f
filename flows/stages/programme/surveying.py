"""The registered poles, priced for the programme."""

from collections.abc import Callable
from dataclasses import fields
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np
import polars as pl

from ....models.arrays import Floats
from ....models.planning.ageing import decay_since
from ....models.planning.assess import Assessment
from ....models.planning.stock import NEVER, Stock
from ....models.planning.survey import Places, Survey, assess_with_survey, survey
from ....models.programme.policy import Policy
from ....models.programme.renewals import decay_when_new
from ....sql.statements import select
from ...run import Run
from ..risk.stock import in_parallel, load_stock, plan_terms, shares_found
from .terms import find_policy

SECTION_POLES = 1000
_MADE_WITH_RANKS = ("risk_curve", "survey")

Result = TypeVar("Result")


class Surveyed(NamedTuple):
    """Each pole's place in the rounds, each batch's survey, and the decay of new poles by round."""

    places: pl.DataFrame
    parts: list[Survey]
    new_decay: Floats


def surveyed(run: Run, policy: Policy) -> Surveyed:
    """The survey that was made with the ranks, or else a new one."""
    made: Surveyed | None = run.memory.pop(_MADE_WITH_RANKS, None)
    if made is not None:
        return made
    places = _places(run, policy)
    if places.is_empty():
        return Surveyed(places, [], np.zeros((0, policy.horizon)))
    stock = load_stock(run)
    parts = _by_batch(run, survey, stock, places, policy)
    return Surveyed(places, parts, _new_decay(stock, places, policy))


def assessed_and_surveyed(run: Run, stock: Stock) -> list[Assessment]:
    """Assess the poles for their ranks, and survey them while their storms are worked out."""
    policy, _ = find_policy(run)
    places = _places(run, policy)
    assessed, parts = zip(*_by_batch(run, assess_with_survey, stock, places, policy), strict=True)
    run.memory[_MADE_WITH_RANKS] = Surveyed(places, list(parts), _new_decay(stock, places, policy))
    return list(assessed)


def _places(run: Run, policy: Policy) -> pl.DataFrame:
    return select(
        run.con,
        "read/programme/places",
        as_of_year=run.as_of_year,
        never=NEVER,
        section_poles=SECTION_POLES,
        reinforced_strength=policy.truss_strength,
        methods=shares_found(run.settings),
    ).with_columns(poles=1.0, treatable=pl.col("is_wood") * 1.0, may_wait=True)


def _by_batch(
    run: Run, work: Callable[..., Result], stock: Stock, places: pl.DataFrame, policy: Policy
) -> list[Result]:
    whole = Places(*(places[field.name].to_numpy() for field in fields(Places)))
    batches = [(part, whole.take(part.row)) for part in stock.batches()]
    return in_parallel(run, partial(work, terms=plan_terms(run.settings), policy=policy), batches)


def _new_decay(stock: Stock, places: pl.DataFrame, policy: Policy) -> Floats:
    worn = decay_since(stock, policy.span) + stock.trussed
    return decay_when_new(stock.life, places["round"].to_numpy()[stock.row], worn, policy.horizon)
