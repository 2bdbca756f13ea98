"""The search for failure, on a series system of two planes, whose β is a closed form."""

import numpy as np
import pytest
from scipy.special import ndtr, ndtri

from rclife.reliability.fates import Chances
from rclife.reliability.measures import Estimate
from rclife.reliability.sampling import Sampler
from rclife.reliability.search import design_points, distinct
from rclife.reliability.workers import Workers

BETA, DIMENSIONS = 5.0, 6


def margins(points):
    """Near the median the second input has no slope at all."""
    return np.minimum(BETA - points[:, 0], 4 * (BETA + points[:, 1]))[:, None]


def test_an_input_that_only_matters_far_out_is_found():
    found = distinct(design_points(margins, np.zeros(DIMENSIONS, bool), 1, np.random.default_rng(0)))
    assert np.allclose(found, BETA * np.eye(DIMENSIONS)[:2] * [[1], [-1]], atol=0.05)

    def chances(points, _):
        return [Chances.plain(1.0 * (margins(points) < 0)[:, :, None])]

    sampler = Sampler(chances, Workers(1, 512, 1, None, None), "annual", 0.01, BETA)
    estimate = Estimate.of(sampler.tallies(sampler.adapted(found, 0.5), None, 1.0)[0].system)
    assert abs(estimate.beta[0, 0] + ndtri(1 - ndtr(BETA) ** 2)) < 0.03


@pytest.mark.parametrize("at_median", [-1.0, 0.1])
def test_a_member_that_fails_by_any_input_gets_few_starts(at_median):
    """Each start costs a solve for every input, so one for each input would cost their square."""
    found = design_points(
        lambda points: at_median - points.sum(axis=1, keepdims=True), np.zeros(200, bool), 1, None
    )
    assert len(found) < 10
    assert np.allclose(found, at_median / 200)
