"""Concrete cut into fibres, thin near its faces, and the fibres that each bar's rust can split."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree, Voronoi

from section.compiled import Floats
from section.geometry import SAME_POINT, Shape, angle_between, cross_2d

Geometries = NDArray[Any]
Indices = NDArray[np.intp]

_FIRST_LAYER, _LAYER_GROWTH = 5.0, 1.2
_COLUMN_WIDTH, _MOST_COLUMNS = 25.0, 150
_LARGE_SECTION = 1500.0
_COLUMNS_TOGETHER = 4
_CORNER = math.radians(25.0)
# A corner bar also splits a second face that is at most this many times as far away as the first.
_SECOND_FACE = 1.5


@dataclass(frozen=True, eq=False)
class Fibres:
    """They lie in columns that run inward from the faces. Drawing coordinates, mm."""

    cells: Geometries
    solids: Geometries  # the cells less the bars in them; areas, centres and spreads are of these
    centres: Floats
    areas: Floats
    spreads: Floats  # (3, fibres): xx, xy and yy second moments about the centre, per unit area
    corners: Floats  # (fibres, 4, 2)
    columns: Indices  # of each; those of one column come in their order from the face
    tangents: Floats  # (fibres, 2): along the face of each one's column

    @cached_property
    def outermost(self) -> NDArray[np.int64]:
        """The first fibre of each column."""
        return np.unique(self.columns, return_index=True)[1].astype(np.int64)

    @property
    def inner_points(self) -> Floats:
        """The centres, moved into their cell where a curved one does not hold its own."""
        points = self.centres.copy()
        stray = ~shapely.contains_xy(self.cells, *points.T)
        points[stray] = shapely.get_coordinates(shapely.point_on_surface(self.cells[stray]))
        return points


class CoverZones(NamedTuple):
    """For bar i, entries starts[i]:starts[i + 1] give the share of each fibre that cracks or spalls."""

    starts: NDArray[np.int64]
    fibre: NDArray[np.int64]
    cracks: Floats
    spalls: Floats
    width: Floats  # per bar: the width over which its crack is smeared

    @classmethod
    def none(cls, bars: int) -> "CoverZones":
        empty = np.zeros(0)
        return cls(np.zeros(bars + 1, np.int64), np.zeros(0, np.int64), empty, empty, np.ones(bars))

    def by_generation(self, of_fibre: Indices, generations: int) -> "CoverZones":
        """With the entries of bar i and generation g of the concrete in group i × generations + g."""
        bars = len(self.width)
        group = np.repeat(np.arange(bars), np.diff(self.starts)) * generations + of_fibre[self.fibre]
        order = np.argsort(group, kind="stable")
        starts = np.searchsorted(group[order], np.arange(bars * generations + 1)).astype(np.int64)
        return CoverZones(starts, self.fibre[order], self.cracks[order], self.spalls[order], self.width)


def _voronoi_cells(points: Floats, shape: Shape) -> Geometries:
    span = float(np.ptp(shape.vertices, axis=0).max())
    far = 10.0 * span * np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])
    diagram = Voronoi(np.concatenate([points - shape.centroid, far]))
    regions = [diagram.regions[region] for region in diagram.point_region[: len(points)]]
    owners = np.repeat(np.arange(len(points)), [len(region) for region in regions])
    vertices = diagram.vertices[np.concatenate(regions)] + shape.centroid
    return shapely.convex_hull(shapely.multipoints(vertices, indices=owners))


def _stations(shape: Shape, refinement: float) -> tuple[Floats, Floats]:
    """Middles and directions of short stretches of the faces, none of which turns a corner."""
    width = max(_COLUMN_WIDTH, shape.polygon.length / _MOST_COLUMNS) / refinement
    ends = []
    for ring in shape.rings:
        after = np.roll(ring.vertices, -1, axis=0) - ring.vertices
        turns = np.abs(angle_between(np.roll(after, 1, axis=0), after))
        corners = np.flatnonzero(turns > _CORNER).tolist() or [0]
        for first, last in pairwise([*corners, corners[0] + len(after)]):
            run = shapely.LineString(ring.vertices[np.arange(first, last + 1) % len(after)])
            bend = turns[np.arange(first + 1, last) % len(after)].sum()
            count = math.ceil(max(run.length / width, 2.0 * bend / _CORNER) - 1e-6)
            marks = shapely.line_interpolate_point(run, np.linspace(0, 1, 2 * count + 1), normalized=True)
            marks = shapely.get_coordinates(marks)
            ends.append((marks[1::2], marks[2::2] - marks[:-1:2]))
    middles, chords = (np.concatenate(part) for part in zip(*ends, strict=True))
    return middles, chords / np.linalg.norm(chords, axis=1, keepdims=True)


def _layers(shape: Shape, refinement: float) -> Geometries:
    layers, core = [], shape.polygon
    depth, thickness = 0.0, _FIRST_LAYER / refinement
    while not core.is_empty:
        depth += thickness
        inner = shape.polygon.buffer(-depth, quad_segs=3)
        layers.append(core.difference(inner))
        core, thickness = inner, thickness * _LAYER_GROWTH ** (1.0 / refinement)
    return np.array(layers, dtype=object)


def _spreads(cells: Geometries, centres: Floats, areas: Floats) -> Floats:
    parts, cell_of_part = shapely.get_parts(shapely.orient_polygons(cells), return_index=True)
    rings, part_of_ring = shapely.get_rings(parts, return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    cell = cell_of_part[part_of_ring[ring]]
    points = points - centres[cell]
    (x0, y0), (x1, y1) = points[:-1].T, points[1:].T
    twice_area = (x0 * y1 - x1 * y0) * (ring[:-1] == ring[1:])
    terms = (
        x0 * x0 + x0 * x1 + x1 * x1,
        x0 * y0 + x1 * y1 + (x0 * y1 + x1 * y0) / 2.0,
        y0 * y0 + y0 * y1 + y1 * y1,
    )
    return np.array([np.bincount(cell[:-1], twice_area * term / 12.0) for term in terms]) / areas


def _corners(cells: Geometries, tangents: Floats) -> Floats:
    """The vertices furthest out along the four diagonals of each cell's own axes."""
    points, cell = shapely.get_coordinates(cells, return_index=True)
    along, across = np.sum(points * tangents[cell], axis=1), cross_2d(tangents[cell], points)
    last = np.cumsum(np.bincount(cell)) - 1
    # Leaning across picks the outer vertex of a mitred or slightly curved cell.
    diagonals = [a * along + 2.0 * b * across for a in (1, -1) for b in (1, -1)]
    return np.stack([points[np.lexsort((diagonal, cell))[last]] for diagonal in diagonals], axis=1)


