"""The Screening page."""

import math
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QMenu, QPushButton, QWidget

from models.translation import Text, _, lazy, ngettext
from paradigms.wording import wording
from screens.file_dialogs import pick_recordings
from screens.forms.importing import ImportForm
from screens.pages.page import MainAction
from screens.pages.running import RunningPage
from screens.pages.screening_advice import AdvicePanel
from screens.plots.screening import PicturePlot
from screens.widgets import Tabs, captioned, choices, column, fill, label, named, padded, row, tick
from screens.wizard import Wizard
from workstation.live.contacts import summary
from workstation.live.messages.display_and_sound import TrySound, UseSound
from workstation.protocols.registry import find_paradigm, screened_paradigms
from workstation.records.screening import Block, Screening
from workstation.records.settings import Settings
from workstation.screening.blocks import MOVEMENT, block_of
from workstation.screening.findings import (
    Finding,
    figures_of,
    finding_of,
    is_movement,
    is_open,
    seconds_left,
    state_of,
)
from workstation.sessions.screening import ScreeningSession

_MARKS = {
    "control": "✔",
    "movement": "✔",
    "response": "●",
    "described": "●",
    "weak": "▲",
    "eyes": "▲",
    "none": "✖",
}
_SCALE: dict[int | None, Text] = {
    None: lazy("Not asked"),
    1: lazy("1: not at all"),
    2: "2",
    3: "3",
    4: "4",
    5: lazy("5: very"),
}


