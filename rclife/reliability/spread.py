"""The bulk of the population: resistance and visible damage over time, from unweighted lives."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from rclife.distributions import latin_hypercube
from rclife.project.project import Project
from rclife.project.walk import substituted
from rclife.reliability.demand import Demand
from rclife.reliability.family import Family
from rclife.reliability.result import Resistance
from rclife.reliability.workers import Workers
from rclife.repairs.cohort import Cohort
from rclife.updating.scatter import KeyedScatter
from rclife.variables import Variables
from section.compiled import Floats

FRACTILES = (0.05, 0.5, 0.95)
_RESISTANCE_STREAM, _EVENT_STREAM = 4, 5
_FEW, _MANY = 1024, 4096
_CHUNK_OF_CHEAP_LIVES = 256
# Korobov's multipliers, from a search of all for the least error P₂ in so many dimensions, with no poor pair.
_MULTIPLIERS, _ON_LATTICE = {_FEW: 291, _MANY: 851}, 16


def evenly_spread(count: int, variables: Variables, generator: np.random.Generator) -> Floats:
    """A Latin hypercube whose main coordinates form a lattice. It errs half as much as a plain one."""
    points = latin_hypercube(count, variables.dimensions, generator)
    is_shared = np.zeros(variables.dimensions, bool)
    is_shared[[one.columns.start for one in variables.all if len(one.group) == 1]] = True
    for power, column in enumerate(np.lexsort((~variables.attacking(), ~is_shared))[:_ON_LATTICE]):
        step = pow(_MULTIPLIERS[count], power, count)
        places = (step * np.arange(count) + generator.integers(count)) % count
        # A lattice suits periodic functions, so each coordinate runs up through its range and down again.
        points[:, column] = special.ndtri((np.minimum(2 * places, 2 * (count - places) - 1) + 0.5) / count)
    return points


def _resistance(factors: Floats, load: Floats) -> Resistance | None:
    if not load.any():
        return None
    moment = float(np.hypot(load[1], load[2]))
    size = moment or abs(float(load[0]))
    resistance = size * factors
    fractiles = dict(zip(FRACTILES, np.quantile(resistance, FRACTILES, axis=0), strict=True))
    return Resistance(
        "kNm" if moment else "kN", size, resistance.mean(axis=0), resistance.std(axis=0), fractiles
    )


def _over_lives(
    family: Family,
    workers: Workers,
    count: int,
    stream: int,
    task: Callable[[Project, int], Floats],
    chunk: int = 0,
) -> Floats:
    model, keys = family.model, None
    count = count if model.variables.dimensions else 1
    generator = workers.generator(stream)
    points = evenly_spread(count, model.variables, generator)
    if family.evidence and family.evidence.posterior:
        points, keys = family.evidence.typical(points, generator)
        points = family.within_reach(points)

    def of_chunk(chunk: slice) -> Floats:
        scatter = workers.generator(stream, chunk.start) if keys is None else KeyedScatter(keys[chunk])
        return task(model.variables.sampled(points[chunk], scatter), chunk.stop - chunk.start)

    parts = workers.over(of_chunk, range(count), "Sampling resistance and damage", chunk=chunk)
    return np.concatenate(list(parts))


def _resistances(family: Family, workers: Workers, demand: Demand) -> list[Resistance | None]:
    def task(sampled: Project, count: int) -> Floats:
        return demand.resistances(sampled, count, family.years)

    are_cheap = workers.chunk >= _CHUNK_OF_CHEAP_LIVES and not any(one.schedule for one in family.demands)
    factors = _over_lives(family, workers, _MANY if are_cheap else _FEW, _RESISTANCE_STREAM, task)
    return [_resistance(factors[..., index], load) for index, load in enumerate(demand.means)]


def _event_chances(family: Family, workers: Workers, demand: Demand) -> Floats:
    model, years = family.model, family.years

    def task(sampled: Project, count: int) -> Floats:
        # The concrete's own deterioration is most of the work, and has no bearing on these.
        bars_only = substituted(sampled, {("concrete", "deterioration"): None})
        return Cohort(model, bars_only, count).first_events(demand.course, years[-1])

    # With no history of the fibres there is room for more lives at once.
    events = _over_lives(family, workers, _MANY, _EVENT_STREAM, task, min(4 * workers.chunk, 1024))
    return np.array([np.searchsorted(np.sort(times), years, side="right") for times in events.T]) / len(
        events
    )


@dataclass(frozen=True, eq=False)
class Spread:
    resistances: list[Resistance | None]
    """Under each load."""
    events: Floats
    """(3, years): the chances that any bar has started to corrode, has cracked its cover, has spalled it.

    They count the first time in a life, so no repair lowers them.
    """


def spreads(family: Family, workers: Workers) -> list[Spread]:
    """For each schedule."""
    return [
        Spread(_resistances(family, workers, one), _event_chances(family, workers, one))
        for one in family.demands
    ]
