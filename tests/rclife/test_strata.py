"""Stratified lives, on a limit state that is linear in normal variables, so that β is a closed form."""

import numpy as np
import pytest
from scipy.special import ndtr

from rclife.reliability.fates import Chances
from rclife.reliability.measures import MEASURES, Estimate
from rclife.reliability.proposal import Proposal
from rclife.reliability.sampling import Piloted, Sampler
from rclife.reliability.workers import Workers
from rclife.updating.scatter import KeyedScatter

BETA, DIMENSIONS, LOAD = np.linspace(4.0, 1.0, 7), 8, 0.2
EVENLY = np.full(DIMENSIONS, 1 / np.sqrt(DIMENSIONS))
SEEDS = 24


def along(direction, beta=BETA):
    """The load is a further normal variable, which is integrated out."""

    def chances(points, _):
        margins = beta - np.sqrt(1 - LOAD**2) * (points @ direction)[:, None]
        return [Chances.plain(ndtr(-margins / LOAD)[:, :, None])]

    return chances


def sampler_of(seed, chances=None, **keys):
    workers = Workers(seed, 512, 1, None, None)
    return Sampler(chances or along(EVENLY), workers, "point_in_time", 0.01, 3.8, **keys)


def piloted(sampler):
    return sampler.adapted(np.outer(BETA[::3], EVENLY), 0.5)


def point_in_time(tally):
    estimate = Estimate.of(tally.system)
    return np.array([estimate.beta, estimate.error])[:, MEASURES.index("point_in_time")]


def over_seeds(count=SEEDS, samples=2048, **keys):
    """β and its standard error, each (seeds, years)."""
    samplers = [sampler_of(seed, **keys) for seed in range(count)]
    return np.stack([point_in_time(one.tallies(piloted(one), samples, 1.0)[0]) for one in samplers], axis=1)


def assert_unbiased_with_true_errors(beta, error):
    assert np.all(np.abs(beta.mean(axis=0) - BETA) < 3.5 * error.mean(axis=0) / np.sqrt(len(beta)))
    assert 0.75 < np.sqrt(np.mean(((beta - BETA) / error) ** 2)) < 1.25


def test_strata_halve_the_error_and_report_it_truly():
    beta, error = over_seeds()
    assert_unbiased_with_true_errors(beta, error)
    assert error.max(axis=1).mean() < 0.5 * over_seeds(3, candidates=1)[1].max(axis=1).mean()


def test_a_wrong_forecast_biases_neither_beta_nor_its_error():
    across = EVENLY * (-1) ** np.arange(DIMENSIONS)
    assert_unbiased_with_true_errors(*over_seeds(rough_chances=along(0.6 * EVENLY + 0.8 * across)))


@pytest.mark.parametrize("samples", [2047, 2049, 3001])
def test_any_number_of_lives_is_taken_as_given(samples):
    sampler = sampler_of(1)
    (tally,) = sampler.tallies(piloted(sampler), samples, 1.0)
    beta, error = point_in_time(tally)
    assert tally.count == samples
    assert np.all(np.abs(beta - BETA) < 4 * error)


def test_schedules_that_are_not_forecast_reach_the_precision_too():
    shifts = np.linspace(0.0, 0.9, 10)

    def chances(points, scatter):
        return [along(EVENLY, BETA + shift)(points, scatter)[0] for shift in shifts]

    sampler = sampler_of(1, chances)
    for shift, tally in zip(shifts, sampler.tallies(piloted(sampler), None, 1.0), strict=True):
        beta, error = point_in_time(tally)
        assert error.max() <= 0.01
        assert np.all(np.abs(beta - BETA - shift) < 4 * error)


def test_a_chosen_life_keeps_the_scatter_that_it_was_weighed_with():
    class Keyed(Proposal):
        def lives(self, count, generator):
            points, weights, _ = super().lives(count, generator)
            return points, weights, KeyedScatter(points[:, 0].copy().view(np.uint64))

    seen = []

    def chances(points, scatter):
        seen.append(np.array_equal(scatter.keys, points[:, 0].copy().view(np.uint64)))
        return along(EVENLY)(points, scatter)

    plain = piloted(sampler_of(1))
    density = Keyed(plain.density.centres, plain.density.shares, plain.density.widths)
    sampler_of(1, chances).tallies(Piloted(density, plain.pilots), 2048, 1.0)
    assert seen == [True] * 4
