"""Whole commands on seeded fleets, as a user runs them."""

import shutil
import sys
from functools import partial
from pathlib import Path

import polars as pl

from polewise.data_contracts.settings.stored import with_changes
from polewise.examples import AS_OF_YEAR, simulate_fleet
from polewise.flows.finished import reading_run
from polewise.flows.studies.scenarios import scenario
from polewise.sql import read
from polewise.sql.statements import names_in

from .measure import POLEWISE, Measured, agree, by_turns, command, fastest, show

_PLAIN_LOAD = """
import pathlib, sys, duckdb
with duckdb.connect(sys.argv[2]) as con:
    for file in pathlib.Path(sys.argv[1]).glob("*.csv"):
        con.read_csv(str(file)).create(file.stem)
"""


def write_fleet(folder: Path, poles: int, seed: int = 0) -> None:
    """A simulated fleet's input files, with the example's costs."""
    folder.mkdir(parents=True)
    fleet = simulate_fleet(poles, seed)
    for name in ("lines", "poles", "inspections"):
        getattr(fleet, name).write_csv(folder / f"{name}.csv")
    example = (Path(__file__).parents[1] / "examples" / "polewise.toml").read_text()
    label = 'simulated_data = "Every record is simulated."\n'
    (folder / "polewise.toml").write_text(label + example[example.index("[grid]") :])


def _write_apart(folder: Path, poles: int) -> None:
    """In a process of its own, which gives its memory back."""
    code = (
        f"import pathlib, sys, {__name__} as m; m.write_fleet(pathlib.Path(sys.argv[1]), {poles})"
    )
    command(sys.executable, "-c", code, folder)


def _refresh(inputs: Path, db: Path, *options: object, year: int = AS_OF_YEAR) -> Measured:
    return command(
        POLEWISE,
        "refresh",
        inputs,
        "--db",
        db,
        "--as-of",
        year,
        "--out",
        db.parent / "reports",
        *options,
    )


def refreshed_fleet(folder: Path, poles: int) -> tuple[Path, Path]:
    """The inputs and the warehouse of a simulated fleet."""
    inputs, db = folder / "in", folder / "polewise.duckdb"
    _write_apart(inputs, poles)
    command(POLEWISE, "refresh", inputs, "--db", db, "--as-of", AS_OF_YEAR, "--no-prefect")
    return inputs, db


def _fleet(folder: Path, poles: int) -> tuple[Measured, Path]:
    home = folder / str(poles)
    _write_apart(home / "in", poles)
    db = home / "polewise.duckdb"
    measured = _refresh(home / "in", db)
    plain = command(sys.executable, "-c", _PLAIN_LOAD, home / "in", home / "plain.duckdb")
    ranked = len(read("SELECT rank FROM replacement_priorities", db=db))
    standing = (
        pl.scan_csv(home / "in" / "poles.csv").select(pl.col("pole_id").n_unique()).collect().item()
    )
    agree("Poles ranked", abs(ranked - standing), 0)
    visits = pl.scan_csv(home / "in" / "inspections.csv").select(pl.len()).collect().item()
    show(
        f"Refresh with Prefect and reports, {ranked:,} poles and {visits:,} inspections",
        f"{measured}; {measured.seconds / plain.seconds:.0f} times DuckDB's plain load "
        f"({plain.seconds:.1f} s); "
        f"warehouse {db.stat().st_size / 1e6:,.0f} MB; "
        f"page {(home / 'reports' / 'report.html').stat().st_size / 1e6:.1f} MB",
    )
    return measured, db


def _plan(title: str, db: Path, budget: float) -> None:
    measured = command(POLEWISE, "plan", "--db", db, "--budget", budget)
    gap = read("SELECT optimality_gap FROM scenarios", db=db)["optimality_gap"][0]
    show(
        f"Ten-year plan, {title}, {budget / 1e6:,.0f} million a year", f"{measured}; gap {gap:.3%}"
    )


def _new_costs(db: Path) -> float:
    with reading_run(db, print) as run:
        dearer = with_changes(run.settings, costs={"replacement": 20_000, "emergency_factor": 4})

        def answer() -> None:
            with scenario(run, dearer, "forecast", "risk") as tried:
                tried.table("budget_forecast")
                tried.table("replacement_priorities")

        return fastest(answer)


