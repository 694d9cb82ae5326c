"""Step 7: the patient writes freely."""

from PySide6.QtWidgets import QLineEdit, QPlainTextEdit

from paradigms.matrix.layout import symbols_in
from paradigms.seam import Page as Sheet
from paradigms.symbols import DELETE
from screens.pages.page import MainAction, Wizard
from screens.pages.running import RunningPage
from screens.widgets import card, column, label, named, row


class CommunicatePage(RunningPage):
    question = "What does the patient want to say?"
    kinds = ("free",)

    def __init__(self, wizard: Wizard) -> None:
        super().__init__(wizard)
        self._message = named("Message", QPlainTextEdit(readOnly=True))
        self._message.setProperty("role", "message")
        self._new = self.action_button("New message", self._clear)
        self._wish = named("The simulated patient's wish", QLineEdit("I AM COLD", maxLength=200))
        self._simulated = card(
            label("The simulated patient wants to say", "heading"),
            self._wish,
            label("The decoder is not told. Leave it empty for a patient who attends to nothing.", "quiet"),
        )
        message = card(label("Message", "heading"), (self._message, 1), self._new)
        for widget in (message, self._simulated):
            widget.setFixedWidth(330)
        self.setLayout(column(self.answer, (row((self.stage, 1), column((message, 1), self._simulated)), 1)))

    def resting_sheet(self) -> Sheet:
        return Sheet(self.visit.message)

    def refresh(self) -> None:
        super().refresh()
        visit = self.visit
        if self._message.toPlainText() != visit.message:
            self._message.setPlainText(visit.message)
        self._new.setEnabled(bool(visit.message) and not self.running)
        self._simulated.setVisible(self._head_connected())
        self._wish.setEnabled(not self.running)
        if visit.settings.stopping.rule != "dynamic":
            promise = "Caution: the chosen stopping rule also writes while the patient is not attending."
        elif DELETE not in symbols_in(visit.settings.grid):
            promise = "Caution: this matrix has no delete cell, so the patient cannot take an error back."
        else:
            promise = "A letter is written only when the response is clear. Each is saved at once."
        self.answer.setText(visit.obstacle("free") or promise)

    def main_action(self) -> MainAction:
        return MainAction(
            "Go on writing" if self.visit.message else "Start writing",
            self.starter("free", self._start),
            True,
        )

    def _head_connected(self) -> bool:
        info = self.visit.engine.amplifier
        return info is not None and info.kind == "simulated"

    def _start(self) -> None:
        self.visit.start("free", self.visit.message, self._wish.text() if self._head_connected() else "")

    def _clear(self) -> None:
        self.visit.message = ""
