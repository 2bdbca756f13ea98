"""A batch of sampled members in the flat form that the kernels read.

An array whose first axis has length one holds for every member.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from section.compiled import Floats, allocating_kernel, vector_kernel
from section.corrosion import UNIFORM
from section.fibres import CoverZones, Fibres
from section.geometry import Shape
from section.materials import Values

Doses = NDArray[np.float32]

# What the penetration grows with: time since initiation, a power of it, or the bar's dose.
# With AREA_BY_DOSE the rate gives the loss of area itself.
BY_TIME, BY_POWER_OF_TIME, BY_DOSE, AREA_BY_DOSE = range(4)
NO_CRACKS, VIDAL, MOLINA = range(3)

# Rows of Members.bars, Damage.bars and Damage.law.
BAR_X, BAR_Y, DIAMETER, BAR_AREA, BAR_YIELD = range(5)
INITIATION, RATE, PITTING_FACTOR, CRACKING, SPALLING = range(5)
DUCTILITY_COEFFICIENT, DUCTILITY_EXPONENT, STRENGTH_LOSS, SOFTENING, PEAK_STRAIN, SPALLED_RATE = range(6)
CONCRETE_RATE, STRENGTH_LOSS_LIMIT = 6, 7
# Further rows after a repair. Of Members.bars: the area of its hole, weighted by the strength around it.
HOLE = 5
# Of Damage.bars: the penetration so far, the time or dose that made it, the penetration beyond which the bar
# is bare, and the end of its protection with the share of the rate until then. Then, for each generation
# of concrete, the penetration from which its cracking counts.
CARRIED, CLOCK, BARE_AT, PROTECTED_UNTIL, PROTECTED_RATE, ORIGINS = range(5, 11)


class Members(NamedTuple):
    """Intact members, in the kernels' coordinates (see `section.stresses`); diameters stay in mm."""

    laws: Floats  # (members, law)
    edges: Floats  # (members, edges, 4); none when the concrete is in fibres
    fibres: Floats  # (members, 6, fibres)
    corners: Floats  # (members, 8, fibres): x of the four corners, then y
    outermost: NDArray[np.int64]  # the fibres at the faces
    extremes: Floats  # (members, 2, points)
    bars: Floats  # (members, 5, bars)
    holes: int  # how many bars displace concrete of the polygon; fibres come with theirs cut out


class Damage(NamedTuple):
    """What drives the damage of each member. A dose is the time integral of the attacking agent."""

    growth: int
    shape: int
    crack_law: int
    law: Floats  # (members, 8)
    bars: Floats  # (members, 5, bars); cracking and spalling are penetrations
    times: Floats
    bar_doses: Doses  # (members, times, bars), counted from initiation
    fibre_doses: Doses  # (members, times, fibres)
    zones: CoverZones  # after a repair, in one group for each bar and generation of concrete
    scars: Floats  # (members, 2, fibres) or none: the most that is left of each, and the least spalled


@vector_kernel
def _add_weighted(target: Floats, factors: Floats, scale: float, weights: Floats) -> None:
    for vertex in range(len(factors)):
        factor, weight = factors[vertex] * scale, weights[vertex]
        for i in range(len(target)):
            target[i] += factor * weight[i]


@allocating_kernel
def _warp(
    rows: Floats,
    corners: Floats,
    moves: Floats,
    size: float,
    at: Floats,
    by_x: Floats,
    by_y: Floats,
    at_corners: Floats,
) -> None:
    """Move and stretch fibres with the vertices. For this, BLAS would start threads of its own."""
    for member in range(len(moves)):
        stretch = np.ones(rows.shape[2])
        for axis, slopes in enumerate((by_x, by_y)):
            _add_weighted(rows[member, axis], moves[member, axis], 1.0 / size, at)
            _add_weighted(corners[member, axis], moves[member, axis], 1.0 / size, at_corners)
            _add_weighted(stretch, moves[member, axis], 1.0, slopes)
        for i in range(len(stretch)):
            rows[member, 2, i] *= max(stretch[i], 0.0)


