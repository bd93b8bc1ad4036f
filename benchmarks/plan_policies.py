"""The policies that the plan study compares. Each gives the orders for a world's next year."""

from dataclasses import dataclass, field, replace
from typing import Literal

import duckdb
import numpy as np
import polars as pl

from polewise.flows.results import results_of, store_results
from polewise.flows.run import Run
from polewise.flows.stages.programme.planning import prepare
from polewise.flows.stages.programme.stage import plan_work
from polewise.models.arrays import Bools
from tests.support.running import analysed

from .plan_world import CHOSEN, Orders, World

Decision = Literal["inspection timing", "treatment", "upgrades", "early replacement"]
BUNDLED_YEARS = 2  # a crew on a line also does what falls due within so many years

_NO_UPGRADES = {"plan": {"actions": ("replace", "reinforce")}}
_VIEWS = {
    "budget_request": "FROM budget_request WHERE scope = 'fleet'",
    "work_list": "FROM work_list",
    "inspection_schedule": "FROM inspection_schedule",
}


def standard_practice(world: World, treat_all: bool = False) -> Orders:
    """Inspect on the cycle, and treat the lines that always were.

    One crew comes in the year after and does all of the line's rejects, with a truss wherever the
    rule allows. A crew also comes when a truss ends.
    """
    year, places = world.year + 1, world.ground.places
    calls = np.where(world.trussed, world.due <= year, world.rating >= 4)
    done = np.isin(world.line, world.line[calls]) & (calls | (world.due <= year + BUNDLED_YEARS))
    jobs = places.select(
        "pole_id",
        action=pl.Series(np.where(world.takes_truss(), "reinforce", "replace")),
        becomes=pl.lit(None, pl.String),
    )
    inspect = np.isin(world.line, world.line[world.seen + world.cycle <= year])
    return Orders(jobs.filter(done), inspect, places["treats"].to_numpy() | treat_all)


def _in_memory() -> duckdb.DuckDBPyConnection:
    return duckdb.connect(config={"threads": 1})  # more gain nothing on so few poles


@dataclass
class Request:
    """Refresh on the records, and do the first year of the request. `filed` keeps every request.

    The decision `without` is left to standard practice, and the others are made knowing that.
    """

    without: Decision | None = None
    filed: dict[str, list[pl.DataFrame]] = field(default_factory=dict)
    con: duckdb.DuckDBPyConnection = field(default_factory=_in_memory)

    def __call__(self, world: World) -> Orders:
        """The orders."""
        run, places = self._refresh(world), world.ground.places
        views = {name: run.con.sql(query).pl() for name, query in _VIEWS.items()}
        for name, rows in views.items():
            self.filed.setdefault(name, []).append(rows.with_columns(made_in=world.year))
        inspect, treat = _visited(world, views["inspection_schedule"].filter(year=world.year + 1))
        if self.without == "treatment":
            treat = places["treats"].to_numpy()
        return Orders(views["work_list"].filter(year=world.year + 1), inspect, treat)

    def _refresh(self, world: World) -> Run:
        run: Run = analysed(
            settings=CHOSEN | (_NO_UPGRADES if self.without == "upgrades" else {}),
            as_of=world.year,
            stages=["forecast", "risk"],
            con=self.con,
            **{
                kind: pl.concat(rows, how="diagonal_relaxed")
                for kind, rows in world.records.items()
            },
        )
        self._narrow(run, world.ground.places.filter("treats")["line"].unique().to_list())
        store_results(run, results_of(plan_work, run))
        return run

    def _narrow(self, run: Run, treated_lines: list[str]) -> None:
        """Take from the planner the choices that no setting takes."""
        planning = prepare(run)
        assert planning
        planner = planning.planner
        estate, rounds, options = planner.estate, planner.estate.rounds, planner.options
        if self.without == "inspection timing":
            own = rounds.take(options.round)
            options = options.take((options.first == own.due) & (options.every == own.cycle))
        elif self.without == "treatment" and options.treat.any():
            habit = planning.scopes.lines["line"].is_in(treated_lines).to_numpy()[rounds.line]
            options = options.take(options.treat == (habit & (rounds.treatable > 0))[options.round])
        elif self.without == "early replacement":
            estate = replace(estate, candidates=estate.candidates.take(slice(0)))
        else:
            return
        narrowed = replace(planner, estate=estate, options=options)
        run.memory["risk_curve", "planning"] = replace(planning, planner=narrowed)


def _visited(world: World, visits: pl.DataFrame) -> tuple[Bools, Bools]:
    """The places inspected and treated. A part of a line is its longest unseen poles."""
    inspect, treat = np.zeros((2, len(world.line)), np.bool_)
    for line, poles, treats in visits.select("line", "poles", "treat").iter_rows():
        places = np.flatnonzero(world.ground.places["line"] == line)
        places = places[np.argsort(world.seen[places], kind="stable")[: round(poles)]]
        inspect[places], treat[places] = True, treats
    return inspect, treat
