"""Chloride in a section, for any number of sampled lives."""

import numpy as np
from numpy.typing import NDArray

from diffusion.convection import strip_triangles, triangles_of
from diffusion.depths import DepthLevels
from diffusion.evaluation import evaluate, evaluate_blend
from diffusion.field import solve_field
from diffusion.inputs import (
    ChlorideMap,
    DiffusionError,
    Domain,
    Lives,
    check_domain,
    checked_array,
    checked_circles,
    checked_lives,
    checked_moves,
    checked_times,
)
from diffusion.kernels import integrate
from diffusion.probe import Probe
from diffusion.shape import in_concrete, local_shape


class Ingress:
    """Meshes and solves a section once. Afterwards it is read-only and safe to share between threads.

    `refinement` divides every cell size.
    """

    def __init__(self, domain: Domain, refinement: float = 1.0) -> None:
        if not 0.25 <= refinement <= 8:
            raise DiffusionError(f"The mesh refinement is {refinement:g}; it must lie between 0.25 and 8.")
        check_domain(domain)
        self.domain, self.refinement = domain, refinement
        self._shape = local_shape(domain)
        exposed = any((edges >= 0).any() for edges in self._shape.exposure)
        self.field = solve_field(domain, self._shape, refinement, domain.convection) if exposed else None
        self._levels = None if self.field is None else DepthLevels(self.field, refinement)

    def probe(self, centres: NDArray, radii: NDArray | None = None, scatter: NDArray | None = None) -> Probe:
        """Circles to be watched, or without radii bare points.

        `scatter` is the standard deviation of each sampled position.
        """
        centres, radii, scatter = checked_circles(centres, radii, scatter)
        for x, y in centres[~in_concrete(self._shape.concrete, self._shape.to_local(centres))]:
            raise DiffusionError(f"The point ({x:g}, {y:g}) is not in the concrete.")
        return Probe(self.field, centres, radii, scatter)

    def history(
        self,
        probe: Probe,
        lives: Lives,
        times: NDArray,
        centres: NDArray | None = None,
        radii: NDArray | None = None,
        *,
        integrated: bool = False,
    ) -> NDArray:
        """The highest concentration on each circle's perimeter: float32 (lives, times, circles).

        `centres` (lives, circles, 2) and `radii` (lives, circles) are the sampled ones, if they differ
        from the probe's. A circle that reaches a face or the convection zone sees the value there.
        If `integrated`, it is ∫C dt from the first time, which is quicker while each life is in the cache.
        """
        if probe.field is not self.field:
            raise DiffusionError("The probe was made for another section.")
        lives = checked_lives(lives, self.domain)
        times = checked_times(times)
        count, circles = len(lives.initial), len(probe.radii)
        centres, radii = checked_moves(centres, radii, count, circles)
        if self.field is None or 0 in (count, len(times), circles):
            found = np.full((count, len(times), circles), lives.initial[:, None, None], np.float32)
        elif self._levels is not None and (lives.convection != self.domain.convection).any():
            found = evaluate_blend(self._levels, probe, lives, times, centres, radii)
        else:
            return evaluate(self.field, probe, lives, times, centres, radii, integrated)
        for of_life in found if integrated and found.size else ():
            integrate(of_life, times, np.empty(circles, np.float32))
        return found

    def concentration(self, lives: Lives, time: float, points: NDArray) -> NDArray:
        """(lives, points), at points in or on the concrete."""
        values = self.history(self.probe(points), lives, np.array([time]))[:, 0]
        return _in_double_precision(values, checked_lives(lives, self.domain))

    def map(self, lives: Lives, time: float) -> ChlorideMap:
        """The first life over the whole concrete."""
        lives = checked_lives(lives, self.domain).select(slice(1))
        times = checked_array("the time", [time], (1,), 0)
        if not len(lives.initial):
            raise DiffusionError("A map needs at least one life.")
        if self._levels is None:
            corners = triangles_of([self._shape.concrete]).reshape(-1, 2)
            triangles = np.arange(len(corners)).reshape(-1, 3)
            return ChlorideMap(
                self._shape.to_world(corners), triangles, np.repeat(lives.initial, len(corners))
            )
        field = self._levels.solve_at(lives.convection[0])
        corners = strip_triangles(self._shape, field.core)
        points, triangles = corners.reshape(-1, 2), np.arange(3 * len(corners)).reshape(-1, 3)
        # Each triangle of the convection zone has one value, so that two exposures meet in a sharp line.
        exposure = field.surroundings.frames(corners.mean(axis=1))[:, 0].astype(int)
        risen = time / np.maximum(lives.build_up[0], max(time, 1e-300))
        values = np.repeat((lives.initial + risen * (lives.surface[0] - lives.initial))[exposure], 3)
        if field.locator is not None:
            mesh = field.locator.mesh
            triangles = np.concatenate([mesh.triangles, triangles + len(mesh.points)])
            points = np.concatenate([mesh.points, points])
            at_seeds = evaluate(field, Probe.at_seeds(field), lives, times, None, None)
            values = np.concatenate([at_seeds[0, 0], values])
        return ChlorideMap(
            self._shape.to_world(points), triangles, _in_double_precision(values[None], lives)[0]
        )


def _in_double_precision(values: NDArray, lives: Lives) -> NDArray:
    """Rounding must not carry a value past its bounds, or away from an untouched initial value."""
    initial = lives.initial[:, None]
    bounds = np.hstack([initial, lives.surface])
    exact = np.where(values == initial.astype(np.float32), initial, values)
    return np.clip(exact, bounds.min(axis=1, keepdims=True), bounds.max(axis=1, keepdims=True))
