"""The conditions that a pole can be in, and its chances in each storm in every one of them."""

from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from ..structure import STORMS, Fragility
from .ageing import decay_probability
from .anchors import Anchors
from .exposure import Exposure, Layout
from .stock import Stock, Terms, starts

ACTIONS = ("replace", "upgrade_class", "upgrade_material", "reinforce")
_SEEN, _REJECTED, _NEW = range(3)
_ALL = slice(None)


class States:
    """Chances [2, storms, poles] for a batch of poles, each worked out when first needed."""

    def __init__(self, stock: Stock, terms: Terms) -> None:
        self.stock, self.terms = stock, terms
        self._by_hazard = (np.unique(STORMS.hazard)[:, None] == STORMS.hazard) * STORMS.weight
        # Under independent winds each hazard is one event, in which a pole has its yearly chance.
        weight = np.ones(len(self._by_hazard)) if terms.independent_winds else STORMS.weight
        self.weight = weight * stock.failure_factor

    @cached_property
    def layout(self) -> Layout:
        """The poles in their structures, segments and reaches."""
        stock, first = self.stock, starts(self.stock.structure)
        labels = stock.line[first], stock.segment[first], stock.is_anchor[first]
        anchors = Anchors.of(*labels, stock.in_segment[first]) if stock.is_anchor.any() else None
        return Layout.of(
            stock.structure, stock.segment, stock.reach, stock.fall_cost, stock.outage_cost, anchors
        )

    @cached_property
    def seen(self) -> Floats:
        """At the strength last seen."""
        return self._in_state(_SEEN, _ALL)

    @cached_property
    def rejected(self) -> Floats:
        """Decayed to the point of rejection."""
        return self._like_seen(_REJECTED)

    @cached_property
    def new(self) -> Floats:
        """Replaced in kind."""
        return self._like_seen(_NEW)

    @cached_property
    def after(self) -> tuple[Floats, ...]:
        """After each of `ACTIONS`."""
        return self.new, *(self._like_seen(_NEW + action) for action in range(1, len(ACTIONS)))

    def after_action(self, action: int, poles: Ints) -> Floats:
        """After one of `ACTIONS`, for some poles alone."""
        return self._in_state(_NEW + action, poles)

    def untouched(self, year: int) -> Floats:
        """In a year, with nothing done: the mix, by the chance of decay, of seen and rejected."""
        chances = decay_probability(self.stock, year) * self.weakening
        chances += self.seen
        return chances

    @cached_property
    def next_year(self) -> Floats:
        """In the plan's first year, with nothing done."""
        return self.untouched(1)

    @cached_property
    def mended(self) -> Floats:
        """In that year, once the rejected and weakened poles are new."""
        chances, due = self.next_year.copy(), np.flatnonzero(self.stock.tier > 0)
        chances[..., due] = self.new[..., due]
        return chances

    @cached_property
    def weakening(self) -> Floats:
        """What decay adds to the chances."""
        return self.rejected - self.seen

    @cached_property
    def today(self) -> Exposure:
        """The batch in the plan's first year, with nothing done."""
        return self.exposure(self.next_year)

    @cached_property
    def once_mended(self) -> Exposure:
        """The same once the rejected and weakened poles are new."""
        return self.exposure(self.mended) if self.stock.tier.any() else self.today

    @cached_property
    def losses(self) -> tuple[Floats, Floats, Floats]:
        """`added_loss` as last seen, as rejected and when new."""
        return self.added_loss(self.seen), self.added_loss(self.rejected), self.added_loss(self.new)

    def added_loss(self, chances: Floats, poles: Ints | slice = _ALL) -> Floats:
        """A due pole is valued among its neighbours as they are; the rest once the due are new."""
        loss = self.once_mended.added_loss(chances, poles)
        due = np.flatnonzero(self.stock.tier[poles] > 0)
        loss[due] = self.today.added_loss(chances[..., due], np.arange(len(self.stock))[poles][due])
        return loss

    def exposure(self, chances: Floats) -> Exposure:
        """The batch under every storm, with its poles at these chances."""
        return Exposure(self.layout, chances, self.weight)

    def per_year(self, in_storms: Floats) -> Floats:
        """The chance of at least one event in a year, from its chance in each storm."""
        hazards = in_storms if self.terms.independent_winds else self._by_hazard @ in_storms
        return np.asarray(
            1 - np.maximum(np.prod(1 - hazards, axis=0), 0) ** self.stock.failure_factor
        )

    def to_keep(self) -> Floats:
        """The chances that no price changes, as `Stock.in_storms`."""
        return np.moveaxis(np.stack([self.seen, self.rejected, *self.after]), -1, 0)

    @cached_property
    def _strengths(self) -> list[tuple[Floats, Floats]]:
        """The mean and COV of strength as seen, as rejected and after each action."""
        stock, cov = self.stock, self.stock.fragility.strength_cov
        wood = (stock.fragility.strength_knm, stock.rejected_knm, stock.new_knm, stock.class_knm)
        material = stock.material_knm, stock.material_cov
        return [*((mean, cov) for mean in wood), material, (stock.reinforced_knm, cov)]

    def _like_seen(self, state: int) -> Floats:
        """Poles whose strength is that last seen need no second calculation."""
        differs = np.flatnonzero(
            np.not_equal(self._strengths[state], self._strengths[_SEEN]).any(0)
        )
        if len(differs) > len(self.stock) / 2:
            return self._in_state(state, _ALL)
        chances = self.seen.copy()
        chances[..., differs] = self._in_state(state, differs)
        return chances

    def _in_state(self, state: int, poles: Ints | slice) -> Floats:
        stock, (mean, cov) = self.stock, self._strengths[state]
        if stock.in_storms is None:
            chances = self._chances(
                stock.fragility.take(poles).with_strength(mean[poles], cov[poles])
            )
        else:
            chances = np.ascontiguousarray(np.moveaxis(stock.in_storms[poles, state], 0, -1))
        return chances

    def _chances(self, fragility: Fragility) -> Floats:
        chances = np.stack(fragility.in_storms())
        return self._by_hazard @ chances if self.terms.independent_winds else chances
