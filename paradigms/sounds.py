"""Sounds as a paradigm describes them. Turning them into samples is the presenter's work."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from paradigms.interfaces import Stimulus

LEFT = -1
MIDDLE = 0
RIGHT = 1
BREATH_S = 0.15
_S_PER_CHARACTER = 0.065


@dataclass(frozen=True)
class Sound:
    """A tone, a word or a stretch of speech, with the side that it comes from."""

    kind: Literal["tone", "syllable", "own", "word", "speech", "silence"]
    name: str
    """As the events table has it."""
    seconds: float
    """At most. Speech that would take longer is spoken faster."""
    side: int = MIDDLE
    """Each side has a voice of its own."""
    hertz: float = 0.0
    row: int | None = None
    """In a keypad: the sounds of one row share a timbre or a vowel."""
    text: str = ""
    period_s: float = 0.0
    """How soon it comes again, where a listener can know that."""


def speech(text: str) -> Sound:
    length = len(text) + 6 * sum(map(str.isdigit, text)) + 2 * text.count(",")
    return Sound("speech", "speech", 0.4 + _S_PER_CHARACTER * length, text=text)


def silence(seconds: float) -> Sound:
    return Sound("silence", "", seconds)


def in_turn(sounds: Iterable[Sound], start_s: float) -> tuple[list[Stimulus], float]:
    """Returns the sounds as announcements, one after the other, and the time at which they are over."""
    stimuli = []
    for sound in sounds:
        if sound.kind != "silence":
            stimuli.append(Stimulus(start_s, sound.seconds, (), sound, sound=sound.name, filler=True))
        start_s += sound.seconds + BREATH_S
    return stimuli, start_s
