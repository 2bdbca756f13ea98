"""Schedules of repair that are judged on the same sampled lives."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import dropwhile
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from rclife.model import Model, model_of
from rclife.project.interventions import Intervention
from rclife.project.project import Project
from rclife.reliability.demand import TIME_TOLERANCE, Demand
from rclife.reliability.fates import Chances
from rclife.reliability.levels import Levels, Line
from rclife.reliability.proposal import Density, Proposal
from rclife.reliability.sampling import Piloted, Sampler
from rclife.reliability.search import design_points, distinct
from rclife.reliability.strata import BLOCK
from rclife.reliability.workers import Control, Workers, default_threads
from rclife.repairs.cohort import Cohort
from rclife.repairs.schedule import Application, Schedule
from rclife.variables import Scatter
from section.compiled import Floats

if TYPE_CHECKING:
    from rclife.updating.evidence import Evidence

INSTANT = 1e-6  # years

_SEARCH_AGES = np.array([0.0, 0.12, 0.3, 0.55, 1.0])  # shares of the horizon
_MOST_SEARCHED_REPAIRS = 4
_SEARCH_STREAM = 0
_CHUNK_OF_COSTLY_LIVES = 64
# The work of a forecast grows with the square of their number.
_MOST_FORECAST_DIMENSIONS = 300
# Pilots only steer, so more of their years are interpolated.
_PILOT_TOLERANCE = 0.03
# Such lives differ far less in what they add to β, so fewer of them show its error.
_FEWEST_WITH_LEVELS = 1024
# In a repaired section, lives further out than this need wider, slow solves. They weigh less than 1e-9.
_REPAIRED_REACH = 6.0
_OF_DIFFUSION = ("chloride", "strategies", "optimiser")


def _chunk_size(model: Model, room: float = 2e5) -> int:
    """A power of two that keeps a chunk's histories to some tens of megabytes."""
    project, fibres = model.project, model.body.fibres
    points = len(model.layout.layer) + (0 if fibres is None else len(fibres.areas))
    size = 2 * points + project.years * len(project.loads) // 4
    return min(2 ** max(int(math.log2(room / max(size, 1))), 3), BLOCK)


def _search_ages(schedule: Schedule, horizon: float) -> Floats:
    """A repaired member is weakest just before a repair and at the end."""
    ages = _SEARCH_AGES * horizon
    if not schedule:
        return ages
    years = np.unique([year for year, _ in schedule])
    spread = np.linspace(len(years) - 1, 0, _MOST_SEARCHED_REPAIRS).round().astype(int)
    return np.unique([0.0, *np.maximum(years[spread] - INSTANT, 0.0), *ages[ages > years[0]][-2:]])


def _does_nothing(application: Application) -> bool:
    one = application.intervention
    amounts = [getattr(one, key, None) for key in ("life", "efficiency", "depth")]
    return 0.0 in amounts and not getattr(one, "zones", ())


def _evidence(model: Model, seed: int, control: Control) -> "Evidence | None":
    if not model.project.is_inspected:
        return None
    # A project without inspections should not wait for this to load.
    from rclife.updating.evidence import Evidence

    control.report(0.0, "Updating from the inspections")
    # Any thread may ask whether to go on, but only the calling one reports.
    return Evidence(model, seed, partial(replace(control, progress=None).report, 0.0, ""))


class Drawn(NamedTuple):
    cohort: Cohort
    levels: Levels
    weights: Floats


