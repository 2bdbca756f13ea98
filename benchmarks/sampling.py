"""Whether the standard errors of β are true, and how many lives the levels and the strata save.

python -m benchmarks.sampling [SEEDS] [part of a case's name ...]

Each seed samples to the project's precision. The reference is plain importance sampling, with no levels and
no strata, of ten times the lives that it needs for a standard error of 0.01.
"""

import sys
from dataclasses import replace

import numpy as np

from benchmarks import cases
from rclife.reliability.family import Family
from rclife.reliability.measures import Estimate
from rclife.reliability.precision import allowed_error
from rclife.reliability.workers import Control
from tests.reference_beam import beam

REFERENCE_SEEDS = range(1001, 1011)
CASES = {
    "reference beam": beam,
    "new project's beam": cases.new_beam,
    "coastal girder": lambda: cases.example("coastal-girder"),
    "column": lambda: cases.example("column"),
    "inspected crosshead": lambda: cases.example("inspected-crosshead"),
    "beam with no variable load": lambda: cases.steadily_loaded(beam()),
    "beam, all models": cases.full_beam,
}


def tally(project, seed, precision, plainly=False):
    family = Family(project.edited("reliability.seed", seed), [()], Control())
    family.line = None if plainly else family.line
    sampler = replace(family.sampler(precision), candidates=1) if plainly else family.sampler(precision)
    return sampler.tallies(family.proposal(sampler), None, 1.0)[0]


def main(seeds=30, *wanted):
    print("case: lives, if plain; bias, root-mean-square and worst miss in standard errors; beyond two")
    for name, make in CASES.items():
        if wanted and not any(part in name for part in wanted):
            continue
        project = make()
        precision, target = project.reliability.precision, project.reliability.target
        plain = [tally(project, seed, 0.01, plainly=True) for seed in REFERENCE_SEEDS]
        # Sums of different seeds differ by a factor under a posterior, so their values of β are averaged.
        references = [Estimate.of(one.system) for one in plain]
        expected = np.mean([one.beta for one in references], axis=0)
        doubt = np.mean([one.error**2 for one in references], axis=0) / len(references)
        judged = allowed_error(references[0], precision, target) == precision
        found = [tally(project, seed, precision) for seed in range(1, int(seeds) + 1)]
        estimates = [Estimate.of(one.system) for one in found]
        misses = np.array([(one.beta - expected)[judged] for one in estimates])
        scores = misses / np.array([np.sqrt(one.error**2 + doubt)[judged] for one in estimates])
        if_plain = [tally(project, seed, precision, plainly=True).count for seed in range(1, 4)]
        print(
            f"{name}: {np.median([one.count for one in found]):,.0f}, {np.median(if_plain):,.0f}; "
            f"{misses.mean():+.4f} in β, {np.sqrt(np.mean(scores**2)):.2f}, {np.abs(scores).max():.1f}; "
            f"{100 * np.mean(np.abs(scores) > 2):.1f} %",
            flush=True,
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
