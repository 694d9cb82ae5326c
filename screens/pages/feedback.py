"""Copy spelling, where the right answer is known. Also replays of recordings."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QListWidget

from models.translation import _, lazy
from paradigms.interfaces import Page as Sheet
from paradigms.wording import wording
from screens.file_dialogs import pick_recordings
from screens.pages.page import MainAction
from screens.pages.running import RunningPage
from screens.widgets import card, column, label, named, row, set_or_hide
from screens.wizard import Wizard
from workstation.live.messages.to_window import RunEnded
from workstation.progress.summaries import run_outcome, run_title
from workstation.runs.outlook import outlook, what_opens_more
from workstation.safety.access import Grade

_COPY, _FOLLOW = lazy("Can the patient copy a word?"), lazy("Can the patient follow the cues?")


class FeedbackPage(RunningPage):
    """Runs copy tasks and replays, and lists their results."""

    question = _COPY
    kinds = ("copy", "replay")

    def __init__(self, wizard: Wizard) -> None:
        super().__init__(wizard)
        self._prepared_for: object = None
        self._outcome = self._last_text = ""
        self._text_heading = label(_("Text to copy"), "heading")
        self._text = named(_("Text to copy"), QLineEdit(maxLength=200))
        self._text.textEdited.connect(lambda: wizard.attempt(None))
        self._results = named(_("Results"), QListWidget())
        self._results.setWordWrap(True)
        self._results.setTextElideMode(Qt.TextElideMode.ElideNone)
        self._results.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._replay = self.action_button(
            _("Replay recordings"), lambda: pick_recordings(self, _("Replay"), self._replay_files)
        )
        side = card(
            self._text_heading,
            self._text,
            label(_("This session"), "heading"),
            (self._results, 1),
            self._replay,
        )
        side.setFixedWidth(330)
        self._standing = label(role="notice")
        self.setLayout(column(self.answer, self._standing, (row((self.stage, 1), side), 1)))

    def enter(self) -> None:
        super().enter()
        chart = self.session.chart
        spells = not chart.paradigm.copy_block
        only_cues = bool(chart.paradigm.cued_practice)
        self.question = _COPY if spells else _FOLLOW
        for widget in (self._text_heading, self._text):
            widget.setVisible(not only_cues)
        if self._prepared_for != (chart.patient.id, spells, only_cues):
            self._prepared_for = (chart.patient.id, spells, only_cues)
            self._text.setText(wording(chart.patient.language).prompts["copy_word"] if spells else "")
            self._text.setPlaceholderText("" if spells else _("Leave empty for cued trials"))
        self._list_results()

    def on_event(self, news: object) -> None:
        super().on_event(news)
        if isinstance(news, RunEnded):
            self._list_results()

    def resting_sheet(self) -> Sheet:
        return Sheet(self._last_text)

    def refresh(self) -> None:
        super().refresh()
        session = self.session
        self._replay.setEnabled(not session.busy and session.chart.model is not None)
        self._text.setEnabled(not session.busy and not self.offline)
        if session.runs.running == "replay":
            answer = _("Replaying {file}…").format(
                file=session.engine.runs[0].replay.name if session.engine.runs[0].replay else ""
            )
        elif self._outcome and not self.running:
            answer = self._outcome
        elif self.offline and session.chart.model:
            answer = _("Replay a recording to see what the model reads in it.")
        else:
            answer = (
                session.runs.obstacle("copy")
                if not self.offline
                else _("There is no model yet. Calibrate first.")
            )
        self.answer.setText(answer or _("The patient does as cued, so that you both see how well it works."))
        set_or_hide(self._standing, self._what_is_open())

    def _what_is_open(self) -> str:
        chart = self.session.chart
        if not (chart.model and chart.access) or chart.paradigm.measures_only or self.offline:
            return ""
        if chart.grade is Grade.TRAINING:
            training = _("This is training. No control has been shown, so what comes out says nothing yet.")
            if chart.paradigm.scans:
                training = _(
                    "This is training. No movement has been shown, so what comes out says nothing yet."
                )
            return f"{training} {what_opens_more(chart.model, chart.access, chart.runs)}".strip()
        return outlook(chart.model, chart.access, chart.runs)

    def main_action(self) -> MainAction:
        choice = self.session.engine.choice
        if choice and choice.kind == "replay":
            run = (
                (lambda: self.session.runs.replay([Path(choice.address)]))
                if self._replay.isEnabled()
                else None
            )
            return MainAction(_("Replay it"), run, True)
        if self._outcome and not self.running and self.offline:
            return super().main_action()
        copy = MainAction(
            _("Start copy spelling")
            if self._text.text() or not self.session.chart.paradigm.copy_block
            else self.session.chart.paradigm.copy_block,
            self.starter("copy", lambda: self.session.runs.start("copy", self._text.text().strip())),
            True,
        )
        # With only the small board open, more copying is what opens the speller.
        if self._outcome and not self.running and self.session.chart.grade is Grade.SPELLER:
            return MainAction(_("Continue"), self.wizard.advance, other=copy)
        return copy

    def _list_results(self) -> None:
        session = self.session
        self._results.clear()
        self._outcome = self._last_text = ""
        # Another paradigm's result would pass for this one's.
        for run in (run for run in session.chart.runs if run.paradigm == session.chart.settings.paradigm):
            if (
                session.chart.session
                and run.session_id == session.chart.session.id
                and run.kind in self.kinds
            ):
                outcome = run_outcome(run, session.store.selections(run.id))
                self._results.insertItem(0, f"{run.text[-20:]}\n{run_title(run)}: {outcome}".strip())
                self._outcome = f"{run_title(run)}: {outcome}."
                self._last_text = run.text

    def _replay_files(self, paths: list[Path]) -> None:
        self.wizard.attempt(lambda: self.session.runs.replay(paths))
