"""Load cases as lines through the resistance domain, and the chance that a year's load passes their end."""

from dataclasses import dataclass

import numpy as np

from rclife.distributions import exceedance, from_normal
from rclife.errors import AnalysisError
from rclife.model import Model
from rclife.nominal import effect_of, mean_effect
from rclife.project.loads import Load
from rclife.project.project import Project
from rclife.project.quantities import Distribution, is_random, mean_of
from rclife.reliability.fates import Chances
from rclife.reliability.levels import REVERSAL, Levels, keeps_direction, load_scale, load_sizes
from rclife.repairs.cohort import Cohort, Stage
from rclife.repairs.course import Course
from rclife.repairs.factors import across_stages
from rclife.repairs.schedule import Schedule
from section.compiled import Floats
from section.history import Lines, load_factors
from section.members import Damage, Members
from section.state import load_units

# Capacity is interpolated between years where that errs by less than this share of the resistance.
TIME_TOLERANCE = 1e-3


def solved(members: Members, damage: Damage, lines: Lines, years: Floats, tolerance: float) -> Floats:
    factors = load_factors(members, damage, lines, years, tolerance)
    if np.isnan(factors).any():
        raise AnalysisError(
            "The section analysis of a sampled member did not converge, so there is no β to give."
        )
    return factors


@dataclass(frozen=True)
class _Case:
    """`annual` is the random factor of the variable part; without one, the factor is `fixed`."""

    annual: Distribution | None
    fixed: float
    varies: bool
    reverses: bool

    @classmethod
    def of(cls, load: Load) -> "_Case":
        if load.variable is None or not load.variable.acts:
            return cls(None, 1.0, False, False)
        factor = load.variable.factor
        if isinstance(factor, Distribution) and is_random(factor):
            return cls(factor, 1.0, True, 1.0 - float(exceedance(factor, 0.0)) > REVERSAL)
        return cls(None, mean_of(factor), True, False)


