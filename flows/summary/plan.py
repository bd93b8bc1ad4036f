"""The budget request, and what it is set against."""

from ...reports.request import Request, stored_request
from ...reports.stored import Row
from ...reports.wording import ABSENT, counted, number, short_money
from .section import Section, StoredRun


def sections(run: StoredRun) -> list[Section]:
    if request := stored_request(run.con, run.run_id):
        return [request_section(request)]
    return [_plan(plan) for plan in run.rows("plan")]


def request_section(request: Request) -> Section:
    """One number to file, against its alternatives."""
    first, overdue = request.first, request.whole["overdue_poles"]
    rows = [
        [
            row["title"],
            short_money(row["first_cost"]),
            short_money(row["cost"]),
            short_money(row["expected_loss"]) if request.has_risk else ABSENT,
            number(row["poles_overdue"]),
        ]
        for row in request.alternatives
    ]
    notes = [f"{request.parts} {request.outlook}".strip(), request.deadlines]
    if overdue:
        notes.insert(1, f"Overdue now: {counted(overdue, 'pole')} ({request.overdue}).")
    title = (
        f"Budget request for {first['year']}: {short_money(first['cost'])} ({request.range})"
        f"{', under the limits set' if request.whole['has_limits'] else ''}"
    )
    headers = ("", str(first["year"]), request.span, "storm loss", "most poles overdue")
    return Section(
        title, headers, rows, list(filter(None, [*notes, request.found_later, *request.decisions]))
    )


def _plan(plan: Row) -> Section:
    """The plan of a run that was made before there were requests."""
    sentences = [
        "{poles:,} poles for {cost:,.0f}, with {reserve:,.0f} kept for later rejections. "
        "Optimality gap {optimality_gap:.2%}."
    ]
    if plan["late_poles"]:
        sentences.append(
            "{late_poles:,} rejected poles miss their deadline: at least {shortfall:,.0f} short, "
            "before mobilisation."
        )
    if plan["unfunded_reserve"] >= 1:
        sentences.append("{unfunded_reserve:,.0f} of forecast rejections stays unfunded.")
    title = "Plan for {first_year} to {last_year}, at {budget_per_year:,.0f} a year"
    return Section(title.format_map(plan), notes=[words.format_map(plan) for words in sentences])
