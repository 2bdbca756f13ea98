"""What is kept of sampled lives: sums, from which β, its error and the drivers follow."""

import math
from dataclasses import dataclass

import numpy as np

from rclife.project.loads import Measure
from rclife.reliability.fates import Chances, Fates, any_load
from rclife.reliability.levels import Levels
from rclife.reliability.measures import MEASURES, Pairs, weighted_sums
from section.compiled import Floats


@dataclass(eq=False)
class Tally:
    """Sums over weighted lives."""

    count: int
    weight: float  # of the lives, whether or not they have survived so far
    system: Floats  # (5, measures, years)
    by_load: Floats  # (5, loads, years), in the chosen measure
    pulls: Floats  # (2, years, dimensions): coordinates summed over what fails and over what survives
    annual_pulls: Floats  # (years, loads): the same for the annual factors, over what fails

    def add(self, other: "Tally") -> None:
        self.count += other.count
        self.weight += other.weight
        self.system += other.system
        self.by_load += other.by_load
        self.pulls += other.pulls
        self.annual_pulls += other.annual_pulls


def _density_at_tail(chances: Floats) -> Floats:
    """φ(Φ⁻¹(p)), by a fit that is good to 0.4 % and much quicker. It only serves to rank the inputs."""
    spread = (chances * (1.0 - chances)).astype(np.float32)
    logarithm = -np.log(np.maximum(4.0 * spread, 1e-30))
    ratio = np.sqrt(8.0 / math.pi + logarithm * (3.54 + 1.98 * logarithm) / (3.56 + logarithm))
    return np.multiply(spread, ratio, dtype=float)


def _of_piece(
    points: Floats,
    weights: Floats,
    pairs: Pairs | None,
    chances: Floats,
    levels: Levels,
    measure: Measure,
    survived: int,
) -> Tally:
    either, shares = any_load(chances), levels.shares
    fates = Fates.of(either, shares, survived)
    found = {name: fates.outcomes(name) for name in MEASURES}
    system = np.stack([weighted_sums(*found[name], weights, pairs) for name in MEASURES], axis=1)
    by_load = system[:, [MEASURES.index(measure)]]
    if len(chances) > 1:
        alone = (Fates.of(own, shares, survived, given=either).outcomes(measure) for own in chances)
        by_load = np.stack([weighted_sums(*both, weights, pairs) for both in alone], axis=1)
    pulls = np.array([np.einsum("ny,nd->yd", part, weights[:, None] * points) for part in found[measure]])
    if levels.direction is not None:
        moved = Fates.of(either, shares * levels.moves, survived).outcomes(measure)
        pulls += np.einsum("pny,n->py", moved, weights)[..., None] * levels.direction
    # Over its failing tail, a standard normal variable sums to its density at the tail's start.
    tails = [
        Fates.of(either, shares, survived, counted=_density_at_tail(own)).outcomes(measure)[0]
        for own in chances
    ]
    annual_pulls = np.einsum("lny,n->yl", tails, weights)
    return Tally(len(points), float(weights.sum()), system, by_load, pulls, annual_pulls)


def tally_of(
    points: Floats, weights: Floats, pairs: Pairs | None, chances: Chances, measure: Measure, survived: int
) -> Tally:
    total, *others = (
        _of_piece(
            points[lives],
            weights[lives],
            pairs and pairs.part(lives),
            own,
            chances.levels.part(lives),
            measure,
            survived,
        )
        for lives, own in chances.pieces()
    )
    for other in others:
        total.add(other)
    return total
