"""A schedule laid out for one model: all about its repairs that is the same in every life."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np
import shapely
from numpy.typing import NDArray

import diffusion
from rclife.ingress import knot_spacing
from rclife.kept import kept
from rclife.model import Model
from rclife.placing import Placing, scatter_of
from rclife.project.interventions import Coating, Overlay
from rclife.project.project import Project
from rclife.repairs.builds import Build, solid_part
from rclife.repairs.caches import cached, make_room_for
from rclife.repairs.chloride import applications_of, repaired_ingress
from rclife.repairs.fabric import Fabric, fabric_of
from rclife.repairs.materials import Materials
from rclife.repairs.schedule import Schedule
from rclife.repairs.works import Works, works_of
from section.compiled import Floats
from section.fibres import Fibres
from section.geometry import SAME_POINT

if TYPE_CHECKING:
    from diffusion.circles import Circles
    from diffusion.repaired import RepairedIngress

_CLOSEST_KNOTS = 0.3  # years; a start is out by less than this


@dataclass(frozen=True, eq=False)
class Reach:
    """How far the bars and fibres of a build lie from the concrete that a repair takes chloride from."""

    centres: Floats
    distances: Floats  # of the centres; negative within it
    away: Floats
    fibres: NDArray[np.bool_]

    def touches(self, placing: Placing, further: Floats | float) -> NDArray[np.bool_]:
        """(lives, bars), when it goes that much further than its nominal depth."""
        strays = np.sum((placing.below_faces - self.centres) * self.away, axis=2)
        return self.distances + strays - further < placing.diameters / 2.0


@cached(256)
def reach_of(works: Works, fabric: Fabric) -> Reach:
    centres, cleaned, fibres = fabric.build.centres, works.cleaned, fabric.body.fibres
    rest = solid_part(works.build.shape.polygon.difference(cleaned))
    points = shapely.points(centres)
    within = shapely.dwithin(points, cleaned, SAME_POINT)
    ways = np.zeros_like(centres)
    for among, border in ((~within, cleaned), (within, rest)):
        if not border.is_empty:
            ends = shapely.get_coordinates(shapely.shortest_line(points[among], border))
            ways[among] = ends[1::2] - ends[::2]
    lengths, sign = np.linalg.norm(ways, axis=1), np.where(within, -1.0, 1.0)
    away = -sign[:, None] * ways / np.maximum(lengths, SAME_POINT)[:, None]
    inner = np.zeros((0, 2)) if fibres is None else fibres.inner_points
    return Reach(centres, sign * lengths, away, shapely.dwithin(shapely.points(inner), cleaned, 0.0))


@dataclass(frozen=True, eq=False)
class Visit:
    """The repairs of one year, and the time until the next that are more than coatings."""

    year: float
    end: float  # inf for the last
    works: tuple[Works, ...]
    fabric: Fabric  # afterwards
    times: Floats  # at which concentration is computed, from just after these to just before the next


def _knots(year: float, end: float, horizon: float, upset: float) -> Floats:
    """Close after `upset`, the last year in which chloride was removed or concrete added."""
    times = [year]
    while len(times) < 2 or times[-1] < min(end, horizon):
        times.append(times[-1] + max(knot_spacing(times[-1] - upset), _CLOSEST_KNOTS))
    return np.minimum(times, end)


@cached(64)
def _bar_probe(ingress: RepairedIngress, circles: bytes) -> Circles:
    x, y, radii, scatter = np.frombuffer(circles).reshape(4, -1)
    return ingress.probe(np.column_stack([x, y]), radii, scatter)


@cached(16)
def fibre_probe(ingress: RepairedIngress, fibres: Fibres) -> Circles:
    return ingress.probe(fibres.inner_points)


@cached(256)
def _scatter(model: Model, build: Build) -> Floats:
    model = model.using(source.placed_by for source in build.sources if source.placed_by)
    trial = model.variables.trial(64)
    placing = Materials(model, fabric_of(model, build), trial, model.place(trial, 64)).placing
    return scatter_of(placing.below_faces, build.centres)


class Course:
    """Threads can share it. Raises `ProjectError` for a schedule that cannot be carried out."""

    def __init__(self, model: Model, schedule: Schedule, horizon: float | None = None) -> None:
        make_room_for(model.project)
        self.model, self.works = model, works_of(model.project, schedule)
        self.timed = timed = list(zip((year for year, _ in schedule), self.works, strict=True))
        groups = {
            year: tuple(works for _, works in group) for year, group in groupby(timed, lambda it: it[0])
        }
        self.horizon = horizon or model.project.years
        fabrics = {works.build: fabric_of(model, works.build) for works in self.works}
        self.visits: list[Visit] = []
        upset = 0.0
        for (year, group), end in zip(groups.items(), [*groups, np.inf][1:], strict=True):
            if any(not works.cleaned.is_empty or isinstance(works.treatment, Overlay) for works in group):
                upset = year
            times = _knots(year, end, self.horizon, upset)
            if self.visits and all(isinstance(works.treatment, Coating) for works in group):
                # They act through the chloride alone, so damage goes on growing and needs no new stage.
                last = self.visits.pop()
                self.visits.append(replace(last, end=end, times=np.append(last.times[:-1], times)))
            else:
                self.visits.append(Visit(year, end, group, fabrics[group[-1].build], times))

    @kept
    def ingress(self) -> RepairedIngress:
        return repaired_ingress(self.model, self.works)

    def applications(
        self, sampled: Project, count: int, before: float = np.inf
    ) -> list[diffusion.Application]:
        """Those before that year, for the diffusion solver."""
        assert sampled.chloride is not None
        return [
            application
            for year, works in self.timed
            if year < before
            for application in applications_of(
                works.on_chloride,
                year,
                self.model.variables.drawn(sampled, works.treatment),
                sampled.chloride,
                count,
            )
        ]

    @kept
    def circles(self) -> dict[Build, NDArray[np.intp]]:
        """For each build that stands for some time, the circle of `bar_probe` that each bar is."""
        builds = dict.fromkeys(visit.fabric.build for visit in self.visits)
        numbers = np.unique(np.concatenate([build.circles for build in builds]))
        return {build: np.searchsorted(numbers, build.circles) for build in builds}

    @kept
    def bar_probe(self) -> Circles:
        table = np.empty((4, max(own.max(initial=-1) for own in self.circles.values()) + 1))
        for build, own in self.circles.items():
            table[:, own] = *build.centres.T, build.diameters / 2.0, _scatter(self.model.plain, build)
        return _bar_probe(self.ingress, table.tobytes())
