"""Capacity of many members along lines of load, year by year. This is the hot loop."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from section.compiled import Floats, Vector, allocating_kernel, dot, inlined_kernel, kernel, norm, scaled
from section.damage import age_member, blank_parts, place_member
from section.members import CONCRETE_RATE, INITIATION, Damage, Members
from section.parts import Parts
from section.solver import NOT_CONVERGED, reach

# Years are never interpolated over more than this many steps without a solve in the middle.
_LONGEST_SPAN = 16
_GREATEST_FALL = 120.0  # over one span, in tolerances
# Where years are interpolated anyway, this saves a quarter of the iterations for an error of about 1e-6.
_SLACK = 1e-2


class Lines(NamedTuple):
    """Loads base + factor·direction in the kernels' units, each (members, lines, 3)."""

    bases: Floats
    directions: Floats
    guarded: NDArray[np.bool_]  # (lines,): the base may lie outside although the line reaches the domain
    guesses: Floats  # (lines, 2, 3): planes near the solutions for the line and for its base


@inlined_kernel
def _vector(row: Floats) -> Vector:
    return row[0], row[1], row[2]


@inlined_kernel
def _factor(parts: Parts, base: Vector, direction: Vector, guess: Floats, slack: float) -> float:
    """−inf where the line misses the domain, NaN where the solver did not converge."""
    length = norm(direction)
    if length == 0.0:
        return math.inf
    status, distance, _, plane = reach(parts, base, scaled(direction, 1.0 / length), _vector(guess), slack)
    guess[0], guess[1], guess[2] = plane
    return math.nan if status == NOT_CONVERGED else distance / length


@kernel
def _solve_lines(
    parts: Parts,
    lines: Lines,
    member: int,
    guarded: NDArray[np.bool_],
    guesses: Floats,
    factors: Floats,
    slack: float,
) -> None:
    """A guarded line fails outright when its base alone is not carried."""
    for line in range(len(guarded)):
        base = _vector(lines.bases[member, line])
        carried = _factor(parts, (0.0, 0.0, 0.0), base, guesses[line, 1], slack) if guarded[line] else 1.0
        if carried >= 1.0:
            factors[line] = _factor(
                parts, base, _vector(lines.directions[member, line]), guesses[line, 0], slack
            )
        else:
            factors[line] = -math.inf if carried < 1.0 else math.nan


@kernel
def _first_damage(damage: Damage, member: int) -> float:
    first = 0.0 if damage.law[member, CONCRETE_RATE] > 0.0 else math.inf
    for bar in range(damage.bars.shape[2]):
        first = min(first, damage.bars[member, INITIATION, bar])
    return first


@kernel
def _is_straight(factors: Floats, times: Floats, low: int, middle: int, high: int, allowed: Floats) -> bool:
    along = (times[middle] - times[low]) / (times[high] - times[low])
    for line in range(factors.shape[1]):
        first, last = factors[low, line], factors[high, line]
        if first == last == factors[middle, line]:
            continue
        # A fall that is steep in the middle of a span can pass through the midpoint by chance.
        if abs(last - first) > _GREATEST_FALL * allowed[line]:
            return False
        if not abs(factors[middle, line] - first - along * (last - first)) <= allowed[line]:
            return False
    return True


@inlined_kernel
def _has_failed(factors: Floats) -> bool:
    """No line's base is carried. How far it is from being carried makes no difference."""
    failed = True
    for factor in factors:
        failed = failed and factor < 0.0
    return failed


@kernel
def _interpolate(factors: Floats, times: Floats, low: int, high: int) -> None:
    for line in range(factors.shape[1]):
        first, last = factors[low, line], factors[high, line]
        for i in range(low + 1, high):
            along = (times[i] - times[low]) / (times[high] - times[low])
            factors[i, line] = first if first == last else first * (1.0 - along) + last * along


@kernel
def _bow(factors: Floats, times: Floats, low: int, middle: int, high: int) -> None:
    """On the parabola through all three. Straight pieces would put the same steps in every life's slope."""
    for line in range(factors.shape[1]):
        first, between, last = factors[low, line], factors[middle, line], factors[high, line]
        early, late = (
            (between - first) / (times[middle] - times[low]),
            (last - between) / (times[high] - times[middle]),
        )
        bend = (late - early) / (times[high] - times[low])
        for i in range(low + 1, high):
            factor = first + (times[i] - times[low]) * (early + bend * (times[i] - times[middle]))
            start, end = (first, between) if i < middle else (between, last)
            factors[i, line] = start if start == end else min(max(factor, min(start, end)), max(start, end))


