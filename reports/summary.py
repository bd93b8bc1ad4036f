"""The answers that open the report and the workbook: how much, where, what changed, how sure."""

from dataclasses import dataclass

from ..data_contracts.settings import Settings
from ..data_contracts.settings.stored import changed_settings
from .comparison import Comparison, figures_of
from .results import Results
from .stored import Row
from .wording import backtest_sentence, counted, money, number, percent, short_money, some

_COMPARED = (
    ("Standing poles", "poles", "count"),
    ("Poles due (tiers 1 and 2)", "poles_due", "count"),
    ("Mean life, years", "mean_life_years", "years"),
    ("Forecast replacements, {years}", "replacements", "count"),
    ("Forecast cost, {years}", "cost", "money"),
    ("Storm loss a year", "expected_loss", "money"),
)


@dataclass(frozen=True)
class Change:
    """A figure in the earlier run and in this one."""

    title: str
    kind: str
    before: float | None
    now: float | None

    def shown(self, value: float | None) -> str:
        if self.kind == "money":
            return short_money(value)
        return number(value, 1 if self.kind == "years" else 0)

    @property
    def difference(self) -> str:
        if self.before is None or self.now is None:
            return ""
        size = self.shown(abs(self.now - self.before))
        return "none" if size == self.shown(0) else ("+" if self.now > self.before else "−") + size


@dataclass(frozen=True)
class Summary:
    """`budget` is the fleet's forecast by year, and `figures` the row of figures.sql."""

    figures: Row
    budget: list[Row]
    plan: Row | None
    trust: list[str]
    earlier: Row | None
    changes: list[Change]
    causes: list[str]


def summarise(results: Results) -> Summary:
    budget = results.con.table("budget_forecast").filter("scope = 'fleet'").order("year").pl()
    figures = figures_of(results.con, results.run_id)
    plans = results.con.table("scenarios").filter("scenario = 'main'").pl().to_dicts()
    earlier = next(iter(results.query("runs").to_dicts()[1:]), None)
    compared = Comparison(results.con, earlier["run_id"], results.run_id) if earlier else None
    return Summary(
        figures,
        budget.to_dicts() if budget["expected_replacements"].sum() else [],
        next(iter(plans), None),
        [*_trust_in_life(results), *_trust_in_records(results, figures), *_trust_in_plan(results)],
        earlier,
        _changes(compared) if compared else [],
        _causes(compared) if compared else [],
    )


def _changes(compared: Comparison) -> list[Change]:
    before, now = compared.figures()
    years = "{first_year}–{last_year}".format_map(now)
    return [
        Change(title.format(years=years), kind, before[name], now[name])
        for title, name, kind in _COMPARED
        if before[name] or now[name]
    ]


def _causes(compared: Comparison) -> list[str]:
    causes = []
    ranks, moved = compared.ranks(), compared.circumstances()
    entered, gone = ranks["newly_due"], ranks["no_longer_due"]
    if entered or gone:
        causes.append(f"Newly due: {counted(entered, 'pole')}; no longer due: {gone:,}.")
    for verb, added in (("Loaded", True), ("Taken back", False)):
        if names := compared.files(added):
            causes.append(f"{verb}: {some(names, 3)}.")
    if years := moved.get("as of"):
        causes.append(
            f"Records ran to {years[0]}, now to {years[1]}; each run's "
            "prices start in its own first budget year."
        )
    if versions := moved.get("version"):
        causes.append(f"Polewise went from version {versions[0]} to {versions[1]}.")
    if changed := sorted(compared.settings()):
        causes.append(f"Settings changed: {some(changed, 3)}.")
    if edited := compared.edited_files():
        causes.append(f"Edited: the file named by {some(edited, 3)}.")
    return causes or ["The files, the settings and the year are the same."]


def _trust_in_life(results: Results) -> list[str]:
    said = _of_mean_life(results)
    if tested := results.rows("life_backtest", order="year"):
        said.append(backtest_sentence(tested))
    if share := results.query("assumed_share").item():
        whole = (
            "The whole forecast" if share > 1 - 1e-9 else f"Of the forecast cost, {percent(share)}"
        )
        said.append(f"{whole} rests on a life curve that is assumed, or whose shape is.")
    return said


def _of_mean_life(results: Results) -> list[str]:
    rows = results.con.table("life_fits").filter("scope = 'fleet'").pl().to_dicts()
    fits = {row["method"]: row for row in rows}
    fit, said = fits.get(results.settings["life"]["method"], {}), []
    if fit.get("status") == "unreliable":
        said.append(f"The life curves are unreliable, and are not used. {fit['note']}")
    elif fit.get("mean_life_years"):
        said.append(
            f"Mean life of wood is {_with_bounds(fit)}, from "
            f"{counted(fit['rejections'], 'rejection')} among {counted(fit['poles'], 'pole')}. "
            f"Past age {fit['oldest_age_years']:.0f} the curve is a projection."
        )
    if of_totals := fits.get("yearly_totals"):
        said.append(f"By the yearly totals, mean life of wood is {_with_bounds(of_totals)}.")
    if not said and results.count("forecast_curves"):
        said.append("No life curve could be fitted to the fleet's records by the method set.")
    return said


def _with_bounds(fit: Row) -> str:
    low, high = fit["mean_life_low"], fit["mean_life_high"]
    bounds = f"95% bounds {low:.1f} to {high:.1f}" if low and high else "no bounds"
    return f"{fit['mean_life_years']:.1f} years ({bounds})"


def _trust_in_records(results: Results, figures: Row) -> list[str]:
    said = []
    gaps = {"never_inspected": "no inspection", "unknown_age": "no install year"}
    if lacking := [
        f"{figures[name]:,} have {what}" for name, what in gaps.items() if figures[name]
    ]:
        said.append(f"Of {counted(figures['poles'], 'standing pole')}, {' and '.join(lacking)}.")
    lines, latest = results.query("coverage").row(0)
    if latest and latest < results.as_of_year - 1:
        said.append(f"The latest inspection is of {latest}, so all decay since then is estimated.")
    if figures["poles"] and lines:
        said.append(
            f"Known only by counts, and so forecast but not ranked: {counted(lines, 'line')}."
        )
    if figures["rows_read"]:
        held = figures["rows_quarantined"] - figures["rows_put_right"]
        said.append(f"Rows in quarantine: {held:,} of {figures['rows_read']:,} read.")
    if "costs.replacement" in results.con.table("assumptions").pl()["name"]:
        cost = money(results.settings["costs"]["replacement"])
        said.append(f"A pole with no unit cost is assumed to cost {cost}, the default.")
    return said


def _trust_in_plan(results: Results) -> list[str]:
    """`polewise plan --settings` can make a main plan that the rest of the run does not match."""
    stored = results.con.sql(
        "SELECT settings FROM plans SEMI JOIN scenarios USING (plan_id) WHERE scenario = 'main'"
    ).fetchall()
    if not stored:
        return []
    ours, its = (
        Settings.model_validate(results.settings),
        Settings.model_validate_json(stored[0][0]),
    )
    if changed := sorted(set(changed_settings(ours, its)) - {"plan.budget_per_year"}):
        return [f"The plan was made under other settings than the rest: {some(changed, 3)}."]
    return []
