"""From the project's chloride inputs to the diffusion solver, and from concentration to doses."""

import math
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

import diffusion
from rclife.distributions import from_normal
from rclife.kept import remembering
from rclife.project.chloride import GREATEST_RATIO, LEAST_RATIO, Ageing, Chloride, Zone
from rclife.project.layout import exposure_of_edges, side_by_side, values
from rclife.project.quantities import Distribution, mean_of, or_else
from rclife.project.section import Section
from section.compiled import Floats
from section.geometry import Ring, Shape

LIFE_365_AGEING_ENDS = 25.0
# Sampled zone ratios are followed this far, in standard deviations and as a factor on the nominal one.
_RATIO_REACH, _RATIO_SPREAD = 5.0, 200.0


def knot_spacing(age: float) -> float:
    """So long after a sudden change, concentration is close to linear over this time."""
    return max(0.4 * math.sqrt(age), 0.07 * age)


def time_knots(horizon: float) -> Floats:
    """Times at which concentration is computed. A longer horizon only adds to them."""
    times = [0.0, 0.02]
    while times[-1] < horizon:
        times.append(times[-1] + knot_spacing(times[-1]))
    return np.array(times)


def _log_reach(quantity: float | Distribution) -> Floats:
    """How far below and above its mean a quantity can get, in logarithms."""
    if not isinstance(quantity, Distribution) or not quantity.sd:
        return np.zeros(2)
    return np.abs(np.log(from_normal(quantity, np.array([-_RATIO_REACH, _RATIO_REACH])) / quantity.mean))


def _zone(zone: Zone, base: float | Distribution) -> diffusion.Zone:
    if zone.multiplier is not None:
        ratio, reach = mean_of(zone.multiplier), _log_reach(zone.multiplier)
    else:
        assert zone.diffusivity is not None
        ratio = mean_of(zone.diffusivity) / mean_of(base)
        reach = np.hypot(_log_reach(zone.diffusivity), _log_reach(base)[::-1])
    below, above = np.minimum(np.exp(reach), _RATIO_SPREAD).tolist()
    extent = max(ratio / below, LEAST_RATIO), min(ratio * above, GREATEST_RATIO)
    return diffusion.Zone(_as_tuples(Ring.of(zone.outline)), ratio, extent)


def _as_tuples(ring: Ring) -> tuple[tuple[float, float], ...]:
    return tuple((x, y) for x, y in ring.vertices.tolist())


@remembering(2)
def _solved(domain: diffusion.Domain) -> diffusion.Ingress:
    return diffusion.Ingress(domain)


def ingress_of(chloride: Chloride, section: Section, shape: Shape) -> diffusion.Ingress:
    """Shared between projects that differ only in what the mesh does not see."""
    return _solved(
        diffusion.Domain(
            tuple(map(_as_tuples, shape.rings)),
            tuple(tuple(owners.tolist()) for owners in exposure_of_edges(chloride, section, shape)),
            tuple(mean_of(exposure.convection_depth or 0.0) for exposure in chloride.exposures),
            tuple(_zone(zone, chloride.diffusivity) for zone in chloride.zones),
        )
    )


def temperature_factor(chloride: Chloride) -> Floats:
    temperature = chloride.temperature
    if temperature is None:
        return np.ones((1, 1))
    own = diffusion.FIB_ACTIVATION if temperature.model == "fib" else diffusion.LIFE_365_ACTIVATION
    celsius = side_by_side(
        temperature.celsius if isinstance(temperature.celsius, tuple) else [temperature.celsius]
    )
    factors = diffusion.temperature_factor(celsius, values(or_else(temperature.activation, own)))
    return factors.mean(axis=1, keepdims=True)


def ageing_of(law: Ageing | None, count: int) -> diffusion.Ageing | None:
    if law is None:
        return None
    ends = or_else(law.stops_at, LIFE_365_AGEING_ENDS if law.model == "life-365" else math.inf)
    columns = (np.broadcast_to(values(each)[:, 0], count) for each in (law.exponent, law.reference_age, ends))
    return diffusion.Ageing(law.model, *columns)


def lives_of(chloride: Chloride, count: int) -> diffusion.Lives:
    """`chloride` may hold sampled values."""

    def table(quantities: list[Any]) -> Floats:
        return np.broadcast_to(side_by_side(quantities), (count, len(quantities)))

    def column(quantity: Any) -> Floats:
        return table([quantity])[:, 0]

    base = values(chloride.diffusivity)
    return diffusion.Lives(
        column(base * temperature_factor(chloride)),
        table([exposure.surface for exposure in chloride.exposures]),
        table([or_else(exposure.build_up, 0.0) for exposure in chloride.exposures]),
        table([or_else(exposure.convection_depth, 0.0) for exposure in chloride.exposures]),
        column(or_else(chloride.initial, 0.0)),
        table(
            [z.multiplier if z.diffusivity is None else values(z.diffusivity) / base for z in chloride.zones]
        ),
        ageing_of(chloride.ageing, count),
    )


@numba.njit(cache=True, nogil=True, error_model="numpy")
def _integrate(history: NDArray[np.float32], times: Floats, thresholds: Floats, starts: Floats) -> None:
    lives, steps, points = history.shape
    before, dose = np.empty(points), np.empty(points)
    for life in range(lives):
        threshold, start = thresholds[life], starts[life]
        for i in range(points):
            before[i], dose[i] = history[life, 0, i], 0.0
            start[i] = 0.0 if before[i] >= np.float32(threshold[i]) else np.inf
            history[life, 0, i] = 0.0
        for step in range(1, steps):
            later, span, row = times[step], times[step] - times[step - 1], history[life, step]
            # Without branches, so that it runs on several points at once.
            for i in range(points):
                now, then, level, began = np.float64(row[i]), before[i], threshold[i], start[i]
                begins = (began > later) & (now > level)
                share = min((now - level) / max(now - then, 1e-30), 1.0) if begins else 1.0 * (began < later)
                start[i] = later - span * share if begins else began
                dose[i] += 0.5 * span * share * (now + (level if begins else then))
                before[i], row[i] = now, dose[i]


def starts_and_doses(
    history: NDArray[np.float32], times: Floats, threshold: Any
) -> tuple[Floats, NDArray[np.float32]]:
    """When each point first reaches the threshold (inf for never), and ∫C dt since. Uses up `history`."""
    starts = np.empty(history.shape[::2])
    _integrate(history, times, np.broadcast_to(values(threshold), starts.shape).copy(), starts)
    return starts, history
