"""Circles to be watched, and the few points on each that can hold its highest concentration."""

import itertools
import threading
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from diffusion.field import Field
from diffusion.inputs import Lives
from diffusion.shape import left_of, unit

_DIRECTIONS = 96
# Sampled positions are tried at this many offsets, in every second direction. Beside a zone that runs
# in from the face, such as a crack, the peak of chloride is narrow and the search has to be closer.
_OFFSETS, _OFFSETS_BY_ZONE = 14, 160
# The C/Cs that may be missed at the nominal position, and the more per standard deviation of offset.
_ALLOWED, _ALLOWED_PER_OFFSET = 0.0006, 0.0004
_KNOT_STRIDE = 2
# Steps at the exposures that are tried, for each value of `exposure_balance`.
_STEP_LEVELS = ((0.03, 0.15, 0.5, 1), (0, 0.03, 0.15, 0.5, 1), (-1, -0.3, -0.05, 0, 0.05, 0.3, 1))


def exposure_balance(lives: Lives, exposures: NDArray) -> NDArray:
    """Per life: 0 if all the given exposures matter, 1 if one is faint, 2 if one draws chloride out.

    The far side of a bar can be the highest only in the last two cases, and is otherwise not watched.
    """
    steps = (lives.surface - lives.initial[:, None])[:, exposures]
    if len(exposures) == 1:
        return 2 * (steps[:, 0] < 0)
    # An exposure that builds up slowly is faint in the early years.
    early = steps / (1 + lives.build_up[:, exposures] / 5)
    weakest = early.min(axis=1)
    return np.where(weakest < 0, 2, weakest < _STEP_LEVELS[0][0] * early.max(axis=1))


@dataclass(eq=False)
class Sites:
    """Points on the circles: one for each circle in order, then the others in the order they are needed."""

    owner: NDArray  # the circle
    geometry: NDArray  # position, direction from the centre, and a point in `triangle` to walk from
    triangle: NDArray
    frames: NDArray  # see `Surroundings.frames`
    needed_from: NDArray  # τ before which the site cannot be the highest
    table: NDArray | None = None  # the unit solutions there, once lives that do not move them have asked


class Probe:
    """Circles in one section. Made by `Ingress.probe`, and safe to share between threads."""

    def __init__(self, field: Field | None, centres: NDArray, radii: NDArray, scatter: NDArray) -> None:
        self.field, self.centres, self.radii, self.scatter = field, centres, radii, scatter
        self._sites: dict[tuple[tuple[float, ...], bool, int], Sites] = {}
        self._lock = threading.Lock()

    @classmethod
    def at_seeds(cls, field: Field) -> "Probe":
        """The seeds of the mesh, which need no search."""
        assert field.locator is not None
        points, triangles = field.locator.mesh.points, field.locator.mesh.triangles
        zeros, triangle = np.zeros(len(points)), np.empty(len(points), np.int64)
        triangle[triangles] = np.arange(len(triangles))[:, None]
        geometry = np.column_stack([points, zeros, zeros, points[triangles[triangle]].mean(axis=1)])
        frames = field.surroundings.frames(points[:0])
        probe = cls(field, field.shape.to_world(points), zeros, zeros)
        sites = Sites(np.arange(len(points)), geometry, triangle, frames, zeros)
        keys = itertools.product([field.domain.convection], (False, True), range(len(_STEP_LEVELS)))
        probe._sites = dict.fromkeys(keys, sites)
        return probe

    def sites(self, field: Field, varied_zones: bool, balance: int) -> Sites:
        """Other points can be highest when zone ratios vary, and for each `exposure_balance`."""
        key = (field.domain.convection, varied_zones, balance)
        with self._lock:
            if key not in self._sites:
                self._sites[key] = self._choose(field, varied_zones, balance)
            return self._sites[key]

    def _choose(self, field: Field, varied_zones: bool, balance: int) -> Sites:
        assert self.field is not None
        centres = field.shape.to_local(self.centres)
        frames = field.surroundings.frames(centres)
        outward = -frames[:, 4:6]
        angles = np.linspace(0, 2 * np.pi, _DIRECTIONS, endpoint=False)[:, None]
        chosen = [(circle, 0, 0.0) for circle in range(len(centres))]
        if field.locator is not None and field.solutions is not None:
            middle = field.locator.locate(centres)
            # A sampled convection depth moves the front as scatter moves the bar.
            scatter = np.hypot(self.scatter, 3.0 * any(self.field.domain.convection))
            by_zone = _beside_zone(field, centres, outward, self.radii + 3 * scatter + 10)
            counts = np.where(scatter > 0, np.where(by_zone, _OFFSETS_BY_ZONE, _OFFSETS), 1)
            others = []
            for circle in np.flatnonzero(self.radii > 0):
                axes = np.stack([outward[circle], left_of(outward[circle])])
                deviations = spiral(counts[circle])
                offsets = scatter[circle] * deviations @ axes
                rim = self.radii[circle] * (np.cos(angles) * axes[0] + np.sin(angles) * axes[1])
                stride = 1 if by_zone[circle] else 2
                targets = centres[circle] + rim[::stride, None] + offsets
                start = (middle.triangle[circle], middle.inside[circle])
                values = _scenarios(field, start, targets, varied_zones, balance)
                knots = field.solutions.knots[::_KNOT_STRIDE]
                others += [
                    (int(circle), stride * way, knots[max(knot - 1, 0)])
                    for way, knot in _cover(values, deviations)
                ]
            chosen += sorted(others, key=lambda site: site[2])
        owner, way = (np.array([site[column] for site in chosen], np.int64) for column in (0, 1))
        directions = np.cos(angles[way]) * outward[owner] + np.sin(angles[way]) * left_of(outward[owner])
        points = centres[owner] + self.radii[owner, None] * directions
        triangle, inside = np.zeros(len(owner), np.int64), points
        if field.locator is not None:
            places = field.locator.walk(middle.triangle[owner], middle.inside[owner], points)
            triangle, inside = places.triangle, places.inside
        if self.radii.any():
            frames = field.surroundings.frames(points)
        needed_from = np.array([site[2] for site in chosen])
        return Sites(owner, np.hstack([points, directions, inside]), triangle, frames, needed_from)


