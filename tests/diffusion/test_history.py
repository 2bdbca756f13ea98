"""Sampled lives at circles."""

import dataclasses
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid
from scipy.special import erfc

from diffusion import DiffusionError, Ingress
from tests.diffusion import exact
from tests.diffusion.sections import domain, lives, rectangle, solved, zone

TIMES = np.array([0, 0.5, 2, 5, 10, 20, 40, 70, 100, 1000])
BEAM = domain(rectangle(300, 600))
SOFFIT = domain(rectangle(300, 600), exposure=[(0, -1, -1, -1)])
BARS = np.array([[50, 55], [150, 55], [240, 45], [150, 300.0]])
RIM = np.column_stack([np.cos(np.radians(np.arange(0, 360, 2))), np.sin(np.radians(np.arange(0, 360, 2)))])


def watch(ingress, scatter=0.0, bars=BARS):
    return ingress.probe(bars, np.full(len(bars), 12.5), np.full(len(bars), scatter))


def test_sampled_bars_see_the_highest_exact_value_on_their_perimeter():
    random, ingress = np.random.default_rng(0), solved(BEAM)
    sampled = lives(BEAM, random.lognormal(3.2, 0.5, 40))
    centres, radii = BARS + random.normal(0, 6, (40, 4, 2)), random.normal(12.5, 1, (40, 4))
    found = ingress.history(watch(ingress, 6), sampled, TIMES, centres, radii)
    assert (found.dtype, found.shape, found.flags.c_contiguous) == (np.float32, (40, len(TIMES), 4), True)
    assert (found[:, 0] == 0).all()
    for life in range(40):
        rims = (centres[life, :, None] + radii[life, :, None, None] * RIM).reshape(-1, 2)
        values = exact.rectangle(rims, 300, 600, sampled.diffusivity[life] * TIMES[1:])
        assert found[life, 1:] == pytest.approx(values.reshape(-1, 4, len(RIM)).max(axis=2), abs=0.003)


@pytest.mark.parametrize("surface", [(1, 1), (1, 0.5), (0.25, 1), (1, 0.2), (0, 1), (0, 0.1)])
def test_the_highest_point_is_found_for_any_mix_of_exposures(surface):
    """Against a search of the whole perimeter. Below the initial 0.2, a face draws chloride out."""
    section = domain(rectangle(300, 400), exposure=[(0, -1, 1, 1)])
    ingress, life = solved(section), lives(section, 30, surface, build_up=[10, 0], initial=0.2)
    rims = (BARS[:, None] + 12.5 * RIM).reshape(-1, 2)
    points = ingress.probe(rims)
    expected = ingress.history(points, life, TIMES).reshape(1, len(TIMES), 4, -1).max(axis=3)
    assert ingress.history(watch(ingress), life, TIMES) == pytest.approx(expected, abs=0.002)


def test_the_highest_point_is_found_when_a_bar_may_lie_across_a_crack():
    crack = zone(rectangle(5, 130, 100, -10), 20, (5, 60))
    section = domain(rectangle(200, 200), exposure=[(0, -1, -1, -1)], zones=[crack])
    random, ingress, bars = np.random.default_rng(0), solved(section, 0.5), np.array([[95, 55], [125, 55.0]])
    sampled = lives(section, np.full(60, 20), ratio=random.uniform(5, 60, (60, 1)))
    centres = bars + random.normal(0, 6, (60, 2, 2))
    rims = (centres[:, :, None] + 12.5 * RIM).reshape(60, -1, 2)
    points = ingress.probe(rims[0])
    expected = ingress.history(points, sampled, TIMES, rims).reshape(60, len(TIMES), 2, -1).max(axis=3)
    assert ingress.history(watch(ingress, 6, bars), sampled, TIMES, centres) == pytest.approx(
        expected, abs=0.005
    )


def test_a_bar_that_pokes_out_sees_the_value_at_that_face():
    ingress = solved(SOFFIT)
    centres = np.array([[[50, 5], [150, -40], [310, 52.5], [-20, 62.5]]])
    found = ingress.history(watch(ingress, 10), lives(SOFFIT, 25, surface=2), np.array([40]), centres)
    assert found[0, 0] == pytest.approx(2 * erfc(np.array([0, 0, 40, 50]) / (2 * np.sqrt(1000))), abs=0.002)


def test_the_convection_zone_follows_the_surface_even_without_diffusion():
    section = domain(rectangle(200, 200), exposure=[(0, -1, 1, -1)], convection=[9, 5])
    life = lives(section, 0, surface=[2, 1], build_up=[10, 0], initial=0.2)
    points = np.array([[100, 0], [100, 8], [100, 12], [100, 192], [100, 196]])
    assert solved(section).concentration(life, 5, points)[0] == pytest.approx([1.1, 1.1, 0.2, 0.2, 1])


def test_a_section_wholly_within_its_convection_zone():
    section = domain(rectangle(16, 100), convection=[9])
    sampled = lives(section, [0, 0], surface=2, convection=[[9], [1]])
    assert solved(section).concentration(sampled, 1, np.array([[8, 50]]))[:, 0] == pytest.approx([2, 0])
    assert solved(section).map(sampled, 1).values == pytest.approx(2)


