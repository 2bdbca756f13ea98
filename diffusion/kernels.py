"""The compiled loops that evaluate lives.

They share one file because numba's cache does not notice changes in other files. None of them
allocates, so they are compiled without reference counting, which would cost more than their work.
"""

import math

import numpy as np
from numba import njit
from numpy.typing import NDArray

KNOT_STEP = math.log(2) / 2
NO_AGEING, FIB, LIFE_365 = 0, 1, 2

_FAST = {"contract", "reassoc", "nsz", "arcp"}
compiled = njit(cache=True, nogil=True, error_model="numpy", fastmath=_FAST, _nrt=False)


@compiled
def walk(
    planes: NDArray, neighbours: NDArray, triangle: int, from_x: float, from_y: float, x: float, y: float
) -> tuple[int, float, float, int]:
    """Follow a straight line to (x, y), stopping at an exposed face and sliding along a sealed one.

    Returns the triangle, the weights of its first two corners, and the exposure that stopped it or -1.
    """
    slides, beyond = 0, -1
    while True:
        base_x, base_y = planes[triangle, 0], planes[triangle, 1]
        ax, ay, bx, by = planes[triangle, 2], planes[triangle, 3], planes[triangle, 4], planes[triangle, 5]
        a, b = ax * (x - base_x) + ay * (y - base_y), bx * (x - base_x) + by * (y - base_y)
        c = 1 - a - b
        if min(a, b, c) > -1e-7:
            return triangle, a, b, beyond
        # The line leaves by the side whose weight reaches zero first, counted back from its end.
        fall_a, fall_b = ax * (from_x - x) + ay * (from_y - y), bx * (from_x - x) + by * (from_y - y)
        back_a = -a / max(fall_a, 1e-30) if a <= -1e-7 else -1.0
        back_b = -b / max(fall_b, 1e-30) if b <= -1e-7 else -1.0
        back_c = -c / max(-fall_a - fall_b, 1e-30) if c <= -1e-7 else -1.0
        side = 0 if back_a >= max(back_b, back_c) else 1 if back_b >= back_c else 2
        across = neighbours[triangle, side]
        if across >= 0:
            triangle = across
            continue
        slides += 1
        back = min(max(back_a, back_b, back_c), 1.0)
        if across < -1 or slides > 12:
            a, b, c = (
                max(a + back * fall_a, 0),
                max(b + back * fall_b, 0),
                max(c - back * (fall_a + fall_b), 0),
            )
            return triangle, a / (a + b + c), b / (a + b + c), -2 - across
        from_x, from_y = x + back * (from_x - x), y + back * (from_y - y)
        weight, dx, dy = (a, ax, ay) if side == 0 else (b, bx, by) if side == 1 else (c, -ax - bx, -ay - by)
        length = math.sqrt(dx * dx + dy * dy)
        x, y = x + (1e-7 - weight / length) * dx / length, y + (1e-7 - weight / length) * dy / length


@compiled
def walk_all(
    planes: NDArray,
    neighbours: NDArray,
    starts: NDArray,
    targets: NDArray,
    triangles: NDArray,
    weights: NDArray,
    beyond: NDArray,
) -> None:
    for i in range(len(targets)):
        triangles[i], a, b, beyond[i] = walk(
            planes, neighbours, triangles[i], starts[i, 0], starts[i, 1], targets[i, 0], targets[i, 1]
        )
        weights[i, 0], weights[i, 1], weights[i, 2] = a, b, 1 - a - b


@compiled
def nearest_faces(faces: NDArray, points: NDArray, nearest: NDArray, feet: NDArray) -> None:
    for i in range(len(points)):
        least = math.inf
        for j in range(len(faces)):
            dx, dy = faces[j, 2] - faces[j, 0], faces[j, 3] - faces[j, 1]
            x, y = points[i, 0] - faces[j, 0], points[i, 1] - faces[j, 1]
            share = min(max((x * dx + y * dy) / (dx * dx + dy * dy), 0.0), 1.0)
            squared = (x - share * dx) ** 2 + (y - share * dy) ** 2
            # Of two faces that share the nearest vertex, take one that has the point on its inner side.
            if dx * y - dy * x < 0:
                squared *= 1 + 1e-8
            if squared < least:
                least, nearest[i] = squared, j
                feet[i, 0], feet[i, 1] = faces[j, 0] + share * dx, faces[j, 1] + share * dy


