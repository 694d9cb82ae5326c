"""What all auditory ERP (P300) paradigms share: a few sounds as keys, and steps that narrow the options."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import TypeAlias

import numpy as np

from models.evidence.random_cues import STATEMENT_EVIDENCE, KeyEvidence
from paradigms.auditory_erp.settings import HearingSettings
from paradigms.interfaces import Board, Choice, Evidence, Group, Offer, Stimulus
from paradigms.sounds import Sound, in_turn, silence, speech
from paradigms.stopping import EvidenceAccumulator, Stopping
from paradigms.symbols import HELP
from paradigms.tree import balanced_split, reading_order
from paradigms.wording import Wording

Beat: TypeAlias = tuple[float, Sound, int | None]
"""The time from the first stimulus, the sound, and its key; None if it is not to be scored."""

_FAMILIAR_AFTER = 2
_REMINDER_EVERY = 10
_FEW, _MOST_NAMED = 4, 8
_CUE_REPEATS = 3
_GRAVE_FROM = 0.5
_ROUNDS_BEFORE_IDLE = 15
_REASSURE_EVERY_S, _QUIET_S = 60.0, 1.0
# An announcement has been silent for about this long when its time is up, which counts toward the pause.
_SILENT_END_S = 0.35
# At Rest anything takes two choices. Elsewhere one choice is a call, also for a sleeper who is asked.
_RESTING_EVIDENCE = 100.0
_CALL_EVIDENCE = 10 * STATEMENT_EVIDENCE


@dataclass(frozen=True)
class KeysBoard(Board):
    """The keys on the screen, for a patient who can still see a little, and for the operator."""

    holds_stimuli = False
    rows: tuple[tuple[tuple[str, Group], ...], ...]
    """Each key's caption, and the options behind it."""
    labels: Mapping[str, str] = field(default_factory=dict)


