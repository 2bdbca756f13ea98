"""Hands lives to the compiled loops."""

import numpy as np
from numpy.typing import NDArray

from diffusion import kernels
from diffusion.ageing import diffusion_time
from diffusion.depths import DepthLevels
from diffusion.field import Field
from diffusion.inputs import LimitError, Lives
from diffusion.probe import Probe, Sites, exposure_balance
from diffusion.solutions import LONGEST_DIFFUSION_TIME


def _build_up_rules() -> NDArray:
    """(rule, node, (share of the rise, weight)).

    Ageing makes τ steep at the start of the rise, and shallow points answer quickly to its end,
    so the nodes of the Gauss rules are crowded towards the ends.
    """
    rules = np.zeros((2, 12, 2))
    nodes, weights = np.polynomial.legendre.leggauss(12)
    s = (nodes + 1) / 2
    rules[0] = np.column_stack([s * s * (3 - 2 * s), 3 * s * (1 - s) * weights])
    nodes, weights = np.polynomial.legendre.leggauss(4)
    s = (nodes + 1) / 2
    rules[1, :4] = np.column_stack([s * s, s * weights])
    return rules


_RULES = _build_up_rules()


def evaluate(
    field: Field,
    probe: Probe,
    lives: Lives,
    times: NDArray,
    centres: NDArray | None,
    radii: NDArray | None,
    integrated: bool = False,
) -> NDArray:
    """(lives, times, circles) in float32, from checked arguments. It may be `integrated` over time."""
    longest = diffusion_time(lives, times[-1]).max()
    if longest > LONGEST_DIFFUSION_TIME and field.solutions and not field.solutions.ends_steady:
        raise LimitError(
            f"Diffusivity × time reaches {longest:.3g} mm²; the limit is {LONGEST_DIFFUSION_TIME:.0e}. "
            "Check that the diffusivity is in mm²/year."
        )
    out = np.empty((len(lives.initial), len(times), len(probe.radii)), np.float32)
    extra_depths = lives.convection - field.domain.convection
    moves = (
        probe.centres,
        probe.radii,
        np.empty((0, 0, 2)) if centres is None else centres,
        np.empty((0, 0)) if radii is None else radii,
        extra_depths,
    )
    convective = any(field.domain.convection) or bool(extra_depths.any())
    moving = centres is not None or radii is not None or bool(extra_depths.any())

    # Each life picks its own tables and sites, so the result does not depend on its batch.
    solutions = field.solutions
    group = exposure_balance(lives, field.exposures)
    if solutions is not None and len(solutions.varying):
        group += 4 * (lives.zone_ratio != solutions.ratios)[:, solutions.varying].any(axis=1)
    for number in np.flatnonzero(np.bincount(group)):
        chosen, varied = np.flatnonzero(group == number), bool(number & 4)
        sites = probe.sites(field, varied, int(number & 3))
        tables, knots, mix = _tables(field, lives, chosen, varied)
        frames = sites.frames if convective else sites.frames[:0]
        where = (sites.owner, sites.geometry, sites.triangle, frames, sites.needed_from)
        work = _work(sites, len(times), len(knots), lives.surface.shape[1])
        at_sites = np.empty((0, 0, 0), np.float32)
        if not (moving or varied or field.locator is None):
            if sites.table is None:
                at_sites = np.empty((lives.surface.shape[1], len(knots), len(sites.owner)), np.float32)
                kernels.tabulate(_mesh(field), tables[0], where, moves, work[1], at_sites)
                sites.table = at_sites
            at_sites = sites.table
        kernels.histories(
            _mesh(field),
            (tables, knots, _RULES, at_sites),
            where,
            (chosen, *_scalars(lives), lives.surface, lives.build_up, mix),
            moves,
            moving,
            times,
            integrated,
            work,
            out,
        )
    return out


def evaluate_blend(
    levels: DepthLevels,
    probe: Probe,
    lives: Lives,
    times: NDArray,
    centres: NDArray | None,
    radii: NDArray | None,
) -> NDArray:
    """As `evaluate`, for lives whose convection depths are not the mean ones."""
    out = np.zeros((len(lives.initial), len(times), len(probe.radii)), np.float32)
    initial = lives.initial.astype(np.float32)
    for field, weights in levels.blend(lives.convection):
        rows = np.flatnonzero(weights)
        if len(rows):
            own_centres, own_radii = (None if given is None else given[rows] for given in (centres, radii))
            part = evaluate(field, probe, lives.select(rows), times, own_centres, own_radii)
            kernels.add_rises(out.reshape(len(out), -1), part.reshape(len(rows), -1), rows, weights, initial)
    out += initial[:, None, None]
    bounds = np.column_stack([initial, lives.surface]).astype(np.float32)[:, :, None, None]
    return np.clip(out, bounds.min(axis=1), bounds.max(axis=1), out=out)


def _mesh(field: Field) -> tuple[NDArray, ...]:
    rest = (field.shape.axes, np.array(field.domain.convection, dtype=float))
    if field.locator is None:
        return np.empty((0, 6)), np.empty((0, 3), np.int32), np.empty((0, 3), np.int32), *rest
    return field.locator.planes, field.locator.mesh.neighbours, field.locator.mesh.triangles, *rest


def _tables(field: Field, lives: Lives, chosen: NDArray, varied: bool) -> tuple[NDArray, NDArray, NDArray]:
    """The tables, their knots, and each life's weight on each table."""
    solutions = field.solutions
    if solutions is None:
        return (
            np.empty((1, 0, 0, 5), np.float32),
            np.array([0, 1e9, 2e9, 3e9, 4e9]),
            np.ones((len(chosen), 1)),
        )
    if varied:
        return solutions.family(), solutions.knots, solutions.weights(lives.zone_ratio[chosen])
    return solutions.nominal, solutions.knots, np.ones((len(chosen), 1))


def _scalars(lives: Lives) -> tuple[int, NDArray]:
    """The ageing model, and per life: diffusivity, initial value, exponent, reference age, end of ageing."""
    scalars = np.zeros((len(lives.initial), 5))
    scalars[:, 0], scalars[:, 1] = lives.diffusivity, lives.initial
    ageing = lives.ageing
    if ageing is None:
        return kernels.NO_AGEING, scalars
    scalars[:, 2], scalars[:, 3], scalars[:, 4] = ageing.exponent, ageing.reference_age, ageing.stops_at
    return kernels.FIB if ageing.model == "fib" else kernels.LIFE_365, scalars


def _work(sites: Sites, times: int, knots: int, exposures: int) -> tuple:
    """Room for one life at a time. Knots are summed four at once, hence three to spare."""
    count = len(sites.owner)
    weights, spans = np.zeros((times, knots + 3), np.float32), np.zeros((times, 2), np.int64)
    in_time = (np.empty(times), weights, spans, np.empty(_RULES.shape[1]))
    placed = (np.zeros(count, np.int64), np.empty((count, 2)), np.empty(count, np.int64), np.zeros(count))
    gathered = (np.zeros((knots + 3, count), np.float32), np.zeros(knots, np.float32))
    sums = np.empty((times, count), np.float32)
    return in_time, placed, gathered, np.empty(times, np.int64), np.empty(exposures), sums
