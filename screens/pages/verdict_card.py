"""The cards of the Result page: what works, how fast, what is open, and what to do or try next."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QFrame

from screens.widgets import column, label, row, set_or_hide, set_role

_MARKS = {"control": "✔", "weak": "▲", "none": "✖"}
_FACTS = 3


class VerdictCard(QFrame):
    """A card whose colour follows the verdict, as do a mark and a word."""

    def __init__(self) -> None:
        super().__init__()
        self._word, self._sentence = label(role="verdict", wrap=False), label(role="answer")
        self._facts = [(label(role="heading"), label()) for _place in range(_FACTS)]
        self._facts_row = row(*((column(*fact, None), 1) for fact in self._facts))
        for place in range(_FACTS):
            if (item := self._facts_row.itemAt(place)) and (fact := item.layout()):
                fact.setSpacing(1)
        self.setLayout(layout := column(row(self._word, (self._sentence, 1)), self._facts_row))
        layout.setContentsMargins(16, 10, 16, 10)
        layout.setSpacing(6)

    def show_verdict(self, verdict: str, word: str, sentence: str, facts: Mapping[str, str]) -> None:
        set_role(self, verdict or "card")
        set_or_hide(self._word, f"{_MARKS[verdict]} {word}" if verdict else "")
        self._sentence.setText(sentence)
        told = [(title, text) for title, text in facts.items() if text] + [("", "")] * _FACTS
        for place, (widgets, texts) in enumerate(zip(self._facts, told, strict=False)):
            self._facts_row.setStretch(place, 60 + len(texts[1]) if texts[0] else 0)
            for widget, text in zip(widgets, texts, strict=True):
                set_or_hide(widget, text)


class StepsCard(QFrame):
    """Shows a numbered list under a heading."""

    def __init__(self, title: str) -> None:
        super().__init__()
        set_role(self, "card")
        self._steps = QFormLayout()
        self._steps.setVerticalSpacing(8)
        self.setLayout(layout := column(label(title, "heading"), self._steps, None, gap=8))
        layout.setContentsMargins(14, 12, 14, 12)

    def show_steps(self, steps: Sequence[str]) -> None:
        while self._steps.rowCount():
            self._steps.removeRow(0)
        for number, step in enumerate(steps, 1):
            place = label(f"{number}.", wrap=False)
            place.setAlignment(Qt.AlignmentFlag.AlignTop)
            self._steps.addRow(place, label(step))
