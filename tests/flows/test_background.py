"""Work beside the main thread."""

from concurrent.futures import wait

import duckdb
import pytest

from polewise.data_contracts.settings import Settings
from polewise.flows.background import background
from polewise.flows.run import Run


@pytest.fixture
def run():
    with duckdb.connect() as con:
        yield Run(con.execute("CREATE TABLE done (step INTEGER)"), 1, 2026, Settings())


def test_all_work_is_done_in_order_by_the_end_of_the_block(run):
    with background(run) as start:
        for step in range(20):
            start(lambda own, step=step: own.con.execute("INSERT INTO done VALUES (?)", [step]))
    assert run.con.execute("SELECT list(step) FROM done").fetchall() == [([*range(20)],)]


def test_an_error_stops_the_next_piece_from_starting(run):
    with pytest.raises(ZeroDivisionError), background(run) as start:
        wait([start(lambda own: 1 / 0)])
        start(lambda own: own.con.execute("INSERT INTO done VALUES (1)"))
    assert not run.con.execute("FROM done").fetchall()


def test_an_error_in_the_last_piece_is_not_lost(run):
    with pytest.raises(ZeroDivisionError), background(run) as start:
        start(lambda own: 1 / 0)
