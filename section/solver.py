"""Where a line of loads, base + distance·direction, leaves the resistance domain.

Newton's method from a nearby plane is the ordinary path. When it fails, the section is pushed over
along the line: each step is a convex minimisation and the steps are bracketed, so that always converges.
"""

import math

from section.compiled import Vector, cross, dot, kernel, moved, norm, perpendiculars, scaled
from section.parts import HELD, Parts
from section.stresses import RESIDUAL_STIFFNESS, applied, bar_usage, most_bar_usage, resultants, strain_usage

FOUND, OVERSTRAINED, OUTSIDE, NOT_CONVERGED = range(4)
Solution = tuple[int, float, Vector]  # status, distance along the unit direction, strain plane

_FORCE_TOLERANCE = 1e-8  # MPa
_SMALL_STRAIN = 1e-4
_PUSH_RANGE = 12.0  # pushes are searched as _SMALL_STRAIN·sinh(s), for s within this
_RUNAWAY_STRAIN = 1e3
# Bars this close to the most strained one break with it.
_BREAKS_TOGETHER = 0.99


@kernel
def _newton(parts: Parts, base: Vector, direction: Vector, plane: Vector, slack: float) -> Solution:
    a, b = perpendiculars(direction)
    anchor, step = plane, (0.0, 0.0, 0.0)
    least_error, halvings = math.inf, 0
    for _ in range(30):
        usage, gradient, _ = strain_usage(parts, plane)
        if not usage > 0.0:
            break
        plane = scaled(plane, 1.0 / usage)
        force, tangent = resultants(parts, plane)
        excess = moved(force, -1.0, base)
        error_a, error_b = dot(excess, a), dot(excess, b)
        error = math.sqrt(error_a**2 + error_b**2)
        if error > least_error and halvings < 4:
            step, halvings = scaled(step, 0.4), halvings + 1
            plane = moved(anchor, 1.0, step)
            continue
        u, v = applied(tangent, a), applied(tangent, b)
        path = cross(u, v)
        determinant = dot(path, gradient)
        step = scaled(
            moved(scaled(cross(v, gradient), error_a), error_b, cross(gradient, u)), -1.0 / determinant
        )
        size = norm(step) / norm(plane)
        balanced = error < _FORCE_TOLERANCE * (1.0 + norm(force))
        imbalance = error / norm(force)
        if balanced or (size < 5e-3 and imbalance < 1e-4) or (size < 2e-3 and imbalance < slack):
            # The line meets the boundary twice; where it leaves, the strain usage grows along it.
            plastic = norm(path) < 1e-9 * (1.0 + dot(u, u) + dot(v, v))
            if (dot(direction, plane) if plastic else determinant) <= 0.0:
                break
            if balanced:
                return FOUND, dot(excess, direction), plane
            return FOUND, dot(moved(excess, 1.0, applied(tangent, step)), direction), moved(plane, 1.0, step)
        if not size < math.inf:
            break
        anchor, least_error, halvings = plane, error, 0
        step = scaled(step, min(1.0, 0.6 / size))
        plane = moved(anchor, 1.0, step)
    return NOT_CONVERGED, 0.0, plane


@kernel
def equilibrium(parts: Parts, base: Vector, direction: Vector, push: float, plane: Vector) -> Solution:
    """The plane with plane·direction = push whose resultant lies on the line, whatever its strains."""
    a, b = perpendiculars(direction)
    plane = moved(plane, push - dot(plane, direction), direction)
    force, tangent = resultants(parts, plane)
    for _ in range(300):
        excess = moved(force, -1.0, base)
        error_a, error_b = dot(excess, a), dot(excess, b)
        if math.sqrt(error_a**2 + error_b**2) < _FORCE_TOLERANCE * (1.0 + norm(force) + norm(plane)):
            return FOUND, dot(excess, direction), plane
        if norm(plane) > _RUNAWAY_STRAIN:
            return OUTSIDE, 0.0, plane
        u, v = applied(tangent, a), applied(tangent, b)
        kaa, kab, kbb = dot(u, a), dot(u, b), dot(v, b)
        # Round-off, or the hole of a bar, can leave the tangent slightly indefinite.
        lowest = 0.5 * (kaa + kbb) - math.sqrt(0.25 * (kaa - kbb) ** 2 + kab**2)
        shift = max(0.0, -2.0 * lowest) + 1e-13 * (abs(kaa) + abs(kbb)) + 1e-9
        kaa, kbb = kaa + shift, kbb + shift
        step = moved(scaled(a, kab * error_b - kbb * error_a), kab * error_a - kaa * error_b, b)
        step = scaled(step, 1.0 / (kaa * kbb - kab**2))
        step = scaled(step, min(1.0, 3.0 * (norm(plane) + 10.0 * _SMALL_STRAIN) / norm(step)))
        descent = -dot(excess, step)
        low, high, length = 0.0, 1.0, 1.0
        for _ in range(60):
            force, tangent = resultants(parts, moved(plane, length, step))
            slope = dot(moved(force, -1.0, base), step)
            if slope > 0.1 * descent:
                high = length
            elif slope < -0.3 * descent and length < 1.0:
                low = length
            else:
                break
            length = 0.5 * (low + high)
        plane = moved(plane, length, step)
    return NOT_CONVERGED, 0.0, plane


@kernel
def _at_base(parts: Parts, base: Vector, direction: Vector, plane: Vector) -> Solution:
    """The plane of the base itself, by bisection: the distance grows with the push."""
    status, distance, low, high = FOUND, 0.0, -_PUSH_RANGE, _PUSH_RANGE
    while status == FOUND and high - low > 1e-5:
        middle = 0.5 * (low + high)
        status, distance, plane = equilibrium(
            parts, base, direction, _SMALL_STRAIN * math.sinh(middle), plane
        )
        low, high = (middle, high) if distance < 0.0 else (low, middle)
    return status, distance, plane


