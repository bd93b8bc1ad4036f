"""What a pole's last finding says of its next inspection, learnt from repeated inspections.

A pole on its line's curve alone has D = H(age) - H(sound age). Each of its findings, such as a
rating of 3 or a band of remaining strength, adds to ln D

    a + b · ln D + c · ln(years between the two inspections) + d · ln(age at the second)

with each term less its mean. So a finding may count for more where it is a surprise, and an old
pole that has been slow to reach a rating may be slow to leave it.

The records show what an inspection a cycle later finds, and seldom what an earlier one would. That
follows from the curve: findings tell which poles go, but the line's total by any year is unchanged.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints
from .visits import log_likelihood, score

_PRIOR_SD = np.array([1.5, 0.5, 0.5, 0.5])  # of a, b, c and d; that of a grows if the records ask
_LEAST_LOG_ODDS = 3.0  # Findings are used if the records favour that by 20 to 1.
# No finding makes rejection surer than 99%. Beyond that the records cannot say how soon it comes.
_SUREST = np.log(-np.log(0.01))
_LEAST_REJECTIONS = 20


@dataclass(frozen=True)
class Findings:
    """The findings that some rows `have`, [rows, findings]; ln D; `years` to go; `age` then."""

    have: Bools
    log_decay: Floats
    years: Floats
    age: Floats

    @property
    def terms(self) -> Floats:
        """[rows, 4]: 1, ln D, ln years and ln age."""
        ones = np.ones_like(self.years)
        return np.column_stack([ones, self.log_decay, np.log(self.years), np.log(self.age)])


@dataclass(frozen=True)
class Condition:
    """(a, b, c, d) of each finding, the `centre` of their terms and their `span` in the records.

    `log_odds` is the evidence that findings tell anything.
    """

    effects: Floats
    centre: Floats
    span: Floats
    log_odds: float = 0.0

    def log_ratio(self, rows: Findings) -> Floats:
        """What the rows' findings add to ln D. Beyond the records it is as at their edge."""
        terms = rows.terms.clip(*self.span) - self.centre
        added: Floats = np.sum((rows.have @ self.effects) * terms, axis=1)
        return np.asarray(np.minimum(added, np.maximum(_SUREST - rows.log_decay, 0)))


def fit_condition(rows: Findings, poles: Floats, rejected: Floats) -> Condition | None:
    """The effects of findings on the next inspection; None unless the records clearly show some."""
    if rejected.sum() < _LEAST_REJECTIONS:
        return None
    terms = rows.terms
    centre = np.average(terms, axis=0, weights=rejected) * [0, 1, 1, 1]
    span = np.array([terms[rejected > 0].min(axis=0), terms.max(axis=0)])
    terms = terms.clip(*span) - centre
    design = (rows.have[:, :, None] * terms[:, None, :]).reshape(len(terms), -1)
    effects, evidence = _regress(design, rows.log_decay, poles, rejected)
    # Findings must do better than the same terms with no regard to what was found.
    _, regardless = _regress(terms, rows.log_decay, poles, rejected)
    plain = log_likelihood(rows.log_decay, poles, rejected)
    log_odds = evidence - max(regardless, plain)
    if log_odds <= _LEAST_LOG_ODDS:
        return None
    # A normal prior lends the best finding |a| / sd² rejections. It is widened until that is about
    # a half, as under Jeffreys' prior.
    spread = np.r_[max(_PRIOR_SD[0], np.sqrt(2 * np.abs(effects[:, 0]).max())), _PRIOR_SD[1:]]
    effects, _ = _regress(design, rows.log_decay, poles, rejected, spread)
    return Condition(effects, centre, span, log_odds)


def delays(line: Ints, poles: Floats, decay: Floats, ratio: Floats) -> Floats:
    """Each row's delay, as in `Ratios`, given the `decay` on its curve and its findings' `ratio`.

    A line's is that at which its poles, halfway through their curve's decay, have had the share of
    their rejections that the curve gives. Without it, those that are all but sure to be rejected at
    the next inspection would be taken to decay straight after the last.
    """
    own = ratio * decay
    wanted = np.bincount(line, poles * -np.expm1(-own) / (1 + np.exp(-decay / 2)))
    share = np.zeros(wanted.size)  # of their own decay, halfway; found by Newton's method
    for _ in range(4):
        sound = np.exp(-own * share[line])
        found, rise = (np.bincount(line, poles * x) for x in (1 - sound, own * sound))
        share = np.minimum(share + (wanted - found) / np.maximum(rise, 1e-300), 0.5)
    return np.asarray(1 / np.where(share > 0, share, 0.5) - 1)[line]


def _regress(
    design: Floats, offset: Floats, poles: Floats, rejected: Floats, spread: Floats = _PRIOR_SD
) -> tuple[Floats, float]:
    """The posterior mode, and the log of the evidence by Laplace's method."""
    sd = np.tile(spread, design.shape[1] // spread.size)

    def height(at: Floats) -> float:
        return (
            log_likelihood(offset + design @ at, poles, rejected)
            - float(np.sum((at / sd) ** 2)) / 2
        )

    values = np.zeros(sd.size)
    for _ in range(50):
        slope, information = score(offset + design @ values, poles, rejected)
        precision = (design.T * information) @ design + np.diag(sd**-2.0)
        step, here = np.linalg.solve(precision, design.T @ slope - values / sd**2), height(values)
        if step @ precision @ step < 1e-4:
            break
        while height(values + step) < here and np.abs(step).max() > 1e-6:
            step = step / 3
        values = values + step
    volume = -np.linalg.slogdet(precision * np.outer(sd, sd))[1] / 2
    return values.reshape(-1, _PRIOR_SD.size), float(height(values) + volume)
