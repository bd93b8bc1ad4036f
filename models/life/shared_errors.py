"""The errors that all lines' curves have together, reduced to the few that matter to a forecast."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from ..arrays import Floats
from .crews import reach
from .families import GRID
from .family_fit import FamilyFit
from .intervals import sum_by
from .line_fit import LineFit
from .ranges import ERROR_AGES
from .shifts import Decays, Reading
from .visits import chance, decay

_HORIZONS = (10, 20, 40)


@dataclass(frozen=True)
class SharedErrors:
    """Independent errors, each of one standard deviation, along the last axis.

    Attributes:
        table: What each does to the fleet's ln H, [grid, errors].
        level: What it adds to each line's, by its vintages and traits, [lines, errors].
        following: How the lines' shifts would make up for those, [lines, 2, errors].
        early: What it adds to the years early of each line's last crews, [lines, errors].
    """

    table: Floats
    level: Floats
    following: Floats
    early: Floats

    @classmethod
    def of(cls, fits: list[FamilyFit], weights: Floats, lines: LineFit) -> "SharedErrors":
        """Each family's own errors and its gap to the mean, by the root of its weight.

        `lines` are all the fleet's, on the weighted curve.
        """
        problem, visits, decays = fits[0].problem, lines.crews.visits, lines.decays
        design, to_crews = problem.design_of(visits), problem.from_years(lines.crews)
        table, lasting, by_year = np.split(
            _errors(fits, weights), np.cumsum([GRID.size, design.shape[1]])
        )
        slopes = [decays.by_table(), sparse.csr_array(design), lines.allowance.slopes @ to_crews]
        rises, errors = sparse.hstack(slopes, format="csr"), np.vstack([table, lasting, by_year])
        following = -lines.following((lines.onto_lines @ rises) @ errors)
        weight = visits.poles * decay(decays.log)
        share = weight / visits.by_line(weight)[visits.line]
        level = sum_by(visits.line, design * share[:, None], visits.lines) @ lasting
        last = LastCrews(lines)
        early = last.mean @ to_crews @ by_year - (last.taking_up @ rises) @ errors
        return cls(
            table, level, following, early + np.einsum("li,lij->lj", last.by_shifts, following)
        )

    def that_matter(self, lines: LineFit) -> "SharedErrors":
        """Four errors that hold all that these do to the fleet's rejections.

        Those are the rejections on record, and those of the standing poles at some later ages.
        """
        past, effects = lines.crews.visits, []
        last = past.only(past.is_last)
        sound = replace(last, sound_age=last.age, poles=last.poles - last.rejected)
        following = self.following.reshape(2 * past.lines, -1)
        for visits in (past, *(replace(sound, age=last.age + n) for n in _HORIZONS)):
            decays = Decays(visits, lines.table, lines.shifts, lines.pivot)
            rise = visits.poles * decay(decays.log) * (1 - chance(decays.log))
            effect = rise @ decays.by_table() @ self.table + visits.by_line(rise) @ self.level
            effect += decays.onto_lines((decays.by_shifts * rise).T).sum(axis=1) @ following
            by_early = rise * decays.by_log_ages()[1] * reach(visits.sound_age)
            effects.append(effect + (visits is not past) * visits.by_line(by_early) @ self.early)
        turn = np.linalg.qr(np.array(effects).T)[0]
        return SharedErrors(*(part @ turn for part in vars(self).values()))

    def by_line(self, table: Floats, shifts: Floats, pivot: float) -> Floats:
        """[lines, errors, ERROR_AGES]: the errors of ln H of lines with these shifts on a curve."""
        reading = Reading.at(ERROR_AGES, np.arange(len(shifts))[:, None], shifts, pivot)
        direct = np.stack([reading.of(error) for error in self.table.T], axis=1)
        made_up = self.following.mT @ reading.by_shifts(table).transpose(1, 0, 2)
        return np.asarray(direct + self.level[..., None] + made_up)


def _errors(fits: list[FamilyFit], weights: Floats) -> Floats:
    centres = np.array([np.r_[fit.lines.table, fit.effects] for fit in fits])
    parts = zip(fits, centres - weights @ centres, np.sqrt(weights), strict=True)
    return np.hstack([root * np.column_stack([fit.errors(), gap]) for fit, gap, root in parts])


class LastCrews:
    """The mean years early of the crews that last passed each line's standing poles.

    Attributes:
        mean: Takes that mean of every strictness, [lines, 2 · crews].
        taking_up: How far it would fall if each visit's ln D rose, [lines, rows].
        by_shifts: How it follows the line's shifts, [lines, 2].
        sd: Its error if all else were known.
    """

    def __init__(self, lines: LineFit) -> None:
        crews, visits, allowance = lines.crews, lines.crews.visits, lines.allowance
        hazard = np.exp(np.minimum(lines.decays.log_hazard, 6)) / visits.age
        weight = visits.is_last * (visits.poles - visits.rejected) * hazard
        share = crews.now.T @ (weight / np.maximum(visits.by_line(weight), 1e-300)[visits.line])
        share, line = np.r_[0 * share, share], np.tile(crews.line, 2)
        solved, rows = allowance.solve(share), np.arange(visits.line.size)
        self.mean = sparse.csr_array(
            (share, (line, np.arange(line.size))), (visits.lines, line.size)
        )
        taken = allowance.information * (allowance.slopes @ solved)
        self.taking_up = sparse.csr_array((taken, (visits.line, rows)), (visits.lines, rows.size))
        self.by_shifts: Floats = -(self.taking_up @ lines.decays.by_shifts.T)
        self.sd: Floats = np.sqrt(self.mean @ solved)