class Family:
    def __init__(
        self,
        project: Project,
        schedules: Sequence[Schedule],
        control: Control,
        purpose: tuple[int, ...] = (),
        spare: Sequence[Intervention] = (),
    ) -> None:
        """The lives also hold the random quantities of the `spare` interventions."""
        assert project.reliability is not None
        self.settings, self.years = project.reliability, np.arange(project.years + 1.0)
        self.schedules = schedules
        # Left out, these cannot change even the rounding. A later one may still end an earlier repair.
        schedules = [tuple(dropwhile(_does_nothing, schedule)) for schedule in schedules]
        model = model_of(project)
        threads = control.threads or default_threads()
        self.workers = Workers(
            self.settings.seed, _chunk_size(model), threads, control.progress, control.cancel, purpose
        )
        if project.carbonation and project.chloride and project.chloride.initiation != "parabolic":
            # Either solve takes seconds on a large section, so they run side by side.
            self.workers.each(lambda _, name: getattr(model, name), ("ingress", "front"), "Solving diffusion")
        self.evidence = _evidence(model, self.settings.seed, control)
        self.model = model = self.evidence.model if self.evidence else model
        self._posterior, self.survived = self.evidence and self.evidence.posterior, project.survived_years
        if repairs := [*spare, *(one for schedule in schedules for _, one in schedule)]:
            self.model = model.using(repairs)
        self.demands = [Demand(self.model, schedule) for schedule in schedules]
        # With nothing drawn per life, all lives are the same and one is exact.
        self.exact = self.model.variables.dimensions == 0
        # Where all lives are damaged alike, the errors of interpolation do not average out.
        self.tolerance = TIME_TOLERANCE if self.model.variables.attacking().any() else TIME_TOLERANCE / 5.0
        self.line = Line.of(self.model.project, self.model.variables)
        self._reach = max(_REPAIRED_REACH, self.settings.target + 1.0)
        self._limits = np.full(self.model.variables.dimensions, np.inf)
        for variable in self.model.variables.all if repairs else ():
            if variable.path[0] in _OF_DIFFUSION:
                self._limits[variable.columns] = self._reach
        if self._posterior:
            columns = self._posterior.target.columns
            self._limits[columns] = np.maximum(self._limits[columns], self._posterior.extent(self._reach))

    def within_reach(self, coordinates: Floats) -> Floats:
        return np.clip(coordinates, -self._limits, self._limits)

    def cohort(self, points: Floats, scatter: Scatter | None, rough: bool = False) -> Cohort:
        """Under a posterior, `points` are in the coordinates that whiten it."""
        points = self.within_reach(self._posterior.in_prior_terms(points) if self._posterior else points)
        return Cohort(self.model, self.model.variables.sampled(points, scatter), len(points), rough)

    def drawn(self, proposal: Density, chunk: slice, stream: int) -> Drawn:
        generator = self.workers.generator(stream, chunk.start)
        points, weights, scatter = proposal.lives(chunk.stop - chunk.start, generator)
        cohort = self.cohort(points, scatter)
        return Drawn(cohort, self._levels(points, cohort), weights)

    def _levels(self, points: Floats, cohort: Cohort) -> Levels:
        return self.line.levels(points, cohort.sampled) if self.line else Levels.single(len(points))

    def _chances(self, tolerance: float, points: Floats, scatter: Scatter) -> Iterator[Chances]:
        cohort = self.cohort(points, scatter)
        levels = self._levels(points, cohort)
        for demand in self.demands:
            yield demand.chances(cohort, levels, self.years, tolerance)

    def _candidates(self) -> int:
        """For each life that is analysed: more for a costly life, and fewer where candidates cost more."""
        if all(case.annual is None for case in self.demands[0].cases):
            # A life then fails in one year or not at all, and no forecast is that sharp.
            return 1
        if self.model.variables.dimensions > _MOST_FORECAST_DIMENSIONS:
            return 1
        count = 32 if self.workers.chunk <= _CHUNK_OF_COSTLY_LIVES else 16 // min(len(self.demands), 4)
        return count // 2 if self._posterior else count

    def sampler(self, precision: float, band: float | None = None) -> Sampler:
        settings = self.settings
        # Every repair adds Python's own work to a chunk, which threads cannot share.
        repaired = any(demand.schedule for demand in self.demands)
        return Sampler(
            partial(self._chances, self.tolerance),
            self.workers,
            settings.measure,
            precision,
            settings.target,
            band,
            most_chunk=_chunk_size(self.model, 4e5) if repaired else 1,
            survived=self.survived,
            tilter=self.evidence.tilter() if self.evidence else None,
            candidates=self._candidates(),
            fewest=_FEWEST_WITH_LEVELS if self.line else Sampler.fewest,
            rough_chances=partial(self._chances, _PILOT_TOLERANCE),
        )

    def _design_points(self, workers: Workers, search: tuple[Demand, int]) -> Floats:
        demand, load = search
        ages = _search_ages(demand.schedule, self.years[-1])

        def margins(points: Floats) -> Floats:
            def task(chunk: slice) -> Floats:
                # The last coordinate is that of the annual factor.
                cohort = self.cohort(points[chunk, :-1], None, rough=True)
                return demand.safety_factors(cohort, load, points[chunk, -1], ages)

            parts = workers.over(task, range(len(points)), "Searching for failure")
            return np.log(np.clip(np.concatenate(list(parts)), 0.0, 1e3) + 0.5) - math.log(1.5)

        attacking = np.append(self.model.variables.attacking(), False)
        generator = self.workers.generator(_SEARCH_STREAM, load)
        found = design_points(margins, attacking, len(ages), generator)
        found = (self.evidence.with_tails(margins, found, len(ages)) if self.evidence else found)[:, :-1]
        lengths = np.linalg.norm(found, axis=1)
        return found[lengths <= max(self._reach, lengths.min()) + 1.0] if demand.schedule else found

    def proposal(self, sampler: Sampler) -> Piloted:
        """One density that covers every schedule's ways of failing."""
        self.workers.report(0.05, "Searching for failure")
        if self.exact:
            return Piloted(Proposal.around(np.zeros((1, 0))))
        # Strengthening can hide damage from the search, so the unrepaired member is always searched too.
        unrepaired = [Demand(self.model)] if all(demand.schedule for demand in self.demands) else []
        demands = [*unrepaired, *self.demands]
        searches = [(demand, load) for demand in demands for load in range(len(demand.cases))]
        found = self.workers.each(self._design_points, searches, "Searching for failure", 0.15)
        points = np.concatenate(found)
        return sampler.adapted(distinct(self.line.across(points) if self.line else points), 0.35)
