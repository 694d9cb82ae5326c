"""The rate that papers give for a P300 speller: its flashes, and a fixed time for each selection."""

from collections import deque
from collections.abc import Callable, Sequence

import numpy as np

from devices.recordings.recording import Recording
from models.language.predictor import Predictor
from paradigms.applications.application import PatientContext
from paradigms.applications.shell import Shell
from paradigms.applications.speller import Speller
from paradigms.interfaces import Application, Choice, Evidence, Paradigm, Stimulus
from paradigms.wording import wording
from workstation.engine.engine import LOOKAHEAD_S
from workstation.protocols.registry import find_paradigm
from workstation.records.run_plan import Intent
from workstation.records.settings import Settings
from workstation.simulation.drawn_scores import TRIALS_PER_CHARACTER, DrawnScores, Tally
from workstation.simulation.typist import Typist

SELECTION_OVERHEAD_S = 3.5
# What the engine has already planned by the time that a stimulus is scored: its look-ahead plus an epoch.
_PLANNED_AHEAD_S = LOOKAHEAD_S + 0.8


def run_trial(
    paradigm: Paradigm, drawn: DrawnScores, wanted: str | None, random: np.random.Generator
) -> tuple[Choice, float]:
    """Runs a trial begun at time 0. Returns its choice, and the onset of the last stimulus that counted."""
    planned: deque[Stimulus] = deque()
    horizon_s = 0.0
    target_s = -np.inf
    while True:
        while not planned:
            horizon_s += _PLANNED_AHEAD_S
            planned += paradigm.plan(horizon_s)
        stimulus = planned.popleft()
        planned += paradigm.plan(stimulus.due_s + _PLANNED_AHEAD_S)
        score = drawn.score(wanted in stimulus.symbols, stimulus.due_s - target_s, random)
        target_s = stimulus.due_s if wanted in stimulus.symbols else target_s
        if choice := paradigm.observe(Evidence(stimulus, score)):
            return choice, stimulus.due_s


def type_phrases(
    drawn: DrawnScores,
    settings: Settings,
    language: str,
    new_application: Callable[[], Application],
    phrases: Sequence[str],
    overhead_s: float,
    seed: int,
) -> Tally:
    """Types the phrases and returns their tally.

    A phrase counts only its time if it takes over four selections a character.
    """
    random = np.random.default_rng(seed)
    typist = Typist(settings.grid, language, True)
    tally = Tally()
    paradigm = find_paradigm(settings.paradigm).build(settings, drawn.d_prime, random)
    for phrase in phrases:
        application = new_application()
        intent = Intent("write", phrase)
        finished = False
        for _ in range(TRIALS_PER_CHARACTER * len(phrase)):
            if finished or (offer := application.offer()) is None:
                break
            paradigm.begin(offer, 0.0)
            wanted = typist.option_for(intent, application.page, offer.prior)
            choice, last_onset_s = run_trial(paradigm, drawn, wanted, random)
            application.accept(choice)
            tally.selections += 1
            tally.errors += choice.symbol not in (wanted, None)
            tally.seconds += last_onset_s + settings.matrix.soa_s + overhead_s
            finished = typist.granted(intent, application.page, 0)
        tally.characters += len(phrase) * finished
        tally.unfinished += not finished
    return tally


def at_recorded_pace(settings: Settings, recordings: Sequence[Recording]) -> Settings:
    onsets_s = [[event.onset_s for event in recording.flashes] for recording in recordings]
    soa_s = float(np.median(np.concatenate([np.diff(onsets) for onsets in onsets_s])))
    # Not validated: a recording may be faster or slower than we would present.
    return settings.model_copy(
        update={"matrix": settings.matrix.model_copy(update={"lit_s": soa_s / 2, "dark_s": soa_s / 2})}
    )


def fresh_speller(
    settings: Settings, language: str, predictor: Predictor | None, columns: int
) -> Callable[[], Application]:
    return lambda: Shell(
        PatientContext(Speller(settings.grid, predictor, columns), (), wording(language)), settings.rest_after
    )
