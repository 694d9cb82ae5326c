"""The process that speaks and sounds the alarm. A busy neighbour in one process would make sound drop out."""

from devices.sound.speaker import Speaker
from devices.sound.speech import synthesize
from models.errors import InputError
from workstation.live.messages import Alarm, Beep, Say, SoundState, Tone
from workstation.live.processes import Pipe

_RETRY_S = 2.0


def serve(pipe: Pipe) -> None:
    speaker: Speaker | None = None
    message: Alarm | Say | Tone | Beep | None = None
    alarm = False
    try:
        while True:
            alarm = message.ringing if isinstance(message, Alarm) else alarm
            if speaker and not speaker.working:
                speaker.close()
                speaker = None
            if isinstance(message, Tone) and speaker:
                speaker.tone.level = message.level
            if isinstance(message, Beep) and speaker:
                speaker.beep(message.hertz)
            # A ringing alarm keeps looking for a loudspeaker.
            if isinstance(message, Alarm | Say) or (alarm and not speaker):
                try:
                    speaker = speaker or Speaker()
                    speaker.alarm = alarm
                    if isinstance(message, Say):
                        speaker.play(synthesize(message.text, message.voice, speaker.rate_hz))
                    pipe.send(SoundState(""))
                except InputError as error:
                    pipe.send(SoundState(str(error)))
            message = pipe.recv() if pipe.poll(_RETRY_S) else None
    except (EOFError, OSError):
        if speaker:
            speaker.close()
