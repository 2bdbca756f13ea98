"""Years that are interpolated, against solving every one of them to the strict tolerance."""

import numpy as np
import pytest

from benchmarks.cases import full_beam
from rclife.reliability.family import Family
from rclife.reliability.measures import Estimate, weighted_sums
from rclife.reliability.proposal import Proposal
from rclife.reliability.workers import Control


@pytest.mark.parametrize("measure", ["point_in_time", "annual"])
def test_beta_of_the_same_lives_moves_by_a_fraction_of_the_precision(measure):
    family = Family(full_beam(), [()], Control())
    true_density = Proposal.around(np.zeros((1, family.model.variables.dimensions)))
    cohort, levels, weights = family.drawn(true_density, slice(0, 512), 0)
    exact, interpolated = (
        Estimate.of(weighted_sums(*fates.outcomes(measure), weights)).beta
        for tolerance in (0.0, 2e-3)
        for fates in [family.demands[0].chances(cohort, levels, family.years, tolerance).fates(0)]
    )
    assert interpolated == pytest.approx(exact, abs=0.004)
