"""The chain from a project to members and what damages them, for the nominal life and for sampled ones."""

import copy
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np

import diffusion
from rclife.blas import single_threaded_blas
from rclife.errors import AnalysisError, ProjectError
from rclife.ingress import ingress_of, lives_of, starts_and_doses, time_knots
from rclife.kept import kept, remembering
from rclife.laws import biondini_rate, concrete_law, steel_law, with_corrosion
from rclife.placing import Faces, Placing, scatter_of
from rclife.project import limits
from rclife.project.chloride import Chloride
from rclife.project.interventions import Intervention
from rclife.project.layout import Layout, coordinates, layout_of, open_edges, values
from rclife.project.project import Project
from rclife.project.quantities import is_random, or_else
from rclife.project.section import EdgesLayer, Section
from rclife.variables import Variables
from section.compiled import Floats
from section.fibres import CoverZones, Fibres, cover_zones, cut_into_fibres
from section.materials import ConcreteLaw, SteelLaw, flat_laws
from section.members import CONCRETE_RATE, INITIATION, Body, Damage, Doses, Members, no_damage
from section.past import ConvergenceError, Period
from section.state import SectionState

if TYPE_CHECKING:
    from diffusion.carbonation import Front

_ROUGH_STRIDE = 3


@contextmanager
def solving() -> Iterator[None]:
    """Goes round every analysis. Failures of either solver reach users as errors of the API."""
    try:
        with single_threaded_blas():
            yield
    except diffusion.LimitError as error:
        raise ProjectError(f"chloride: {error}") from error
    except (ConvergenceError, diffusion.DiffusionError) as error:
        raise AnalysisError(str(error)) from error


@remembering(2)
def _fibres_and_zones(layout: Layout, deduct_bars: bool) -> tuple[Fibres, CoverZones]:
    holes = slice(None if deduct_bars else 0)
    fibres = cut_into_fibres(layout.shape, layout.centres[holes], layout.diameters[holes])
    return fibres, cover_zones(layout.shape, fibres, layout.centres, layout.diameters)


@remembering(1)
def _probe_of_fibres(ingress: diffusion.Ingress, fibres: Fibres) -> diffusion.Probe:
    return ingress.probe(fibres.inner_points)


def _fibre_doses(
    ingress: diffusion.Ingress,
    probe: diffusion.Probe,
    chloride: Chloride,
    threshold: Any,
    count: int,
    knots: tuple[float, ...],
) -> Doses:
    times, lives = np.array(knots), lives_of(chloride, count)
    if not values(threshold).any():
        return ingress.history(probe, lives, times, integrated=True)
    return starts_and_doses(ingress.history(probe, lives, times), times, threshold)[1]


# An edit of a load or a strength then solves no diffusion in the fibres, which is most of its cost.
_nominal_fibre_doses = remembering(1)(_fibre_doses)