@kernel
def _keep_least(factors: Floats) -> None:
    """Capacity that is lost stays lost; see `section.past`. A NaN stays too."""
    for line in range(factors.shape[1]):
        least = math.inf
        for i in range(len(factors)):
            if factors[i, line] < least:
                least = factors[i, line]
            elif factors[i, line] > least:
                factors[i, line] = least


@allocating_kernel
def load_factors(members: Members, damage: Damage, lines: Lines, times: Floats, tolerance: float) -> Floats:
    """The least factor so far at which each line leaves the domain: (members, rising times, lines).

    Damage only grows, so the times must not span a repair.
    With a tolerance, they are halved until the middle of each span lies on the straight
    line between its ends to that share of the intact resistance; the rest lies on parabolas.
    """
    count, line_count, last = len(members.laws), len(lines.guarded), len(times) - 1
    factors = np.empty((count, len(times), line_count))
    parts, left = blank_parts(members)
    guesses = np.empty((len(times), line_count, 2, 3))
    guarded = np.empty(line_count, np.bool_)
    allowed = np.empty(line_count)
    pending = np.empty(len(times) + 1, np.int64)
    for member in range(count):
        _one_life(
            members, damage, lines, times, tolerance, member, last,
            parts, left, guesses, guarded, allowed, pending, factors[member],
        )  # fmt: skip
        _keep_least(factors[member])
    return factors


@inlined_kernel
def _blend(first: Floats, second: Floats, target: Floats) -> None:
    for line in range(len(target)):
        for kind in range(2):
            for i in range(3):
                target[line, kind, i] = 0.5 * (first[line, kind, i] + second[line, kind, i])


@kernel
def _one_life(
    members: Members,
    damage: Damage,
    lines: Lines,
    times: Floats,
    tolerance: float,
    member: int,
    last: int,
    parts: Parts,
    left: Floats,
    guesses: Floats,
    guarded: NDArray[np.bool_],
    allowed: Floats,
    pending: NDArray[np.int64],
    factors: Floats,
) -> None:
    place_member(members, member, parts)
    slack = _SLACK if tolerance > 0.0 else 0.0
    low, first_damage = 0, _first_damage(damage, member)
    while low < last and times[low + 1] <= first_damage:
        low += 1
    for line in range(len(guarded)):
        base, direction = _vector(lines.bases[member, line]), _vector(lines.directions[member, line])
        # On a line from the origin, a base that is not carried shows as a negative factor.
        from_origin = dot(base, direction) > (1.0 - 1e-12) * norm(base) * norm(direction)
        guarded[line] = lines.guarded[line] and not from_origin
    # The last time comes first: damage only grows, so a base that is carried then is always carried.
    age_member(members, damage, member, times[last], parts, left)
    _blend(lines.guesses, lines.guesses, guesses[last])
    _solve_lines(parts, lines, member, guarded, guesses[last], factors[last], slack)
    for line in range(len(guarded)):
        guarded[line] = guarded[line] and not factors[last, line] > -math.inf
    if low < last:
        age_member(members, damage, member, times[low], parts, left)
        _blend(lines.guesses, lines.guesses, guesses[low])
        _solve_lines(parts, lines, member, guarded, guesses[low], factors[low], slack)
    for line in range(len(guarded)):
        intact = factors[low, line]
        base, direction = _vector(lines.bases[member, line]), _vector(lines.directions[member, line])
        # A large permanent load must not hide a change in what is left for the variable one.
        scale = abs(intact) + min(norm(base) / norm(direction), abs(intact))
        allowed[line] = tolerance * scale if scale < math.inf else 0.0
        for i in range(low):
            factors[i, line] = intact
    # No parabola follows the kink where damage starts, and in like lives its errors would not average out.
    if low + 1 < last and times[low] < first_damage:
        low += 1
        age_member(members, damage, member, times[low], parts, left)
        _blend(guesses[low - 1], guesses[low - 1], guesses[low])
        _solve_lines(parts, lines, member, guarded, guesses[low], factors[low], slack)
    pending[0], waiting = last, 1
    while waiting:
        high = pending[waiting - 1]
        if tolerance > 0.0 and _has_failed(factors[low]) and _has_failed(factors[high]):
            _interpolate(factors, times, low, high)
        elif high - low > 1:
            middle = (low + high) // 2
            age_member(members, damage, member, times[middle], parts, left)
            _blend(guesses[low], guesses[high], guesses[middle])
            _solve_lines(parts, lines, member, guarded, guesses[middle], factors[middle], slack)
            short = tolerance > 0.0 and high - low <= _LONGEST_SPAN
            if not (short and _is_straight(factors, times, low, middle, high, allowed)):
                pending[waiting], waiting = middle, waiting + 1
                continue
            _bow(factors, times, low, middle, high)
        low, waiting = high, waiting - 1
