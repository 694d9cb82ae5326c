"""Asks which sender is the patient, and shows what the speller will learn before it is stored."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QPlainTextEdit, QWidget

from models.translation import _
from screens.forms.form import Form
from screens.widgets import column, label, named, padded, row, set_or_hide
from workstation.sessions.clinician import ClinicianSession
from workstation.sessions.writing_choice import WritingChoice

_POLL_MS = 50
_SENDER = Qt.ItemDataRole.UserRole


class WritingForm(Form):
    """The senders to tick on the left, if the files name any, and the patient's sentences on the right."""

    def __init__(self, parent: QWidget, session: ClinicianSession, paths: Sequence[Path]) -> None:
        super().__init__(parent, _("The patient's own writing"))
        self.resize(860, 560)
        self._session = session
        self._choice = WritingChoice(session.store, session.chart.patient, paths)
        self._senders = named(_("Which sender is the patient?"), QListWidget())
        self._senders.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._senders.setWordWrap(True)
        hint = _("Tick every name that the patient goes by. What the others wrote is not kept.")
        question = column(
            label(_("Which sender is the patient?"), "answer"), (self._senders, 1), label(hint, "quiet")
        )
        self._question = padded(question, 0)
        self._question.hide()
        self._summary = label(self._choice.summary, "answer")
        self._sentences = named(_("What will be learnt"), QPlainTextEdit(readOnly=True))
        self._sentences.setTabChangesFocus(True)
        self._remarks = label(role="notice")
        self._remarks.hide()
        preview = column(self._summary, (self._sentences, 1), self._remarks)
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._look_whether_read)
        self._timer.start()
        self.finished.connect(lambda: self._choice.cancel())
        self.present(row((self._question, 2), (preview, 3), gap=20), self._learn, _("Learn these sentences"))

    def _look_whether_read(self) -> None:
        if not self._choice.is_read:
            return
        self._timer.stop()
        likely = self._choice.likely_authors
        for sender, count in self._choice.senders.items():
            item = QListWidgetItem(f"{sender} ({count})", self._senders)
            item.setData(_SENDER, sender)
            item.setCheckState(Qt.CheckState.Checked if sender in likely else Qt.CheckState.Unchecked)
        self._question.setVisible(bool(self._choice.senders))
        self._senders.itemChanged.connect(self._show_choice)
        self._show_choice()

    def _show_choice(self) -> None:
        items = map(self._senders.item, range(self._senders.count()))
        ticked = [item.data(_SENDER) for item in items if item.checkState() == Qt.CheckState.Checked]
        self.attempt(lambda: self._choice.choose(ticked))
        self._summary.setText(self._choice.summary)
        self._sentences.setPlainText("\n".join(self._choice.shown))
        set_or_hide(self._remarks, " ".join(self._choice.remarks))

    def _learn(self) -> None:
        self._choice.require_sentences()
        self._session.import_writing(self._choice.paths, self._choice.authors)
