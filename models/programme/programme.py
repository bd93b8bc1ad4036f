"""Making a programme. First things come first: duties, then the rounds, then work that pays."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from .accounts import Accounts, after_early, job_accounts, returning, round_decay, settle, use_of
from .choice import Choices, Chosen, choose, money_gap
from .duties import NOT_DONE, Jobs, schedule, wanted_year
from .early import add_early
from .estate import Estate
from .level import PEAK, UNEVEN, Level, find_level
from .limits import CAPITAL, EVERYWHERE, Limit, choices_within, firm, unused, with_cycle
from .options import Options, list_options, pattern_costs
from .poles import BEST, CHEAPEST, Work, value_of
from .rounds import Patterns, weights_until

_LADDER = 1.05 ** np.arange(-3, 13)  # budgets, over the least mean capital that the work needs
_SHARES_OF_UNUSED = (1, 0.6)  # the second leaves a margin, if whole lines did not fit the first
_NEVER = 1e11  # a cost that rules an option out
_NO_POLE, _NO_ROOM = 0.5, 0.01  # poles, and a share of a year's limit


@dataclass(frozen=True)
class Programme:
    """`cost` is the present value that is minimised, and `gap` the most that it may be too high."""

    duties: Jobs
    early: Jobs
    patterns: Patterns
    accounts: Accounts
    cost: float
    gap: float

    @property
    def named(self) -> Jobs:
        """The jobs on poles that have names."""
        jobs = self.duties + self.early
        has_name = jobs.poles.row >= 0
        return Jobs(jobs.poles.take(has_name), jobs.action[has_name], jobs.year[has_name])

    @property
    def capital(self) -> Floats:
        """The fleet's, in each year's money."""
        return np.asarray(self.accounts.use[:, CAPITAL].sum(axis=0))


@dataclass(frozen=True)
class Planner:
    """An estate, the ways of running its rounds, and the accounts of running them on cycle."""

    estate: Estate
    options: Options
    usual: Accounts
    _climbed: dict[object, Ints] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, estate: Estate) -> "Planner":
        """Work out the accounts of the cycles, with every reject left to its deadline."""
        patterns = replace(
            Patterns.on_cycle(estate.rounds), deferred=np.where(estate.rounds.may_wait, 1.0, 0.0)
        )
        none = np.zeros(0, np.int64)
        jobs = Jobs(estate.duties.take(none), none, none)
        usual = settle(estate, jobs, patterns, round_decay(estate, patterns), [])
        return cls(estate, list_options(estate.rounds, estate.cohorts, estate.policy), usual)

    def keeping(self, patterns: Patterns) -> "Planner":
        """One that inspects and treats as given, and chooses only the work."""
        own, way = self.options, patterns.take(self.options.round)
        same = (own.first == way.first) & (own.every == way.every) & (own.treat == way.treat)
        return replace(self, options=own.take(same))

    @cached_property
    def free(self) -> Programme:
        """The programme of least cost, with no limits and no level."""
        return self.plan([])

    @cached_property
    def level(self) -> Level:
        """The level of capital, from the programme that has no limits. Commitments come on top."""
        estate, duties, policy = self.estate, self.estate.duties, self.estate.policy
        due = np.maximum(np.maximum(wanted_year(duties), duties.not_before), 1)
        due = np.where(due < duties.retire, due, NOT_DONE)
        action, is_committed = self._actions(BEST), duties.committed < NOT_DONE
        fixed = self._capital(Jobs(duties, action, np.where(is_committed, due, NOT_DONE)))
        free = np.maximum(self.free.capital - fixed, 0)
        if not estate.rounds.may_wait.any():  # An age profile alone shows no backlog.
            return find_level(free, free[:0], fixed, policy)
        due = np.where((duties.tier > 0) & ~is_committed, due, NOT_DONE)
        backlog = self._capital(Jobs(duties, action, due))
        backlog += self.usual.use[:, CAPITAL].sum(axis=0)
        level = find_level(free, backlog[: due[due <= policy.years].max(initial=0)], fixed, policy)
        # Poles that cost more to leave than to do can lift the first year, whatever is due.
        first = self._capital(self._duties(level.limits(policy, np.ones(policy.span)))) - fixed
        if level.catch_up_years == 0 and first[0] > PEAK * level.amounts[0]:
            return find_level(free, first[:1], fixed, policy)
        return level

    def request(self, limits: Sequence[Limit]) -> Programme:
        """The programme within some limits, and level in the years that have no fleet's budget.

        Levelling can move the mean. If that leaves a peak, the new mean is tried as the level.
        """
        policy, unbudgeted = self.estate.policy, np.ones(self.estate.policy.span)
        for limit in limits:
            unbudgeted *= np.isinf(limit.amounts) | (not limit.is_fleet_budget)
        if not (unbudgeted.any() and policy.level_price):
            return self.plan(limits)
        level = self.level
        first = self.plan([*limits, *level.limits(policy, unbudgeted)])
        if firm(limits) or level.peak(first.capital, policy) <= UNEVEN:
            return first
        level = level.around(first.capital, policy)
        again = self.plan([*limits, *level.limits(policy, unbudgeted)])
        return min(first, again, key=lambda each: level.peak(each.capital, policy))

    def plan(self, limits: Sequence[Limit], thorough: bool = True) -> Programme:
        """The programme within some limits."""
        estate, duties = self.estate, self._duties(limits)
        patterns, cost, gap = self._rounds(duties, limits, thorough)
        limits = [limit for limit in limits if not limit.is_floor]
        decay = round_decay(estate, patterns)
        accounts = settle(estate, duties, patterns, decay, limits)
        cost += self._fixed_cost(duties)
        early = add_early(estate, duties, patterns, limits, accounts.use, accounts.visit, thorough)
        if early.gain > 0:
            decay = after_early(estate, decay, patterns, early.jobs)
            accounts = settle(estate, early.duties + early.jobs, patterns, decay, limits)
        return Programme(
            early.duties, early.jobs, patterns, accounts, cost - early.gain, gap + early.gap
        )

    def waiting_cost(self) -> float:
        """The cost of keeping to the cycles and leaving every known pole."""
        estate, duties = self.estate, self.estate.duties
        rounds = pattern_costs(
            estate.rounds, Patterns.on_cycle(estate.rounds), estate.cohorts, estate.policy
        )
        left = Jobs(duties, self._actions(BEST), np.full(len(duties), NOT_DONE))
        return float(rounds.sum() + self._fixed_cost(left))

    def _capital(self, jobs: Jobs) -> Floats:
        """The fleet's in each year, for some jobs alone."""
        use = use_of(self.estate, *job_accounts(self.estate, jobs))
        return np.asarray(use[:, CAPITAL].sum(axis=0))

    def _duties(self, limits: Sequence[Limit]) -> Jobs:
        """Under firm limits each has its cheapest action, and the level holds none back."""
        estate, strict = self.estate, firm(limits)
        return schedule(
            estate.duties,
            self._actions(CHEAPEST if strict else BEST),
            estate.lines.region[estate.duties.line],
            strict or [limit for limit in limits if limit.price is not None][:1],
            self.usual.use,
            estate.policy,
        )

    def _actions(self, menu: int) -> Ints:
        """A pole that is to be retired gets the cheapest, whatever the menu."""
        duties = self.estate.duties
        stays = duties.retire > self.estate.policy.horizon
        return np.where(stays, duties.action(menu), duties.action(CHEAPEST))

    def _rounds(
        self, duties: Jobs, limits: Sequence[Limit], thorough: bool
    ) -> tuple[Patterns, float, float]:
        """Choose how each round is run, in what the duties leave.

        If the limits are too small for that choice, the rounds keep near their cycles.
        """
        within, flat = self._choices(duties), [limit for limit in limits if limit.is_flat_budget]
        choices = within(limits)
        chosen = None if within(flat).cannot_fit() else choose(choices, thorough)
        if chosen is not None:
            strict = within([limit for limit in limits if limit.price is None])
            chosen = self._together(choices, chosen, strict)
        if chosen is None or not (
            within(firm(limits)).fits(chosen.options)
            or not self._settle(duties, chosen.options, limits).held.any()
        ):
            short = self._when_short(limits)
            chosen = Chosen(short, money_gap(choices, short) if thorough else np.inf)
        cost = float(choices.cost[chosen.options].sum())
        return self.options.patterns(chosen.options), cost, chosen.gap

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

        A larger budget climbs the same ladder further, so no year has more overdue.
        """
        options = self.options.on_cycle
        budget = next((limit for limit in limits if limit.is_flat_budget), None)
        if budget is None:
            return self._eased(options, limits)
        others = [limit for limit in limits if limit is not budget]
        for amount in self._ladder[self._ladder <= budget.amounts[0]]:
            rung = [replace(budget, amounts=np.full_like(budget.amounts, amount, float)), *others]
            key = tuple((x.resource, x.region, x.carried, x.amounts.tobytes()) for x in rung)
            if key not in self._climbed:
                self._climbed[key] = self._eased(options, rung)
            options = self._climbed[key]
        return options

    @cached_property
    def _ladder(self) -> Floats:
        policy = self.estate.policy
        known = self._duties([Limit(CAPITAL, np.full(policy.span, np.inf))])
        least = self._capital(known).sum() + self.options.least(policy)
        return np.asarray(_LADDER * least / policy.span)

    def _eased(self, options: Ints, limits: Sequence[Limit]) -> Ints:
        """Move work into what some options leave unused, if no year then has more overdue."""
        duties = self._duties(limits)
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
        for share in _SHARES_OF_UNUSED:
            choices = within([*limits, *unused(firm(limits), planned, done, share)])
            prompt = replace(choices, cost=choices.cost + _NEVER * self.options.deferred)
            yield self._together(prompt, choose(prompt, thorough=False), choices).options

    def _choices(self, duties: Jobs) -> Callable[[Sequence[Limit]], Choices]:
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
            with_cycle(limits, self.usual.use), use, options.round, cost, region, takes
        )

    def _fixed_cost(self, duties: Jobs) -> float:
        """The present value of the duties, and of the storm loss of sound poles."""
        estate, policy, poles = self.estate, self.estate.policy, duties.poles
        weights, done = weights_until(poles.retire, policy), duties.done_by(policy.horizon)
        work = value_of(done, poles.work(duties.action), weights, policy.truss_life).sum()
        waiting = (poles.standing(policy.horizon)[..., 0] * (1 - done) * weights).sum()
        visits = job_accounts(estate, duties)[1].sum(axis=0) @ policy.weights[: policy.span]
        sound = estate.lines.risk[:, 0] @ weights_until(estate.lines.retire, policy).sum(axis=1)
        return float(work + waiting + policy.mobilisation * visits + sound)


def _is_spent(limit: Limit, use: Floats) -> bool:
    """Whether it leaves the whole fleet no room, in any year in which a find could be worked."""
    is_full = limit.room(use) <= _NO_ROOM * np.where(np.isinf(limit.amounts), 0, limit.amounts)
    return limit.region == EVERYWHERE and bool(is_full[1:].all())
