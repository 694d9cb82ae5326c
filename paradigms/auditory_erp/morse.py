"""The Morse speller: attend to the high stream for a dot, the low one for a dash (Legat 2010, chapter 2)."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from models.evidence.slowness import evoked_slowness
from paradigms.auditory_erp.listening import Beat, ListeningParadigm, halves
from paradigms.auditory_erp.morse_code import DASH, DOT, GAP, code_of
from paradigms.auditory_erp.orders import deviants_among
from paradigms.interfaces import Board, Choice, Group, Offer, Reason
from paradigms.sounds import Sound, silence, speech
from paradigms.symbols import DELETE, HELP, MENU, NUMBERS, OPTIONS, REST, SPEAK

TONES_PER_STREAM, DEVIANTS = 75, 8
# Standard and deviant of the high stream, then of the low one.
_TONE_SETS_HZ = {False: ((1760.0, 1568.0), (880.0, 784.0)), True: ((2000.0, 2600.0), (1000.0, 700.0))}
_SIGNS = ".-"
# For a usual response. After so many, a likely gap is taken for one.
_BLOCKS_FOR_GAP = 3
# A gap is the lack of a response, which shows more slowly than a response does.
_GAP_DOUBT = 3
_LEAST_GAP_PRIOR = 0.2


@dataclass(frozen=True)
class MorseBoard(Board):
    """The code so far, and what each sign would leave."""

    holds_stimuli = False
    code: str
    groups: tuple[Group, Group, Group]
    """The options that are still possible after a dot, a dash and a gap."""
    labels: Mapping[str, str]


class MorseParadigm(ListeningParadigm):
    """Two streams of tones stand for dot and dash, and attending to neither is a gap."""

    _code = ""
    _confirming = False

    def _make_keys(self) -> Sequence[Sound]:
        pairs = list(zip(("high", "low"), _TONE_SETS_HZ[self._settings.wide_tones], strict=True))
        self._standards = [Sound("tone", f"{name}-standard", 0.04, hertz=hz[0]) for name, hz in pairs]
        return [Sound("tone", f"{name}-{hz[1]:g}", 0.04, hertz=hz[1]) for name, hz in pairs]

    @property
    def board(self) -> Board:
        gap = (option,) if (option := self._by_gap()) else ()
        return MorseBoard(self._code, (self._groups[0], self._groups[1], gap), self._offer.labels)

    def introduction(self) -> list[Sound]:
        told = [part for key, name in enumerate((DOT, DASH)) for part in self._sample(key, name)]
        told.append(speech(f"{self._words.labels[GAP]}. {self._words.prompts['neither']}"))
        for command in (DELETE, SPEAK, HELP, MENU, REST, NUMBERS, OPTIONS):
            told += [speech(self._words.spoken(command, {})), self._spelt(command), silence(0.5)]
        return [*told, speech(self._words.prompts["codes_only"])]

    def cue(self, offer: Offer, option: str) -> list[Sound]:
        if option in (DOT, DASH):
            return self._sample((DOT, DASH).index(option), "")
        if option in (GAP, offer.passive):
            return [speech(self._words.prompts["neither"])]
        return [self._spelt(option)]

    def _spelt(self, option: str) -> Sound:
        return speech(", ".join(map(self._sign_name, code_of(option) or "")))

    def begin(self, offer: Offer, start_s: float) -> None:
        self._code = ""
        self._confirming = False
        super().begin(offer, start_s)

    def _sample(self, key: int, name: str) -> list[Sound]:
        standard = self._standards[key]
        rest = silence(0.05)
        tones = [part for tone in (standard, standard, self.keys[key], standard) for part in (tone, rest)]
        return [speech(self._words.labels[name]), *tones] if name else tones

    def _sign_name(self, sign: str) -> str:
        return self._words.labels[(DOT, DASH)[_SIGNS.index(sign)]]

    def _assign(self, offer: Offer, options: Group) -> list[Group]:
        if DOT in options:
            return [(DOT,), (DASH,)]
        if self._confirming:
            return [options, ()]
        if not offer.grid:
            return list(halves(offer, options))
        return [
            tuple(option for option in options if (code_of(option) or "").startswith(self._code + sign))
            for sign in _SIGNS
        ]

    def _spells(self) -> bool:
        return bool(self._offer.grid) and DOT not in self._offer.prior and not self._confirming

    def _by_gap(self) -> str | None:
        """Returns the option that a gap chooses, if any.

        In a list, attending to neither stream chooses nothing.
        """
        if not self._spells():
            return GAP if GAP in self._offer.prior else None
        if not self._code:
            return self._offer.passive
        ending = (option for option in self._offer.prior if code_of(option) == self._code)
        return next((option for option in ending if option not in self._offer.irreversible), None)

    def _speaks_for_itself(self, key: int, group: Group) -> bool:
        return bool(self._offer.grid) and not self._confirming

    def _legend(self) -> list[Sound]:
        # A lone deviant says little, so its stream is named as well.
        names = dict(zip(self.keys, (DOT, DASH), strict=True))
        return [speech(self._words.labels[names[s]]) if s in names else s for s in super()._legend()]

    @property
    def _round_beats(self) -> int:
        return 2 * TONES_PER_STREAM

    def _beats(self, random: np.random.Generator) -> tuple[Iterator[Beat], int]:
        patient = self._settings.decision == "bayes" and not self._calibrating
        blocks = math.ceil(self._rounds / DEVIANTS) if patient else 1
        return self._blocks(blocks, random), 2 * DEVIANTS * blocks

    def _blocks(self, blocks: int, random: np.random.Generator) -> Iterator[Beat]:
        for block in range(blocks):
            deviant = [deviants_among(TONES_PER_STREAM, DEVIANTS, 1, random) for _ in self.keys]
            for slot in range(self._round_beats):
                place, key = divmod(slot, 2)
                rare = deviant[key][place]
                after_s = (block * self._round_beats + slot) * self._settings.morse_soa_s
                yield after_s, (self.keys if rare else self._standards)[key], key if rare else None

    def _decide(self, spent: bool) -> Choice | None:
        if self._settings.decision == "paper":
            return self._by_streams() if spent else None
        gap = self._by_gap()
        share = self._offer.prior[gap] if gap else 0.0
        # Sleep looks like a gap too, so it never counts for less than this.
        self._accumulator.idle_prior = min(
            0.9, max(_LEAST_GAP_PRIOR, share / (share + sum(self._prior.values())))
        )
        if choice := self._accumulator.certain_choice(self._prior):
            return choice
        neither = 1 - sum(self._accumulator.beliefs(self._prior).values())
        late = self._accumulator.stimuli >= 2 * DEVIANTS * _BLOCKS_FOR_GAP * evoked_slowness(self._d_prime)
        certain = 1 - neither <= _GAP_DOUBT * (1 - self._stopping.certainty) or (late and neither > 0.9)
        # A wrong gap would end the letter, so a few quiet deviants are never enough.
        if (
            gap
            and certain
            and self._accumulator.stimuli >= DEVIANTS
            and (choice := self._accumulator.choose(GAP, neither))
        ):
            return choice
        return self._accumulator.refusal(self._prior) if spent or (late and self._hopeless()) else None

    def _by_streams(self) -> Choice:
        """Decides by Legat's table 2.1: a response in one stream alone is its sign, and all else is a gap."""
        responding = []
        for key in self.keys:
            votes = [
                evidence.votes or (evidence.score - self._d_prime / 2,)
                for evidence in self._evidence
                if evidence.stimulus.sound == key.name and evidence.score is not None
            ]
            if votes and np.mean(np.mean(votes, axis=0) > 0) > 0.5:
                responding.append(key.name)
        beliefs = self._accumulator.beliefs(self._prior)
        if len(responding) != 1:
            choice = self._accumulator.choose(GAP, 1 - sum(beliefs.values()))
        else:
            choice = (
                self._accumulator.choose(responding[0], beliefs[responding[0]])
                if responding[0] in beliefs
                else None
            )
        return choice or self._accumulator.refusal(self._prior)

    def _follow(self, key: Choice) -> Choice | None:
        if key.symbol == GAP:
            option = self._by_gap()
            if option and self._code and self._settings.decision == "bayes":
                self._begin_confirming(option, key)
                return None
            return Choice(
                option, self._confidence * key.confidence, self._heard, None if option else Reason.IDLE
            )
        if key.symbol is None or not self._spells():
            return super()._follow(key)
        place = [each.name for each in self.keys].index(key.symbol)
        self._code += _SIGNS[place]
        self._confidence *= key.confidence
        if len(group := self._groups[place]) == 1 and code_of(group[0]) == self._code:
            return self._chosen(group[0])
        if not any(self._assign(self._offer, group)):
            return Choice(None, 0.0, self._heard, Reason.NO_SUCH_CODE)
        self._begin_step(group, [speech(self._sign_name(_SIGNS[place]))])
        return None

    def _begin_confirming(self, option: str, gap: Choice) -> None:
        """Names the letter, which counts only once the patient answers with a dot. Sleep is a gap too."""
        self._confirming = True
        self._confidence *= gap.confidence
        self._begin_step((option,), [])
