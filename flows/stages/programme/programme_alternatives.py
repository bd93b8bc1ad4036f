"""A programme against less money, against replacing on rejection, and against doing nothing."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from ....models.arrays import Floats
from ....models.programme.accounts import is_late, round_decay, settle
from ....models.programme.duties import NOT_DONE
from ....models.programme.limits import CAPITAL, POLES, Limit
from ....models.programme.poles import Work
from ....models.programme.programme import Planner, Programme
from ....models.programme.rounds import Patterns
from ..life.scopes import floats_of
from .outcome import Outcome

CUTS_PCT = (10, 20)


@dataclass(frozen=True)
class OnRejection:
    """What replacing on rejection costs in each year: the forecast, and what that leaves out."""

    forecast: Floats
    mobilisation: Floats
    inspection: Floats


def on_rejection(outcome: Outcome) -> OnRejection:
    """The forecast, with a crew for each line that it has work on, and inspections on the cycle."""
    policy, lines = outcome.policy, outcome.planning.forecast.filter(scope="line")
    visits = -np.expm1(-floats_of(lines, "rejects").clip(0))
    visits[floats_of(lines, "backlog_cost") > 0] = 1
    by_year = np.bincount(lines["year"].to_numpy() - outcome.years[0], visits, policy.years)
    return OnRejection(
        floats_of(outcome.forecast, "cost"),
        by_year * policy.mobilisation * policy.prices[: policy.years],
        outcome.money(outcome.operating(outcome.planning.planner.usual)),
    )


def programme_alternatives(outcome: Outcome) -> pl.DataFrame:
    """The rows of `programme_alternatives`."""
    usual, nothing = on_rejection(outcome), np.zeros(outcome.policy.years)
    untouched = outcome.fleet(outcome.planning.estate.lines.untouched[..., 0])
    planner = outcome.planning.planner.keeping(outcome.programme.patterns)
    cuts = {f"less_{cut}_pct": _with_less(outcome, planner, cut) for cut in CUTS_PCT}
    figures = {
        "request": _figures(outcome, outcome.programme),
        **{name: _figures(outcome, programme) for name, programme in cuts.items()},
        "replace_on_rejection": (
            *(usual.forecast + usual.mobilisation, usual.inspection),
            *(_overdue_on_rejection(outcome), _loss_on_rejection(outcome)),
        ),
        "do_nothing": (nothing, nothing, _overdue_with_no_work(outcome), untouched),
    }
    names = ["capital_cost", "operating_cost", "poles_overdue", "expected_loss"]
    return pl.concat(
        pl.DataFrame(np.stack(columns), names, orient="col").with_columns(
            alternative=pl.lit(name), year=outcome.years
        )
        for name, columns in figures.items()
    )


def _with_less(outcome: Outcome, planner: Planner, cut_pct: float) -> Programme:
    """With each year's capital cut, and the same inspections. Later years get the cut mean."""
    capital, years = outcome.programme.capital.copy(), outcome.policy.years
    capital[years:] = np.maximum(capital[years:], capital[:years].mean())
    cap = Limit(
        CAPITAL, capital * (1 - cut_pct / 100), carried=outcome.run.settings.plan.carry_over
    )
    others = [limit for limit in outcome.limits if not limit.is_flat_budget]  # which the cut keeps
    return planner.plan([*others, cap], thorough=False)


def _figures(outcome: Outcome, programme: Programme) -> tuple[Floats, ...]:
    accounts = programme.accounts
    return (
        programme.capital[: outcome.policy.years],
        outcome.money(outcome.operating(accounts)),
        outcome.fleet(accounts.overdue),
        outcome.fleet(accounts.risk[..., 0]),
    )


def _overdue_with_no_work(outcome: Outcome) -> Floats:
    """The known poles, and those that the cycle would reject: not looking makes none sound."""
    estate, duties = outcome.planning.estate, outcome.programme.duties
    left, cycle = replace(duties, year=duties.year * 0 + NOT_DONE), Patterns.on_cycle(estate.rounds)
    no_crews = Limit(POLES, np.zeros(outcome.policy.span))
    accounts = settle(estate, left, cycle, round_decay(estate, cycle), [no_crews])
    return outcome.fleet(accounts.overdue)


def _overdue_on_rejection(outcome: Outcome) -> Floats:
    """Known poles that a commitment holds past their deadline."""
    duties = outcome.programme.duties
    poles = duties.poles
    year = np.maximum(np.where(poles.committed < NOT_DONE, poles.committed, 1), poles.not_before)
    return np.asarray(poles.count @ is_late(replace(duties, year=year), outcome.policy.years))


def _loss_on_rejection(outcome: Outcome) -> Floats:
    """Today's due poles are replaced in kind at once, and the rest in the year they are found."""
    estate, span = outcome.planning.estate, outcome.policy.span
    duties, year = estate.duties, np.arange(1, span + 1)
    when = np.maximum(
        np.where(duties.tier > 0, 1, np.minimum(duties.due, duties.committed)), duties.not_before
    )
    saved = duties.standing(span)[..., 0] - (duties.count * duties.after[:, 0, 0])[:, None]
    saved *= (year >= when[:, None]) * estate.standing[duties.line]
    found = outcome.planning.planner.usual.found[..., Work.LOSS_IN_KIND].cumsum(axis=1)
    loss = outcome.fleet(estate.lines.untouched[..., 0] + found * estate.standing)
    return np.maximum(loss - outcome.fleet(saved), 0)
