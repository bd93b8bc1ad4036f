"""Install and removal dates that only stand for "not known".

A placeholder is a day with far more poles than the days like it, or a year far before the rest of
its line. A line that was truly built on one day, or in one year, has neither.
"""

from dataclasses import replace
from datetime import date

import polars as pl
from polars import col

from ..data_contracts.contract import WARNING
from ..data_contracts.doubts import Doubt, reading_choice
from ..data_contracts.settings.reading import ReadingSettings
from .values import Values

# Day zero of common programs, in some time zone.
_EPOCHS = [date(1901, 1, 1), date(1904, 1, 1), date(1969, 12, 31), date(1970, 1, 1)]
_EARLIEST_YEAR = 1901
_HEAP_ROWS, _HEAP_SHARE, _HEAP_RATIO, _EPOCH_RATIO = 10, 0.02, 10, 3
_FAR_YEARS, _FAR_SHARE, _FAR_YEARS_ALONE, _APART_YEARS = 40, 0.2, 60, 20
_NAMED_ROWS = 5
_OUTCOMES = {
    "install_year": "Their ages are taken as unknown.",
    "removed_year": "Those poles are taken to stand.",
}


def blank_placeholders(values: Values, reading: ReadingSettings) -> None:
    """Take placeholders out of a register's years, with a warning for each row and a doubt."""
    for name in _OUTCOMES.keys() & values.cells.keys():
        rows = _dated_rows(values, name)
        found = (
            _install_placeholders(rows) if name == "install_year" else _removal_placeholders(rows)
        )
        found = found.with_columns(shown=pl.coalesce(col("day", "year").cast(pl.String)))
        found = found.filter(~col("shown").is_in(list(reading.real_dates))).sort("row_number")
        if not found.is_empty():
            _blank(values, name, found, reading)


def _dated_rows(values: Values, name: str) -> pl.DataFrame:
    def column(other: str) -> pl.Expr:
        return pl.lit(values.parsed[other].values if other in values.parsed else None).cast(
            pl.String
        )

    rows = pl.DataFrame(
        {
            "row_number": values.cells[name].rows,
            "year": values.parsed[name].values,
            "day": values.days[name],
        }
    )
    rows = rows.with_columns(line=column("line_key"), reason=column("removal_reason"))
    return rows.filter(col("year") >= _EARLIEST_YEAR)


def _heaped_days(rows: pl.DataFrame) -> pl.Series:
    """Days that outnumber both the usual day and the same day of other years.

    So 1 January is no heap in a register that writes it for every pole known only by its year.
    """
    days = rows.drop_nulls("day").group_by("day").len()
    is_epoch = col("day").is_in(_EPOCHS)
    large = col("len") >= max(_HEAP_ROWS, _HEAP_SHARE * rows.height)
    heaped = []
    for day, count in days.filter(large | is_epoch).rows():
        others = days.filter(col("day") != day)
        peers = others.filter(col("day").dt.month() == day.month, col("day").dt.day() == day.day)
        usual = max(others["len"].quantile(0.5) or 0, peers["len"].quantile(0.75) or 0)
        if usual and count >= usual * (_EPOCH_RATIO if day in _EPOCHS else _HEAP_RATIO):
            heaped.append(day)
    return pl.Series(heaped, dtype=pl.Date)


def _install_placeholders(rows: pl.DataFrame) -> pl.DataFrame:
    heaps = _not_builds(rows, _heaped_days(rows))
    rest = rows.join(heaps, on="row_number", how="anti")
    return pl.concat(
        [heaps, rest.join(_far_years(rest), ["line", "year"], "semi", nulls_equal=True)]
    )


