"""The lives behind the bands and the chances of damage, and the thread that works on them."""

import threading

import numpy as np
import pytest
from scipy import special

from rclife.errors import Cancelled
from rclife.model import model_of
from rclife.reliability.spread import evenly_spread
from rclife.reliability.workers import Workers
from tests.reference_beam import beam, random


@pytest.mark.parametrize("count", [1024, 4096])
def test_each_coordinate_takes_each_of_its_strata_once(count):
    by_bar = random("lognormal", 1, 0.1, per_bar=True)
    paths = ("steel.yield_strength", "chloride.threshold", "corrosion.rate.penetration")
    variables = model_of(
        beam(*((path, by_bar | {"mean": mean}) for path, mean in zip(paths, (500, 1, 0.2), strict=True)))
    ).variables
    strata = special.ndtr(evenly_spread(count, variables, np.random.default_rng(0))) * count - 0.5
    assert variables.dimensions > 16
    assert np.allclose(np.sort(strata, axis=0), np.arange(count)[:, None])


def test_a_chance_that_three_inputs_decide_is_better_than_by_counting():
    """Their sum is normal, so the chance is Φ(0.5)."""
    variables, chance = model_of(beam()).variables, special.ndtr(0.5)
    columns = np.flatnonzero(variables.attacking())[:3]
    points = np.array([evenly_spread(4096, variables, np.random.default_rng(seed)) for seed in range(30)])
    misses = np.mean(points[..., columns].sum(axis=2) < 0.5 * np.sqrt(3), axis=1) - chance
    assert np.sqrt(np.mean(misses**2)) < 0.4 * np.sqrt(chance * (1 - chance) / 4096)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_failure_of_the_work_in_the_gaps_reaches_the_caller(threads):
    with (
        Workers(1, 8, threads, None, None).meanwhile(lambda _: 1 / 0) as result,
        pytest.raises(ZeroDivisionError),
    ):
        result()


def test_the_work_in_the_gaps_stops_when_the_main_work_fails():
    def endless(workers):
        while not threading.Event().wait(0.001):
            workers.report(0.0, "")

    with pytest.raises(KeyError), Workers(1, 8, 2, None, None).meanwhile(endless) as result:
        raise KeyError
    with pytest.raises(Cancelled):
        result()
