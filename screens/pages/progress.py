"""One patient over months."""

from collections.abc import Sequence
from dataclasses import astuple
from functools import partial

from models.translation import _, lazy
from screens.forms.deletion import DeleteForm
from screens.forms.export import ExportForm
from screens.pages.page import MainAction, Page
from screens.plots.progress import ProgressPlots, StrengthPlot
from screens.tables import fill_table, table
from screens.widgets import Tabs, card, choices, column, fill, label, padded, row, set_or_hide, set_role
from screens.wizard import Wizard
from workstation.progress.history import History, history_of
from workstation.progress.overview import standings
from workstation.progress.rows import MODEL_COLUMNS, SESSION_COLUMNS, headline, model_row, session_row
from workstation.progress.summaries import run_outcome, run_title
from workstation.progress.ward_round import CALL_COLUMNS, MOST_FIGURES, PERIOD, call_row, key_figures
from workstation.protocols.registry import find_paradigm
from workstation.records.dates import local_time
from workstation.records.results import duration
from workstation.records.rows import ModelRecord, RunRecord

_RUN_COLUMNS = (lazy("Time"), lazy("Run"), lazy("Length"), lazy("Outcome"))


class ProgressPage(Page):
    """One patient's dashboard: time line, sessions and models."""

    question = lazy("How is this patient doing?")

    def __init__(self, wizard: Wizard) -> None:
        super().__init__(wizard)
        self._history = History([], [], [], [])
        self._flags: Sequence[str] = ()
        self._runs: list[RunRecord] = []
        self._answer = label()
        self._plots = ProgressPlots(across=3)
        self._plots.session_clicked.connect(self._open_session)
        self._sessions = table(_("Sessions"), SESSION_COLUMNS, (5,))
        self._sessions.itemSelectionChanged.connect(lambda: wizard.attempt(self._list_runs))
        self._run_table = table(_("Runs"), _RUN_COLUMNS, (3,))
        self._models = table(_("Models"), MODEL_COLUMNS, (2,))
        self._events = table(_("Model changes and notes"), (_("Time"), _("What")), (1,))
        self._replay = self.action_button(_("Replay this run"), self._play)
        self._run_table.itemActivated.connect(self._replay.click)
        self._use = self.action_button(_("Put this model in use"), self._roll_back)
        for each in (self._run_table, self._models):
            each.itemSelectionChanged.connect(lambda: wizard.attempt(None))
        self._delete = self.action_button(_("Delete the patient"), lambda: DeleteForm(self, wizard))
        self._tabs = Tabs()
        self._tabs.add(padded(column((self._plots, 1))), _("Time line"))
        self._tabs.add(
            padded(column((self._sessions, 3), (self._run_table, 2), row(self._replay, None))), _("Sessions")
        )
        hint = label(
            _("✔ marks the model in use. Tests are the copy tasks and checks that ran with it."), "quiet"
        )
        self._tabs.add(padded(column((self._models, 1), row(self._use, (hint, 1)))), _("Models"))
        self._tabs.add(padded(column((self._events, 1))), _("Model changes and notes"))
        self._calls = table(_("Calls and alarms"), CALL_COLUMNS, (1,))
        self._tabs.add(padded(column((self._calls, 1))), _("Calls and alarms"))
        self._course = label(role="heading")
        self._strength = StrengthPlot()
        self._movement_tab = self._tabs.count()
        self._tabs.add(padded(column(self._course, (self._strength, 1))), _("Movement"))
        final = label(_("Deleting removes all of this patient's recordings, models and messages for good."))
        self._tabs.add(padded(column(final, row(self._delete, None), None)), _("The record"))
        self._paradigm = choices(_("Paradigm"), {})
        self._paradigm.currentIndexChanged.connect(lambda: wizard.attempt(self._draw))
        self._warnings = label(role="problem")
        self._figures = [
            (label(role="quiet"), label(role="figure", wrap=False), label(role="quiet"))
            for _place in range(MOST_FIGURES)
        ]
        self._tiles = tiles = [card(*figure) for figure in self._figures]
        for tile in tiles:
            if inside := tile.layout():
                inside.setSpacing(0)
                inside.setContentsMargins(12, 6, 12, 6)
        self.setLayout(
            column(
                self._warnings,
                row((self._answer, 1), self._paradigm),
                row(*((tile, 1) for tile in tiles)),
                (self._tabs, 1),
            )
        )

    def enter(self) -> None:
        store = self.session.store
        patient = self.session.chart.patient
        self._history = history = history_of(store, patient.id)
        (standing,) = standings(store, patient)
        self._flags = flags = standing.flags
        set_or_hide(self._warnings, f"{standing.status}:  " + "  ".join(flags) if flags else "")
        set_role(self._warnings, "problem" if standing.calling else "warning")
        fill(self._paradigm, {name: find_paradigm(name).label for name in history.paradigms})
        self._paradigm.setVisible(len(history.paradigms) > 1)
        self._draw()
        self._tabs.setTabVisible(self._movement_tab, bool(history.movement.followed))
        self._course.setText(history.movement.sentence)
        self._strength.draw(history.movement)
        fill_table(self._calls, [call_row(call) for call in reversed(history.calls)])
        fill_table(self._sessions, [session_row(each) for each in reversed(history.sessions)])
        self._sessions.selectRow(0)
        self._list_runs()
        in_use = [
            store.model_in_use(patient.id, paradigm)
            for paradigm in {model.paradigm for model in history.models}
        ]
        fill_table(
            self._models, [model_row(model, history, model in in_use) for model in reversed(history.models)]
        )
        fill_table(
            self._events, [(local_time(each.time), each.text) for each in reversed(history.milestones)]
        )

    def _draw(self) -> None:
        shown = self._history.only(self._paradigm.currentData())
        self._answer.setText(f"{headline(shown)} {PERIOD}")
        figures = key_figures(shown)
        for place, tile in enumerate(self._tiles):
            tile.setVisible(place < len(figures))
        for widgets, figure in zip(self._figures, figures, strict=False):
            for widget, text in zip(widgets, astuple(figure), strict=True):
                widget.setText(text)
        self._plots.draw(shown)

    def refresh(self) -> None:
        self._replay.setEnabled(self._run_table.currentRow() >= 0)
        model = self._chosen_model()
        self._use.setEnabled(model is not None and not model.result.is_search and not self.session.busy)
        self._delete.setEnabled(not self.session.busy)

    def main_action(self) -> MainAction:
        export = partial(ExportForm, self, self.wizard, self._history, self._flags)
        return MainAction(_("Export"), None if self.session.busy else export)

    def _open_session(self, session_id: str) -> None:
        self._sessions.selectRow(
            [each.session.id for each in reversed(self._history.sessions)].index(session_id)
        )
        self._tabs.setCurrentIndex(1)

    def _list_runs(self) -> None:
        place = self._sessions.currentRow()
        sessions = self._history.sessions[::-1]
        session_id = sessions[place].session.id if 0 <= place < len(sessions) else ""
        self._runs = [run for run in self._history.runs if run.session_id == session_id]
        rows = [
            (
                local_time(run.started)[-5:],
                run_title(run),
                duration(run.seconds),
                run_outcome(run, self.session.store.selections(run.id)),
            )
            for run in self._runs
        ]
        fill_table(self._run_table, rows)

    def _play(self) -> None:
        from screens.forms.playback import PlaybackForm  # reading EEG takes libraries that are slow to load

        PlaybackForm(self, self.session.store, self._runs[self._run_table.currentRow()])

    def _chosen_model(self) -> ModelRecord | None:
        place = self._models.currentRow()
        models = self._history.models[::-1]
        return models[place] if 0 <= place < len(models) else None

    def _roll_back(self) -> None:
        if model := self._chosen_model():
            self.session.chart.use_model(model)
            self.enter()
            self.session.notice = _("Model {version} went into use.").format(version=model.version)
