"""The planner's commands: `explain`, `plan` and `sensitivity`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from .common import (
    DEFAULT_DB,
    Db,
    SettingsFile,
    amount,
    messages,
    print_label,
    print_table,
    results,
)

if TYPE_CHECKING:
    from ..flows.run import Run

commands = typer.Typer()


@commands.command()
def explain(
    pole_id: Annotated[str, typer.Argument(help="The pole's tag.")], db: Db = DEFAULT_DB
) -> None:
    """Show how one pole got its rank, with the source of every input.

    Example: polewise explain SIM305-012 --db polewise-demo/polewise.duckdb
    """
    from ..flows.explain.pole import explain_pole
    from ..flows.finished import reading_run

    with reading_run(db, messages.print) as run:
        sections = explain_pole(run, pole_id)
    results.print(f"Pole {pole_id}, as of {run.as_of_year}", style="bold")
    print_label(run.settings.simulated_data)
    for title, steps in sections.items():
        print_table(title, ("", "value", "source"), steps)


@commands.command()
def plan(
    budget: Annotated[
        float | None,
        typer.Option(
            parser=amount, metavar="AMOUNT", help="A cap on each year's capital, such as 5M."
        ),
    ] = None,
    name: Annotated[
        str, typer.Option(help="Keep it as a scenario of this name, beside the main plan.")
    ] = "main",
    db: Db = DEFAULT_DB,
    settings: SettingsFile = None,
) -> None:
    """Make the budget request again, under a budget or other settings.

    With neither, show the request, risk against budget and the plans made so far. --settings plans
    under other limits, costs, climate or actions, and leaves the run's other results as they are.
    What the file leaves out stays as in the run.

    Example: polewise plan --budget 4M --name lean
    """
    from ..data_contracts.errors import PolewiseError
    from ..data_contracts.settings import load_settings
    from ..data_contracts.settings.stored import changed_settings, with_changes
    from ..flows.finished import editing_run
    from ..flows.run import latest_run
    from ..flows.studies.scenarios import add_programme
    from ..sql.warehouse import reading

    programme_id, lacking = None, list[str]()
    if budget is not None or settings:
        with editing_run(db, messages.print) as run:
            other = load_settings(settings, base=run.settings)
            if changed := changed_settings(run.settings, other):
                messages.print(f"These settings differ from the run's: {', '.join(changed)}.")
            if budget is not None:
                other = with_changes(other, plan={"budget_per_year": budget})
            if name == "main" and not other.plan.has_budget:
                raise PolewiseError(
                    "With no budget this is a scenario. Add --name NAME to keep it beside the "
                    "request, or use `polewise refresh --settings` to change the request."
                )
            messages.print("Planning...")
            programme_id, lacking = add_programme(run, name, other)
    elif name != "main":
        raise PolewiseError("A scenario needs a budget or settings. Add --budget or --settings.")
    with reading(db) as con:
        run = latest_run(con)
        print_label(run.settings.simulated_data)
        _print_programme(run, programme_id, lacking)
        if programme_id is None:
            _print_risk_curve(run)
        _print_query(run, "Plans under a budget on this run", "scenarios")


@commands.command()
def sensitivity(
    top: Annotated[int, typer.Option(min=1, help="How many of the first poles to follow.")] = 100,
    db: Db = DEFAULT_DB,
) -> None:
    """Find which top-ranked poles stay on top when costs, wind and life curves vary.

    Example: polewise sensitivity --top 200
    """
    from dataclasses import replace

    from ..flows.finished import editing_run
    from ..flows.studies.sensitivity import VARIATIONS, vary_ranks

    with editing_run(db, messages.print) as run:
        vary_ranks(replace(run, progress=messages.print), top)
        poles = run.con.sql("FROM rank_sensitivity ORDER BY rank").pl()
    print_label(run.settings.simulated_data)
    dropped = poles.filter(~poles["stays_on_top"])
    results.print(
        f"{len(poles) - len(dropped):,} of the first {len(poles):,} poles stay there under each "
        f"of: {'; '.join(VARIATIONS)}. The view rank_sensitivity has them all."
    )
    if len(dropped):
        columns = ("rank", "pole_id", "line", "worst_rank", "worst_variation")
        rows = [tuple(map(str, row)) for row in dropped.head(20).select(columns).rows()]
        print_table("The first that drop out", ("rank", "pole", "line", "falls to", "when"), rows)


def _print_query(run: Run, title: str, name: str, **values: int) -> None:
    """Print a query whose columns are named as headings; numbers are shown whole."""
    from ..sql.statements import select

    frame = select(run.con, f"read/plan_command/{name}", **values)
    rows = [[c if isinstance(c, str) else f"{c:,.0f}" for c in row] for row in frame.rows()]
    if rows:
        print_table(title, frame.columns, rows)


def _print_programme(run: Run, programme_id: int | None, lacking: list[str]) -> None:
    from ..flows.summary.plan import request_section
    from ..reports.request import stored_request
    from .sections import print_sections

    if (request := stored_request(run.con, run.run_id, programme_id)) is None:
        return
    print_sections([request_section(request)])
    _print_query(run, "By year", "request", programme_id=request.whole["programme_id"])
    if programme_id and (plan_id := request.whole["plan_id"]):
        _print_query(run, "The plan's capital, in each year's money", "years", plan_id=plan_id)
        _print_query(run, "Actions", "actions", plan_id=plan_id)
        _print_query(run, "Poles done after their deadline, by line", "late", plan_id=plan_id)
    if lacking:
        results.print("\n" + "\n".join(lacking))
    _print_query(run, "Requests on this run", "requests")


def _print_risk_curve(run: Run) -> None:
    curve = run.con.sql("FROM risk_by_budget ORDER BY budget_per_year").pl()
    if curve.is_empty():
        results.print("There is no curve of risk against budget: no pole register is loaded.")
        return
    first = curve.row(0, named=True)
    sampled = f", from a {first['sample_share']:.0%} sample" if first["sample_share"] < 1 else ""
    _print_query(run, f"Risk in {first['year']} against budget{sampled}", "risk_curve")
    results.print(f"\n{_holding(run, first['loss_today'])}")
    _print_query(run, "The largest inspections next year", "inspections")


def _holding(run: Run, loss_today: float) -> str:
    from ..sql.statements import select

    today = f"today's expected loss of {loss_today:,.0f} a year"
    rows = select(run.con, "read/reports/holding_budget").rows()
    if not rows:
        return f"No budget holds {today} with only the work that pays for itself."
    budget, _, years, rejections = rows[0]
    if years == 1:
        return f"A plan of one year cannot show what holds {today}. Raise plan.years."
    caveat = (
        f" It would leave rejected poles standing: those that inspections are forecast to find "
        f"cost {rejections:,.0f} a year."
    )
    return f"About {budget:,.0f} a year holds {today}.{caveat if budget < rejections else ''}"
