"""The morning's check: trials whose answers are known, for as long as it takes to tell."""

from datetime import timedelta

import numpy as np

from models.errors import InputError
from models.evidence.attempts import Attempt
from models.evidence.sequential_check import CheckOutcome, SequentialCheck
from models.translation import _
from paradigms.applications.excerpt import Excerpt
from paradigms.interfaces import Application
from paradigms.wording import Wording
from workstation.protocols.registry import find_paradigm
from workstation.protocols.spec_values import MorningCheck
from workstation.records.rows import RunRecord, now
from workstation.records.run_plan import RunPlan
from workstation.records.settings import Settings

_ONE_MORNING = timedelta(hours=6)


def check_of(paradigm: str) -> MorningCheck:
    spec = find_paradigm(paradigm)
    if spec.morning_check is None:
        raise InputError(
            _("The {title} only measures a response. Choose another paradigm to communicate with.").format(
                title=spec.title
            )
        )
    return spec.morning_check


def check_task(
    settings: Settings, classes: tuple[str, ...], plan: RunPlan, words: Wording, random: np.random.Generator
) -> Application:
    """Returns the task of a check or a top-up.

    A check ends as soon as it can tell. A top-up runs to its end.
    """
    trials = plan.check.trials if plan.check else check_of(settings.paradigm).top_up_trials
    task = find_paradigm(settings.paradigm).check_task(settings, classes, trials, words, random)
    return Excerpt(task, trials, plan.check.outcome if plan.check else None)


class Tries:
    """Judges one morning's tries together, since guessing passes in the end if each try stands alone."""

    def __init__(self) -> None:
        self._unpassed: list[RunRecord] = []

    def next_check(self, settings: Settings, usual: float) -> SequentialCheck:
        """Returns the rule for the next try.

        `usual` is the share of right answers that this patient has lately reached.
        """
        earlier = tuple(
            Attempt(run.correct, run.known)
            for run in self._unpassed
            if run.paradigm == settings.paradigm and run.started > now() - _ONE_MORNING
        )
        chance = find_paradigm(settings.paradigm).check_chance(settings)
        return SequentialCheck(usual, chance, check_of(settings.paradigm).most_trials, earlier)

    def judge(self, check: SequentialCheck, run: RunRecord) -> CheckOutcome:
        """Returns a try's outcome.

        A trial that chose nothing counts as wrong, and a check that was cut short has failed.
        """
        outcome = check.outcome(run.correct, run.known) or "failed"
        if outcome == "passed":
            self._unpassed = [each for each in self._unpassed if each.paradigm != run.paradigm]
        elif run.known:
            self._unpassed.append(run)
        return outcome