@pytest.mark.parametrize(
    "section",
    [
        BEAM,
        domain(rectangle(300, 600), exposure=[-1], convection=[5]),
        domain(rectangle(300, 600), exposure=[-1]),
    ],
)
def test_without_diffusion_or_exposure_the_initial_value_stays(section):
    ingress, life = solved(section), lives(section, 0 if section is BEAM else 50, surface=3, initial=0.1)
    assert (ingress.history(watch(ingress), life, TIMES) == np.float32(0.1)).all()
    assert (ingress.concentration(life, 50, BARS) == 0.1).all()
    assert ingress.map(life, 0).values == pytest.approx(0.1)


def test_concentration_rises_and_stays_within_its_bounds():
    random, ingress = np.random.default_rng(0), solved(BEAM)
    points = np.vstack([random.uniform(0, [300, 600], (300, 2)), BEAM.rings[0], [(0.3, 200)]])
    sampled = lives(
        BEAM, np.geomspace(1e-3, 1e5, 30), surface=2, build_up=random.choice([0, 15], (30, 1)), initial=0.25
    )
    probe = ingress.probe(points)
    found = ingress.history(probe, sampled, np.geomspace(0.01, 1000, 200))
    assert (found.min(), found.max()) == (0.25, 2)
    assert np.diff(found, axis=1).min() > -2e-4
    assert found[-1, -1] == pytest.approx(2, abs=1e-3)


def test_results_do_not_depend_on_batches_other_times_order_or_threads():
    crack = zone(rectangle(5, 100, 100, -10), 5, (2, 10))
    section = domain(rectangle(280, 330), exposure=[(0, 1, -1, -1)], convection=[4, 0], zones=[crack])
    random, count = np.random.default_rng(0), 24
    sampled = lives(
        section,
        random.lognormal(5, 1, count),
        random.uniform(0, 2, (count, 2)),
        random.choice([0, 5, 20], (count, 2)),
        random.choice([4, 2.5], (count, 1)) * [1, 0],
        0.2,
        random.choice([5, 2.5, 30], (count, 1)),
        ("fib", random.uniform(0, 1, count), 0.0767, 30),
    )
    centres = BARS + random.normal(0, 5, (count, 4, 2))
    first, second = Ingress(section, 0.3), Ingress(section, 0.3)
    together = first.history(watch(first, 5), sampled, TIMES, centres)
    probe = watch(second, 5)

    def alone(life):
        return second.history(probe, sampled.select([life]), TIMES[[3, 7]], centres[[life]])[0]

    with ThreadPoolExecutor(4) as pool:
        separately = np.array(list(pool.map(alone, reversed(range(count)))))[::-1]
    assert separately == pytest.approx(together[:, [3, 7]], abs=1e-5)


@pytest.mark.parametrize("depths", [[8, 8, 8], [5, 8, 11]])
def test_integrated_history_is_the_trapezium_rule_on_the_plain_one(depths):
    section = domain(rectangle(300, 600), exposure=[(0, -1, -1, -1)], convection=[8])
    ingress = solved(section)
    sampled = dataclasses.replace(lives(section, [10, 30, 90], initial=0.1), convection=np.c_[depths] * 1.0)
    probe = ingress.probe(BARS)
    expected = cumulative_trapezoid(ingress.history(probe, sampled, TIMES), TIMES, axis=1, initial=0)
    assert ingress.history(probe, sampled, TIMES, integrated=True) == pytest.approx(expected, rel=1e-5)


def test_empty_requests():
    ingress = solved(BEAM)
    assert ingress.history(watch(ingress), lives(BEAM, []), TIMES).shape == (0, len(TIMES), 4)
    assert ingress.concentration(lives(BEAM), 1, np.empty((0, 2))).shape == (1, 0)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"diffusivity": np.array([-1.0])}, "below 0"),
        ({"diffusivity": np.array([np.nan])}, "finite"),
        ({"surface": np.ones((1, 2))}, "shape of surface"),
        ({"ageing": lives(BEAM, ageing=("fib", 1.2, 0.1, np.inf)).ageing}, "at most 1"),
    ],
)
def test_bad_lives_are_refused(change, message):
    with pytest.raises(DiffusionError, match=message):
        solved(BEAM).concentration(dataclasses.replace(lives(BEAM), **change), 1, BARS)


def test_bad_requests_are_refused():
    ingress = solved(BEAM)
    with pytest.raises(DiffusionError, match=r"\(301, 5\) is not in the concrete"):
        ingress.concentration(lives(BEAM), 1, np.array([[301, 5]]))
    with pytest.raises(DiffusionError, match="must rise"):
        ingress.history(watch(ingress), lives(BEAM), TIMES[::-1])
    with pytest.raises(DiffusionError, match="another section"):
        ingress.history(watch(solved(SOFFIT)), lives(BEAM), TIMES)
