"""Sampled lives under a schedule."""

import numpy as np
import pytest
from scipy.special import erfc

import rclife
from rclife.ingress import lives_of
from rclife.model import model_of
from rclife.nominal import mean_effect
from rclife.project.walk import found_at
from rclife.reliability.demand import Demand
from rclife.repairs.cohort import Cohort
from rclife.repairs.course import Course
from rclife.repairs.nominal_life import schedule_for
from tests.rclife.repairs.cases import NAME, at, overlay, recast, repair, repaired
from tests.reference_beam import beam, random
from tests.section.members import SALTED, constant_rate, row

YEARS = np.arange(61.0)
CRACKING = {"onset": "irc-sp-60", "width": "vidal", "spalling": {"after": 4, "rate_factor": 2}}
HARSH = beam(
    ("years", 60),
    ("chloride.diffusivity", random("lognormal", 90, 20)),
    ("corrosion.pitting_factor", random("lognormal", 4, 0.5)),
    ("corrosion.shape", "uniform-and-pit"),
    ("corrosion.strength_loss", 0.5),
    ("corrosion.ductility", "biondini-vergani"),
    ("corrosion.cracking", CRACKING),
    ("loads[0].permanent.N", 1500),
)


def lives(project, count):
    schedule = schedule_for(project, NAME)
    model = model_of(project).using(repair for _, repair in schedule)
    return model, schedule, model.variables.trial(count)


def resistances(project, count, years=YEARS):
    model, schedule, sampled = lives(project, count)
    return Demand(model, schedule).resistances(sampled, count, years)[..., 0]


def test_repairs_that_do_nothing_change_nothing():
    law = {"model": "biondini", "reference": 3, "destroyed_in": 300, "threshold": 0.3}
    member = HARSH.edited("concrete.deterioration", law).edited(
        "corrosion.rate", {"model": "proportional", "penetration": 0.04, "reference": 1}
    )
    idle = [repair("cathodic_protection", 7.3, every=11, life=5, rate_factor=1), repair("replace_bars", 0)]
    expected = resistances(repaired(member), 8)
    assert expected[:, -1].mean() < 0.95 * expected[:, 0].mean()
    assert resistances(repaired(member, *idle), 8) == pytest.approx(expected, rel=3e-3)


@pytest.mark.parametrize(
    "exposures", [[], [{"edges": [2], "surface": 2}]], ids=["sealed", "exposed far away"]
)
def test_cast_in_chloride_enters_new_concrete_as_between_two_half_spaces(exposures):
    """The border keeps the share √D / (√D + √D_new) of the old value."""
    member = beam(("chloride", {"diffusivity": 25, "threshold": 0.6, "initial": 1, "exposures": exposures}))
    beyond, border = np.array([-28.0, -5.0, -2.0, 5.0, 30.0]), 5 / (5 + 1)
    new, old = border * erfc(-beyond / np.sqrt(40)), 1 - (1 - border) * erfc(beyond / np.sqrt(1000))
    points = [(150, 70 + distance) for distance in beyond]
    found = rclife.concentration(repaired(member, recast(20, 70, diffusivity=1)), 30, points, strategy=NAME)
    assert found == pytest.approx(np.where(beyond < 0, new, old), abs=0.005)


def test_a_sampled_life_is_the_nominal_one_of_a_project_with_its_values():
    bars = [row([20, -15], [280, -15], 2, random("normal", 16, 1))]
    member = repaired(
        HARSH.edited("section.outline[2][1]", random("normal", 600, 8)),
        repair("cathodic_protection", 15, life=random("lognormal", 10, 3)),
        overlay(30.5, 50, [0], random("lognormal", 80, 20), strength=random("lognormal", 50, 5), bars=bars),
        repair("replace_bars", 45, layers=[0], yield_strength=random("lognormal", 600, 40)),
    )
    model, _, sampled = lives(member, 2)
    for life, found in enumerate(resistances(member, 2)):
        fixed = member
        for variable in model.variables.all:
            if variable.path[0] not in ("loads", "reliability"):
                value = float(found_at(sampled, variable.path)[life, 0])
                fixed = fixed.edited(".".join(map(str, variable.path)), value)
        # Each project takes its moments about its own centroid, so the load is moved to the nominal one.
        axial, moment, _ = mean_effect(member.loads[0])
        dx, dy = (model.layout.shape.centroid - model_of(fixed).layout.shape.centroid) / 1000
        expected = [
            at(fixed, year).load_factor(axial, moment + axial * dy, axial * dx) for year in (20, 40, 60)
        ]
        assert found[[20, 40, 60]] == pytest.approx(expected, rel=4e-3)


