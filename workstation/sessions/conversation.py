"""What someone at the bedside can ask, tell and show a patient who is in free use."""

from collections.abc import Sequence

from models.errors import InputError
from models.translation import _
from paradigms.applications.asking import checked_choices, choices_in
from paradigms.wording import wording
from workstation.live import messages as say
from workstation.live.link import EngineLink
from workstation.sessions.chart import Chart


class Conversation:
    """Turns a caregiver's or a clinician's words into commands for the engine."""

    def __init__(self, chart: Chart, engine: EngineLink) -> None:
        self._chart, self._engine = chart, engine

    def choices_in(self, question: str) -> list[str]:
        """Guesses the choices that a question offers. It finds none in one that takes a yes or a no."""
        return choices_in(question, wording(self._chart.patient.language))

    def ask(self, question: str, in_writing: bool = False) -> None:
        """Asks for a yes or a no, or for a written answer. The question is empty if it was asked aloud."""
        self._engine.send(say.AskQuestion(_one_line(question), in_writing))

    def offer(self, question: str, choices: Sequence[str]) -> None:
        """Asks the patient to pick one of two to five choices."""
        self._engine.send(say.AskQuestion(_one_line(question), choices=checked_choices(choices)))

    def ask_need(self) -> None:
        self._engine.send(say.AskNeed())

    def ask_pain(self) -> None:
        self._engine.send(say.AskPain())

    def tell(self, remark: str) -> None:
        if not remark.strip():
            raise InputError(_("Type what you want to tell the patient."))
        self._engine.send(say.TellPatient(_one_line(remark)))

    def open(self, door: str) -> None:
        """Opens an application, the menu or Rest for the patient."""
        self._engine.send(say.OpenApplication(door))


def _one_line(text: str) -> str:
    return " ".join(text.split())
