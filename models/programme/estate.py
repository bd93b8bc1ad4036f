"""All that a programme chooses among, which is the same under any budget."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csc_array

from ..arrays import Floats, Ints
from .columns import Columns, members, summed_by
from .poles import Poles
from .policy import Policy
from .rounds import Cohorts, Rounds


@dataclass(frozen=True)
class Lines(Columns):
    """Each line's region and retirement, and the risk [lines, 2] of its poles as last seen."""

    region: Ints
    retire: Ints
    risk: Floats
    untouched: Floats  # [lines, years, 2]: its risk with nothing done


@dataclass(frozen=True)
class Estate:
    """`duties` must be done, and are in order. Every other pole is in `cohorts`.

    `candidates` are those of the others that might pay to replace before they are rejected.
    """

    policy: Policy
    lines: Lines
    rounds: Rounds
    cohorts: Cohorts
    duties: Poles
    candidates: Poles
    new_decay: Floats  # [rounds, ages from 1]: the chance that a new pole has decayed by then

    @property
    def regions(self) -> int:
        """How many there are."""
        return int(self.lines.region.max()) + 1

    def by_region(self, by_line: Floats) -> Floats:
        """Sums of the lines' rows."""
        return summed_by(self._in_region, by_line)

    def of_rounds(self, by_round: Floats) -> Floats:
        """Each line's sum of its rounds' rows."""
        return summed_by(self._on_line, by_round)

    @cached_property
    def _in_region(self) -> csc_array:
        return members(self.lines.region, self.regions)

    @cached_property
    def _on_line(self) -> csc_array:
        return members(self.rounds.line, len(self.lines))

    @cached_property
    def standing(self) -> Floats:
        """[lines, years]: 1 until the line is retired."""
        return (np.arange(1, self.policy.span + 1) < self.lines.retire[:, None]).astype(float)
