"""From the project's carbonation inputs to the front, and from the front to when bars start to corrode."""

import math

import numpy as np

import diffusion
from diffusion.carbonation import NEVER, Front
from rclife.errors import ProjectError
from rclife.kept import remembering
from rclife.laws import irc_corrosion_rates
from rclife.placing import Placing
from rclife.project.carbonation import IrcCarbonation
from rclife.project.corrosion import IrcRate
from rclife.project.layout import exposure_of_edges, values
from rclife.project.project import Project
from section.compiled import Floats
from section.geometry import Shape
from section.members import BY_DOSE, INITIATION, RATE, Damage

_ENVIRONMENTS = {"sheltered": 1.0, "rain": 0.5}
_BINDERS = {"portland": (1800.0, -1.7), "fly-ash": (360.0, -1.2), "slag": (360.0, -1.2)}
_ENTRAINED_AIR = 0.7


def irc_carbonation_rate(strength: float, environment: str, binder: str, air_entrained: bool) -> float:
    """K = Cenv·Cair·a·(fck + 8)^b in mm/√year, with fck in MPa (IRC:SP:60 §3.1)."""
    a, b = _BINDERS[binder]
    return _ENVIRONMENTS[environment] * (_ENTRAINED_AIR if air_entrained else 1.0) * a * (strength + 8.0) ** b


def rate_of(project: Project) -> Floats:
    """(lives, 1): K in mm/√year of a face whose factor is 1; one row if nothing of it is sampled."""
    assert project.carbonation is not None
    rate = project.carbonation.rate
    if not isinstance(rate, IrcCarbonation):
        return np.maximum(values(rate), 0.0)
    mean = irc_carbonation_rate(rate.strength, rate.environment, rate.binder, rate.air_entrained)
    return mean * np.maximum(values(rate.factor), 0.0)


def edge_factors(project: Project, shape: Shape) -> Floats:
    """The factor on K of each edge, ring after ring; 0 where it does not carbonate."""
    assert project.carbonation is not None
    factors = np.array([*(faces.factor for faces in project.carbonation.exposures), 0.0])
    return factors[np.concatenate(exposure_of_edges(project.carbonation, project.section, shape))]


@remembering(4)
def _front(vertices: tuple[bytes, ...], factors: bytes) -> Front:
    rings = [np.frombuffer(ring).reshape(-1, 2).tolist() for ring in vertices]
    by_ring = np.split(np.frombuffer(factors), np.cumsum([len(ring) for ring in rings])[:-1])
    try:
        return Front(
            tuple(tuple((x, y) for x, y in ring) for ring in rings),
            tuple(tuple(own.tolist()) for own in by_ring),
        )
    except diffusion.LimitError as error:
        raise ProjectError(f"carbonation: {error}") from error


def front_of(shape: Shape, factors: Floats) -> Front | None:
    """Shared between projects that have the same outline and faces. None if no edge carbonates."""
    if not factors.any():
        return None
    return _front(tuple(ring.vertices.tobytes() for ring in shape.rings), factors.tobytes())


def depths_of_bars(
    front: Front | None, nominal: Floats, placing: Placing, until: Floats | float = NEVER
) -> Floats:
    """(lives, bars): K·√t when the front first touches each bar, in mm; beyond `until`, perhaps `NEVER`."""
    centres, radii = placing.below_faces, placing.diameters / 2.0
    if front is None:
        return np.full(radii.shape, NEVER)
    if np.all(centres == centres[0]) and np.all(radii == radii[0]):
        return np.broadcast_to(front.at_circles(nominal, centres[:1], radii[:1]), radii.shape)
    return front.at_circles(nominal, centres, radii, until)


def starts_of(depths: Floats, rate: Floats) -> Floats:
    """t = (x/K)² in years (IRC:SP:60 §3.1); inf for never."""
    return np.where((rate > 0.0) & (depths < NEVER), (depths / np.maximum(rate, 1e-100)) ** 2, np.inf)


def with_carbonation(damage: Damage, sampled: Project, carbonated: Floats) -> Damage:
    """`damage` is that by chloride alone, and `carbonated` (lives, bars) when carbonation starts each bar."""
    by_chloride, rows = damage.bars[:, INITIATION], damage.bars.copy()
    rows[:, INITIATION] = starts = np.minimum(by_chloride, carbonated)
    if sampled.corrosion is None or not isinstance(sampled.corrosion.rate, IrcRate):
        return damage._replace(bars=rows)
    slower = np.divide(*irc_corrosion_rates(values(sampled.corrosion.rate.humidity)))
    if sampled.chloride is None:
        rows[:, RATE] *= slower
        return damage._replace(bars=rows)
    # The dose is the time at the chloride's rate that does as much. It is exact at each of its times.
    times = damage.times
    if not damage.fibre_doses.size:
        times = np.union1d(times[[0, -1]], np.arange(math.ceil(times[0]), times[-1]))
    in_all, with_chloride = (
        np.maximum(
            times[:, None].astype(np.float32) - np.minimum(since, NEVER)[:, None].astype(np.float32), 0
        )
        for since in (starts, by_chloride)
    )
    doses = with_chloride + slower[:, None].astype(np.float32) * (in_all - with_chloride)
    return damage._replace(growth=BY_DOSE, bars=rows, times=times, bar_doses=doses)
