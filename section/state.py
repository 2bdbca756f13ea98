"""One section as it is at one time, in kN and kNm."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from section.compiled import Floats, Vector
from section.damage import age_member, blank_parts, place_member
from section.geometry import Shape
from section.materials import PIVOT, UNLIMITED_STRAIN
from section.members import BAR_AREA, Damage, Members, no_damage
from section.parts import AREA, BRITTLENESS, HELD, Parts, X, Y
from section.past import ConvergenceError, Past, Period
from section.solver import FOUND, NOT_CONVERGED, reach
from section.stresses import RESIDUAL_STIFFNESS, resultants

# Ends of a range that cross by more than this are those of states that share no moment, MPa.
_GRAZING = 1e-3


def load_units(shape: Shape) -> Floats:
    """kN, kNm and kNm per unit of the kernels' N, Mx and My."""
    return shape.size**2 * np.array([1e-3, 1e-6 * shape.size, 1e-6 * shape.size])


def as_vector(values: Floats) -> Vector:
    return float(values[0]), float(values[1]), float(values[2])


def moment_direction(degrees: float) -> Floats:
    return np.array([0.0, math.cos(math.radians(degrees)), math.sin(math.radians(degrees))])


@dataclass(frozen=True, eq=False)
class Limit:
    """A point on the boundary of the domain."""

    factor: float
    load: Floats
    plane: Vector


@dataclass(frozen=True, eq=False)
class SectionState:
    shape: Shape
    parts: Parts
    bar_loss: Floats
    concrete_left: Floats
    past: Past | None = None
    change: Callable[[Parts], Parts] | None = None  # made to the parts, and to those of any earlier state

    @classmethod
    def of(
        cls, shape: Shape, members: Members, damage: Damage | None = None, time: float = 0.0
    ) -> "SectionState":
        """The first of the members."""
        parts, left = blank_parts(members)
        place_member(members, 0, parts)
        age_member(members, damage or no_damage(members.bars.shape[2]), 0, float(time), parts, left)
        return cls(shape, parts, 1.0 - parts.bars[AREA] / members.bars[0, BAR_AREA], left)

    @classmethod
    def after(cls, shape: Shape, periods: tuple[Period, ...], time: float) -> "SectionState":
        """At a time in the last of the periods, with no more capacity than it had before."""
        state = cls.of(shape, periods[-1].members, periods[-1].damage, time)
        return replace(state, past=Past(periods, time))

    def changed(self, change: Callable[[Parts], Parts]) -> "SectionState":
        return replace(self, parts=change(self.parts), change=change)

    def narrowed(self, bases: Floats, directions: Floats) -> "SectionState":
        """For many lines close to those given, (lines, 3) or one for all: see `Past.narrowed`."""
        if self.past is None:
            return self
        present, units = replace(self, past=None), load_units(self.shape)
        bases, directions = np.broadcast_arrays(bases, directions)
        limits = map(present.reach, bases, directions)
        planes = np.array([limit.plane if limit else (0.0, 0.0, 0.0) for limit in limits])
        return replace(self, past=self.past.narrowed(bases / units, directions / units, planes))

    def working_parts(self) -> Parts:
        """The solver marks bars as ruptured while it works, so each solve gets its own."""
        return self.parts._replace(bars=self.parts.bars.copy(), room=np.empty_like(self.parts.room))

    def reach(self, base: ArrayLike, direction: ArrayLike, guess: Vector | None = None) -> Limit | None:
        """The last point of base + factor·direction inside the domain; None when the line misses it."""
        limit = self._reach_now(base, direction, guess)
        if limit is None or self.past is None:
            return limit
        start, step = np.array([[base], [direction]]) / load_units(self.shape)
        for period, time in self.past.weakest(start, step, np.array([limit.plane])):
            state = SectionState.of(self.shape, period.members, period.damage, time)
            earlier = (state.changed(self.change) if self.change else state).reach(
                base, direction, limit.plane
            )
            if earlier is None or earlier.factor < limit.factor:
                return earlier
        return limit

    def _reach_now(self, base: ArrayLike, direction: ArrayLike, guess: Vector | None) -> Limit | None:
        units = load_units(self.shape)
        start, step = np.asarray(base) / units, np.asarray(direction) / units
        length = math.hypot(*step)
        unit = as_vector(step / length)
        status, distance, plane, _ = reach(self.working_parts(), as_vector(start), unit, guess or unit, 0.0)
        if status == NOT_CONVERGED:
            raise ConvergenceError
        if status != FOUND:
            return None
        # Less than this is the solver's residual stiffness, not resistance.
        factor = (
            distance / length if abs(distance) > 0.5 * RESIDUAL_STIFFNESS * math.hypot(*plane) + 1e-7 else 0.0
        )
        return Limit(factor, (start + factor * step) * units, plane)

    def load_factor(self, load: ArrayLike) -> float:
        """The multiple of a load that reaches the boundary."""
        if not np.any(load):
            return math.inf
        limit = self.reach(np.zeros(3), load)
        return max(limit.factor, 0.0) if limit else 0.0

    def moment_range(self, axial: float, degrees: float = 0.0) -> tuple[float, float] | None:
        """Least and greatest moment along a direction, with no cross moment."""
        base, direction = [axial, 0.0, 0.0], moment_direction(degrees)
        greatest, least = self.reach(base, direction), self.reach(base, -direction)
        if greatest is None or least is None:
            return None
        if self.past and greatest.factor + least.factor < -_GRAZING * load_units(self.shape)[1]:
            return None
        # A line that grazes a slightly hollow stretch of the boundary can give its ends in either order.
        low, high = sorted((0.0 - least.factor, greatest.factor))
        return low, high

    def squash_point(self) -> Floats:
        """N, Mx and My under the largest uniform compressive strain."""
        force, _ = resultants(self.parts, (float(self.parts.law[PIVOT]), 0.0, 0.0))
        return np.array(force) * load_units(self.shape)

    def tension_point(self) -> Floats:
        """N, Mx and My under the uniform tensile strain at which the bars carry most."""
        parts, best = self.working_parts(), np.zeros(3)
        brittleness = np.maximum(parts.bars[BRITTLENESS], 1.0 / UNLIMITED_STRAIN)
        for limit in np.unique(brittleness[parts.bars[AREA] > 0.0]):
            parts.bars[HELD] = brittleness <= limit
            force = np.array(resultants(parts, (-1.0 / float(limit), 0.0, 0.0))[0])
            force[0] += RESIDUAL_STIFFNESS / limit
            best = force if force[0] < best[0] else best
        return best * load_units(self.shape)

    def largest_steel_tension(self, plane: Vector) -> float:
        bars = self.parts.bars[:, self.parts.bars[AREA] > 0.0]
        return float(np.max(-(plane[0] + plane[1] * bars[Y] + plane[2] * bars[X]), initial=-math.inf))
