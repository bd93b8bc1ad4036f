"""One pole's life curve and its chance of decay."""

from ...models.life.curves import LifeCurves
from ...sql.statements import select
from ..run import Run
from .steps import Pole, Step


def explain_life(run: Run, pole: Pole) -> list[Step]:
    """From the curve to the chance that it has decayed by next year."""
    pole = pole | select(run.con, "read/explain/curve", pole_row=pole["pole_row"]).row(
        0, named=True
    )
    age, year = pole["age_years"] + 1, run.as_of_year + 1
    weibull = f"shape k = {pole['shape']:.4g}, scale λ = {pole['scale_years']:.4g} years"
    steps = [
        ("curve", weibull if pole["is_weibull"] else f"nearest Weibull: {weibull}", pole["curve"]),
        (
            f"age in {year}, t",
            f"{age:g} years",
            "assumed" if pole["age_assumed"] else "from the install year",
        ),
    ]
    if pole["rejected"]:
        return [*steps, ("chance of decay, d", "1", "it was rejected")]
    seen, sound_age = pole["last_inspection_year"], pole["sound_age_years"]
    ages = [[sound_age], [age], [pole["next_inspection_age_years"]]]
    hazard = LifeCurves.of(pole["log_hazard"]).cumulative_hazard(ages)[:, 0]
    ratios = _ratios(pole, (hazard[1] - hazard[0]) / max(hazard[2] - hazard[0], 1e-30))
    return [
        *steps,
        (
            "age when last sound, a",
            f"{sound_age:g} years",
            f"inspected in {seen}" if seen else "assumed: never inspected",
        ),
        (
            "cumulative hazard",
            f"H(a) = {hazard[0]:.5g}, H(t) = {hazard[1]:.5g}",
            "-ln S, from the view forecast_survival",
        ),
        *ratios,
        (
            "chance of decay, d",
            f"{pole['decay_since']:.4g}",
            f"1 - exp(-{'r · c · ' if ratios else ''}(H(t) - H(a)))",
        ),
        (
            "next inspection",
            str(pole["next_inspection_year"]),
            f"every {pole['cycle_years']} years",
        ),
    ]


def _ratios(pole: Pole, share: float) -> list[Step]:
    """`share` is that of the curve's hazard between its two inspections which has passed."""
    if pole["hazard_ratio"] == pole["condition_ratio"] == 1:
        return []
    whole, delay = pole["condition_ratio"], pole["condition_delay"]
    return [
        (
            "hazard ratio, r",
            f"{pole['hazard_ratio']:.4g}",
            "its species, treatment and vintage against its line's mix; see life_factors",
        ),
        (
            "condition ratio, c",
            f"{whole / (share + delay * (1 - share)):.4g}",
            f"what its last inspection foretells in these records; {whole:.4g} by its next",
        ),
    ]
