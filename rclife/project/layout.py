"""From the drawing in the project to a checked shape with bars."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rclife.kept import remembering
from rclife.project import limits
from rclife.project.base import Path, Problem, shown
from rclife.project.carbonation import CarbonatingFaces, Carbonation
from rclife.project.chloride import Chloride, Exposure, VoidEdges, Zone
from rclife.project.quantities import mean_of
from rclife.project.section import CircleLayer, Edges, EdgesLayer, Layer, LineLayer, PointsLayer, Section
from section.bars import EdgePattern, along_edges, on_circle, on_line, outside_bars, overlapping_bars
from section.compiled import Floats
from section.geometry import GeometryError, Ring, Shape, check_void, place


def values(quantity: Any) -> Floats:
    """(members, 1) or (members, bars): the sampled values put in a quantity's place, or else its mean."""
    return quantity if isinstance(quantity, np.ndarray) else np.full((1, 1), mean_of(quantity))


def side_by_side(quantities: Sequence[Any]) -> Floats:
    """(members, quantities), for quantities that have one value per member."""
    if not any(isinstance(quantity, np.ndarray) for quantity in quantities):
        return np.array([[mean_of(quantity) for quantity in quantities]], dtype=float)
    return np.concatenate(np.broadcast_arrays(*map(values, quantities)), axis=1)


def coordinates(points: Sequence[tuple[Any, Any]]) -> Floats:
    """(members, points, 2)."""
    flat = side_by_side([coordinate for point in points for coordinate in point])
    return flat.reshape(len(flat), len(points), 2)


@contextmanager
def _at(*path: str | int) -> Iterator[None]:
    try:
        yield
    except GeometryError as error:
        raise Problem(str(error), *path) from None


def layer_centres(layer: Layer, pattern: EdgePattern | None) -> Floats:
    if isinstance(layer, PointsLayer):
        centres = coordinates(layer.points)
    elif isinstance(layer, LineLayer):
        ends = coordinates([layer.start, layer.end])
        centres = on_line(ends[:, 0], ends[:, 1], layer.count)
    elif isinstance(layer, CircleLayer):
        centre = coordinates([layer.centre])[:, 0]
        centres = on_circle(centre, values(layer.radius), layer.count, values(layer.start_angle))
    else:
        assert isinstance(layer, EdgesLayer) and pattern is not None
        centres = pattern.centres(*_depths(layer))
    if layer.offset is not None:
        centres = centres + np.stack(np.broadcast_arrays(*map(values, layer.offset)), axis=-1)
    return centres


def _depths(layer: EdgesLayer) -> tuple[Floats, Floats]:
    radius = values(layer.diameter) / 2.0
    return values(layer.cover) + radius, values(
        layer.cover if layer.end_cover is None else layer.end_cover
    ) + radius


@dataclass(frozen=True, eq=False)
class Layout:
    """The nominal shape and bars."""

    shape: Shape
    patterns: tuple[EdgePattern | None, ...]
    centres: Floats
    diameters: Floats
    layer: NDArray[np.intp]

    def bars(self, section: Section, count: int) -> tuple[Floats, Floats]:
        """Centres (count, bars, 2) and diameters (count, bars) of a section with sampled values in place."""
        centres, diameters = np.empty((count, len(self.layer), 2)), np.empty((count, len(self.layer)))
        starts = np.searchsorted(self.layer, np.arange(len(section.layers) + 1))
        for index, (layer, pattern) in enumerate(zip(section.layers, self.patterns, strict=True)):
            own = slice(starts[index], starts[index + 1])
            centres[:, own], diameters[:, own] = layer_centres(layer, pattern), values(layer.diameter)
        return centres, diameters

    def check_zones(self, zones: Sequence[Zone]) -> None:
        for index, zone in enumerate(zones):
            with _at("chloride", "zones", index, "outline"):
                if Ring.of(zone.outline).polygon.intersection(self.shape.polygon).area == 0.0:
                    raise GeometryError("lies wholly outside the concrete")


def _shape(section: Section) -> Shape:
    total = sum(map(len, section.rings))
    if total > limits.VERTICES:
        raise Problem(f"has {total:,} vertices; the limit is {limits.VERTICES:,}", "section")
    with _at("section", "outline"):
        rings = [Ring.of(coordinates(section.outline)[0])]
        span = np.ptp(rings[0].vertices, axis=0).max()
        if not limits.SMALLEST_SECTION <= span <= limits.LARGEST_SECTION:
            limit = f"{limits.SMALLEST_SECTION:g} to {limits.LARGEST_SECTION:,g} mm"
            raise GeometryError(f"measures {span:,g} mm across; the limit is {limit} (coordinates are in mm)")
    for index, void in enumerate(section.voids):
        with _at("section", "voids", index):
            rings.append(Ring.of(coordinates(void)[0]))
            check_void(rings[-1], rings[0], rings[1:-1])
    return Shape(tuple(rings))