class Demand:
    """Of the member under one schedule, whose random quantities come from `model.using(interventions)`.

    Year k meets the least of the resistance at its end and that just before any repair in (k − 1, k].
    Schedules that are given the same `Cohort` share their work.
    """

    def __init__(self, model: Model, schedule: Schedule = (), horizon: float | None = None) -> None:
        self.schedule, self.course = schedule, Course(model, schedule, horizon)
        self._model, self._units = model, load_units(model.layout.shape)
        self._intact = model.state(0.0)
        self.cases = [_Case.of(load) for load in model.project.loads]
        self.means = np.array([mean_effect(load) for load in model.project.loads])
        self._turns = [not keeps_direction(load) for load in model.project.loads]
        nominal = self._load_lines(model.project)
        self._guesses = np.array([[self._plane(b[0], d[0]), self._plane(0 * b[0], b[0])] for b, d in nominal])
        self._guarded = np.array([bool(base.any()) for base, _ in self._load_lines(self._scattered())])
        self._ray_guesses = np.array([[self._plane(0 * mean, mean)] * 2 for mean in self.means])

    def _scattered(self) -> Project:
        """One life off the means, in which a load of mean zero shows."""
        return self._model.variables.sampled(np.full((1, self._model.variables.dimensions), 0.7), None)

    def _plane(self, base: Floats, direction: Floats) -> tuple[float, float, float]:
        limit = self._intact.reach(base, direction) if direction.any() else None
        return limit.plane if limit else (0.002, 0.0, 0.0)

    def _effects(self, sampled: Project, index: int) -> tuple[Floats, Floats]:
        """The permanent load and the variable one at factor 1, with both model uncertainties."""
        scale, load = load_scale(sampled), sampled.loads[index]
        return scale * effect_of(load.permanent), scale * effect_of(load.variable, factored=False)

    def _load_lines(self, sampled: Project) -> list[tuple[Floats, Floats]]:
        lines = []
        for index, case in enumerate(self.cases):
            permanent, variable = self._effects(sampled, index)
            lines.append((permanent, variable) if case.varies else (np.zeros((1, 3)), permanent))
            if case.reverses:
                lines.append((permanent, -variable))
        return lines

    def _stacked(self, loads: list[Floats], count: int) -> Floats:
        return np.stack([np.broadcast_to(load / self._units, (count, 3)) for load in loads], axis=1).copy()

    def _solved(
        self, cohort: Cohort, lines: Lines, years: Floats, tolerance: float, kept_as: str = ""
    ) -> Floats:
        """`kept_as` names lines that are the same whenever these lives are solved."""

        def solve(stage: Stage, times: Floats) -> Floats:
            return solved(stage.members, stage.damage, lines, times, tolerance)

        key, kept = (kept_as, years.tobytes(), tolerance), cohort.unrepaired_factors if kept_as else {}
        if key not in kept:
            kept[key] = solved(*cohort.unrepaired, lines, years, tolerance)
        return (
            across_stages(cohort.stages(self.course), years, solve, kept[key]) if self.schedule else kept[key]
        )

    def failure_chances(self, cohort: Cohort, years: Floats, tolerance: float = TIME_TOLERANCE) -> Floats:
        """(lives, years, loads): the chance that the load of that year exceeds its resistance."""
        bases, directions = (
            self._stacked(list(part), cohort.count)
            for part in zip(*self._load_lines(cohort.sampled), strict=True)
        )
        lines = Lines(bases, directions, self._guarded, self._guesses)
        factors = self._solved(cohort, lines, years, tolerance, "loads")
        chances, line = np.empty((cohort.count, len(years), len(self.cases))), 0
        for index, case in enumerate(self.cases):
            reach = factors[..., line]
            chance = (reach < case.fixed) * 1.0 if case.annual is None else exceedance(case.annual, reach)
            if case.reverses:
                assert case.annual is not None
                chance = np.minimum(chance + 1.0 - exceedance(case.annual, -factors[..., line + 1]), 1.0)
            chances[..., index], line = chance, line + 1 + case.reverses
        return chances

    def _rays(self, loads: list[Floats], guesses: Floats, count: int, starts: Floats | float = 0.0) -> Lines:
        """From so many times each load, (lives, loads, 1), onwards in its direction."""
        directions = self._stacked(loads, count)
        return Lines(
            np.ascontiguousarray(starts * directions), directions, np.zeros(len(loads), bool), guesses
        )

    def chances(
        self, cohort: Cohort, levels: Levels, years: Floats, tolerance: float = TIME_TOLERANCE
    ) -> Chances:
        """As `failure_chances`, at each level of the loads."""
        if levels.sampled is None:
            return Chances.plain(self.failure_chances(cohort, years, tolerance))
        sizes = [load_sizes(levels.sampled, index, mean) for index, mean in enumerate(self.means)]
        permanent, variable = (
            np.array([np.broadcast_to(one.T, levels.shares.shape) for one in part])
            for part in zip(*sizes, strict=True)
        )
        # How far a life falls short of its lowest permanent load makes no difference, and is not solved for.
        lowest = np.maximum(permanent.min(axis=1, keepdims=True), 0.0)
        lines = self._rays(list(self.means), self._ray_guesses, cohort.count, lowest.transpose(2, 0, 1))
        beyond = self._solved(cohort, lines, years, tolerance, "levels")
        resistances = np.ascontiguousarray(beyond.T + lowest)[:, :, None]

        def of_load(index: int, lives: slice) -> Floats:
            case, spare = self.cases[index], resistances[index, ..., lives] - permanent[index, :, lives]
            if case.annual is None:
                return (spare < case.fixed * variable[index, :, lives]) * 1.0
            return exceedance(case.annual, spare / np.maximum(variable[index, :, lives], 1e-12))

        def of_lives(lives: slice) -> Floats:
            return np.array([of_load(index, lives) for index in range(len(self.cases))])

        return Chances(of_lives, levels, beyond[0].size * len(levels.shares))

    def safety_factors(self, cohort: Cohort, index: int, annual_normal: Floats, years: Floats) -> Floats:
        """(lives, years): resistance over one load case, for given values of its annual factor.

        Unlike a chance of failure, this still has a slope far from failure.
        """
        case, (permanent, variable) = self.cases[index], self._effects(cohort.sampled, index)
        factor = case.fixed if case.annual is None else from_normal(case.annual, annual_normal)[:, None]
        loads = [permanent + factor * variable, *([permanent] if self._turns[index] else [])]
        lines = self._rays(loads, self._ray_guesses[[index] * len(loads)], cohort.count)
        return self._solved(cohort, lines, years, 0.0).min(axis=2)

    def least_nominal_factor(self, years: Floats) -> float:
        """On any mean load or its permanent part, with the chloride of sampled lives."""
        permanent = [effect_of(load.permanent)[0] for load in self._model.project.loads]
        lines = self._rays([*self.means, *permanent], np.concatenate([self._ray_guesses] * 2), 1)
        cohort = Cohort(self._model, self._model.variables.nominal(), 1)
        return float(self._solved(cohort, lines, years, TIME_TOLERANCE).min())

    def resistances(self, sampled: Project, count: int, years: Floats) -> Floats:
        """(lives, years, loads): the multiple of each mean load that reaches the domain."""
        cohort, lines = (
            Cohort(self._model, sampled, count),
            self._rays(list(self.means), self._ray_guesses, count),
        )
        return np.maximum(self._solved(cohort, lines, years, TIME_TOLERANCE), 0.0)
