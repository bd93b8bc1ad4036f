"""Studies of one real line over its life cycle: more anchors, and other materials."""

from dataclasses import dataclass
from difflib import get_close_matches
from typing import NamedTuple, get_args

import numpy as np
import polars as pl

from ...data_contracts.errors import PolewiseError
from ...data_contracts.settings.base import Material
from ...models.arrays import Floats, Ints
from ...models.grid import Horizon, LifeCycleCost, Line, YearlyLoss, best_anchors
from ...models.structure import STORMS, line_index, segment_index
from ...reports.wording import some
from ...sql.statements import select
from ..run import Run
from ..stages.structure.inputs import fill_inputs, read_inputs
from ..stages.structure.line_design import keys_of
from ..stages.structure.pole_strength import assess, fragility_of
from ..stages.structure.stage import in_material

LONGEST_SEGMENT = 2000  # structures; the work grows with its square


class AnchorOption(NamedTuple):
    """The line with anchors added at the structures that hold these poles."""

    anchors: int
    pole_ids: list[str]
    loss: YearlyLoss
    cost: LifeCycleCost


class MaterialOption(NamedTuple):
    """The line rebuilt in one material. β is of new poles."""

    material: Material
    beta_rms: float
    beta_min: float
    loss: YearlyLoss
    cost: LifeCycleCost


@dataclass(frozen=True)
class LineStudy:
    """A line's poles as the latest run saw them, taken to be inspected and maintained."""

    run: Run
    name: str
    given: pl.DataFrame
    poles: pl.DataFrame
    horizon: Horizon
    outage_cost_per_hour: float
    outage_probability: float
    outage_source: str

    @property
    def assumed(self) -> list[str]:
        """The inputs that were assumed for any of the line's poles."""
        names = {name for names in self.poles["assumed"].unique() for name in names.split(", ")}
        return sorted(names - {""})

    def anchors(self, most: int) -> list[AnchorOption]:
        """The best places for up to `most` more anchors. Construction is that of the new ones."""
        costs, poles = self.run.settings.costs, self.poles
        structures = poles[self._first_poles()]
        longest = structures["segment"].drop_nulls().unique_counts().to_numpy().max()
        if longest > LONGEST_SEGMENT:
            raise PolewiseError(
                f"{self.name} runs for {longest:,} structures with no anchor, and the study takes "
                f"{LONGEST_SEGMENT:,}. Mark its dead ends as anchors in structure_type."
            )
        standing = pl.when("is_due").then(1.0).otherwise("remaining_strength")
        line = self._line(poles.with_columns(remaining_strength=standing), poles["cost"].to_numpy())
        price = self._by_structure(poles["cost"].to_numpy()) * costs.anchor_factor
        placed = structures["segment"].is_not_null().to_numpy()
        yearly_price = np.where(placed, price / self.horizon.cost(0, 0, 1, 0).failure, np.inf)
        there, tags = structures["is_anchor"].sum(), structures["pole_id"].to_numpy()
        options = []
        for places in best_anchors(line, yearly_price, most):
            loss = line.with_anchors(places).yearly_loss()
            cost = self._cost(price[places].sum(), loss)
            options.append(AnchorOption(int(there) + len(places), list(tags[places]), loss, cost))
        return options

    def materials(self) -> list[MaterialOption]:
        """The line rebuilt with the equivalent of each of its poles, in each material."""
        if (self.poles["tower"] >= 0).any():
            raise PolewiseError(
                f"{self.name} has its own fragility curves, which hold for one material only."
            )
        return [self._rebuilt(material) for material in get_args(Material)]

    def _rebuilt(self, material: Material) -> MaterialOption:
        settings, old = self.run.settings, self.poles
        factors = settings.structure.equivalent_strength
        as_wood = old["capacity_knm"] * factors["wood"] / old["material"].replace_strict(factors)
        capacity, cov = in_material(material, as_wood, old["strength_cov"], settings)
        given = self.given.with_columns(
            material=pl.lit(material),
            capacity_knm=capacity,
            strength_cov=pl.when(pl.col("material") == material)
            .then("strength_cov")
            .otherwise(cov),
            remaining_strength_pct=100.0,
        )
        new, price = (
            assess(fill_inputs(given, settings), settings),
            old[f"cost_{material}"].to_numpy(),
        )
        loss = self._line(new, price).yearly_loss()
        builds = self.horizon.builds(settings.structure.service_life_years[material])
        segments = new.drop_nulls("segment").partition_by("segment")
        rms, least = line_index([segment_index(segment["beta"]) for segment in segments])
        least = min(least, np.nanmin(new["beta"].to_numpy()))  # poles with no place count too
        return MaterialOption(material, rms, least, loss, self._cost(price.sum() * builds, loss))

    def _line(self, poles: pl.DataFrame, price: Floats) -> Line:
        """Wood decays once in its service life, and then waits half a cycle to be found."""
        settings = self.run.settings
        waiting = self.horizon.inspection_cycle_years / 2
        share = min(waiting / settings.structure.service_life_years["wood"], 1)
        decayed = share * (poles["material"] == "wood").to_numpy()
        sound = fragility_of(poles, settings)
        rejected = sound.capacity_knm * settings.structure.strength_by_rating[3]
        weak = sound.with_strength(np.minimum(sound.strength_knm, rejected))
        chances = (1 - decayed) * np.stack(sound.in_storms()) + decayed * np.stack(weak.in_storms())
        chances[1] = np.where(poles["segment"].is_null(), *chances)  # no known neighbours
        chances *= ~poles["is_anchor"].to_numpy()  # a maintained anchor is taken to stand
        with np.errstate(divide="ignore"):  # a structure falls when any of its poles does
            intact, unbalanced = -np.expm1(self._by_structure(np.log1p(-np.minimum(chances, 1))))
        return Line(
            intact=intact,
            unbalanced=unbalanced,
            weight=STORMS.weight,
            hazard=STORMS.hazard,
            poles=self._by_structure(np.ones(len(poles))).astype(np.int64),
            rebuilding_cost=self._by_structure(
                price * settings.costs.emergency_factor + self.poles["zone_cost"].to_numpy()
            ),
            reach=self.poles["reach_row"].to_numpy()[self._first_poles()],
            outage_cost=settings.costs.repair_hours
            * self.outage_cost_per_hour
            * self.outage_probability,
            independent=settings.climate.independent_winds,
        )

    def _cost(self, construction: float, loss: YearlyLoss) -> LifeCycleCost:
        inspection = len(self.poles) * self.run.settings.costs.inspection
        return self.horizon.cost(
            float(construction), inspection, loss.failure_cost, loss.outage_cost
        )

    def _first_poles(self) -> Ints:
        return np.flatnonzero(np.diff(self.poles["structure_row"].to_numpy(), prepend=-1))

    def _by_structure(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self._first_poles(), axis=-1)