@kernel
def _within_limits(parts: Parts, base: Vector, direction: Vector) -> Solution:
    """Some point of the line inside the domain, by golden section on the strain usage."""
    status, distance, plane = equilibrium(parts, base, direction, 0.0, (0.0, 0.0, 0.0))
    usage = strain_usage(parts, plane)[0]
    if status == FOUND and usage > 1.0:
        # Near the domain's tips the usage can have two minima, and the search might take the wrong one.
        own = _at_base(parts, base, direction, plane)
        if own[0] == FOUND and strain_usage(parts, own[2])[0] <= 1.0:
            return own
    low, best, high = -_PUSH_RANGE, 0.0, _PUSH_RANGE
    while status == FOUND and usage > 1.0:
        if high - low < 1e-5:
            return OVERSTRAINED, distance, plane
        trial = best + 0.382 * (high - best if high - best > best - low else low - best)
        status, trial_distance, trial_plane = equilibrium(
            parts, base, direction, _SMALL_STRAIN * math.sinh(trial), plane
        )
        trial_usage = strain_usage(parts, trial_plane)[0]
        if trial_usage < usage:
            low, high = (best, high) if trial > best else (low, best)
            best, usage, distance, plane = trial, trial_usage, trial_distance, trial_plane
        else:
            low, high = (low, trial) if trial > best else (trial, high)
    return status, distance, plane


@kernel
def _push_over(parts: Parts, base: Vector, direction: Vector) -> Solution:
    status, inner_distance, inner = _within_limits(parts, base, direction)
    if status != FOUND:
        return status, inner_distance, inner
    low, high = dot(inner, direction), math.inf
    outer_distance, stride = math.inf, 10.0 * _SMALL_STRAIN
    for attempt in range(120):
        push = low + stride if high == math.inf else 0.5 * (low + high)
        stride *= 2.0
        status, distance, plane = equilibrium(parts, base, direction, push, inner)
        if status == NOT_CONVERGED:
            break
        usage = strain_usage(parts, plane)[0]
        if status == FOUND and usage <= 1.0:
            low, inner_distance, inner = push, distance, plane
        else:
            high, outer_distance = push, distance if status == FOUND else math.inf
        if high - low < 1e-7 * (abs(low) + _SMALL_STRAIN):
            return FOUND, inner_distance, inner
        if high < math.inf and abs(usage - 1.0) < 0.2 and attempt % 2 == 0:
            status, distance, plane = _newton(parts, base, direction, plane, 0.0)
            if status == FOUND and inner_distance - 1e-6 <= distance <= outer_distance + 1e-6:
                return status, distance, plane
    return NOT_CONVERGED, 0.0, inner


@kernel
def break_bars(parts: Parts, plane: Vector, usage: float) -> None:
    for i in range(parts.bars.shape[1]):
        if bar_usage(parts.bars, i, plane) >= usage:
            parts.bars[HELD, i] = 0.0


@kernel
def _plastic_bound(parts: Parts, base: Vector, direction: Vector, plane: Vector) -> float:
    """No strain plane reaches further than the mechanism `plane` allows (upper-bound theorem)."""
    work = dot(direction, plane)
    if work <= 0.0:
        return math.inf
    force, _ = resultants(parts, scaled(plane, 10.0 / norm(plane)))
    return dot(moved(force, -1.0, base), plane) / work


@kernel
def _residual_share(direction: Vector, plane: Vector) -> float:
    """How far the residual stiffness has moved the end of the line, by virtual work on its plane.

    It fades out for a line along a face of the domain, which that stiffness is there to take in.
    """
    work, size = dot(direction, plane), dot(plane, plane)
    return RESIDUAL_STIFFNESS * size * work / (work * work + 1e-3 * size)


@kernel
def reach(
    parts: Parts, base: Vector, direction: Vector, guess: Vector, slack: float
) -> tuple[int, float, Vector, Vector]:
    """The furthest point of the line that the section carries, letting bars rupture if the rest do better.

    `direction` is a unit vector. Returns the status, the distance, its plane, and the plane at the
    first limit, which is the guess for a neighbouring state. With some `slack`, Newton's last step is
    taken unchecked from an imbalance of up to that share of the forces, if the step is small.
    """
    best_status, best, best_plane = OUTSIDE, -math.inf, guess
    plane, ruptures = guess, 0
    while True:
        status, distance, plane = _newton(parts, base, direction, plane, slack)
        # That plane is at a limit, which is the concrete's if no bar is at its own.
        is_at_limit = status == FOUND
        if status != FOUND:
            status, distance, plane = _push_over(parts, base, direction)
        if status == FOUND and ruptures == 0:
            guess = plane
        if status == NOT_CONVERGED or (status == FOUND and distance > best):
            best_status, best, best_plane = status, distance, plane
        if status in (OUTSIDE, NOT_CONVERGED):
            break
        if is_at_limit:
            usage = most_bar_usage(parts.bars, plane)[0]
            of_bar = usage > 1.0 - 1e-9
        else:
            usage, _, of_bar = strain_usage(parts, plane)
        if not of_bar:
            break
        break_bars(parts, plane, _BREAKS_TOGETHER * usage)
        ruptures += 1
        if _plastic_bound(parts, base, direction, plane) <= best + 2e-4 * abs(best):
            break
    if ruptures:
        for i in range(parts.bars.shape[1]):
            parts.bars[HELD, i] = 1.0
    if best_status == FOUND:
        best -= _residual_share(direction, best_plane)
    return best_status, best, best_plane, guess
