"""The life stage: curves for the fleet, its regions and its lines, and one for every pole."""

import numpy as np
import polars as pl

from ....models.life import turnbull
from ....sql.statements import Query, Tables, build, execute, keep, select
from ...run import Run
from ...stage import Stage
from .cautions import record_gaps, warn_of_curves, warn_of_records
from .crew_effects import crew_effects
from .fits import LifeFits, fit_curves, prepare_histories
from .forecast_survival import forecast_survival
from .life_backtest import life_backtest
from .life_curves import life_curves
from .life_effects import clear_traits, life_effects
from .life_extension import life_extension
from .life_factors import life_factors
from .life_fits import life_fits
from .life_model_checks import life_model_checks
from .life_models import life_models
from .life_table import life_table
from .line_curves import fitted_curves, line_curves
from .observed_survival import observed_survival
from .other_materials import corrected_lives
from .pole_ratios import PoleEffects, learn_effects, pole_ratios
from .reference_curve import reference_curve
from .reference_fits import reference_fits
from .references import reference_curves
from .totals import Totals, fit_to_totals
from .vintage_effects import vintage_effects
from .weighted_scopes import weighted_scopes


def fit_life(run: Run) -> Tables:
    """Fit the life curves, and build `core.line_curves` and `core.pole_life`."""
    references = reference_curves(run.settings.life.reference_curves)
    scopes, effects = prepare_histories(run), life_effects(run)
    build(run.con, "life/treatment_effect", effects=effects)
    fits = fit_curves(run, scopes, clear_traits(effects))
    _schedule(run)
    has_curves = fitted_curves(fits, np.arange(scopes.lines.height), run.settings.life) is not None
    totals = fit_to_totals(run, needed=not has_curves)
    in_use = fits.weighted if run.settings.life.method == "weighted" else None
    by_pole = learn_effects(run, in_use, fits.traits, fits.visits)
    curves = _assign_curves(run, fits, totals, by_pole)
    observed, weighted = turnbull(fits.data), weighted_scopes(fits)
    vintages = select(run.con, "read/life/mixed_vintages")
    suspects = select(run.con, "build/life/suspect_lines")
    fitted = life_fits(fits, weighted, totals, observed, vintages)
    warn_of_curves(run, fits, totals, fitted, curves)
    warn_of_records(run, suspects, vintages)
    record_gaps(run)
    extensions = [life_extension(fits, years) for years in run.settings.life.extension_years]
    return {
        "cumulative_rejection": fits.points.drop("scope_row"),
        "life_fits": fitted,
        "life_curves": life_curves(fits, weighted, fitted),
        "life_models": life_models(fits),
        "life_model_checks": life_model_checks(fits),
        "life_factors": life_factors(by_pole, fits.visits),
        "life_backtest": life_backtest(run, fits),
        "life_extension": pl.concat(extensions or [pl.DataFrame()]),
        "life_effects": effects,
        "life_table": life_table(fits),
        "observed_survival": observed_survival(fits, observed),
        "reference_curve": reference_curve(),
        "reference_fits": reference_fits(fits, observed, references),
        "excluded_lines": Query("life/excluded_lines"),
        "suspect_lines": suspects,
        "forecast_curves": Query("life/forecast_curves"),
        "forecast_survival": forecast_survival(run),
    }


def _schedule(run: Run) -> None:
    """Gather the poles that no register has, and give each line its next inspection."""
    con, year = run.con, run.as_of_year
    backlog_years = run.settings.forecast.counted_backlog_years
    build(con, "life/counted_cohorts", as_of_year=year, backlog_years=backlog_years)
    execute(con, "read/fleet/pole_line_key")
    real_dates = list(run.settings.reading.real_dates)
    build(con, "life/profile_rows", as_of_year=year, real_dates=real_dates)
    build(con, "life/profile_cohorts")
    build(con, "life/last_looks", "VIEW")
    build(con, "life/line_schedule", as_of_year=year)


def _assign_curves(
    run: Run, fits: LifeFits, totals: Totals | None, effects: PoleEffects | None
) -> pl.DataFrame:
    """Give each line its curves, and each standing pole its own."""
    con, settings = run.con, run.settings.forecast
    curves = line_curves(
        fits,
        totals,
        select(con, "read/life/line_materials"),
        run.settings.life,
        corrected_lives(run),
    )
    keep(con, "line_curves", curves)
    keep(con, "vintage_effects", vintage_effects(effects))
    keep(con, "crew_effects", crew_effects(effects))
    build(
        con,
        "life/pole_ages",
        "TEMP TABLE",
        as_of_year=run.as_of_year,
        unknown_age_years=settings.unknown_age_years,
        never_inspected=settings.never_inspected,
    )
    build(con, "life/pole_life", ratios=pole_ratios(run, effects, curves))
    con.execute("DROP TABLE pole_ages")
    return curves


LIFE = Stage(
    "Fitting life curves", fit_life, ("fleet",), ("life", "forecast", "reading.real_dates")
)
