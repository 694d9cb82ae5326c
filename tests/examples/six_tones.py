"""An auditory P300 paradigm with a setting and a settings tab of its own."""

import math
from itertools import islice

from paradigms.auditory_erp.listening import KeysBoard, ListeningParadigm
from paradigms.auditory_erp.orders import spaced_rounds
from paradigms.sounds import Sound
from paradigms.symbols import HELP
from screens.painters.auditory_erp import paint_keys
from screens.paradigm_views import ParadigmView
from screens.settings_tabs.auditory_erp import listening_tab
from screens.widgets import captioned, column, number
from workstation.protocols.auditory_erp import AuditoryErpSpec
from workstation.protocols.erp import RoundShape
from workstation.protocols.spec_values import THREE_LOOKS, ScreeningBlock
from workstation.records.values import Checked

KEYS = (("1", "2", "3"), ("4", "5", "6"))
CALIBRATION_ROUNDS = 12


class SixToneSettings(Checked):
    trials: int = 18


def own_settings(settings):
    return SixToneSettings(**settings.options.get("sixtones", {}))


class SixToneParadigm(ListeningParadigm):
    """Two pitches from three sides. Options that outnumber the tones take several steps."""

    def _make_keys(self):
        return [
            Sound("tone", f"six-{row}{side}", 0.1, side - 1, hertz, row)
            for row, hertz in enumerate((700.0, 400.0))
            for side in range(3)
        ]

    @property
    def board(self):
        return self._captioned("123456", (3, 3))

    def _assign(self, offer, options):
        others = [option for option in options if option != HELP]
        size = math.ceil(len(others) / (5 if HELP in options else 6))
        groups = [tuple(others[key * size :][:size]) for key in range(6)]
        return [*groups[:5], (HELP,)] if HELP in options else groups

    def _beats(self, random):
        most = 6 * (CALIBRATION_ROUNDS if self._calibrating else self._rounds)
        order = islice(spaced_rounds(6, 2, random), most)
        return ((0.3 * slot, self.keys[key], key) for slot, key in enumerate(order)), most


class SixToneSpec(AuditoryErpSpec):
    title = "six-tone speller"
    description = "By ear: six tones"
    view = "six tones"
    kind, keys = SixToneParadigm, KEYS
    screening = ScreeningBlock(title, "pass2d", THREE_LOOKS, 4)

    def trials(self, settings):
        return own_settings(settings).trials

    def trial_s(self, own):
        return 0.3 * 6 * CALIBRATION_ROUNDS

    def round_shape(self, settings):
        return RoundShape((6,), 6, 6)

    def instruction(self, settings):
        return "Ask the patient to silently count the cued tone."


def tones_tab(settings):
    trials = number("Calibration trials", own_settings(settings).trials, (6, 60))
    return column(captioned(trials), None), lambda: {"options.sixtones": {"trials": trials.value()}}


SIX_TONE_VIEW = ParadigmView(
    {"Sounds": tones_tab, "Decoder": listening_tab}, "screens.plots.erp:ErpPlots", {KeysBoard: paint_keys}
)
