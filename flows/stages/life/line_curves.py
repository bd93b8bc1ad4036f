"""Choosing the curve that forecasts and ranks use for each line and material."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl
from duckdb import DuckDBPyConnection

from ....data_contracts.settings.life import LifeSettings
from ....models.arrays import Floats, Ints
from ....models.life import Status, cumulative_hazard, mean_life
from ....models.life.curves import LifeCurves, Ratios
from ....models.life.hierarchy import Errors
from ....models.life.mixtures import life_moments, survival_table
from ....models.life.ranges import ERROR_AGES, SHARED_ERRORS, Curves
from ....models.life.reference import reference_weibull
from ....models.life.status import has_curve
from ....models.life.weibull import weibull_from_moments
from .fits import LifeFits
from .scopes import floats_of, ints_of
from .totals import Totals

_ASSUMED_SHAPE_SD = 0.15
_LEVEL = "the line's own level, as it shows no ageing"
_WOOD = pl.col("material") == "wood"
_RATIOS = (
    *("hazard_ratio", "condition_ratio", "condition_delay"),
    *("sound_age_years", "next_inspection_age_years"),
)


@dataclass(frozen=True)
class Choice:
    """A curve for each of some lines, with where it came from and whether it is assumed.

    `log_mix` is as in `Weighted`, for curves on which poles have ratios of their own.
    """

    curves: Curves
    source: list[str]
    assumed: bool
    is_weibull: bool = True
    log_mix: Floats | None = None
    from_totals: bool = False


def line_curves(
    fits: LifeFits,
    totals: Totals | None,
    materials: pl.DataFrame,
    settings: LifeSettings,
    corrected: dict[str, float],
) -> pl.DataFrame:
    """The rows of `core.line_curves`, for those of `read/life/line_materials`."""
    wood, other = (materials.filter(is_wood) for is_wood in (_WOOD, ~_WOOD))
    by_material = assumed_curves(
        other["material"].to_list(), ints_of(other, "region_row"), settings, corrected
    )
    if totals:
        by_line = totals_curves(totals, ints_of(wood, "region_row"))
    else:
        by_line = wood_curves(fits, ints_of(wood, "line_row"), settings)
    return pl.concat([_rows(wood, by_line), _rows(other, by_material)]).sort("curve_row")


def wood_curves(fits: LifeFits, line: Ints, settings: LifeSettings) -> Choice:
    """The curves of `life.method`, else the pooled ones, else an assumed one."""
    if fitted := fitted_curves(fits, line, settings):
        return fitted
    if "wood" in settings.mean_life_years:
        return assumed_curves(
            ["wood"] * line.size, fits.scopes.containing(line)[1] - 1, settings, {}
        )
    return reference_curves(fits, line, settings)


def fitted_curves(fits: LifeFits, line: Ints, settings: LifeSettings) -> Choice | None:
    """The curves that the inspections give, if they give any that can be trusted."""
    if fits.unreliable:
        return None
    if settings.method == "cumulative_rejection" and (guide := guide_curves(fits, line, settings)):
        return guide
    if settings.method == "weighted" and (weighted := weighted_curves(fits, line, settings)):
        return weighted
    return pooled_curves(fits, line)


def assumed_curves(
    materials: list[str], region: Ints, settings: LifeSettings, corrected: dict[str, float]
) -> Choice:
    """The reference curve's shape, with each material's mean life: `corrected`, or else as set."""
    lives = {str(material): life for material, life in settings.mean_life_years.items()}
    shape = np.full(len(materials), reference_weibull()[0])
    scale = np.array([(lives | corrected)[name] for name in materials]) / mean_life(shape, 1.0)
    source = [
        f"an assumed mean life of {lives[name]:g} years for {name}"
        + (f", corrected to {corrected[name]:.0f} by its inspections" if name in corrected else "")
        for name in materials
    ]
    return Choice(_without_bounds(shape, scale, region, settings), source, assumed=True)


def totals_curves(totals: Totals, region: Ints) -> Choice:
    """The curve that gives each region's yearly totals, or else the fleet's."""
    owners = ["region" if each in totals.regions else "fleet" for each in region.tolist()]
    source = [
        f"the curve that gives the {o}'s yearly totals (its shape is assumed)" for o in owners
    ]
    return Choice(totals.curves(region), source, assumed=True, from_totals=True)


def weighted_curves(fits: LifeFits, line: Ints, settings: LifeSettings) -> Choice | None:
    """Each line's weighted curve, which is that of its region or the fleet if it has no records."""
    weighted = fits.weighted
    if weighted is None:
        return None
    level, apart = weighted.level[line], np.isnan(weighted.log_mix[line])
    usual = pooled_curves(fits, line) or reference_curves(fits, line, settings)
    curves = weighted.curves.take(line)
    if weighted.fit is None:
        curves = curves.with_lines_from(~level, usual.curves)
    source = [
        _LEVEL if is_level else words if is_apart else words.replace("pooled", "weighted")
        for words, is_level, is_apart in zip(usual.source, level, apart, strict=True)
    ]
    return Choice(curves, source, usual.assumed, is_weibull=False, log_mix=weighted.log_mix[line])


