"""All that the inspections of a project say, for whatever draws lives."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rclife.distributions import from_normal, latin_hypercube
from rclife.errors import AnalysisError, ProjectError
from rclife.kept import remembering
from rclife.model import Model
from rclife.project import limits
from rclife.project.inspections import RateSurvey
from rclife.project.messages import describe
from rclife.project.quantities import Distribution
from rclife.reliability.result import Driver
from rclife.reliability.search import Margins
from rclife.repairs.schedule import Schedule
from rclife.updating.agreement import LEVEL, Gauged, Verdicts
from rclife.updating.beliefs import change_of, updated_input
from rclife.updating.likelihood import Likelihood, log_chance
from rclife.updating.mixture import Mixture, normalised
from rclife.updating.model import InspectedModel
from rclife.updating.posterior import NotFound, Posterior, Target, posterior_of
from rclife.updating.readings import observations
from rclife.updating.result import Agreement, UpdatedInput
from rclife.updating.samples import SampledInput, sampled_inputs
from rclife.updating.scatter import KeyedScatter, Keys, new_keys
from rclife.updating.selection import listed, name_of, usable
from rclife.updating.tails import tail_failures
from rclife.updating.tilting import Tilter
from section.compiled import Floats

# Every analysis of a project draws these from the same streams, so that all see one posterior.
_PURPOSE = 200
_FIT_STREAM, _PRIOR_STREAM, _BELIEF_STREAM = range(3)
_PRIOR_LIVES, _POSTERIOR_LIVES, _BELIEF_LIVES = 4096, 1024, 8192
_NO_EFFECT = 1e-3  # on the logarithm of the likelihood
_HEAVY_TAIL, _LARGE_SHARE = 1.3, 0.25


@dataclass(frozen=True, eq=False)
class _Prepared:
    model: Model
    surveyed: Sequence[SampledInput]
    likelihood: Likelihood | None
    warnings: Sequence[str]


@remembering(2)
def _prepared(original: Model) -> _Prepared:
    project = original.project
    inspections, warnings = usable(project)
    of_rate = {index: one for index, one in inspections.items() if isinstance(one, RateSurvey)}
    surveyed, of_surveys = sampled_inputs(
        original, {i: inspections[i] for i in inspections if i not in of_rate}
    )
    if of_rate:
        # A rate may depend on what was surveyed, such as the cover.
        rates, of_rates = sampled_inputs(InspectedModel(original, surveyed, ()), of_rate)
        surveyed, of_surveys = surveyed + rates, of_surveys + of_rates
    observed = observations(inspections, original.layout)
    if len(observed) > limits.UPDATING_READINGS:
        limit = f"the limit is {limits.UPDATING_READINGS:,}"
        raise ProjectError(f"inspections: {len(observed):,} readings update β; {limit}")
    bars = {one.gauge.among[0] for one in observed if one.gauge.is_of_corrosion and len(one.gauge.among) == 1}
    model = InspectedModel(original, surveyed, bars) if surveyed or bars else original
    return _Prepared(
        model, surveyed, Likelihood(model, observed) if observed else None, warnings + of_surveys
    )


def _span(samples: Floats) -> tuple[float, float, float]:
    low, high = np.quantile(samples, [0.05, 0.95]).tolist()
    return low, float(samples.mean()), high


class Evidence:
    """`model` holds the predictive distributions, and `posterior` what readings of the section add."""

    def __init__(self, original: Model, seed: int, check: Callable[[], None]) -> None:
        """`check` raises when the analysis is cancelled."""
        self._prepared, self._seed = _prepared(original), seed
        self.model, self._project = self._prepared.model, original.project
        self.posterior: Posterior | None = None
        self._verdicts: Verdicts | None = None
        self._idle: list[int] = []
        if likelihood := self._prepared.likelihood:
            generator = self._generator(_FIT_STREAM)
            self._weigh(Target(likelihood, likelihood.bearing(generator), check), generator)

    def _generator(self, stream: int) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(self._seed, spawn_key=(_PURPOSE, stream)))

    def _prior_lives(self, target: Target) -> Gauged:
        """Wide, so that they tell how rare a reading is."""
        generator, mixture = (
            self._generator(_PRIOR_STREAM),
            Mixture.about_the_median(len(target.columns), (0.9, 1.8)),
        )
        points = mixture.draw(_PRIOR_LIVES, generator)
        weights = normalised(-0.5 * np.sum(points**2, axis=1) - mixture.log_density(points))
        return Gauged(
            target.likelihood.gauged(target.among_all(points), new_keys(len(points), generator)), weights
        )

    def _weigh(self, target: Target, generator: np.random.Generator) -> None:
        likelihood = target.likelihood
        before = after = self._prior_lives(target)
        acts, impossible = dict[int, bool](), []
        for one, row in zip(likelihood.observations, likelihood.rows, strict=True):
            chances = log_chance(one, before.values[row])
            if np.isneginf(chances).all():
                impossible.append(one.inspection)
            varies = np.isneginf(chances).any() or np.ptp(chances) > _NO_EFFECT
            acts[one.inspection] = acts.get(one.inspection, False) or bool(varies)
        try:
            if len(target.columns):
                self.posterior = posterior_of(target, generator)
            elif impossible:
                raise NotFound("what was seen is impossible in it, and no random input bears on that")
        except NotFound as cause:
            names = listed(name_of(self._project, index) for index in impossible or acts)
            raise AnalysisError(
                f"The model cannot be updated from {names}, so there is no β to give: {cause}. "
                "The data may contradict the model: check them, or give the inputs more scatter."
            ) from None
        if self.posterior:
            points, keys = self.posterior.typical(_POSTERIOR_LIVES, generator)
            after = Gauged(
                likelihood.gauged(target.among_all(points), keys), np.full(len(keys), 1.0 / len(keys))
            )
        sampled = {survey.inspection for one in self._prepared.surveyed for survey in one.surveys}
        self._idle = [index for index, found in acts.items() if not found and index not in sampled]
        self._verdicts = Verdicts(likelihood, before, after, self.posterior)

    @property
    def acts(self) -> bool:
        """Whether any inspection is compared with the model."""
        return bool(self._prepared.surveyed or self._verdicts)

    def tilter(self) -> Tilter | None:
        return Tilter(self.posterior) if self.posterior else None

    def with_tails(self, margins: Margins, found: Floats, targets: int) -> Floats:
        """The points that the search found, and those of failure in the tails of surveyed inputs."""
        paths = {one.path for one in self._prepared.surveyed}
        surveyed = [variable for variable in self.model.variables.all if variable.path in paths]
        return np.concatenate([found, tail_failures(margins, surveyed, found, targets)])

    def typical(self, points: Floats, generator: np.random.Generator) -> tuple[Floats, Keys]:
        """Equally weighted lives of the posterior, with their keys, from such lives of the prior."""
        if self.posterior is None:
            return points, new_keys(len(points), generator)
        points = points.copy()
        points[:, self.posterior.target.columns], keys = self.posterior.typical(len(points), generator)
        return points, keys

    def warnings(self, schedule: Schedule, drivers: Sequence[Driver], target: float) -> Iterator[str]:
        project = self._project
        yield from self._prepared.warnings
        if self._idle:
            names = listed(name_of(project, index) for index in self._idle)
            yield f"{names}: no effect on β, because no random input changes what the model expects there."
        yield from self._verdicts.warnings() if self._verdicts else ()
        for one in self._prepared.surveyed:
            place = describe(one.path, project)
            if odd := [survey.inspection for survey in one.surveys if one.surprise(survey) < LEVEL]:
                names = listed(name_of(project, index) for index in odd)
                yield (
                    f"The data contradict the model: the mean of {names} is far from {place}. "
                    'Check the unit and that input; "prior_samples" says how much it counts.'
                )
            drives = any(driver.input == place and driver.share > _LARGE_SHARE for driver in drivers)
            if drives and one.statistics.stretch(max(target, 1.0)) > _HEAVY_TAIL:
                yield (
                    f"{place} rests on few samples, and the doubt about its scatter lowers β. "
                    'Take more samples, or raise "prior_freedom" if its standard deviation is well founded.'
                )
        yield from self._of_earlier_repairs(schedule)

    def _of_earlier_repairs(self, schedule: Schedule) -> Iterator[str]:
        first = schedule[0].year if schedule else np.inf
        if later := [index for index, one in usable(self._project)[0].items() if one.year > first]:
            yield (
                f"The repair in {self._project.calendar.name(first)} comes before "
                f"{listed(name_of(self._project, index) for index in later)}. Inspections are read as of the "
                "member without repairs, so this is what the repair would have done. If it really was done, "
                "this β does not hold: switch those inspections off."
            )

    @cached_property
    def _draws(self) -> dict[tuple[str | int, ...], tuple[str, Floats, Floats]]:
        """The unit of each input that the inspections bear on, and samples of it before and after."""
        generator, variables = self._generator(_BELIEF_STREAM), self.model.variables
        points = latin_hypercube(_BELIEF_LIVES, variables.dimensions, generator)
        updated, keys = self.typical(points, generator)
        before, after = (variables.values(lives, KeyedScatter(keys)) for lives in (points, updated))
        borne_on = np.zeros(variables.dimensions, dtype=bool)
        borne_on[self.posterior.target.columns if self.posterior else []] = True
        found = {
            one.path: (
                one.source.unit if isinstance(one.source, Distribution) else "",
                before[one.path],
                after[one.path],
            )
            for one in variables.all
            if borne_on[one.columns].any()
        }
        for one in self._prepared.surveyed:
            prior = from_normal(one.prior, points[:, 0]) if one.prior.sd else np.full(1, one.prior.mean)
            found[one.path] = one.unit, prior, after[one.path]
        return found

    def inputs(self) -> tuple[UpdatedInput, ...]:
        found = (
            updated_input(describe(path, self._project), unit, before.ravel(), after.ravel())
            for path, (unit, before, after) in self._draws.items()
        )
        return tuple(sorted(found, key=change_of, reverse=True))

    def agreements(self) -> tuple[Agreement, ...]:
        found = list(self._verdicts.agreements()) if self._verdicts else []
        for one in self._prepared.surveyed:
            for survey in one.surveys:
                per_value = survey.scale.per_value
                before, after = (_span(per_value * samples) for samples in self._draws[one.path][1:])
                observed, odd = per_value * float(survey.values.mean()), one.surprise(survey) < LEVEL
                found.append(Agreement(survey.inspection, None, survey.unit, observed, before, after, odd))
        return tuple(sorted(found, key=lambda agreement: agreement.inspection))
