"""The controls with which a caregiver or a clinician asks, tells and shows the patient something."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QPushButton, QWidget

from models.translation import _
from paradigms.symbols import SPELLER
from screens.widgets import button, column, named, row, set_role
from workstation.sessions.conversation import Conversation


class AskingControls(QWidget):
    """The fields and buttons for asking the patient something.

    Enter does what the green button says. What was typed stays until it has been put to the patient.
    """

    def __init__(self, conversation: Conversation, attempt: Callable[[Callable[[], object]], None]) -> None:
        super().__init__()
        self._conversation = conversation
        self._corrected = False
        """Someone has typed the choices, so no guess may replace them."""

        def control(title: str, action: Callable[[], object]) -> QPushButton:
            widget = button(title, lambda: attempt(action), once=True)
            # The field keeps the keyboard, so that a later space presses nothing.
            widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            return widget

        self._question = named(
            _("Question"), QLineEdit(placeholderText=_("Type it, or just ask aloud"), maxLength=150)
        )
        self._choices = named(_("Choices"), QLineEdit(placeholderText=_("Tea, coffee, water"), maxLength=220))
        self._offer = control(_("Offer choices"), self._put_choices)
        self._ask = control(_("Ask yes or no"), partial(self._put, conversation.ask))
        tell = control(_("Just tell"), partial(self._put, conversation.tell))
        self._ask_openly = control(
            _("Ask for a written answer"), partial(self._put, partial(conversation.ask, in_writing=True))
        )
        needs, pain = control(_("Needs"), conversation.ask_need), control(_("Pain"), conversation.ask_pain)
        self._speller = control(_("Letters"), partial(conversation.open, SPELLER))
        self._question.textChanged.connect(self._guess_choices)
        self._choices.textEdited.connect(self._keep_choices)
        self._choices.textChanged.connect(self._mark_default)
        for field in (self._question, self._choices):
            field.returnPressed.connect(lambda: self._default.click())
        self.setLayout(
            column(
                self._question,
                row(self._ask, tell, gap=6),
                row((self._choices, 1), self._offer, gap=6),
                self._ask_openly,
                row(needs, pain, self._speller, gap=6),
                gap=6,
            )
        )
        self.setFocusProxy(self._question)
        self._mark_default()

    def show_state(self, listening: bool, writes: bool) -> None:
        """Enables the buttons that apply.

        A question can be typed, but not put, while the patient is not `listening`.
        """
        for control in self.findChildren(QPushButton):
            control.setEnabled(listening and (writes or control not in (self._ask_openly, self._speller)))

    @property
    def _default(self) -> QPushButton:
        return self._offer if self._choices.text().strip() else self._ask

    def _mark_default(self) -> None:
        for control in (self._ask, self._offer):
            set_role(control, "default" if control is self._default else "")

    def _guess_choices(self, question: str) -> None:
        if not self._corrected:
            self._choices.setText(", ".join(self._conversation.choices_in(question)))
            self._choices.setCursorPosition(0)

    def _keep_choices(self, typed: str) -> None:
        self._corrected = bool(typed)

    def _put_choices(self) -> None:
        self._put(partial(self._conversation.offer, choices=self._choices.text().split(",")))

    def _put(self, command: Callable[[str], None]) -> None:
        command(self._question.text())
        self._corrected = False
        self._question.clear()
        self._choices.clear()
        self._question.setFocus()
