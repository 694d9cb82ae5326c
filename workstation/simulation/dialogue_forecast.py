"""Forecasts any paradigm's rate at the bedside: its real dialogue, speech and pauses, fed with scores."""

import math
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from models.evidence.slowness import evoked_slowness
from models.language.predictor import Predictor
from models.language.text import WORD, fold
from paradigms.applications.application import PatientContext
from paradigms.applications.shell import Shell
from paradigms.interfaces import Evidence, Paradigm, Stimulus
from paradigms.symbols import SPEAK
from paradigms.wording import wording
from workstation.engine.engine import LOOKAHEAD_S
from workstation.engine.presenter import Scene
from workstation.engine.task import Cue
from workstation.protocols.registry import find_paradigm
from workstation.records.results import Forecast
from workstation.records.run_plan import Intent
from workstation.records.settings import Settings
from workstation.simulation.drawn_scores import (
    MOST_EMPTY_TRIALS,
    NEIGHBOUR_SHARE,
    TRIALS_PER_CHARACTER,
    Scores,
    Tally,
)
from workstation.simulation.human_typist import Slips, flashing_beside
from workstation.simulation.typist import Typist

_STEP_S = 0.1
_FEWEST_PHRASES = 3
# A second column mostly gains a little, so it goes only where the forecast is clearly against it.
_BEYOND_CHANCE = 1.1
# The prompt of the board on which a statement is confirmed.
_CONFIRMING = "follow"


@dataclass(frozen=True)
class _Attention:
    """What the patient means in one trial, what they attend, and the cells that flash next to that."""

    meant: str | None
    attended: str | None
    beside: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Rehearsal:
    """One patient at their speller."""

    scores: Scores
    settings: Settings
    language: str
    predictor: Predictor | None
    reading_s: float = 0.8
    """How long after a stimulus, or after the end of a task, its score is known."""
    classes: tuple[str, ...] = ()
    columns: int = 1
    """Of suggestions."""
    speaks: bool = True
    most_empty: int | None = MOST_EMPTY_TRIALS
    human: bool = False
    """The patient slips, overlooks suggestions, and responds a little to a flash beside their cell."""

    def write(self, phrases: Sequence[str], seed: int) -> Tally:
        return sum(self.write_each(phrases, seed), Tally())

    def write_each(self, phrases: Iterable[str], seed: int) -> Iterator[Tally]:
        """Writes the phrases in one sitting, and yields the tally of each."""
        random = np.random.default_rng(seed)
        slips = Slips(seed) if self.human else None
        spec = find_paradigm(self.settings.paradigm)
        paradigm = spec.build(self.settings, self.scores.d_prime, random, self.classes, self.language)
        if self.predictor:
            self.predictor.learns = False
        for phrase in phrases:
            yield self._write(phrase, paradigm, slips, random)
            if slips:
                slips.begin_phrase()

    def _write(
        self, phrase: str, paradigm: Paradigm, slips: Slips | None, random: np.random.Generator
    ) -> Tally:
        settings = self.settings.model_copy(update={"countdown_s": 0})
        language = self.language
        spec = find_paradigm(settings.paradigm)
        typist = Typist(settings.grid, language, any_spelling=True)
        speller = spec.speller(settings, language, self.predictor, self.columns)
        context = PatientContext(speller, (), wording(language))
        shell = Shell(context, settings.rest_after, gate=spec.speech_gate(settings))
        dialogue = spec.dialogue(paradigm, shell, settings, language, "use")
        intent = Intent("speak" if self.speaks else "write", phrase)
        tally = Tally()
        most = TRIALS_PER_CHARACTER * (len(phrase) + self.speaks)
        waiting: deque[Cue] = deque()
        now_s = 0.0
        target_s = -math.inf
        counted_s = 0.0
        attention = _Attention(None, None)
        trial = 0
        empty = 0
        finished = False
        while not finished and tally.selections < most and empty != self.most_empty:
            waiting += [cue for cue in dialogue.plan(now_s, now_s + LOOKAHEAD_S) if not cue.stimulus.filler]
            in_turn = waiting and not spec.evoked
            now_s = self._scored_s(waiting[0].stimulus) if in_turn else now_s + _STEP_S
            while waiting and self._scored_s(waiting[0].stimulus) <= now_s:
                stimulus = (cue := waiting.popleft()).stimulus
                if cue.trial != trial:
                    trial = cue.trial
                    attention = _attention(typist, slips, intent, dialogue.scene(now_s))
                    self.scores.begin_trial(random)
                    tally.waiting_s += stimulus.due_s - counted_s
                elif paradigm.board.prompt == _CONFIRMING:
                    # The screen now names the choice, so a slip ends here.
                    meant = attention.meant
                    beside = flashing_beside(meant, paradigm.board) if slips else frozenset()
                    attention = _Attention(meant, meant, beside)
                    tally.confirming_s += stimulus.due_s - counted_s
                elif attention.meant == SPEAK:
                    tally.speak_s += stimulus.due_s - counted_s
                counted_s = stimulus.due_s
                target = attention.attended in stimulus.symbols
                score = self.scores.score(target, stimulus.due_s - target_s, random)
                if target:
                    target_s = stimulus.due_s
                elif score is not None and not attention.beside.isdisjoint(stimulus.symbols):
                    score += NEIGHBOUR_SHARE * self.scores.d_prime
                for selection in dialogue.observe(cue, Evidence(stimulus, score)):
                    waiting.clear()
                    tally.selections += 1
                    tally.errors += selection.choice.symbol not in (attention.meant, None)
                    empty = 0 if selection.choice.symbol else empty + 1
                    finished = typist.granted(intent, shell.page, 0)
                    if (said := selection.utterance) and said.is_statement and not finished:
                        tally.unmeant += 1
                        tally.wrong_words += _words_not_in(phrase, said.text, language)
        tally.waiting_s += now_s - counted_s
        return replace(tally, seconds=now_s, characters=len(phrase) * finished, unfinished=int(not finished))

    def _scored_s(self, stimulus: Stimulus) -> float:
        return stimulus.due_s + stimulus.duration_s * bool(stimulus.classes) + self.reading_s