def _less_bars(cells: Geometries, centres: Floats, diameters: Floats) -> Geometries:
    # A 16-gon this much wider has the circle's area.
    discs = shapely.buffer(shapely.points(centres), diameters * 0.5 / math.sqrt(np.sinc(1 / 8)), quad_segs=4)
    cell, bar = shapely.STRtree(discs).query(cells, "intersects")
    solids = cells.copy()
    while len(cell):
        _, first = np.unique(cell, return_index=True)
        solids[cell[first]] = shapely.difference(solids[cell[first]], discs[bar[first]])
        cell, bar = np.delete(cell, first), np.delete(bar, first)
    return solids


def cut_into_fibres(shape: Shape, bar_centres: Floats, diameters: Floats, refinement: float = 1.0) -> Fibres:
    """The bars are those that displace concrete. Their holes are cut out rather than subtracted, because
    a hole whose concrete has gone would push where there is nothing."""
    # In a large section the cover is a small part of the whole, and needs fewer layers.
    refinement *= float(np.clip(math.sqrt(_LARGE_SECTION / shape.size), 0.7, 1.0))
    middles, tangents = _stations(shape, refinement)
    layers = _layers(shape, refinement)
    pieces = shapely.intersection(_voronoi_cells(middles, shape)[:, None], layers[None, :])
    cells, piece = shapely.get_parts(pieces.ravel(), return_index=True)
    column = piece // len(layers)
    return fibres_of(cells, column, tangents[column], bar_centres, diameters)[0]


