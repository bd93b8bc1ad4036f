"""The workbook's sheet to file: the request by year, what it is set against, and where it goes."""

from collections.abc import Sequence
from typing import Any

from .book import COUNT, HEADER_ROW, MONEY, MUTED, NAVY, Book
from .request import Request, stored_request
from .summary import Summary
from .wording import money

_MOST_LINES = 5000
_RATIO = '"$"0.00'
_YEARLY = {
    "New poles": "replacement_cost",
    "Trusses": "reinforcement_cost",
    "Mobilisation": "mobilisation_cost",
    "Capital": "capital_cost",
    "Inspection": "inspection_cost",
    "Treatment": "treatment_cost",
    "Operating": "operating_cost",
    "Request": "cost",
    "90% low": "cost_low",
    "90% high": "cost_high",
}
_COLUMNS = len(_YEARLY) + 1


class _Filing:
    """A sheet that is written from the top down."""

    def __init__(self, book: Book, title: str, note: str) -> None:
        self.book, self.sheet, self.row = book, book.sheet("Request", title, note), HEADER_ROW
        self.sheet.hide_gridlines(2)
        self.sheet.set_column(0, 0, 56)
        self.sheet.set_column(1, _COLUMNS - 1, 14)

    def say(self, *sentences: str, **look: Any) -> None:
        for sentence in filter(None, sentences):
            self.sheet.write_string(self.row, 0, sentence, self.book.format(**look))
            self.row += 1

    def start(self, title: str, headings: Sequence[str], note: str = "") -> None:
        self.row += 1
        self.say(title, bold=True, font_size=12, font_color=NAVY)
        self.say(note, font_color=MUTED)
        for column, heading in enumerate(headings):
            self.book.header(self.sheet, self.row, column, heading, "right" if column else "left")
        if max(map(len, headings[1:])) > 13:
            self.sheet.set_row(self.row, 32)
        self.row += 1

    def line(
        self, name: str, values: Sequence[Any], forms: Sequence[str], total: bool = False
    ) -> None:
        look = {"bold": True, "top": 1} if total else {}
        self.sheet.write_string(self.row, 0, name, self.book.format(**look))
        for column, (value, form) in enumerate(zip(values, forms, strict=True), 1):
            self.sheet.write(self.row, column, value, self.book.format(num_format=form, **look))
        self.row += 1


def request_sheet(book: Book, _: Summary) -> None:
    request = stored_request(book.results.con, book.results.run_id)
    if request is None:
        return
    first = request.first
    title = f"Budget request for {first['year']}: {money(round(first['cost']))}"
    filing = _Filing(book, title, book.results.origin)
    filing.say(
        f"{request.range}. {request.parts} {request.outlook}", request.deadlines, *request.decisions
    )
    for part in (_years, _alternatives, _bridge, _scopes):
        part(filing, request)


def _years(filing: _Filing, request: Request) -> None:
    inflation = 100 * filing.book.results.settings["costs"]["inflation"]
    note = f"In each year's money, with {inflation:g}% inflation."
    filing.start("By year", ["Year", *_YEARLY], note)
    forms = [MONEY] * len(_YEARLY)
    for year in request.years:
        extra = year["catch_up_cost"]
        name = f"{year['year']}{f', with {money(extra)} of catch-up' if extra >= 1 else ''}"
        filing.line(name, [year[column] for column in _YEARLY.values()], forms)
    totals = {column: sum(year[column] for year in request.years) for column in _YEARLY.values()}
    totals |= {end: request.whole[end] for end in ("cost_low", "cost_high")}
    filing.line(request.span, list(totals.values()), forms, total=True)


def _alternatives(filing: _Filing, request: Request) -> None:
    year, span = request.first["year"], request.span
    columns = {
        f"Cost, {year}": ("first_cost", MONEY),
        f"Cost, {span}": ("cost", MONEY),
        "Highest year's capital": ("peak_capital", MONEY),
        "Most poles overdue": ("poles_overdue", COUNT),
    }
    if request.has_risk:
        columns[f"Storm loss, {span}"] = ("expected_loss", MONEY)
    note = f"Storm loss is at {year} prices. Doing nothing counts the cycle's rejects as overdue."
    filing.start("Against the alternatives", ["", *columns], note)
    names, forms = zip(*columns.values(), strict=True)
    for row in request.alternatives:
        filing.line(row["title"], [row[name] for name in names], forms)
    filing.say(request.found_later)


def _bridge(filing: _Filing, request: Request) -> None:
    headings = ["", str(request.first["year"]), request.span]
    filing.start("From the forecast to the request", headings, request.put_off)
    for step in request.bridge:
        filing.line(step["item"], [step["first_cost"], step["cost"]], [MONEY] * 2, step["is_total"])


def _scopes(filing: _Filing, request: Request) -> None:
    year, span = request.first["year"], request.span
    columns = {
        f"Capital, {year}": ("first_capital_cost", MONEY),
        f"Operating, {year}": ("first_operating_cost", MONEY),
        f"Request, {year}": ("first_cost", MONEY),
        f"Request, {span}": ("cost", MONEY),
        f"Poles worked, {span}": ("poles", COUNT),
    }
    note = ""
    if request.has_risk:
        columns["Storm loss avoided"] = ("loss_avoided", MONEY)
        columns["Risk avoided per dollar"] = ("loss_avoided_per_cost", _RATIO)
        note = (
            f"Loss avoided is against doing nothing, in {span} alone: the work goes on avoiding "
            "loss for decades. Lines known only by counts have no storm risk."
        )
    names, forms = zip(*columns.values(), strict=True)
    rows = filing.book.results.query("request_scopes")
    for scope in ("region", "line"):
        own = rows.filter(scope=scope)
        filing.start(f"By {scope}", [scope.title(), *columns], note)
        for row in own.head(_MOST_LINES).to_dicts():
            filing.line(row["name"], [row[name] for name in names], forms)
        if len(own) > _MOST_LINES:
            filing.say(
                f"The first {_MOST_LINES:,} of {len(own):,}. The view budget_request has all."
            )
