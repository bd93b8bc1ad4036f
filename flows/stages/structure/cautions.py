"""What the structural results assume, and what should make a user doubt them."""

from collections import Counter

from ....data_contracts.settings import Settings
from ....reports.wording import some
from ....sql.statements import select
from ...run import Run
from .inputs import CONSTRUCTIONS

DOUBTFUL_PROBABILITY = 0.02
# Settings that enter the results whatever the records give.
_METHOD = {
    "structure": "load_cov weight_offset_m sag_ratio unguyed_angle_deg neighbour_load_factor "
    "residual_tension anchor_load_share equivalent_strength",
    "climate": "wind_tail ice_cov wind_with_ice_kmh extreme_ice_factor storm_reach_km "
    "wind_averaging height_exponent",
    "code": "guaranteed_strength extreme_above_m",
}


def record_assumptions(run: Run, assumed: Counter[str], poles: int) -> None:
    """Record each input that `assumed` counts poles for, and the method's defaults."""
    values = _values_used(run.settings)
    for name, count in sorted(assumed.items()):
        why = f"Not in the records of {count:,} of {poles:,} standing poles."
        run.assume(name, values[name], why)
    run.assume("exposure_factor", values["exposure_factor"], "On the pressure of extreme wind.")
    for title, names in _METHOD.items():
        section = getattr(run.settings, title)
        for name in names.split():
            field = type(section).model_fields[name]
            if section.is_default(name):
                run.assume(f"{title}.{name}", values[name], f"Default. {field.description}")

    wind = run.settings.climate.design_wind_kmh
    if assumed["design_wind_kmh"] and run.settings.climate.is_default("design_wind_kmh"):
        run.warn(
            "structure",
            f"The failure probability of {assumed['design_wind_kmh']:,} poles rests on an assumed "
            f"50-year wind of {wind:g} km/h. Set climate.design_wind_kmh, or give each line's "
            "design_wind_kmh.",
        )


def warn_of_overloads(run: Run) -> None:
    """A sound pole that would seldom last 50 years probably has a wrong input."""
    lines = select(run.con, "read/structure/overloaded_poles", limit=DOUBTFUL_PROBABILITY)
    if len(lines):
        run.warn(
            "structure",
            f"{lines['poles'].sum():,} sound poles, on {some(lines['line'])}, have more than a "
            f"{DOUBTFUL_PROBABILITY:.0%} chance of falling each year. Check their class, span and "
            "wires, and that the poles of an H-frame share a position. `polewise explain` shows "
            f"the loads on one, such as {lines['example'][0]}.",
        )


def report_code_check(run: Run) -> None:
    """Say which factors were used, and how many poles fail on what."""
    code, found = run.settings.code, select(run.con, "read/structure/code_tally").row(0, named=True)
    if not code.factors:
        why = "Second-hand, from Dagher's Tables 2 and 3. Enter your own code's in code.factors."
        run.assume("code.factors", "NESC 1997", why)
    if found["no_grade"] and code.is_default("grade"):
        why = f"Not in the records of {found['no_grade']:,} standing poles."
        run.assume("construction_grade", code.grade, why)
    if found["to_survey"]:
        run.warn(
            "structure",
            f"{found['to_survey']:,} poles, such as {found['example']}, fail the code screen on "
            "assumed loads, which alone makes no pole due. Survey their wires and spans, or give "
            "loading_pct. In pole_reliability they have needs_survey.",
        )
    if found["overloaded"] and code.loads_year is None:
        run.warn(
            "structure",
            f"{found['overloaded']:,} poles would fail the code even if new, on their recorded "
            "loads. Their deadlines run from the year that each was set. To run them from the "
            "year of your loading records, set code.loads_year.",
        )


def _values_used(settings: Settings) -> dict[str, str]:
    structure = settings.structure
    kinds = {kind: dict(getattr(structure, kind)) for kind in CONSTRUCTIONS}
    typical = {name: {kind: kinds[kind][name] for kind in kinds} for name in kinds["h_frame"]}
    stated = dict(structure) | dict(settings.climate) | dict(settings.code) | typical
    values = {name: _plain(value) for name, value in stated.items()}
    by_rating = ", ".join(f"{100 * share:g}" for share in structure.strength_by_rating)
    return values | {
        "material": "wood",
        "pole_class": "the line's usual, else 4 to H1 by length",
        "length_m": f"the line's usual, else from the wire height, else {values['length_m']}",
        "span_m": f"the line's usual, else {values['span_m']}",
        "groundline_circumference_mm": "that of wood with the pole's capacity",
        "line_angle_deg": "0",
        "wire_height_m": f"{structure.wire_drop_m:g} m below the top",
        "remaining_strength_pct": f"100 if not inspected; for ratings 1 to 5: {by_rating}",
    }


def _plain(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} {item:g}" for key, item in value.items())
    return f"{value:g}" if isinstance(value, float) else str(value)
