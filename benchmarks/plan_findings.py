"""The plan study's measures, from each year's accounts and the requests that were filed."""

from collections.abc import Mapping

import numpy as np
import polars as pl
from polars import col
from scipy.special import ndtr

from polewise.examples import AS_OF_YEAR

from .markdown import table
from .plan_world import COSTS

PRACTICE, TREAT_ALL, REQUEST = "standard practice", "the same, treating every line", "request"
PRICE_ERRORS = (0.0, 0.1, 0.2)  # of a whole year's prices, as a coefficient of variation
YEARS_AHEAD = (1, 2, 3, 5, 7)

_CAPITAL = col("work") + col("mobilisation")
_OPERATING = col("inspection") + col("treatment")


def totals(accounts: pl.DataFrame) -> pl.DataFrame:
    """One row per fleet and policy. Money is a present value; `total` is the sum of four parts."""
    weight, studied = COSTS.real_discount ** (col("year") - AS_OF_YEAR - 1), ~col("run_out")
    cost, capital = weight * (_CAPITAL + _OPERATING + col("loss")), _CAPITAL.filter(studied)
    return accounts.group_by("fleet", "policy", maintain_order=True).agg(
        capital=(weight * _CAPITAL).filter(studied).sum(),
        operating=(weight * _OPERATING).filter(studied).sum(),
        loss=(weight * col("loss")).filter(studied).sum(),
        afterwards=cost.filter(~studied).sum(),
        total=cost.sum(),
        excess=(weight * (col("loss") - col("new_fleet_loss"))).filter(studied).sum(),
        last_excess=(col("loss") - col("new_fleet_loss")).filter(studied).last(),
        peak=capital.max() / capital.mean(),
        later_peak=capital.slice(2).max() / capital.slice(2).mean(),
        variation=capital.std(ddof=0) / capital.mean(),
        overdue=col("overdue").filter(studied).sum(),
        past_cycle=col("past_cycle").filter(studied).sum(),
    )


def against(totals: pl.DataFrame, policy: str, other: str) -> pl.DataFrame:
    """A policy's totals on each fleet that both were played on, with the other's as `*_other`."""
    own, others = (totals.filter(policy=name) for name in (policy, other))
    return own.join(others, on="fleet", suffix="_other").sort("fleet")


def spending(accounts: pl.DataFrame, requests: pl.DataFrame) -> pl.DataFrame:
    """Each year of each request, with what was `spent` in it in the request's money."""
    actual = accounts.filter(~col("run_out"), policy=REQUEST).select(
        "fleet", "year", "rejections", spent=_CAPITAL + col("overrun") + _OPERATING
    )
    return requests.join(actual, on=["fleet", "year"]).with_columns(
        ahead=_ahead(), spent=col("spent") * (1 + COSTS.inflation) ** (_ahead() - 1)
    )


def share_inside(spending: pl.DataFrame, price_error: float) -> float:
    """How often the range holds, if each year's spending also has a lognormal factor of mean 1."""
    spent, low, high = spending.select("spent", "cost_low", "cost_high").to_numpy().T
    inside = (low <= spent) & (spent <= high)
    if not price_error:
        return float(inside.mean())
    sd = np.sqrt(np.log1p(price_error**2))
    with np.errstate(divide="ignore", invalid="ignore"):
        under_low, under_high = (ndtr(np.log(end / spent) / sd + sd / 2) for end in (low, high))
    return float(np.where(spent > 0, under_high - under_low, inside).mean())


def share_kept(listed: pl.DataFrame, key: str, ahead: int) -> float:
    """Of what was listed for so many years ahead, the share that was done by then."""
    done = listed.filter(_ahead() == 1).select("fleet", key, done_in="year")
    last = listed.select(col("made_in").max()).item() + 1
    promised = listed.filter(_ahead() == ahead, col("year") <= last)
    kept = promised.join(done, on=["fleet", key]).filter(
        col("done_in").is_between(col("made_in") + 1, col("year"))
    )
    return kept.n_unique(["fleet", key, "made_in"]) / len(promised) if len(promised) else np.nan


def findings(tables: Mapping[str, pl.DataFrame]) -> str:
    """All the tables, as Markdown."""
    summed = totals(tables["accounts"])
    parts = (_costs(summed), _savings(summed), _level(summed), _decisions(summed))
    return "\n\n".join([*parts, _ranges(tables), _promises(tables), _steps(tables["steps"])])


def _ahead() -> pl.Expr:
    return col("year") - col("made_in")


def _costs(totals: pl.DataFrame) -> str:
    columns = ("capital", "operating", "loss", "afterwards", "total", "excess")
    headers = ["$M", "capital", "inspection and treatment", "storm loss", "afterwards", "total"]
    means = totals.group_by("policy").agg(col(columns).mean() / 1e6)
    rows = (
        [name, *(f"{value:.2f}" for value in means.filter(policy=name).select(columns).row(0))]
        for name in (PRACTICE, TREAT_ALL, REQUEST)
    )
    return table([*headers, "excess loss"], rows)


