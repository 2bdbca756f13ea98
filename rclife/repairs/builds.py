"""The nominal drawing as repairs change it: its outline, its bars and its patches of new concrete."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from diffusion.outlines import Outline
from rclife.kept import remembering
from rclife.project import limits
from rclife.project.base import Problem
from rclife.project.interventions import Intervention
from rclife.project.layout import layout_of, nominal_bars
from rclife.project.quantities import mean_of
from rclife.project.section import Section
from section.bars import EdgePattern, outside_bars, overlapping_bars
from section.compiled import Floats
from section.fibres import Indices
from section.geometry import SAME_POINT, Ring, Shape, place

NOWHERE = shapely.MultiPolygon()


class Patch(NamedTuple):
    area: shapely.Geometry
    treatment: Intervention


class LayerSource(NamedTuple):
    """The treatments that gave a layer its place, its diameter and its steel; None for the section."""

    placed_by: Intervention | None = None
    number: int = 0  # among the layers of `placed_by`
    pattern: EdgePattern | None = None
    sized_by: Intervention | None = None
    made_by: Intervention | None = None


@dataclass(frozen=True, eq=False)
class Build:
    """Bars keep their numbers for life. Concrete of generation 0 is the first; each patch is another."""

    section: Section
    first: Shape
    outline: Outline  # about the first centroid, so that map grid coordinates keep their digits
    shape: Shape  # each edge is `written` as the one that it stands for
    centres: Floats
    diameters: Floats
    layer: Indices
    sources: tuple[LayerSource, ...]
    circles: Indices  # a bar gets a new number here whenever its perimeter changes
    patches: tuple[Patch, ...] = ()
    # What has changed since the build before.
    before: "Build | None" = None
    cast: shapely.Geometry = NOWHERE
    elders: tuple[int, ...] = (0,)  # what each generation was; −1 for the one just cast
    new_bars: Indices = field(default_factory=lambda: np.zeros(0, np.intp))

    def in_drawing(self, area: shapely.Geometry) -> shapely.Geometry:
        """From the coordinates of `outline`."""
        return shapely.transform(area, lambda points: points + self.first.centroid)

    def next(self) -> "Build":
        elders = tuple(range(len(self.patches) + 1))
        return replace(self, before=self, cast=NOWHERE, elders=elders, new_bars=np.zeros(0, np.intp))

    def bars_of(self, layers: list[int]) -> Indices:
        return np.flatnonzero(np.isin(self.layer, layers))


@remembering(4)
def first_build(section: Section) -> Build:
    layout = layout_of(section)
    shape, sources = layout.shape, (LayerSource(),) * len(section.layers)
    outline = Outline.of([ring.vertices - shape.centroid for ring in shape.rings])
    bars = layout.centres, layout.diameters, layout.layer
    return Build(section, shape, outline, shape, *bars, sources, np.arange(len(layout.layer)))


def solid_part(area: shapely.Geometry) -> shapely.MultiPolygon:
    """Without the slivers that round-off leaves along shared borders."""
    parts = shapely.get_parts(area)
    return shapely.MultiPolygon(list(parts[shapely.area(parts) > SAME_POINT * shapely.length(parts)]))


def with_patch(build: Build, area: shapely.Geometry, treatment: Intervention) -> Build:
    left = [solid_part(patch.area.difference(area)) for patch in build.patches]
    kept = [number for number, rest in enumerate(left) if not rest.is_empty]
    patches = (*(Patch(left[n], build.patches[n].treatment) for n in kept), Patch(area, treatment))
    return replace(build, patches=patches, cast=area, elders=(0, *(n + 1 for n in kept), -1))


def with_outline(build: Build, outline: Outline, treatment: Intervention) -> Build:
    rings = (
        Ring(vertices + build.first.centroid, first.written[owners[:, 1]])
        for vertices, owners, first in zip(outline.rings, outline.owners, build.first.rings, strict=True)
    )
    added = build.in_drawing(solid_part(outline.polygon.difference(build.outline.polygon)))
    return with_patch(replace(build, outline=outline, shape=Shape(tuple(rings))), added, treatment)


def _check_fit(build: Build, keys: list[tuple[str | int, ...]]) -> None:
    """`keys` names what to blame for each new bar."""
    new = build.new_bars
    if outside := next(outside_bars(build.shape, build.centres[new], build.diameters[new]), None):
        raise Problem(outside[1], *keys[outside[0]])
    if pair := next(overlapping_bars(build.centres, build.diameters), None):
        own, other = pair if pair[0] in new else pair[::-1]
        cause = f"the bar at {place(build.centres[own])} overlaps the one at {place(build.centres[other])}"
        raise Problem(f"{cause} in layer {build.layer[other]}", *keys[int(np.searchsorted(new, own))])


def _new_circles(build: Build, count: int) -> Indices:
    return build.circles.max(initial=-1) + 1 + np.arange(count)


def with_layers(build: Build, treatment: Intervention) -> Build:
    layers, first_layer = treatment.new_layers, len(build.sources)
    section, sources, groups = build.section.model_copy(update={"layers": layers}), [], [np.zeros((0, 2))]
    for index in range(len(layers)):
        try:
            pattern, centres = nominal_bars(section, build.shape, index)
        except Problem as problem:
            raise Problem(str(problem), "bars", *problem.path[2:]) from None
        sources.append(LayerSource(treatment, index, pattern, None, treatment))
        groups.append(centres)
        if len(build.layer) + sum(map(len, groups)) > limits.BARS:
            raise Problem(f"brings the section to more bars than the limit of {limits.BARS:,}", "bars", index)
    own: NDArray[np.intp] = np.repeat(np.arange(len(layers)), [len(centres) for centres in groups[1:]])
    build = replace(
        build,
        centres=np.concatenate([build.centres, *groups]),
        diameters=np.append(build.diameters, np.array([mean_of(layer.diameter) for layer in layers])[own]),
        layer=np.append(build.layer, first_layer + own),
        sources=(*build.sources, *sources),
        circles=np.append(build.circles, _new_circles(build, len(own))),
        new_bars=len(build.layer) + np.arange(len(own)),
    )
    _check_fit(build, [("bars", index) for index in own.tolist()])
    return build


def with_new_steel(build: Build, layers: list[int], diameter: float | None, treatment: Intervention) -> Build:
    bars, sources = build.bars_of(layers), list(build.sources)
    for number in layers:
        sized_by = sources[number].sized_by if diameter is None else treatment
        sources[number] = sources[number]._replace(sized_by=sized_by, made_by=treatment)
    build = replace(build, sources=tuple(sources), new_bars=bars)
    if diameter is None:
        return build
    diameters, circles = build.diameters.copy(), build.circles.copy()
    diameters[bars], circles[bars] = diameter, _new_circles(build, len(bars))
    build = replace(build, diameters=diameters, circles=circles)
    _check_fit(build, [("diameter",)] * len(bars))
    return build