@dataclass(frozen=True, eq=False)
class Body:
    """The nominal concrete, and how it follows the vertices that vary from member to member."""

    shape: Shape
    deducts_bars: bool
    fibres: Fibres | None = None
    moving: NDArray[np.intp] = field(default_factory=lambda: np.zeros(0, np.intp))
    _influence: dict[str, Floats] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        if self.fibres is not None and len(self.moving):
            centres = self.fibres.inner_points
            at, right, above = (self.influence(centres + step) for step in ([0, 0], [0.1, 0], [0, 0.1]))
            corners = self.influence(self.fibres.corners.transpose(1, 0, 2).reshape(-1, 2))
            found = {"at": at, "x": (right - at) / 0.1, "y": (above - at) / 0.1, "corners": corners}
            self._influence.update({name: weights.T.copy() for name, weights in found.items()})

    def influence(self, points: Floats) -> Floats:
        """How far each point follows each of the moving vertices."""
        return self.shape.influence(points, self.moving)

    def _fibre_rows(self, shifts: Floats) -> tuple[Floats, Floats]:
        if self.fibres is None:
            return np.zeros((1, 6, 0)), np.zeros((1, 8, 0))
        fibres, size = self.fibres, self.shape.size
        rows = np.vstack(
            [self.shape.scale(fibres.centres).T, fibres.areas / size**2, fibres.spreads / size**2]
        )
        corners = self.shape.scale(fibres.corners).T.reshape(2, -1)
        rows, corners = (np.repeat(nominal[None], len(shifts), axis=0) for nominal in (rows, corners))
        if follow := self._influence:
            moves = np.ascontiguousarray(shifts.transpose(0, 2, 1))
            _warp(rows, corners, moves, size, follow["at"], follow["x"], follow["y"], follow["corners"])
        return rows, corners.reshape(len(corners), 8, -1)

    def members(
        self,
        laws: Floats,
        centres: Floats,
        diameters: Floats,
        yield_strengths: Values,
        shifts: Floats | None = None,
    ) -> Members:
        """`centres` is (members, bars, 2), and `shifts` (members, moving vertices, 2), in mm."""
        shape = self.shape
        if shifts is None or not len(self.moving):
            shifts = np.zeros((1, len(self.moving), 2))
        vertices = np.repeat(shape.vertices[None], len(shifts), axis=0)
        vertices[:, self.moving] += shifts
        vertices = shape.scale(vertices)
        edges = shape.edges if self.fibres is None else shape.edges[:0]
        bars = np.empty((len(laws), 5, centres.shape[1]))
        bars[:, :2] = shape.scale(centres).transpose(0, 2, 1)
        bars[:, DIAMETER] = diameters
        bars[:, BAR_AREA] = np.pi / 4.0 * (diameters / shape.size) ** 2
        bars[:, BAR_YIELD] = yield_strengths
        return Members(
            laws,
            np.ascontiguousarray(vertices[:, edges].reshape(len(vertices), len(edges), 4)),
            *self._fibre_rows(shifts),
            np.zeros(0, np.int64) if self.fibres is None else self.fibres.outermost,
            np.ascontiguousarray(vertices[:, : len(shape.rings[0].vertices)].transpose(0, 2, 1)),
            bars,
            centres.shape[1] if self.deducts_bars and self.fibres is None else 0,
        )


def no_damage(bars: int, count: int = 1) -> Damage:
    """Members that never deteriorate; the starting point for those that do."""
    rows = np.zeros((count, 5, bars))
    rows[:, [INITIATION, CRACKING, SPALLING]] = np.inf
    law = np.zeros((count, 8))
    law[:, [DUCTILITY_COEFFICIENT, PEAK_STRAIN, SPALLED_RATE]] = 1.0
    nothing = np.zeros((count, 0, 0), np.float32)
    times = np.array([0.0, 1.0])
    zones, scars = CoverZones.none(bars), np.zeros((0, 2, 0))
    return Damage(BY_TIME, UNIFORM, NO_CRACKS, law, rows, times, nothing, nothing, zones, scars)
