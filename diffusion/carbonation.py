"""The carbonation front in a section, as the depth below a flat face that it has when it passes each point.

Carbon dioxide diffuses steadily through the carbonated concrete and is used up at the front. Its time
integral w (Baiocchi's transform) obeys ∇²w = 1 where w > 0, with w ≥ (factor·s)²/2 on the open faces and
s = K·√t. Only s enters, so one sweep of s serves every rate and every year.
"""

import math

import numpy as np
import shapely
from numba import njit
from numpy.typing import NDArray

from diffusion.convection import diffusing_core
from diffusion.inputs import DiffusionError, Domain, Ring, checked_array
from diffusion.kernels import walk
from diffusion.lines import mesh_lines
from diffusion.mesh import build_mesh
from diffusion.shape import local_shape
from diffusion.spacing import layer_thickness
from diffusion.walking import Locator, Places

NEVER = 1e6
"""The equivalent depth, in mm, of circles that are beyond `DEEPEST`."""
DEEPEST = 2000.0
"""The front is followed until it is this far below the fastest flat face, in mm."""

# The front crosses a cell in two steps or more, so a cell's filling is seen on both sides of one half.
_STEPS_PER_LAYER = 3.0
_LAST_DEPTH = 1.25 * DEEPEST
# Of a cell's own capacity, and of its value. Far stricter ones move depths by about 0.1 % at most.
_SETTLED, _SETTLED_SHARE = 1e-2, 3e-6
_MOST_SWEEPS = 20_000
_CARBONATED, _NEXT, _NEXT_BUT_ONE, _FAR = range(4)
_ON_PERIMETER = 16
# The centre of a disc that is open all round is reached at 1/√2 of its radius, and no point sooner.
# This leaves room for the error of the mesh.
_SOONEST = 0.6


@njit(cache=True, nogil=True)
def _colours(starts: NDArray, cells: NDArray) -> NDArray:
    """No two neighbours have the same."""
    colours = np.full(len(starts) - 1, -1)
    for i in range(len(colours)):
        around = colours[cells[starts[i] : starts[i + 1]]]
        colours[i] = 0
        while colours[i] in around:
            colours[i] += 1
    return colours


@njit(cache=True, nogil=True, error_model="numpy")
def _relax(
    starts: NDArray, cells: NDArray, shares: NDArray, sinks: NDArray, among: NDArray,
    floor: NDArray, w: NDArray, over: float,
) -> bool:  # fmt: skip
    """Projected over-relaxation of those cells. Returns whether it has settled."""
    for _ in range(_MOST_SWEEPS):
        worst = 0.0
        for i in among:
            balanced = -sinks[i]
            for entry in range(starts[i], starts[i + np.uint32(1)]):
                balanced += shares[entry] * w[cells[entry]]
            new = max(w[i] + over * (balanced - w[i]), floor[i])
            worst = max(worst, abs(new - w[i]) - _SETTLED * sinks[i] - _SETTLED_SHARE * new)
            w[i] = new
        if worst <= 0.0:
            return True
    return False


@njit(cache=True, nogil=True)
def _widen(starts: NDArray, cells: NDArray, w: NDArray, rings: NDArray) -> bool:
    """Marks the carbonated cells and two rings round them. Returns whether a new one lay at the rim."""
    at_rim = False
    for i in range(len(w)):
        if w[i] > 0.0 and rings[i] != _CARBONATED:
            rings[i] = _CARBONATED
            for near in cells[starts[i] : starts[i + 1]]:
                at_rim, rings[near] = at_rim or rings[near] == _FAR, min(rings[near], _NEXT)
    for i in range(len(w)):
        if rings[i] == _NEXT:
            for near in cells[starts[i] : starts[i + 1]]:
                rings[near] = min(rings[near], _NEXT_BUT_ONE)
    return at_rim


@njit(cache=True, nogil=True, error_model="numpy")
def _sweep(
    starts: NDArray, cells: NDArray, shares: NDArray, sinks: NDArray, factors: NDArray, steps: float
) -> NDArray:
    """For each cell, the s at which half of it has carbonated; NaN if a step does not settle.

    `shares` are conductances over their sum for the cell, and `sinks` volumes over that sum.
    """
    count = len(sinks)
    depths, filled = np.where(factors > 0.0, 0.0, NEVER), np.zeros(count)
    w, old, floor, rings = np.zeros(count), np.zeros(count), np.zeros(count), np.full(count, _FAR, np.uint8)
    _widen(starts, cells, factors, rings)
    depth, rise, step, waiting = 0.0, 1.0, 0, np.sum(depths == NEVER)
    while depth < _LAST_DEPTH and waiting:
        before, step = depth, step + 1
        depth += layer_thickness(depth) / steps
        rise, onward = depth**2 - before**2, (depth**2 - before**2) / rise
        for i in range(count):
            floor[i] = 0.5 * (factors[i] * depth) ** 2
            w[i], old[i] = max(w[i] + onward * (w[i] - old[i]), floor[i]), w[i]
        over = 2.0 / (1.0 + math.pi / (2.5 + 0.42 * step))
        while True:
            # One ring more than the front has reached saves settling twice.
            among = np.flatnonzero(rings != _FAR).astype(np.uint32)
            if not _relax(starts, cells, shares, sinks, among, floor, w, over):
                return np.full(count, np.nan)
            if not _widen(starts, cells, w, rings):
                break
        for i in range(count):
            if rings[i] <= _NEXT and depths[i] == NEVER:
                inflow = 0.0
                for entry in range(starts[i], starts[i + 1]):
                    inflow += shares[entry] * w[cells[entry]] / sinks[i]
                if inflow >= 0.5:
                    depths[i] = math.sqrt(before**2 + rise * (0.5 - filled[i]) / (inflow - filled[i]))
                    waiting -= 1
                filled[i] = inflow
    return depths


