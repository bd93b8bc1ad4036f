"""What a reader of the curves and the forecast must be told."""

import polars as pl

from ....models.life import Status
from ....models.life.status import STATUS_NOTES
from ....reports.wording import some
from ....sql.statements import select
from ...run import Run
from .fits import FEW_REJECTIONS, LifeFits, too_many_lost
from .totals import Totals

_UNEVEN_YEARS = 0.3
_POOR_FIT_PCT = 5.0
_LAST_SOUND = {"one_cycle_ago": "one inspection cycle ago", "now": "now", "when_new": "when new"}


def _some(names: pl.Series) -> str:
    return some(names.unique(maintain_order=True), most=4)


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def warn_of_records(run: Run, suspects: pl.DataFrame, vintages: pl.DataFrame) -> None:
    """Placeholder years, lines that look modified, and scopes where the guide's method misleads."""
    if not (doubted := select(run.con, "read/life/profile_placeholders")).is_empty():
        run.warn(
            "age profile",
            f"The install year of {_count(int(doubted['poles'].sum()), 'pole')} in the age profile "
            f"({_some(doubted['install_year'].cast(pl.String))}) looks like a placeholder for "
            '"not known". They are taken to be of the same ages as the rest. If a year is real, '
            "list it in `real_dates` under [reading].",
        )
    if not suspects.is_empty():
        line, _, reason = suspects.row(0)
        run.warn(
            "modified lines",
            f"May be modified, but not marked so: {_some(suspects['line'])}. On {line}, {reason}. "
            "If a line was rebuilt, add it to modified_lines; the suspect_lines view lists them.",
        )
    if not vintages.is_empty():
        names = vintages.sort(pl.col("scope") == "line", maintain_order=True)["name"]
        chosen = run.settings.life.method == "cumulative_rejection"
        run.warn(
            "mixed vintages",
            f"The guide's cumulative rejection tends to overstate life where vintages are mixed: "
            f"{_some(names)}. "
            + (
                "The forecast uses it, and so is likely too low. Remove life.method to use the "
                "weighted curves."
                if chosen
                else "The forecast does not use it."
            ),
        )


def warn_of_curves(
    run: Run, fits: LifeFits, totals: Totals | None, table: pl.DataFrame, curves: pl.DataFrame
) -> None:
    """Curves that are assumed, or that the records support poorly."""
    for source, material in (
        curves.filter("curve_assumed")["curve", "material"].unique().sort("curve").rows()
    ):
        if material != "wood":
            run.assume(f"life.mean_life_years.{material}", source, "Only wood curves are fitted.")
    if fits.pooled is not None and fits.pooled.odd.any():
        odd = _some(fits.scopes.lines["line"].filter(fits.pooled.odd))
        run.warn(
            "life curves",
            f"Records unlike any other line's: {odd}. They sway no other line's curve. "
            "Check their install years and ratings.",
        )
    wood = curves.filter(pl.col("material") == "wood")
    if wood.is_empty():
        return
    source = wood["curve"][0]
    if "wood" in run.settings.life.mean_life_years and "assumed mean life" not in source:
        run.warn(
            "life curves", "life.mean_life_years.wood is not used, as the records give a curve."
        )
    if fits.unreliable:
        _warn_of_lost_histories(run, fits, source)
    if totals:
        _warn_of_totals(run, totals, source)
    elif wood["curve_assumed"].any():
        _warn_of_assumed(run, fits, source)
    else:
        _warn_of_fitted(run, fits, table, source)
        _warn_of_early_replacements(run, fits)


def _warn_of_lost_histories(run: Run, fits: LifeFits, source: str) -> None:
    lost = select(run.con, "read/life/lost_histories")
    rejections = round(fits.data.total(fits.data.rejected)[0])
    run.warn(
        "life curves",
        f"The life curves are unreliable: {lost['poles'].sum():,} poles were replaced whose ages "
        f"are not on record ({_some(lost['line'])}), against {_count(rejections, 'rejection')} of "
        "known age. What is left is mostly survivors, which overstates life, so the forecast uses "
        f"{source}. Load the removed poles with their install years, or the yearly totals, or set "
        "life.mean_life_years.wood.",
    )


def _warn_of_early_replacements(run: Run, fits: LifeFits) -> None:
    later = select(run.con, "read/life/early_replacements")
    poles, rejections = int(later["poles"].sum()), round(fits.data.total(fits.data.rejected)[0])
    if too_many_lost(poles, rejections):
        run.warn(
            "life curves",
            f"Life is likely overstated: {poles:,} poles look like replacements from before their "
            f"line's first inspection ({_some(later['line'])}), and the curves count only the "
            f"{_count(rejections, 'rejection')} since. Load the older inspections, or set "
            "history_start_year to the year of the last round that is missing.",
        )


