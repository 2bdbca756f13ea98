"""Where damaged concrete crushes.

Sound concrete crushes at its surface, and a section that has lost its cover at the face that is left.
In between, each fibre has a standing from 1 to 0, and the limit holds at the mean, over all levels of
standing, of the outermost point that stands above that level. So it recedes without a jump.
"""

import math

import numpy as np
from numpy.typing import NDArray

from section.compiled import Floats, Vector, inlined_kernel, kernel, moved, vector_kernel
from section.lanes import WIDTH, Lanes, bits, filled, greatest, lane, least, load, lowest_bit, where
from section.parts import (
    CORNER_X,
    CORNER_Y,
    SPALLED,
    STANDING,
    STANDS,
    Parts,
    X,
    Y,
    range_in_blocks,
    real_blocks,
)

# A fibre stands in full while it keeps this share of the strength of the best concrete in the section.
FULL_STANDING = 0.4
LEVELS = 1000
# Rows of Parts.room: the fibres that no other passes in both standing and reach, by falling standing.
_LEVEL, _REACH, _FIBRE = range(3)


@inlined_kernel
def _greatest(fibres: Floats, row: int) -> float:
    found = filled(0.0)
    for first in range(0, fibres.shape[1], WIDTH):
        found = max(found, load(fibres, row, first))
    return greatest(found)


@vector_kernel
def _copy(source: Floats, target: Floats) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@vector_kernel
def _round_to_levels(standing: Floats, spalled: Floats, per_left: float) -> None:
    for i in range(len(standing)):
        standing[i] = np.floor(LEVELS * min(standing[i] * per_left, 1.0 - spalled[i]) + 0.5)


