"""The specs of the five auditory ERP (P300) paradigms."""

import math
from collections.abc import Sequence
from statistics import fmean

import numpy as np

from models.errors import InputError
from models.language.predictor import Predictor
from models.translation import _, lazy
from paradigms.applications.copying import CopyTask, KeyCopyTask, RandomCues, symbols_to_spell
from paradigms.applications.t9 import T9Speller, plain_dictionary
from paradigms.auditory_erp import charstreamer, morse, oddball, pass2d, spoken
from paradigms.auditory_erp.morse_code import DASH, DOT, GAP, code_of
from paradigms.auditory_erp.orders import KEYS
from paradigms.auditory_erp.settings import HearingSettings
from paradigms.interfaces import Application, Grid
from paradigms.keypad import KEYPAD
from paradigms.symbols import SPACE, text_of
from paradigms.wording import Wording, wording
from workstation.protocols.auditory_erp import HIDDEN, AuditoryErpSpec
from workstation.protocols.erp import RoundShape
from workstation.protocols.presets import Presets
from workstation.protocols.spec_values import (
    THREE_LOOKS,
    ForecastMethod,
    Improvement,
    MorningCheck,
    ScreeningBlock,
)
from workstation.records.rows import ModelRecord
from workstation.records.settings import Settings

_PAPERS = {"hearing.decision": "paper", "hearing.subclasses": False, "predicts": False}


class Pass2dSpec(AuditoryErpSpec):
    """Nine tones with T9 keys (Höhne 2010)."""

    title = lazy("nine-tone speller")
    description = lazy("By ear: each tone is a key of a telephone (PASS2D).")
    kind = pass2d.Pass2dParadigm
    keys = KEYPAD
    view = "nine tones"
    presets = Presets(
        HIDDEN
        | dict.fromkeys(("hearing.telling", "hearing.unbalanced"), lazy("Order"))
        | {"hearing.welch_p": lazy("Stopping rule")},
        "Höhne 2010",
        _PAPERS | {"hearing.telling": False, "hearing.unbalanced": True, "hearing.decoder": "shrinkage"},
    )
    screening = ScreeningBlock(title, "pass2d", THREE_LOOKS, 4, place=60)

    def trials(self, settings: Settings) -> int:
        return settings.hearing.key_trials

    def soa_s(self, own: HearingSettings) -> float:
        return pass2d.soa_of(own)

    def trial_s(self, own: HearingSettings) -> float:
        return KEYS * (pass2d.CALIBRATION_ROUNDS + 1.5) * self.soa_s(own)

    def round_shape(self, settings: Settings) -> RoundShape:
        return RoundShape((KEYS,), KEYS, KEYS)

    def copy_task(self, settings: Settings, text: str) -> Application:
        return KeyCopyTask(symbols_to_spell(text, settings.grid))

    def speller(
        self,
        settings: Settings,
        language: str,
        predictor: Predictor | None,
        columns: int,
        steps: Sequence[str] = (),
    ) -> T9Speller:
        dictionary = predictor or plain_dictionary(language, settings.names)
        return T9Speller(dictionary, predictor is not None, wording(language), steps)

    def instruction(self, settings: Settings) -> str:
        return _("Ask the patient to silently count the cued sound, and to ignore the other eight.")


class CharStreamerSpec(AuditoryErpSpec):
    """The spoken alphabet (Höhne 2015, §3.3)."""

    title = lazy("spoken alphabet")
    description = lazy("By ear: three voices say the letters (CharStreamer).")
    kind = charstreamer.CharStreamerParadigm
    keys = tuple(charstreamer.GROUPS.values())
    view = "spoken alphabet"
    presets = Presets(HIDDEN, "Höhne 2015", _PAPERS)
    spells = True
    screening = ScreeningBlock(title, "charstreamer", THREE_LOOKS, 6)
    morning_check = MorningCheck(6, top_up_trials=5)

    def trials(self, settings: Settings) -> int:
        return settings.hearing.letter_trials

    def soa_s(self, own: HearingSettings) -> float:
        return charstreamer.SOAS_S[own.condition]

    def trial_s(self, own: HearingSettings) -> float:
        return charstreamer.ROUND_SLOTS * charstreamer.CALIBRATION_ROUNDS * self.soa_s(own)

    def round_shape(self, settings: Settings) -> RoundShape:
        items = len(charstreamer.ITEMS)
        return RoundShape((items,), items, items)

    def cued_task(
        self, settings: Settings, classes: tuple[str, ...] | None, words: Wording, random: np.random.Generator
    ) -> Application:
        """Returns cues that ask for the three voices equally often."""
        each = math.ceil(self.trials(settings) / len(self.keys))
        cues = [
            str(item) for group in charstreamer.GROUPS.values() for item in random.permutation(group)[:each]
        ]
        return RandomCues(self.keys, cues, self.trials(settings), random)

    def copy_task(self, settings: Settings, text: str) -> Application:
        letters = symbols_to_spell(text, self.keys)
        return CopyTask(self.keys, letters, True)

    def instruction(self, settings: Settings) -> str:
        return _("Ask the patient to follow one voice, and to attend each time that it says the cued letter.")


