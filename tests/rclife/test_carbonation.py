"""Carbonation through the whole chain. Expected values are from x = K·√t, worked by hand."""

import numpy as np
import pytest
from scipy import stats

import rclife
from rclife.cautions import cautions
from rclife.model import model_of
from tests.rclife.carbonating import COVER, carbonating, penetrations, with_chloride
from tests.reference_beam import beam, random

IRC = {"model": "irc-sp-60", "humidity": 90}


def test_bars_corrode_from_when_the_front_touches_them():
    assert penetrations(carbonating(), 75) == pytest.approx([1.0] * 4, abs=0.002)


@pytest.mark.parametrize("edit", [("carbonation.rate", 0), ("carbonation.exposures", [])])
def test_nothing_starts_without_a_rate_or_a_face(edit):
    assert rclife.initiation_years(carbonating(edit)) == [None] * 4


def test_the_earlier_cause_starts_a_bar():
    by_chloride = rclife.initiation_years(beam())
    assert rclife.initiation_years(with_chloride(carbonating(rate=3))) == by_chloride
    assert rclife.initiation_years(with_chloride(carbonating())) == pytest.approx([25.0] * 4, abs=0.05)


def test_a_bar_takes_the_rate_for_chloride_once_that_arrives():
    alone, arrives = carbonating(("corrosion.rate", IRC)), rclife.initiation_years(beam())[0]
    assert penetrations(alone, 60) == pytest.approx([35 * 0.012] * 4, abs=0.001)
    for year in (30, 36, 60):
        expected = (min(year, arrives) - 25) * 0.012 + max(year - arrives, 0) * 0.098
        assert penetrations(with_chloride(alone), year) == pytest.approx([expected] * 4, abs=0.001)


def test_each_life_has_its_own_cover_diameter_and_rate():
    layer = {"kind": "edges", "edges": [0], "count": 3, "end_cover": 50}
    layer |= {"cover": random("normal", 35, 8, per_bar=True), "diameter": random("normal", 20, 2)}
    model = model_of(carbonating(("section.layers", [layer]), rate=random("lognormal", 5, 2)))
    sampled = model.variables.trial(200)
    expected = (sampled.section.layers[0].cover / sampled.carbonation.rate) ** 2
    assert model.lives(sampled, 200)[1].bars[:, 0] == pytest.approx(expected, rel=0.003)


def test_beta_equals_that_of_a_bar_loss_known_in_closed_form():
    """With only K and the load random, P is one integral over K of the Gumbel load's tail."""
    fixed = {"concrete.strength": 38, "steel.yield_strength": 550, "loads[0].permanent.factor": 1.5}
    settings = {"target": 3.8, "measure": "point_in_time", "precision": 0.01}
    project = carbonating(*fixed.items(), ("reliability", settings), rate=random("lognormal", 3, 1.2))
    project = project.edited("corrosion.rate.penetration", 0.04)
    life, spread = rclife.run(project), np.sqrt(np.log(1.16))
    normal = np.linspace(-6, 7, 2000)
    depths = 0.04 * np.maximum(100 - (COVER / (3 * np.exp(spread * normal - spread**2 / 2))) ** 2, 0)
    force = np.pi * (25 - 2 * depths) ** 2 * 550
    moment = force * (545 - 99 / 238 * force / (17 / 21 * 38 * 300)) / 1e6
    scale = 0.2 * np.sqrt(6) / np.pi
    fails = stats.gumbel_r.sf((moment - 255) / 80, 1 - np.euler_gamma * scale, scale)
    expected = stats.norm.isf(np.trapezoid(fails * stats.norm.pdf(normal), normal))
    assert life.beta["point_in_time"][100] == pytest.approx(expected, abs=0.03)
    assert (life.drivers[0].input, life.drivers[0].raises_beta) == ("carbonation.rate", False)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (
            "corrosion.rate",
            {"model": "proportional", "penetration": 0.1, "reference": 3},
            "follows the chlor",
        ),
        ("concrete.deterioration", {"model": "biondini", "reference": 3, "destroyed_in": 25}, "chloride: is"),
        ("carbonation.exposures", [{"edges": [4]}], r"carbonation.exposures\[0\].edges: edge 4 does not"),
        ("carbonation.exposures", [{"edges": "all"}, {"edges": [1]}], "edge 1 is already in exposure 0"),
        ("carbonation.rate", "irc-sp-60", "carbonation.rate.strength: is missing"),
        ("carbonation.rate", -1, "must be from 0 to 50 mm/√year"),
        ("carbonation", None, 'corrosion starts from it, or from "carbonation"'),
    ],
)
def test_refusals(path, value, message):
    with pytest.raises(rclife.ProjectError, match=message):
        carbonating((path, value))


def test_there_is_no_concentration_without_chloride():
    with pytest.raises(rclife.ProjectError, match="has carbonation only"):
        rclife.concentration(carbonating(), 10, [(150, 20)])


@pytest.mark.parametrize(("rate", "warns"), [(8.5, True), (1.0, False)])
def test_a_shared_rate_is_warned_of_only_where_the_front_reaches_a_bar(rate, warns):
    project = with_chloride(carbonating()).edited("carbonation.rate", rate)
    assert any("share one" in one for one in cautions(project, is_carried=True)) == warns


def test_new_concrete_needs_a_diffusivity_only_with_chloride():
    recast = {"kind": "replace_concrete", "year": 10, "edges": [0], "depth": 90}
    project = carbonating().edited("strategies", [{"name": "Recast", "interventions": [recast]}])
    assert not rclife.section_at(project, 30, strategy="Recast").bars.loss.any()
    with pytest.raises(rclife.ProjectError, match="diffusivity: is missing"):
        with_chloride(project)


def test_a_front_that_has_come_round_a_void_has_settled():
    """The year is that of the same mesh with each step settled a thousand times more strictly."""
    data = beam().to_dict()
    del data["chloride"]
    data["section"] = {
        "outline": [[0, 0], [600, 0], [600, 600], [0, 600]],
        "voids": [[[150, 150], [450, 150], [450, 450], [150, 450]]],
        "layers": [{"kind": "points", "points": [[300, 555]], "diameter": 20}],
    }
    inner = {"voids": [{"void": 0, "edges": "all"}], "factor": 0.3}
    data["carbonation"] = {"rate": 12, "exposures": [{"edges": [0], "factor": 3}, inner]}
    assert rclife.initiation_years(rclife.Project.from_dict(data)) == pytest.approx([331.91], rel=0.002)
