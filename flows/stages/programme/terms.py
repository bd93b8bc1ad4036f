"""The programme's terms and limits, from the settings and the records."""

from collections.abc import Mapping

import numpy as np

from ....data_contracts.errors import PolewiseError
from ....models.arrays import Floats
from ....models.programme.limits import CAPITAL, INSPECTIONS, POLES, Limit
from ....models.programme.policy import Policy
from ....sql.statements import select
from ...run import Run
from ..risk.stock import plan_terms

ENOUGH_RECORDS = 20
ASSUMED_TRUSS_SHARE = 1 / 3
ASSUMED_PRIORITY_SHARE = 0.1

Assumption = tuple[str, str, str]


def find_policy(run: Run) -> tuple[Policy, list[Assumption]]:
    """The terms, and where those that the user did not set came from."""
    plan, costs = run.settings.plan, run.settings.costs
    records = select(
        run.con,
        "read/programme/reject_shares",
        least_strength_pct=plan.reinforcement_min_strength_pct,
    ).row(0, named=True)
    priority, priority_source = _priority_share(records)
    truss, truss_source = _truss_share(records, plan.reinforced_share_pct)
    allowed = "reinforce" in plan.actions
    policy = Policy(
        years=plan_terms(run.settings).years,
        benefit_years=plan.benefit_years,
        discount=costs.real_discount,
        inflation=costs.inflation,
        deadlines=(plan.tier_1_deadline_years, plan.tier_2_deadline_years),
        mobilisation=costs.mobilisation,
        inspection=costs.inspection,
        treatment=costs.treatment,
        treated_ratio=_treated_ratio(run),
        priority_share=min(priority, 1 - truss * allowed),
        truss_share=truss * allowed,
        truss_price=costs.reinforcement_factor if allowed else np.nan,
        truss_strength=plan.reinforced_strength_pct / 100,
        truss_life=plan.reinforcement_life_years,
        level_price=plan.level_price,
    )
    noted = [("future priority rejects", f"{policy.priority_share:.0%}", priority_source)]
    if allowed and truss_source:
        noted.append(("plan.reinforced_share_pct", f"{100 * truss:.0f}", truss_source))
    return policy, noted


def _priority_share(records: Mapping[str, int]) -> tuple[float, str]:
    if records["rejects"] < ENOUGH_RECORDS:
        return ASSUMED_PRIORITY_SHARE, "Assumed: the inspections have too few rejects to tell."
    source = "As among the {rejects:,} rejects in the inspections.".format_map(records)
    return records["priority"] / records["rejects"], source


def _truss_share(records: Mapping[str, int], set_pct: float | None) -> tuple[float, str]:
    if set_pct is not None:
        return set_pct / 100, ""
    # Records that list trusses and no replacement say nothing of the share.
    if records["jobs"] >= ENOUGH_RECORDS and records["trusses"] < records["jobs"]:
        source = "From the work records: {trusses:,} trusses in {jobs:,} jobs on rejects."
        return records["trusses"] / records["jobs"], source.format_map(records)
    if records["judged"] >= ENOUGH_RECORDS:
        source = "From the inspections: {restorable:,} of {judged:,} rejects could take a truss."
        return records["restorable"] / records["judged"], source.format_map(records)
    if records["recorded_replacements"] >= ENOUGH_RECORDS and not records["trusses"]:
        source = "From the work records: {recorded_replacements:,} replacements and no truss."
        return 0.0, source.format_map(records)
    if records["rejects"] >= ENOUGH_RECORDS and not records["restorable"]:
        source = (
            "From the inspections: none of {rejects:,} rejects is shown to be fit for a truss, "
            "which needs `restorable` or a measured strength."
        )
        return 0.0, source.format_map(records)
    return ASSUMED_TRUSS_SHARE, "Assumed: no work records or inspections tell what takes a truss."


def _treated_ratio(run: Run) -> float | None:
    if (effect := run.settings.plan.treatment_effect_pct) is not None:
        return 1 - effect / 100
    measured = run.con.sql("SELECT hazard_ratio FROM core.treatment_effect").fetchall()
    # Treatment does no harm: a ratio above 1 shows only that the worse poles were treated.
    return min(float(measured[0][0]), 1.0) if measured else None


def set_limits(run: Run, regions: list[str], policy: Policy) -> list[Limit]:
    """The limits in the settings. `regions` are the fleet's, in order."""
    plan, first = run.settings.plan, run.as_of_year + 1

    def by_year(every: float | None, single: Mapping[int, float]) -> Floats:
        usual = np.inf if every is None else every
        return np.array([single.get(first + index, usual) for index in range(policy.span)], float)

    limits = [
        Limit(CAPITAL, by_year(plan.budget_per_year, plan.budget_by_year), carried=plan.carry_over),
        Limit(POLES, by_year(plan.max_poles_per_year, {})),
        Limit(INSPECTIONS, by_year(plan.max_inspections_per_year, {})),
    ]
    for name, cap in plan.budget_by_region.items():
        amounts = by_year(None, cap) if isinstance(cap, dict) else by_year(cap, {})
        limits.append(Limit(CAPITAL, amounts, _region_row(name, regions), plan.carry_over))
    return [limit for limit in limits if np.isfinite(limit.amounts).any()]


def _region_row(name: str, regions: list[str]) -> int:
    known = [region.casefold() for region in regions]
    if name.strip().casefold() not in known:
        raise PolewiseError(
            f"The setting plan.budget_by_region names {name!r}, which is no region in the records. "
            f"Use one of: {', '.join(regions[:20])}."
        )
    return known.index(name.strip().casefold())
