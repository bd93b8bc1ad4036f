"""Making a programme. First things come first: duties, then the rounds, then work that pays."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from .accounts import Accounts, after_early, capital_of, job_accounts, round_decay, settle
from .choosing_patterns import PatternChooser
from .duties import NOT_DONE, Jobs, schedule, wanted_year
from .early import add_early
from .estate import Estate
from .level import PEAK, UNEVEN, Level, find_level
from .limits import CAPITAL, Limit, firm
from .options import Options, list_options, pattern_costs
from .poles import BEST, CHEAPEST, value_of
from .rounds import Patterns, weights_until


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
        fixed = capital_of(estate, Jobs(duties, action, np.where(is_committed, due, NOT_DONE)))
        free = np.maximum(self.free.capital - fixed, 0)
        if not estate.rounds.may_wait.any():  # An age profile alone shows no backlog.
            return find_level(free, free[:0], fixed, policy)
        due = np.where((duties.tier > 0) & ~is_committed, due, NOT_DONE)
        backlog = capital_of(estate, Jobs(duties, action, due))
        backlog += self.usual.use[:, CAPITAL].sum(axis=0)
        level = find_level(free, backlog[: due[due <= policy.years].max(initial=0)], fixed, policy)
        # Poles that cost more to leave than to do can lift the first year, whatever is due.
        first = capital_of(estate, self._duties(level.limits(policy, np.ones(policy.span)))) - fixed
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
        patterns, cost, gap = self._chooser.best(duties, limits, thorough)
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

    @cached_property
    def _chooser(self) -> PatternChooser:
        return PatternChooser(self.estate, self.options, self.usual.use, self._duties)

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

    def _fixed_cost(self, duties: Jobs) -> float:
        """The present value of the duties, and of the storm loss of sound poles."""
        estate, policy, poles = self.estate, self.estate.policy, duties.poles
        weights, done = weights_until(poles.retire, policy), duties.done_by(policy.horizon)
        work = value_of(done, poles.work(duties.action), weights, policy.truss_life).sum()
        waiting = (poles.standing(policy.horizon)[..., 0] * (1 - done) * weights).sum()
        visits = job_accounts(estate, duties)[1].sum(axis=0) @ policy.weights[: policy.span]
        sound = estate.lines.risk[:, 0] @ weights_until(estate.lines.retire, policy).sum(axis=1)
        return float(work + waiting + policy.mobilisation * visits + sound)
