"""Which way of talking a new patient's record points to. It is only offered: the clinician decides."""

import re
from typing import Literal, TypeAlias

from workstation.sessions.chart import Chart

FirstWay: TypeAlias = Literal["switch", "movement", "eeg"]

# The field is free text, in any of the windows' languages.
_NOTHING = re.compile(
    r"(none|no|nil|nothing|n a|unknown|not assessed|keine?|nichts|nein|unbekannt|yok|hiç|hayır|bilinmiyor)"
    r"( (at all|left|known|mehr|yok|reliable|voluntary|movements?|bewegung(en)?))*|hareket yok|"
)
_SWITCH = re.compile(r"\b(switch|button|press|click|schalter|taste|knopf|drück|anahtar|düğme|buton)")
_TOO_FAINT = re.compile(
    r"\b(eye|gaze|glanc|look|blink|brow|forehead|jaw|twitch|faint|flicker|trace|emg|eog"
    r"|auge|blick|blinz|lid|braue|stirn|kiefer|zuck|schwach|göz|bakış|kaş|alın|çene|seğir|zayıf|hafif)"
)


def way_named(remaining_movement: str) -> FirstWay:
    """Returns a switch for any movement, unless the words say that it is of the eyes or face, or faint."""
    words = " ".join(re.findall(r"\w+", remaining_movement.lower()))
    if _NOTHING.fullmatch(words):
        return "eeg"
    return "movement" if _TOO_FAINT.search(words) and not _SWITCH.search(words) else "switch"


def has_choice(chart: Chart) -> bool:
    """Returns whether the record names a movement, and nothing has been tried or set up yet."""
    begun = chart.runs or chart.settings.switch.key or chart.patient.simulated
    return not begun and way_named(chart.patient.movement) != "eeg"


def has_only_switch(chart: Chart) -> bool:
    """Returns whether the patient has a switch, and nobody has begun on anything that needs an amplifier."""
    return bool(chart.settings.switch.key) and not (chart.models or chart.screening or chart.trainable_runs)
