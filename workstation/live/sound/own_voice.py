"""Speaks in the patient's own voice. Whatever that fails to say in time, eSpeak says."""

import re
import time
from collections import deque
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import numpy as np

from models.arrays import Floats
from models.language.folders import rules_of
from models.language.text import pronounceable
from workstation.live.messages.to_engine import VoiceChoice
from workstation.live.sound.remote_sound import RemoteSound
from workstation.system.log import log
from workstation.system.processes import Child, Pipe

# The first message may have to wait for the voice to load.
_PATIENCE_S = 12.0
_TRIAL_PATIENCE_S = 60.0
_RATE_HZ = 44_100


class OwnVoice:
    """The voice runs in a process of its own, so that it can neither crash nor delay the alarm."""

    def __init__(self, sound: RemoteSound, choice: VoiceChoice, language: str, espeak: str) -> None:
        self._sound = sound
        self._choice = choice
        self._language = language
        self._espeak = espeak
        self._child: Child | None = None
        self._waiting: deque[tuple[str, bool]] = deque()
        self._due_s = 0.0
        self.failed = False
        """The latest message was left to eSpeak."""
        if choice != VoiceChoice():
            self._start()

    def say(self, text: str, chime: bool, trial: bool = False) -> None:
        """Speaks a text in the patient's voice.

        A `trial` waits longer for the voice, or its listener would take eSpeak for it.
        """
        if self._choice == VoiceChoice():
            self._fall_back(text, chime)
            return
        if not self._waiting:
            self._due_s = time.monotonic() + (_TRIAL_PATIENCE_S if trial else _PATIENCE_S)
        self._waiting.append((text, chime))
        (self._child or self._start()).send(text)

    def poll(self) -> None:
        for answer in self._child.receive() if self._child else ():
            text, chime = self._waiting.popleft()
            self._due_s = time.monotonic() + _PATIENCE_S
            self.failed = answer is False
            if isinstance(answer, np.ndarray):
                self._sound.play_message(text, answer, _RATE_HZ, chime)
            else:
                self._fall_back(text, chime)
        if self._child and (self._child.gone or (self._waiting and time.monotonic() > self._due_s)):
            log.error("The patient's own voice has stopped or hangs")
            self.failed = True
            self.close()

    def close(self) -> None:
        if self._child:
            self._child.kill()
        self._child = None
        while self._waiting:
            self._fall_back(*self._waiting.popleft())

    def _start(self) -> Child:
        self._child = Child("voice", f"{__name__}:serve", self._choice, self._language, self._espeak)
        return self._child

    def _fall_back(self, text: str, chime: bool) -> None:
        self._sound.say_message(text, self._language, self._espeak, chime)


def serve(pipe: Pipe, choice: VoiceChoice, language: str, espeak: str) -> None:
    """Answers each text with samples, with None if it has no voice for it, or False if that has failed."""
    with suppress(Exception):
        spoken("Hello", choice, language, espeak)
    with suppress(EOFError, OSError):
        while True:
            text = pipe.recv()
            try:
                pipe.send(spoken(text, choice, language, espeak))
            except Exception as error:  # whatever a voice raises, the message must still be said
                log.error("The patient's own voice has failed: %s", type(error).__name__)
                pipe.send(False)


def spoken(text: str, choice: VoiceChoice, language: str = "", espeak: str = "") -> Floats | None:
    """Returns the samples of a message, or None where plain eSpeak is to say it."""
    from scipy.signal import resample_poly

    from devices.sound import voices

    if recordings := _recordings_for(text, choice.recordings):
        parts = [voices.from_file(path) for path in recordings]
    else:
        if choice.piper:
            speech = voices.by_piper(choice.piper, text)
        elif choice.system:
            speech = voices.by_system(choice.system, text)
        elif choice.reshapes:
            speech = voices.by_espeak(espeak or rules_of(language).voice, pronounceable(text, language))
        else:
            return None
        parts = [
            voices.reshaped(*speech, choice.speed, choice.pitch_semitones) if choice.reshapes else speech
        ]
    samples = np.concatenate([resample_poly(each, _RATE_HZ, round(rate_hz)) for each, rate_hz in parts])
    if not (len(samples) and np.isfinite(samples).all() and np.abs(samples).max() > 0.01):
        raise ValueError("silent")
    return np.asarray(samples, np.float32)


def _recordings_for(text: str, recordings: Mapping[str, Path]) -> list[Path]:
    """Returns one recording for the whole text, or one for each of its sentences, or else none."""
    known = {_plain(said): path for said, path in recordings.items()}
    for parts in ([text], re.split(r"(?<=[.?!])\s+", text)):
        if all(_plain(part) in known for part in parts):
            return [known[_plain(part)] for part in parts]
    return []


def _plain(text: str) -> str:
    return text.lower().rstrip(".! ")
