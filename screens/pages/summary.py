"""What was done, today and before."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QComboBox, QPlainTextEdit

from models.translation import _, lazy, ngettext
from screens.pages.page import MainAction, Page
from screens.tables import fill_table, table
from screens.widgets import column, fill, label, named, row
from screens.wizard import Step, Wizard
from workstation.live.messages.to_window import RunEnded
from workstation.progress.summaries import message_line, run_outcome, run_title
from workstation.records.dates import local_time
from workstation.records.results import duration

_COLUMNS = (lazy("Time"), lazy("Run"), lazy("Length"), lazy("Outcome"), lazy("Text"))


class SummaryPage(Page):
    """The runs and the note of one session."""

    question = lazy("What was done?")

    def __init__(self, wizard: Wizard) -> None:
        super().__init__(wizard)
        self._answer, self._impedances = label(role="answer"), label(role="quiet")
        self._session = named(
            _("Session"), QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        )
        self._session.currentIndexChanged.connect(lambda: wizard.attempt(self._show))
        self._table = table(_("Runs"), _COLUMNS, (3, 4))
        self._note = named(_("Note"), QPlainTextEdit(placeholderText=_("A note on this session")))
        self._note.setMaximumHeight(80)
        self._note.setTabChangesFocus(True)
        self._note.textChanged.connect(lambda: wizard.attempt(self._save_note))
        folder = self.action_button(_("Open the patient's folder"), self._open_folder)
        self.setLayout(
            column(
                row((self._answer, 1), self._session),
                (self._table, 1),
                row((self._impedances, 1), folder),
                self._note,
            )
        )

    def enter(self) -> None:
        sessions = reversed(self.session.store.sessions(self.session.chart.patient.id))
        fill(
            self._session,
            {
                session.id: _("Session of {local_time}").format(local_time=local_time(session.started))
                for session in sessions
            },
        )
        self._show()

    def on_event(self, news: object) -> None:
        if isinstance(news, RunEnded):
            self._show()

    def main_action(self) -> MainAction:
        return MainAction(_("Finish the session"), self._finish)

    def _show(self) -> None:
        store = self.session.store
        session_id = self._session.currentData()
        runs = [run for run in store.runs(self.session.chart.patient.id) if run.session_id == session_id]
        self._session.setVisible(bool(session_id))
        self._note.setEnabled(bool(session_id))
        self._note.blockSignals(True)
        self._note.setPlainText(store.session(session_id).note if session_id else "")
        self._note.blockSignals(False)
        total = duration(sum(run.seconds for run in runs))
        saved = ngettext(
            "{count} run with {total} of EEG saved.", "{count} runs with {total} of EEG saved.", len(runs)
        )
        self._answer.setText(
            saved.format(count=len(runs), total=total) if runs else _("Nothing has been recorded.")
        )
        rows = []
        for run in runs:
            outcome = run_outcome(run, store.selections(run.id))
            said = [
                message_line(message) for message in self.session.chart.messages if message.run_id == run.id
            ]
            text = "\n".join(
                [
                    *said,
                    _("{text} (unspoken)").format(text=run.text)
                    if run.kind == "free" and run.text
                    else run.text,
                ]
            ).strip()
            rows.append((local_time(run.started)[-5:], run_title(run), duration(run.seconds), outcome, text))
        fill_table(self._table, rows)
        readings = (
            [kohm for kohm in store.impedances(session_id).values() if kohm is not None] if session_id else []
        )
        self._impedances.setText(
            _("Last impedances: {lowest:.1f} to {highest:.1f} kΩ.").format(
                lowest=min(readings), highest=max(readings)
            )
            if readings
            else _("No impedances were measured.")
        )

    def _save_note(self) -> None:
        self.session.store.save_note(self._session.currentData(), self._note.toPlainText())

    def _open_folder(self) -> None:
        QDesktopServices.openUrl(
            QUrl.fromLocalFile(self.session.store.patient_folder(self.session.chart.patient.id))
        )

    def _finish(self) -> None:
        def finish() -> None:
            self.session.choose(None)
            self.wizard.go(Step.PATIENT)

        self.wizard.leave_patient(finish)
