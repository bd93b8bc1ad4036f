"""Wood's life from the yearly totals, where inspections give no curve."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from polars import col

from ....models.arrays import Ints
from ....models.life.hierarchy import Errors, root
from ....models.life.ranges import Curves
from ....models.life.totals import PIVOT, TotalsFit, fit_totals
from ....sql.statements import select
from ...run import Run
from .scopes import floats_of

_LEAST_REPLACED = 20  # for a region to have a curve of its own
_WHOLE = r"^((grand|system|fleet|company) )?totals?$|^(all|all regions|system|fleet|company)$"


@dataclass(frozen=True)
class Totals:
    """The `fleet`'s fit to the totals of some `years`, and those of some regions, by number."""

    fleet: TotalsFit
    regions: dict[int, TotalsFit]
    years: pl.DataFrame

    def curves(self, region: Ints) -> Curves:
        """The curve of each of some regions: its own, or else the fleet's."""
        fits = [self.regions.get(each, self.fleet) for each in region.tolist()]
        shape, scale, year_sd = np.reshape([(f.shape, f.scale, f.year_sd) for f in fits], (-1, 3)).T
        loading = root(np.reshape([fit.covariance for fit in fits], (-1, 2, 2)))
        errors = Errors(0 * loading, 0 * loading, loading, region)
        curves = Curves.weibull(shape, scale, np.full(region.size, PIVOT), errors)
        curves.rounds[:, 0], curves.at_mean[:] = year_sd, True
        return curves


def fit_to_totals(run: Run, *, needed: bool) -> Totals | None:
    """The curves that reproduce the yearly totals, if there are any and they are `needed`."""
    rows = select(run.con, "read/life/yearly_totals", as_of_year=run.as_of_year)
    if rows.is_empty():
        return None
    if not needed:
        run.assume("yearly_totals", "not used", "The inspections give a life curve.")
        return None
    standing = select(run.con, "read/life/standing_by_year", as_of_year=run.as_of_year)
    today = max([*rows["year"], *standing["install_year"]])
    years, covered = _of_fleet(rows, standing)
    fleet = _fit(covered, years, today)
    if fleet is None:
        run.warn(
            "yearly totals",
            "No life curve gives the yearly totals from the wood poles that stand, so they are not "
            "used. Load an age profile or a register with install years, of the same poles.",
        )
        return None
    regions = {
        region: fit
        for (region,), own in rows.drop_nulls("region_row").group_by("region_row")
        if own["poles_replaced"].sum() >= _LEAST_REPLACED
        and (fit := _fit(standing.filter(region_row=region), own, today))
    }
    return Totals(fleet, regions, years)


def _of_fleet(rows: pl.DataFrame, standing: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The fleet's totals and the poles that they are of: as given, or else the regions' sums.

    A year is summed only if it has as many regions as any other.
    """
    for whole in (rows.filter(col("region").is_null()), _rows_of_sums(rows)):
        if not whole.is_empty():
            return whole, standing
    known = rows.drop_nulls("region_row")
    if known.is_empty():
        known = rows
    else:
        standing = standing.join(known, on="region_row", how="semi")
    years = known.group_by("year").agg(col("poles_replaced").sum(), regions=pl.len())
    return years.filter(col("regions") == col("regions").max()).sort("year"), standing


def _rows_of_sums(rows: pl.DataFrame) -> pl.DataFrame:
    """The rows of a region with no poles that is named as the fleet, or adds up several others."""
    replaced, name, others = col("poles_replaced"), col("region").str.to_lowercase(), col("others")
    rows = rows.with_columns(others=replaced.sum().over("year") - replaced)
    adds_up = ((replaced - others).abs() <= 1 + 0.01 * replaced).all() & (others.sum() >= 20)
    is_sum = adds_up.over("region") & (name.n_unique() > 2)
    sums = rows.filter(col("region_row").is_null(), name.str.contains(_WHOLE) | is_sum)
    return sums.filter(col("region") == col("region").first())


def _fit(standing: pl.DataFrame, years: pl.DataFrame, today: int) -> TotalsFit | None:
    age, years_ago = today - floats_of(standing, "install_year"), today - floats_of(years, "year")
    replaced = floats_of(years, "poles_replaced")
    return fit_totals(age, floats_of(standing, "poles"), years_ago, replaced)
