"""Unit solutions at all times at once, from FiPy's matrices projected on rational Krylov vectors."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import eigh
from scipy.sparse import csr_array, diags_array, triu

from diffusion.inputs import DiffusionError
from diffusion.sparse import Pattern
from diffusion.threads import side_by_side

_Inverse = Callable[[NDArray], NDArray]

_TOLERANCE = 2e-4
_MOST_ROUNDS = 50
_BLOCK = 1024  # seeds; all at once, their table in double precision would double the memory
# One factorisation serves this ratio of times.
_POLE_SPAN = 3000.0


def unit_solutions(
    conductance: csr_array, volumes: NDArray, held: NDArray, knots: NDArray, time_scales: tuple[float, float]
) -> NDArray:
    """(seeds, exposures, knots) in float32: C at each τ in `knots`, with one exposure at 1 and the rest at 0.

    `time_scales` are roughly the shortest and longest τ over which the solution changes.
    """
    table = np.zeros((*held.shape, len(knots)), np.float32)
    is_held = held.any(axis=1)
    table[is_held] = held[is_held, :, None]
    free = np.flatnonzero(~is_held)
    if not len(free):
        return table
    # In the variable √V C the problem is symmetric: dy/dτ = source - matrix y.
    weight = 1 / np.sqrt(volumes[free])
    rows = diags_array(weight) @ conductance[free]
    matrix = csr_array(rows[:, free] @ diags_array(weight))
    sources = -(rows @ held)
    shortest, longest = time_scales
    count = max(int(np.ceil(np.log(longest / shortest) / np.log(_POLE_SPAN))), 2)
    poles = shortest * (longest / shortest) ** ((np.arange(count) + 0.5) / count)
    inverses = _inverses(matrix, poles)

    def solve(exposure: np.intp) -> None:
        basis, amplitudes = _project(matrix, sources[:, exposure], inverses, weight, knots)
        values = np.empty((len(free), len(knots)), np.float32)
        basis *= weight
        for start in range(0, len(free), _BLOCK):
            values[start : start + _BLOCK] = basis[:, start : start + _BLOCK].T @ amplitudes
        if not (values.min() > -20 * _TOLERANCE and values.max() < 1 + 20 * _TOLERANCE):
            raise DiffusionError("The diffusion solution left its physical bounds, so it cannot be trusted.")
        # Below this lies only the noise of the projection.
        values[values < 1e-6] = 0
        table[free, exposure] = np.minimum(values, 1, out=values)

    side_by_side(solve, np.flatnonzero(sources.any(axis=0)))
    return table


def _inverses(matrix: csr_array, poles: NDArray) -> list[_Inverse]:
    """Of the matrix plus 1/pole, for each."""
    links = triu(matrix, 1, "coo")
    try:
        pattern = Pattern(np.array(links.coords), matrix.shape[0])
        factors = [pattern.factorise(matrix.diagonal() + 1 / pole, links.data) for pole in poles]
    except (RuntimeError, MemoryError) as error:
        raise DiffusionError(f"The diffusion equations could not be solved: {error}") from error
    return [partial(pattern.solve, own) for own in factors]


def _project(
    matrix: csr_array, source: NDArray, inverses: list[_Inverse], weight: NDArray, knots: NDArray
) -> tuple[NDArray, NDArray]:
    """Basis vectors (rows), added until the solution settles, and their amplitudes at each knot."""
    most = _MOST_ROUNDS * len(inverses)
    basis, projected = np.empty((most, len(source))), np.zeros((most, most))
    # The smallest cells settle last.
    watched = np.union1d(np.arange(0, len(source), len(source) // 2000 + 1), np.argsort(weight)[-300:])
    # At the first knots chloride is a millimetre or two deep, which the mesh only just resolves.
    allowed = _TOLERANCE * np.maximum(4 - np.arange(len(knots[::2])) / 2, 1)
    vector, size, previous = source, 0, np.inf
    for round_number in range(1, _MOST_ROUNDS + 1):
        exhausted = False
        for inverse in inverses:
            vector = inverse(vector)
            vector /= np.sqrt(np.square(vector).sum())
            for _ in range(2):
                vector -= (basis[:size] @ vector) @ basis[:size]
            length = np.sqrt(np.square(vector).sum())
            if exhausted := bool(length < 1e-12):
                break
            basis[size] = vector = vector / length
            size += 1
            projected[size - 1, :size] = basis[:size] @ (matrix @ vector)
        if round_number < 7 and not exhausted:
            continue
        rates, modes = eigh(projected[:size, :size], check_finite=False)
        rates = np.maximum(rates, 1e-30)[:, None]
        loads = modes.T @ (basis[:size] @ source)
        amplitudes = modes @ (-np.expm1(-rates * knots) / rates * loads[:, None])
        values = (basis[:size, watched] * weight[watched]).T @ amplitudes[:, ::2]
        if exhausted:
            return basis[:size], amplitudes
        if (np.abs(values - previous) < allowed).all():
            # An odd cell that is not watched shows itself by overshooting early on.
            early = (amplitudes[:, [1, 3, 5]].T @ basis[:size]) * weight
            if np.abs(early - 0.5).max() < 0.5 + 10 * _TOLERANCE:
                return basis[:size], amplitudes
        previous = values
    raise DiffusionError("The diffusion solution did not converge. Check for extreme zone ratios.")
