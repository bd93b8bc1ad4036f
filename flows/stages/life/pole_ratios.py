"""What sets each pole's hazard apart from its line's: its traits, vintage and last inspection."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from ....models.arrays import Floats, Ints
from ....models.life.condition import Condition, Findings, delays, fit_condition
from ....models.life.curves import LifeCurves, Ratios
from ....models.life.finding import left_by_crew
from ....models.life.problem import Effects
from ....models.life.visits import Visits
from ....sql.statements import select
from ...run import Run
from .scopes import floats_of, ints_of
from .weighted import Traits, Weighted

# In the order of their codes, from 1.
FINDINGS = (
    *("rating 1", "rating 2", "rating 3", "decayed", "sound"),
    *("strength 95% or more", "strength 85 to 95%", "strength 75 to 85%", "strength under 75%"),
)
_COLUMNS = ("hazard_ratio", "condition_ratio", "condition_delay")
_MOST_VISITS = 300_000  # Findings are learnt from a sample of lines with about so many.


@dataclass(frozen=True)
class PoleEffects:
    """The effects that apply pole by pole, and the `findings` that `condition` was learnt from."""

    weighted: Weighted
    traits: Traits
    effects: Effects
    condition: Condition | None = None
    findings: pl.DataFrame | None = None

    @property
    def tell_apart(self) -> bool:
        """Whether any pole's hazard differs from its line's."""
        lasting = self.effects.vintages or self.effects.traits.size
        return bool(self.condition or lasting or self.weighted.curves.has_timing)

    def with_findings(self, rows: pl.DataFrame) -> "PoleEffects":
        """The same, with what the rows of `read/life/findings` teach."""
        findings = self.as_findings(ints_of(rows, "line_row"), rows)
        condition = fit_condition(findings, floats_of(rows, "poles"), floats_of(rows, "rejected"))
        return replace(self, condition=condition, findings=rows)

    def ratios(self, line: Ints, rows: pl.DataFrame) -> Ratios:
        """The ratios of some lines' standing poles, in rows like `read/life/findings`'s."""
        condition, delay = np.ones((2, line.size))
        found = (rows["rating_code"] + rows["strength_code"] > 0).to_numpy()
        found = found & np.isfinite(self.weighted.log_mix[line])
        if self.condition:
            findings = self.as_findings(line[found], rows.filter(found))
            condition[found] = np.exp(self.condition.log_ratio(findings))
            poles, decay = floats_of(rows, "poles")[found], np.exp(findings.log_decay)
            delay[found] = delays(line[found], poles, decay, condition[found])
        ages = (floats_of(rows, name) for name in ("sound_age", "age"))
        condition *= self.left_by_crews(line, rows)
        return Ratios(self.lasting(line, rows), condition, delay, *ages)

    def as_findings(self, line: Ints, rows: pl.DataFrame) -> Findings:
        """The rows, with the decay that their curves, lasting ratios and last crews leave."""
        hazard = LifeCurves(self.weighted.curves.life.log_hazard, line).cumulative_hazard
        before, age = floats_of(rows, "sound_age"), floats_of(rows, "age")
        ratio = self.lasting(line, rows) * self.left_by_crews(line, rows)
        decay = ratio * (hazard(age) - hazard(before))
        codes = np.arange(1, len(FINDINGS) + 1)
        rating, strength = (ints_of(rows, c)[:, None] for c in ("rating_code", "strength_code"))
        have = (rating == codes) | (strength == codes)
        years = np.maximum(age - before, 1)
        return Findings(have, np.log(np.maximum(decay, 1e-12)), years, np.maximum(age, 1))

    def left_by_crews(self, line: Ints, rows: pl.DataFrame) -> Floats:
        """The ratio for the strictness of the crew that last passed each row's poles."""
        assert self.weighted.fit is not None
        before, age = floats_of(rows, "sound_age"), floats_of(rows, "age")
        year = ints_of(rows, "install_year") + before.astype(np.int64)
        life = LifeCurves(self.weighted.curves.life.log_hazard, line)
        return left_by_crew(life, before, age, self.weighted.fit.years_early(line, year))

    def lasting(self, line: Ints, rows: pl.DataFrame) -> Floats:
        """The ratio for their vintage and traits."""
        effect = self.effects.of_poles(ints_of(rows, "install_year"), self.traits.of(rows))
        return np.exp(np.nan_to_num(effect - self.weighted.log_mix[line]))


def learn_effects(
    run: Run, weighted: Weighted | None, traits: Traits, visits: Visits
) -> PoleEffects | None:
    """The effects, if the weighted curves are in use."""
    if weighted is None or weighted.fit is None:
        return None
    lasting = PoleEffects(weighted, traits, weighted.fit.effects)
    lines = np.flatnonzero(np.isfinite(weighted.log_mix))
    step = min(int(visits.poles.sum()) // _MOST_VISITS + 1, max(lines.size // 60, 1))
    rows = select(run.con, "read/life/findings", line_rows=lines[::step].tolist())
    return lasting if rows.is_empty() else lasting.with_findings(rows)


def pole_ratios(run: Run, effects: PoleEffects | None, curves: pl.DataFrame) -> pl.DataFrame:
    """Each standing pole's ratios, in order. `curves` are the rows of `core.line_curves`."""
    if not (effects and effects.tell_apart):
        return pl.DataFrame(dict.fromkeys(_COLUMNS, np.ones(len(run.con.table("pole_ages")))))
    species = list(effects.traits.species)
    poles = select(run.con, "read/life/pole_traits", as_of_year=run.as_of_year, species=species)
    alike = poles.group_by(poles.columns, maintain_order=True).agg(poles=pl.len())
    curve, ratios = ints_of(alike, "curve_row"), np.ones((3, alike.height))
    wood = (curves["material"] == "wood").to_numpy()[curve]
    own = effects.ratios(ints_of(curves, "line_row")[curve][wood], alike.filter(wood))
    ratios[:, wood] = own.lasting, own.condition, own.delay
    alike = alike.with_columns(**dict(zip(_COLUMNS, ratios, strict=True)))
    return poles.join(alike, poles.columns, nulls_equal=True, maintain_order="left")[*_COLUMNS]
