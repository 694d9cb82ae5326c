"""A moment of writing in a patient's paradigm, for a preview."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from models.language.built_in import commonest
from models.language.predictor import OwnWords, Predictor
from models.language.text import capitals
from paradigms.applications.application import PatientContext
from paradigms.applications.shell import Shell
from paradigms.interfaces import Application, Stimulus
from paradigms.wording import wording
from workstation.engine.presenter import Scene, Style
from workstation.protocols.registry import find_paradigm
from workstation.records.settings import Settings

_WORDS = 2000
_D_PRIME = 2.0
_CLASSES = ("left", "right")


def sample_scene(
    settings: Settings, language: str, folder: Path, lit: bool, application: Application | None = None
) -> tuple[Scene, Stimulus | None]:
    """Returns the scene between trials or, with `lit`, at the first stimulus."""
    spec = find_paradigm(settings.paradigm)
    words = wording(language)
    if application is None:
        predictor = Predictor(language, commonest(language, _WORDS), OwnWords())
        draft = capitals(words.phrases[0], language) + " "
        speller = spec.speller(settings, language, predictor, spec.word_columns(settings), [draft])
        application = Shell(PatientContext(speller, words.phrases, words), settings.rest_after)
    paradigm = spec.build(settings, _D_PRIME, np.random.default_rng(0), _CLASSES, language)
    dialogue = spec.dialogue(paradigm, application, settings.changed(countdown_s=0), language, "use")
    first = next((cue.stimulus for cue in dialogue.plan(0.0, 60.0) if not cue.stimulus.filler), None)
    scene = dialogue.scene(first.due_s if first and lit else 0.0)
    return replace(scene, style=Style(settings.look, folder)), first if lit else None
