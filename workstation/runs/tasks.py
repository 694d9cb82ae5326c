"""Which paradigm meets which application in each kind of run."""

from dataclasses import replace
from functools import partial

import numpy as np

from models.evidence.slowness import evoked_slowness, two_class_slowness
from paradigms.applications.application import PatientContext
from paradigms.applications.excerpt import Excerpt
from paradigms.applications.known_questions import KnownQuestions
from paradigms.applications.phrases import page_size_for
from paradigms.applications.registry import APPLICATIONS, application_name_of
from paradigms.applications.shell import Shell
from paradigms.applications.speller import Speller
from paradigms.applications.t9 import T9Speller
from paradigms.interfaces import Application
from paradigms.narration import Purpose
from paradigms.symbols import BOARD, MENU, NIGHT, REST, SPELLER
from paradigms.wording import wording
from workstation.calibration.description import Description
from workstation.engine.dialogue import Dialogue
from workstation.protocols.registry import find_paradigm
from workstation.records.results import Forecast
from workstation.records.rows import ModelRecord, Patient
from workstation.records.run_plan import RunPlan
from workstation.records.settings import Settings
from workstation.runs.morning_check import check_task
from workstation.runs.patient_context import with_own_things
from workstation.safety.access import Grade
from workstation.store.patient_files.personal import patient_predictor
from workstation.store.store import Store

# From here on, the three choices that lead from the speller to a phrase take too long.
_SLOW = 3.0


def starts_on_board(model: Description, evoked: bool) -> bool:
    slowness = (evoked_slowness if evoked else two_class_slowness)(model.d_prime)
    return model.result.verdict == "weak" or slowness >= _SLOW


def columns_for(settings: Settings, forecast: Forecast | None) -> int:
    """Returns as many columns of suggestions as the forecast from this patient's signal speaks for."""
    most = find_paradigm(settings.paradigm).word_columns(settings)
    if settings.suggestions != "if they help" or not forecast:
        return 0 if settings.suggestions == "never" else most
    return min(most, forecast.columns or most) if forecast.words_help else 0


def speller_for(
    store: Store, patient: Patient, settings: Settings, model: ModelRecord | None
) -> Speller | T9Speller:
    columns = columns_for(settings, model.forecast if model else None)
    return find_paradigm(settings.paradigm).speller(
        settings, patient.language, patient_predictor(store, patient), columns, store.draft(patient.id)
    )


def within_reach(plan: RunPlan, grade: Grade) -> RunPlan:
    """Limits a plan to what is open to the patient. Without any application, free use is the small board."""
    return plan if grade is Grade.SPELLER and not plan.doubtful else replace(plan, applications=())


def application_for(
    plan: RunPlan,
    settings: Settings,
    patient: Patient,
    model: Description | None,
    speller: Speller | T9Speller | None,
    random: np.random.Generator,
    store: Store | None = None,
) -> Application:
    """Returns the application for a run.

    With a `store`, the patient has their own boards, contacts and book.
    """
    words = wording(patient.language)
    spec = find_paradigm(settings.paradigm)
    if speller:
        sees = not spec.goes_by_ear(settings) and patient.vision != "none"
        on_menu = [name for name in plan.applications if sees or not APPLICATIONS[name].needs_sight]
        small = not on_menu or (model is not None and starts_on_board(model, spec.evoked))
        first = BOARD if small else SPELLER if SPELLER in map(application_name_of, on_menu) else MENU
        seed = int(random.integers(2**31))
        pause_s = settings.pause_s if spec.flashes else None
        context = PatientContext(
            speller, settings.phrases or words.phrases, words, seed, pause_s, by_ear=not sees
        )
        context = replace(context, page_size=page_size_for(settings.look))
        context = with_own_things(context, store, patient, settings) if store else context
        application_name = first if not plan.resting else NIGHT if plan.night else REST
        shell = Shell(
            context, settings.rest_after, application_name, on_menu, small, spec.speech_gate(settings)
        )
        shell.night.on = plan.night
        if plan.cap_handled:
            shell.cap_was_handled()
        return shell
    if plan.daily_check and model:
        return check_task(settings, model.classes, plan, words, random)
    if plan.kind == "check":
        return KnownQuestions(settings.questions or words.questions, words, random)
    if plan.text or (model and not spec.copy_block):
        return spec.copy_task(settings, plan.text)
    task = spec.cued_task(settings, model.classes if model else None, words, random)
    trials = plan.trials or (spec.practice_trials if plan.kind == "practice" else 0)
    return Excerpt(task, trials) if trials else task


def dialogue_for(
    application: Application,
    settings: Settings,
    language: str,
    model: Description | None,
    random: np.random.Generator,
    practice: bool = False,
) -> Dialogue:
    spec = find_paradigm(settings.paradigm)
    settings = model.fitted(settings) if model else settings
    # What scans is practised and checked by the trials of its calibration.
    if model and not (spec.scans and application.page.cue in model.classes):
        build = partial(spec.build, settings, model.d_prime, random, model.classes, language)
    else:
        build = partial(spec.build_for_calibration, settings, random, language)
    purpose: Purpose = "use" if model or not spec.needs_eeg else "practice" if practice else "calibration"
    dialogue = spec.dialogue(build(), application, settings, language, purpose)
    if model:
        dialogue.new_paradigm = build
    return dialogue
