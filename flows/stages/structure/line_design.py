"""What each line says of its wires and weather, with names turned into numbers."""

from collections.abc import Iterable

import polars as pl

from ....data_contracts.errors import PolewiseError
from ....data_contracts.lines import line_key
from ....data_contracts.settings.code import grade_key
from ....data_contracts.settings.structure import FailureCurve, StructureSettings
from ....models.structure import TowerCurves, fit_fragility
from ....models.structure.standards import DISTRICTS, find_conductor, find_district
from ....reports.wording import some
from ....sql.statements import keep, select
from ...run import Run


def build_line_design(run: Run) -> None:
    """Keep `core.line_design`, and warn of every name that could not be looked up."""
    lines = select(run.con, "read/structure/line_design")
    towers = {key: index for index, key in enumerate(tower_curves(run.settings.structure))}
    for key in sorted(towers.keys() - set(lines["line_key"])):
        run.warn("structure", f"structure.tower_curves names a line that no record has: {key}.")
    lines = _with_grade(run, _with_district(run, _with_conductor(run, lines)))
    tower = pl.col("line_key").replace_strict(towers, default=-1, return_dtype=pl.Int32)
    keep(run.con, "line_design", lines.with_columns(tower=tower))


def tower_curves(settings: StructureSettings) -> dict[str, tuple[TowerCurves, ...]]:
    """The supplied curves by line key, fitted where they are counts, with shares that sum to 1."""
    lines: dict[str, list[TowerCurves]] = {}
    for key, entry in zip(
        keys_of(entry.line for entry in settings.tower_curves), settings.tower_curves, strict=True
    ):
        try:
            curves = TowerCurves(entry.share, *_fitted(entry.intact), *_fitted(entry.damaged))
        except ValueError as error:
            raise PolewiseError(
                f"structure.tower_curves, line {entry.line} at {entry.direction_deg:g}°: {error}. "
                "Add counts at other speeds, or give median_kmh and dispersion."
            ) from error
        lines.setdefault(key, []).append(curves)
    return {
        key: tuple(one._replace(share=one.share / sum(c.share for c in each)) for one in each)
        for key, each in lines.items()
    }


def keys_of(names: Iterable[str]) -> list[str]:
    """Names as keys, so that case, spaces and hyphens do not matter."""
    frame = pl.DataFrame({"name": list(names)}, schema={"name": pl.String})
    return frame.select(line_key(pl.col("name"))).to_series().to_list()


def _fitted(curve: FailureCurve) -> tuple[float, float]:
    if curve.median_kmh and curve.dispersion:
        return curve.median_kmh, curve.dispersion
    return fit_fragility(*zip(*curve.counts, strict=True))


def _with_conductor(run: Run, lines: pl.DataFrame) -> pl.DataFrame:
    """A stated diameter wins over the name's; the name's weight holds only for its own diameter."""
    found = {name: find_conductor(name) for name in lines["conductor"].drop_nulls().unique()}
    diameter, weight = (
        pl.col("conductor").replace_strict(
            {name: size[part] for name, size in found.items() if size},
            default=None,
            return_dtype=pl.Float64,
        )
        for part in (0, 1)
    )
    used = pl.coalesce("conductor_diameter_mm", diameter)
    lines = lines.with_columns(
        conductor_diameter_mm=used, conductor_weight_n_per_m=weight * (used / diameter) ** 2
    )
    _report_unknown(
        run,
        lines.filter(pl.col("conductor_diameter_mm").is_null()),
        "conductor",
        "a typical wire is assumed. Use an ACSR code word such as Drake, or give the line's "
        "conductor_diameter_mm",
    )
    return lines


def _with_district(run: Run, lines: pl.DataFrame) -> pl.DataFrame:
    usual = run.settings.climate.loading_district
    names = lines["loading_district"].drop_nulls().unique()
    district = pl.col("loading_district").replace_strict(
        {name: find_district(name, usual) for name in names}, default=None, return_dtype=pl.String
    )
    remedy = f"{usual} is assumed. Use one of {', '.join(DISTRICTS)}"
    _report_unknown(run, lines.filter(district.is_null()), "loading_district", remedy)
    return lines.with_columns(loading_district=district)


def _with_grade(run: Run, lines: pl.DataFrame) -> pl.DataFrame:
    code, names = run.settings.code, lines["construction_grade"].drop_nulls().unique()
    known = {name: grade_key(name) for name in names if grade_key(name) in code.grades}
    grade = pl.col("construction_grade").replace_strict(known, default=None, return_dtype=pl.String)
    remedy = (
        f"grade {code.grade} is assumed. Use one of {', '.join(code.grades)}, or add an entry for "
        "the grade to code.factors that names no material"
    )
    _report_unknown(run, lines.filter(grade.is_null()), "construction_grade", remedy)
    return lines.with_columns(construction_grade=grade)


def _report_unknown(run: Run, lines: pl.DataFrame, column: str, remedy: str) -> None:
    named = lines.drop_nulls(column)
    if len(named):
        names = some(f"'{name}'" for name in named[column].unique(maintain_order=True))
        run.warn("structure", f"Unknown {column} {names} on {some(named['line'])}: {remedy}.")
