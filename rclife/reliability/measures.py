"""The three measures of β, estimated from weighted lives.

Each is a ratio: P = E[fails] / (E[fails] + E[survives]). Keeping both sums apart keeps P accurate near 1.
"""

from dataclasses import dataclass
from typing import get_args

import numpy as np
from numpy.typing import NDArray
from scipy import special

from rclife.project.loads import Measure
from section.compiled import Floats

MEASURES: tuple[Measure, ...] = get_args(Measure)
BETA_BOUND = 8.0
# The annual β of so few survivors says nothing about the member, and would look healthy.
_NEXT_TO_NOBODY = 1e-9


@dataclass(frozen=True, eq=False)
class Pairs:
    """Of lives that were drawn two by two from strata of candidates.

    Their variance is that within the strata, which the differences in the pairs show, and that of the
    candidates themselves. These are the factors on the squares of each.
    """

    within: float
    of_candidates: Floats

    def part(self, chunk: slice) -> "Pairs":
        return Pairs(self.within, self.of_candidates[chunk])

    def deviations(self, values: Floats) -> Floats:
        """Rows whose squares sum to the variance."""
        differences = np.sqrt(self.within) * (values[::2] - values[1::2])
        return np.concatenate([differences, np.sqrt(self.of_candidates)[:, None] * values])


def weighted_sums(fails: Floats, survives: Floats, weights: Floats, pairs: Pairs | None = None) -> Floats:
    """(5, years): all that an `Estimate` needs. The sums of separate batches add up."""
    fails, survives = fails * weights[:, None], survives * weights[:, None]
    f, s = (pairs.deviations(fails), pairs.deviations(survives)) if pairs else (fails, survives)
    products = [np.einsum("ny,ny->y", a, b) for a, b in ((f, f), (f, s), (s, s))]
    return np.array([fails.sum(axis=0), survives.sum(axis=0), *products])


@dataclass(frozen=True, eq=False)
class Estimate:
    failure: Floats
    survival: Floats
    beta: Floats
    error: Floats
    bounded: NDArray[np.bool_]
    beta_per_sum: Floats  # the change of β per unit of weighted (fails·survival − survives·failure)

    @classmethod
    def of(cls, sums: Floats) -> "Estimate":
        fails, survives, fails_squared, product, survives_squared = sums
        at_risk = fails + survives
        nobody = at_risk <= _NEXT_TO_NOBODY * at_risk[..., :1]
        at_risk = np.where(nobody, 1.0, at_risk)
        failure, survival = np.where(nobody, 1.0, fails / at_risk), survives / at_risk
        beta = np.where(failure < 0.5, -special.ndtri(failure), special.ndtri(survival))
        bounded = np.abs(beta) >= BETA_BOUND
        beta = np.clip(beta, -BETA_BOUND, BETA_BOUND)
        per_sum = np.where(bounded, 0.0, np.sqrt(2.0 * np.pi) * np.exp(0.5 * beta**2) / at_risk)
        variance = (
            fails_squared * survival**2 - 2.0 * product * failure * survival + survives_squared * failure**2
        )
        return cls(failure, survival, beta, per_sum * np.sqrt(np.maximum(variance, 0.0)), bounded, per_sum)


def crossing(beta: Floats, target: float, start: int = 0) -> float | None:
    """When a yearly series from year 0 falls below the target, in its first spell from year `start` on.

    A spell that lasts in that year may have begun earlier.
    """
    below = np.flatnonzero(beta[start:] < target)
    if not len(below):
        return None
    above = np.flatnonzero(beta[: start + below[0]] >= target)
    if not len(above):
        return 0.0
    year = int(above[-1]) + 1
    return year - float((target - beta[year]) / (beta[year - 1] - beta[year]))
