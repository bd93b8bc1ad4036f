"""Which lines are radial, and so how likely each line's failure is to cut customers off."""

import polars as pl

from ....data_contracts.lines import line_key
from ....models.grid import cut_off
from ....reports.wording import some
from ....sql.statements import keep, select
from ...run import Run
from ..structure.line_design import keys_of

NAMES_SHOWN = 20
_ENDS = ("from_substation", "to_substation")


def line_outages(run: Run) -> pl.DataFrame:
    """The published rows, which are also kept by line key as `core.line_outages`."""
    costs, grid = run.settings.costs, run.settings.grid
    lines = select(run.con, "read/pricing/line_ends")
    radial, given = pl.col("substations_cut_off") > 0, pl.col("outage_probability")
    customers = pl.coalesce("customers", "usual_customers")
    lines = lines.join(_trace(run, lines), on="line_key", how="left").with_columns(
        is_radial=radial,
        outage_source=pl.when(given.is_not_null())
        .then(pl.lit("given"))
        .when(radial.is_null() & customers.is_not_null())
        .then(pl.lit("customers"))
        .otherwise(radial.replace_strict({True: "radial", False: "meshed"}, default="assumed")),
        outage_probability=pl.when(given.is_not_null())
        .then(given)
        .when(radial)
        .then(grid.radial_outage_probability)
        .when(~radial)
        .then(grid.meshed_outage_probability)
        .when(customers.is_not_null())
        .then(1.0)
        .otherwise(costs.outage_probability),
        outage_cost_assumed=pl.col("outage_cost_per_hour").is_null(),
        outage_cost_per_hour=pl.coalesce(
            "outage_cost_per_hour", customers * costs.customer_hour, costs.outage_cost_per_hour
        ),
        given_cost_per_hour="outage_cost_per_hour",
    )
    keep(run.con, "line_outages", lines)
    for kind in ("radial", "meshed"):
        if count := (lines["outage_source"] == kind).sum():
            setting = f"{kind}_outage_probability"
            why = f"On {count:,} {kind} lines that give no outage_probability."
            run.assume(f"grid.{setting}", getattr(grid, setting), why)
    return lines.drop("line_key", "usual_customers", "given_cost_per_hour", *_ENDS).sort("line")


def _trace(run: Run, lines: pl.DataFrame) -> pl.DataFrame:
    """One row per line that a source reaches, with what it cuts off."""
    named = lines.drop_nulls(["from_substation", "to_substation"])
    first, second = (named.select(line_key(pl.col(end))).to_series() for end in _ENDS)
    spelling = dict(zip(second, named[_ENDS[1]], strict=True))
    spelling |= dict(zip(first, named[_ENDS[0]], strict=True))
    names = run.settings.grid.sources
    sources = dict(zip(keys_of(names), names, strict=True))
    lost = cut_off(list(zip(first, second, strict=True)), sources)

    if len(named) and not sources:
        run.warn("grid", "Lines name their substations: set grid.sources to find the radial ones.")
    if unknown := [name for key, name in sources.items() if key not in spelling and len(lines)]:
        run.warn("grid", f"No line ends at {some(unknown)}, named in grid.sources.")
    apart = [line for line, beyond in zip(named["line"], lost, strict=True) if beyond is None]
    if sources and apart:
        run.warn(
            "grid",
            f"No source reaches {some(apart)}, so the default outage probability is used. "
            "Check the substations' names, or add to grid.sources.",
        )
    half_named = lines.filter(pl.col(_ENDS[0]).is_null() != pl.col(_ENDS[1]).is_null())
    if sources and len(half_named):
        run.warn(
            "grid",
            f"Only one substation is named for {some(half_named['line'])}. Such a line is left "
            "out of the network, which can make others look radial.",
        )
    rows = [
        (key, len(beyond), ", ".join(spelling[name] for name in beyond[:NAMES_SHOWN]) or None)
        for key, beyond in zip(named["line_key"], lost, strict=True)
        if beyond is not None
    ]
    schema = {"line_key": pl.String, "substations_cut_off": pl.Int32, "cut_off": pl.String}
    return pl.DataFrame(rows, schema=schema, orient="row")
