"""Puts a paradigm, a speller and a dialogue together as the settings say, with no store behind them."""

from collections.abc import Sequence

from models.language.predictor import Predictor
from paradigms.applications.speller import Speller
from paradigms.applications.t9 import T9Speller
from paradigms.hearing.listening import ListeningParadigm
from paradigms.hearing.narration import Narrator, Purpose
from paradigms.seam import Application, Paradigm
from paradigms.wording import wording
from workstation.engine.dialogue import Dialogue
from workstation.personal.language import plain_dictionary
from workstation.protocols.table import find_paradigm
from workstation.settings import Settings


def new_speller(
    settings: Settings, language: str, predictor: Predictor | None, suggests: bool, steps: Sequence[str] = ()
) -> Speller | T9Speller:
    entry = find_paradigm(settings.paradigm)
    if entry.nine_keys:
        dictionary = predictor or plain_dictionary(language, settings.names)
        return T9Speller(dictionary, predictor is not None, wording(language), steps)
    return Speller(settings.grid, predictor, suggests and entry.suggests_words(settings), steps)


def joined(
    paradigm: Paradigm, application: Application, settings: Settings, language: str, purpose: Purpose
) -> Dialogue:
    entry, narrator = find_paradigm(settings.paradigm), None
    if isinstance(paradigm, ListeningParadigm):
        narrator = Narrator(paradigm, wording(language), settings.hearing.rest_pause_s, purpose)
    # Cued trials name each task themselves.
    elif entry.speaks_cues(settings) and (application.page.screen or application.page.goal):
        narrator = Narrator(None, wording(language), settings.hearing.rest_pause_s, purpose)
    pause_s = entry.pause_s(settings, purpose != "use")
    return Dialogue(
        paradigm, application, settings.countdown_s, pause_s, language, entry.speaks_cues(settings), narrator
    )
