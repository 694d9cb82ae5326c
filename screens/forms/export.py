"""What leaves the store."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from models.translation import N_, _, lazy
from screens.file_dialogs import save_file
from screens.forms.form import Form
from screens.forms.passphrase import Passphrase
from screens.reports.progress import write_progress_report
from screens.widgets import captioned, choices, column, label, tick
from screens.wizard import Wizard
from workstation.progress.figures_csv import write_figures
from workstation.progress.history import History
from workstation.records.values import Progress
from workstation.sessions import tasks
from workstation.sessions.background import BackgroundTask
from workstation.store.archives.import_plan import ARCHIVE_SUFFIX
from workstation.store.archives.packing import Contents
from workstation.store.store import Store

_KINDS = {
    ".pdf": lazy("A progress report (PDF)"),
    ".csv": lazy("The figures (CSV)"),
    "": lazy("The recordings, de-identified (BIDS)"),
    ARCHIVE_SUFFIX: lazy("The whole patient, to move to another computer"),
}
_HINTS = {
    ".pdf": lazy("It holds the patient's name and the sessions' notes."),
    ".csv": lazy("It holds the patient's name and the sessions' notes."),
    "": (
        lazy(
            "Name a new folder. Names, dates and notes stay out, but a text that was copied can "
            "be read from the events."
        )
    ),
    ARCHIVE_SUFFIX: lazy("Messages stay behind unless you include them."),
}


class ExportForm(Form):
    """Exports a report, figures, BIDS recordings or the whole patient."""

    def __init__(self, parent: QWidget, wizard: Wizard, history: History, flags: Sequence[str]) -> None:
        super().__init__(parent, _("Export"))
        self.setMinimumWidth(600)
        kind = choices(_("What"), _KINDS)
        hint = label(_HINTS[".pdf"], "quiet")
        kind.currentIndexChanged.connect(lambda: hint.setText(str(_HINTS[kind.currentData()])))
        words = tick(_("Include the patient's messages, drafts, mail and free-use runs"))
        eeg = tick(_("With their EEG"))
        only_new = tick(_("Only what is new since the last such file"))
        passphrase = Passphrase()
        eeg.setChecked(True)
        session = wizard.session
        patient = wizard.session.chart.patient

        def follow() -> None:
            for control in (eeg, only_new, passphrase):
                control.setVisible(kind.currentData() == ARCHIVE_SUFFIX)
            eeg.setEnabled(words.isChecked())

        def figures(path: Path, suffix: str, with_words: bool, store: Store, progress: Progress) -> str:
            messages = store.messages(patient.id) if with_words else None
            if suffix == ".pdf":
                write_progress_report(path, patient, history, flags, messages)
            else:
                write_figures(path, patient, history, messages)
            store.audit(
                patient.id, N_("progress exported with messages") if with_words else N_("progress exported")
            )
            return _("Saved as {file}.").format(file=path.name)

        def write(suffix: str, contents: Contents, secret: str, path: Path) -> None:
            if suffix == ARCHIVE_SUFFIX:
                session.begin(tasks.packing(path, patient.id, contents, secret))
            elif not suffix:
                session.begin(tasks.exporting_bids(patient.id, path, contents.words))
            elif suffix == ".csv":
                session.begin(BackgroundTask(_("Exporting"), partial(figures, path, suffix, contents.words)))
            else:
                # Its plots are widgets, which only the window's thread may draw.
                session.notice = figures(path, suffix, contents.words, session.store, lambda share: None)

        def choose() -> None:
            suffix = kind.currentData()
            contents = Contents(words.isChecked(), eeg.isChecked(), only_new.isChecked())
            chosen = partial(
                write, suffix, contents, passphrase.entered() if suffix == ARCHIVE_SUFFIX else ""
            )
            name = f"patient-{patient.id[:6]}-{date.today()}{suffix}"
            save_file(parent, _("Export"), name, lambda path: wizard.attempt(partial(chosen, path)))

        kind.currentIndexChanged.connect(follow)
        words.toggled.connect(follow)
        own = label(_("They are the patient's own. Ask the patient first."), "quiet")
        self.present(
            column(captioned(kind), hint, words, own, eeg, only_new, passphrase),
            choose,
            _("Choose where to save"),
        )
        follow()