class ScreeningPage(RunningPage):
    """The plan of a screening, its present block and its findings."""

    question = lazy("Which signal can this patient use?")
    kinds = ("screening", "practice")

    def __init__(self, wizard: Wizard) -> None:
        super().__init__(wizard)
        self._screening_session = ScreeningSession(self.session)
        self._settings.hide()
        self._listed: Screening | None = None
        self._drawn: Block | None = None
        self._time_left = ""
        self._list = named(_("Blocks"), QListWidget())
        self._list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._list.currentRowChanged.connect(lambda: wizard.attempt(None))
        add = QPushButton(_("Add"))
        add.setMenu(menu := QMenu(add))
        for kind, spec in screened_paradigms().items():
            menu.addAction(spec.label, partial(wizard.attempt, partial(self._add, kind)))
        menu.addSeparator()
        menu.addAction(_("A new screening"), partial(wizard.attempt, self._screening_session.begin_anew))
        self._skip = self.action_button(_("Skip"), lambda: self._change(skipped=not self._block.skipped))
        up, down = (
            named(name, self.action_button(arrow, partial(self._move, by)))
            for name, arrow, by in ((_("Earlier"), "↑", -1), (_("Later"), "↓", 1))
        )
        repeat = self.action_button(_("Repeat"), lambda: self._add(self._block.kind, self._block))
        self._editing = [add, self._skip, up, down, repeat]
        plan = column((self._list, 1), row(up, down, (self._skip, 1)), row((repeat, 1), (add, 1)))
        self._script, self._figures = label(role="notice"), label(role="quiet")
        self._read = self.action_button(_("Read aloud"), self._read_aloud)
        self._practise = self.action_button(
            _("Practise"), lambda: self._screening_session.practise(self._block)
        )
        self._import = self.action_button(_("Import"), self._pick)
        self._doing = QWidget()
        self._doing.setLayout(
            column(self._script, (self.stage, 1), row(self._read, self._practise, self._import, None))
        )
        self._picture = PicturePlot(stacked=True)
        self._tiring, self._clear = choices(_("Tiring"), _SCALE), choices(_("Clear"), _SCALE)
        self._preferred = tick(_("The patient prefers this"))
        for signal in (
            self._tiring.currentIndexChanged,
            self._clear.currentIndexChanged,
            self._preferred.clicked,
        ):
            signal.connect(lambda: wizard.attempt(self._rate))
        self._found = QWidget()
        self._found.hide()
        ratings = row(captioned(self._tiring), captioned(self._clear), self._preferred, None)
        self._slowly = self.action_button(
            _("Repeat with more time"),
            lambda: self._list_blocks(self._screening_session.repeat_slowly(self._block)),
        )
        self._found.setLayout(column((self._picture, 1), row((self._figures, 1), self._slowly), ratings))
        self._advice = AdvicePanel(wizard, self._screening_session, self._try_movement)
        self._tabs = Tabs()
        self._tabs.add(padded(row((plan, 2), (column((self._doing, 1), (self._found, 1)), 5))), _("Blocks"))
        self._tabs.add(self._advice, _("Recommendation"))
        self._tabs.currentChanged.connect(lambda: wizard.attempt(None))
        self.answer.setMinimumHeight(44)
        self.setLayout(column(self.answer, (self._tabs, 1)))

    @property
    def _block(self) -> Block:
        return self._screening_session.screening.blocks[max(0, self._list.currentRow())]

    @property
    def shown_settings(self) -> Settings:
        return self._settings_of_block

    def enter(self) -> None:
        super().enter()
        self._screening_session.reload()
        self._listed = None
        self._list_blocks(self._screening_session.next_block)
        self._tabs.setCurrentIndex(int(self._screening_session.next_block is None))

    def refresh(self) -> None:
        screening_session, session = self._screening_session, self.session
        screening = screening_session.screening
        if screening is not self._listed:
            self._list_blocks(None)
        if screening_session.recording and self._block.id != screening_session.recording:
            self._list.setCurrentRow(
                [block.id for block in screening.blocks].index(screening_session.recording)
            )
        block = self._block
        finding = finding_of(self._block, screening)
        if block is not self._drawn:
            self._show(block, finding)
        super().refresh()
        to_do = is_open(block, screening) or block.skipped
        self._doing.setVisible(to_do)
        self._found.setVisible(not to_do)
        for control in (
            *self._editing,
            self._list,
            self._read,
            self._import,
            self._slowly,
            self._tiring,
            self._clear,
            self._preferred,
        ):
            control.setEnabled(not session.busy)
        self._practise.setEnabled(not (session.busy or block.unseen or screening_session.obstacle(block)))
        self._skip.setText(_("Include") if block.skipped else _("Skip"))
        if self._tabs.currentIndex():
            answer = self._advice.sentence
        elif not to_do or block.skipped:
            answer = f"{_MARKS.get(finding.outcome, '')}  {state_of(block, finding)}".strip()
        elif session.busy:
            parts = len(block_of(block.kind).shares)
            part = _("Part {part} of {most}; it ends early if the answer is clear.")
            part = (
                part.format(part=min(parts, len(block.looks) + 1), most=parts)
                if parts > 1
                else _("Recording.")
            )
            answer = f"{part} {self._time_left}"
            if contacts := session.engine.signal.contacts:
                answer += f" {summary(contacts, session.chart.settings.left_out)}"
        elif self._offers_short_path and not screening_session.obstacle(block):
            short = _(
                "If the patient can look at letters, go straight to calibration. "
                "Otherwise, or if that fails, a screening tries each signal in turn."
            )
            answer = f"{short} {self._time_left}"
        else:
            answer = (
                screening_session.obstacle(block) or f"{self._instruction} {block.reason} {self._time_left}"
            )
        self.answer.setText(" ".join(answer.split()))

    @property
    def _offers_short_path(self) -> bool:
        """Whether to offer going straight to the flashing matrix.

        It is not offered if the record speaks against it, or a calibration or a screening has begun.
        """
        patient = self.session.chart.patient
        blocks = self._screening_session.screening.blocks
        may_look = patient.vision in ("good", "unknown") and patient.photosensitive != "yes"
        begun = self.session.chart.model is not None or any(block.run_ids for block in blocks)
        return may_look and not (self.session.busy or begun)

    def main_action(self) -> MainAction:
        screening_session = self._screening_session
        idle = not self.session.busy
        if self._tabs.currentIndex():
            return self._advice.main_action()
        if is_open(block := self._block, screening_session.screening):
            title = _("Go on with this block") if block.run_ids else _("Start this block")
            start = (
                partial(screening_session.start, block)
                if idle and not screening_session.obstacle(block)
                else None
            )
            if self._offers_short_path:
                return MainAction(
                    _("Go straight to calibration"), self.wizard.advance, other=MainAction(title, start)
                )
            return MainAction(title, start, True)
        if following := screening_session.next_block:
            return MainAction(_("Next block"), partial(self._list_blocks, following), True)
        return MainAction(_("See the recommendation"), partial(self._tabs.setCurrentIndex, 1), True)

    def _list_blocks(self, chosen: Block | None) -> None:
        screening = self._screening_session.screening
        session = self.session
        place = (
            screening.blocks.index(chosen)
            if chosen
            else min(self._list.currentRow(), len(screening.blocks) - 1)
        )
        self._listed = screening
        self._list.blockSignals(True)
        self._list.clear()
        for block in screening.blocks:
            finding = finding_of(block, screening)
            state = (
                finding.title
                if finding.settled
                else _("Skipped")
                if block.skipped
                else _("Begun")
                if block.run_ids
                else _("To do")
            )
            mark = _MARKS.get(finding.outcome, "?") if finding.settled else "–" if block.skipped else "○"
            self._list.addItem(f"{mark}  {find_paradigm(block.kind).label}\n     {state}")
        self._list.setCurrentRow(max(0, place))
        self._list.blockSignals(False)
        minutes = math.ceil(seconds_left(screening, session.chart.settings, session.chart.patient) / 60)
        self._time_left = ngettext(
            "At most {minutes} minute is left in all, with rests.",
            "At most {minutes} minutes are left in all, with rests.",
            minutes,
        ).format(minutes=minutes)
        self._advice.show_screening(screening)

    def _show(self, block: Block, finding: Finding) -> None:
        self._drawn, self._settings_of_block = block, self._screening_session.settings(block)
        self._instruction = find_paradigm(block.kind).instruction(self._settings_of_block)
        self._script.setText(
            f"“{wording(self.session.chart.patient.language).scripts[block_of(block.kind).script]}”"
        )
        picture = finding.look.picture if finding.look else None
        self._picture.setVisible(picture is not None)
        if picture:
            self._picture.draw(picture)
        self._figures.setText(figures_of(finding))
        self._slowly.setVisible(is_movement(block) and finding.outcome in ("none", "weak"))
        fill(self._tiring, _SCALE, block.tiring)
        fill(self._clear, _SCALE, block.clear)
        self._preferred.setChecked(block.preferred)

    def _change(self, **changes: object) -> None:
        self._screening_session.change_block(self._block, **changes)

    def _rate(self) -> None:
        self._change(
            tiring=self._tiring.currentData(),
            clear=self._clear.currentData(),
            preferred=self._preferred.isChecked(),
        )

    def _add(self, kind: str, after: Block | None = None) -> None:
        self._list_blocks(self._screening_session.add(kind, after))

    def _try_movement(self) -> None:
        self._add(MOVEMENT)
        self._tabs.setCurrentIndex(0)

    def _move(self, by: int) -> None:
        self._screening_session.move(block := self._block, by)
        self._list_blocks(block)

    def _read_aloud(self) -> None:
        session = self.session
        use = UseSound(
            session.chart.settings.sound, session.chart.patient.language, session.chart.settings.voice
        )
        session.engine.send(
            TrySound(use, 0, wording(use.language).scripts[block_of(self._block.kind).script])
        )

    def _pick(self) -> None:
        take = partial(self._screening_session.import_files, self._block)

        def pick_each(titles: list[str], picked: list[Path]) -> None:
            if titles:
                pick_recordings(self, titles[0], lambda more: pick_each(titles[1:], picked + more), False)
            else:
                self.wizard.attempt(partial(take, picked))

        if unmarked := block_of(self._block.kind).unmarked_files:
            pick_each([str(title) for title in unmarked.values()], [])
        else:
            pick_recordings(
                self, _("Import recordings"), lambda paths: ImportForm(self, paths, self.session, take)
            )
