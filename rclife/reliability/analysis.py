"""The whole reliability analysis of a project."""

import math
import threading
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from rclife.cautions import cautions
from rclife.errors import AnalysisError, ProjectError
from rclife.model import solving
from rclife.nominal import load_names
from rclife.project import limits
from rclife.project.project import Project
from rclife.reliability.demand import Demand
from rclife.reliability.drivers import drivers
from rclife.reliability.family import Family
from rclife.reliability.measures import BETA_BOUND, MEASURES, Estimate, crossing
from rclife.reliability.precision import allowed_error
from rclife.reliability.proposal import Density
from rclife.reliability.result import LoadResult, ServiceLife, repairs_of
from rclife.reliability.spread import Spread, spreads
from rclife.reliability.tally import Tally
from rclife.reliability.workers import Control, Progress, Provisional
from rclife.repairs.schedule import Schedule
from rclife.updating.result import Update

_FEW_SAMPLES = 1000
_SURELY_CARRIED = 1.1
_UNLIKELY_SURVIVAL, _INCREDIBLE_SURVIVAL = 0.05, 1e-6
_SHARE_OF_PRIOR = 0.3  # of the progress


def _sampling_warnings(family: Family, tally: Tally) -> list[str]:
    settings, estimate, warnings = family.settings, Estimate.of(tally.system), []
    chosen = MEASURES.index(settings.measure)
    for sign, meaning in ((1, "no sampled life failed"), (-1, "no sampled life survived")):
        if np.any(estimate.beta[chosen] == sign * BETA_BOUND):
            warnings.append(f"β = {sign * BETA_BOUND:g} is a bound: β lies beyond it, or {meaning}.")
    coarse = estimate.error > allowed_error(estimate, settings.precision, settings.target)
    if coarse[chosen].any():
        # Rounded up, or it could read the same as the precision.
        worst = math.ceil(1000.0 * estimate.error[chosen, coarse[chosen]].max()) / 1000.0
        warnings.append(
            f"After {tally.count:,} lives the standard error of β is up to {worst:.3f}, "
            f"above the precision of {settings.precision:g}."
        )
    if tally.count < _FEW_SAMPLES and not family.exact:
        warnings.append(
            f"With fewer than {_FEW_SAMPLES:,} lives, the standard errors themselves are unreliable."
        )
    return warnings


def _survival_warnings(family: Family, tally: Tally) -> list[str]:
    """Raises `AnalysisError` where there is nobody left to condition on."""
    chance, years = float(tally.system[:2, 0, 0].sum()) / tally.weight, family.survived
    if not years or chance >= _UNLIKELY_SURVIVAL:
        return []
    said = f"The member's survival contradicts the model, which gives its first {years} years a chance of"
    if chance < _INCREDIBLE_SURVIVAL:
        raise AnalysisError(f"{said} under one in a million. Check the loads and the inputs.")
    return [f"{said} only {100.0 * chance:.2g} %. Check the loads and the inputs."]


def check_analysable(project: Project, control: Control) -> None:
    samples, threads = control.samples, control.threads
    if not any(load.acts for load in project.loads):
        raise ProjectError("loads: β needs at least one load that is not zero")
    if project.reliability is None:
        raise ProjectError('reliability: is missing; β needs its "target" and "measure"')
    if samples is not None and not limits.FEWEST_SAMPLES <= samples <= limits.SAMPLES:
        raise ProjectError(
            f"samples: must be from {limits.FEWEST_SAMPLES} to {limits.SAMPLES:,}, not {samples:,}"
        )
    if threads is not None and not 1 <= threads <= 256:
        raise ProjectError(f"threads: must be from 1 to 256, not {threads:,}")


def run(
    project: Project,
    *,
    strategy: str | None = None,
    samples: int | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
    provisional: Provisional | None = None,
) -> ServiceLife:
    """β year by year, and the year in which it crosses its target, without repairs or under a strategy.

    `samples` fixes the number of lives; without it sampling goes on to the project's precision. The result
    depends on the seed, not on `threads`. `progress(share done, stage)` is called on the calling thread,
    and setting `cancel` raises `Cancelled`. `provisional(crossing year)` is called there too, with what the
    lives so far give.
    """
    control = Control(samples, threads, progress, cancel)
    if strategy is None:
        return _beside_prior(project, control, (), provisional)
    from rclife.planning.timing import timings  # Essential timing needs this module.

    check_analysable(project, control)
    (timing,), control = timings(project, [strategy], control)
    life = _beside_prior(project, control, timing.schedule, provisional)
    return replace(life, warnings=(*timing.warnings, *life.warnings))


def life_of(
    project: Project, control: Control, schedule: Schedule = (), provisional: Provisional | None = None
) -> ServiceLife:
    check_analysable(project, control)
    with solving():
        return service_lives(Family(project, [schedule], control), control.samples, provisional)[0][0]


