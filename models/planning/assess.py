"""Risk and the worth of replacement for every pole of a batch."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ints
from .actions import Best, best_action
from .ageing import decay_probability, decay_since
from .exposure import Exposure
from .states import States
from .stock import Stock, Terms, run_index, starts
from .value import Prospects, Worth, replacement_worth

Columns = dict[str, NDArray[Any]]


@dataclass(frozen=True)
class Assessment:
    """Columns of results by pole, segment, reach and line. `pole_row` is the first pole of each."""

    poles: Columns
    segments: Columns
    reaches: Columns
    lines: Columns  # the poles down in each storm, and those of them that fall unaided in a year


def assess(stock: Stock, terms: Terms) -> Assessment:
    """Next year's risk with nothing done, its course over the plan, and each pole's benefit."""
    return assessment_of(States(stock, terms))


def assessment_of(states: States) -> Assessment:
    """The same, from states that other work can share."""
    stock, chances = states.stock, states.next_year
    first, last = states.today, states.exposure(states.untouched(states.terms.years))
    prospects, worth, best = _valued(states)
    own, cascade = first.added_rebuilding(chances)
    falls = (states.weight @ first.falls)[states.layout.structure_of]
    shown = {
        "decay_probability": decay_probability(stock, 1),
        "decay_since": decay_since(stock, 1),
        "missed_probability": stock.missed,
        "expected_falls": falls,
        "own_loss": own,
        "cascade_loss": cascade,
        "seen_loss_first": first.added_loss(states.seen),
        "rejected_loss_first": first.added_loss(states.rejected),
        "seen_loss_last": last.added_loss(states.seen),
        "rejected_loss_last": last.added_loss(states.rejected),
        "seen_loss": prospects.seen_loss,
        "rejected_loss": prospects.rejected_loss,
        "new_loss": prospects.new_loss,
        "loss_avoided": worth.loss_avoided[0],
        "years_in_place": worth.years_in_place[0],
        "falls_first": worth.falls_first[0],
        "rent": worth.rent,
        "best_loss": best.loss_after,
        "best_years": best.service_years,
    }
    # What is only shown needs no more than single precision, and a large fleet has much of it.
    poles: Columns = {name: values.astype(np.float32) for name, values in shown.items()}
    poles |= {"pole_row": stock.row, "benefit": worth.benefit_now(stock.cost)}
    poles |= {
        "action": best.action.astype(np.int8),
        "best_cost": best.cost,
        "best_benefit": best.benefit,
    }
    seen = states.exposure(states.seen[:1])  # only its first failures are wanted
    segments = _failure_probabilities(states, stock.segment, seen, first)
    reaches = _failure_probabilities(states, stock.reach, seen, first)
    reaches["expected_loss"] = first.reach_loss
    reaches["expected_poles_down"] = np.add.reduceat(falls, starts(stock.reach))
    customer_hours = np.maximum.reduceat(stock.customer_hours, states.layout.first_pole)
    reaches["customer_hours"] = first.reach_outage(customer_hours)
    return Assessment(poles, segments, reaches, _by_storm(states, first))


def best_of(stock: Stock, terms: Terms) -> Best:
    """Each pole's best action alone, as `assess` gives it."""
    return _valued(States(stock, terms))[2]


def _valued(states: States) -> tuple[Prospects, Worth, Best]:
    stock, terms = states.stock, states.terms
    prospects = pole_prospects(states)
    horizon = max(terms.benefit_years, terms.years)
    worth = replacement_worth(stock, prospects, replace(terms, years=1, benefit_years=horizon))

    def loss_after(action: int, poles: Ints) -> Floats:
        return states.added_loss(states.after_action(action, poles), poles)

    net, years = worth.net_benefit[0], worth.service_years
    return prospects, worth, best_action(stock, terms, net, prospects.new_loss, years, loss_after)


def _by_storm(states: States, exposure: Exposure) -> Columns:
    stock, layout = states.stock, states.layout
    first, structures = starts(stock.line), starts(stock.line[layout.first_pole])
    return {
        "pole_row": stock.row[first],
        "down": np.add.reduceat(exposure.falls * layout.poles, structures, axis=1).T.copy(),
        "unaided": np.add.reduceat(states.weight @ states.next_year[0], first),
    }


def pole_prospects(states: States) -> Prospects:
    """What the valuation needs to know of each pole."""
    return Prospects(
        *states.losses,
        seen_probability=states.per_year(states.seen[0]),
        rejected_probability=states.per_year(states.rejected[0]),
    )


def _failure_probabilities(states: States, labels: Ints, seen: Exposure, mix: Exposure) -> Columns:
    first_pole = starts(labels)
    first_structure = run_index(states.stock.structure)[first_pole]
    return {
        "pole_row": states.stock.row[first_pole],
        "seen_probability": states.per_year(seen.any_falls(first_structure)),
        "next_year_probability": states.per_year(mix.any_falls(first_structure)),
    }
