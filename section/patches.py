"""A section with concrete added to it or replaced in it.

New concrete keeps the strains of the section's law, so its strength is a weight on its area.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from section.compiled import Floats
from section.fibres import Fibres, Geometries, Indices, cut_into_fibres, fibres_of
from section.geometry import Shape
from section.members import BAR_AREA, Body, Members
from section.parts import AREA

_SLIVER = 1e-3  # mm²


def _polygons(pieces: Geometries) -> tuple[Geometries, Indices]:
    parts, piece = shapely.get_parts(pieces, return_index=True)
    solid = shapely.area(parts) > _SLIVER
    return parts[solid], piece[solid]


def split_fibres(
    fibres: Fibres, region: shapely.Geometry, centres: Floats, diameters: Floats
) -> tuple[Fibres, Indices]:
    """Fibres that lie wholly in or out of a region, and for each the one it was; −1 in the region."""
    within = shapely.intersection(fibres.cells, region)
    inside, outside = shapely.area(within), shapely.area(fibres.cells) - shapely.area(within)
    cut = np.minimum(inside, outside) > 10.0 * _SLIVER
    if not cut.any():
        return fibres, np.where(inside > outside, -1, np.arange(len(cut)))
    new, old = (
        np.where(whole, fibres.cells, shapely.Polygon()) for whole in (inside > outside, inside <= outside)
    )
    new[cut], old[cut] = within[cut], shapely.difference(fibres.cells[cut], region)
    cells, piece = _polygons(np.concatenate([new, old]))
    is_old, source = np.divmod(piece, len(cut))
    # Pieces may lie side by side, so the new and the old ones form columns of their own.
    columns = fibres.columns[source] + is_old * (fibres.columns.max() + 1)
    found, kept = fibres_of(cells, columns, fibres.tangents[source], centres, diameters)
    return found, np.where(is_old, source, -1)[kept]


def grown_fibres(
    fibres: Fibres, grown: Shape, added: shapely.Geometry, centres: Floats, diameters: Floats
) -> tuple[Fibres, Indices]:
    """Those of added concrete with the old ones, and for each the one it was; −1 for a new one."""
    outer = cut_into_fibres(grown, centres[:0], diameters[:0])
    cells, source = _polygons(shapely.intersection(outer.cells, added))
    found, kept = fibres_of(
        np.concatenate([cells, fibres.cells]),
        np.concatenate([outer.columns[source], fibres.columns + outer.columns.max() + 1]),
        np.concatenate([outer.tangents[source], fibres.tangents]),
        centres,
        diameters,
    )
    return found, np.maximum(kept - len(cells), -1)


def _edges_of(area: shapely.Geometry) -> Floats:
    """(edges, 2, 2), with the area on their left."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(area)))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    return np.stack([points[:-1], points[1:]], axis=1)[ring[:-1] == ring[1:]]


@dataclass(frozen=True, eq=False, kw_only=True)
class PatchedBody(Body):
    """`shape` stays the first one, which sets the axes and the units. Generation 0 is its concrete."""

    grown: Shape
    patches: tuple[shapely.Geometry, ...]  # generations 1 on; they do not overlap
    generation: Indices  # of each fibre
    discs: Geometries = field(repr=False)  # the nominal bars

    def influence(self, points: Floats) -> Floats:
        """Added concrete moves with the face that it lies on."""
        lines = shapely.shortest_line(shapely.points(points), self.shape.polygon)
        return super().influence(shapely.get_coordinates(lines)[1::2])

    @cached_property
    def _borders(self) -> tuple[Floats, Indices, Floats]:
        """The ends of the edges of the whole and of each patch, their generation, and how they move."""
        edges = [self.grown.vertices[self.grown.edges], *map(_edges_of, self.patches)]
        ends, owner = np.concatenate(edges), np.repeat(np.arange(len(edges)), list(map(len, edges)))
        points = ends.reshape(-1, 2)
        return ends, owner, self.influence(points) if len(self.moving) else np.zeros((len(points), 0))

    @cached_property
    def _around_bars(self) -> Floats:
        """(patches, bars): the share of each bar's hole that lies in each patch."""
        shares = [shapely.area(shapely.intersection(self.discs, patch)) for patch in self.patches]
        return np.reshape(shares, (len(self.patches), len(self.discs))) / shapely.area(self.discs)

    def patched(self, members: Members, strengths: Floats, shifts: Floats | None) -> Members:
        """From what `members` gave. `strengths` is (members, generations), as multiples of the law's."""
        ends, owner, influence = self._borders
        moves = 0.0 if shifts is None else np.einsum("pv,mvd->mpd", influence, shifts)
        ends = self.shape.scale(ends.reshape(1, -1, 2) + moves).reshape(-1, len(owner), 4)
        outline = ends[:, : len(self.grown.rings[0].vertices), :2]
        members = members._replace(extremes=np.ascontiguousarray(outline.transpose(0, 2, 1)))
        differs = (strengths != 1.0).any(axis=0)
        count = max(len(ends), len(strengths))
        if self.fibres is not None:
            if not differs.any():
                return members
            fibres = np.broadcast_to(members.fibres, (count, *members.fibres.shape[1:])).copy()
            fibres[:, AREA] *= strengths[:, self.generation]
            return members._replace(fibres=fibres)
        used = (owner == 0) | differs[owner]
        edges = np.empty((count, used.sum(), 5))
        edges[..., :4], edges[..., 4] = ends[:, used], strengths[:, owner[used]] - (owner[used] > 0)
        around = 1.0 + np.einsum("mp,pb->mb", strengths[:, 1:] - 1.0, self._around_bars)
        holes = members.bars[:, BAR_AREA] * around
        return members._replace(edges=edges, bars=np.concatenate([members.bars, holes[:, None]], axis=1))