@compiled
def _aged_time(time: float, model: int, exponent: float, reference: float, stop: float) -> float:
    """τ/D, as in `ageing.diffusion_time`."""
    if model == NO_AGEING or time <= 0:
        return time
    aged = min(time, stop)
    log_age = math.log(aged / reference)
    if model == LIFE_365 and log_age <= 0:
        return time
    rate = math.exp(-exponent * log_age)
    if model == FIB:
        return rate * (aged + (1 - exponent) * (time - aged))
    grown = (rate * aged - reference) / (1 - exponent) if exponent < 1 - 1e-7 else reference * log_age
    return reference + grown + rate * (time - aged)


@compiled
def _cubic(s: float) -> tuple[float, float, float, float]:
    """Lagrange weights of the knots at -1, 0, 1 and 2."""
    outer, inner = s * (s - 1) / 6, (s + 1) * (s - 2) / 2
    return -outer * (s - 2), inner * (s - 1), -inner * s, outer * (s + 1)


@compiled
def _add_knots(weights: NDArray, spans: NDArray, row: int, tau: float, share: float, knots: NDArray) -> None:
    """Add `share` of the solution at τ to a row of knot weights, and widen the row's span to hold it."""
    if tau < knots[1]:
        first, later = 0, max(tau, 0.0) / knots[1]
        taps = (1 - later, later, 0.0, 0.0)
    else:
        position = 1 + math.log(min(tau, knots[-2]) / knots[1]) / KNOT_STEP
        first = min(max(int(position) - 1, 1), len(knots) - 4)
        taps = _cubic(position - first - 1)
    for tap in range(4):
        weights[row, first + tap] += share * taps[tap]
    spans[row, 0], spans[row, 1] = min(spans[row, 0], first), max(spans[row, 1], first + 4)


@compiled
def _weigh_knots(
    times: NDArray, rise: float, model: int, life: NDArray, knots: NDArray, rules: NDArray, work: tuple
) -> tuple[int, int]:
    """Knot weights for each time, and the span of knots that they use.

    A linear rise is a sum of small steps (Duhamel), integrated by a rule of (share of the rise, weight).
    Long after the rise the integrand is smooth and the short second rule is enough.
    """
    taus, weights, spans, step_taus = work
    diffusivity, exponent, reference, stop = life[0], life[2], life[3], life[4]
    low, high, stepped = len(knots), 0, (-1, 0.0)
    for row in range(len(times)):
        for knot in range(spans[row, 0], spans[row, 1]):
            weights[row, knot] = 0
        spans[row, 0], spans[row, 1] = len(knots), 0
        if times[row] <= 0:
            continue
        if rise == 0:
            _add_knots(weights, spans, row, taus[row], 1.0, knots)
        else:
            rule, risen = int(times[row] > 2.5 * rise), min(times[row], rise)
            for node in range(rules.shape[1]):
                if rules[rule, node, 1] == 0:
                    break
                if stepped[0] != rule or stepped[1] != risen:
                    at = risen * rules[rule, node, 0]
                    step_taus[node] = diffusivity * _aged_time(at, model, exponent, reference, stop)
                share = rules[rule, node, 1] * risen / rise
                _add_knots(weights, spans, row, taus[row] - step_taus[node], share, knots)
            stepped = (rule, risen)
        low, high = min(low, spans[row, 0]), max(high, spans[row, 1])
    return low, high


@compiled
def _follow_front(frame: NDArray, extra: NDArray, dx: float, dy: float) -> tuple[float, float, float, bool]:
    """Apply a life's extra convection depths to a site displaced by (dx, dy). See `surroundings`.

    Returns the new displacement, the scale on lengths, and whether the site is in the convection zone.
    """
    first = extra[int(frame[0])]
    beside = extra[int(frame[1])] if frame[1] >= 0 else 0.0
    near = extra[int(frame[9])] if frame[9] >= 0 else 0.0
    far = extra[int(frame[10])] if frame[10] >= 0 else 0.0
    scale = 1 / min(max(1 - (near + far) * frame[11], 0.1), 10.0)
    depth = frame[2] + frame[4] * dx + frame[5] * dy - first
    down = scale * depth - frame[2]
    aside = frame[6] * dx + frame[7] * dy
    aside = scale * (frame[3] + aside - beside) - frame[3]
    x, y = (down * frame[7] - aside * frame[5]) * frame[8], (aside * frame[4] - down * frame[6]) * frame[8]
    return x, y, scale, depth <= 0


