"""What each application of a schedule does to the nominal section, if it can be done at all."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
import shapely

import diffusion
from rclife.errors import ProjectError
from rclife.kept import remembering
from rclife.project import limits
from rclife.project.base import Problem
from rclife.project.chloride import Zone
from rclife.project.interventions import (
    ChlorideExtraction,
    Intervention,
    OnFaces,
    OnLayers,
    Overlay,
    ReplaceBars,
    ReplaceConcrete,
    treatment_of,
)
from rclife.project.project import Project
from rclife.project.quantities import mean_of
from rclife.project.references import numbers_of, treated_edges
from rclife.repairs import builds
from rclife.repairs.builds import NOWHERE, Build
from rclife.repairs.clearances import check_depth, check_room
from rclife.repairs.schedule import Schedule, check_year, refusal
from section.fibres import Indices
from section.geometry import Ring

_STEEL_DENSITY = 7850.0  # kg/m³


@dataclass(frozen=True, eq=False)
class Works:
    """Lengths are in mm, in the drawing's coordinates."""

    treatment: Intervention
    build: Build  # the section afterwards
    face_length: float = 0.0  # of the faces that it treats, as they were before
    steel_mass: float = 0.0  # kg per metre of member that it places
    faces: shapely.Geometry = NOWHERE  # the lines of those faces
    cleaned: shapely.Geometry = NOWHERE  # the concrete that it takes chloride from
    bars: Indices = field(default_factory=lambda: np.zeros(0, np.intp))  # that it places or protects
    on_chloride: tuple[diffusion.Treatment, ...] = ()
    rebuilds: bool = False  # otherwise `build` is also the section before


def _placing_steel(works: Works, build: Build) -> Works:
    area = np.pi / 4.0 * float(np.sum(build.diameters[build.new_bars] ** 2))
    return replace(works, build=build, bars=build.new_bars, steel_mass=_STEEL_DENSITY * 1e-6 * area)


def _on_layers(build: Build, treatment: OnLayers) -> Works:
    layers = numbers_of(treatment.layers, len(build.sources), "layer")
    if not layers:
        raise Problem("names no layer" if build.sources else "the section has no bars", "layers")
    works = Works(treatment, build, bars=build.bars_of(layers))
    if not isinstance(treatment, ReplaceBars):
        return works
    diameter = None if treatment.diameter is None else mean_of(treatment.diameter)
    return _placing_steel(works, builds.with_new_steel(build.next(), layers, diameter, treatment))


def _replacing(works: Works, treatment: ReplaceConcrete, zones: list[Zone]) -> Works:
    build, patches = works.build, [Ring.of(zone.outline) for zone in zones]
    areas = [builds.solid_part(patch.polygon.intersection(build.shape.polygon)) for patch in patches]
    faces = shapely.union_all([works.faces, *(build.shape.polygon.boundary & p.polygon for p in patches)])
    cleaned = builds.solid_part(shapely.union_all([works.cleaned, *areas]))
    outlines = (tuple((x, y) for x, y in patch.vertices.tolist()) for patch in patches)
    return replace(
        works,
        build=build if cleaned.is_empty else builds.with_patch(build.next(), cleaned, treatment),
        faces=faces,
        face_length=faces.length,
        cleaned=cleaned,
        on_chloride=(*works.on_chloride, *map(diffusion.Patch, outlines)),
    )


def _on_faces(build: Build, treatment: OnFaces, zones: tuple[Zone, ...]) -> Works:
    marks = treated_edges(treatment, build.section, build.first)
    edges = tuple((ring, int(edge)) for ring, marked in enumerate(marks) for edge in np.flatnonzero(marked))
    replaced = [zones[number] for number in numbers_of(getattr(treatment, "zones", ()), len(zones), "zone")]
    if not edges and not replaced:
        raise Problem("names no edge", "edges")
    chosen = np.concatenate(build.outline.chosen(edges))
    faces = build.in_drawing(shapely.MultiLineString(list(build.outline.segments[chosen])))
    works = Works(treatment, build, faces.length, faces=faces)
    if isinstance(treatment, Overlay):
        check_room(build, chosen, treatment.thickness)
        overlay = diffusion.Overlay(edges, treatment.thickness)
        grown = builds.with_outline(build.next(), build.outline.overlaid(overlay), treatment)
        return _placing_steel(replace(works, on_chloride=(overlay,)), builds.with_layers(grown, treatment))
    if not isinstance(treatment, ReplaceConcrete | ChlorideExtraction):
        return replace(works, on_chloride=(diffusion.Coating(edges),))
    if edges and treatment.depth is not None:
        depth, is_new = mean_of(treatment.depth), isinstance(treatment, ReplaceConcrete)
        check_depth(build, chosen, depth)
        removal = diffusion.Replacement(edges, depth) if is_new else diffusion.Extraction(edges, depth)
        works = replace(
            works, cleaned=build.in_drawing(build.outline.region(removal)), on_chloride=(removal,)
        )
    return _replacing(works, treatment, replaced) if isinstance(treatment, ReplaceConcrete) else works


@remembering(1024)
def _works(build: Build, treatment: Intervention, zones: tuple[Zone, ...]) -> Works:
    if isinstance(treatment, OnFaces):
        works = _on_faces(build, treatment, zones)
    elif isinstance(treatment, OnLayers):
        works = _on_layers(build, treatment)
    else:
        works = _placing_steel(Works(treatment, build), builds.with_layers(build.next(), treatment))
    face_length = getattr(treatment, "face_width", None) or works.face_length
    return replace(works, rebuilds=works.build is not build, face_length=face_length)


def works_of(project: Project, schedule: Schedule) -> tuple[Works, ...]:
    """One for each application. Raises `ProjectError`, by name, for one that is impossible."""
    if not schedule:
        return ()
    if project.chloride and project.chloride.initiation == "parabolic":
        cause = 'repairs need the 2D solve, but chloride.initiation is "parabolic"'
        raise refusal(project, schedule[0].intervention, cause)
    if len(schedule) > limits.APPLICATIONS:
        cause = f"brings the schedule to more than the limit of {limits.APPLICATIONS} applications"
        raise refusal(project, schedule[-1].intervention, cause)
    if any(later.year < earlier.year for earlier, later in pairwise(schedule)):
        raise ProjectError("schedule: the years must rise")
    overlays = [intervention for _, intervention in schedule if isinstance(intervention, Overlay)]
    if len(overlays) > limits.OVERLAYS:
        cause = f"the section is overlaid {len(overlays)} times; the limit is {limits.OVERLAYS}"
        raise refusal(project, overlays[-1], cause)
    build, zones = builds.first_build(project.section), project.chloride.zones if project.chloride else ()
    found: list[Works] = []
    for year, intervention in schedule:
        check_year(project, year, intervention)
        try:
            works = _works(build, treatment_of(intervention), zones)
        except (Problem, diffusion.DiffusionError) as error:
            when = f", in {project.calendar.name(year)}" if found else ""
            raise refusal(project, intervention, f"{error}{when}", *getattr(error, "path", ())) from None
        found.append(works)
        build = works.build
    return tuple(found)
