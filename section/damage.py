"""The state of one member at one time: what is left of each bar and of each concrete fibre."""

import math

import numpy as np

from section.compiled import Floats, allocating_kernel, inlined_kernel, kernel, vector_kernel
from section.corrosion import (
    area_loss,
    cracked_strength,
    ductility_left,
    molina_crack_width,
    vidal_crack_width,
)
from section.crushing import LEVELS, find_standings
from section.lanes import WIDTH, load, store
from section.materials import RUPTURE
from section.members import (
    BAR_AREA,
    BAR_X,
    BAR_Y,
    BAR_YIELD,
    CONCRETE_RATE,
    CRACKING,
    DIAMETER,
    DUCTILITY_COEFFICIENT,
    DUCTILITY_EXPONENT,
    HOLE,
    INITIATION,
    ORIGINS,
    PEAK_STRAIN,
    PITTING_FACTOR,
    SOFTENING,
    SPALLING,
    STRENGTH_LOSS,
    STRENGTH_LOSS_LIMIT,
    VIDAL,
    Damage,
    Doses,
    Members,
)
from section.parts import (
    AREA,
    BRITTLENESS,
    CORNER_X,
    FIBRE_ROWS,
    HELD,
    SPALLED,
    STANDS,
    XX,
    XY,
    YIELD,
    YY,
    Parts,
    X,
    Y,
    bound_blocks,
    in_whole_blocks,
)
from section.penetration import interval_of, penetration_at

# Rows of Parts.room, for each bar.
_PENETRATION, _DIAMETER, _PITTING, _CRACKING, _LOSS, _LOSS_AT_CRACKING, _DUCTILITY = range(7)


