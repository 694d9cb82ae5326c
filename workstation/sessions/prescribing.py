"""Checks a daily set-up now, so that the caregiver is not the one to find it wanting."""

from collections.abc import Collection
from contextlib import suppress

from devices.channels import Montage
from models.errors import InputError
from models.translation import _
from workstation.protocols.registry import find_paradigm
from workstation.records.prescription import Prescription
from workstation.records.rows import ModelRecord, Patient
from workstation.records.settings import Settings
from workstation.safety.access import Grade, access_in
from workstation.safety.rules import require_may_run, unattended
from workstation.screening.blocks import ruled_out
from workstation.store.daily_place import PlaceTakenError, hold_place, take_place
from workstation.store.store import Store


def prescribe(
    store: Store, patient: Patient, prescription: Prescription, model: ModelRecord | None = None
) -> None:
    """Saves the set-up if each of its ways works. `model` goes into use for its own paradigm.

    The patient becomes this computer's daily patient only if nobody else is.
    """
    for name in prescription.ways:
        settings = store.settings(patient.id).changed(paradigm=name)
        if not find_paradigm(name).needs_eeg:
            require_may_run("free", patient, settings, None, None, Grade.SPELLER)
            continue
        own = model if model and model.paradigm == name else store.model_in_use(patient.id, name)
        if own is None or access_in(store, own).grade is Grade.TRAINING:
            raise InputError(
                _("No reliable control has been shown yet, so words would not be the patient's own.")
                if name == prescription.paradigm
                else _("The fallback's model in use does not show control.")
            )
        _require_fit(own, patient, settings, prescription.cap)
    if model and store.model_in_use(patient.id, model.paradigm) != model:
        store.use_model(model)
    hold_place(store)
    store.save_prescription(patient.id, prescription)
    with suppress(PlaceTakenError):
        take_place(store, patient)


def misfits(settings: Settings, model: ModelRecord | None) -> list[str]:
    """Returns where the stimuli of daily use differ from those that the model has learnt from."""
    if model is None:
        return []
    spec = find_paradigm(model.paradigm)
    return [f"{spec.label}: {each}" for each in spec.cautions(unattended(settings), model.result)]


def end_daily_use(store: Store, patient: Patient) -> None:
    """Removes the patient's set-up. Nobody else becomes the daily patient by that."""
    hold_place(store)
    store.save_prescription(patient.id, None)


def _require_fit(model: ModelRecord, patient: Patient, settings: Settings, cap: Collection[str]) -> None:
    spec = find_paradigm(model.paradigm)
    if obstacle := str(ruled_out(model.paradigm, patient)) or spec.mismatch(settings, model.result):
        raise InputError(obstacle)
    if spec.goes_by_ear(settings) and patient.hearing == "none":
        raise InputError(
            _("The {title} needs hearing, and this patient's record says there is none.").format(
                title=spec.title
            )
        )
    # An input for the eyes or a muscle is no part of the cap.
    if missing := [name for name in Montage.from_labels(model.channels).eeg if name not in cap]:
        raise InputError(
            _("Model {version} needs {missing}, which this cap does not use.").format(
                version=model.version, missing=", ".join(missing)
            )
        )
