"""The safety rules for starting a run. The window asks beforehand, and each run checks again."""

from collections.abc import Sequence

from devices.amplifiers.amplifier import AmplifierInfo
from devices.channels import require_channels
from models.errors import InputError
from models.translation import _
from paradigms.stopping import Stopping
from workstation.protocols.registry import PARADIGMS, find_paradigm
from workstation.records.results import is_poorer
from workstation.records.rows import UNDECODED, ModelRecord, Patient, RunKind
from workstation.records.settings import Settings
from workstation.safety.access import Grade

_DOUBT_FACTOR = 10
_MOST_CERTAIN = 0.9999


def require_may_store(patient: Patient, simulated: bool, source: str) -> None:
    if patient.consent == "withdrawn":
        raise InputError(_("Consent has been withdrawn, so nothing new is recorded for this patient."))
    if simulated and not patient.simulated:
        raise InputError(
            _("{source} is simulated EEG, which cannot enter a real patient's record.").format(source=source)
        )


def require_may_run(
    kind: RunKind,
    patient: Patient,
    settings: Settings,
    amplifier: AmplifierInfo | None,
    model: ModelRecord | None,
    grade: Grade,
) -> None:
    paradigm = find_paradigm(settings.paradigm)
    if kind != "replay" and paradigm.flashes and patient.photosensitive == "yes":
        raise InputError(
            _("The {title} is blocked: this patient has photosensitive epilepsy.").format(
                title=paradigm.title
            )
        )
    if kind != "replay" and paradigm.goes_by_ear(settings) and patient.hearing == "none":
        raise InputError(
            _("The {title} needs hearing, and this patient's record says there is none.").format(
                title=paradigm.title
            )
        )
    if not paradigm.needs_eeg:
        require_may_store(patient, False, "")
        if not (settings.switch.key or patient.simulated):
            raise InputError(_("No switch is set up for this patient."))
        return
    if amplifier is None:
        raise InputError(_("Connect an amplifier first, on the Amplifier page."))
    require_may_store(patient, amplifier.simulated, amplifier.name)
    if amplifier.kind == "replay" and kind != "replay":
        raise InputError(_("A recording cannot respond to new stimuli. It can be imported or replayed."))
    if kind in UNDECODED:
        return
    if paradigm.measures_only and kind != "replay":
        raise InputError(
            _("The {title} only measures a response. Choose another paradigm to communicate with.").format(
                title=paradigm.title
            )
        )
    if model is None:
        raise InputError(
            _("There is no model for the {title} yet. Calibrate first.").format(title=paradigm.title)
        )
    left_out = () if kind == "replay" else settings.left_out
    require_channels(model.channels, amplifier.montage.names, left_out, amplifier.name)
    if kind != "replay" and (mismatch := paradigm.mismatch(settings, model.result)):
        raise InputError(mismatch)
    if (kind == "check" and model.result.verdict == "none") or (kind == "free" and grade is Grade.TRAINING):
        raise InputError(
            _("No reliable control has been shown yet, so words would not be the patient's own.")
            + " "
            + _("Calibrate more, or go on with feedback training.")
        )


def cautions(settings: Settings, in_use: ModelRecord | None, models: Sequence[ModelRecord]) -> list[str]:
    """Reasons to doubt what is written, although it is allowed."""
    if in_use is None:
        return []
    found = []
    latest = [model for model in models if model.paradigm == in_use.paradigm][-1]
    if is_poorer(latest.result, in_use.result) and not latest.result.is_search:
        found.append(
            _("The latest calibration came out poorer; the older model {version} is in use.").format(
                version=in_use.version
            )
        )
    return found + find_paradigm(in_use.paradigm).cautions(settings, in_use.result)


def for_run(settings: Settings, kind: RunKind, model: ModelRecord | None, doubtful: bool) -> Settings:
    """Returns the settings with the model's own kind of flash, and the stopping rule that this run needs."""
    if model:
        settings = find_paradigm(model.paradigm).as_learnt(settings, model.result)
    if doubtful:
        wary = min(_MOST_CERTAIN, 1 - (1 - settings.stopping.certainty) / _DOUBT_FACTOR)
        return settings.within("stopping", certainty=wary)
    if kind == "copy" and model and model.result.verdict == "none" and find_paradigm(model.paradigm).evoked:
        # Certainty would never come, and training needs feedback.
        return settings.within("stopping", rule="fixed").within("hearing", decision="paper")
    return settings


def unattended(settings: Settings) -> Settings:
    """Returns the settings for daily use, which hold no `PaperRule`.

    The papers' rules write for a patient who only rests, and in daily use nobody is there to doubt it.
    """
    guarded = (
        settings.within("stopping", rule="dynamic")
        .within("hearing", decision="bayes")
        .within("scp", fixed_tree=False)
    )
    if settings.stopping.rule == "fixed":
        return guarded.within("stopping", rounds=max(settings.stopping.rounds, Stopping().rounds))
    return guarded


def new_hazard(before: Settings, after: Settings) -> str:
    """Returns how a change takes flashes beyond WCAG 2.3.1, or further beyond, or nothing.

    All paradigms count, since they share these settings and the patient may change to any of them.
    """
    for name in (after.paradigm, *PARADIGMS):
        old, new = (find_paradigm(name).flash_hazard(each) for each in (before, after))
        if old and new and new.exceeds(old):
            return hazard_sentence(after.changed(paradigm=name))
    return ""


def hazard_sentence(settings: Settings) -> str:
    if (hazard := find_paradigm(settings.paradigm).flash_hazard(settings)) is None:
        return ""
    figures = _("{rate:.1f} flashes a second, on up to {area:.0%} of 10° of vision.").format(
        rate=hazard.per_s, area=hazard.area
    )
    red = _("Some are a saturated red.") if hazard.red else ""
    verdict = (
        _("That is beyond WCAG 2.3.1, and can bring on a seizure.")
        if hazard.beyond
        else _("That is within WCAG 2.3.1.")
    )
    return " ".join(filter(None, [figures, red, verdict]))
