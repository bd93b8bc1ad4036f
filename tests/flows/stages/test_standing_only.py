"""A register of standing poles only, whose install years were overwritten on replacement."""

import numpy as np
import polars as pl
import pytest
from polars import col

from polewise.examples import simulate_fleet
from tests.support.running import analysed

MEAN_LIFE = "SELECT mean_life_years FROM life_fits WHERE scope = 'fleet' AND method = 'likelihood'"
LOST = "SELECT coalesce(sum(poles), 0) FROM core.lost_histories"
CONDITIONS = "SELECT pole_id, install_year, rejected_since_year FROM core.standing_poles ORDER BY 1"


def standing(poles):
    return poles.filter(col("removed_year").is_null())


def one(run, query):
    return run.con.sql(query).fetchall()[0][0]


@pytest.mark.parametrize(("seed", "as_of"), [(5, 2026), (2, 2015)])
def test_it_gives_the_mean_life_of_the_full_history(seed, as_of):
    fleet = simulate_fleet(5000, seed)
    inputs = {"inspections": fleet.inspections, "lines": fleet.lines, "as_of": as_of}
    full, bare = (
        analysed(poles=poles, stages=["life"], **inputs)
        for poles in (fleet.poles, standing(fleet.poles))
    )
    assert one(bare, "SELECT count(*) FROM core.poles WHERE install_year_inferred") > 100
    assert one(bare, MEAN_LIFE) == pytest.approx(one(full, MEAN_LIFE), rel=0.03)
    assert bare.con.sql(CONDITIONS).fetchall() == full.con.sql(CONDITIONS).fetchall()
    assert one(full, LOST) == one(bare, LOST) == 0


def line_with_replacements(years, *, old_records):
    """Every fourth pole was rejected in 2010 and replaced in 2011."""
    poles = pl.DataFrame({"position": range(len(years)), "install_year": years}).with_columns(
        pole_id=col("position").cast(pl.String),
        line=pl.lit("A"),
        replaced=(col("position") % 4 == 1) & (col("install_year") < 2010),
    )
    seen = (old_records | ~col("replaced")) & (col("install_year") < 2010)
    visits = poles.filter(seen).select(
        "pole_id", inspected_on=2010, rating=pl.when("replaced").then(4).otherwise(1)
    )
    overwritten = pl.when("replaced").then(2011).otherwise("install_year")
    poles = poles.with_columns(install_year=overwritten).drop("replaced")
    return analysed(poles=poles, inspections=visits, stages=["fleet"])


@pytest.mark.parametrize(
    ("years", "old_records", "inferred", "lost"),
    [
        ([1960] * 100, True, 25, 0),
        (np.random.default_rng(0).integers(1950, 2000, 100), True, 0, 25),
        ([1950] * 20 + [1985] * 80, True, 25, 0),
        ([1950, 1985, 1985, 1985, 1985] * 20, True, 0, 25),
        ([1960] * 40 + [2012] * 20 + [1960] * 40, True, 20, 0),
        ([1960] * 100, False, 0, 25),
    ],
    ids=[
        "one build",
        "scattered years",
        "two stretches",
        "two builds mixed",
        "a new stretch",
        "old inspections purged",
    ],
)
def test_ages_are_inferred_only_where_the_build_year_is_clear(years, old_records, inferred, lost):
    run = line_with_replacements(years, old_records=old_records)
    assert one(run, "SELECT count(*) FROM core.poles WHERE install_year_inferred") == inferred
    assert one(run, LOST) == lost
    assert one(run, "SELECT count(*) FROM core.standing_poles WHERE rejected") == 0


@pytest.mark.parametrize(
    ("later", "start", "warned"),
    [
        (range(1, 100, 5), None, True),
        (range(1, 100, 5), 2015, False),
        (range(80, 100), None, False),
    ],
    ids=["scattered", "the start of the records is given", "a later stretch"],
)
def test_replacements_from_before_the_only_inspection_are_warned_of(later, start, warned):
    poles = [
        {
            "pole_id": f"{line}{n}",
            "line": line,
            "position": n,
            "install_year": 2010 if n in later else year,
        }
        for line, year in (("A", 1960), ("B", 1975))
        for n in range(100)
    ]
    every = {"A": 5, "B": 20}
    visits = [
        {
            "pole_id": p["pole_id"],
            "inspected_on": 2025,
            "rating": 1 if p["position"] % every[p["line"]] or p["install_year"] == 2010 else 4,
        }
        for p in poles
    ]
    settings = {"life": {"history_start_year": start}}
    run = analysed(poles=poles, inspections=visits, settings=settings, stages=["life"])
    said = str(run.con.table("warnings").fetchall())
    assert ("look like replacements" in said) == ("overstated: 40 poles" in said) == warned


def test_a_line_that_grew_year_by_year_has_lost_no_histories():
    years = np.random.default_rng(0).integers(1950, 2005, 400)
    poles = pl.DataFrame({"position": range(400), "install_year": years}).with_columns(
        pole_id=col("position").cast(pl.String), line=pl.lit("A")
    )
    visits = poles.filter(col("install_year") < 1954).select("pole_id", inspected_on=1954, rating=1)
    assert one(analysed(poles=poles, inspections=visits, stages=["fleet"]), LOST) == 0