@kernel
def find_standings(outermost: NDArray[np.int64], left: Floats, parts: Parts) -> None:
    """In levels, of which the best fibre has `LEVELS`. No block stands while the surface is sound."""
    fibres, blocks, standing = parts.fibres, parts.blocks, parts.fibres[STANDING]
    _copy(left, standing)
    best = max(_greatest(fibres, STANDING), 1e-9)
    _round_to_levels(standing, fibres[SPALLED], 1.0 / (FULL_STANDING * best))
    receded = False
    for fibre in outermost:
        if standing[fibre] < LEVELS:
            receded = True
            break
    highest = _greatest(fibres, STANDING) if receded else 0.0
    for i in range(len(left) if 0.0 < highest < LEVELS else 0):
        standing[i] = standing[i] / highest * LEVELS
    for block in range(len(standing) // WIDTH):
        blocks[STANDS, block] = highest > 0.0 and bits(load(fibres, STANDING, block * WIDTH) >= LEVELS) != 0


@inlined_kernel
def _reaches(fibres: Floats, first: int, by_y: float, by_x: float) -> Lanes:
    """The greatest by_y·y + by_x·x in each fibre of a block."""
    found = filled(-math.inf)
    for corner in range(4):
        x, y = load(fibres, CORNER_X + corner, first), load(fibres, CORNER_Y + corner, first)
        found = max(found, by_y * y + by_x * x)
    return found


@inlined_kernel
def _outermost_of(xs: Floats, ys: Floats, by_y: float, by_x: float) -> Vector:
    best, highest = 0, -math.inf
    for i in range(len(xs)):
        reach = by_y * ys[i] + by_x * xs[i]
        best, highest = (i, reach) if reach > highest else (best, highest)
    return 1.0, ys[best], xs[best]


@inlined_kernel
def _outermost_standing(parts: Parts, by_y: float, by_x: float, at_least: float) -> tuple[float, float]:
    """The reach and the number of the outermost fibre that stands in full."""
    fibres, best, firsts = parts.fibres, filled(-math.inf), filled(0.0)
    for group in range(0, parts.blocks.shape[1], WIDTH):
        high = range_in_blocks(parts.blocks, group, by_y, by_x)[1]
        waiting = bits(high >= at_least) & bits(load(parts.blocks, STANDS, group) > 0.0)
        while waiting:
            first, waiting = (group + lowest_bit(waiting)) * WIDTH, waiting & (waiting - 1)
            stands = load(fibres, STANDING, first) >= LEVELS
            reaches = where(stands, _reaches(fibres, first, by_y, by_x), -math.inf)
            best, firsts = max(reaches, best), where(reaches > best, first, firsts)
    own = lowest_bit(bits(best >= greatest(best)) | 1 << WIDTH - 1)
    return lane(best, own), lane(firsts, own) + own


@inlined_kernel
def _add_stair(stairs: Floats, count: int, level: float, reach: float, fibre: int) -> int:
    """Returns how many there are now."""
    place = 1
    while place < count and stairs[_LEVEL, place] > level:
        place += 1
    is_level = place < count and stairs[_LEVEL, place] == level
    if stairs[_REACH, place if is_level else place - 1] >= reach:
        return count
    kept = place
    while kept < count and stairs[_REACH, kept] <= reach:
        kept += 1
    shift = place + 1 - kept
    for i in range(count - kept if shift else 0):
        old = count - 1 - i if shift > 0 else kept + i
        for row in range(3):
            stairs[row, old + shift] = stairs[row, old]
    stairs[_LEVEL, place], stairs[_REACH, place], stairs[_FIBRE, place] = level, reach, fibre
    return count + shift


@kernel
def _receded_extreme(parts: Parts, by_y: float, by_x: float, at_least: float) -> Vector:
    """Some fibre that stands in full reaches `at_least` so far."""
    fibres, stairs, count = parts.fibres, parts.room, 1
    core, fibre = _outermost_standing(parts, by_y, by_x, at_least)
    stairs[_LEVEL, 0], stairs[_REACH, 0], stairs[_FIBRE, 0] = LEVELS, core, fibre
    for group in range(0, parts.blocks.shape[1], WIDTH):
        waiting = bits(range_in_blocks(parts.blocks, group, by_y, by_x)[1] > core) & real_blocks(parts, group)
        while waiting:
            first, waiting = (group + lowest_bit(waiting)) * WIDTH, waiting & (waiting - 1)
            reaches, levels = _reaches(fibres, first, by_y, by_x), load(fibres, STANDING, first)
            beyond = bits(reaches > core) & bits(levels > 0.0)
            # Most are passed by a stair that is already there, which is quicker to see for all eight at once.
            for i in range(1, count if beyond else 0):
                beyond &= bits(levels > stairs[_LEVEL, i]) | bits(reaches > stairs[_REACH, i])
            while beyond:
                own, beyond = lowest_bit(beyond), beyond & (beyond - 1)
                level = fibres[STANDING, first + own]
                count = _add_stair(stairs, count, level, lane(reaches, own), first + own)
    mean = (0.0, 0.0, 0.0)
    for i in range(count):
        drop = stairs[_LEVEL, i] - (stairs[_LEVEL, i + 1] if i + 1 < count else 0.0)
        own = int(stairs[_FIBRE, i])
        corner = _outermost_of(fibres[CORNER_X:CORNER_Y, own], fibres[CORNER_Y:, own], by_y, by_x)
        mean = moved(mean, drop / LEVELS, corner)
    return mean


@inlined_kernel
def crushing_point(parts: Parts, by_y: float, by_x: float) -> tuple[Vector, float, float]:
    """(1, y, x) of the concrete that counts as having the greatest by_y·y + by_x·x.

    Also gives bounds on that sum at the point of the opposite side, which is seldom needed itself.
    """
    at_least, lowest, highest = filled(-math.inf), filled(math.inf), filled(math.inf)
    for group in range(0, 0 if len(parts.edges) else parts.blocks.shape[1], WIDTH):
        low, high = range_in_blocks(parts.blocks, group, by_y, by_x)
        stands = load(parts.blocks, STANDS, group) > 0.0
        at_least, lowest = max(where(stands, low, -math.inf), at_least), min(low, lowest)
        highest = min(where(stands, high, math.inf), highest)
    if not len(parts.edges) and greatest(at_least) > -math.inf:
        return _receded_extreme(parts, by_y, by_x, greatest(at_least)), least(lowest), least(highest)
    return _outermost_of(parts.outline[X], parts.outline[Y], by_y, by_x), -math.inf, math.inf
