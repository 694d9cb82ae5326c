"""Another model, where the files of the one in use are damaged."""

from models.errors import InputError
from models.translation import _
from workstation.records.rows import ModelRecord
from workstation.store.store import Store
from workstation.store.upkeep.integrity import model_is_sound


def mend_model_in_use(store: Store, patient_id: str, paradigm: str) -> str:
    """Puts its nearest sound forebear in use, or else the latest that shows a signal. Says which."""
    broken = store.model_in_use(patient_id, paradigm)
    if broken is None or _is_sound(store, broken):
        return ""
    models = {model.id: model for model in store.models(patient_id) if model.paradigm == paradigm}
    line = [broken]
    while (parent := models.get(line[-1].adapted_from or "")) and parent not in line:
        line.append(parent)
    others = [model for model in reversed(models.values()) if model.result.verdict != "none"]
    # The model of a search fits no single kind of flash, but it is better than none.
    others.sort(key=lambda model: model.result.is_search)
    if (spare := next((model for model in [*line, *others] if _is_sound(store, model)), None)) is None:
        raise InputError(
            _(
                "The files of model {version} are damaged, and there is no other. "
                "Restore a backup, or train again."
            ).format(version=broken.version)
        )
    store.use_model(spare, automatic=True)
    return _("The files of model {version} are damaged, so model {spare} is used. Tell the clinic.").format(
        version=broken.version, spare=spare.version
    )


def _is_sound(store: Store, model: ModelRecord) -> bool:
    return model_is_sound(store.patient_folder(model.patient_id) / f"model-{model.id}.json")
