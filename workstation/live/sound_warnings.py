"""What the operator must know of the sound while a patient talks."""

from workstation.live.messages import SoundState

ONE_OUTPUT = (
    "Stimuli and alarm share one output. If that is the headphones, the room will not hear a call for help."
)


def sound_warnings(sound: SoundState, worn: bool) -> list[str]:
    """`worn` says that a person has headphones on."""
    shared = ONE_OUTPUT if worn and sound.one_output else ""
    silent = sound.problem and f"{sound.problem} Messages and the alarm are only shown."
    return list(filter(None, [silent or shared, sound.remark]))