@compiled
def _place_sites(life: int, mesh: tuple, sites: tuple, moves: tuple, count: int, placed: tuple) -> None:
    """Find the triangle of each site in one life, or the exposure whose surface value it sees."""
    planes, neighbours, _, axes, mean_depths = mesh
    owner, geometry, start_triangle, frames, _ = sites
    nominal_centres, nominal_radii, centres, radii, extra_depths = moves
    triangle, corner_weights, beyond, knot_shift = placed
    for site in range(count):
        dx = dy = 0.0
        circle = owner[site]
        if len(centres):
            x = centres[life, circle, 0] - nominal_centres[circle, 0]
            y = centres[life, circle, 1] - nominal_centres[circle, 1]
            dx, dy = x * axes[0, 0] + y * axes[1, 0], x * axes[0, 1] + y * axes[1, 1]
        if len(radii):
            growth = radii[life, circle] - nominal_radii[circle]
            dx, dy = dx + growth * geometry[site, 2], dy + growth * geometry[site, 3]
        if len(frames):
            dx, dy, scale, flooded = _follow_front(frames[site], extra_depths[life], dx, dy)
            knot_shift[site] = 2 * math.log(scale) / KNOT_STEP
            exposure = int(frames[site, 0])
            if len(planes) == 0 or (flooded and mean_depths[exposure] + extra_depths[life, exposure] > 0):
                beyond[site] = exposure
                continue
        x, y = geometry[site, 0] + dx, geometry[site, 1] + dy
        triangle[site], a, b, beyond[site] = walk(
            planes, neighbours, start_triangle[site], geometry[site, 4], geometry[site, 5], x, y
        )
        corner_weights[site, 0], corner_weights[site, 1] = a, b


@compiled
def _gather(
    tables: NDArray,
    mix: NDArray,
    steps: NDArray,
    corners: NDArray,
    placed: tuple,
    count: int,
    span: tuple,
    work: tuple,
) -> None:
    """values[knot, site]: the rise above the initial value under the given steps at the exposures."""
    triangle, corner_weights, beyond, knot_shift = placed
    values, line = work
    knots = tables.shape[3]
    for site in range(count):
        low, high = span
        if beyond[site] >= 0:
            for knot in range(low, high):
                values[knot, site] = steps[beyond[site]]
            continue
        shift = knot_shift[site]
        whole = math.floor(shift)
        if shift != 0:
            low, high = min(max(low + whole - 1, 0), knots - 1), max(min(high + whole + 2, knots), 2)
            low = 0 if span[0] == 0 else low
        part = line[low:high]
        for knot in range(len(part)):
            part[knot] = 0
        here, a, b = triangle[site], corner_weights[site, 0], corner_weights[site, 1]
        for table in range(len(tables)):
            for exposure in range(len(steps)):
                factor = mix[table] * steps[exposure]
                if factor != 0:
                    u = tables[table, corners[here, 0], exposure, low:high]
                    v = tables[table, corners[here, 1], exposure, low:high]
                    w = tables[table, corners[here, 2], exposure, low:high]
                    fu, fv, fw = (
                        np.float32(factor * a),
                        np.float32(factor * b),
                        np.float32(factor * (1 - a - b)),
                    )
                    for knot in range(len(part)):
                        part[knot] += fu * u[knot] + fv * v[knot] + fw * w[knot]
        if shift == 0:
            for knot in range(len(part)):
                values[np.uint64(low + knot), site] = part[knot]
            continue
        taps = _cubic(shift - whole)
        for knot in range(span[0], span[1]):
            total = 0.0
            for tap in range(4):
                total += taps[tap] * line[np.uint64(min(max(knot + whole + tap - 1, 1), knots - 1))]
            values[knot, site] = total if knot else line[0]


@compiled
def tabulate(
    mesh: tuple, table: NDArray, sites: tuple, moves: tuple, placed: tuple, at_sites: NDArray
) -> None:
    """at_sites[exposure, knot, site], for sites that lie in the same place in every life."""
    _place_sites(np.int64(0), mesh, sites, moves, at_sites.shape[2], placed)
    corners, (triangle, corner_weights, beyond, _) = mesh[2], placed
    for site in range(at_sites.shape[2]):
        u, v, w = corners[triangle[site]]
        a, b = corner_weights[site, 0], corner_weights[site, 1]
        for exposure in range(len(at_sites)):
            for knot in range(at_sites.shape[1]):
                value = a * table[u, exposure, knot] + b * table[v, exposure, knot]
                value += (1 - a - b) * table[w, exposure, knot]
                at_sites[exposure, knot, site] = (
                    value if beyond[site] < 0 else 1.0 * (beyond[site] == exposure)
                )


