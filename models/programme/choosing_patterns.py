"""Choosing how each round is run, also where the limits are too small for the rejects to come."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from .accounts import Accounts, capital_of, job_accounts, returning, round_decay, settle, use_of
from .choice import Choices, Chosen, choose, money_gap
from .duties import Jobs
from .estate import Estate
from .limits import CAPITAL, EVERYWHERE, Limit, choices_within, firm, unused, with_cycle
from .options import Options
from .poles import Work
from .rounds import Patterns

_LADDER = 1.05 ** np.arange(-3, 13)  # budgets, over the least mean capital that the work needs
_NEAR_STEP, _NEAR_STEPS = 1.01, 15  # the smaller budgets whose own choices are tried
_FEW_LINES = 30  # with more, one line is too small a part of a year to be worth that time
_SHARES_OF_UNUSED = (1, 0.6)  # the second leaves a margin, if whole lines did not fit the first
_NEVER = 1e11  # a cost that rules an option out
_NO_POLE, _NO_ROOM = 0.5, 0.01  # poles, and a share of a year's limit

_Within = Callable[[Sequence[Limit]], Choices]


@dataclass(frozen=True)
class PatternChooser:
    """`usual_use` is what the cycles take, and `duties_within` places the duties in any limits."""

    estate: Estate
    options: Options
    usual_use: Floats
    duties_within: Callable[[Sequence[Limit]], Jobs]
    _climbed: dict[object, Ints] = field(default_factory=dict, init=False)

    def best(
        self, duties: Jobs, limits: Sequence[Limit], thorough: bool
    ) -> tuple[Patterns, float, float]:
        """The patterns that fit in what the duties leave, their cost, and its gap.

        If the limits are too small for that choice, the rounds keep near their cycles.
        """
        within = self._choices(duties)
        choices, chosen = within(limits), self._afresh(duties, within, limits, thorough)
        if chosen is None:
            short = self._when_short(limits)
            if thorough and self._is_late(duties, short, limits):
                in_time = (
                    x for x in self._for_less(limits) if not self._is_late(duties, x, limits)
                )
                short = next(in_time, short)
            chosen = Chosen(short, money_gap(choices, short) if thorough else np.inf)
        cost = float(choices.cost[chosen.options].sum())
        return self.options.patterns(chosen.options), cost, chosen.gap

    def _afresh(
        self, duties: Jobs, within: _Within, limits: Sequence[Limit], thorough: bool
    ) -> Chosen | None:
        """The choice that is made for these very limits, unless they would leave it late."""
        if within([limit for limit in limits if limit.is_flat_budget]).cannot_fit():
            return None
        choices, strict = within(limits), within([x for x in limits if x.price is None])
        chosen = self._together(choices, choose(choices, thorough), strict)
        fits = within(firm(limits)).fits(chosen.options)
        return chosen if fits or not self._is_late(duties, chosen.options, limits) else None

    def _for_less(self, limits: Sequence[Limit]) -> Iterator[Ints]:
        """Choices for slightly smaller budgets. Whole lines can fit at one and not at the next."""
        budget = _flat_budget(limits)
        if budget is None or not budget.amounts[0] or len(self.estate.lines) > _FEW_LINES:
            return
        top = np.floor(np.log(budget.amounts[0]) / np.log(_NEAR_STEP))
        for amount in _NEAR_STEP ** (top - np.arange(_NEAR_STEPS)):
            less = _with_budget(limits, budget, amount)
            duties = self.duties_within(less)
            within = self._choices(duties)
            if within(less[:1]).cannot_fit():
                return
            if chosen := self._afresh(duties, within, less, thorough=True):
                yield chosen.options

    def _is_late(self, duties: Jobs, options: Ints, limits: Sequence[Limit]) -> bool:
        return bool(self._settle(duties, options, limits).held.any())

    def _settle(self, duties: Jobs, options: Ints, limits: Sequence[Limit]) -> Accounts:
        patterns = self.options.patterns(options)
        return settle(self.estate, duties, patterns, round_decay(self.estate, patterns), limits)

    def _together(self, choices: Choices, chosen: Chosen, strict: Choices) -> Chosen:
        """A few poles get no visit of their own if their line's will do, and no limit suffers."""
        options = self.options.together(chosen.options, self.estate.rounds.leader)
        most = np.maximum(strict.room, strict.used(chosen.options))
        if not replace(strict, room=most).fits(options):
            return chosen
        more = choices.cost[options].sum() - choices.cost[chosen.options].sum()
        return Chosen(options, max(chosen.gap + float(more), 0))

    def _when_short(self, limits: Sequence[Limit]) -> Ints:
        """The cycles, eased for each of a fixed ladder of budgets up to the one in `limits`.

        A larger budget climbs the same ladder further, and so keeps what a smaller one gained.
        """
        options = self.options.on_cycle
        budget = _flat_budget(limits)
        # Past the ladder's top it is any other limit that is short.
        if budget is None or (len(firm(limits)) > 1 and budget.amounts[0] > self._ladder[-1]):
            return self._eased(options, limits)
        for amount in self._ladder[self._ladder <= budget.amounts[0]]:
            rung = _with_budget(limits, budget, amount)
            key = tuple((x.resource, x.region, x.carried, x.amounts.tobytes()) for x in rung)
            if key not in self._climbed:
                self._climbed[key] = self._eased(options, rung)
            options = self._climbed[key]
        return options

    @cached_property
    def _ladder(self) -> Floats:
        policy = self.estate.policy
        known = self.duties_within([Limit(CAPITAL, np.full(policy.span, np.inf))])
        least = capital_of(self.estate, known).sum() + self.options.least(policy)
        return np.asarray(_LADDER * least / policy.span)

    def _eased(self, options: Ints, limits: Sequence[Limit]) -> Ints:
        """Move work into what some options leave unused, if no year then has more overdue."""
        duties = self.duties_within(limits)
        queued = self._settle(duties, options, limits)
        if any(_is_spent(limit, queued.use) for limit in firm(limits)):
            return options
        for tried in self._easings(duties, options, limits, queued.use):
            rise = (self._settle(duties, tried, limits).overdue - queued.overdue).sum(axis=0)
            if rise.max() < _NO_POLE:
                return tried
        return options

    def _easings(
        self, duties: Jobs, options: Ints, limits: Sequence[Limit], done: Floats
    ) -> Iterator[Ints]:
        """A fresh choice if one might fit, then those that add only to years with room."""
        within = self._choices(duties)
        if not within(firm(limits)).cannot_fit():
            choices = within(limits)
            yield self._together(choices, choose(choices, thorough=False), choices).options
        planned = self._settle(duties, options, []).use
        region = self.estate.lines.region[self.estate.rounds.line[self.options.round]]
        is_short = np.zeros(len(region), np.bool_)
        for limit in firm(limits):
            is_short |= limit.covers(region) & (limit.slack(planned) < 0).any()
        # There the queue does the putting off, so that work is added only where it is done at once.
        barred = _NEVER * self.options.deferred * is_short
        for share in _SHARES_OF_UNUSED:
            choices = within([*limits, *unused(firm(limits), planned, done, share)])
            prompt = replace(choices, cost=choices.cost + barred)
            yield self._together(prompt, choose(prompt, thorough=False), choices).options

    def _choices(self, duties: Jobs) -> _Within:
        """The rounds' options beside some duties, for any limits. A duty's crew serves both."""
        estate, options, policy = self.estate, self.options, self.estate.policy
        work, visited = job_accounts(estate, duties)
        returns = returning(estate, work)
        use = use_of(estate, work + returns, np.maximum(visited, returns[..., Work.POLES] > 0))
        line, cost = estate.rounds.line[options.round], options.cost.copy()
        capital = (options.work + policy.mobilisation * options.visit) * policy.prices
        for year in np.flatnonzero(visited.any(axis=0)):
            shared = policy.mobilisation * options.visit[:, year] * visited[line, year]
            cost -= shared * policy.weights[year]
            capital[:, year] -= shared * policy.prices[year]
        takes, region = (capital, options.poles, options.inspected), estate.lines.region[line]
        return lambda limits: choices_within(
            with_cycle(limits, self.usual_use), use, options.round, cost, region, takes
        )


def _flat_budget(limits: Sequence[Limit]) -> Limit | None:
    return next((limit for limit in limits if limit.is_flat_budget), None)


def _with_budget(limits: Sequence[Limit], budget: Limit, amount: float) -> list[Limit]:
    """The limits with another amount for their `budget`, which comes first."""
    changed = replace(budget, amounts=np.full(len(budget.amounts), amount))
    return [changed, *(limit for limit in limits if limit is not budget)]


def _is_spent(limit: Limit, use: Floats) -> bool:
    """Whether it leaves the whole fleet no room, in any year in which a find could be worked."""
    is_full = limit.room(use) <= _NO_ROOM * np.where(np.isinf(limit.amounts), 0, limit.amounts)
    return limit.region == EVERYWHERE and bool(is_full[1:].all())
