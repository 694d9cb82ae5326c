"""PASS2D: nine sounds that differ in pitch and side, laid out like a telephone's keys (Höhne 2010)."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Literal

import numpy as np

from models.arrays import Floats
from models.evidence.information_gain import InformationGainOrder
from models.evidence.welch import welch_p_values
from paradigms.auditory_erp.listening import Beat, ListeningParadigm, dealt
from paradigms.auditory_erp.orders import KEYS, allowed_next, keypad_order
from paradigms.auditory_erp.settings import HearingSettings
from paradigms.interfaces import Board, Choice, Group, Offer
from paradigms.keypad import KEYPAD, key_labels
from paradigms.sounds import Sound, silence, speech
from paradigms.symbols import DELETE, HELP, MENU, OPTIONS, SPEAK

CALIBRATION_ROUNDS = 12
_PITCHES_HZ = (708.0, 524.0, 380.0)
_SYLLABLES = ("ti", "tä", "to")
_BALANCED_ROUNDS = 5
_FEWEST_FOR_WELCH = 4
# The first two share neither a row nor a column, so that yes and no are not confused. Key 1 stays empty in
# lists: the speller's call for help, 1 and then 9, must not say something else on its way.
_DEALT = (4, 6, 2, 3, 1, 7, 5)
_HELP_KEY = 8


def soa_of(settings: HearingSettings) -> float:
    return settings.tone_soa_s if settings.stimuli == "tones" else settings.syllable_soa_s


class Pass2dParadigm(ListeningParadigm):
    """Nine sounds in three pitches from three sides."""

    def _make_keys(self) -> Sequence[Sound]:
        places = [(number, *divmod(number - 1, 3)) for number in range(1, KEYS + 1)]
        if self._settings.stimuli == "tones":
            return [
                Sound("tone", f"tone-{n}", 0.1, side - 1, _PITCHES_HZ[row], row) for n, row, side in places
            ]
        kind: Literal["own", "syllable"] = "own" if self._settings.stimuli == "own" else "syllable"
        return [
            Sound(kind, f"{kind}-{n}", 0.125, side - 1, 0.0, row, _SYLLABLES[row]) for n, row, side in places
        ]

    @property
    def board(self) -> Board:
        return self._captioned([key for row in KEYPAD for key in row], (3, 3, 3))

    def introduction(self) -> list[Sound]:
        labels = key_labels(self._words)
        keys = [
            part
            for number, key in enumerate(self.keys, 1)
            for part in (speech(f"{number}: {labels[str(number)]}"), key, silence(0.2), key, silence(0.5))
        ]
        commands = {2: SPEAK, 3: DELETE, 7: OPTIONS, 8: MENU, 9: HELP}
        codes = [speech(f"{self._words.spoken(name, {})}: 1, {key}") for key, name in commands.items()]
        return [*keys, *codes, speech(self._words.prompts["codes_only"])]

    def _assign(self, offer: Offer, options: Group) -> list[Group]:
        if offer.grid and [len(row) for row in offer.grid] == [3, 3, 3]:
            return [(cell,) if cell else () for row in offer.grid for cell in row]
        return dealt(options, _DEALT, KEYS, _HELP_KEY)

    def _speaks_for_itself(self, key: int, group: Group) -> bool:
        return group == (str(key + 1),)

    def _beats(self, random: np.random.Generator) -> tuple[Iterator[Beat], int]:
        # The first round or two of a calibration only help the listener to find the target.
        unscored = KEYS * int(random.integers(1, 3)) * self._calibrating
        most = KEYS * (CALIBRATION_ROUNDS if self._calibrating else self._rounds)
        balanced = _BALANCED_ROUNDS if self._settings.unbalanced and not self._calibrating else np.inf
        before: list[int] = []
        order = keypad_order(self._settings.stimuli != "tones", balanced, self._mean_scores, random, before)
        if self._settings.telling and self._stopping.undoable(self._offer) and not self._calibrating:
            order = chain(self._by_information_gain(before, random), order)
        return (
            (slot * soa_of(self._settings), self.keys[key], None if slot < unscored else key)
            for slot, key in enumerate(islice(order, unscored + most))
        ), most

    def _by_information_gain(self, before: list[int], random: np.random.Generator) -> Iterator[int]:
        """Yields the keys that tell most while the patient writes, until Speak or Help seems to be meant."""
        order = InformationGainOrder(
            np.zeros((KEYS, KEYS), bool), 1, soa_of(self._settings), self._d_prime, random
        )
        while not self._seems_grave():
            beliefs = self._accumulator.beliefs(self._prior)
            allowed = np.isin(np.arange(KEYS), allowed_next(before, self._settings.stimuli != "tones"))
            shares = np.array([beliefs.get(key.name, 0.0) for key in self.keys])
            before += order.next_group(shares, len(before) - self._accumulator.stimuli, allowed)
            self._unbalanced = len(before)
            yield before[-1]

    def _scores(self) -> list[list[float]]:
        return [
            [e.score for e in self._evidence if e.stimulus.sound == key.name and e.score is not None]
            for key in self.keys
        ]

    def _mean_scores(self) -> Floats:
        return np.array([np.mean(scores) if scores else 0.0 for scores in self._scores()])

    def _decide(self, spent: bool) -> Choice | None:
        if self._settings.decision == "bayes":
            return super()._decide(spent)
        if not (spent or self._settings.welch_p):
            return None
        if min(map(len, scores := self._scores())) >= _FEWEST_FOR_WELCH:
            p_values = welch_p_values(scores)
            name = self.keys[int(p_values.argmin())].name
            decided = name in self._prior and (spent or p_values.min() < self._settings.welch_p)
            if decided and (
                choice := self._accumulator.choose(name, self._accumulator.beliefs(self._prior)[name])
            ):
                return choice
        return self._accumulator.refusal(self._prior) if spent else None
