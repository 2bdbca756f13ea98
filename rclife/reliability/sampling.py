"""Importance sampling of lives: adapt the density to the failures, then sample to the precision."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rclife.project.loads import Measure
from rclife.reliability.fates import Chances, Fates
from rclife.reliability.forecast import Forecast, telling_ages
from rclife.reliability.measures import MEASURES, Estimate, Pairs, weighted_sums
from rclife.reliability.precision import allowed_error, next_count
from rclife.reliability.proposal import Density, Proposal
from rclife.reliability.strata import BLOCK, Chosen, Strata
from rclife.reliability.tally import Tally, tally_of
from rclife.reliability.workers import Workers
from rclife.variables import Scatter
from section.compiled import Floats

# Maps standard normal points and a source of further scatter to the chances of failure under each of the
# schedules that share those lives.
ChancesOf = Callable[[Floats, Scatter], Iterable[Chances]]
_Pilot = tuple[NDArray[Any], ...]  # points, weights, and the sums of each schedule's `Fates`, lives first

_PILOT_SHARES = (0.25, 0.25, 0.5, 0.5)  # of the fewest lives
# When the pilots show that so few lives will do, more of them would cost more than they save.
_EASY = 6000
# For each analysed life. Beyond this a narrow posterior makes the candidates cost more than they save.
_MOST_TRIALS = 32
_MOST_FORECASTS = 6  # of the schedules that need most lives
_LONGEST_ROUND = 64 * BLOCK
_PILOT_STREAM, _FIT_STREAM, MAIN_STREAM, _TILT_STREAM, _STRATA_STREAM = 1, 2, 3, 6, 7
_POINT_IN_TIME = MEASURES.index("point_in_time")
_STAGE = "Sampling lives"


@dataclass(frozen=True, eq=False)
class Piloted:
    density: Density
    pilots: tuple[Floats, ...] | None = None
    """Their points, weights and importance, and the fates of each schedule; none if they showed nothing."""


@dataclass(frozen=True, eq=False)
class Sampler:
    chances: ChancesOf
    workers: Workers
    measure: Measure
    precision: float
    target: float
    band: float | None = None
    """If given, only the chosen measure counts, and the precision only this close to the target."""
    first_year: int = 0
    """With a `band`, earlier years do not count."""
    most_chunk: int = 1
    """Stratified lives are taken this many at a time, if it is more than the workers' chunk."""
    survived: int = 0
    """Every β is conditional on surviving so many years."""
    tilter: Callable[[Proposal, np.random.Generator], Density] | None = None
    """Where lives come from a posterior, it draws that towards the centres of a proposal."""
    candidates: int = 16
    """Each life that is analysed is chosen from up to so many."""
    fewest: int = 2048
    """With fewer lives than these, the errors are too unsure to stop on."""
    rough_chances: ChancesOf | None = None
    """Quicker ones that will do for the pilots."""

    def _fates(self, sums: Floats) -> Fates:
        return Fates(sums.T.astype(float), self.survived)

    def _outcomes(self, weights: Floats, sums: Floats) -> tuple[list[tuple[Floats, Floats]], Estimate]:
        """Of each measure."""
        found = list(map(self._fates(sums).outcomes, MEASURES))
        return found, Estimate.of(np.stack([weighted_sums(*both, weights) for both in found], axis=1))

    def _allowed(self, estimate: Estimate) -> Floats:
        if self.band is None:
            return allowed_error(estimate, self.precision, self.target)
        allowed = self.precision * np.maximum(np.abs(estimate.beta - self.target) / self.band, 1.0)
        allowed[:, : self.first_year] = np.inf
        return np.where(np.array(MEASURES)[:, None] == self.measure, allowed, np.inf)

    def shortfall(self, estimate: Estimate) -> Floats:
        """How many times more lives each β needs."""
        return (estimate.error / self._allowed(estimate)) ** 2

    def _importance(self, weights: Floats, of_schedules: Sequence[Floats]) -> tuple[Floats, float]:
        """The best density is the true one times each life's influence on the least precise values of β.

        Also gives the shortfall of these lives as a sample.
        """
        squares, worst = np.zeros(len(weights)), 0.0
        for sums in of_schedules:
            found, estimate = self._outcomes(weights, sums)
            shortfall = self.shortfall(estimate)
            # Where next to no life survives this is too large to square, and the influences too small.
            scale = np.sqrt(shortfall) * estimate.beta_per_sum / self._allowed(estimate)
            for row, (fails, survives) in enumerate(found):
                influence = fails * estimate.survival[row] - survives * estimate.failure[row]
                influence *= scale[row]
                squares += np.einsum("ny,ny->n", influence, influence)
            worst = max(worst, float(shortfall.max()))
        return weights * np.sqrt(squares), worst

    def _density(self, proposal: Proposal, number: int) -> Density:
        return (
            self.tilter(proposal, self.workers.generator(_TILT_STREAM, number)) if self.tilter else proposal
        )

    def adapted(self, searched: Floats, until: float) -> Piloted:
        proposal = Proposal.around(searched)
        pilots: list[_Pilot] = []
        for number, share in enumerate(_PILOT_SHARES):
            count, done = int(share * self.fewest), until * (number + 1) / len(_PILOT_SHARES)
            task = partial(self._pilot, self._density(proposal, number), number)
            pilots += self.workers.over(task, range(count), "Learning where failures lie", done)
            points, weights, *fates = (np.concatenate(part) for part in zip(*pilots, strict=True))
            importance, shortfall = self._importance(weights, fates)
            if not importance.sum() > 0.0:
                return Piloted(self._density(proposal, number + 1))
            fitted = proposal.fitted_to(points, importance, self.workers.generator(_FIT_STREAM, number))
            proposal = Proposal.around(searched, fitted)
            if number >= 1 and shortfall * len(points) < _EASY:
                break
        return Piloted(self._density(proposal, number + 1), (points, weights, importance, *fates))

    def _pilot(self, proposal: Density, number: int, chunk: slice) -> _Pilot:
        generator = self.workers.generator(_PILOT_STREAM, number, chunk.start)
        points, weights, scatter = proposal.lives(chunk.stop - chunk.start, generator)
        found = (self.rough_chances or self.chances)(points, scatter)
        return points, weights, *(one.fates(self.survived).sums.T.astype(np.float32) for one in found)

    def _strata(self, piloted: Piloted) -> Strata | None:
        candidates = min(self.candidates, int(_MOST_TRIALS / piloted.density.trials))
        if piloted.pilots is None or candidates < 2:
            return None
        points, weights, importance, *fates = piloted.pilots
        estimates = [self._outcomes(weights, own)[1] for own in fates]
        hardest = np.argsort([-self.shortfall(one).max() for one in estimates], kind="stable")[
            :_MOST_FORECASTS
        ]
        ages = telling_ages(np.array([estimates[one].beta[_POINT_IN_TIME] for one in hardest]), self.survived)
        hazards = [self._fates(fates[one]).hazards() for one in hardest]
        forecast = Forecast.learnt(points, hazards, importance, ages, self.survived)
        urgency = np.array([1.0 / self._allowed(estimates[one])[:, ages] for one in hardest])
        return Strata(piloted.density, forecast, hardest, urgency, candidates)

    def _tallied(self, points: Floats, weights: Floats, scatter: Scatter, pairs: Pairs | None) -> list[Tally]:
        return [
            tally_of(points, weights, pairs, chances, self.measure, self.survived)
            for chances in self.chances(points, scatter)
        ]

    def _plain(self, density: Density, lives: range, until: float) -> Iterator[list[Tally]]:
        def task(chunk: slice) -> list[Tally]:
            generator = self.workers.generator(MAIN_STREAM, chunk.start)
            return self._tallied(*density.lives(chunk.stop - chunk.start, generator), None)

        return self.workers.over(task, lives, _STAGE, until)

    def _stratified(self, strata: Strata, lives: range, until: float) -> Iterator[list[Tally]]:
        """`lives` are whole blocks."""

        def choose(block: slice) -> Chosen:
            return strata.block(self.workers.generator(_STRATA_STREAM, block.start))

        def task(chunk: slice) -> list[Tally]:
            block, start = divmod(chunk.start - lives.start, BLOCK)
            generator = self.workers.generator(MAIN_STREAM, chunk.start)
            return self._tallied(*blocks[block].part(slice(start, start + size), generator))

        size = max(self.most_chunk, self.workers.chunk)
        blocks = list(self.workers.over(choose, lives, _STAGE, chunk=BLOCK))
        return self.workers.over(task, lives, _STAGE, until, size)

    def tallies(
        self,
        piloted: Piloted,
        samples: int | None,
        until: float,
        so_far: Callable[[Tally], None] | None = None,
    ) -> list[Tally]:
        """Of `samples` lives, or of as many as the precision needs in every schedule; pilots apart.

        `so_far` sees the first schedule's tally after each round of lives.
        """
        totals: list[Tally] = []
        done, goal = 0, samples or self.fewest
        strata = focused = self._strata(piloted) if goal >= self.fewest else None
        while done < goal:
            end = min(goal, done + _LONGEST_ROUND)
            share = until * (end / samples if samples else 0.97 if done else 0.5)
            if focused and end - done >= BLOCK:
                found = self._stratified(focused, range(done, end - end % BLOCK), share)
            else:
                found = self._plain(piloted.density, range(done, end), share)
            for parts in found:
                for total, part in zip(totals, parts, strict=False):
                    total.add(part)
                totals = totals or parts
            if so_far:
                so_far(totals[0])
            shortfalls = np.array([self.shortfall(Estimate.of(total.system)) for total in totals])
            done, focused = totals[0].count, strata and strata.focused(shortfalls)
            goal = samples or next_count(done, float(shortfalls.max()))
        return totals