def chosen_edges(
    section: Section, shape: Shape, void: int | None, edges: Edges, path: Path
) -> tuple[int, NDArray[np.bool_]]:
    """The ring, and a mark for each of its edges."""
    if void is not None and void >= len(section.voids):
        have = f"the voids are 0 to {len(section.voids) - 1}" if section.voids else "the section has no voids"
        raise Problem(f"void {void} does not exist; {have}", *path, "void")
    ring = 0 if void is None else void + 1
    written, count = shape.rings[ring].written, len(section.rings[ring])
    if isinstance(edges, str):
        return ring, np.ones(len(written), dtype=bool)
    for edge in edges:
        if edge >= count:
            owner = "the outline" if void is None else f"void {void}"
            raise Problem(f"edge {edge} does not exist; {owner} has edges 0 to {count - 1}", *path, "edges")
    chosen = np.isin(written, edges)
    if edges and not chosen.any():
        raise Problem(f"edge {edges[0]} has no length: its two vertices are the same", *path, "edges")
    return ring, chosen


def named_edges(
    section: Section, shape: Shape, edges: Edges, voids: Sequence[VoidEdges], path: Path
) -> Iterator[tuple[int, NDArray[np.bool_], Path]]:
    """`chosen_edges` of the outline and then of each void, with the place that names them."""
    yield *chosen_edges(section, shape, None, edges, path), path
    for index, part in enumerate(voids):
        where = (*path, "voids", index)
        yield *chosen_edges(section, shape, part.void, part.edges, where), where


def _pattern(section: Section, shape: Shape, index: int) -> EdgePattern | None:
    layer, path = section.layers[index], ("section", "layers", index)
    if not isinstance(layer, EdgesLayer):
        return None
    if not layer.edges:
        raise Problem("must name at least one edge", *path, "edges")
    ring, chosen = chosen_edges(section, shape, layer.void, layer.edges, path)
    depth, end_depth = (depth.item() for depth in _depths(layer))
    with _at(*path):
        return along_edges(
            shape, ring, chosen, depth, end_depth, count=layer.count, spacing=layer.spacing, most=limits.BARS
        )


def nominal_bars(section: Section, shape: Shape, index: int) -> tuple[EdgePattern | None, Floats]:
    """The pattern and the centres of one layer."""
    pattern = _pattern(section, shape, index)
    return pattern, layer_centres(section.layers[index], pattern)[0]


@remembering(8)
def layout_of(section: Section) -> Layout:
    """Raises `Problem` when the drawing cannot be built."""
    shape = _shape(section)
    patterns, layers = [], []
    for index in range(len(section.layers)):
        pattern, centres = nominal_bars(section, shape, index)
        patterns.append(pattern)
        layers.append(centres)
        if sum(map(len, layers)) > limits.BARS:
            raise Problem(f"has more bars than the limit of {limits.BARS:,}", "section", "layers")
    layer_of_bar = np.repeat(np.arange(len(layers)), [len(centres) for centres in layers]).astype(np.intp)
    centres = np.concatenate([np.zeros((0, 2)), *layers])
    diameters = np.array([mean_of(layer.diameter) for layer in section.layers])[layer_of_bar]
    if outside := next(outside_bars(shape, centres, diameters), None):
        raise Problem(outside[1], "section", "layers", int(layer_of_bar[outside[0]]))
    if overlap := next(overlapping_bars(centres, diameters), None):
        own, other = (int(layer_of_bar[bar]) for bar in overlap)
        name = section.layers[other].name
        owner = "the same layer" if own == other else f"layer {shown(name) if name else other}"
        first, second = (place(centres[bar]) for bar in overlap)
        cause = f"the bar at {first} overlaps the one at {second} in {owner}"
        raise Problem(cause, "section", "layers", own)
    return Layout(shape, tuple(patterns), centres, diameters, layer_of_bar)


def exposure_of_edges(
    agent: Chloride | Carbonation | None, section: Section, shape: Shape
) -> list[NDArray[np.intp]]:
    """For each ring of the shape and each of its edges, the number of its exposure, or −1."""
    owners = [np.full(len(ring.vertices), -1, dtype=np.intp) for ring in shape.rings]
    exposures: Sequence[Exposure | CarbonatingFaces] = agent.exposures if agent else ()
    for index, exposure in enumerate(exposures):
        path: Path = ("chloride" if isinstance(agent, Chloride) else "carbonation", "exposures", index)
        for ring, chosen, where in named_edges(section, shape, exposure.edges, exposure.voids, path):
            for edge in np.flatnonzero(chosen & (owners[ring] >= 0) & (owners[ring] != index)):
                cause = f"edge {shape.rings[ring].written[edge]} is already in exposure {owners[ring][edge]}"
                raise Problem(cause, *where, "edges")
            owners[ring][chosen] = index
    return owners


def open_edges(agents: Iterable[Chloride | Carbonation], section: Section, shape: Shape) -> NDArray[np.bool_]:
    """Marks the edges, ring after ring, that any of the agents enters by."""
    owners = [np.concatenate(exposure_of_edges(agent, section, shape)) for agent in (None, *agents)]
    return np.max(owners, axis=0) >= 0