def demo(folder: Path) -> None:
    """The bundled example, and the commands that must answer at once."""
    for title, options in {"with": [], "without": ["--no-prefect"]}.items():
        show(f"Demo {title} Prefect", command(POLEWISE, "demo", "--out", folder / title, *options))
    db = folder / "with" / "polewise.duckdb"
    show("New costs to a forecast and ranking, in memory", f"{_new_costs(db):.2f} s")
    for budget in (2e6, 3e6, 6e6):
        _plan("demo", db, budget)
    for arguments in (["--help"], ["query", "FROM life_fits", "--db", db]):
        show(
            f"`polewise {arguments[0]}`", f"{fastest(partial(command, POLEWISE, *arguments)):.2f} s"
        )


def million(folder: Path) -> None:
    """100,000 poles, then ten times as many with the named queries and a plan."""
    small, _ = _fleet(folder, 100_000)
    large, db = _fleet(folder, 1_000_000)
    show("Ten times the poles", f"{large.seconds / small.seconds:.1f} times the time")
    _plan("1,000,000 poles", db, 100e6)
    seconds = {
        name: fastest(partial(command, POLEWISE, "query", name, "--db", db), 2)
        for name in names_in("read/queries")
    }
    slowest = max(seconds, key=lambda name: seconds[name])
    show(
        f"Slowest of {len(seconds)} named queries, whole command",
        f"{seconds[slowest]:.2f} s (`{slowest}`)",
    )


def beside_first_release(folder: Path, poles: int) -> Path:
    """Put release 1.0 in `folder`, and a fleet that it can read in the folder given. Needs git."""
    _write_apart(folder / "in", poles)
    settings = folder / "in" / "polewise.toml"
    settings.write_text(settings.read_text().partition("risk_zones")[0])
    command("git", "clone", Path(__file__).parents[1], folder / "polewise")
    command("git", "-C", folder / "polewise", "checkout", "200ed04")
    return folder / "in"


def first_release(folder: Path) -> None:
    """A million poles with the request, against release 1.0's plan for a budget."""
    inputs = beside_first_release(folder, 1_000_000)

    def refresh(name: str) -> list[object]:
        written = ["--db", folder / f"{name}.duckdb", "--out", folder / name]
        return [POLEWISE, "refresh", inputs, "--as-of", AS_OF_YEAR, *written]

    first = ["env", f"PYTHONPATH={folder}", *refresh("old"), "--budget", "230M"]
    new, old = by_turns(refresh("new"), first)
    show(
        "1,000,000 poles with reports, by turns with release 1.0 and its plan for a budget",
        f"{new:.1f} s against {old:.1f} s: {new / old:.2f} times",
    )


def five_million(folder: Path) -> None:
    """The largest distributor."""
    _fleet(folder, 5_000_000)


def yearly(folder: Path) -> None:
    """Ten yearly refreshes of 100,000 poles: the whole register, and the year's inspections."""
    write_fleet(folder / "all", 100_000)
    poles = pl.read_csv(folder / "all" / "poles.csv", infer_schema_length=None)
    visits = pl.read_csv(folder / "all" / "inspections.csv", try_parse_dates=True)
    db, years = folder / "polewise.duckdb", range(AS_OF_YEAR - 9, AS_OF_YEAR + 1)
    for year in years:
        inputs = shutil.copytree(folder / "all", folder / str(year))
        poles.filter(pl.col("install_year") <= year).with_columns(
            pl.when(pl.col("removed_year") <= year).then(pl.col("removed_year", "removal_reason"))
        ).write_csv(inputs / "poles.csv")
        since = 0 if year == years[0] else year
        visits.filter(pl.col("inspected_on").dt.year().is_between(since, year)).write_csv(
            inputs / "inspections.csv"
        )
        measured = _refresh(inputs, db, "--no-prefect", year=year)
        if year in (years[0], years[1], years[-1]):
            show(
                f"Yearly refresh {year - years[0] + 1}, 100,000 poles, without Prefect",
                f"{measured.seconds:.1f} s; warehouse {db.stat().st_size / 1e6:,.0f} MB",
            )