class ListeningParadigm:
    """The base of the auditory ERP paradigms. Options that outnumber the sounds take several steps."""

    keys: Sequence[Sound]
    chooses = True

    def __init__(
        self,
        settings: HearingSettings,
        stopping: Stopping,
        d_prime: float | None,
        words: Wording,
        random: np.random.Generator,
    ) -> None:
        """Makes the keys. Without a `d_prime` there is no decoder: this is a calibration."""
        self._settings = settings
        self._words = words
        self._seeds = random
        self._calibrating = d_prime is None
        self._d_prime = d_prime or 0.0
        self._stopping = stopping.model_copy(
            update={"rule": "dynamic" if settings.decision == "bayes" else "fixed"}
        )
        self.keys = self._make_keys()
        self._offer = Offer({})
        self._groups: list[Group] = [()] * len(self.keys)
        self._prior: dict[str, float] = {}
        self._told: Counter[tuple[str, Group]] = Counter()
        self._empty_trials = 0
        self._wrote = False
        self._next: Stimulus | None = None

    # What each paradigm says for itself.

    def _make_keys(self) -> Sequence[Sound]:
        raise NotImplementedError

    def _assign(self, offer: Offer, options: Group) -> list[Group]:
        """Returns the options behind each key."""
        raise NotImplementedError

    def _beats(self, random: np.random.Generator) -> tuple[Iterator[Beat], int]:
        """Returns the stimuli of one step, and how many of them are scored at most."""
        raise NotImplementedError

    def _streams(self) -> list[list[str]]:
        """Returns the keys' names, grouped by which of them change places with each other at random."""
        return [[key.name for key in self.keys]]

    def _speaks_for_itself(self, key: int, group: Group) -> bool:
        return False

    def _echo(self, key: int) -> list[Sound]:
        """Returns what the patient hears when a key has led to another step."""
        return []

    def _was_put(self, key: int, option: str) -> bool:
        """Tells whether the patient knows that this key chooses that option."""
        return True

    @property
    def board(self) -> Board:
        raise NotImplementedError

    def introduction(self) -> list[Sound]:
        """Returns the sounds that introduce the keys before practice."""
        return [part for key in self.keys for part in (key, silence(0.4))]

    def cue(self, offer: Offer, option: str) -> list[Sound]:
        """Returns the sounds to listen for, to reach that option."""
        groups = self._assign(offer, tuple(offer.prior))
        wanted = [key for key, group in zip(self.keys, groups, strict=True) if option in group]
        return [part for key in wanted * _CUE_REPEATS for part in (key, silence(0.15))]

    # The trial.

    def begin(self, offer: Offer, start_s: float) -> None:
        changed = offer.prior.keys() != self._offer.prior.keys() or bool(offer.question)
        if changed:
            self._empty_trials = 0
        self._offer, self._random = self._stopping.as_offered(offer), self._seeds.spawn(1)[0]
        self._heard = 0
        self._confidence = 1.0
        self._earlier_evidence = 1.0
        self._begin_step(tuple(offer.prior), [])
        self._start(start_s)

    def plan(self, until_s: float) -> list[Stimulus]:
        if self._step_start_s is None:
            # All that the last step has handed out lies before this.
            self._start(until_s + 0.5)
        due = []
        while self._next and self._next.due_s <= until_s:
            due.append(self._next)
            self._next = next(self._stimuli, None)
        return due

    def observe(self, evidence: Evidence) -> Choice | None:
        if self._step_start_s is None or evidence.stimulus.due_s < self._step_start_s:
            return None
        self._heard += 1
        self._evidence.append(evidence)
        heard = evidence.stimulus
        self._accumulator.add(
            Evidence(Stimulus(heard.due_s, heard.duration_s, (heard.sound,)), evidence.score)
        )
        if self._accumulator.stimuli > self._unbalanced:
            self._key_evidence.add(heard.sound, evidence.score)
        spent = self._accumulator.stimuli >= self._most
        if self._calibrating:
            return Choice(None, 0.0, self._heard) if spent else None
        key = self._decide(spent)
        if key and key.symbol in self._irreversible and not self._stands_out(key.symbol):
            key = self._accumulator.refusal(self._prior) if spent else None
        if key and key.symbol in self._key_evidence.values:
            self._earlier_evidence *= self._key_evidence.values[key.symbol]
        choice = key and self._follow(key)
        if choice:
            self._wrote = choice.symbol in self._offer.undoable
            self._empty_trials = 0 if choice.symbol else self._empty_trials + 1
        return choice

    def beliefs(self) -> Mapping[str, float]:
        shares = self._accumulator.beliefs(self._prior)
        prior = self._offer.prior
        return {
            option: shares[key.name] * prior[option] / self._prior[key.name]
            for key, group in zip(self.keys, self._groups, strict=True)
            for option in group
        }

    def _decide(self, spent: bool) -> Choice | None:
        """Returns the step's choice, whose symbol is a key's name, or None while the step goes on."""
        early = self._accumulator.certain_choice(self._prior) if self._stopping.rule == "dynamic" else None
        return early or (self._accumulator.last_choice(self._prior) if spent or self._hopeless() else None)

    def _stands_out(self, key: str) -> bool:
        """Tells whether a key has the e-value that its option needs.

        The posterior takes scores to be normal, which in sleep they are not. This test does not.
        """
        if self._stopping.rule != "dynamic":
            return True
        option = self._irreversible[key]
        evidence = self._earlier_evidence * self._key_evidence.values[key]
        if self._offer.resting:
            return evidence >= _RESTING_EVIDENCE
        needed = _CALL_EVIDENCE if option == HELP else self._offer.evidence_needed
        return evidence * self._offer.statement_share(option) >= needed

    def _seems_grave(self) -> bool:
        """Returns whether a statement or Help seems to be meant, which takes rounds in random order."""
        beliefs = self._accumulator.beliefs(self._prior)
        return sum(beliefs[name] for name in self._irreversible) > _GRAVE_FROM

    def _chosen(self, option: str) -> Choice:
        """Returns the choice of that option, with the evidence of all the steps that led to it."""
        evidence = self._earlier_evidence * self._offer.statement_share(option)
        return Choice(option, self._confidence, self._heard, evidence=evidence, posterior=self.beliefs())

    @property
    def _rounds(self) -> int:
        """The most rounds of a step. A round has the target once, where a matrix has it twice."""
        return self._stopping.most_rounds(self._d_prime) * (2 if self._stopping.rule == "dynamic" else 1)

    @property
    def _round_beats(self) -> int:
        """The number of beats after which the stream can be broken off without spoiling its pattern."""
        return len(self.keys)

    def _hopeless(self) -> bool:
        late = self._accumulator.stimuli >= _ROUNDS_BEFORE_IDLE * len(self.keys)
        return self._stopping.rule == "dynamic" and late and self._accumulator.hopeless(self._prior)

    def _follow(self, key: Choice) -> Choice | None:
        self._confidence *= key.confidence
        if key.symbol is None:
            return replace(key, stimuli=self._heard)
        group = self._groups[place := [each.name for each in self.keys].index(key.symbol)]
        if len(group) == 1 and self._was_put(place, group[0]):
            return self._chosen(group[0])
        self._begin_step(group, self._echo(place))
        return None

    def _begin_step(self, options: Group, news: list[Sound]) -> None:
        offer = self._offer
        self._groups = self._assign(offer, options)
        filled = {key.name: group for key, group in zip(self.keys, self._groups, strict=True) if group}
        self._prior = {name: sum(offer.prior[option] for option in group) for name, group in filled.items()}
        grave = self._stopping.irreversible(offer)
        self._irreversible = {
            name: group[0] for name, group in filled.items() if len(group) == 1 and group[0] in grave
        }
        light = self._stopping.undoable(offer)
        undoable = [name for name, group in filled.items() if len(group) == 1 and group[0] in light]
        # An answer to a question needs its e-value, but no more certainty than a harmless choice.
        strict = [name for name, option in self._irreversible.items() if option == HELP or not offer.asked]
        self._accumulator = EvidenceAccumulator(self._stopping, self._d_prime, strict, undoable, self._wrote)
        self._wrote = False
        self._unbalanced = 0
        """How many stimuli of this step came before the whole rounds that a statement's test needs."""
        self._key_evidence = KeyEvidence(self._streams(), self._d_prime)
        self._evidence: list[Evidence] = []
        # Someone who rests should not be read the same list for hours. A later step is news to them.
        asleep = offer.resting and not self._heard and self._empty_trials >= _FAMILIAR_AFTER
        self._opening = news if asleep and self._empty_trials % _REMINDER_EVERY else news + self._legend()
        self._step_start_s: float | None = None

    def _start(self, start_s: float) -> None:
        told, first_s = in_turn(self._opening, start_s)
        self._step_start_s = first_s = first_s + self._settings.pause_s - _SILENT_END_S
        beats, self._most = self._beats(self._random)
        self._stimuli = chain(told, self._train(beats, self._groups, first_s))
        self._next = next(self._stimuli, None)

    def _train(self, beats: Iterator[Beat], groups: Sequence[Group], first_s: float) -> Iterator[Stimulus]:
        """Yields a step's stimuli.

        A long step pauses now and then between two rounds, to say that it is still listening.
        """
        reassures = self._stopping.rule == "dynamic" and not (self._calibrating or self._offer.resting)
        news = [silence(_QUIET_S), speech(self._words.prompts["listening"]), silence(_QUIET_S)]
        told_s = 0.0
        for count, (after_s, sound, key) in enumerate(beats):
            if reassures and count % self._round_beats == 0 and after_s - told_s >= _REASSURE_EVERY_S:
                told, resumed_s = in_turn(news, first_s + after_s)
                yield from told
                first_s = resumed_s - after_s
                told_s = after_s
            symbols = () if key is None else groups[key]
            yield Stimulus(
                first_s + after_s, sound.seconds, symbols, sound, sound=sound.name, filler=key is None
            )

    def _legend(self) -> list[Sound]:
        """Returns each meaning, followed by its sound."""
        told = []
        for place, (key, group) in enumerate(zip(self.keys, self._groups, strict=True)):
            if not group or self._speaks_for_itself(place, group):
                continue
            if group[0] in self._offer.familiar:
                self._told[key.name, group] += 1
                if self._told[key.name, group] > _FAMILIAR_AFTER and not self._empty_trials:
                    continue
            told += [speech(self._named(place, group)), key, silence(0.1)]
        return told

    def _named(self, key: int, group: Group) -> str:
        is_last = all(later in ((), (HELP,)) for later in self._groups[key + 1 :])
        if len(group) > _FEW and is_last:
            return self._words.prompts["other"]
        return self._words.spoken_list(group, self._offer.labels)

    def _captioned(self, captions: Sequence[str], lengths: Sequence[int]) -> KeysBoard:
        cells = iter(zip(captions, self._groups, strict=True))
        return KeysBoard(
            tuple(tuple(next(cells) for _ in range(length)) for length in lengths), self._offer.labels
        )


def dealt(options: Group, places: Sequence[int], keys: int, help_key: int) -> list[Group]:
    """Deals one option to each of the keys in `places`. If there are more, the last key holds the rest.

    Help has a key of its own, the same in every list, since someone in distress will not wait to hear it.
    """
    others = tuple(option for option in options if option != HELP)
    if len(others) > len(places):
        places = sorted(places)
    groups: list[Group] = [()] * keys
    for place, option in zip(places, others, strict=False):
        groups[place] = (option,)
    groups[places[-1]] += others[len(places) :]
    groups[help_key] = (HELP,) if HELP in options else ()
    return groups


def halves(offer: Offer, options: Group) -> tuple[Group, Group]:
    """Splits the options between two keys. The first half is read out, and the second is whatever else."""
    order = (
        reading_order({option: offer.prior[option] for option in options}) if offer.grid else list(options)
    )
    first, second = balanced_split(order, offer.prior)
    if sum(len(option) > 1 for option in first) > _MOST_NAMED:
        return first[:_MOST_NAMED], first[_MOST_NAMED:] + second
    return first, second
