"""What someone at the bedside can ask, tell and show a patient who is in free use."""

from collections.abc import Sequence
from datetime import timedelta

from models.errors import InputError
from models.translation import _
from paradigms.applications.asking import checked_choices, checked_question, choices_in
from paradigms.interfaces import SPOKEN_KINDS
from paradigms.wording import wording
from workstation.live.link import EngineLink
from workstation.live.messages import to_engine
from workstation.records.rows import Message, now
from workstation.sessions.chart import Chart

_NEWS_FOR = timedelta(minutes=10)
_FROM_THE_PATIENT = (*SPOKEN_KINDS, "unanswered", "help")


class Conversation:
    """Turns a caregiver's or a clinician's words into commands for the engine."""

    def __init__(self, chart: Chart, engine: EngineLink) -> None:
        self._chart = chart
        self._engine = engine
        self._put_at = now()

    @property
    def latest_words(self) -> Message | None:
        """Returns what the patient has just said, but nothing that could be taken for a later answer."""
        said = next((each for each in reversed(self._chart.messages) if each.kind in _FROM_THE_PATIENT), None)
        if said is None or said.kind == "help" or said.time < max(self._put_at, now() - _NEWS_FOR):
            return None
        # A new question ends the one before it.
        view = self._engine.view
        return None if said.kind == "unanswered" and view and view.scene.page.awaits_answer else said

    def choices_in(self, question: str) -> list[str]:
        """Guesses the choices that a question offers. It finds none in one that takes a yes or a no."""
        return choices_in(question, wording(self._chart.patient.language))

    def ask(self, question: str, in_writing: bool = False) -> None:
        """Asks for a yes or a no, or for a written answer. The question is empty if it was asked aloud."""
        self._put(to_engine.AskQuestion(checked_question(question), in_writing))

    def offer(self, question: str, choices: Sequence[str]) -> None:
        """Asks the patient to pick one of two to five choices."""
        self._put(to_engine.AskQuestion(checked_question(question), choices=checked_choices(choices)))

    def ask_need(self) -> None:
        self._put(to_engine.AskNeed())

    def ask_pain(self) -> None:
        self._put(to_engine.AskPain())

    def tell(self, remark: str) -> None:
        if not remark.strip():
            raise InputError(_("Type what you want to tell the patient."))
        self._put(to_engine.TellPatient(checked_question(remark)))

    def open(self, application_name: str) -> None:
        """Opens an application, the menu or Rest for the patient."""
        self._put(to_engine.OpenApplication(application_name))

    def _put(self, command: to_engine.Command) -> None:
        self._put_at = now()
        self._engine.send(command)
