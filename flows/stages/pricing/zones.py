"""What a failure costs in each risk zone, beyond its repair and its outage."""

import re

import polars as pl

from ....reports.wording import some
from ....sql.statements import select
from ...run import Run

_NO_ZONE = re.compile(r"|0|00|n|no|na|nil|null|false|unknown|outside|(non|not)[a-z]*")


def zone_costs(run: Run) -> pl.DataFrame:
    """Each zone as the records spell it, with its cost. Words such as "None" name no zone."""
    costs = run.settings.costs
    priced = {_key(name): cost for name, cost in costs.risk_zones.items()}
    found = dict(select(run.con, "read/pricing/zones").iter_rows())
    zones = [name for name in found if _key(name) in priced or not _NO_ZONE.fullmatch(_key(name))]
    unpriced = [name for name in zones if _key(name) not in priced]
    if unpriced and costs.is_default("other_risk_zone"):
        poles, cost = sum(found[name] for name in unpriced), f"{costs.other_risk_zone:,.0f}"
        run.assume("costs.other_risk_zone", cost, f"On {poles:,} poles, in {some(unpriced)}.")
        run.warn(
            "costs",
            f"A pole that falls in risk zone {some(unpriced)} is assumed to cost {cost} more. "
            "Give each zone's cost, or 0, in costs.risk_zones.",
        )
    known = set(map(_key, found))
    if found and (unused := [name for name in costs.risk_zones if _key(name) not in known]):
        run.warn("costs", f"No standing pole is in {some(unused)}, named in costs.risk_zones.")
    rows = [(name, priced.get(_key(name), costs.other_risk_zone)) for name in zones]
    return pl.DataFrame(rows, schema={"risk_zone": pl.String, "cost": pl.Float64}, orient="row")


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())