def _warn_of_totals(run: Run, totals: Totals, source: str) -> None:
    years, replaced = totals.years["year"].to_list(), totals.years["poles_replaced"].sum()
    run.assume(
        "wood life curve",
        source,
        f"The {replaced:,} poles replaced from {years[0]} to {years[-1]} are taken to be all that "
        "wore out, and all wood. If the budget held replacements back, the forecast is too low.",
    )
    if totals.fleet.year_sd > _UNEVEN_YEARS:
        run.warn(
            "yearly totals",
            f"The yearly totals stray from any life curve by about {totals.fleet.year_sd:.0%}. "
            "Leave out poles replaced after storms or for road works, and incomplete years.",
        )


def _warn_of_assumed(run: Run, fits: LifeFits, source: str) -> None:
    used = source if fits.pooled is None else "curves whose shape is mostly assumed"
    if fits.weighted and run.settings.life.method == "weighted":
        used = "each inspected line's own level"
    why = STATUS_NOTES[fits.fleet_status]
    run.assume("wood life curve", used, why)
    if not fits.unreliable:
        run.warn("life curves", f"No life curve can be fitted. {why} The forecast uses {used}.")


def _warn_of_fitted(run: Run, fits: LifeFits, table: pl.DataFrame, source: str) -> None:
    method = run.settings.life.method
    if method == "cumulative_rejection" and "cumulative-rejection" not in source:
        method = "pooled"
        run.warn("life curves", f"The guide's method gives no curve here, so {source} is used.")
    if method == "weighted" and fits.weighted is None:
        method = "pooled"
        run.warn("life curves", f"The weighted method gives no curve here, so {source} is used.")
    fleet = table.filter(scope="fleet", method=method).row(0, named=True)
    # Observed survival includes the odd lines, which the fleet's curve leaves out.
    comparable = method != "cumulative_rejection" and fits.pooled and not fits.pooled.odd.any()
    if fleet["status"] == Status.EXTRAPOLATED or fleet["rejections"] < 3 * FEW_REJECTIONS:
        run.warn(
            "life curves",
            f"The curves rest on {_count(round(fleet['rejections']), 'rejection')} at ages up to "
            f"{fleet['oldest_age_years']:.0f}. Read the forecast by its range.",
        )
    elif comparable and (fleet["misfit_pct"] or 0) > _POOR_FIT_PCT:
        run.warn(
            "life curves",
            f"The fleet's curve is off the observed survival by {fleet['misfit_pct']:.0f} points "
            "on average. Compare observed_survival with life_curves, and run `polewise backtest`.",
        )


def record_gaps(run: Run) -> None:
    """What was assumed where the records are silent."""
    gaps = select(run.con, "read/life/gaps", as_of_year=run.as_of_year).row(0, named=True)
    settings = run.settings.forecast
    assumptions = {
        "unknown_cycles": (
            "forecast.inspection_cycle_years",
            settings.inspection_cycle_years,
            "For {lines} with no inspection_cycle_years.",
        ),
        "never_inspected": (
            "forecast.never_inspected",
            f"last sound {_LAST_SOUND[settings.never_inspected]}",
            "For {poles} standing with no inspection.",
        ),
        "unknown_ages": (
            "age of a pole with no install year",
            f"the median of its line, region or fleet, else {settings.unknown_age_years} years",
            "For {poles}, which enter no curve.",
        ),
        "counted_lines": (
            "forecast.counted_backlog_years",
            settings.counted_backlog_years,
            "On {lines} known by counts, earlier rejections were replaced in the year found.",
        ),
        "late_first_inspections": (
            "history_start_year",
            "records reach back to installation",
            "For {lines} with poles first inspected after age 30. If earlier rejections were "
            "removed with no record, life is overstated until history_start_year is given.",
        ),
    }
    for gap, (name, value, why) in assumptions.items():
        if number := gaps[gap]:
            run.assume(
                name, value, why.format(lines=_count(number, "line"), poles=_count(number, "pole"))
            )
    if gaps["overdue_lines"]:
        run.warn(
            "overdue lines",
            f"Overdue for inspection: {_count(gaps['overdue_lines'], 'line')}, unseen since as "
            f"early as {gaps['oldest_inspection_year']}. The forecast spreads them over the coming "
            "cycle and finds there all the decay since. If later inspections exist, load them.",
        )
    if gaps["split_counts"]:
        run.warn(
            "counts",
            f"On {_count(gaps['split_counts'], 'line')}, counts a year apart are read as repeated "
            "inspections of the same poles. If they are parts of one inspection, add them up.",
        )
