"""A stored programme in figures and words, for the terminal, the page and the workbook."""

from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from .stored import Row, rows_of
from .wording import counted, number, short_money

ALTERNATIVES = {
    "request": "This request",
    "less_10_pct": "10% off each year's capital",
    "less_20_pct": "20% off each year's capital",
    "replace_on_rejection": "Replace on rejection",
    "do_nothing": "Do nothing",
}
_BASELINE_STEPS = 3
# Those that can move cost past the plan: other finds, later work, trusses, and trusses that end.
_PUT_OFF_STEPS = slice(5, 9)
_MUCH = 0.05
_UNEVEN = 1.2


@dataclass(frozen=True)
class Request:
    """`whole` is the row of request.sql, and `years` the fleet's rows of `programme_years`."""

    whole: Row
    years: list[Row]
    alternatives: list[Row]
    steps: list[Row]

    @property
    def first(self) -> Row:
        """The year to file for."""
        return self.years[0]

    @property
    def span(self) -> str:
        return _span(self.whole["first_year"], self.whole["last_year"])

    @property
    def has_risk(self) -> bool:
        """Counts and age profiles give no storm risk."""
        return any(row["expected_loss"] for row in self.alternatives)

    @property
    def bridge(self) -> list[Row]:
        """The steps that matter, with a total after the baseline's and one at the end."""

        def total(item: str, steps: list[Row]) -> Row:
            sums = {name: sum(step[name] for step in steps) for name in ("first_cost", "cost")}
            return {"item": item, "is_total": True} | sums

        def shown(steps: list[Row]) -> list[Row]:
            sized = (s for s in steps if max(abs(s["first_cost"]), abs(s["cost"])) >= 1)
            return [step | {"is_total": False} for step in sized]

        baseline, rest = self.steps[:_BASELINE_STEPS], self.steps[_BASELINE_STEPS:]
        middle = total(ALTERNATIVES["replace_on_rejection"], baseline)
        return [*shown(baseline), middle, *shown(rest), total(ALTERNATIVES["request"], self.steps)]

    @property
    def put_off(self) -> str:
        """A caution to go with the bridge."""
        if not any(year["poles_reinforced"] for year in self.years):
            return ""
        return "A truss only puts a new pole off: those that fall due later are in no total here."

    @property
    def found_later(self) -> str:
        """A caution for the alternatives, if much of the gap to the forecast may be no saving."""
        much, last = max(_MUCH * self.steps[0]["cost"], 1), self.whole["last_year"]
        fewer, undone, trussed, ended = (-step["cost"] for step in self.steps[_PUT_OFF_STEPS])
        words = []
        if trussed + ended >= much:
            words.append(
                f"Trusses take {short_money(trussed + ended)} off the forecast, by putting new "
                f"poles off until after {last}."
            )
        if fewer >= much:
            if self.whole["lines_treated"]:
                fate = f"prevented by treatment or found after {last}"
            else:
                fate = f"found after {last} on this schedule: put off, not saved"
            words.append(f"{short_money(fewer)} of the forecast's rejects are {fate}.")
        if undone >= much:
            words.append(
                f"Work of {short_money(undone)} on rejects that are found by {last} falls after it."
            )
        return " ".join(words)

    @property
    def range(self) -> str:
        """The first year's."""
        low, high = (short_money(self.first[end]) for end in ("cost_low", "cost_high"))
        return f"90% range {low} to {high}"

    @property
    def parts(self) -> str:
        """The first year's two."""
        capital, operating = (
            short_money(self.first[f"{x}_cost"]) for x in ("capital", "operating")
        )
        return f"Capital is {capital}, and operating cost {operating}."

    @property
    def outlook(self) -> str:
        """What follows the first year."""
        catch_up, words = self.years[: self.whole["catch_up_years"]], []
        if extra := sum(year["catch_up_cost"] for year in catch_up):
            years = _span(self.first["year"], catch_up[-1]["year"])
            words.append(
                f"Of the capital in {years}, {short_money(extra)} is a catch-up on the backlog."
            )
        if later := [year["cost"] for year in self.years[max(len(catch_up), 1) :]]:
            mean, last = short_money(sum(later) / len(later)), self.whole["last_year"]
            words.append(f"Later years average {mean}, to {last}.")
        return " ".join(words)

    @property
    def overdue(self) -> str:
        """How long today's overdue poles have been so."""
        whole = self.whole
        spans = {
            "by 1 year": whole["overdue_one_year"],
            "by 2 or 3 years": whole["overdue_to_three_years"],
            f"by 4 or more, up to {whole['most_years_overdue']}": whole["overdue_longer"],
        }
        return "; ".join(f"{poles:,} {span}" for span, poles in spans.items() if poles)

    @property
    def deadlines(self) -> str:
        """Whether it meets them."""
        late = [year for year in self.years if year["poles_overdue"] >= 0.5]
        if not late:
            if self.whole["overdue_poles"]:
                year = self.first["year"]
                return f"It clears the overdue poles in {year}, and meets every later deadline."
            return "It meets every deadline."
        worst = max(late, key=lambda year: year["poles_overdue"])
        cause = "The limits leave" if self.whole["is_short"] else "Commitments leave"
        return (
            f"{cause} poles overdue in {len(late)} of its {counted(len(self.years), 'year')}. "
            f"The most is {number(worst['poles_overdue'])}, at the end of {worst['year']}."
        )

    @property
    def is_late(self) -> bool:
        return any(year["poles_overdue"] >= 0.5 for year in self.years)

    @property
    def decisions(self) -> list[str]:
        """What it decides, and how near the best it is."""
        return [
            words
            for words in (
                self._inspection,
                self._trusses,
                self._treatment,
                self._level,
                self._solver,
            )
            if words
        ]

    @property
    def _inspection(self) -> str:
        lines, early = self.whole["lines_inspected"], self.whole["lines_early"]
        if not lines:
            return f"No inspection falls in {self.span}."
        sooner = f", {early:,} of them sooner than the cycle requires" if early else ""
        inspected = self.first["poles_inspected"]
        poles = counted(inspected, "pole") if inspected else "no line"
        return (
            f"It inspects {poles} in {self.first['year']}. "
            f"Over {self.span} it inspects {counted(lines, 'line')}{sooner}."
        )

    @property
    def _trusses(self) -> str:
        if not (share := self.whole["reinforced_share_pct"]):
            return "No future reject is taken to be fit for a truss."
        return f"{share:.0f}% of future rejects of wood are taken to be fit for a truss."

    @property
    def _treatment(self) -> str:
        effect, pays_at = self.whole["treatment_effect_pct"], self.whole["treatment_break_even_pct"]
        if effect is not None:
            treated = self.whole["lines_treated"]
            lines = counted(treated, "line") if treated else "no line"
            return f"Treatment prevents {effect:.0f}% of decay, and is given on {lines}."
        words = "No treatment: its effect is neither measured nor set"
        if pays_at is None:
            return f"{words}."
        return f"{words}. It pays if it prevents {max(pays_at, 1):.0f}% of decay or more."

    @property
    def _level(self) -> str:
        if (peak := self.whole["peak_to_mean"]) is None or len(self.years) == 1:
            return ""
        after = " after the catch-up" if self.whole["catch_up_years"] else ""
        words = f"Capital{after} peaks at {peak:.2f} times its mean."
        if peak <= _UNEVEN or self.whole["has_limits"]:
            return words
        return (
            f"{words} Levelling it further would break a deadline or a commitment, or cost more "
            "than plan.level_price allows."
        )

    @property
    def _solver(self) -> str:
        if self.whole["solver_status"] == "optimal":
            return "Solver: optimal."
        return (
            f"Solver: within {short_money(self.whole['gap_cost'])} of the least total cost, a gap "
            f"of {self.whole['optimality_gap']:.2%}."
        )


def _span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def stored_request(
    con: DuckDBPyConnection, run_id: int, programme_id: int | None = None
) -> Request | None:
    """A run's request, or one of its other programmes. A run of format 1 has none."""
    if not has_table(con, "programmes"):
        return None
    found = rows_of(con, "read/reports/request", run_id=run_id, programme_id=programme_id)
    if not found:
        return None
    years, alternatives, steps = (
        rows_of(con, f"read/reports/request_{name}", programme_id=found[0]["programme_id"])
        for name in ("years", "alternatives", "bridge")
    )
    titled = [row | {"title": ALTERNATIVES[row["alternative"]]} for row in alternatives]
    return Request(found[0], years, titled, steps)


def has_table(con: DuckDBPyConnection, name: str) -> bool:
    """Whether a table or a view exists, as a newer one does not in a warehouse of format 1."""
    query = "SELECT 1 FROM information_schema.tables WHERE table_name = ?"
    return bool(con.execute(query, [name]).fetchall())
