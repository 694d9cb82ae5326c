"""Tries a daily set-up on the patient's resting EEG."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtWidgets import QProgressBar, QWidget

from models.errors import InputError
from models.translation import _, ngettext
from screens.file_dialogs import pick_recordings
from screens.forms.form import Form
from screens.widgets import button, captioned, choices, column, fill, label, named, row, set_or_hide
from workstation.live.messages.to_window import EngineDied, Refused, RunEnded
from workstation.protocols.registry import find_paradigm
from workstation.records.dates import local_time
from workstation.records.rows import ModelRecord, RunRecord
from workstation.sessions.background import Job
from workstation.sessions.clinician import ClinicianSession
from workstation.sessions.idle_test import hours_title, idle_test, record_rest, rest_runs

HOURS = (1.0, 8.0)
_REFRESH_MS = 200


class IdleTestForm(Form):
    """Records or picks resting EEG, runs the idle test on it, and gives the outcome in a sentence."""

    main_role = ""

    def __init__(
        self, parent: QWidget, session: ClinicianSession, model: ModelRecord, applications: Sequence[str]
    ) -> None:
        super().__init__(parent, _("Test at rest"))
        self.setMinimumSize(720, 400)
        self._session = session
        self._model = model
        self._applications = applications
        self._sources: dict[str, Sequence[RunRecord | Path]] = {}
        self._eeg = choices(_("Resting EEG"), {})
        self._eeg.setPlaceholderText(_("None yet: record some, or choose a file"))
        self._hours = choices(_("Length of daily use"), {hours: hours_title(hours) for hours in HOURS})
        self._record = button(_("Record two minutes of rest"), lambda: self._attempt(self._record_rest))
        self._pick = button(
            _("Choose a file"), lambda: pick_recordings(self, _("Resting EEG"), self._list_sources)
        )
        self._start = button(_("Run the test"), lambda: self._attempt(self._test), "main")
        self._stop = button(_("Stop"), session.stop, "stop")
        self._progress = named(_("Progress"), QProgressBar(textVisible=False))
        self._answer = label(role="answer")
        about = _(
            "Daily use runs on EEG in which the patient chooses nothing, with a yes/no question every ten "
            "minutes. Nothing is spoken and no alarm rings. It tests model {version} ({paradigm})."
        ).format(version=model.version, paradigm=find_paradigm(model.paradigm).title)
        body = column(
            label(about, "quiet"),
            captioned(self._eeg, self._hours),
            row(self._record, self._pick, None, self._stop, self._start),
            self._progress,
            self._answer,
            None,
        )
        session.listeners.append(self._on_event)
        self.finished.connect(self._leave)
        self._list_sources()
        self.present(body, None)
        self._refresh()
        self.startTimer(_REFRESH_MS)

    def timerEvent(self, event: object) -> None:
        self._refresh()

    def _refresh(self) -> None:
        session = self._session
        for control in (self._eeg, self._hours, self._record, self._pick):
            control.setEnabled(not session.busy)
        self._start.setEnabled(bool(self._sources) and not session.busy)
        self._stop.setVisible(session.busy)
        self._progress.setVisible(session.busy)
        view = session.engine.view if session.runs.running else None
        share = session.job.progress if session.job else view.progress if view else None
        self._progress.setValue(round(100 * (share or 0)))
        if view:
            self._answer.setText(view.fault or find_paradigm("rest").instruction(session.chart.settings))

    def _list_sources(self, files: Sequence[Path] = ()) -> None:
        """Files that were just picked come first, then all rest runs together, then each alone."""
        runs = rest_runs(self._session.chart.runs)
        self._sources = {}
        if files:
            self._sources[", ".join(path.name for path in files)] = files
        if runs[1:]:
            title = ngettext(
                "{count} rest run, {minutes:.1f} minutes",
                "All {count} rest runs, {minutes:.1f} minutes",
                len(runs),
            )
            self._sources[title.format(count=len(runs), minutes=sum(run.seconds for run in runs) / 60)] = runs
        for run in runs:
            title = _("Rest run of {started}, {minutes:.1f} minutes")
            self._sources.setdefault(
                title.format(started=local_time(run.started), minutes=run.seconds / 60), [run]
            )
        fill(self._eeg, {title: title for title in self._sources})
        self._eeg.setCurrentIndex(0)

    def _attempt(self, action: Callable[[], None]) -> None:
        self._tell()
        try:
            action()
        except InputError as error:
            self._tell(problem=str(error))
        self._refresh()

    def _tell(self, answer: str = "", problem: str = "") -> None:
        self._answer.setText(answer)
        set_or_hide(self._problem, problem)

    def _record_rest(self) -> None:
        record_rest(self._session)

    def _test(self) -> None:
        sources = self._sources[self._eeg.currentData()]
        hours = self._hours.currentData()
        self._session.begin(idle_test(self._model, sources, self._applications, hours))
        self._tell(_("Testing…"))

    def _on_event(self, news: object) -> None:
        match news:
            case Job(failed=True):
                self._tell(problem=news.outcome)
            case Job():
                self._tell(news.outcome)
                # The window would repeat it in green, also when it is a warning.
                self._session.notice = ""
            case RunEnded():
                self._list_sources()
                self._tell(problem=news.remark)
            case Refused() | EngineDied():
                self._tell(problem=self._session.problem)

    def _leave(self) -> None:
        self._session.listeners.remove(self._on_event)
        if self._session.busy:
            self._session.stop()