def test_the_projects_own_variables_are_the_same_under_every_schedule():
    member = beam(
        ("section.layers[0]", row([20, 55], [280, 55], 14, 12)),
        ("chloride.threshold", random("lognormal", 0.6, 0.15, per_bar=True)),
    )
    protection = repair("cathodic_protection", 10, every=20, life=random("lognormal", 10, 3))
    member = repaired(member, protection, protection | {"year": 5, "cost": 9})
    plain, (model, schedule, _) = model_of(member), lives(member, 1)
    assert (
        plain.variables.dimensions == model_of(beam()).variables.dimensions == model.variables.dimensions - 1
    )
    points = np.random.default_rng(1).standard_normal((5, model.variables.dimensions))
    without = plain.variables.sampled(points[:, :-1], np.random.default_rng(2))
    sampled = model.variables.sampled(points, np.random.default_rng(2))
    for variable in plain.variables.all:
        assert np.array_equal(found_at(without, variable.path), found_at(sampled, variable.path))
    before = Demand(plain).failure_chances(Cohort(plain, without, 5), YEARS)
    cohort = Cohort(model, sampled, 5)
    Demand(model).failure_chances(cohort, YEARS)
    shared = Demand(model, schedule).failure_chances(cohort, YEARS)
    assert np.array_equal(shared, Demand(model, schedule).failure_chances(Cohort(model, sampled, 5), YEARS))
    assert np.array_equal(shared[:, :6], before[:, :6])


def test_an_added_bar_takes_the_values_of_the_nearest_first_one():
    rate = random("lognormal", 0.05, 0.02, per_bar=True)
    member = beam(("chloride", SALTED), ("corrosion", constant_rate(rate)))
    member = repaired(member, repair("add_bars", 0, bars=[row([250, 100], [50, 100], 2, 25)]))
    model, schedule, sampled = lives(member, 3)
    *_, stage = Cohort(model, sampled, 3).stages(Course(model, schedule))
    assert np.array_equal(stage.damage.bars[:, 1], sampled.corrosion.rate.penetration[:, [0, 1, 2, 3, 3, 0]])


@pytest.mark.parametrize("year", [20, 19.4])
def test_a_repair_hides_no_failure_of_its_own_year(year):
    member = beam(("years", 60), ("chloride", SALTED), ("corrosion", constant_rate(0.1)))
    found = resistances(repaired(member, repair("replace_bars", year)), 4)
    expected = resistances(repaired(member), 4, np.array([21.0 - year, 19, year]))
    assert found[:, [21, 19, 20]] == pytest.approx(expected, rel=1e-3)


def test_events_count_the_first_time_in_a_life():
    # The nearest face is 37.5 mm from the corner bars: it cracks at 0.08 × 37.5 / 25 = 0.12 mm.
    member = beam(
        ("chloride", SALTED | {"diffusivity": 1}), ("corrosion", constant_rate(0.03, cracking=CRACKING))
    )
    for interventions, expected in (
        ([repair("cathodic_protection", 2, life=10)], [0, 14, 26]),
        ([recast(10, 20, "all", 1)], [0, 4, 26]),
    ):
        model, schedule, sampled = lives(repaired(member, *interventions), 1)
        events = Cohort(model, sampled, 1).first_events(Course(model, schedule), 100)
        assert events[0] == pytest.approx(expected, abs=0.01)


def test_beta_recovers_with_new_bars_and_does_not_depend_on_threads():
    member = repaired(beam(("years", 70)), repair("replace_bars", 60, threshold=50))
    one, two = (rclife.run(member, strategy=NAME, samples=4000, threads=threads) for threads in (1, 2))
    beta = one.beta["point_in_time"]
    assert np.array_equal(beta, two.beta["point_in_time"])
    assert beta[60] == pytest.approx(3.008, abs=0.1) and beta[61:] == pytest.approx(beta[0])


def test_far_lives_of_a_recast_girder_follow_the_solve_on_the_whole_mesh():
    """At high diffusivities chloride comes down the web, behind the new cover."""
    girder = rclife.load(rclife.examples()["coastal-girder"])
    model = model_of(girder)
    course, variables = Course(model, schedule_for(girder, "Recast the cover")), model.variables
    points = np.zeros((3, variables.dimensions))
    (diffusivity,) = (one for one in variables.all if one.path == ("chloride", "diffusivity"))
    points[:, diffusivity.columns] = [[-5.0], [4.0], [5.5]]
    sampled = variables.sampled(points, None)
    drawn = lives_of(sampled.chloride, 3)
    arguments = course.bar_probe, drawn, course.applications(sampled, 3), np.array([20.0, 50.0])
    errors = course.ingress.history(*arguments) - course.ingress.history(*arguments, direct=True)
    assert np.abs(errors).max() < 0.005 * drawn.surface.max()
