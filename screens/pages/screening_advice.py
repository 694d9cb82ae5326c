"""The screening's recommendation."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QLineEdit, QWidget

from models.translation import N_, _
from screens.file_dialogs import save_file
from screens.pages.page import MainAction
from screens.plots.screening import ScreeningChart
from screens.reports.screening import CANDIDATE_COLUMNS, candidate_rows, write_screening_report
from screens.tables import fill_table, table
from screens.widgets import Scrolling, button, captioned, card, column, label, named, number, padded, row
from screens.wizard import Step, Wizard
from workstation.protocols.registry import PARADIGMS
from workstation.records.screening import Block, Screening
from workstation.screening.recommendation import Candidate, recommend
from workstation.sessions.screening import ScreeningSession


class AdvicePanel(QWidget):
    """The screening's recommendation and next steps."""

    def __init__(
        self, wizard: Wizard, screening_session: ScreeningSession, try_movement: Callable[[], None]
    ) -> None:
        super().__init__()
        self._wizard = wizard
        self._screening_session = screening_session
        self._candidates: list[Candidate] = []
        self._lead: Block | None = None
        self._try_movement = try_movement
        self._eyes_follow = False
        self.sentence = ""
        self._table = table(_("Paradigms"), CANDIDATE_COLUMNS, (2,))
        self._table.itemSelectionChanged.connect(lambda: wizard.attempt(None))
        self._steps = label()
        self._aid = named(
            _("Present aid"), QLineEdit(maxLength=200, placeholderText=_("Such as a letter board"))
        )
        self._rate = number(_("Its speed"), 0, (-0.1, 500), _("characters a minute"), 1)
        self._rate.setSpecialValueText(_("Not measured"))
        for signal in (self._aid.editingFinished, self._rate.editingFinished):
            signal.connect(lambda: wizard.attempt(self._save_aid))
        self._trainings = [
            button(spec.feedback_training.title, partial(wizard.attempt, partial(self._train, kind)))
            for kind, spec in PARADIGMS.items()
            if spec.feedback_training
        ]
        report = button(
            _("Save the report"),
            lambda: save_file(self, _("Screening report"), "screening.pdf", self._save_report),
        )
        controls = row((captioned(self._aid), 1), captioned(self._rate), *self._trainings, report)
        self._chart = ScreeningChart()
        self._table.setMinimumHeight(130)
        steps = card(label(_("Next steps"), "heading"), (Scrolling(padded(column(self._steps, None), 0)), 1))
        self.setLayout(layout := column((row((self._chart, 3), (steps, 2)), 2), (self._table, 1), controls))
        layout.setContentsMargins(12, 12, 12, 12)

    def show_screening(self, screening: Screening) -> None:
        advice = recommend(screening)
        self.sentence = advice.sentence
        self._candidates = advice.candidates
        self._lead = advice.leads[0] if advice.leads else None
        self._eyes_follow = advice.try_movement
        self._chart.draw(screening)
        rows = candidate_rows(screening, advice)
        self._table.blockSignals(True)
        fill_table(self._table, rows)
        self._table.selectRow(0)
        self._table.blockSignals(False)
        self._table.setVisible(bool(rows))
        self._steps.setText("\n\n".join(advice.next_steps))
        self._aid.setText(screening.aid)
        self._rate.setValue(-0.1 if screening.aid_per_minute is None else screening.aid_per_minute)
        for training in self._trainings:
            training.setVisible(not advice.candidates and self._screening_session.next_block is None)

    def main_action(self) -> MainAction:
        place = self._table.currentRow()
        if self._eyes_follow:
            return MainAction(
                _("Try a small movement"), None if self._wizard.session.busy else self._try_movement, True
            )
        if self._lead:
            more = None if self._wizard.session.busy else partial(self._adopt, self._lead)
            return MainAction(_("Calibrate more"), more, True)
        if not self._candidates:
            return MainAction(_("Go to the summary"), lambda: self._wizard.go(Step.SUMMARY), True)
        chosen = self._candidates[place if 0 <= place < len(self._candidates) else 0].block
        return MainAction(
            _("Calibrate with this"),
            None if self._wizard.session.busy else partial(self._adopt, chosen),
            True,
        )

    def _adopt(self, block: Block) -> None:
        self._screening_session.adopt(block)
        self._wizard.go(Step.CALIBRATION)
        self._wizard.session.notice = _(
            "The screening's recordings are ticked. Train on them now, or record more first."
        )

    def _train(self, kind: str) -> None:
        tried = [block for block in self._screening_session.screening.blocks if block.kind == kind]
        self._screening_session.adopt(tried[-1] if tried else Block(kind=kind))
        self._wizard.go(Step.CALIBRATION)

    def _save_aid(self) -> None:
        entered = (self._aid.text().strip(), self._rate.value() if self._rate.value() >= 0 else None)
        if entered != (
            self._screening_session.screening.aid,
            self._screening_session.screening.aid_per_minute,
        ):
            self._screening_session.change(aid=entered[0], aid_per_minute=entered[1])

    def _save_report(self, path: Path) -> None:
        session = self._wizard.session

        def write() -> None:
            write_screening_report(path, session.chart.patient, self._screening_session.screening)
            session.store.audit(session.chart.patient.id, N_("screening report saved"))
            session.notice = _("Saved as {file}.").format(file=path.name)

        self._wizard.attempt(write)