@compiled
def _gather_fixed(at_sites: NDArray, steps: NDArray, span: tuple, values: NDArray) -> None:
    """As `_gather`, from the table of `tabulate`."""
    for knot in range(span[0], span[1]):
        total = values[knot]
        for site in range(len(total)):
            total[site] = 0
        for exposure in range(len(steps)):
            step, unit = np.float32(steps[exposure]), at_sites[exposure, knot]
            for site in range(len(total)):
                total[site] += step * unit[site]


@compiled
def _add_rows(weights: NDArray, spans: NDArray, active: NDArray, values: NDArray, sums: NDArray) -> None:
    for row in range(len(active)):
        for knot in range(spans[row, 0], spans[row, 1], 4):
            a, b, c, d = (
                weights[row, knot],
                weights[row, knot + 1],
                weights[row, knot + 2],
                weights[row, knot + 3],
            )
            total, u, v, w, x = sums[row], values[knot], values[knot + 1], values[knot + 2], values[knot + 3]
            for site in range(active[row]):
                total[site] += a * u[site] + b * v[site] + c * w[site] + d * x[site]


@compiled
def integrate(history: NDArray, times: NDArray, before: NDArray) -> None:
    """One life's (times, circles) becomes its integral from the first time on. `before` is room for a row."""
    for site in range(history.shape[1]):
        before[site], history[0, site] = history[0, site], 0
    for row in range(1, len(times)):
        half, now, so_far = np.float32(0.5 * (times[row] - times[row - 1])), history[row], history[row - 1]
        for site in range(len(now)):
            before[site], now[site] = now[site], so_far[site] + half * (now[site] + before[site])


@compiled
def histories(
    mesh: tuple,
    solutions: tuple,
    sites: tuple,
    lives: tuple,
    moves: tuple,
    moving: bool,
    times: NDArray,
    integrated: bool,
    work: tuple,
    out: NDArray,
) -> None:
    """out[life, time, circle]. `evaluation.evaluate` assembles the arguments and says what they hold."""
    tables, knots, rules, at_sites = solutions
    owner, needed_from = sites[0], sites[4]
    chosen, model, scalars, surface, build_up, mix = lives
    in_time, placed, gathered, active, steps, sums = work
    taus, weights, spans, _ = in_time
    circles, exposures = out.shape[2], surface.shape[1]
    tabulated = len(at_sites) > 0
    if not (moving or tabulated):
        _place_sites(np.int64(0), mesh, sites, moves, len(owner), placed)
    for index, life in enumerate(chosen):
        own, count = scalars[life], np.int64(circles)
        for row in range(len(times)):
            taus[row] = own[0] * _aged_time(times[row], model, own[2], own[3], own[4])
            while count < len(owner) and needed_from[count] <= taus[row]:
                count += 1
            active[row] = count
            for site in range(count):
                sums[row, site] = 0
        if moving:
            _place_sites(life, mesh, sites, moves, count, placed)
        initial = least = most = own[1]
        for exposure in range(exposures):
            least, most = min(least, surface[life, exposure]), max(most, surface[life, exposure])
            # Exposures that build up alike share their knot weights, and are summed with the first of them.
            rise, done = build_up[life, exposure], False
            for other in range(exposures):
                alike = build_up[life, other] == rise
                done |= alike and other < exposure
                steps[other] = surface[life, other] - initial if alike else 0.0
            if not done:
                span = _weigh_knots(times, rise, model, own, knots, rules, in_time)
                if span[1] > span[0]:
                    if tabulated:
                        _gather_fixed(at_sites, steps, span, gathered[0])
                    else:
                        _gather(tables, mix[index], steps, mesh[2], placed, count, span, gathered)
                    _add_rows(weights, spans, active, gathered[0], sums)
        for row in range(len(times)):
            total, result = sums[row], out[life, row]
            for site in range(circles, active[row]):
                circle = np.uint64(owner[site])
                total[circle] = max(total[circle], total[np.uint64(site)])
            start, floor, ceiling = np.float32(initial), np.float32(least), np.float32(most)
            for site in range(circles):
                result[site] = min(max(start + total[site], floor), ceiling)
        if integrated:
            integrate(out[life], times, sums[0])


@compiled
def add_rises(total: NDArray, part: NDArray, rows: NDArray, weights: NDArray, initial: NDArray) -> None:
    for index, row in enumerate(rows):
        weight, start = np.float32(weights[row]), initial[row]
        for column in range(part.shape[1]):
            total[row, column] += weight * (part[index, column] - start)