def _layer_by_layer(columns: Indices) -> Indices:
    """An order that takes a few columns together. The kernels skip whole blocks of fibres, and a block
    along a face is more often all in tension than one that runs inward."""
    by_column = np.argsort(columns, kind="stable")
    own = columns[by_column]
    ranks = np.arange(len(own)) - np.searchsorted(own, own)
    return by_column[np.lexsort((ranks, own // _COLUMNS_TOGETHER))]


def fibres_of(
    cells: Geometries, columns: Indices, tangents: Floats, bar_centres: Floats, diameters: Floats
) -> tuple[Fibres, Indices]:
    """The cells of each column come in their order from the face. Also gives the cell that each fibre is."""
    solids = _less_bars(cells, bar_centres, diameters)
    kept = np.flatnonzero(shapely.area(solids) > 1e-3)
    kept = kept[_layer_by_layer(columns[kept])]
    cells, solids, tangents = cells[kept], solids[kept], tangents[kept]
    centres, areas = shapely.get_coordinates(shapely.centroid(solids)), shapely.area(solids)
    spreads, corners = _spreads(solids, centres, areas), _corners(cells, tangents)
    return Fibres(cells, solids, centres, areas, spreads, corners, columns[kept], tangents), kept


def _faces_split(shape: Shape, centres: Floats, depths: Floats) -> tuple[Indices, Indices, Floats]:
    """Pairs of a bar and an edge that its rust splits, and the way from the bar to that edge."""
    ends = shape.vertices[shape.edges]
    bar, edge = shapely.STRtree(shapely.linestrings(ends)).query(
        shapely.points(centres), "dwithin", _SECOND_FACE * depths + SAME_POINT
    )
    side, from_start = ends[edge, 1] - ends[edge, 0], centres[bar] - ends[edge, 0]
    along = np.sum(from_start * side, axis=1) / np.sum(side * side, axis=1)
    ways = np.clip(along, 0.0, 1.0)[:, None] * side - from_start
    lengths = np.linalg.norm(ways, axis=1)
    nearest = lengths < depths[bar] + SAME_POINT
    outward = np.zeros_like(centres)
    np.add.at(outward, bar[nearest], ways[nearest])
    outward /= np.linalg.norm(outward, axis=1, keepdims=True) + SAME_POINT
    square_on = (np.abs(along - 0.5) < 0.5 + 1e-9) & (cross_2d(side, from_start) > 0.0)
    not_behind = np.sum(ways * outward[bar], axis=1) > -0.6 * lengths
    not_shielded = KDTree(centres).query(centres[bar] + ways)[0] > lengths - SAME_POINT
    split = nearest | (square_on & not_behind & not_shielded)
    return bar[split], edge[split], ways[split]


def _segments(starts: Floats, ends: Floats) -> Geometries:
    return shapely.linestrings(np.stack([starts, ends], axis=1))


def _cover_of_bars(shape: Shape, centres: Floats) -> tuple[Geometries, Geometries, Floats]:
    """What each bar cracks and spalls, and its width along the face; docs/damage.md gives the rules."""
    depths = shapely.distance(shapely.points(centres), shape.polygon.boundary)
    own = _voronoi_cells(centres, shape)
    bar, edge, ways = _faces_split(shape, centres, depths)
    sideways = ways[:, ::-1] * [1.0, -1.0] * (depths[bar] / np.linalg.norm(ways, axis=1))[:, None]
    chords = shapely.intersection(_segments(centres[bar] - sideways, centres[bar] + sideways), own[bar])
    widths = 2.0 * depths
    np.minimum.at(widths, bar, shapely.length(chords))

    # The corner between two split faces goes with them, however sharp it is.
    starts, ends = (bar * len(shape.vertices) + vertex for vertex in shape.edges[edge].T)
    corner_bar, corner = np.divmod(np.intersect1d(starts, ends), len(shape.vertices))
    ways = np.concatenate([ways, shape.vertices[corner] - centres[corner_bar]])
    bar = np.concatenate([bar, corner_bar])
    origins, radii = centres[bar], depths[bar]
    outward = ways / np.linalg.norm(ways, axis=1, keepdims=True)
    around = shapely.buffer(_segments(origins, origins + ways), radii, quad_segs=6)
    out_to_air = _segments(origins, origins + ways + radii[:, None] * outward)
    in_front = shapely.buffer(out_to_air, radii, cap_style="flat")

    def by_bar(pieces: Geometries) -> Geometries:
        groups = np.split(pieces[np.argsort(bar)], np.cumsum(np.bincount(bar))[:-1])
        return np.array([shapely.union_all(group) for group in groups], dtype=object)

    cracked = shapely.intersection(by_bar(around), own)
    return cracked, shapely.intersection(by_bar(in_front), cracked), widths


def cover_zones(shape: Shape, fibres: Fibres, centres: Floats, diameters: Floats) -> CoverZones:
    """The zones follow from where the bars lie, not from how they are grouped into layers."""
    if not len(centres):
        return CoverZones.none(0)
    cracked, spalled, widths = _cover_of_bars(shape, centres)
    bar, fibre = shapely.STRtree(fibres.cells).query(cracked, "intersects")
    cracks, spalls = (
        shapely.area(shapely.intersection(zone[bar], fibres.solids[fibre])) / fibres.areas[fibre]
        for zone in (cracked, spalled)
    )
    starts = np.searchsorted(bar, np.arange(len(centres) + 1)).astype(np.int64)
    return CoverZones(starts, fibre.astype(np.int64), cracks, spalls, np.maximum(widths, diameters))
