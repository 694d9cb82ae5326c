"""What may not be done, and why. The window asks beforehand; every run is checked again as it starts."""

from collections.abc import Collection, Sequence

from devices.amplifiers.amplifier import AmplifierInfo
from models.errors import InputError
from workstation.paradigm_table import find_paradigm
from workstation.settings import Settings
from workstation.store.records import ModelRecord, Patient, RunKind


def require_channels(
    needed: Sequence[str], present: Collection[str], left_out: Collection[str], source: str
) -> None:
    if missing := [name for name in needed if name not in present]:
        raise InputError(f"The model needs {', '.join(missing)}, which {source} does not have.")
    if dropped := [name for name in needed if name in left_out]:
        raise InputError(
            f"The model needs {', '.join(dropped)}, now left out. Bring it back on the Electrodes page, "
            "or train again without it on the Calibration page."
        )


def require_may_store(patient: Patient, simulated: bool, source: str) -> None:
    if patient.consent == "withdrawn":
        raise InputError("Consent has been withdrawn, so nothing new is recorded for this patient.")
    if simulated and not patient.simulated:
        raise InputError(f"{source} is simulated EEG, which cannot enter a real patient's record.")


def require_may_run(
    kind: RunKind,
    patient: Patient,
    settings: Settings,
    amplifier: AmplifierInfo | None,
    model: ModelRecord | None,
) -> None:
    paradigm = find_paradigm(settings.paradigm)
    if kind != "replay" and paradigm.flashes and patient.photosensitive == "yes":
        raise InputError(f"The {paradigm.title} is blocked: this patient has photosensitive epilepsy.")
    if amplifier is None:
        raise InputError("Connect an amplifier first, on the Amplifier page.")
    require_may_store(patient, amplifier.simulated, amplifier.name)
    if amplifier.kind == "replay" and kind != "replay":
        raise InputError("A recording cannot respond to new flashes. It can be imported or replayed.")
    if kind == "calibration":
        return
    if model is None:
        raise InputError("There is no model yet. Calibrate first.")
    left_out = () if kind == "replay" else settings.left_out
    require_channels(model.channels, amplifier.montage.names, left_out, amplifier.name)
    verdict = model.result.verdict
    if (kind == "free" and verdict != "control") or (kind == "copy" and verdict == "none"):
        raise InputError(
            "The calibration did not show reliable control, so letters would not be the patient's own. "
            "Check the electrodes and calibrate again."
        )
