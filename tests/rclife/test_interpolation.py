"""Years that are interpolated, against solving every one of them to the strict tolerance."""

import numpy as np
import pytest

from benchmarks.cases import full_beam
from rclife.reliability.family import Family
from rclife.reliability.measures import Estimate, weighted_sums
from rclife.reliability.proposal import Proposal
from rclife.reliability.workers import Control
from tests.reference_beam import beam

FIXED = (
    ("chloride.diffusivity", 25),
    ("chloride.threshold", 0.6),
    ("chloride.exposures[0].surface", 2.0),
    ("corrosion.rate.penetration", 0.03),
)
SPALLING = {"onset": "alonso", "width": "vidal", "spalling": {"after": 10, "rate_factor": 2}}
PROJECTS = {
    "all models": full_beam,
    "all lives start in one year": lambda: beam(*FIXED),
    "all lives spall in one year": lambda: beam(
        *FIXED, ("chloride.exposures[0].edges", [0, 1, 3]), ("corrosion.cracking", SPALLING)
    ),
}


@pytest.mark.parametrize("name", PROJECTS)
def test_beta_of_the_same_lives_moves_by_less_than_the_precision(name):
    family = Family(PROJECTS[name](), [()], Control())
    true_density = Proposal.around(np.zeros((1, family.model.variables.dimensions)))
    cohort, levels, weights = family.drawn(true_density, slice(0, 512), 0)
    both = [
        family.demands[0].chances(cohort, levels, family.years, one).fates(0) for one in (0, family.tolerance)
    ]
    for measure in ("point_in_time", "annual"):
        exact, found = (Estimate.of(weighted_sums(*one.outcomes(measure), weights)).beta for one in both)
        assert found == pytest.approx(exact, abs=0.005)