def _prior_estimate(project: Project, control: Control, schedule: Schedule) -> tuple[Estimate, bool]:
    """Without the inspections. Also says whether it is exact."""
    family = Family(project.model_copy(update={"inspections": ()}), [schedule], control)
    sampler = family.sampler(family.settings.precision)
    (tally,) = sampler.tallies(family.proposal(sampler), 1 if family.exact else control.samples, 1.0)
    return Estimate.of(tally.system), family.exact


def _beside_prior(
    project: Project, control: Control, schedule: Schedule, provisional: Provisional | None
) -> ServiceLife:
    """With what the inspections have changed, if there are any."""
    if not project.is_inspected:
        return life_of(project, control, schedule, provisional)
    check_analysable(project, control)
    with solving():
        family = Family(project, [schedule], control.part(0.0, 1.0 - _SHARE_OF_PRIOR))
        (life,), _ = service_lives(family, control.samples, provisional)
        if family.evidence is None or not family.evidence.acts:
            control.report(1.0, "Sampling lives")
            return life
        prior, exact = _prior_estimate(
            project, control.part(1.0 - _SHARE_OF_PRIOR, 1.0, "Before the inspections"), schedule
        )
        by_measure = (
            dict(zip(MEASURES, part, strict=True))
            for part in (prior.beta, prior.error * (not exact), prior.bounded)
        )
        beta, error, is_bound = by_measure
        year = crossing(beta[life.measure], life.target, family.survived)
        update = Update(beta, error, is_bound, year, family.evidence.inputs(), family.evidence.agreements())
    control.report(1.0, "Sampling lives")
    return replace(life, update=update)


def _cautions(family: Family, schedule: Schedule, demand: Demand) -> list[str]:
    # The nominal member under repairs needs a mesh of its own, which is seldom worth making for a warning.
    is_carried = bool(demand.schedule) and demand.least_nominal_factor(family.years) > _SURELY_CARRIED
    return cautions(family.model.project, schedule, is_carried)


def service_lives(
    family: Family, samples: int | None, provisional: Provisional | None = None
) -> tuple[Sequence[ServiceLife], Density]:
    """One for each schedule, and the density that their lives came from."""

    def so_far(tally: Tally) -> None:
        if provisional:
            beta = Estimate.of(tally.system).beta[MEASURES.index(family.settings.measure)]
            provisional(crossing(beta, family.settings.target, family.survived))

    family.workers.report(0.0, "Solving diffusion")
    sampler = family.sampler(family.settings.precision)
    both = list(zip(family.schedules, family.demands, strict=True))
    with family.workers.meanwhile(partial(spreads, family)) as spread:
        proposal = family.proposal(sampler)
        warnings = family.workers.each(lambda _, one: _cautions(family, *one), both, "Sampling lives")
        tallies = sampler.tallies(proposal, 1 if family.exact else samples, 0.95, so_far)
        parts = zip(family.schedules, family.demands, tallies, spread(), warnings, strict=True)
    family.workers.report(1.0, "Sampling lives")
    return [_service_life(family, *part) for part in parts], proposal.density


def _service_life(
    family: Family, schedule: Schedule, demand: Demand, tally: Tally, spread: Spread, warnings: list[str]
) -> ServiceLife:
    model, settings, exact, start = family.model, family.settings, family.exact, family.survived
    project, warnings = model.project, warnings + _survival_warnings(family, tally)
    bands, events = spread.resistances, spread.events
    estimate, by_load = Estimate.of(tally.system), Estimate.of(tally.by_load)
    errors, load_errors = (0.0 * found.error if exact else found.error for found in (estimate, by_load))
    chosen = MEASURES.index(settings.measure)
    beta, margin = estimate.beta[chosen], 1.96 * errors[chosen]
    crossing_year = crossing(beta, settings.target, start)
    key_year = project.years if crossing_year is None else max(math.ceil(crossing_year), start)
    names, cracking = load_names(project), project.corrosion.cracking if project.corrosion else None
    driving, at_first = (
        drivers(model, demand, tally, year, float(estimate.failure[chosen, year]))
        for year in (key_year, start)
    )
    if family.evidence:
        warnings += family.evidence.warnings(schedule, driving + at_first, settings.target)
    return ServiceLife(
        years=np.arange(project.years + 1),
        measure=settings.measure,
        target=settings.target,
        beta=dict(zip(MEASURES, estimate.beta, strict=True)),
        beta_error=dict(zip(MEASURES, errors, strict=True)),
        beta_is_bound=dict(zip(MEASURES, estimate.bounded, strict=True)),
        crossing_year=crossing_year,
        crossing_interval=(
            crossing(beta - margin, settings.target, start),
            crossing(beta + margin, settings.target, start),
        ),
        loads=tuple(map(LoadResult, names, by_load.beta, load_errors, bands)),
        governing_load=names[int(np.argmax(by_load.failure[:, key_year]))],
        drivers=driving,
        initiation=events[0] if project.causes else None,
        cracking=events[1] if cracking else None,
        spalling=events[2] if cracking and cracking.spalling else None,
        samples=tally.count,
        seed=settings.seed,
        warnings=(*warnings, *_sampling_warnings(family, tally)),
        schedule=repairs_of(schedule),
        calendar=project.calendar,
    )
