"""Quick verdicts on many plans, all from one fixed set of weighted lives."""

import math
from collections.abc import Sequence

import numpy as np

from rclife.errors import ProjectError
from rclife.planning.costs import discount, price
from rclife.planning.gains import beta_gain
from rclife.planning.search import Plan, Step, Trial
from rclife.project.calendar import Calendar
from rclife.project.interventions import Intervention
from rclife.project.project import Project
from rclife.reliability.demand import Demand
from rclife.reliability.family import Drawn, Family
from rclife.reliability.measures import Estimate, weighted_sums
from rclife.reliability.remaining import first_judged_year
from rclife.reliability.sampling import MAIN_STREAM
from rclife.reliability.workers import Control
from rclife.repairs.schedule import Schedule, schedule_from
from rclife.repairs.works import works_of
from section.compiled import Floats

DOUBT = 3.0  # standard errors by which a plan has to fall short before it is ruled out on few lives

_PURPOSE = (101,)
_LIVES = (1024, 4096, 16_384)
_PRECISION, _BAND = 0.03, 0.5


def judged(calendar: Calendar, plan: Plan, cost: float, beta: Floats, error: Floats) -> Trial:
    """The years that are past repeat the first that counts, so that they decide nothing."""
    years = np.maximum(np.arange(len(beta)), first_judged_year(calendar, (step.year for step in plan)))
    return Trial(plan, cost, beta[years], error[years], first_judged_year(calendar, [calendar.age]))


class Screen:
    def __init__(
        self, project: Project, options: Sequence[Intervention], first_due: float, control: Control
    ) -> None:
        """The lives are weighted for doing nothing, and for each option at once and when first due."""
        self._project, self._options = project, options
        self._prices: dict[tuple[int, ...], float] = {}
        self._gains: dict[Plan, float] = {}
        self._kept: dict[int, Drawn] = {}
        self._closer: dict[Plan, Trial] = {}
        self._sums: dict[Plan, Floats] = {}
        years = sorted({float(project.calendar.age), first_due})
        plans = [(Step(year, option),) for option in range(len(options)) for year in years]
        pilots = [self.schedule(plan) for plan in [(), *plans] if self.least_cost(plan) < math.inf]
        self._family = family = Family(project, pilots, control, _PURPOSE, options)
        self._proposal = family.proposal(family.sampler(_PRECISION, _BAND)).density
        self._lives = (1,) if family.exact else _LIVES

    def schedule(self, plan: Plan) -> Schedule:
        return schedule_from((year, self._options[option]) for year, option in plan)

    def _price(self, plan: Plan) -> float:
        """Of its last repair. What is treated depends on the repairs before it, but not on their years."""
        order = tuple(option for _, option in plan)
        if order not in self._prices:
            try:
                works = works_of(self._project, self.schedule(plan))
            except ProjectError:
                self._prices[order] = math.inf
            else:
                self._prices[order] = price(self._project, self._options[order[-1]], works[-1])
        return self._prices[order]

    def least_cost(self, plan: Plan) -> float:
        return sum(
            self._price(plan[: i + 1]) * discount(self._project, step.year) for i, step in enumerate(plan)
        )

    def _drawn(self, chunk: slice) -> Drawn:
        if chunk.start >= self._lives[0]:
            return self._family.drawn(self._proposal, chunk, MAIN_STREAM)
        if chunk.start not in self._kept:
            self._kept[chunk.start] = self._family.drawn(self._proposal, chunk, MAIN_STREAM)
        return self._kept[chunk.start]

    def _paid_for_beta(self, plan: Plan) -> float:
        year, option = plan[-1]
        if not (alpha := self._options[option].cost_per_beta):
            return 0.0
        if plan not in self._gains:
            self._gains[plan] = beta_gain(self._family, self.schedule(plan), self._drawn, self._lives[0])
        return alpha * self._gains[plan] * discount(self._project, year)

    def _summed(self, plan: Plan, lives: range) -> Floats:
        family = self._family
        demand = Demand(family.model, self.schedule(plan))

        def task(chunk: slice) -> Floats:
            cohort, levels, weights = self._drawn(chunk)
            fates = demand.chances(cohort, levels, family.years).fates(family.survived)
            return weighted_sums(*fates.outcomes(family.settings.measure), weights)

        return np.sum(list(family.workers.over(task, lives, "Screening plans")), axis=0)

    def trial(self, plan: Plan) -> Trial:
        self._sums[plan] = self._summed(plan, range(self._lives[0]))
        estimate = Estimate.of(self._sums[plan])
        cost = self.least_cost(plan) + sum(self._paid_for_beta(plan[: i + 1]) for i in range(len(plan)))
        return judged(
            self._project.calendar, plan, cost, estimate.beta, estimate.error * (not self._family.exact)
        )

    def closer(self, trial: Trial) -> Trial:
        """On more lives, for as long as it is in doubt whether the plan holds the target."""
        if trial.plan not in self._closer:
            sums, settings = self._sums[trial.plan], self._family.settings
            for lives in map(range, self._lives, self._lives[1:]):
                margin, error = trial.beta - settings.target, trial.error
                doubtful = np.abs(margin) <= DOUBT * error
                if np.any(margin < -DOUBT * error) or np.all(error[doubtful] <= settings.precision):
                    break
                sums = sums + self._summed(trial.plan, lives)
                estimate = Estimate.of(sums)
                trial = judged(self._project.calendar, trial.plan, trial.cost, estimate.beta, estimate.error)
            self._closer[trial.plan] = trial
        return self._closer[trial.plan]

    def best_known(self, trial: Trial) -> Trial:
        return self._closer.get(trial.plan, trial)
