"""Keeps the result of the night's test with the patient, and finds out whether it still holds."""

from workstation.engine.presenter import NightStatus
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import ModelRecord
from workstation.records.settings import NightCall, Settings
from workstation.store.store import Store


def basis_of(store: Store, settings: Settings, model: ModelRecord | None) -> str:
    """Names all that a test depends on: the calibration, its electrodes, the flashes, brightness and volume.

    A version that has only adapted, as most mornings make one, counts as the model that it came from.
    """
    first = model
    models = {each.id: each for each in store.models(model.patient_id)} if model else {}
    while first and first.adapted_from in models:
        first = models.pop(first.adapted_from)
    calibration = [first.id, *model.channels] if first and model else []
    flashes = [f"{each.soa_s:g} {each.kind}" for each in find_paradigm(settings.paradigm).variants(settings)]
    strength = [f"{settings.look.brightness:g}", f"{settings.sound.volume_db:g}"]
    return " ".join([*calibration, *sorted(flashes), *strength])


def stored_status(store: Store, patient_id: str, paradigm: str, basis: str) -> NightStatus:
    """Returns what is known at the start of a run. A stale test leaves the stimuli at full strength."""
    own = store.settings(patient_id)
    tested = own.night_calls.get(paradigm)
    if tested and tested.basis == basis:
        return NightStatus(tested.level, tested.call_s, shows_clock=own.night_clock)
    return NightStatus(stale=tested is not None, shows_clock=own.night_clock)


def save_status(store: Store, patient_id: str, paradigm: str, basis: str, status: NightStatus) -> None:
    calls = dict(store.settings(patient_id).night_calls)
    if status.call_s is not None:
        calls[paradigm] = NightCall(basis=basis, level=status.level, call_s=status.call_s)
    elif not status.stale:
        calls.pop(paradigm, None)
    store.save_wishes(patient_id, {"night_calls": calls, "night_clock": status.shows_clock})
