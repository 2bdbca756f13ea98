"""A batch of lives, followed through any schedule of repairs."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from rclife.ingress import lives_of
from rclife.kept import kept
from rclife.model import Model
from rclife.placing import Placing
from rclife.project.interventions import CathodicProtection, ReplaceConcrete
from rclife.project.layout import values
from rclife.project.project import Project
from rclife.project.quantities import or_else
from rclife.repairs.builds import Build
from rclife.repairs.course import Course, Visit, fibre_probe, reach_of
from rclife.repairs.fabric import fabric_of
from rclife.repairs.legacy import BarLegacy, ConcreteLegacy
from rclife.repairs.materials import Materials
from section.compiled import Floats
from section.damage import first_events
from section.members import CRACKING, SPALLING, Damage, Doses, Members

_KEPT_BUILDS = 16


@dataclass(frozen=True, eq=False)
class Stage:
    """The time from one year of repairs to the next, in which damage only grows."""

    start: float
    end: float
    members: Members
    damage: Damage
    # The penetrations at which each bar's nearest face cracks and spalls; absent before any repair.
    limits: tuple[Floats, Floats] | None = None
    # Its repairs place concrete or steel. Others give back no capacity that the member has lost.
    rebuilt: bool = True


class Cohort:
    """Keeps what schedules on the same lives have in common. For one thread at a time."""

    def __init__(self, model: Model, sampled: Project, count: int, rough: bool = False) -> None:
        """`rough` is for lives that only steer a search. See `RepairedIngress.history`."""
        self.model, self.sampled, self.count, self._rough = model, sampled, count, rough
        self.unrepaired_factors: dict[object, Floats] = {}
        """For whoever solves the unrepaired lives to keep the answer in."""
        self._materials: dict[Build, Materials] = {}
        self._is_nominal = False

    @classmethod
    def nominal(cls, model: Model) -> "Cohort":
        """Its chloride is solved on the whole mesh, which is quicker for one life than making a basis."""
        cohort = cls(model, model.variables.nominal(), 1)
        cohort.unrepaired, cohort._is_nominal = model.nominal, True
        return cohort

    @kept
    def unrepaired(self) -> tuple[Members, Damage]:
        members, damage = self._uncarbonated
        return members, self.model.carbonated(damage, self.sampled)

    @kept
    def _uncarbonated(self) -> tuple[Members, Damage]:
        return self.model.uncarbonated(self.sampled, self.count, rough=self._rough)

    @kept
    def _placing(self) -> Placing:
        return self.model.place(self.sampled, self.count)

    def materials(self, build: Build) -> Materials:
        found = self._materials.pop(build, None)
        self._materials[build] = found or Materials(
            self.model, fabric_of(self.model, build), self.sampled, self._placing
        )
        if len(self._materials) > _KEPT_BUILDS:
            del self._materials[next(iter(self._materials))]
        return self._materials[build]

    def _at_bars(self, course: Course) -> Iterator[Doses]:
        """For each visit: (lives, its times, its bars)."""
        if self.sampled.chloride is None:
            for visit in course.visits:
                yield np.zeros((self.count, len(visit.times), len(visit.fabric.build.layer)), np.float32)
            return
        probe, lives = course.bar_probe, lives_of(self.sampled.chloride, self.count)
        centres, radii = (
            np.empty((self.count, *probe.centres.shape)),
            np.empty((self.count, len(probe.radii))),
        )
        for build, own in course.circles.items():
            placing = self.materials(build).placing
            centres[:, own], radii[:, own] = placing.below_faces, placing.diameters / 2.0
        moved = not (np.all(centres == probe.centres) and np.all(radii == probe.radii))
        own_centres, own_radii = (centres, radii) if moved else (None, None)
        times = np.concatenate([visit.times for visit in course.visits])
        history = course.ingress.history(
            probe,
            lives,
            course.applications(self.sampled, self.count),
            times,
            own_centres,
            own_radii,
            direct=self._is_nominal,
            rough=self._rough,
        )
        for visit, part in zip(course.visits, _by_visit(history, course.visits), strict=True):
            yield part.take(course.circles[visit.fabric.build], axis=2)

    def _at_fibres(self, course: Course) -> Iterator[Doses]:
        assert self.sampled.chloride is not None
        lives = lives_of(self.sampled.chloride, self.count)
        for fibres, group in groupby(course.visits, lambda visit: visit.fabric.body.fibres):
            visits = list(group)
            history = course.ingress.history(
                fibre_probe(course.ingress, fibres),
                lives,
                course.applications(self.sampled, self.count, visits[-1].end),
                np.concatenate([visit.times for visit in visits]),
                direct=self._is_nominal,
                rough=self._rough,
            )
            yield from map(np.ascontiguousarray, _by_visit(history, visits))

    def _cleaned(self, visit: Visit) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """Marks the bars (lives, bars) and the fibres that the year's repairs take chloride from."""
        placing = self.materials(visit.fabric.build).placing
        bars, fibres = np.zeros(placing.diameters.shape, bool), np.zeros(len(visit.fabric.parents), bool)
        for works in visit.works:
            if not works.cleaned.is_empty:
                reach, drawn = (
                    reach_of(works, visit.fabric),
                    self.model.variables.drawn(self.sampled, works.treatment),
                )
                depths = [
                    values(or_else(getattr(one, "depth", None), 0.0)) for one in (drawn, works.treatment)
                ]
                bars |= reach.touches(placing, depths[0] - depths[1])
                fibres |= reach.fibres
        return bars, fibres

    def stages(self, course: Course) -> Iterator[Stage]:
        stage = Stage(0.0, course.visits[0].year if course.visits else np.inf, *self.unrepaired)
        yield stage
        if not course.visits:
            return
        if not self.sampled.causes:
            for visit in course.visits:
                materials = self.materials(visit.fabric.build)
                yield Stage(visit.year, visit.end, materials.members, materials.damage)
            return
        bars, concrete = BarLegacy(stage.damage), ConcreteLegacy()
        at_fibres, by_chloride, carbonated = self._at_fibres(course), stage.damage, None
        if self.sampled.carbonation is not None:
            # A project without carbonation should not wait for its solver to load.
            from rclife.carbonation import with_carbonation
            from rclife.repairs.carbonation import places_of, starts_by_visit

            by_chloride = self._uncarbonated[1]
            places = places_of(course.works[-1].build)
            carbonated = starts_by_visit(
                course, self.sampled, places, lambda build: self.materials(build).placing
            )
        for visit, history in zip(course.visits, self._at_bars(course), strict=True):
            freezes = any(
                works.rebuilds and not isinstance(works.treatment, ReplaceConcrete) for works in visit.works
            )
            bars.catch_up(stage.members, stage.damage, by_chloride, visit.year)
            concrete.catch_up(stage.members, stage.damage, visit.year, freezes)
            for works in visit.works:
                if works.rebuilds:
                    fabric = fabric_of(self.model, works.build)
                    bars.rebuild(fabric, self.materials(works.build).damage)
                    concrete.rebuild(fabric)
                drawn = self.model.variables.drawn(self.sampled, works.treatment)
                if isinstance(drawn, CathodicProtection):
                    bars.protect(works.bars, visit.year, drawn.life, drawn.rate_factor)
            materials, (cleaned_bars, cleaned_fibres) = (
                self.materials(visit.fabric.build),
                self._cleaned(visit),
            )
            damage = bars.onwards(materials.damage, visit.times, history, materials.thresholds, cleaned_bars)
            damage = damage._replace(scars=concrete.scars)
            if law := self.sampled.concrete.deterioration:
                threshold = values(or_else(law.threshold, 0.0))
                doses = concrete.doses_onwards(visit.times, next(at_fibres), threshold, cleaned_fibres)
                damage = damage._replace(fibre_doses=doses)
            by_chloride = damage
            if carbonated is not None:
                starts = np.maximum(next(carbonated), bars.stopped_until(visit.year))
                damage = with_carbonation(damage, self.sampled, starts)
            limits, rebuilt = (bars.cracks_at, bars.bare_at), any(works.rebuilds for works in visit.works)
            stage = Stage(visit.year, visit.end, materials.members, damage, limits, rebuilt)
            yield stage

    def first_events(self, course: Course, horizon: float) -> Floats:
        """(lives, 3): when a bar first starts to corrode, cracks its cover and spalls it; inf for never."""
        events = np.full((self.count, 3), np.inf)
        for stage in self.stages(course):
            damage = stage.damage
            if stage.limits:
                damage = damage._replace(bars=damage.bars.copy())
                damage.bars[:, CRACKING], damage.bars[:, SPALLING] = stage.limits
            if stage.start <= horizon:
                events = np.minimum(events, first_events(stage.members, damage, min(stage.end, horizon)))
        return events


def _by_visit(history: Doses, visits: list[Visit]) -> list[Doses]:
    return np.split(history, np.cumsum([len(visit.times) for visit in visits])[:-1], axis=1)
