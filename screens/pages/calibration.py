"""Record, or import, what the model learns from."""

import math
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from models.translation import _, lazy, ngettext
from screens.file_dialogs import pick_recordings
from screens.forms.importing import ImportForm
from screens.pages.page import MainAction
from screens.pages.running import RunningPage
from screens.widgets import card, choices, column, fill, label, named, row
from screens.wizard import Wizard
from workstation.offline.shown_flashes import is_search
from workstation.progress.summaries import run_title
from workstation.protocols.registry import PARADIGMS
from workstation.records.dates import local_time
from workstation.records.results import duration


class CalibrationPage(RunningPage):
    """Chooses the paradigm, records or imports calibrations, and trains on them."""

    question = lazy("What does this patient's response look like?")
    kinds = ("calibration", "practice")

    def __init__(self, wizard: Wizard) -> None:
        super().__init__(wizard)
        self._listed: object = None
        self._list = named(_("Recordings"), QListWidget())
        self._list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._list.itemChanged.connect(self._toggle)
        self._import = self.action_button(
            _("Import"), lambda: pick_recordings(self, _("Import recordings"), self._import_files)
        )
        self._train = self.action_button(_("Train"), self.session.training.train)
        self._practice = self.action_button(_("Practise"), lambda: self.session.runs.start("practice"))
        self._searches = [
            self.action_button(_("Compare kinds of flash"), lambda: self.session.runs.search("kind")),
            self.action_button(_("Find the best pace"), lambda: self.session.runs.search("pace")),
        ]
        self._paradigm = choices(_("Paradigm"), {})
        self._description = label(role="quiet")
        self._paradigm.currentIndexChanged.connect(lambda: wizard.attempt(self._change_paradigm))
        recordings = card(
            label(_("Paradigm"), "heading"),
            self._paradigm,
            self._description,
            self._practice,
            *self._searches,
            label(_("Recordings to learn from"), "heading"),
            (self._list, 1),
            label(
                _(
                    "Tick the ones to train on. Each training adds a model version and keeps the earlier "
                    "ones."
                ),
                "quiet",
            ),
            row(self._import, self._train),
        )
        recordings.setFixedWidth(330)
        self.setLayout(column(self.answer, (row((self.stage, 1), recordings), 1)))

    def enter(self) -> None:
        super().enter()
        labels = {name: spec.label for name, spec in PARADIGMS.items()}
        fill(self._paradigm, labels, self.session.chart.settings.paradigm)

    def _change_paradigm(self) -> None:
        self.session.change_settings(paradigm=self._paradigm.currentData())

    def refresh(self) -> None:
        super().refresh()
        session = self.session
        self._list_runs()
        self._description.setText(str(session.chart.paradigm.description))
        for control in (self._import, self._paradigm):
            control.setEnabled(not session.busy)
        self._practice.setEnabled(not session.busy and not session.runs.obstacle("practice"))
        for search in self._searches:
            search.setVisible(session.chart.paradigm.flashes)
            search.setEnabled(self._practice.isEnabled())
        self._train.setEnabled(not session.busy and bool(session.training.run_ids))
        if session.job:
            answer = f"{session.job.title}…"
        elif session.engine.connecting:
            answer = _("Connecting…")
        elif self.offline:
            answer = _("Import recordings with labelled events, then train on them.")
        elif obstacle := session.runs.obstacle("calibration"):
            answer = obstacle
        elif session.engine.choice and session.engine.choice.markers:
            answer = _(
                "The other program presents the stimuli. Start, press Stop when it has finished, then Train."
            )
        else:
            planned = session.engine.runs[0].plan.settings if self.running else None
            minutes = math.ceil(session.chart.paradigm.calibration_s(planned or session.chart.settings) / 60)
            instruction = session.chart.paradigm.instruction(session.chart.settings)
            length = ngettext(
                "It takes about {minutes} minute.", "It takes about {minutes} minutes.", minutes
            )
            answer = f"{instruction} {length.format(minutes=minutes)}"
            if session.training.adds_to_earlier and not planned:
                answer += " " + _("It is added to the earlier recordings.")
        self.answer.setText(answer)

    def main_action(self) -> MainAction:
        session = self.session
        if self.offline:
            return MainAction(
                _("Train on these"),
                session.training.train if self._train.isEnabled() else None,
                bool(session.chart.model),
            )
        return MainAction(
            _("Start calibration"),
            self.starter("calibration", lambda: session.runs.start("calibration")),
            bool(session.chart.model),
        )

    def _list_runs(self) -> None:
        runs = self.session.chart.trainable_runs
        if self._listed == (state := (runs, set(self.session.training.run_ids))):
            return
        self._listed = state
        self._list.clear()
        for run in reversed(runs):
            title = run_title(run) + (": " + _("Comparison") if is_search(run) else "")
            item = QListWidgetItem(f"{title}\n{local_time(run.started)}, {duration(run.seconds)}")
            item.setData(Qt.ItemDataRole.UserRole, run.id)
            item.setCheckState(
                Qt.CheckState.Checked if run.id in self.session.training.run_ids else Qt.CheckState.Unchecked
            )
            self._list.addItem(item)

    def _toggle(self, item: QListWidgetItem) -> None:
        self.session.training.run_ids ^= {item.data(Qt.ItemDataRole.UserRole)}
        # The list already shows this, and rebuilding it would delete the item under the pointer.
        self._listed = (self.session.chart.trainable_runs, set(self.session.training.run_ids))
        self.wizard.attempt(None)

    def _import_files(self, paths: list[Path]) -> None:
        ImportForm(self, paths, self.session, self.session.import_files)
