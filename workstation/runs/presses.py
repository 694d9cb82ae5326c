"""Gives a run the patient's switch and small movement, as far as the settings use them."""

from typing import cast

import numpy as np

from devices.amplifiers.amplifier import Amplifier
from devices.channels import require_channels
from models.errors import InputError
from models.translation import _
from paradigms.applications.shell import Shell
from paradigms.switch.beats import Pace
from paradigms.switch.gate import SwitchGate
from paradigms.switch.scanning import Scanning
from paradigms.switch.trust import MovementTrust
from paradigms.switch.waiting import Waiting
from paradigms.wording import wording
from workstation.calibration.movement.model import MovementModel
from workstation.engine.dialogue import Dialogue
from workstation.engine.movement import MovementControl, Sensor
from workstation.engine.switch import SwitchControl
from workstation.engine.usability import SignalJudge
from workstation.protocols.movement import paced_for
from workstation.protocols.registry import find_paradigm
from workstation.records.settings import Settings
from workstation.safety.access import Grade, access_in
from workstation.safety.movement_check import MovementCheck
from workstation.store.store import Store
from workstation.store.upkeep.spare_model import mend_model_in_use

_MOVEMENT = "movement"


def switch_control(settings: Settings, dialogue: Dialogue, shell: Shell | None) -> SwitchControl | None:
    """Returns the control of a switch that scans, or that is a shortcut beside EEG or a movement."""
    scans = dialogue.scans and not find_paradigm(settings.paradigm).needs_eeg
    if scans or (shell and settings.switch.key and settings.switch.shortcut):
        return SwitchControl(SwitchGate(settings.switch), dialogue, shell, scans)
    return None


def wants_movement_beside(settings: Settings) -> bool:
    switch = settings.switch
    return switch.by_movement and bool(switch.shortcut) and not find_paradigm(settings.paradigm).scans


def speaks_movement_cues(settings: Settings) -> bool:
    spec = find_paradigm(settings.paradigm)
    return settings.switch.by_ear or spec.goes_by_ear(settings) or spec.speaks_cues(settings)


def movement_beside(store: Store, patient_id: str, settings: Settings, amplifier: Amplifier) -> MovementModel:
    """Returns the movement's model in use, or raises an `InputError` that says why it cannot serve."""
    store.repairs += filter(None, [mend_model_in_use(store, patient_id, _MOVEMENT)])
    record = store.model_in_use(patient_id, _MOVEMENT)
    if record is None or access_in(store, record).grade is Grade.TRAINING:
        raise InputError(_("No reliable movement has been calibrated."))
    require_channels(record.channels, amplifier.info.montage.names, settings.left_out, amplifier.info.name)
    return cast(MovementModel, store.load_model(record))


def sensed_movement(
    model: MovementModel,
    amplifier: Amplifier,
    usable_kohm: float,
    settings: Settings,
    language: str,
    dialogue: Dialogue,
    shell: Shell | None,
    random: np.random.Generator,
) -> MovementControl:
    """Returns the control of a movement that a model finds in the amplifier's samples."""
    about = model.description
    info = amplifier.info
    sensor = model.sensor(info.montage, info.rate_hz, info.name)
    pace = Pace(about.latency_s, about.latest_s, about.known_after_s)
    judge = MovementCheck(amplifier, about, usable_kohm)
    return movement_control(sensor, pace, settings, language, dialogue, shell, random, judge)


def movement_control(
    sensor: Sensor,
    pace: Pace,
    settings: Settings,
    language: str,
    dialogue: Dialogue,
    shell: Shell | None,
    random: np.random.Generator,
    judge: SignalJudge | None = None,
) -> MovementControl:
    """Returns the control of a movement, and puts the dialogue's scan under a movement's stricter rules."""
    words = wording(language)
    by_ear = speaks_movement_cues(settings)
    # The sensor has its own defence against twitches and bounce, and a key's hold would silence it.
    switch = paced_for(settings, pace.latest_s).switch.model_copy(
        update={"second_key": "", "hold_s": 0.0, "guard_s": 0.0, "help_hold_s": 0.0}
    )
    trust = MovementTrust(switch, words if by_ear else None, random, pace)
    if dialogue.scans:
        dialogue.use(Scanning(switch, words if by_ear else None, random, trust))
    dialogue.waiting = Waiting(by_ear)
    return MovementControl(SwitchGate(switch), dialogue, shell, sensor, trust, words, judge)