def guide_curves(fits: LifeFits, line: Ints, settings: LifeSettings) -> Choice | None:
    """The guide's curve of each line's region, or else that of the fleet."""
    fitted, region = has_curve(fits.guide.status), fits.scopes.containing(line)[1]
    scope = np.where(fitted[region], region, 0)
    if not fitted[scope].all():
        return None
    curves = _without_bounds(fits.guide.shape[scope], fits.guide.scale[scope], region - 1, settings)
    owners = np.where(scope > 0, "region", "fleet")
    return Choice(curves, [f"the {o}'s cumulative-rejection curve" for o in owners], assumed=False)


def likelihood_curves(fits: LifeFits, line: Ints, settings: LifeSettings) -> Choice | None:
    """Each line's own likelihood curve, or else that of its region, or else that of the fleet."""
    own, (fleet, region, itself) = fits.likelihood, fits.scopes.containing(line)
    fitted = has_curve(own.status)
    scope = np.select([fitted[itself], fitted[region]], [itself, region], fleet)
    if not fitted[scope].all():
        return None
    curves = _without_bounds(own.shape[scope], own.scale[scope], region - 1, settings)
    return Choice(curves, ["an unpooled likelihood curve"] * line.size, assumed=False)


def pooled_curves(fits: LifeFits, line: Ints) -> Choice | None:
    """Each line's pooled curve, which is that of its region or the fleet if it has no records."""
    pooled = fits.pooled
    if pooled is None:
        return None
    shape, scale = pooled.lines.shape[line], pooled.lines.scale[line]
    curves = Curves.weibull(
        shape, scale, np.full(line.size, pooled.pivot), pooled.errors.take(line)
    )
    region = pooled.errors.region
    in_line, in_region = pooled.own[line], np.isin(region[line], region[pooled.own & ~pooled.odd])
    owners = np.select([in_line, in_region], ["line", "region"], "fleet")
    modified = fits.scopes.lines["modified"].to_numpy()[line]
    reasons = np.select(
        [in_line, modified],
        ["", ", as the line is modified"],
        ", as the line has no usable records",
    )
    shape_note = "" if fits.settled else " (its shape is assumed)"
    source = [
        f"the {o}'s pooled curve{shape_note}{r}" for o, r in zip(owners, reasons, strict=True)
    ]
    return Choice(curves, source, assumed=not fits.settled)


def reference_curves(fits: LifeFits, line: Ints, settings: LifeSettings) -> Choice:
    """A Weibull like the 50-year curve, lengthened if inspections have shown it to be too short.

    No rejection where a curve expects more than 3 has a chance under 5%. The curve is then
    stretched until it expects 3, which makes it a lower 95% bound.
    """
    (shape, scale), data = reference_weibull(), fits.data
    source = "the 50-year reference curve"
    if fits.fleet_status == Status.NO_REJECTIONS:
        lasted, entered = (cumulative_hazard(age, shape, scale) for age in (data.lower, data.entry))
        if (expected := data.total(lasted - entered)[0]) > 3:
            scale *= (expected / 3) ** (1 / shape)
            life = mean_life(shape, scale)
            source += f", lengthened to {life:.0f} years as no pole has been rejected"
    region = fits.scopes.containing(line)[1] - 1
    curves = _without_bounds(np.full(line.size, shape), np.full(line.size, scale), region, settings)
    return Choice(curves, [source] * line.size, assumed=True)


