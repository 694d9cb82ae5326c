"""Which paradigm meets which application in each kind of run."""

import numpy as np

from paradigms.applications.communicator import Communicator
from paradigms.applications.copying import CopyTask, calibration_task, symbols_to_spell
from paradigms.applications.questions import KnownQuestions
from paradigms.applications.speller import Speller
from paradigms.seam import Application
from paradigms.stopping import Stopping
from paradigms.wording import wording
from workstation.engine.dialogue import Dialogue
from workstation.language import patient_predictor
from workstation.paradigm_table import find_paradigm
from workstation.plan import RunPlan
from workstation.settings import Settings
from workstation.store.records import ModelRecord, Patient
from workstation.store.store import Store


def speller_for(store: Store, patient: Patient, settings: Settings, model: ModelRecord | None) -> Speller:
    helps = model is None or model.forecast is None or model.forecast.words_help
    suggests = settings.suggestions == "always" or (settings.suggestions == "if they help" and helps)
    return Speller(settings.grid, patient_predictor(store, patient), suggests, store.draft(patient.id))


def application_for(
    plan: RunPlan, settings: Settings, language: str, speller: Speller | None, random: np.random.Generator
) -> Application:
    words = wording(language)
    if speller:
        return Communicator(speller, settings.phrases or words.phrases, words, settings.rest_after)
    if plan.kind == "check":
        return KnownQuestions(settings.questions or words.questions, words, random)
    if plan.kind == "copy":
        return CopyTask(settings.grid, symbols_to_spell(plan.text, settings.grid), True)
    few = find_paradigm(settings.paradigm).calibration_options
    return calibration_task(settings.grid, settings.calibration_trials, few, random)


def dialogue_for(
    application: Application,
    settings: Settings,
    language: str,
    separation: float | None,
    random: np.random.Generator,
) -> Dialogue:
    """With `separation` None there is no decoder yet, and every trial runs its full length."""
    entry = find_paradigm(settings.paradigm)
    if separation is None:
        settings = settings.changed(
            stopping=Stopping(rule="fixed", rounds=entry.calibration_rounds(settings))
        )
    paradigm = entry.build(settings, separation or 0.0, random)
    return Dialogue(paradigm, application, settings.countdown_s, settings.pause_s, language)
