"""Biondini's Δβ: by how much a repair raises the point-in-time β at the moment it is done."""

from collections.abc import Callable

import numpy as np

from rclife.reliability.demand import Demand
from rclife.reliability.family import INSTANT, Drawn, Family
from rclife.reliability.fates import Fates
from rclife.reliability.measures import Estimate, weighted_sums
from rclife.reliability.precision import next_count, relaxed
from rclife.repairs.schedule import Schedule
from section.compiled import Floats

# Less than this is the rounding of the section analysis.
_NO_GAIN = 1e-3
_FIRST_LIVES = 4096


def beta_gain(
    family: Family, schedule: Schedule, lives: Callable[[slice], Drawn], samples: int | None
) -> float:
    """Of the last application, against the same lives with all those before it. It is never negative.

    Without `samples`, lives are drawn until both values of β have the project's precision.
    """
    # The first of these times meets the resistance from before the repair.
    times = schedule[-1].year + np.array([0.0, INSTANT])
    demands = [Demand(family.model, done, times[-1]) for done in (schedule[:-1], schedule)]
    past = Demand(family.model, schedule[:-1]) if family.survived else None

    def task(chunk: slice) -> Floats:
        cohort, levels, weights = lives(chunk)
        chances = np.array([demand.chances(cohort, levels, times).in_last_year() for demand in demands])
        alive = past.chances(cohort, levels, family.years).survival(family.survived) if past else 1.0
        return weighted_sums(*Fates.of(chances, alive * levels.shares, 0).outcomes("point_in_time"), weights)

    settings, sums = family.settings, list[Floats]()
    done, goal = 0, 1 if family.exact else samples or _FIRST_LIVES
    while done < goal:
        sums += family.workers.over(task, range(done, goal), "Pricing Δβ")
        found = Estimate.of(np.sum(sums, axis=0))
        shortfall = np.max(found.error / relaxed(settings.precision, settings.target, found.beta)) ** 2
        done, goal = goal, goal if samples or family.exact else next_count(goal, shortfall)
    before, after = found.beta
    return float(after - before) if after - before > _NO_GAIN else 0.0
