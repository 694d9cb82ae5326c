"""Speech and feedback sounds that follow a run."""

import time

from paradigms.sounds import speech
from paradigms.wording import wording
from workstation.engine.engine import Engine
from workstation.engine.presenter import Call, Pause, Scene
from workstation.live.messages.to_engine import VoiceChoice
from workstation.live.sound.own_voice import OwnVoice
from workstation.live.sound.remote_sound import RemoteSound
from workstation.protocols.registry import find_paradigm
from workstation.records.settings import Settings

# Speech has to be made, and then passes through the output's buffer.
_SPEECH_MARGIN_S = 1.0
_REMIND_EVERY_S = 30.0
_ANSWER_SHOWN_S = 30.0


class AudioFeedback:
    """Speaks the patient's words and the run's prompts, and plays the paradigm's feedback sounds."""

    def __init__(
        self, sound: RemoteSound, settings: Settings, language: str, choice: VoiceChoice | None = None
    ) -> None:
        self._espeak = settings.espeak_for_messages(language)
        self.voice = OwnVoice(sound, choice or VoiceChoice(), language, self._espeak)
        self._sound = sound
        self._settings = settings
        self._language = language
        self._spec = find_paradigm(settings.paradigm)
        self.by_ear = self._spec.goes_by_ear(settings) or self._spec.speaks_cues(settings)
        self._before = Scene()
        self._begun = False

    def tell(self, prompt: str) -> None:
        """Tells a patient who goes by ear what one who sees would know anyway."""
        if self.by_ear:
            self.announce(prompt)

    def announce(self, prompt: str) -> None:
        self._announce(wording(self._language).prompts[prompt])

    def seconds_for(self, prompt: str) -> float:
        return speech(wording(self._language).prompts[prompt]).seconds + _SPEECH_MARGIN_S

    def follow(self, scene: Scene, real_time: bool) -> None:
        before = self._before
        self._before = scene
        # Every run waits a moment for its display, which is no news.
        self._begun |= scene.paused is not Pause.NO_DISPLAY
        if not real_time:
            self._sound.hum(None)
            return
        self._sound.quieten(scene.page.sleep.gain if scene.page.sleep else 1.0)
        if self._begun and scene.paused and scene.paused not in (Pause.NO_SOUND, before.paused):
            self.tell(scene.paused)
        if scene.question and scene.question != before.question:
            self._announce(scene.question)
        sounds = self._spec.feedback_sounds(self._settings, before, scene)
        for pitches_hz in sounds.beeps:
            self._sound.beep(*pitches_hz)
        self._sound.hum(sounds.level)

    def _announce(self, text: str) -> None:
        """Speaks in another voice than the patient's, or the room would take an offer for a statement."""
        base, _, variant = self._espeak.partition("+")
        voice = f"{base}+{'m3' if variant.startswith('f') else 'f3'}"
        self._sound.say(text, self._language, voice, to_patient=self.by_ear)


class CallFeedback:
    """Shows and tells the patient that help has been called, and that someone has answered.

    For a patient who goes by ear, it speaks between two trials, and the next one waits for it.
    """

    def __init__(self) -> None:
        self._call: Call | None = None
        self._speak_s: float | None = None
        self._changed_s = 0.0

    def called(self) -> None:
        """Notes a call, and plans the first reminder of it. The run itself says so the first time."""
        if self._call is not Call.OPEN:
            self._call, self._speak_s = Call.OPEN, time.monotonic() + _REMIND_EVERY_S

    @property
    def is_open(self) -> bool:
        return self._call is Call.OPEN

    def answered(self, announce: bool = True) -> None:
        if self.is_open:
            self._call, self._changed_s = Call.ANSWERED, time.monotonic()
            self._speak_s = self._changed_s if announce else None

    def step(self, engine: Engine, voice: AudioFeedback | None) -> None:
        now_s = time.monotonic()
        if self._call is Call.ANSWERED and not self._speak_s and now_s > self._changed_s + _ANSWER_SHOWN_S:
            self._call = None
        engine.show_call(self._call)
        if not self._call or self._speak_s is None or now_s < self._speak_s:
            return
        if voice:
            if voice.by_ear and not engine.make_room(voice.seconds_for(self._call)):
                return
            voice.announce(self._call)
        self._speak_s = now_s + _REMIND_EVERY_S if self._call is Call.OPEN else None