def study_line(run: Run, name: str) -> LineStudy:
    """Read one line, however its name is spelled."""
    lines, (key,) = select(run.con, "read/studies/line_study"), keys_of([name])
    found = lines.filter(pl.col("line_key") == key)
    if found.is_empty():
        near = get_close_matches(key, lines["line_key"])
        known = lines.filter(pl.col("line_key").is_in(near)) if near else lines
        hint = f"Try {some(known['line'])}." if len(known) else "No record names a line."
        raise PolewiseError(f"No line is named {name!r}. {hint}")
    line, settings = found.row(0, named=True), run.settings
    if line["first_row"] is None:
        raise PolewiseError(f"{line['line']} has no standing poles. Load its pole register.")
    given = read_inputs(run, line["first_row"], line["last_row"])
    if given["segment"].is_null().all():
        raise PolewiseError(f"{line['line']} has no tangent pole whose place on it is known.")
    places = select(run.con, "read/studies/line_study_poles", line_key=key)
    cycle = line["inspection_cycle_years"] or settings.forecast.inspection_cycle_years
    return LineStudy(
        run=run,
        name=line["line"],
        given=given,
        poles=assess(fill_inputs(given, settings), settings).hstack(places),
        horizon=Horizon(settings.structure.life_cycle_years, settings.costs.real_discount, cycle),
        outage_cost_per_hour=line["outage_cost_per_hour"],
        outage_probability=line["outage_probability"],
        outage_source=line["outage_source"],
    )
