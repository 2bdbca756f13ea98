"""From each year's chance of failure to how a life fares, summed over the levels of its load."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numba
import numpy as np

from rclife.project.loads import Measure
from rclife.reliability.levels import Levels
from section.compiled import Floats

# A piece of so many chances stays in the processor's cache.
_PIECE, _FEWEST_LIVES = 2**17, 16
_GONE = 1e-150  # a smaller chance to survive is none, as products that underflow are slow


@numba.njit(cache=True, nogil=True)
def _follow(chances: Floats, counted: Floats, shares: Floats, past: Floats) -> Floats:
    """`past` holds the chances of the years that have been survived, from year 0."""
    years, levels, lives = chances.shape
    sums, alive, standing = np.zeros((4, years, lives)), shares.copy(), shares.copy()
    for year in range(1, len(past)):
        for level in range(levels):
            for i in range(lives):
                alive[level, i] *= 1.0 - past[year, level, i]
    for year in range(years):
        if year == len(past):
            standing = alive.copy()
        fails, survives, first, left = sums[0, year], sums[1, year], sums[2, year], sums[3, year]
        for level in range(levels):
            chance, count, there, so_far = (
                chances[year, level],
                counted[year, level],
                alive[level],
                standing[level],
            )
            for i in range(lives):
                fails[i] += there[i] * count[i]
                survives[i] += there[i] * (1.0 - chance[i])
            for i in range(lives):
                first[i] += so_far[i] * count[i]
                kept = so_far[i] * (1.0 - chance[i])
                left[i] += kept
                so_far[i] = so_far[i] if year == 0 else kept if abs(kept) > _GONE else 0.0
    return sums


@dataclass(frozen=True, eq=False)
class Fates:
    sums: Floats
    """(4, years, lives): to fail and to survive that year, having `survived` so many years; then to fail
    first in that year, and to survive all years to it."""
    survived: int

    @classmethod
    def of(
        cls,
        chances: Floats,
        shares: Floats,
        survived: int,
        counted: Floats | None = None,
        given: Floats | None = None,
    ) -> "Fates":
        """From (years, levels, lives). Other values can be `counted` for the failures, and the years
        survived can be those of other chances that are `given`."""
        counted, past = (chances if own is None else own for own in (counted, given))
        return cls(
            _follow(*map(np.ascontiguousarray, (chances, counted, shares, past[: survived + 1]))), survived
        )

    def outcomes(self, measure: Measure) -> tuple[Floats, Floats]:
        """(lives, years): the chances to fail and to survive as that measure counts them.

        Both are joint with survival so far. Up to then every measure holds the point-in-time value.
        """
        if measure == "point_in_time":
            return self.sums[0].T, self.sums[1].T
        first = self.survived + 1
        fails, survives = np.concatenate([self.sums[:2, :first], self.sums[2:, first:]], axis=1)
        if measure == "cumulative":
            np.cumsum(fails[first:], axis=0, out=fails[first:])
        return fails.T, survives.T

    def hazards(self) -> Floats:
        """(lives, years): the chance of failure in that year, given survival until it."""
        at_risk = self.sums[2] + self.sums[3]
        return np.divide(self.sums[2], at_risk, out=np.ones_like(at_risk), where=at_risk > 0.0).T


def any_load(chances: Floats) -> Floats:
    """The chance that at least one load of the first axis fails; their annual factors are independent."""
    total = chances[0]
    for of_load in chances[1:]:
        total = total + (1.0 - total) * of_load
    return total


@dataclass(frozen=True, eq=False)
class Chances:
    """That the load of a year exceeds its resistance. They are worked out for a few lives at a time."""

    of_lives: Callable[[slice], Floats]
    """(loads, years, levels, lives)."""
    levels: Levels
    size: int
    """How many there are for each life."""

    @classmethod
    def plain(cls, chances: Floats) -> "Chances":
        """From (lives, years, loads), of lives with a single level."""
        turned = np.ascontiguousarray(chances.T)[:, :, None]
        return cls(lambda lives: turned[..., lives], Levels.single(len(chances)), 1)

    def pieces(self) -> Iterator[tuple[slice, Floats]]:
        step = max(_PIECE // self.size // _FEWEST_LIVES, 1) * _FEWEST_LIVES
        for start in range(0, self.levels.shares.shape[1], step):
            lives = slice(start, start + step)
            yield lives, self.of_lives(lives)

    def in_last_year(self) -> Floats:
        """(levels, lives), under all loads together."""
        return np.hstack([any_load(own[:, -1]) for _, own in self.pieces()])

    def survival(self, years: int) -> Floats:
        """(levels, lives): the chance to carry all loads of years 1 to `years`."""
        return np.hstack([np.prod(1.0 - any_load(own[:, 1 : years + 1]), axis=0) for _, own in self.pieces()])

    def fates(self, survived: int) -> Fates:
        """Under all loads together."""
        shares = self.levels.shares
        parts = [Fates.of(any_load(own), shares[:, lives], survived).sums for lives, own in self.pieces()]
        return Fates(np.concatenate(parts, axis=2), survived)
