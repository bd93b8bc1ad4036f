"""The poles to forecast, and sums of them for the fleet, its regions and its lines."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from ....models.arrays import Bools, Floats, Ints
from ....models.life.curves import LifeCurves, Ratios
from ....models.life.finding import left_by_crew
from ....models.life.forecast import Cohorts, expected_replacements
from ....models.life.intervals import sum_by
from ....models.life.ranges import Curves, Outlook
from ....sql.statements import select
from ...run import Run
from ..life.line_curves import stored_curves
from ..life.scopes import Scopes, floats_of, ints_of


@dataclass(frozen=True)
class Fleet:
    """The poles to forecast, with the `line` of each curve and the `prices` of each cohort.

    Of a cohort's poles, the `backlog` are rejected, and the `committed` are to be replaced for a
    commitment or at the end of a truss's life. `uninspected` cohorts are replaced as they wear out.
    """

    run: Run
    scopes: Scopes
    curves: Curves
    line: Ints
    cohorts: Cohorts
    prices: Floats
    backlog: Floats
    committed: Floats
    uninspected: Bools
    is_wood: Bools

    @property
    def years(self) -> int:
        return self.run.settings.forecast.years

    @property
    def discount(self) -> Floats:
        return (1 + self.run.settings.costs.discount_rate) ** -np.arange(float(self.years))

    @property
    def _inflation(self) -> Floats:
        return (1 + self.run.settings.costs.inflation) ** np.arange(float(self.years))

    def replacements(self, extension: Floats | None = None) -> tuple[Floats, Floats, Floats]:
        """[scopes, years]: replacements but for the certain ones, renewals among them, and cost."""
        given = (self.cohorts, self.curves.life, self.years, extension)
        total, first = expected_replacements(*given)
        cost, _ = expected_replacements(*given, self.prices)
        return self.sums(total), self.sums(total - first), self.sums(cost * self._inflation)

    def sums(self, by_curve: Floats) -> Floats:
        return self.scopes.sums(self.line, by_curve)

    def certain(self, poles: Floats) -> tuple[Floats, Floats]:
        """[scopes, years]: some poles of each cohort in their job's year, and their cost."""
        year = -self.cohorts.age.astype(np.int64)
        due = (poles > 0) & (year <= self.years)
        cell, cells = (self.cohorts.curve * self.years + year - 1)[due], self.line.size * self.years
        count, cost = (
            self.sums(sum_by(cell, values[due], cells).reshape(-1, self.years))
            for values in (poles, poles * self.prices)
        )
        return count, cost * self._inflation

    def range(self, outlook: Outlook) -> Floats:
        """[2, scopes, years]: the low and high ends."""
        by_level = [
            outlook.range(of, self.scopes.count) for of in self.scopes.containing(self.line)
        ]
        ends: Floats = np.sum(by_level, axis=0)
        return ends

    def table(self, columns: dict[str, Floats]) -> pl.DataFrame:
        """Arrays of [scopes, years] as rows, for the scopes that have poles."""
        shown = np.unique(self.scopes.containing(self.line))
        year = self.run.as_of_year + 1 + np.tile(np.arange(self.years), shown.size)
        values = {name: column[shown].ravel() for name, column in columns.items()}
        return self.scopes.label(shown.repeat(self.years)).with_columns(year=year, **values)


def fleet_to_forecast(run: Run, *, registered: bool = True) -> Fleet | None:
    """The counted, age-profile and `registered` poles in cohorts; None if there are none."""
    rows = select(
        run.con,
        "read/forecast/cohorts",
        as_of_year=run.as_of_year,
        registered=registered,
        truss_years=run.settings.plan.reinforcement_life_years,
    )
    if rows.is_empty():
        return None
    curves = select(run.con, "read/life/line_curves")
    stored = stored_curves(curves)
    return Fleet(
        run,
        Scopes(select(run.con, "read/life/lines")),
        stored,
        ints_of(curves, "line_row"),
        _cohorts(rows, stored.life),
        floats_of(rows, "cost"),
        floats_of(rows, "backlog"),
        floats_of(rows, "committed"),
        rows["uninspected"].to_numpy(),
        (curves["material"] == "wood").to_numpy(),
    )


def _cohorts(rows: pl.DataFrame, life: LifeCurves) -> Cohorts:
    age, next_inspection = floats_of(rows, "age"), ints_of(rows, "next_inspection")
    curve, ages = ints_of(rows, "curve_row"), (floats_of(rows, "sound_age"), age + next_inspection)
    left = left_by_crew(LifeCurves(life.log_hazard, curve), *ages, floats_of(rows, "years_early"))
    lasting, condition, delay = (floats_of(rows, c) for c in ("lasting", "condition", "delay"))
    ratios = Ratios(lasting, condition * left, delay, *ages)
    return Cohorts(
        curve=curve,
        poles=floats_of(rows, "poles"),
        age=age,
        sound_age=ages[0],
        next_inspection=next_inspection,
        cycle=ints_of(rows, "cycle"),
        ratios=ratios.if_any(),
        not_before=ints_of(rows, "not_before"),
        retire=ints_of(rows, "retire"),
    )
