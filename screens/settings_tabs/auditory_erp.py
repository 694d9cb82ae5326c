"""The settings of the auditory ERP paradigms."""

import re
from collections.abc import Sequence

from PySide6.QtWidgets import QLineEdit

from models.erp.catalogue import DECODERS, added_decoders
from models.errors import InputError
from models.translation import _, lazy
from screens.settings_tabs.fields import Fields, Tab
from screens.settings_tabs.visual_erp import EYE_CLEANING
from screens.widgets import named
from workstation.records.settings import Settings

_GENERAL_DECODERS = ("ensemble", "shrinkage", "toeplitz", "rslda", "subclass-single", "subclass-sample")
_MORSE_DECODERS = ("ensemble", "rslda", "morse-stepwise", "morse-fisher", "morse-vote")
_AGAIN = lazy("After changing the sounds or their pace, calibrate again: the response changes too.")


def pass2d_tab(settings: Settings) -> Tab:
    kinds = {"tones": _("Three tones"), "syllables": _("Syllables from three voices")}
    if settings.hearing.own_sounds:
        kinds["own"] = _("The imported sound files")
    fields = Fields(settings)
    fields.choice("hearing.stimuli", _("Sounds"), kinds)
    fields.number("hearing.tone_soa_s", _("A tone every"), (60, 1000), "ms")
    fields.number("hearing.syllable_soa_s", _("A syllable every"), (60, 1000), "ms")
    fields.number("hearing.key_trials", _("Calibration trials"), (9, 90))
    return fields.tab(_AGAIN)


def charstreamer_tab(settings: Settings) -> Tab:
    orders = {
        "C": _("C: alphabetical, every 83 ms"),
        "B": _("B: random, every 83 ms"),
        "A": _("A: random, every 250 ms"),
    }
    fields = Fields(settings)
    fields.choice("hearing.condition", _("Order"), orders)
    fields.number("hearing.letter_trials", _("Calibration trials"), (6, 90))
    return fields.tab(_AGAIN)


def morse_tab(settings: Settings) -> Tab:
    tones = {False: _("880 (784) and 1760 (1568) Hz"), True: _("1000 (700) and 2000 (2600) Hz")}
    fields = Fields(settings)
    fields.choice("hearing.wide_tones", _("Streams (and deviants)"), tones)
    fields.number("hearing.morse_soa_s", _("A tone every"), (60, 1000), "ms")
    fields.number("hearing.morse_trials", _("Calibration trials"), (9, 120))
    return fields.tab(_AGAIN)


def yesno_tab(settings: Settings) -> Tab:
    fields = Fields(settings)
    fields.number("hearing.word_soa_s", _("A word every"), (350, 2000), "ms")
    fields.number("hearing.word_trials", _("Calibration trials"), (8, 60))
    return fields.tab(_AGAIN)


def oddball_tab(settings: Settings) -> Tab:
    stored = " ".join(f"{1000 * soa_s:.0f}" for soa_s in settings.hearing.speeds_s)
    speeds = named(_("Speeds to try (ms)"), QLineEdit(stored))

    def speeds_s() -> list[float]:
        words = re.findall(r"[^\s,;]+", speeds.text().replace("ms", " "))
        if not words or not all(word.isdecimal() and 60 <= int(word) <= 1000 for word in words):
            raise InputError(
                _("Give the speeds as whole milliseconds from 60 to 1000, with spaces between them.")
            )
        return sorted({int(word) / 1000 for word in words})

    fields = Fields(settings)
    fields.add("hearing.speeds_s", speeds, speeds_s)
    fields.number("hearing.trials_per_speed", _("Trials at each"), (2, 30))
    return fields.tab()


def listening_tab(
    settings: Settings, decoder_path: str = "hearing.decoder", names: Sequence[str] = _GENERAL_DECODERS
) -> Tab:
    decoders = {name: DECODERS[name].title for name in (*names, *added_decoders())}
    decoders["ensemble"] = _("As the workstation proposes")
    fields = Fields(settings)
    fields.number("hearing.pause_s", _("Pause before the sounds"), (0.5, 30), "s", 1)
    fields.number("hearing.rest_pause_s", _("Silence while resting"), (0, 600), _("s between trials"))
    fields.choice(decoder_path, _("Decoder"), decoders)
    fields.choice("cleans_eyes", _("Remove eye artefacts"), EYE_CLEANING)
    return fields.tab()


def morse_listening_tab(settings: Settings) -> Tab:
    return listening_tab(settings, "hearing.morse_decoder", _MORSE_DECODERS)
