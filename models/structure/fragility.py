"""Each pole's chance of falling, in one storm and in a year."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, field, fields, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from ..arrays import Bools, Floats, Ints
from .hazards import STORMS, WIND, Extreme
from .integration import BLOCK, Lognormal, NormalStrength, failure_probability
from .towers import TowerCurves

_NO_STRENGTH_KNM = 1e-6  # a pole with nothing left falls under any load
_WHOLE_FLEET = {"per_pole": False}


def _zero() -> Floats:
    return np.zeros(())


@dataclass(frozen=True)
class Fragility:
    """Poles with a normal strength under the year's highest wind and its highest ice.

    In a wind u times the 50-year speed the moment is permanent + wind u². In an ice storm r times
    the 50-year load it is permanent + ice r. A pole with no `wind_knm` never falls to wind, and
    likewise for ice; an anchor has neither. Beside a fallen neighbour the moment is multiplied by
    `neighbour_factor`, and `longitudinal_knm` acts at right angles to it.

    A pole whose `tower` is not -1 also falls by the curves `towers[tower]`, at its
    `design_wind_kmh`. Their medians hold at `capacity_knm` and move with the root of its strength.
    Single values are spread over all poles.
    """

    strength_knm: Floats
    strength_cov: Floats
    wind_knm: Floats
    wind_cov: Floats
    ice_knm: Floats = field(default_factory=_zero)
    permanent_knm: Floats = field(default_factory=_zero)
    longitudinal_knm: Floats = field(default_factory=_zero)
    tower: Ints = field(default_factory=lambda: np.array(-1))
    design_wind_kmh: Floats = field(default_factory=_zero)
    capacity_knm: Floats = field(default_factory=_zero)
    wind_tail: float = field(default=0.0, metadata=_WHOLE_FLEET)
    ice_cov: float = field(default=0.6, metadata=_WHOLE_FLEET)
    neighbour_factor: float = field(default=1.5, metadata=_WHOLE_FLEET)
    towers: tuple[tuple[TowerCurves, ...], ...] = field(default=(), metadata=_WHOLE_FLEET)

    def __post_init__(self) -> None:
        given = {
            name: np.atleast_1d(np.asarray(getattr(self, name), int if name == "tower" else float))
            for name in _PER_POLE
        }
        shape = np.broadcast_shapes(*(values.shape for values in given.values()))
        for name, values in given.items():
            spread = values if values.shape == shape else np.broadcast_to(values, shape)
            object.__setattr__(self, name, spread)

    def __len__(self) -> int:
        return len(self.strength_knm)

    def take(self, index: Ints | Bools | slice) -> Self:
        """Some of the poles."""
        part = copy(self)  # which is spared the checks of `__post_init__`
        vars(part).update({name: getattr(self, name)[index] for name in _PER_POLE})
        return part

    def with_strength(self, strength_knm: ArrayLike, strength_cov: ArrayLike | None = None) -> Self:
        """The same poles and loads with another mean strength."""
        cov = self.strength_cov if strength_cov is None else np.asarray(strength_cov)
        return replace(self, strength_knm=np.asarray(strength_knm), strength_cov=cov)

    def with_wind(self, factor: float) -> Self:
        """The same poles where the year's highest wind is `factor` times as fast."""
        return replace(
            self, wind_knm=self.wind_knm * factor**2, design_wind_kmh=self.design_wind_kmh * factor
        )

    def annual_probability(self) -> Floats:
        """The chance of falling in a year with neighbours standing: 1 - (1 - wind)(1 - ice)."""
        total = np.empty(len(self))
        for block, poles in self._blocks():
            wind, ice = poles.by_hazard()
            total[block] = wind + ice - wind * ice
        return total

    def by_hazard(self) -> tuple[Floats, Floats]:
        """The annual probability from wind alone and from ice alone."""
        wind = self._integrate(self._wind(), self.wind_knm, 2)
        ice = self._integrate(Extreme.over_design(self.ice_cov), self.ice_knm, 1)
        for rows, poles, directions in self._on_curves():
            wind[rows] = sum(
                curves.share * failure_probability(poles._wind(), poles._curves(curves)[0])
                for curves in directions
            )
        return wind, ice

    def in_storms(self) -> tuple[Floats, Floats]:
        """The chance of falling in each of `STORMS`, as [storms, poles].

        First with both neighbours standing, then in all beside a fallen one.
        """
        intact, unbalanced = np.empty((2, len(STORMS.weight), len(self)))
        winds = np.count_nonzero(STORMS.hazard == WIND)
        wind, ice = slice(winds), slice(winds, None)
        for block, poles in self._blocks():
            intact[wind, block], unbalanced[wind, block] = poles.in_wind(STORMS.variate[wind])
            intact[ice, block], unbalanced[ice, block] = poles.in_ice(STORMS.variate[ice])
        return intact, unbalanced

    def in_wind(self, variate: Floats) -> tuple[Floats, Floats]:
        """As `in_storms`, for winds at these Gumbel variates."""
        speed = np.maximum(self._wind().at_variate(variate[:, None]), 0)
        intact, unbalanced = self._falls(self.wind_knm, speed**2)
        for rows, poles, directions in self._on_curves():
            both = np.zeros((2, len(variate), len(poles)))
            for curves in directions:
                alone, beside = (ndtr(c.index(speed[:, rows])) for c in poles._curves(curves))
                both += curves.share * np.stack([alone, np.maximum(alone, beside)])
            intact[:, rows], unbalanced[:, rows] = np.minimum(both, 1)
        return intact, unbalanced

    def in_ice(self, variate: Floats) -> tuple[Floats, Floats]:
        """As `in_storms`, for ice storms at these Gumbel variates."""
        load = Extreme.over_design(self.ice_cov).at_variate(variate[:, None])
        return self._falls(self.ice_knm, np.maximum(load, 0))

    def simulate(self, years: int, seed: int) -> Floats:
        """The share of simulated years in which each pole falls: a Monte Carlo cross-check.

        Wind, ice and strength are drawn and compared; nothing is integrated.
        """
        draw, shape = np.random.default_rng(seed), (years, len(self))
        speed = np.maximum(self._wind().at_variate(draw.gumbel(size=shape)), 0)
        ice = np.maximum(Extreme.over_design(self.ice_cov).at_variate(draw.gumbel(size=shape)), 0)
        fell = np.zeros(shape, bool)
        for moment, multiple in ((self.wind_knm, speed**2), (self.ice_knm, ice)):
            strength = self.strength_knm * (1 + self.strength_cov * draw.standard_normal(shape))
            fell |= (moment > 0) & (self.permanent_knm + moment * multiple > strength)
        for rows, poles, directions in self._on_curves():
            size = (years, len(poles))
            blows = draw.choice(len(directions), size, p=[curves.share for curves in directions])
            for direction, curves in enumerate(directions):
                limit = poles._curves(curves)[0].level(draw.standard_normal(size))
                fell[:, rows] |= (blows == direction) & (speed[:, rows] > limit)
        return np.asarray(fell.mean(axis=0))

    def _wind(self) -> Extreme:
        return Extreme.over_design(self.wind_cov, self.wind_tail)

    def _strength(self) -> Floats:
        return np.maximum(self.strength_knm, _NO_STRENGTH_KNM)

    def _integrate(self, hazard: Extreme, moment: Floats, power: int) -> Floats:
        loaded = moment > 0
        if not loaded.any():
            return np.zeros(len(self))
        curve = NormalStrength.under(
            self._strength(), self.strength_cov, self.permanent_knm, moment + ~loaded, power
        )
        return failure_probability(hazard, curve) * loaded

    def _falls(self, moment: Floats, multiple: Floats) -> tuple[Floats, Floats]:
        """Φ((W - R) / σR), with every moment in units of σR."""
        deviation = self._strength() * self.strength_cov
        strength = np.where(moment > 0, 1 / self.strength_cov, np.inf)
        alone = multiple * (moment / deviation) + self.permanent_knm / deviation
        along = self.longitudinal_knm / deviation
        beside = np.sqrt(np.square(self.neighbour_factor * alone) + np.square(along))
        intact = ndtr(alone - strength)
        return intact, np.maximum(intact, ndtr(beside - strength))

    def _blocks(self) -> Iterator[tuple[slice, Self]]:
        for first in range(0, len(self), BLOCK):
            block = slice(first, first + BLOCK)
            yield block, self.take(block)

    def _on_curves(self) -> Iterator[tuple[Bools, Self, tuple[TowerCurves, ...]]]:
        for tower in np.unique(self.tower[self.tower >= 0]):
            rows = self.tower == tower
            yield rows, self.take(rows), self.towers[tower]

    def _curves(self, curves: TowerCurves) -> tuple[Lognormal, Lognormal]:
        """The intact and damaged curves against wind speed over the 50-year speed."""
        scale = np.sqrt(self._strength() / self.capacity_knm) / self.design_wind_kmh
        return (
            Lognormal(curves.intact_median_kmh * scale, curves.intact_dispersion),
            Lognormal(curves.damaged_median_kmh * scale, curves.damaged_dispersion),
        )


_PER_POLE = [item.name for item in fields(Fragility) if item.metadata.get("per_pole", True)]
