"""Line sampling of the inputs that only scale the load.

Where each load keeps its direction, a life's resistance does not depend on the model uncertainties or on the
factors of its permanent loads. One costly life can then be met by loads at many levels. They lie on a line
through the life's own coordinates, and together stand for all of that line.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from rclife.distributions import exceedance, from_normal
from rclife.nominal import effect_of, mean_effect
from rclife.project.base import Path
from rclife.project.layout import values
from rclife.project.loads import Load
from rclife.project.project import Project
from rclife.project.quantities import Distribution, Quantity, is_random, mean_of, or_else
from rclife.project.walk import substituted
from rclife.variables import Variables
from section.compiled import Floats

# An annual factor is taken to keep its sign unless it has more than this chance of the other.
REVERSAL = 1e-10
_OTHER_SIGN = 1e-15  # the same for other quantities; it lies beyond the bound on β

# Levels are evenly spaced in the chances of a normal density, which is wide and leans towards failure.
_MIDDLE, _WIDTH = 1.3, 2.3
# The less the annual factor scatters, the more suddenly a level fails, and the closer they should lie.
_FEWEST_LEVELS, _MOST_LEVELS, _PER_ANNUAL_SCATTER = 12, 48, 5.0
_MOST_CHANCES = 2**16  # of one life, over its loads, years and levels; this bounds the memory
_LEAST_SCATTER = 0.02  # as a share of the load; with less, the levels would all be alike
_UNCERTAINTIES = (("reliability", "resistance_uncertainty"), ("reliability", "load_uncertainty"))


def _keeps_sign(quantity: Quantity, doubt: float = _OTHER_SIGN) -> bool:
    if not (isinstance(quantity, Distribution) and is_random(quantity)):
        return True
    positive = float(exceedance(quantity, 0.0))
    return min(positive, 1.0 - positive) <= doubt


def keeps_direction(load: Load) -> bool:
    """Whether its parts point the same way, in every life and year."""
    parts = [part for part in (load.permanent, load.variable) if part is not None and part.acts]
    if not all(_keeps_sign(one) for part in parts for one in part.components):
        return False
    if not all(_keeps_sign(one.factor, REVERSAL if one is load.variable else _OTHER_SIGN) for one in parts):
        return False
    means = np.array([[mean_of(one) for one in part.components] for part in parts]).reshape(-1, 3)
    scattered = any(is_random(one) for part in parts for one in part.components)
    if scattered and np.count_nonzero(means.any(axis=0)) > 1:
        return False
    units = means / np.linalg.norm(means, axis=1, keepdims=True)
    return bool(np.all(np.abs(units - units[:1]) < 1e-9))


def load_scale(sampled: Project) -> Floats:
    """What both model uncertainties together do to the loads."""
    assert sampled.reliability is not None
    of_load, of_resistance = sampled.reliability.load_uncertainty, sampled.reliability.resistance_uncertainty
    return values(or_else(of_load, 1.0)) / values(or_else(of_resistance, 1.0))


def load_sizes(sampled: Project, index: int, mean: Floats) -> tuple[Floats, Floats]:
    """Of the permanent part and of the variable one at factor 1, as multiples of the `mean` load."""
    load, per_mean = sampled.loads[index], mean / (mean @ mean or 1.0)
    permanent, variable = (
        load_scale(sampled) * (effect_of(part, factored=False) @ per_mean)[:, None]
        for part in (load.permanent, load.variable)
    )
    return permanent * values(load.permanent.factor if load.permanent else 0.0), variable


def _growth(project: Project, path: Path, source: Distribution) -> float:
    """The share by which the mean loads grow, on average, with a standard deviation of that input."""
    either_side, growths = substituted(project, {path: from_normal(source, np.array([[-1.0, 1.0]]))}), []
    for index, load in enumerate(project.loads):
        permanent, variable = load_sizes(either_side, index, mean_effect(load))
        total = (permanent + variable * mean_of(load.variable.factor if load.variable else 0.0))[0]
        growths.append((total[-1] - total[0]) / (total[-1] + total[0] or 1.0))
    return float(np.mean(growths))


def _annual_scatter(load: Load) -> float:
    """As a share of the mean load."""
    if load.variable is None or not isinstance(load.variable.factor, Distribution):
        return 0.0
    at_factor_one, mean = effect_of(load.variable, factored=False), mean_effect(load)
    return load.variable.factor.sd * float(np.linalg.norm(at_factor_one) / (np.linalg.norm(mean) or 1.0))


@dataclass(frozen=True, eq=False)
class Levels:
    shares: Floats
    """(levels, lives). Those of one life sum to 1 on average."""
    moves: Floats
    """From the life's own coordinates to those of each level, in multiples of the `direction`."""
    direction: Floats | None = None
    sampled: Project | None = None
    """The lives, with values (lives, levels) of the inputs on the line."""

    @classmethod
    def single(cls, count: int) -> "Levels":
        return cls(np.ones((1, count)), np.zeros((1, count)))

    def part(self, lives: slice) -> "Levels":
        return Levels(self.shares[:, lives], self.moves[:, lives], self.direction)


@dataclass(frozen=True, eq=False)
class Line:
    direction: Floats
    inputs: dict[Path, tuple[Distribution, int]]
    """With the column of each."""
    count: int
    """Of levels."""

    @classmethod
    def of(cls, project: Project, variables: Variables) -> "Line | None":
        """In the direction in which the loads grow most. None if they turn, or levels would not pay."""
        most = min(_MOST_CHANCES // (len(project.loads) * (project.years + 1)), _MOST_LEVELS)
        if most < _FEWEST_LEVELS or not all(map(keeps_direction, project.loads)):
            return None
        paths = [*_UNCERTAINTIES, *(("loads", i, "permanent", "factor") for i in range(len(project.loads)))]
        inputs = {
            one.path: (one.source, one.columns.start)
            for one in variables.all
            if one.path in paths and isinstance(one.source, Distribution)
        }
        slopes = np.zeros(variables.dimensions)
        for path, (source, column) in inputs.items():
            slopes[column] = _growth(project, path, source)
        length = float(np.linalg.norm(slopes))
        if length < _LEAST_SCATTER:
            return None
        wanted = _PER_ANNUAL_SCATTER * length / max(*map(_annual_scatter, project.loads), 1e-9)
        return cls(slopes / length, inputs, min(max(round(wanted), _FEWEST_LEVELS), most))

    def across(self, points: Floats) -> Floats:
        """Where the line through each of them passes nearest to the median."""
        return points - np.outer(points @ self.direction, self.direction)

    def levels(self, points: Floats, sampled: Project) -> Levels:
        """A life's own place on its line shifts them all, so that over many lives they leave no gaps."""
        own = np.einsum("nd,d->n", points, self.direction)
        shifts = np.clip(special.ndtr(own), 1e-9, 1.0 - 1e-9)
        wide = special.ndtri((np.arange(self.count)[:, None] + shifts) / self.count)
        places = _MIDDLE + _WIDTH * wide
        shares, moves = _WIDTH / self.count * np.exp(0.5 * (wide**2 - places**2)), places - own
        drawn = {
            path: from_normal(source, points[:, [column]] + self.direction[column] * moves.T)
            for path, (source, column) in self.inputs.items()
        }
        return Levels(shares, moves, self.direction, substituted(sampled, drawn))
