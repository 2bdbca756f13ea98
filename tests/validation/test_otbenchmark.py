"""The sampler alone, on two limit states of the OpenTURNS reliability benchmark."""

import numpy as np
from scipy import stats

from rclife.reliability.fates import Chances
from rclife.reliability.measures import Estimate
from rclife.reliability.sampling import Sampler
from rclife.reliability.search import design_points
from rclife.reliability.workers import Workers
from tests.validation.cases import Case, each

SOURCE = "otbenchmark"


def beta_of(margin, dimensions):
    workers = Workers(1, 512, 2, None, None)
    searched = design_points(
        lambda points: margin(points)[:, None], np.zeros(dimensions, bool), 1, workers.generator(0)
    )
    sampler = Sampler(
        lambda points, _: [Chances.plain(1.0 * (margin(points) < 0)[:, None, None])],
        workers,
        "annual",
        0.01,
        3.8,
    )
    return Estimate.of(sampler.tallies(sampler.adapted(searched, 0.5), None, 1.0)[0].system).beta[0, 0]


def six_lognormals():
    means, sds = np.array([120, 120, 120, 120, 50, 40]), np.array([12, 12, 12, 12, 10, 8])
    scale = np.sqrt(np.log1p((sds / means) ** 2))

    def margin(points):
        return (means * np.exp(scale * points - scale**2 / 2)) @ [1, 2, 2, 1, -5, -5]

    return beta_of(margin, 6)


CASES = [
    Case("Six lognormals, β of P = 7.91e-4", stats.norm.isf(7.91e-4), six_lognormals, 0.05),
    Case("Ten normals, β", 5, lambda: beta_of(lambda points: 5 * np.sqrt(10) - points.sum(axis=1), 10), 0.05),
]


@each(CASES)
def test_the_sampler(case):
    case.check()
