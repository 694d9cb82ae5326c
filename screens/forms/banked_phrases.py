"""Shows what a folder of banked phrases holds, before any of it is imported."""

import io
from collections.abc import Callable
from pathlib import Path

import soundfile
from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import QProgressBar, QTableWidget, QTableWidgetItem, QWidget

from devices.board_files.phrase_folder import PhraseFile, read_phrase_folder
from models.errors import InputError
from models.translation import _, decimal
from screens.file_dialogs import pick_folder
from screens.forms.form import Form
from screens.tables import fill_table, refresh_table, table
from screens.widgets import button, column, label, named, row
from workstation.live.messages.display_and_sound import Play
from workstation.records.values import Progress
from workstation.sessions.background import BackgroundTask, Job
from workstation.sessions.bedside import Bedside
from workstation.sessions.board_editing import BoardEditing
from workstation.sessions.phrase_import import PhraseImport
from workstation.store.store import Store

_FILE, _WORDS, _LENGTH, _OUTCOME = range(4)
_POLL_MS = 50


def import_phrases(
    parent: QWidget, editing: BoardEditing, session: Bedside, then: Callable[[], object]
) -> None:
    """Asks for a folder and shows its phrases. `then` follows once they are on the edited boards."""

    def show(folder: Path) -> None:
        BankedPhrasesForm(parent, editing, session, folder).accepted.connect(then)

    pick_folder(parent, _("Banked phrases"), show)


class BankedPhrasesForm(Form):
    """Lists each file with its words and what will become of it. The words and the ticks can be changed."""

    def __init__(self, parent: QWidget, editing: BoardEditing, session: Bedside, folder: Path) -> None:
        super().__init__(parent, _("Banked phrases"))
        self.resize(1100, 600)
        self._editing = editing
        self._session = session
        self._folder = folder
        self._files: list[PhraseFile] = []
        self._plan: PhraseImport | None = None
        self._summary = label(_("Reading {folder}…").format(folder=folder.name), "answer")
        self._progress = named(_("Progress"), QProgressBar(textVisible=False))
        titles = [_("File"), _("Words"), _("Length"), _("What happens")]
        self._table = table(_("Banked phrases"), titles, (_FILE, _WORDS, _OUTCOME))
        self._table.setEditTriggers(
            QTableWidget.EditTrigger.DoubleClicked
            | QTableWidget.EditTrigger.SelectedClicked
            | QTableWidget.EditTrigger.EditKeyPressed
        )
        self._table.itemChanged.connect(self._changed)
        self._table.currentCellChanged.connect(self._offer_listening)
        self._listen = button(_("Listen"), self._play)
        self._listen.setEnabled(False)
        hint = label(_("The words come from each file's name. Double-click them to change them."), "quiet")
        job = self._job = Job(BackgroundTask(_("Banked phrases"), self._read), session.store.folder)
        self.finished.connect(lambda: job.cancel())
        self.destroyed.connect(lambda: job.cancel())
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._look)
        self._timer.start()
        body = column(self._summary, self._progress, (self._table, 1), row(self._listen, (hint, 1)))
        self.present(body, self._apply, _("Import"))

    def _read(self, store: Store, progress: Progress) -> str:
        self._files = read_phrase_folder(self._folder, progress)
        return ""

    def _look(self) -> None:
        self._progress.setValue(round(100 * self._job.progress))
        if not self._job.done:
            return
        self._timer.stop()
        self._progress.hide()
        if self._job.failed:
            self._summary.setText(self._job.outcome)
            return
        self._plan = PhraseImport(
            self._editing, self._folder, self._files, self._session.chart.patient.language
        )
        lengths = [
            f"{decimal(each.recording.seconds, '.1f')} s" if each.recording else "" for each in self._files
        ]
        with QSignalBlocker(self._table):
            fill_table(
                self._table,
                [(str(each.path), "", length, "") for each, length in zip(self._files, lengths, strict=True)],
            )
        self._show(self._plan)

    def _show(self, plan: PhraseImport) -> None:
        self._summary.setText(plan.summary())
        # The rows and columns would be measured again for every cell.
        with QSignalBlocker(self._table.model()):
            for line, (phrase, outcome) in enumerate(zip(plan.phrases, plan.outcomes(), strict=True)):
                cells = [cell for place in range(4) if (cell := self._table.item(line, place))]
                cells[_WORDS].setText(phrase.words)
                cells[_OUTCOME].setText(outcome)
                for cell in cells:
                    if cell is not cells[_WORDS] or not phrase.file.recording:
                        cell.setFlags(cell.flags() & ~Qt.ItemFlag.ItemIsEditable)
                if phrase.file.recording:
                    cells[_FILE].setCheckState(
                        Qt.CheckState.Checked if phrase.ticked else Qt.CheckState.Unchecked
                    )
        with QSignalBlocker(self._table):
            refresh_table(self._table)

    def _changed(self, cell: QTableWidgetItem) -> None:
        if not self._plan:
            return
        if cell.column() == _WORDS:
            self._plan.reword(cell.row(), cell.text())
        else:
            self._plan.tick(cell.row(), cell.checkState() == Qt.CheckState.Checked)
        self._show(self._plan)

    def _offer_listening(self, line: int) -> None:
        self._listen.setEnabled(line >= 0 and self._files[line].recording is not None)

    def _play(self) -> None:
        if recording := self._files[self._table.currentRow()].recording:
            self._session.engine.send(Play(*soundfile.read(io.BytesIO(recording.content), dtype="float32")))

    def _apply(self) -> None:
        if not self._plan:
            raise InputError(self._job.outcome or _("The folder is still being read."))
        self._plan.apply()