def _savings(totals: pl.DataFrame) -> str:
    rows = []
    for other in (PRACTICE, TREAT_ALL):
        both = against(totals, REQUEST, other)
        cheaper = f"{(both['total'] < both['total_other']).sum()} of {len(both)}"
        excess = (_less(both, name, 0) for name in ("excess", "last_excess"))
        rows.append([other, _less(both, "total", 1), cheaper, *excess])
    headers = ["less total cost", "fleets cheaper", "less excess loss", "in the last year"]
    return table(["the request against", *headers], rows)


def _level(totals: pl.DataFrame) -> str:
    rows = []
    for name in (PRACTICE, REQUEST):
        own = totals.filter(policy=name)
        level = (_spread(own[column], ".2f") for column in ("peak", "later_peak", "variation"))
        rows.append([name, *level, *(f"{own[late].sum():,}" for late in ("overdue", "past_cycle"))])
    level_headers = ["peak over mean", "from the third year", "deviation over mean"]
    return table(["capital", *level_headers, "poles overdue", "past their cycle"], rows)


def _decisions(totals: pl.DataFrame) -> str:
    """What the request gains over itself without each decision, in shares of practice's figure."""
    switched = totals.filter(~col("policy").is_in([PRACTICE, TREAT_ALL, REQUEST]))
    if switched.is_empty():
        return "No decision was switched off."
    totals = totals.join(switched, on="fleet", how="semi")
    practice = totals.filter(policy=PRACTICE).select("fleet", base="total", base_excess="excess")
    rows = []
    for name in [*switched["policy"].unique(maintain_order=True), PRACTICE]:
        both = against(totals, name, REQUEST).join(practice, on="fleet")
        cost = (both["total"] - both["total_other"]) / both["base"]
        excess = (both["excess"] - both["excess_other"]) / both["base_excess"]
        peaks = "{:.2f} to {:.2f}".format(*both.select("peak", "peak_other").mean().row(0))
        label = "all together" if name == PRACTICE else name
        rows.append([label, _spread(cost, ".1%"), _spread(excess, ".0%"), peaks])
    return table(["decision", "less total cost", "less excess loss", "peak over mean"], rows)


def _ranges(tables: Mapping[str, pl.DataFrame]) -> str:
    years, rows = spending(tables["accounts"], tables["budget_request"]), []
    for ahead in YEARS_AHEAD:
        some = years.filter(ahead=ahead)
        inside = (f"{share_inside(some, error):.0%}" for error in PRICE_ERRORS)
        ratios = some.select(
            spent=col("spent").sum() / col("cost").sum(),
            width=(col("cost_high") - col("cost_low")).sum() / col("cost").sum() / 2,
            found=col("rejections").sum() / col("expected_rejections").sum(),
        )
        spent, width, found = ratios.row(0)
        rows.append(
            [f"{ahead}", f"{len(some)}", f"±{width:.0%}", *inside, f"{spent:.2f}", f"{found:.2f}"]
        )
    inside_headers = (f"prices off by {error:.0%}" if error else "inside" for error in PRICE_ERRORS)
    ratio_headers = ["spent over requested", "rejects over expected"]
    return table(["years ahead", "cases", "range", *inside_headers, *ratio_headers], rows)


def _promises(tables: Mapping[str, pl.DataFrame]) -> str:
    listed = {
        "early replacements": (tables["work_list"].filter(col("tier") > 2), "pole_id"),
        "inspections": (tables["inspection_schedule"], "line"),
    }
    rows = (
        [name, *(f"{share_kept(*each, ahead):.0%}" for ahead in YEARS_AHEAD[1:3])]
        for name, each in listed.items()
    )
    return table(["done by its year", *(f"listed {n} years ahead" for n in YEARS_AHEAD[1:3])], rows)


def _steps(steps: pl.DataFrame) -> str:
    shares = steps.group_by("step", maintain_order=True).agg(
        pl.len(),
        (col("later") > 0).mean(),
        (col("rise") >= 0.5).mean(),
        (col("total_rise") >= 0.5).mean(),
        most=col("rise").max().clip(0),
    )
    rows = (
        [step, f"{cases}", *(f"{share:.1%}" for share in own), f"{most:.0f}"]
        for step, cases, *own, most in shares.iter_rows()
    )
    headers = ["a known pole is later", "a year has more overdue", "all years have"]
    return table(["more money", "budgets", *headers, "most in a year"], rows)


def _less(both: pl.DataFrame, column: str, places: int) -> str:
    return _spread(1 - both[column] / both[f"{column}_other"], f".{places}%")


def _spread(by_fleet: pl.Series, form: str) -> str:
    values = by_fleet.to_numpy()
    return f"{values.mean():{form}} ({values.min():{form}} to {values.max():{form}})"