class Model:
    """All that is worked out once for a project. It is read-only, so threads can share it."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.layout = layout = layout_of(project.section)
        self.variables = Variables(project, layout)
        self.plain = self
        self.chloride = project.chloride
        fibres, self._zones = None, CoverZones.none(len(layout.layer))
        if (project.corrosion and project.corrosion.cracking) or project.concrete.deterioration:
            fibres, self._zones = _fibres_and_zones(layout, project.section.deduct_bars)
        scattered = [any(map(is_random, vertex)) for vertex in self._vertices(project.section)]
        self.body = Body(layout.shape, project.section.deduct_bars, fibres, np.flatnonzero(scattered))
        layers = project.section.layers
        self._follows_faces = np.array([isinstance(layers[i], EdgesLayer) for i in layout.layer], dtype=bool)
        exposed = open_edges(project.causes, project.section, layout.shape)
        self._faces = Faces(layout.shape, layout.centres, exposed)
        self._influence = self.body.influence(self._faces.points[0]) if any(scattered) else None

    def using(self, repairs: Iterable[Intervention]) -> "Model":
        """The same model, whose variables also hold the random quantities of those repairs."""
        model = copy.copy(self.plain)
        model.variables = Variables(self.project, self.layout, repairs)
        return model

    def _vertices(self, section: Section) -> list[tuple[object, object]]:
        rings = zip(section.rings, self.layout.shape.rings, strict=True)
        return [written[index] for written, ring in rings for index in ring.written]

    def place(self, sampled: Project, count: int) -> Placing:
        centres, diameters = self.layout.bars(sampled.section, count)
        if self._influence is None:
            return Placing(centres, centres, diameters)
        moving, vertices = self.body.moving, self._vertices(sampled.section)
        shifts = coordinates([vertices[i] for i in moving]) - self.layout.shape.vertices[moving]
        return Placing.drifted(centres, diameters, shifts, self._influence, self._follows_faces)

    def covers(self, sampled: Project, count: int) -> list[Floats]:
        """Clear covers (lives, bars), to the nearest face and to the nearest exposed one."""
        return self._faces.covers(self.place(sampled, count))

    @kept
    def ingress(self) -> diffusion.Ingress:
        if self.plain is not self:
            return self.plain.ingress
        assert self.chloride is not None
        return ingress_of(self.chloride, self.project.section, self.layout.shape)

    @kept
    def bar_probe(self) -> diffusion.Probe:
        if self.plain is not self:
            return self.plain.bar_probe
        scatter = scatter_of(self.place(self.variables.trial(64), 64).below_faces, self.layout.centres)
        return self.ingress.probe(self.layout.centres, self.layout.diameters / 2.0, scatter)

    @kept
    def _fibre_probe(self) -> diffusion.Probe:
        assert self.body.fibres is not None
        return _probe_of_fibres(self.ingress, self.body.fibres)

    def _members(
        self, placing: Placing, concrete: ConcreteLaw, steel: SteelLaw, strengths: Floats
    ) -> Members:
        laws = flat_laws(concrete, steel, len(placing.built))
        return self.body.members(laws, placing.built, placing.diameters, strengths, placing.shifts)

    def _damage(self, sampled: Project, placing: Placing, times: Floats) -> Damage:
        count, chloride = len(placing.built), sampled.chloride
        damage = no_damage(len(self.layout.layer), count)
        if chloride is not None:
            damage = self._with_chloride(damage, sampled, chloride, placing, times)
        if sampled.corrosion is None:
            return damage
        damage, covers = damage._replace(zones=self._zones), self._faces.covers(placing)
        return with_corrosion(damage, sampled.corrosion, sampled.concrete, placing.diameters, *covers)

    def _with_chloride(
        self, damage: Damage, sampled: Project, chloride: Chloride, placing: Placing, times: Floats
    ) -> Damage:
        count = len(placing.built)
        lives = lives_of(chloride, count)
        if chloride.initiation == "parabolic":
            from rclife.methods.flat_face import flat_face_starts

            damage.bars[:, INITIATION] = flat_face_starts(self.project, chloride, placing)
            doses = damage.bar_doses
        else:
            centres, radii = placing.below_faces, placing.diameters / 2.0
            moved = not (
                np.all(centres == self.layout.centres) and np.all(2.0 * radii == self.layout.diameters)
            )
            history = self.ingress.history(self.bar_probe, lives, times, *((centres, radii) if moved else ()))
            damage.bars[:, INITIATION], doses = starts_and_doses(history, times, chloride.threshold)
        damage = damage._replace(times=times, bar_doses=doses, zones=self._zones)
        if law := sampled.concrete.deterioration:
            is_nominal = (
                count == 1 and chloride is self.chloride and law is self.project.concrete.deterioration
            )
            doses_of = _nominal_fibre_doses if is_nominal else _fibre_doses
            threshold = or_else(law.threshold, 0.0)
            damage = damage._replace(
                fibre_doses=doses_of(
                    self.ingress, self._fibre_probe, chloride, threshold, count, tuple(times)
                )
            )
            damage.law[:, CONCRETE_RATE] = biondini_rate(law)[:, 0]
        return damage

    @property
    def front(self) -> "Front | None":
        # A project without carbonation should not wait for its solver to load.
        from rclife import carbonation

        return carbonation.front_of(
            self.layout.shape, carbonation.edge_factors(self.project, self.layout.shape)
        )

    def carbonated(self, damage: Damage, sampled: Project) -> Damage:
        """From the damage of `uncarbonated` lives."""
        if sampled.carbonation is None:
            return damage
        from rclife import carbonation

        placing, rate = self.place(sampled, len(damage.bars)), carbonation.rate_of(sampled)
        # Once chloride has started a bar, the front makes no difference to it.
        until = rate * np.sqrt(np.minimum(damage.bars[:, INITIATION], carbonation.NEVER**2))
        depths = carbonation.depths_of_bars(self.front, self.layout.centres, placing, until)
        return carbonation.with_carbonation(damage, sampled, carbonation.starts_of(depths, rate))

    def lives(self, sampled: Project, count: int, horizon: float | None = None) -> tuple[Members, Damage]:
        members, damage = self.uncarbonated(sampled, count, horizon)
        return members, self.carbonated(damage, sampled)

    def uncarbonated(
        self, sampled: Project, count: int, horizon: float | None = None, rough: bool = False
    ) -> tuple[Members, Damage]:
        """The lives as they would be with chloride alone. In `rough` ones it is followed at fewer times."""
        times = time_knots(horizon or self.project.years)
        times = np.append(times[:-1:_ROUGH_STRIDE], times[-1]) if rough else times
        placing = self.place(sampled, count)
        laws = concrete_law(sampled.concrete), steel_law(sampled.steel)
        members = self._members(placing, *laws, values(sampled.steel.yield_strength))
        return members, self._damage(sampled, placing, times)

    @kept
    def nominal(self) -> tuple[Members, Damage]:
        return self.lives(self.variables.nominal(), 1, limits.QUERY_YEAR)

    def _nominal_members(self, concrete: ConcreteLaw | None, steel: SteelLaw | None) -> Members:
        concrete, steel = (
            concrete or concrete_law(self.project.concrete),
            steel or steel_law(self.project.steel),
        )
        strengths = np.reshape(steel.yield_strength, (1, 1))
        return self._members(self.place(self.project, 1), concrete, steel, strengths)

    def period(self, end: float, concrete: ConcreteLaw | None, steel: SteelLaw | None) -> Period:
        """The nominal life without repairs, from construction."""
        return Period(self._nominal_members(concrete, steel), self.nominal[1], 0.0, end)

    def state(
        self, year: float, concrete: ConcreteLaw | None = None, steel: SteelLaw | None = None
    ) -> SectionState:
        """The nominal section in that year, with the project's laws or with others."""
        # Nothing has happened by year 0, so an intact capacity never waits for the mesh.
        if not year:
            return SectionState.of(self.layout.shape, self._nominal_members(concrete, steel))
        return SectionState.after(self.layout.shape, (self.period(limits.QUERY_YEAR, concrete, steel),), year)


@remembering(2)
def model_of(project: Project) -> Model:
    # Pydantic lets callers copy a project without validating it.
    return Model(Project.from_dict(project.to_dict()))