def _attention(typist: Typist, slips: Slips | None, intent: Intent, scene: Scene) -> _Attention:
    if not slips:
        meant = typist.option_for(intent, scene.page, scene.options)
        return _Attention(meant, meant)
    attended = slips.attended(meant := slips.meant(typist, intent, scene), scene)
    return _Attention(meant, attended, flashing_beside(attended, scene.board))


def _words_not_in(phrase: str, said: str, language: str) -> int:
    meant, spoken = (re.findall(WORD, fold(text, language).replace("'", "")) for text in (phrase, said))
    return sum(word not in meant for word in spoken)


def forecast_writing(rehearsal: Rehearsal) -> Forecast | None:
    """Forecasts the rate with each number of suggestions, or returns None if the keyboard has no alphabet."""
    settings = rehearsal.settings
    phrases = wording(rehearsal.language).probes
    spec = find_paradigm(settings.paradigm)
    if not all(map(Typist(settings.grid, rehearsal.language).can_write, phrases)):
        return None
    if not spec.flashes:
        rate = rehearsal.write(phrases[: 1 + spec.evoked], 0).characters_per_minute
        return Forecast(with_words=rate, bedside=True)
    # A weak response takes more flashes to simulate, so fewer phrases keep the wait short.
    count = max(_FEWEST_PHRASES, math.ceil(len(phrases) / evoked_slowness(rehearsal.scores.d_prime)))
    most = spec.word_columns(settings) if rehearsal.predictor else 0
    rates = [
        replace(rehearsal, columns=each).write(phrases[:count], 0).characters_per_minute
        for each in range(most + 1)
    ]
    columns = most - 1 if most > 1 and rates[most - 1] > _BEYOND_CHANCE * rates[most] else most
    return Forecast(
        without_words=rates[0],
        with_words=rates[columns],
        columns=columns,
        bedside=True,
        soa_s=settings.matrix.soa_s,
    )