@njit(cache=True, nogil=True, error_model="numpy")
def _least_on_circles(
    planes: NDArray, neighbours: NDArray, at_corners: NDArray, homes: NDArray, origins: NDArray,
    centres: NDArray, radii: NDArray, wanted: NDArray,
) -> NDArray:  # fmt: skip
    """Each circle is reached from its origin, which lies in the triangle `homes`."""
    least, around = np.full(radii.shape, NEVER), np.empty(_ON_PERIMETER)
    angles = np.arange(_ON_PERIMETER) * (2.0 * math.pi / _ON_PERIMETER)
    cosines, sines = np.cos(angles), np.sin(angles)
    for life in range(radii.shape[0]):
        for bar in np.flatnonzero(wanted[life]):
            triangle, from_x, from_y = homes[bar], origins[bar, 0], origins[bar, 1]
            for k in range(_ON_PERIMETER):
                x = centres[life, bar, 0] + radii[life, bar] * cosines[k]
                y = centres[life, bar, 1] + radii[life, bar] * sines[k]
                reached, a, b, _ = walk(planes, neighbours, triangle, from_x, from_y, x, y)
                corners = at_corners[reached]
                around[k] = a * corners[0] + b * corners[1] + (1.0 - a - b) * corners[2]
                # A point that was stopped at a face is no place to walk on from.
                if min(a, b, 1.0 - a - b) > 1e-4:
                    triangle, from_x, from_y = reached, x, y
            k = int(np.argmin(around))
            left, middle, right = around[k - 1], around[k], around[(k + 1) % _ON_PERIMETER]
            bend = left - 2.0 * middle + right
            least[life, bar] = max(middle - (right - left) ** 2 / (8.0 * bend) if bend > 0.0 else middle, 0.0)
    return least


class Front:
    """Threads can share it. `factors` holds the factor on K of each edge of each ring; 0 seals it."""

    def __init__(
        self, rings: tuple[Ring, ...], factors: tuple[tuple[float, ...], ...], refinement: float = 1.0
    ) -> None:
        from diffusion.cells import VoronoiCells

        kinds = sorted({factor for ring in factors for factor in ring if factor > 0.0})
        if not kinds:
            raise DiffusionError("No edge carbonates, so there is no front.")
        exposure = tuple(tuple(kinds.index(one) if one > 0.0 else -1 for one in ring) for ring in factors)
        domain = Domain(rings, exposure, (0.0,) * len(kinds))
        self._shape = local_shape(domain)
        mesh = build_mesh(mesh_lines(diffusing_core(self._shape, domain.convection), ()), (), refinement)
        cells = VoronoiCells(mesh)
        conductance = cells.conductance(np.empty(0))
        # In this order no cell waits for the one before it, and rows of one length follow each other.
        order = np.lexsort((np.diff(conductance.indptr), _colours(conductance.indptr, conductance.indices)))
        conductance = conductance[order][:, order]
        total = conductance.diagonal()
        conductance.setdiag(0.0)
        conductance.eliminate_zeros()
        shares = -conductance.data / np.repeat(total, np.diff(conductance.indptr))
        held = ((mesh.held_values(len(kinds)) > 0.0) * kinds).max(axis=1) / kinds[-1]
        starts, others = conductance.indptr.astype(np.uint32), conductance.indices.astype(np.uint32)
        sinks = np.array(cells.cellVolumes)[order] / total
        depths = np.empty(len(order))
        depths[order] = _sweep(starts, others, shares, sinks, held[order], _STEPS_PER_LAYER * refinement)
        if np.isnan(depths).any():
            raise DiffusionError("The carbonation front did not converge. Look for slivers in the outline.")
        self.points, self.triangles = self._shape.to_world(mesh.points), mesh.triangles
        self.depths = np.minimum(depths, _LAST_DEPTH) / kinds[-1]
        """At each point: K·√t when the front passes it, in mm."""
        self._deepest = DEEPEST / kinds[-1]
        self._locator, self._at_corners = Locator(mesh), self.depths[mesh.triangles]
        self._fastest, self._last_homes = kinds[-1], self._homes(np.empty((0, 2)))

    def _homes(self, nominal: NDArray) -> tuple[NDArray, Places, NDArray]:
        """The points, where they lie in the mesh, and how far from any face."""
        local = self._shape.to_local(nominal)
        clearances = shapely.distance(shapely.points(local), self._shape.concrete.boundary)
        return np.array(nominal), self._locator.locate(local), clearances

    def at_circles(
        self, nominal: NDArray, centres: NDArray, radii: NDArray, until: NDArray | float = NEVER
    ) -> NDArray:
        """(lives, circles): K·√t when the front first touches each. They stray from the `nominal` centres.

        One that is surely not touched `until` that K·√t may be given as `NEVER`.
        """
        count = len(nominal)
        radii = checked_array("the radii", radii, (len(radii), count), 0)
        centres = checked_array("the centres", centres, (len(radii), count, 2))
        if not count:
            return radii
        asked, homes, clearances = self._last_homes
        if not np.array_equal(asked, nominal):
            asked, homes, clearances = self._last_homes = self._homes(nominal)
        strayed = np.sqrt((centres[..., 0] - asked[:, 0]) ** 2 + (centres[..., 1] - asked[:, 1]) ** 2)
        wanted = _SOONEST * (clearances - strayed - radii) <= self._fastest * until
        planes, neighbours = self._locator.planes, self._locator.mesh.neighbours
        local = np.ascontiguousarray(self._shape.to_local(centres))
        least = _least_on_circles(
            planes, neighbours, self._at_corners, homes.triangle, homes.inside, local, radii, wanted
        )
        return np.where(least < self._deepest, least, NEVER)
