"""The strictness of each line's crews, for poles that no register has."""

import polars as pl

from .pole_ratios import PoleEffects

_SCHEMA = {"line_row": pl.Int64, "year": pl.Int64, "years_early": pl.Float64}


def crew_effects(effects: PoleEffects | None) -> pl.DataFrame:
    """The rows of `core.crew_effects`: how early each line's crew of each year rejected poles."""
    if effects is None or (fit := effects.weighted.fit) is None:
        return pl.DataFrame(schema=_SCHEMA)
    crews = fit.judged.crews
    columns = (crews.line, crews.year, fit.judged.strictness[1])
    return pl.DataFrame(dict(zip(_SCHEMA, columns, strict=True)), _SCHEMA)
