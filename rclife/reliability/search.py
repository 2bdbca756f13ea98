"""A rough search for the most likely points of failure, around which sampling starts.

The points need not be exact, but each way of failing needs one near it: sampling cannot report an error
for lives that it never draws.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from section.compiled import Floats

# Maps standard normal points (count, dimensions) to margins (count, targets), negative at failure.
# Target 0 is the intact member.
Margins = Callable[[Floats], Floats]

_FURTHEST = 8.5
_SETTLED, _DIFFERENCE, _MOST_STEPS = 0.2, 0.2, 12
_STEP_LENGTHS = np.array([1.0, 0.5, 0.25, 0.1])
_WIDE_SAMPLES, _WIDE_SDS, _ENOUGH_DAMAGED = 256, (1.5, 2.5, 3.5, 4.5, 5.5), 24
_STARTS_PER_TARGET, _SAME_DIRECTION = 3, 0.6
_DAMAGED = 0.03  # the fall in margin from which a life counts as damaged
_SAME_POINT = 0.8
_LONE_REACH, _MOST_LONE = 6.0, 8
# Among many inputs, one with less than this share of the slope at every start is left at its median.
_FEW_DIMENSIONS, _IDLE = 16, 0.04


def _damaged_starts(
    margins: Margins, attacking: NDArray[np.bool_], generator: np.random.Generator
) -> tuple[Floats, list[int]]:
    """Damaged lives for each target, however rare. The median life may have no damage, and so no slope."""
    draws, results = [], []
    for sd in _WIDE_SDS:
        scatter = sd * generator.standard_normal((_WIDE_SAMPLES, len(attacking)))
        draws.append(np.clip(scatter, -_FURTHEST, _FURTHEST) * attacking)
        results.append(margins(draws[-1]))
        points, found = np.concatenate(draws), np.concatenate(results)
        losses = found[:, :1] - found
        if np.sum(losses[:, -1] > _DAMAGED) >= _ENOUGH_DAMAGED:
            break
    lengths = np.linalg.norm(points, axis=1)
    chosen, targets = [], []
    for target in range(1, found.shape[1]):
        # Likely lives that are near failure come first; then others that are damaged in another way.
        remoteness = np.hypot(lengths, 10.0 * np.maximum(found[:, target], 0.0))
        left = losses[:, target] > _DAMAGED
        for _ in range(_STARTS_PER_TARGET):
            if left.any():
                best = int(np.argmin(np.where(left, remoteness, np.inf)))
                chosen.append(best)
                targets.append(target)
                left &= points @ points[best] < _SAME_DIRECTION * lengths * lengths[best]
    return points[chosen], targets


def _lone_starts(margins: Margins, attacking: NDArray[np.bool_]) -> Floats:
    """Intact members that fail by one input alone, such as a concrete so weak that it crushes first.

    At the median such an input can have next to no slope.
    """
    axes = _LONE_REACH * np.eye(len(attacking))[~attacking]
    points = np.concatenate([np.zeros((1, len(attacking))), axes, -axes])
    found = margins(points)[:, 0]
    worst = np.argsort(found, kind="stable")[:_MOST_LONE]
    # Where the median member fails too, so does nearly any other.
    return points[worst[(found[worst] < 0.0) & (found[0] > 0.0)]]


def distinct(points: Floats) -> Floats:
    kept: list[Floats] = []
    for point in points:
        if all(np.linalg.norm(point - other) > _SAME_POINT for other in kept):
            kept.append(point)
    return np.array(kept).reshape(len(kept), points.shape[1])


def _not_repeating(moving: NDArray[np.intp], points: Floats, kinds: NDArray[np.intp]) -> NDArray[np.intp]:
    """A start that has come close to an earlier one of its kind would only follow it."""
    close = np.linalg.norm(points[moving, None] - points, axis=2) < _SAME_POINT
    follows = close & (kinds[moving, None] == kinds) & (moving[:, None] > np.arange(len(points)))
    return moving[~follows.any(axis=1)]


def _margins_around(margins: Margins, points: Floats, targets: NDArray[np.intp]) -> tuple[Floats, Floats]:
    """For points (starts, trials, dimensions): each start's own margin, and its fall from intact."""
    found = margins(points.reshape(-1, points.shape[2])).reshape(*points.shape[:2], -1)
    own = found[np.arange(len(points)), :, targets]
    return own, found[..., 0] - own


def design_points(
    margins: Margins, attacking: NDArray[np.bool_], targets: int, generator: np.random.Generator
) -> Floats:
    """Hasofer-Lind steps with a line search, for all targets at once.

    `attacking` marks the coordinates that bear on damage. A start that is damaged has to stay so, or it
    would slide to the intact member's point, and a rare but deadly corrosion would go unseen.
    """
    dimensions = len(attacking)
    points, target = np.zeros((targets, dimensions)), np.arange(targets)
    if attacking.any():
        damaged, of_damaged = _damaged_starts(margins, attacking, generator)
        points, target = np.concatenate([points, damaged]), np.array([*target, *of_damaged])
    first_lone, lone = len(points), _lone_starts(margins, attacking)
    points, target = np.concatenate([points, lone]), np.append(target, np.zeros(len(lone), np.intp))
    moving, active = np.arange(len(points)), np.arange(dimensions)
    for step_number in range(_MOST_STEPS):
        here = points[moving]
        stencil = np.concatenate([np.zeros((1, dimensions)), _DIFFERENCE * np.eye(dimensions)[active]])
        found, _ = _margins_around(margins, here[:, None] + stencil, target[moving])
        slopes = np.zeros_like(here)
        slopes[:, active] = (found[:, 1:] - found[:, :1]) / _DIFFERENCE
        steepness = np.maximum(np.linalg.norm(slopes, axis=1, keepdims=True), 1e-9)
        # On a plateau of total loss, the way to the boundary is back towards the median.
        flat = steepness < 1e-4
        if step_number == 0 and dimensions > _FEW_DIMENSIONS and not flat.any():
            active = np.flatnonzero((np.abs(slopes) > _IDLE * steepness).any(axis=0))
        distance = (np.sum(slopes * here, axis=1, keepdims=True) - found[:, :1]) / steepness
        goal = np.where(flat, 0.0, slopes / steepness * np.clip(distance, -_FURTHEST, _FURTHEST))
        trials = here[:, None] + _STEP_LENGTHS[:, None] * (goal - here)[:, None]
        tried, loss = _margins_around(margins, trials, target[moving])
        # A damaged start only has to reach failure; from beyond it, coming nearer is all gain.
        keeps_damage = ((targets <= moving) & (moving < first_lone))[:, None]
        both = np.concatenate([found[:, :1], tried], axis=1)
        trials = np.concatenate([here[:, None], trials], axis=1)
        short = np.where(keeps_damage, np.maximum(both, 0.0), np.abs(both))
        merit = np.linalg.norm(trials, axis=2) + 2.0 * short / np.where(flat, 0.1, steepness)
        merit[:, 1:][keeps_damage & (loss < _DAMAGED)] = np.inf
        points[moving] = trials[np.arange(len(here)), np.argmin(merit, axis=1)]
        moving = moving[np.linalg.norm(points[moving] - here, axis=1) > _SETTLED]
        moving = _not_repeating(moving, points, 2 * target + (np.arange(len(points)) >= targets))
        if not len(moving):
            break
    return points
