"""From repairs to the diffusion solver, and from its concentrations to when corrosion starts again."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numba
import numpy as np
from scipy import special

import diffusion
from rclife.distributions import from_normal
from rclife.ingress import ageing_of, lives_of, temperature_factor
from rclife.model import Model
from rclife.project.chloride import Chloride
from rclife.project.interventions import Intervention
from rclife.project.layout import values
from rclife.project.quantities import Distribution
from rclife.project.walk import Node, distributions, substituted
from rclife.repairs.caches import cached
from rclife.repairs.works import Works
from section.compiled import Floats
from section.members import Doses

if TYPE_CHECKING:
    from diffusion.repaired import RepairedIngress

OnChloride = tuple[diffusion.Treatment, ...]

_TYPICAL_LIVES = 64


def applications_of(
    parts: OnChloride, year: float, drawn: Any, chloride: Chloride, count: int
) -> list[diffusion.Application]:
    """`drawn` is the treatment and `chloride` the project's, both with any sampled values in place."""

    def column(quantity: Any) -> Floats:
        return np.broadcast_to(values(quantity)[:, 0], count)

    found = []
    for treatment in parts:
        keys: dict[str, Any]
        if isinstance(treatment, diffusion.Coating):
            keys = {"life": column(drawn.life), "transfer": column(drawn.transfer)}
        elif isinstance(treatment, diffusion.Extraction):
            keys = {"share": column(drawn.efficiency)}
        else:
            diffusivity = column(values(drawn.diffusivity) * temperature_factor(chloride))
            keys = {"diffusivity": diffusivity, "ageing": ageing_of(drawn.ageing, count)}
            if isinstance(treatment, diffusion.Replacement):
                keys["depth"] = column(drawn.depth)
        found.append(diffusion.Application(treatment, year, **keys))
    return found


def _scattered(part: Node, generator: np.random.Generator) -> Node:
    """Lives that tell the solver what range to expect. They depend on nothing else in the project."""
    normal = special.ndtri((np.arange(_TYPICAL_LIVES) + 0.5) / _TYPICAL_LIVES)
    # With too small a scatter, the furthest lives would need a second basis.
    normal *= 1.001 / normal.std()
    drawn = {
        path: from_normal(source, generator.permutation(normal)[:, None])
        for path, source in distributions(part)
        if isinstance(source, Distribution) and source.sd
    }
    return substituted(part, drawn)


@cached(32)
def _solver(
    ingress: diffusion.Ingress,
    chloride: Chloride,
    horizon: int,
    treatments: frozenset[tuple[Intervention, OnChloride]],
) -> RepairedIngress:
    # A project without repairs should not wait for this solver to load.
    from diffusion.repaired import RepairedIngress

    generator = np.random.default_rng(0)
    chloride = _scattered(chloride, generator)
    typical = [
        application
        for treatment, parts in sorted(treatments, key=repr)
        for application in applications_of(
            parts, 0.0, _scattered(treatment, generator), chloride, _TYPICAL_LIVES
        )
    ]
    return RepairedIngress(ingress, lives_of(chloride, _TYPICAL_LIVES), typical, horizon)


def repaired_ingress(model: Model, works: Iterable[Works]) -> RepairedIngress:
    """Shared by the schedules that have the same treatments."""
    treatments = frozenset((one.treatment, one.on_chloride) for one in works if one.on_chloride)
    assert model.chloride is not None
    return _solver(model.ingress, model.chloride, model.project.years, treatments)


@numba.njit(cache=True, nogil=True, error_model="numpy")
def starts_from(history: Doses, times: Floats, thresholds: Floats, earliest: Floats) -> Floats:
    """When each point is first at its threshold from its earliest time on; inf for never.

    `history` (lives, times, points) becomes ∫C dt since then. The other arrays are (lives, points).
    """
    lives, steps, points = history.shape
    starts = np.full((lives, points), np.inf)
    before, dose = np.empty(points), np.empty(points)
    for life in range(lives):
        for i in range(points):
            before[i], dose[i], history[life, 0, i] = history[life, 0, i], 0.0, 0.0
        for step in range(1, steps):
            earlier, later = times[step - 1], times[step]
            for i in range(points):
                now, then, since = np.float64(history[life, step, i]), before[i], earlier
                if starts[life, i] > later and earliest[life, i] < later:
                    level, since = thresholds[life, i], max(earlier, earliest[life, i])
                    then += (now - then) * (since - earlier) / (later - earlier)
                    if then >= np.float32(level):
                        starts[life, i] = since
                    elif now > level:
                        since, then = later - (later - since) * (now - level) / (now - then), level
                        starts[life, i] = since
                if starts[life, i] <= later:
                    dose[i] += 0.5 * (later - since) * (now + then)
                before[i], history[life, step, i] = now, dose[i]
    return starts