class MorseSpec(AuditoryErpSpec):
    """Two streams of tones with the Morse code (Legat 2010)."""

    title = lazy("Morse speller")
    description = lazy("By ear: two streams of tones give dots and dashes.")
    kind = morse.MorseParadigm
    keys = ((DOT, DASH, GAP),)
    view = "Morse"
    presets = Presets(
        HIDDEN | {"hearing.features": lazy("Features, at most"), "hearing.bipolar": lazy("Channels")},
        "Legat 2010",
        _PAPERS | {"hearing.morse_decoder": "morse-stepwise"},
    )
    screening = ScreeningBlock(title, "morse", THREE_LOOKS, 6)
    morning_check = MorningCheck(14, top_up_trials=5)

    @property
    def reversible(self) -> bool:
        """Returns True: with only two streams, what sinks the one lifts the other."""
        return True

    def trials(self, settings: Settings) -> int:
        return settings.hearing.morse_trials

    def trial_s(self, own: HearingSettings) -> float:
        return 2 * morse.TONES_PER_STREAM * own.morse_soa_s

    def round_shape(self, settings: Settings) -> RoundShape:
        return RoundShape((3,), 2, 3)

    def copy_task(self, settings: Settings, text: str) -> Application:
        letters = symbols_to_spell(text, settings.grid)
        if missing := [letter for letter in letters if letter != SPACE and not code_of(letter)]:
            raise InputError(_("Morse has no code for '{text_of}'.").format(text_of=text_of(missing[0])))
        return super().copy_task(settings, text)

    def check_cues(self, settings: Settings) -> tuple[Grid, Sequence[str]]:
        # A gap is what a sleeping patient gives too.
        return self.keys, (DOT, DASH)

    def decoder(self, settings: Settings) -> str:
        return settings.hearing.morse_decoder

    def with_decoder(self, settings: Settings, name: str) -> Settings:
        return settings.within("hearing", morse_decoder=name)

    def instruction(self, settings: Settings) -> str:
        return _(
            "Ask the patient to count the odd tones: high stream for a dot, low for a dash, none for a gap."
        )


class SpokenSpec(AuditoryErpSpec):
    """The spoken words yes and no, with every other choice put as questions."""

    title = lazy("spoken yes and no")
    description = lazy("By ear: the patient listens for their answer.")
    kind = spoken.SpokenParadigm
    keys = (spoken.ANSWERS,)
    view = "spoken yes and no"
    screening = ScreeningBlock(title, "yesno", THREE_LOOKS, 4)

    def trials(self, settings: Settings) -> int:
        return settings.hearing.word_trials

    def soa_s(self, own: HearingSettings) -> float:
        return own.word_soa_s

    def trial_s(self, own: HearingSettings) -> float:
        return spoken.WORDS_PER_ROUND * spoken.CALIBRATION_ROUNDS * own.word_soa_s

    def round_shape(self, settings: Settings) -> RoundShape:
        return RoundShape((len(spoken.ANSWERS),), spoken.WORDS_PER_ROUND, len(spoken.ANSWERS))

    def instruction(self, settings: Settings) -> str:
        return _("Ask the patient to silently count the cued word, and to ignore the others.")


class OddballSpec(AuditoryErpSpec):
    """The classic auditory oddball. It measures a response at several speeds, and chooses nothing."""

    title = lazy("auditory oddball")
    description = lazy("By ear: only measures, to find the best speed.")
    kind = oddball.OddballParadigm
    keys = ((oddball.HIGH_TONE,),)
    view = "oddball"
    morning_check = None
    forecast = ForecastMethod.NONE
    leads_to = "pass2d"
    screening = ScreeningBlock(
        title,
        "oddball",
        (0.5, 0.5),
        3,
        place=50,
        response=lazy(
            "The rare tone evokes a response. That alone does not show that the patient can choose with it."
        ),
        after_response=lazy(
            "Sounds evoke a response. Add the spoken yes and no, which is easier than nine tones."
        ),
    )

    def trials(self, settings: Settings) -> int:
        return settings.hearing.trials_per_speed * len(settings.hearing.speeds_s)

    def trial_s(self, own: HearingSettings) -> float:
        return oddball.ONE_IN * oddball.TARGETS * fmean(own.speeds_s)

    def round_shape(self, settings: Settings) -> RoundShape:
        return RoundShape((oddball.ONE_IN,), oddball.ONE_IN, oddball.ONE_IN)

    def screening_settings(self, settings: Settings) -> Settings:
        return settings.within("hearing", speeds_s=(0.3,), trials_per_speed=self.screening.trials)

    def improvement(self, settings: Settings, model: ModelRecord) -> Improvement | None:
        if not model.result.speeds or model.result.verdict == "none":
            return None
        soa_s = max(model.result.speeds, key=lambda speed: speed.bits_per_minute).soa_s
        if soa_s == settings.hearing.tone_soa_s:
            return None
        return Improvement(
            _("Use {soa_ms:.0f} ms for the nine tones").format(soa_ms=1000 * soa_s),
            settings.within("hearing", tone_soa_s=soa_s).changed(paradigm=self.leads_to),
            _("Now calibrate the nine tones at that speed."),
        )

    def instruction(self, settings: Settings) -> str:
        return _(
            "Ask the patient to silently count the rare high tones. The speed changes from trial to trial."
        )