def _without_bounds(shape: Floats, scale: Floats, region: Ints, settings: LifeSettings) -> Curves:
    """Curves whose uncertainty is a setting. They are taken to be wrong all in the same way."""
    none = np.zeros((shape.size, 2, 2))
    common = none.copy()
    common[:, 0, 0], common[:, 1, 1] = shape * settings.assumed_life_cov, _ASSUMED_SHAPE_SD
    return Curves.weibull(shape, scale, scale, Errors(none, none, common, region))


def _rows(lines: pl.DataFrame, choice: Choice) -> pl.DataFrame:
    curves, errors, (shape, scale) = choice.curves, choice.curves.errors, _nearest_weibull(choice)
    return lines.with_columns(
        curve=pl.Series(choice.source, dtype=pl.String),
        curve_assumed=pl.lit(choice.assumed),
        from_totals=pl.lit(choice.from_totals),
        is_weibull=pl.lit(choice.is_weibull),
        shape=pl.Series(shape),
        scale_years=pl.Series(scale),
        mean_life_years=pl.Series(mean_life(shape, scale)),
        log_mix=pl.Series(shape * np.nan if choice.log_mix is None else choice.log_mix),
        log_hazard=_packed(curves.life.log_hazard),
        error_shape=pl.Series(curves.shape),
        pivot_years=pl.Series(curves.pivot),
        errors=_packed(np.stack([errors.own, errors.regional, errors.common], axis=1)),
        shared_errors=_packed(curves.shared),
        rounds=_packed(curves.rounds),
        carried=_packed(curves.carried),
        at_mean=pl.Series(curves.at_mean),
    )


def _nearest_weibull(choice: Choice) -> tuple[Floats, Floats]:
    """The shape and scale of the Weibull with each curve's mean and variance of life."""
    log_hazard, shape = choice.curves.life.log_hazard, choice.curves.shape
    if choice.is_weibull:
        return shape, np.exp(-log_hazard[:, 0] / shape)  # ln H(1) = -shape · ln(scale)
    return weibull_from_moments(*life_moments(survival_table(log_hazard)))


def _packed(values: Floats) -> pl.Series:
    width = int(np.prod(values.shape[1:]))
    return pl.Series(values.reshape(-1, width), dtype=pl.Array(pl.Float64, width))


def stored_curves(rows: pl.DataFrame) -> Curves:
    """The curves in rows of `core.line_curves`."""
    own, regional, common = np.moveaxis(rows["errors"].to_numpy().reshape(-1, 3, 2, 2), 1, 0)
    return Curves(
        LifeCurves.of(rows["log_hazard"].to_numpy()),
        floats_of(rows, "error_shape"),
        floats_of(rows, "pivot_years"),
        Errors(own, regional, common, ints_of(rows, "region_row")),
        rows["shared_errors"].to_numpy().reshape(-1, SHARED_ERRORS, ERROR_AGES.size),
        rows["rounds"].to_numpy(),
        rows["carried"].to_numpy(),
        rows["at_mean"].to_numpy(),
    )


def curves_in_use(con: DuckDBPyConnection) -> LifeCurves:
    """The curves of `core.line_curves`, in the order of `curve_row`."""
    rows = con.sql("SELECT log_hazard FROM core.line_curves ORDER BY curve_row").pl()
    return LifeCurves.of(rows["log_hazard"].to_numpy())


def pole_curves(con: DuckDBPyConnection) -> LifeCurves:
    """Each standing pole's curve, in the order of `pole_row`."""
    poles = con.table("core.pole_life").order("pole_row").select("curve_row", *_RATIOS).pl()
    return replace(
        curves_in_use(con).take(ints_of(poles, "curve_row")), ratios=stored_ratios(poles)
    )


def stored_ratios(poles: pl.DataFrame) -> Ratios | None:
    """The ratios in rows of `core.pole_life`; None if all are 1."""
    return Ratios(*(floats_of(poles, name) for name in _RATIOS)).if_any()
