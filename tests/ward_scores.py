"""An idle patient's scores under a ward's conditions, drawn rather than decoded from EEG."""

import math

import numpy as np

from paradigms.symbols import SPELLER
from workstation.offline.idle import QUESTION_EVERY_S, IdleObserver
from workstation.protocols.registry import find_paradigm
from workstation.records.settings import Settings
from workstation.simulation.help_forecast import DrawnDialogue

CONDITIONS = ("quiet", "sleep", "ventilator", "bursts", "gaze", "drift")


class IdleScores:
    """One stretch of one condition, with its details drawn at random."""

    def __init__(self, condition, session, d_prime, random):
        self._condition, self._session, self._d_prime, self._random = condition, session, d_prime, random
        # Half of the time the ventilator falls exactly in step with turns, or with CharStreamer's voices.
        self._breath_s = (
            random.choice([2.25, 2.5, 2.75, 3.0, 4.0, 6.0, 9.0, 16.0, 18.0])
            if random.random() < 0.5
            else 60 / random.uniform(8, 30)
        )
        self._phase = random.uniform(0, 2 * math.pi)
        self._gaze, self._gaze_until_s = (0.0, 0.0), 0.0

    def __call__(self, stimulus):
        noise, time_s, size = self._random.standard_normal(), stimulus.due_s, self._d_prime
        match self._condition:
            case "sleep":
                # Larger, with a K-complex now and then.
                return 1.6 * noise + 2 * size * (self._random.random() < 0.02)
            case "ventilator":
                return 0.7 * noise + size * math.sin(2 * math.pi * time_s / self._breath_s + self._phase)
            case "bursts":
                # A minute of suction or coughing in every five, a third of which the decoder rejects.
                if time_s % 300 < 60:
                    return None if self._random.random() < 0.3 else 3 * noise
            case "gaze":
                # As large as an attended response, which is the worst case.
                return noise + size * (self._gazed_at(time_s) in stimulus.symbols)
            case "drift":
                return noise + size * math.sin(time_s / 600 + self._phase)
        return noise

    def _gazed_at(self, time_s):
        if time_s > self._gaze_until_s:
            self._gaze, self._gaze_until_s = self._random.random(2), time_s + self._random.exponential(120)
        down, across = self._gaze
        return self._session.paradigm.board.option_at(across, down)


def idle_tally(paradigm, condition, d_prime, hours, seed, application_name=SPELLER):
    """Daily use, with a question in the middle of every ten minutes, as in `bciw idle`."""
    random, spec = np.random.default_rng(seed), find_paradigm(paradigm)
    session = DrawnDialogue(
        Settings(paradigm=paradigm), "en", d_prime, application_name, random, 0.8 if spec.evoked else 0.0
    )
    scores, observer = IdleScores(condition, session, d_prime, random), IdleObserver(session.shell, hours)
    while True:
        question_s = (observer.tally.questions + 0.5) * QUESTION_EVERY_S
        for selection in session.selections(scores, min(question_s, 3600 * hours)):
            observer.count(selection)
        if question_s >= 3600 * hours:
            return observer.tally
        session.interrupt()
        observer.ask("Pain?")
