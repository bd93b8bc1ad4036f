"""What a family is fitted to: the visits, and the effects on the hazard that they may show."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from ..arrays import Floats, Ints
from .crews import Crews
from .visits import VINTAGE_YEARS, Visits


@dataclass(frozen=True)
class Effects:
    """ln hazard ratios that stay with a pole: by band of install years, and by trait."""

    vintages: dict[int, float]
    traits: Floats

    def of_poles(self, installed: Ints, traits: Floats) -> Floats:
        """Their sum for each of some poles."""
        by_band = np.zeros(10_000)
        by_band[list(self.vintages)] = list(self.vintages.values())
        return np.asarray(by_band[installed - installed % VINTAGE_YEARS] + traits @ self.traits)


@dataclass(frozen=True)
class Problem:
    """Visits, with each line's `region` and the `pivot` age."""

    visits: Visits
    region: Ints
    pivot: float
    by_vintage: bool = True
    by_crew: bool = False

    @cached_property
    def crews(self) -> Crews:
        return Crews.of(self.visits, differ=self.by_crew)

    @cached_property
    def years(self) -> Ints:
        """The years whose crews share a strictness."""
        return np.unique(self.crews.year)

    def from_years(self, crews: Crews) -> sparse.csr_array:
        """[2 · crews, 2 · years]: gives any crews both kinds of their year's strictness."""
        of_year = sparse.csr_array(crews.year[:, None] == self.years, dtype=np.float64)
        return sparse.csr_array(sparse.block_diag([of_year, of_year]))

    @cached_property
    def to_crews(self) -> sparse.csr_array:
        """That for its own crews."""
        return self.from_years(self.crews)

    @cached_property
    def vintages(self) -> Ints:
        """The first install year of each band that has an effect."""
        bands = np.unique(self.visits.installed // VINTAGE_YEARS) * VINTAGE_YEARS
        return bands if self.by_vintage and bands.size > 3 else bands[:0]

    @cached_property
    def design(self) -> Floats:
        """[rows, vintages and traits]."""
        return self.design_of(self.visits)

    def design_of(self, visits: Visits) -> Floats:
        """The same, of any visits."""
        of_vintage = (visits.installed[:, None] - self.vintages) // VINTAGE_YEARS == 0
        return np.hstack([of_vintage, visits.traits])

    def named(self, values: Floats) -> Effects:
        """The effects whose values are in the order of `design`."""
        vintages, traits = np.split(values, [self.vintages.size])
        return Effects(dict(zip(self.vintages.tolist(), vintages.tolist(), strict=True)), traits)
