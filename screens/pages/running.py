"""What the three pages that start runs have in common: a mirror of the patient's display, and its state."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from devices.amplifiers.amplifier import LIVE_KINDS
from models.translation import _
from paradigms.interfaces import Board
from paradigms.interfaces import Page as Sheet
from screens.display.mirror import Mirror
from screens.forms.display import DisplayForm
from screens.forms.settings import Imports, SettingsForm
from screens.forms.sound import SoundForm
from screens.pages.page import Page
from screens.plots.outputs import OutputBars
from screens.widgets import choices, column, fill, label, row, set_or_hide
from screens.wizard import Wizard
from workstation.engine.presenter import Scene, Style
from workstation.live.contacts import needing_attention
from workstation.live.messages.to_window import RunView
from workstation.progress.summaries import symbol_title
from workstation.protocols.registry import find_paradigm, is_scanning
from workstation.protocols.spec import ParadigmSpec
from workstation.records.rows import RunKind
from workstation.records.settings import Settings
from workstation.records.traces import MovementTrace
from workstation.sessions.bedside import SPEEDS

if TYPE_CHECKING:
    from screens.plots.live_movement import LiveMovement


def _speeds() -> dict[float, str]:
    return {
        speed: _("Real time") if speed == 1 else _("{speed:g} times as fast").format(speed=speed)
        for speed in SPEEDS
    }


class RunningPage(Page):
    """The base of the pages that start runs."""

    kinds: tuple[RunKind, ...] = ()

    def __init__(self, wizard: Wizard) -> None:
        super().__init__(wizard)
        self.answer = label(role="answer")
        self._mirror = Mirror()
        self._status = label(role="quiet")
        self._status.setMinimumHeight(36)
        self._speed = choices(_("Speed"), _speeds())
        self._speed.currentIndexChanged.connect(lambda: self.session.observe(speed=self._speed.currentData()))
        self._settings = self.action_button(
            _("Settings"),
            lambda: SettingsForm(
                self, self.session.chart.settings, self.save_settings, Imports(self.session, wizard.attempt)
            ),
        )
        self._sound = self.action_button(
            _("Sound"), lambda: SoundForm(self, self.session, self.save_settings)
        )
        self._display = self.action_button(
            _("Display"), lambda: DisplayForm(self, self.session, self.save_settings)
        )
        self._resting: tuple[Settings, Board] | None = None
        self._outputs = OutputBars()
        self._danger = label(role="danger")
        self._movement: LiveMovement | None = None
        self._beside_mirror = row((self._mirror, 1))
        self.stage = column(
            self._danger,
            (self._beside_mirror, 1),
            self._outputs,
            row((self._status, 1), self._speed, self._display, self._sound, self._settings),
        )

    @property
    def running(self) -> bool:
        return self.session.runs.running in self.kinds

    @property
    def offline(self) -> bool:
        """Whether there is no amplifier or only a replay, so that nobody is there to see new flashes."""
        info = self.session.engine.amplifier
        return info is None or info.kind == "replay"

    @property
    def shown_settings(self) -> Settings:
        runs = self.session.engine.runs
        scans = self.running and runs[0].plan.settings and is_scanning(runs[0].plan.settings.paradigm)
        return (runs[0].plan.settings if scans else None) or self.session.chart.settings

    @property
    def wants_movement(self) -> bool:
        paradigm = find_paradigm(self.shown_settings.paradigm)
        return paradigm.scans and paradigm.needs_eeg and not self.offline and "free" not in self.kinds

    def on_event(self, news: object) -> None:
        if isinstance(news, MovementTrace) and self.wants_movement:
            if self._movement is None:
                from screens.plots import live_movement  # the plotting library is slow to load

                self._movement = live_movement.LiveMovement()
                self._beside_mirror.addWidget(self._movement, 1)
            # A calibration may find the movement elsewhere than the last one did.
            self._movement.draw(news, by_model="copy" in self.kinds)

    def resting_sheet(self) -> Sheet:
        return Sheet()

    def starter(self, kind: RunKind, start: Callable[[], object]) -> Callable[[], object] | None:
        return None if self.session.busy or self.session.runs.obstacle(kind) else start

    def enter(self) -> None:
        fill(self._speed, _speeds(), self.session.speed)

    def refresh(self) -> None:
        session = self.session
        engine = self.session.engine
        settings = self.shown_settings
        paradigm = find_paradigm(settings.paradigm)
        view = engine.view if self.running else None
        if self._movement:
            self._movement.setVisible(self.wants_movement)
        self._outputs.show_outputs(view.outputs if view else {})
        if view:
            self._mirror.show_scene(view.scene, dict(view.beliefs))
        else:
            if not self._resting or self._resting[0] is not settings:
                self._resting = (
                    settings,
                    paradigm.resting_board(settings, session.chart.patient.language),
                )
            self._mirror.show_scene(
                Scene(
                    self._resting[1],
                    self.resting_sheet(),
                    language=session.chart.patient.language,
                    style=Style(settings.look),
                ),
                {},
            )
        paced = session.runs.running == "replay" or (
            engine.amplifier is not None and engine.amplifier.kind not in LIVE_KINDS
        )
        self._speed.setVisible(paced)
        unasked = session.open_questions(settings)
        set_or_hide(self._danger, f"⚠  {' '.join(unasked)}" if unasked and not self.offline else "")
        for control in (self._display, self._sound, self._settings):
            control.setEnabled(not session.busy)
        bad = [
            c.advice for c in needing_attention(engine.signal.contacts, settings.left_out) if c.grade == "bad"
        ]
        remarks = bad[:1] if session.runs.running != "replay" else []
        remarks += [view.saving_problem] if view else []
        if engine.silent:
            remarks = [session.doubt]
        else:
            remarks.append(_describe(view, paradigm) if view else self._reminder())
        if not paradigm.flashes and "free" not in self.kinds:
            remarks.append(engine.sound.problem)
        self._status.setText(" ".join(remarks).strip())

    def _reminder(self) -> str:
        return (
            _("Display and sounds are on at real time only.") if self.session.chart.patient.simulated else ""
        )

    def save_settings(self, **changes: Any) -> None:
        self.session.change_settings(**changes)
        self.wizard.attempt(self.enter)


def _describe(view: RunView, paradigm: ParadigmSpec) -> str:
    if view.fault:
        return _("Paused. {fault} The run goes on by itself once that is mended.").format(fault=view.fault)
    if view.faded:
        return _(
            "▲ The response has faded since calibration. Check the electrodes, rest, or calibrate again."
        )
    count = paradigm.count_stimuli(view.stimuli)
    parts = [
        _("{count}, {late_stimuli} late.").format(count=count, late_stimuli=view.late_stimuli)
        if view.late_stimuli
        else f"{count}."
    ]
    if view.last and (choice := view.last.choice).symbol:
        parts.append(
            _("Last: {symbol_title} after {count_stimuli}.").format(
                symbol_title=symbol_title(choice.symbol), count_stimuli=paradigm.count_stimuli(choice.stimuli)
            )
        )
    elif view.last:
        parts.append(_("Nothing was chosen last time."))
        if reason := view.last.choice.reason:
            parts.append(reason.sentence)
    if paradigm.evoked and (view.beliefs or view.last):
        parts.append(_("Green marks the likely ones."))
    return " ".join(parts)
