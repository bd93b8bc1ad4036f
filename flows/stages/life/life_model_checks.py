"""Each family against the records, by age."""

import polars as pl

from ....models.life.visits import chance
from .fits import LifeFits


def life_model_checks(fits: LifeFits) -> pl.DataFrame:
    """The rows of `life_model_checks`."""
    if fits.weighted is None or (fit := fits.weighted.fit) is None:
        return pl.DataFrame()
    visits = fit.sample
    seen = pl.DataFrame(
        {"age_years": visits.age // 5 * 5, "inspected": visits.poles, "rejected": visits.rejected}
    )
    rows = pl.concat(
        seen.with_columns(
            family=pl.lit(each.family.name),
            expected=visits.poles * chance(each.lines.judged.log_decay),
        )
        for each in fit.families
    )
    return rows.group_by("family", "age_years").sum().sort("family", "age_years")
