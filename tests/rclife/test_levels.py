"""Lives that meet their loads at many levels, against quadrature. The tie's resistance is fy × area."""

import numpy as np
import pytest
from scipy import special, stats

import rclife
from rclife.model import model_of
from rclife.reliability.levels import Line
from rclife.reliability.measures import MEASURES
from tests.rclife.test_reliability import AREA, gumbel, lognormal, three_betas, tie
from tests.reference_beam import beam, random

UNCERTAIN = {
    "target": 3.8,
    "measure": "cumulative",
    "resistance_uncertainty": random("lognormal", 1.05, 0.08),
    "load_uncertainty": random("lognormal", 1, 0.12),
}
ANNUAL, SELF_WEIGHT = random("gumbel", 1, 0.2), random("normal", 1, 0.1)


def line_of(*loads, **more):
    project = tie(*loads, reliability=UNCERTAIN | more)
    return Line.of(project, model_of(project).variables)


def margins_and_weights(permanent):
    """Resistance over both model uncertainties is one lognormal, so two dimensions of quadrature do."""
    parts = lognormal(500, 40), lognormal(1.05, 0.08), lognormal(1, 0.12)
    median = parts[0].median() * parts[1].median() / parts[2].median() * AREA / 1e3
    normal = np.linspace(-9, 9, 361)
    resistance = median * np.exp(np.linalg.norm([part.args[0] for part in parts]) * normal)
    weights = np.outer(stats.norm.pdf(normal), stats.norm.pdf(normal))
    return (resistance[:, None] - permanent * (1 + 0.1 * normal)).ravel(), weights.ravel() / weights.sum()


def tie_under(permanent, *variables, **more):
    loads = [{"permanent": {"N": -permanent, "factor": SELF_WEIGHT}}] if not variables else []
    loads += [{"variable": {"N": -one, "factor": ANNUAL}} for one in variables]
    loads[0]["permanent"] = {"N": -permanent, "factor": SELF_WEIGHT}
    return tie(*loads, strength=random("lognormal", 500, 40), reliability=UNCERTAIN, **more)


@pytest.mark.parametrize(("permanent", "variable"), [(35, 22), (70, 2), (70, 35), (100, 50)])
def test_three_measures_from_beta_5_to_below_zero(permanent, variable):
    life = rclife.run(tie_under(permanent, variable))
    margins, weights = margins_and_weights(permanent)
    chances = np.outer(gumbel(variable, 0.2 * variable).sf(margins), np.ones(20))
    assert life.samples <= 2048
    for measure, expected in three_betas(chances, weights).items():
        assert life.beta[measure][1:] == pytest.approx(expected, abs=0.03)


def test_survival_so_far_weighs_each_level_by_itself():
    age = {"built": 2000, "assessed": 2010, "survived": True}
    life = rclife.run(tie_under(80, 40, age=age))
    margins, weights = margins_and_weights(80)
    chance = gumbel(40, 8).sf(margins)
    alive = weights * (1 - chance) ** 10
    for measure, expected in three_betas(np.outer(chance, np.ones(10)), alive / alive.sum()).items():
        assert life.beta[measure][11:] == pytest.approx(expected, abs=0.03)


def test_two_loads_share_their_model_uncertainties():
    life = rclife.run(tie_under(60, 25, 65))
    margins, weights = margins_and_weights(60)
    first, second = gumbel(25, 5).sf(margins), gumbel(65, 13).sf(margins_and_weights(0)[0])
    results = (life.beta["cumulative"], *(load.beta for load in life.loads))
    for beta, chance in zip(results, (first + second - first * second, first, second), strict=True):
        expected = three_betas(np.outer(chance, np.ones(20)), weights)["cumulative"]
        assert beta[1:] == pytest.approx(expected, abs=0.04)


def test_drivers_on_the_line_are_the_closed_form():
    """All four inputs are lognormal, so the limit state is a plane."""
    load = {"permanent": {"N": -70, "factor": random("lognormal", 1, 0.1)}}
    life = rclife.run(tie(load, strength=random("lognormal", 500, 40), reliability=UNCERTAIN))
    inputs = {
        "steel.yield_strength": (lognormal(500, 40), True),
        "reliability.resistance_uncertainty": (lognormal(1.05, 0.08), True),
        "reliability.load_uncertainty": (lognormal(1, 0.12), False),
        "loads[0].permanent.factor": (lognormal(1, 0.1), False),
    }
    total = sum(one.args[0] ** 2 for one, _ in inputs.values())
    assert {driver.input: (driver.share, driver.raises_beta) for driver in life.drivers} == {
        name: (pytest.approx(one.args[0] ** 2 / total, abs=0.03), raises)
        for name, (one, raises) in inputs.items()
    }


def test_the_levels_of_many_lives_leave_no_gaps():
    """Their shares give the normal distribution, far into both tails."""
    project = beam()
    line, own = (
        Line.of(project, model_of(project).variables),
        special.ndtri((np.arange(20_000) + 0.5) / 20_000),
    )
    levels = line.levels(np.outer(own, line.direction), project)
    for place in (-4, -1, 0.3, 2, 5, 7):
        beyond = np.sign(place) * (own + levels.moves) > abs(place)
        assert np.sum(levels.shares * beyond) / len(own) == pytest.approx(special.ndtr(-abs(place)), rel=0.01)


@pytest.mark.parametrize(
    ("permanent", "variable", "has_levels"),
    [
        ({"Mx": 10}, {"Mx": 5}, True),
        ({"N": 100, "Mx": -10}, {"N": 50, "Mx": -5}, True),
        ({"Mx": random("normal", 10, 1)}, {"Mx": random("lognormal", 5, 2)}, True),
        ({"N": 100, "Mx": 10}, {"Mx": 5}, False),
        ({"Mx": -10}, {"Mx": 25}, False),
        ({"N": 100, "Mx": random("normal", 10, 1)}, {"N": 50, "Mx": 5}, False),
        ({"Mx": random("normal", 10, 3)}, {"Mx": 5}, False),
        ({"Mx": 10, "factor": random("normal", 1, 0.2)}, {"Mx": 5}, False),
        ({"Mx": 10}, {"Mx": 5, "factor": random("normal", 1, 0.4)}, False),
    ],
)
def test_only_a_load_that_can_never_turn_has_levels(permanent, variable, has_levels):
    load = {"permanent": permanent, "variable": {"factor": ANNUAL} | variable}
    assert (line_of(load, {"permanent": {"N": 10}}) is not None) == has_levels


def test_a_corroding_beam_fares_the_same_without_levels():
    """A moment about the other axis that is too small to matter turns the load."""
    levelled, plain = (rclife.run(beam(("years", 60), ("loads[0].variable.My", my))) for my in (0, 1e-4))
    for measure in MEASURES:
        errors = np.hypot(levelled.beta_error[measure], plain.beta_error[measure])
        assert np.all(np.abs(levelled.beta[measure] - plain.beta[measure]) < 4 * errors)


@pytest.mark.parametrize(("loads", "years", "count"), [(1, 500, 48), (5, 500, 26), (50, 500, None)])
def test_many_loads_and_years_get_fewer_levels(loads, years, count):
    project = tie(*[{"permanent": {"N": -10}}] * loads, years=years, reliability=UNCERTAIN)
    line = Line.of(project, model_of(project).variables)
    assert (line and line.count) == count
