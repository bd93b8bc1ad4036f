"""Polewise's settings of DuckDB."""

import pytest

from polewise.sql.connections import attach, connect, offline


def gibibytes(con):
    limit, unit = con.execute("SELECT current_setting('memory_limit')").fetchall()[0][0].split()
    assert unit == "GiB"
    return float(limit)


@pytest.mark.parametrize(("records", "wanted"), [(4_000_000, 1.3), (20_000_000, 4.2)])
def test_a_fleet_of_millions_is_allowed_more_memory_to_write_and_to_read(tmp_path, records, wanted):
    path = tmp_path / "draft.duckdb"
    with connect(path) as con:
        con.execute("CREATE SCHEMA core")
        con.execute("CREATE TABLE core.current_poles AS SELECT true FROM range(?)", [records])
    with connect(path) as con:
        assert gibibytes(con) == wanted
    with offline(":memory:") as con:
        assert attach(con, path, path) and gibibytes(con) == wanted