def _not_builds(rows: pl.DataFrame, days: pl.Series) -> pl.DataFrame:
    """The rows on heaped days, but for the days that work was done on.

    Such a day has most of its line, or is an ordinary date on one or two lines.
    """
    if days.is_empty():
        return rows.clear()
    day, lines = col("day"), col("line").n_unique().over("day")
    of_line = pl.len().over("line", "year") / pl.len().over("line")
    built = of_line >= pl.when(lines < 3).then(0.5).otherwise(0.8)
    year_end = day.dt.strftime("%m%d").is_in(["0101", "1231"])
    sizeable = col("line").is_null() & (pl.len().over("day") >= 0.2 * pl.len())
    doubtful = year_end | (lines >= 3) | sizeable
    return rows.filter(day.is_in(days.implode()) & doubtful & ~built)


def _far_years(rows: pl.DataFrame) -> pl.DataFrame:
    """Each line's first year, where a few poles stand long before all the others."""
    years = rows.group_by("line", "year").len().sort("line", "year")
    years = years.with_columns(few=col("len") <= _FAR_SHARE * col("len").sum().over("line"))
    few, gap = col("few"), (col("year").shift(-1) - col("year")).over("line")
    far = few & (gap >= pl.when(col("len") >= 3).then(_FAR_YEARS).otherwise(_FAR_YEARS_ALONE))
    # A year that a whole line was built in is a real one on other lines too.
    real, first = (~few).any().over("year"), col("year") == col("year").min().over("line")
    years = years.with_columns(far=first & far & ~real, apart=first & ~real & (gap >= _APART_YEARS))
    # A shorter gap is enough for a year that is far on several lines, or long before the fleet.
    later = col("year").filter(col("year") > col("year").min()).min() - col("year").min()
    earliest = (col("year") == col("year").min()) & (later >= _APART_YEARS)
    heaped = col("len").sum().over("year") >= _HEAP_ROWS
    doubted = (col("far").sum().over("year") >= 3) | (earliest & heaped)
    return years.filter(
        col("far") | (col("apart") & doubted) | (earliest & (col("year") == _EARLIEST_YEAR))
    )


def _removal_placeholders(rows: pl.DataFrame) -> pl.DataFrame:
    """A storm takes many poles in a day, so only a year's first or last day is doubted."""
    day = col("day")
    new_years = rows.filter(day.dt.ordinal_day() == 1, ~day.is_in(_EPOCHS))["day"].n_unique()
    epoch = day.is_in(_EPOCHS) & pl.lit(new_years < 3)
    heaped = day.is_in(_heaped_days(rows).implode())
    year_end = day.dt.strftime("%m%d").is_in(["0101", "1231"])
    unexplained = col("reason").is_null() & heaped & year_end
    return rows.filter(epoch | unexplained | (col("year") == _EARLIEST_YEAR))


def _blank(values: Values, name: str, found: pl.DataFrame, reading: ReadingSettings) -> None:
    cells = values.cells[name]
    at = cells.rows.is_in(found["row_number"].implode()).arg_true()
    for each in {name, *(["installed_on"] if name == "install_year" else [])}:
        parsed = values.parsed[each]
        values.parsed[each] = replace(parsed, values=parsed.values.clone().scatter(at, None))
    message = '{} is {}, which looks like a placeholder for "not known".'
    values.warnings.append(
        found.select(
            "row_number",
            rule=pl.lit(f"{name}_placeholder"),
            message=pl.format(message, pl.lit(cells.header), "shown"),
            severity=pl.lit(WARNING),
        )
    )
    dates, rows = found["shown"].unique().sort().to_list(), found["row_number"]
    named = ", ".join(map(str, rows[:_NAMED_ROWS]))
    more = f" and {len(rows) - _NAMED_ROWS:,} more" if len(rows) > _NAMED_ROWS else ""
    real = reading_choice("They are real dates", real_dates=[*reading.real_dates, *dates])
    values.doubts.append(
        Doubt(
            f'"{cells.header}" looks like a placeholder ({", ".join(dates[:3])}) in '
            f"row{'s' * (len(rows) > 1)} {named}{more}. {_OUTCOMES[name]} If a date is real, list "
            "it in `real_dates` under [reading].",
            (real,),
            column=cells.header,
        )
    )