def _beside_zone(field: Field, centres: NDArray, outward: NDArray, reach: NDArray) -> NDArray:
    """Which circles have, within reach, a zone border that is not parallel to their nearest face."""
    borders = field.surroundings.borders
    tree = shapely.STRtree(shapely.linestrings(borders))
    circle, border = tree.query(shapely.points(centres), predicate="dwithin", distance=reach)
    slant = (unit(borders[border, 1] - borders[border, 0]) * outward[circle]).sum(axis=1)
    return np.isin(np.arange(len(centres)), circle[np.abs(slant) > 0.3])


def spiral(count: int) -> NDArray:
    """Offsets spread evenly from the centre out to three standard deviations."""
    turns = np.arange(count) * np.pi * (3 - np.sqrt(5))
    return 3 * np.linspace(0, 1, count)[:, None] ** 0.7 * np.column_stack([np.cos(turns), np.sin(turns)])


def _scenarios(
    field: Field, start: tuple[int, NDArray], targets: NDArray, varied_zones: bool, balance: int
) -> NDArray:
    """C/Cs by (direction, offset, mix of exposures and zone ratios, knot) round one circle."""
    assert field.locator is not None and field.solutions is not None
    count = targets.size // 2
    places = field.locator.walk(
        np.full(count, start[0]), np.tile(start[1], (count, 1)), targets.reshape(-1, 2)
    )
    seeds, corners = np.unique(field.locator.mesh.triangles[places.triangle], return_inverse=True)
    if varied_zones:
        family = field.solutions.family()[:, seeds, :, ::_KNOT_STRIDE]
        tables = np.einsum("vg,gsek->svek", field.solutions.extreme_weights().astype(np.float32), family)
    else:
        tables = field.solutions.nominal[0, seeds, None, :, ::_KNOT_STRIDE]
    # Only the three exposures that reach the circle most can decide which side of it is highest.
    strongest = np.argsort(-tables.sum(axis=(0, 1, 3)), kind="stable")[: min(len(field.exposures), 3)]
    mixed = _mixes(len(strongest), balance) @ tables[:, :, strongest]
    between = (
        places.weights.astype(np.float32)[:, None] @ mixed.reshape(len(seeds), -1)[corners.reshape(-1, 3)]
    )
    return between.reshape(*targets.shape[:2], -1, tables.shape[-1])


def _mixes(exposures: int, balance: int) -> NDArray:
    """Steps at the exposures, the largest of them 1 in size."""
    levels = _STEP_LEVELS[balance]
    mixes = [mix for mix in itertools.product(levels, repeat=exposures) if max(map(abs, mix)) == 1]
    return np.array(mixes, np.float32)


def _cover(values: NDArray, offsets: NDArray) -> list[tuple[int, int]]:
    """Directions to add to the first, each with its first knot, so that no scenario is missed by much."""
    highest = values.max(axis=0)
    # Initiation times come from small concentrations, so less may be missed there.
    by_offset = (_ALLOWED + _ALLOWED_PER_OFFSET * np.linalg.norm(offsets, axis=1)).astype(np.float32)
    allowed = by_offset[:, None, None] * np.minimum(0.4 + 6 * np.abs(highest), 1)
    enough = highest - allowed
    missed = values[0] < enough
    serves, knots = values[:, missed] >= enough[missed], np.nonzero(missed)[2]
    added = []
    while len(knots):
        earliest = knots.argmin()
        way = int((serves.sum(axis=1) * serves[:, earliest]).argmax())
        added.append((way, int(knots[earliest])))
        serves, knots = serves[:, ~serves[way]], knots[~serves[way]]
    return added
