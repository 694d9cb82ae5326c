"""The process that plays stimuli, speaks and sounds the alarm. Beside busy code, sound would drop out."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import cast

import numpy as np

from devices.sound.bluetooth import is_bluetooth
from devices.sound.signals import chime
from devices.sound.speaker import Speaker, find_outputs, listed_name, worn_gain
from devices.sound.speech import synthesize
from devices.sound.stimuli import aligned, placed, read_sound, spoken, tone
from devices.sound.volume import is_muted
from models.arrays import Floats
from models.errors import InputError
from models.language.folders import rules_of
from models.language.text import pronounceable
from models.translation import _
from paradigms.sounds import LEFT, MIDDLE, RIGHT, Sound, speech
from paradigms.wording import wording
from workstation.engine.presenter import Onset
from workstation.live.messages.display_and_sound import (
    Alarm,
    Audible,
    Beep,
    KeepOpen,
    Play,
    Quieter,
    Say,
    Schedule,
    SoundState,
    SoundSteady,
    Spoken,
    Tone,
    TrySound,
    UseSound,
    Withdraw,
)
from workstation.records.settings import SoundSettings
from workstation.system.processes import Pipe

_VOICES = {LEFT: "+m3", MIDDLE: "+f3", RIGHT: "+m7"}
# This eSpeak voice has pure vowels. It says the syllables to every listener, whatever their language.
_SYLLABLE_VOICE = "de"
_RETRY_S = 2.0
_KEPT_SPEECHES = 30
_LISTEN_S = 0.01
_PULSE_S = 0.5
_LOOK_FOR_MUTE_S = 2.0


def serve(pipe: Pipe) -> None:
    sound = _SoundSystem(pipe)
    try:
        while True:
            if pipe.poll(_LISTEN_S if sound.presents else _PULSE_S):
                sound.handle(pipe.recv())
            sound.step()
    except (EOFError, OSError):
        sound.close()


class _SoundSystem:
    def __init__(self, pipe: Pipe) -> None:
        self._pipe = pipe
        self._use = UseSound(SoundSettings())
        self._room: Speaker | None = None
        self._ears: Speaker | None = None
        self._outputs: dict[str, str] = {}
        self._state = SoundState("")
        self._made: dict[Sound, Floats] = {}
        self._outstanding: set[int] = set()
        self._alarm = self._steady = self._ready = False
        self._retry_s = 0.0
        self._drop_outs = 0
        self._keeps_open = False
        self._night_gain = 1.0
        self._muted: list[Speaker] = []
        self._bluetooth: Speaker | None = None
        self._pulse_s = 0.0
        self._speaking: dict[int, int] = {}
        """For each ticket, the room's count of played samples at which its message has ended."""
        threading.Thread(target=self._watch_mixer, daemon=True).start()

    @property
    def presents(self) -> bool:
        return bool(self._use.keys)

    def handle(self, message: object) -> None:
        match message:
            case Alarm(ringing):
                self._alarm = ringing
                self._open()
            case Say() | Play():
                self._open(partial(self._speak, message))
                if message.ticket is not None and message.ticket not in self._speaking:
                    self._pipe.send(Spoken(message.ticket, False))
            case KeepOpen(wanted):
                self._keeps_open = wanted
            case Quieter(gain):
                self._night_gain = gain
                if self._ears:
                    self._ears.night_gain = gain
            case Tone(level) if self._ears:
                self._ears.tone.level = level
            case Beep(hertz) if self._ears:
                self._ears.beep(hertz)
            case UseSound():
                self._change(message)
                self._open()
            case TrySound(use, side, text):
                if side is None:
                    self.close()
                self._change(use)
                self._open(partial(self._say_from, side, text))
            case Schedule(number, wall_s, stimulus) if self._ears and self._ready:
                self._outstanding.add(number)
                self._ears.timeline.add(number, wall_s, self._samples(cast(Sound, stimulus.look), self._ears))
            case Schedule(number):
                self._pipe.send(Onset(number, None))
            case Withdraw() if self._ears:
                self._ears.timeline.withdraw()

    def step(self) -> None:
        ears = self._ears
        while ears and ears.timeline.onsets:
            number, late_s = ears.timeline.onsets.popleft()
            if number in self._outstanding:
                self._outstanding.remove(number)
                self._pipe.send(Onset(number, late_s))
        if any(speaker and not speaker.working for speaker in (self._room, ears)):
            self.close()
        self._prove()
        if self._ears and self._ears is self._bluetooth and not self._state.bluetooth:
            self._report(self._state)
        # An alarm or a conversation keeps looking for a loudspeaker, and a run for its headphones.
        lacking = ((self._alarm or self._keeps_open) and not self._room) or (
            self.presents and not self._ready
        )
        if lacking and time.perf_counter() > self._retry_s:
            self._open()
        ears, drop_outs = self._ears, self._drop_outs
        self._drop_outs = ears.timeline.drop_outs if ears else 0
        steady = bool(ears and self._ready and ears.timeline.steady and self._drop_outs == drop_outs)
        if self.presents and steady != self._steady:
            self._steady = steady
            self._pipe.send(SoundSteady(steady))

    def close(self) -> None:
        for speaker in {self._room, self._ears}:
            if speaker:
                speaker.close()
        self._room = self._ears = None
        self._made = {}
        self._ready = False
        with suppress(OSError):
            while self._outstanding:
                self._pipe.send(Onset(self._outstanding.pop(), None))
            self._prove()

    def _prove(self) -> None:
        """Tells the engine whether the room can hear, and what has become of each message."""
        room = None if self._room in self._muted else self._room
        for ticket, end in list(self._speaking.items()):
            if not room or room.played >= end:
                del self._speaking[ticket]
                self._pipe.send(Spoken(ticket, room is not None))
        if time.perf_counter() >= self._pulse_s:
            self._pulse_s = time.perf_counter() + _PULSE_S
            self._pipe.send(Audible(room is not None and not self._muted))

    def _watch_mixer(self) -> None:
        """Looks for moved streams, mutes and Bluetooth. It runs in a thread, since the mixer may be slow."""
        examined = None
        while True:
            for speaker in filter(None, {self._room, self._ears}):
                speaker.check_place()
            in_use = {self._room, self._ears if self._use.worn else None}
            self._muted = [each for each in in_use if each and is_muted(each.name)]
            if (ears := self._ears) and ears is not examined:
                examined = ears
                self._bluetooth = ears if is_bluetooth(ears.name) else None
            time.sleep(_LOOK_FOR_MUTE_S if self._room else _PULSE_S)

    def _change(self, use: UseSound) -> None:
        before = self._use.settings
        after = use.settings
        if (before.headphones, before.loudspeaker) != (after.headphones, after.loudspeaker):
            self.close()
        self._use = use
        self._made = {}
        self._ready = False
        self._steady = False

    def _open(self, then: Callable[[], object] = lambda: None) -> None:
        """Opens what is not open yet, and reports how that went."""
        problem = ""
        try:
            # Looking for headphones closes every stream, which must not cut a message short.
            if not self._room or not (self._ears or self._room.busy):
                problem = self._open_outputs()
            if self._room:
                self._room.alarm = self._alarm
            if self._ears:
                worn = self._use.worn or self._ears is not self._room
                self._ears.gain = worn_gain(self._use.settings.volume_db) if worn else 1.0
                self._ears.night_gain = self._night_gain
            then()
            if self._ears and self.presents and not self._ready:
                if not self._ears.stereo and any(key.side for key in self._use.keys):
                    raise InputError(
                        _("'{name}' has one channel, and these sounds need left and right.").format(
                            name=self._ears.name
                        )
                    )
                for sound in (speech(" "), *self._use.keys):
                    self._samples(sound, self._ears)
                self._ready = True
        except InputError as error:
            problem = str(error)
        self._retry_s, wanted = time.perf_counter() + _RETRY_S, self._use.settings
        if not (self._ears or problem):
            problem = _("There is no sound: '{headphones}' is not plugged in.").format(
                headphones=wanted.headphones
            )
        missing = self._room and wanted.loudspeaker not in ("", *self._outputs)
        remark = (
            _(
                "'{loudspeaker}' is not plugged in, so messages and the alarm use the system's own output."
            ).format(loudspeaker=wanted.loudspeaker)
            if missing
            else ""
        )
        self._report(SoundState(problem, self._outputs, self._room is self._ears, remark))

    def _report(self, state: SoundState) -> None:
        self._state = replace(state, bluetooth=self._ears is not None and self._ears is self._bluetooth)
        self._pipe.send(self._state)

    def _open_outputs(self) -> str:
        """Opens the loudspeaker and the headphones, and returns any problem.

        Missing headphones must not silence the alarm, nor the other way round.
        """
        self.close()
        wanted = self._use.settings
        self._outputs = find_outputs()
        problem = ""
        try:
            self._room = Speaker(listed_name(wanted.loudspeaker, self._outputs))
        except InputError as error:
            problem = str(error)
        try:
            same = self._room and (
                wanted.headphones == wanted.loudspeaker or self._room.is_called(wanted.headphones)
            )
            self._ears = (
                self._room
                if same and wanted.headphones in ("", *self._outputs)
                else Speaker(wanted.headphones)
            )
        except InputError as error:
            problem = str(error)
        return problem

    def _samples(self, sound: Sound, ears: Speaker) -> Floats:
        """Returns a sound's samples, which are made once.

        Speech is kept too, so that a list that came too late is in time when the trial starts again.
        """
        if sound not in self._made:
            spoken = [each for each in self._made if each.kind == "speech"]
            for old in spoken[:-_KEPT_SPEECHES]:
                del self._made[old]
            self._made[sound] = render(sound, self._use, ears.rate_hz)
        return self._made[sound]

    def _speak(self, order: Say | Play) -> None:
        if not (speaker := self._ears if isinstance(order, Say) and order.to_patient else self._room):
            return
        if order.chime:
            speaker.play(chime(speaker.rate_hz))
        if isinstance(order, Say):
            gain = self._night_gain if order.to_patient else 1.0
            speaker.play(gain * synthesize(order.text, order.voice, speaker.rate_hz))
        else:
            places = np.arange(0, len(order.samples), order.rate_hz / speaker.rate_hz)
            speaker.play(np.interp(places, np.arange(len(order.samples)), order.samples))
        if order.ticket is not None:
            self._speaking[order.ticket] = speaker.queued

    def _say_from(self, side: int | None, text: str) -> None:
        if (ears := self._ears) and side is not None:
            text = text or wording(self._use.language).prompts["left_ear" if side < 0 else "right_ear"]
            samples = self._samples(replace(speech(text), side=side), ears)
            ears.timeline.withdraw()
            ears.timeline.add(-1, time.perf_counter() + (0.3 if ears.timeline.steady else 1.0), samples)


def render(sound: Sound, use: UseSound, rate_hz: float) -> Floats:
    voice = use.voice or rules_of(use.language).voice
    if sound.kind == "tone":
        samples = tone(sound.hertz, sound.seconds, sound.row, rate_hz)
    elif sound.kind == "silence":
        return np.zeros((round(sound.seconds * rate_hz), 2))
    elif sound.kind == "syllable":
        samples = aligned(spoken(sound.text, _SYLLABLE_VOICE + _VOICES[sound.side], 1.0, rate_hz), rate_hz)
    elif sound.kind == "own":
        if use.own_sounds is None:
            raise InputError(_("No sounds of your own have been imported. Do that under Settings, Sounds."))
        samples = read_sound(use.own_sounds / f"{sound.name}.wav", rate_hz)
    else:
        voice = voice.partition("+")[0] + _VOICES[sound.side] if sound.kind == "word" else voice
        samples = spoken(pronounceable(sound.text, use.language), voice, sound.seconds, rate_hz)
    side = -sound.side if use.settings.swapped else sound.side
    return placed(samples, side, use.settings.volume_db, rate_hz)
