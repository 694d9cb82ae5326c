"""Which paradigm meets which application in each kind of run."""

import numpy as np

from paradigms.applications.communicator import Communicator
from paradigms.applications.copying import CopyTask, symbols_to_spell
from paradigms.applications.questions import KnownQuestions
from paradigms.applications.speller import Speller
from paradigms.seam import Application, Grid
from paradigms.wording import wording
from workstation.calibration.description import Description
from workstation.calibration.imagery.model import ImageryDescription
from workstation.engine.cue_transcript import CueTranscript
from workstation.engine.dialogue import Dialogue
from workstation.engine.task import Task
from workstation.engine.transcript import Transcript
from workstation.language import patient_predictor
from workstation.paradigm_table import find_paradigm
from workstation.plan import RunPlan
from workstation.protocols.flashing import FlashingEntry
from workstation.settings import Settings
from workstation.store.records import ModelRecord, Patient
from workstation.store.store import Store


def speller_for(store: Store, patient: Patient, settings: Settings, model: ModelRecord | None) -> Speller:
    helps = model is None or model.forecast is None or model.forecast.words_help
    suggests = settings.suggestions == "always" or (settings.suggestions == "if they help" and helps)
    # Changing words would change the fixed tree.
    suggests &= not (settings.paradigm == "scp" and settings.scp.fixed_tree)
    return Speller(settings.grid, patient_predictor(store, patient), suggests, store.draft(patient.id))


def application_for(
    plan: RunPlan,
    settings: Settings,
    language: str,
    model: Description | None,
    speller: Speller | None,
    random: np.random.Generator,
) -> Application:
    words, entry = wording(language), find_paradigm(settings.paradigm)
    if speller:
        return Communicator(
            speller,
            settings.phrases or words.phrases,
            words,
            settings.rest_after,
            "rest" if plan.resting else "speller",
            seed=int(random.integers(2**31)),
        )
    if plan.kind == "check":
        return KnownQuestions(settings.questions or words.questions, words, random)
    if plan.text or (model and isinstance(entry, FlashingEntry)):
        return CopyTask(settings.grid, symbols_to_spell(plan.text, settings.grid), True)
    return entry.cued_task(settings, model.classes if model else None, words, random)


def dialogue_for(
    application: Application,
    settings: Settings,
    language: str,
    model: Description | None,
    random: np.random.Generator,
) -> Dialogue:
    entry = find_paradigm(settings.paradigm)
    if isinstance(model, ImageryDescription):
        # The decoder's intervals hold only for trials as long as those that it learnt from.
        settings = settings.model_copy(
            update={"imagery": settings.imagery.model_copy(update={"task_s": model.task_s})}
        )
    paradigm = (
        entry.build(settings, model.separation, random, model.classes)
        if model
        else entry.build_for_calibration(settings, random)
    )
    return Dialogue(
        paradigm,
        application,
        settings.countdown_s,
        entry.pause_s(settings, model is None),
        language,
        entry.speaks_cues(settings),
    )


def transcript_for(
    settings: Settings, model: Description | None, grid: Grid | None, speller: Speller | None
) -> Task:
    if isinstance(find_paradigm(settings.paradigm), FlashingEntry):
        return Transcript(settings.stopping, model.separation if model else None, grid, speller)
    return CueTranscript(model.classes, model.separation) if model else CueTranscript((), 0.0)