@allocating_kernel
def blank_parts(members: Members) -> tuple[Parts, Floats]:
    """Room for one state, and for the share that is left of each fibre."""
    fibres = members.fibres.shape[2]
    filled_up = in_whole_blocks(fibres + members.holes)
    parts = Parts(
        np.zeros(members.laws.shape[1]),
        np.zeros((members.edges.shape[1], members.edges.shape[2])),
        np.zeros((FIBRE_ROWS, filled_up)),
        np.zeros((STANDS + 1, in_whole_blocks(filled_up // WIDTH))),
        np.zeros((6, members.bars.shape[2])),
        np.zeros((2, members.extremes.shape[2])),
        np.zeros((_DUCTILITY + 1, max(min(fibres, LEVELS) + 1, in_whole_blocks(members.bars.shape[2])))),
    )
    return parts, np.zeros(fibres)


@kernel
def _copy_rows(source: Floats, target: Floats) -> None:
    for row in range(source.shape[0]):
        for i in range(source.shape[1]):
            target[row, i] = source[row, i]


@kernel
def place_member(members: Members, member: int, parts: Parts) -> None:
    """Fill in all that does not change with time. Members are placed in their order, from the first."""
    for i in range(len(parts.law)):
        parts.law[i] = members.laws[member, i]
    _copy_rows(members.edges[min(member, len(members.edges) - 1)], parts.edges)
    _copy_rows(members.extremes[min(member, len(members.extremes) - 1)], parts.outline)
    count = members.fibres.shape[2]
    if count and member < max(len(members.fibres), len(members.corners)):
        _copy_rows(members.fibres[min(member, len(members.fibres) - 1)], parts.fibres)
        _copy_rows(members.corners[min(member, len(members.corners) - 1)], parts.fibres[CORNER_X:])
        bound_blocks(parts, count)
    bars = members.bars[member]
    for i in range(bars.shape[1]):
        parts.bars[X, i], parts.bars[Y, i], parts.bars[HELD, i] = bars[BAR_X, i], bars[BAR_Y, i], 1.0
    # Rust fills the place of the steel, so a hole keeps its size.
    hole = HOLE if bars.shape[0] > HOLE else BAR_AREA
    for i in range(members.holes):
        parts.fibres[X, i], parts.fibres[Y, i] = bars[BAR_X, i], bars[BAR_Y, i]
        parts.fibres[XX, i] = parts.fibres[YY, i] = bars[BAR_AREA, i] / (4.0 * math.pi)
        parts.fibres[AREA, i], parts.fibres[XY, i] = -bars[hole, i], 0.0
    if members.holes:
        bound_blocks(parts, members.holes)


@inlined_kernel
def _split_cover(
    damage: Damage,
    member: int,
    bar: int,
    group: int,
    origin: float,
    room: Floats,
    left: Floats,
    spalled: Floats,
) -> None:
    """Of the concrete that was cast when the bar's penetration was `origin`."""
    law, zones = damage.law[member], damage.zones
    diameter, penetration = room[_DIAMETER, bar], room[_PENETRATION, bar]
    if damage.crack_law == VIDAL:
        uncracked = room[_LOSS_AT_CRACKING, bar]
        if origin != 0.0:
            uncracked = area_loss(damage.shape, origin + room[_CRACKING, bar], diameter, room[_PITTING, bar])
        width = vidal_crack_width((room[_LOSS, bar] - uncracked) * math.pi / 4.0 * diameter**2)
    else:
        width = molina_crack_width(penetration - origin)
    strength = cracked_strength(width, zones.width[bar], law[PEAK_STRAIN], law[SOFTENING])
    falls = 1.0 if penetration - origin > damage.bars[member, SPALLING, bar] else 0.0
    for entry in range(np.uint64(zones.starts[group]), np.uint64(zones.starts[group + 1])):
        fibre, fallen = np.uint64(zones.fibre[entry]), zones.spalls[entry] * falls
        left[fibre] -= zones.cracks[entry] * (1.0 - strength) + fallen * strength
        spalled[fibre] += fallen


@vector_kernel
def _keep_scars(scars: Floats, left: Floats, spalled: Floats) -> None:
    for i in range(len(left)):
        left[i], spalled[i] = min(left[i], scars[0, i]), max(spalled[i], scars[1, i])


@vector_kernel
def _deteriorate(before: Doses, after: Doses, along: float, rate: float, left: Floats) -> None:
    """Biondini: the lost share of a fibre grows with its dose."""
    for i in range(len(left)):
        left[i] *= max(1.0 - rate * (before[i] + along * (after[i] - before[i])), 0.0)


@vector_kernel
def _reduce_areas(intact: Floats, left: Floats, areas: Floats) -> None:
    for i in range(len(left)):
        left[i] = max(left[i], 0.0)
        areas[i] = intact[i] * left[i]


@inlined_kernel
def _corrode(members: Members, damage: Damage, member: int, time: float, step: int, room: Floats) -> None:
    count, law = members.bars.shape[2], damage.law[member]
    for i in range(count):
        room[_DIAMETER, i] = diameter = members.bars[member, DIAMETER, i]
        room[_PENETRATION, i] = penetration_at(damage, member, i, diameter, time, step)
        room[_PITTING, i], room[_CRACKING, i] = (
            damage.bars[member, PITTING_FACTOR, i],
            damage.bars[member, CRACKING, i],
        )
    for i in range(0, count, WIDTH):
        diameters, pitting = load(room, _DIAMETER, i), load(room, _PITTING, i)
        losses = area_loss(damage.shape, load(room, _PENETRATION, i), diameters, pitting)
        store(room, _LOSS, i, losses)
        if damage.crack_law == VIDAL:
            store(
                room,
                _LOSS_AT_CRACKING,
                i,
                area_loss(damage.shape, load(room, _CRACKING, i), diameters, pitting),
            )
        if law[DUCTILITY_EXPONENT] > 0.0:
            store(
                room,
                _DUCTILITY,
                i,
                ductility_left(losses, law[DUCTILITY_COEFFICIENT], law[DUCTILITY_EXPONENT]),
            )


@kernel
def age_member(
    members: Members, damage: Damage, member: int, time: float, parts: Parts, left: Floats
) -> None:
    """Bring a placed member to any time; earlier calls leave no trace."""
    bars, law, room = members.bars[member], damage.law[member], parts.room
    step = interval_of(damage.times, time)
    spalled, generations = parts.fibres[SPALLED], damage.bars.shape[1] - ORIGINS
    for i in range(len(left)):
        left[i], spalled[i] = 1.0, 0.0
    _corrode(members, damage, member, time, step, room)
    for i in range(bars.shape[1]):
        loss, ultimate_strain, penetration = 0.0, parts.law[RUPTURE], room[_PENETRATION, i]
        if penetration > 0.0:
            loss, cracking = room[_LOSS, i], room[_CRACKING, i]
            if law[DUCTILITY_EXPONENT] > 0.0:
                ultimate_strain *= room[_DUCTILITY, i]
            for generation in range(max(generations, 1) if penetration > cracking else 0):
                origin = damage.bars[member, ORIGINS + generation, i] if generations > 0 else 0.0
                if penetration - origin > cracking:
                    group = i * max(generations, 1) + generation
                    _split_cover(damage, member, i, group, origin, room, left, spalled)
        parts.bars[AREA, i] = bars[BAR_AREA, i] * (1.0 - loss)
        weakening = min(law[STRENGTH_LOSS] * loss, law[STRENGTH_LOSS_LIMIT])
        parts.bars[YIELD, i] = bars[BAR_YIELD, i] * max(1.0 - weakening, 0.0)
        parts.bars[BRITTLENESS, i] = 1.0 / ultimate_strain if loss < 1.0 else 0.0
    if len(damage.scars):
        _keep_scars(damage.scars[member], left, spalled)
    if law[CONCRETE_RATE] > 0.0:
        along = (time - damage.times[step]) / (damage.times[step + 1] - damage.times[step])
        doses = damage.fibre_doses[member]
        _deteriorate(doses[step], doses[step + 1], along, law[CONCRETE_RATE], left)
    areas = members.fibres[min(member, len(members.fibres) - 1), AREA]
    _reduce_areas(areas, left, parts.fibres[AREA])
    if len(left):
        find_standings(members.outermost, left, parts)


@allocating_kernel
def concrete_states(members: Members, damage: Damage, time: float) -> Floats:
    """(members, 2, fibres): the share that is left of each fibre, and the share that has spalled."""
    parts, left = blank_parts(members)
    states = np.empty((len(members.laws), 2, len(left)))
    for member in range(len(states)):
        place_member(members, member, parts)
        age_member(members, damage, member, time, parts, left)
        for i in range(len(left)):
            states[member, 0, i], states[member, 1, i] = left[i], parts.fibres[SPALLED, i]
    return states


@allocating_kernel
def first_events(members: Members, damage: Damage, horizon: float) -> Floats:
    """When the first bar starts to corrode, cracks its cover and spalls it: (members, 3); inf for never."""
    events = np.full((len(members.laws), 3), np.inf)
    for member in range(len(events)):
        for bar in range(members.bars.shape[2]):
            initiation, diameter = damage.bars[member, INITIATION, bar], members.bars[member, DIAMETER, bar]
            if initiation <= horizon:
                events[member, 0] = min(events[member, 0], initiation)
            for event in (1, 2):
                needed = damage.bars[member, CRACKING if event == 1 else SPALLING, bar]
                low, time = initiation, min(events[member, event], horizon)
                while low < time:
                    step = interval_of(damage.times, time)
                    if penetration_at(damage, member, bar, diameter, time, step) > needed:
                        events[member, event] = time
                    elif time < events[member, event] < np.inf:
                        low = time
                    else:
                        break
                    if events[member, event] - low < 1e-3:
                        break
                    time = 0.5 * (low + events[member, event])
    return events
