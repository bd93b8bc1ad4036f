"""Names and numbers as a reader sees them."""

import math
from collections.abc import Iterable, Sequence

from .stored import Row

ABSENT = "–"
METHODS = {
    "cumulative_rejection": "Cumulative rejection (the guide)",
    "likelihood": "Likelihood",
    "pooled": "Pooled likelihood",
    "weighted": "Weighted families",
    "yearly_totals": "From yearly totals",
}
FAMILIES = {
    "weibull": "Weibull",
    "lognormal": "Lognormal",
    "log-logistic": "Log-logistic",
    "smooth": "Smooth hazard",
}
TIERS = {
    1: "Priority reject",
    2: "Rejected, weakened or under code",
    3: "Benefit above cost",
    4: "Monitor",
}


REFIT_CAUTION = (
    "The guide refits the moved curve on ages 1 to 80, so the refitted mean life gains less than "
    "the extension, and on a long-lived curve it can even fall. The moved curve's own mean life is "
    "in the last column."
)


def number(value: float | None, decimals: int = 0) -> str:
    return ABSENT if value is None else f"{value:z,.{decimals}f}".replace("-", "−")


def money(value: float | None) -> str:
    """Whole dollars."""
    return ABSENT if value is None else f"${number(value)}".replace("$−", "−$")


def short_money(value: float | None) -> str:
    """Dollars to three figures: $10.0M."""
    if value is None or abs(value) < 9_999.5:
        return money(value)
    rounded = float(f"{abs(value):.3g}")
    unit = min(int(math.log10(rounded)) // 3, 3)
    scaled = rounded / 1000**unit
    decimals = max(0, 2 - int(math.log10(scaled)))
    return f"{'−' * (value < 0)}${scaled:,.{decimals}f}{' KMB'[unit]}"


def percent(share: float) -> str:
    """A whole percentage that does not round a few to none, or most to all."""
    if 0 < share < 0.01:
        return "under 1%"
    return "over 99%" if 0.99 < share < 1 else f"{share:.0%}"


def counted(count: float, noun: str) -> str:
    return f"{number(count)} {noun}{'' if round(count) == 1 else 's'}"


def some(names: Iterable[str], most: int = 5) -> str:
    """The first few names, and how many more there are."""
    names = list(names)
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def backtest_missed(years: Sequence[Row]) -> bool:
    """Whether the rejections found lie outside the range, given the rows of `life_backtest`."""
    actual = round(sum(year["actual"] for year in years))
    return not years[-1]["cumulative_low"] <= actual <= years[-1]["cumulative_high"]


def backtest_sentence(years: Sequence[Row]) -> str:
    """How the method did on the utility's own past, from the rows of `life_backtest` in order."""
    last, (predicted, actual) = (
        years[-1],
        (sum(y[c] for y in years) for c in ("predicted", "actual")),
    )
    where = (
        f" on a sample of {counted(last['sampled_lines'], 'line')}" if last["sampled_lines"] else ""
    )
    return (
        f"Backtest: from the records up to {last['cutoff_year']}, this method would have predicted "
        f"{counted(predicted, 'rejection')} at the inspections since{where} (90% range "
        f"{number(last['cumulative_low'])} to {number(last['cumulative_high'])}). They found "
        f"{number(actual)}, {'outside' if backtest_missed(years) else 'inside'} that range."
    )
