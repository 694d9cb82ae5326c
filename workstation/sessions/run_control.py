"""Starts runs for the chosen patient, and says beforehand why one cannot start."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from models.errors import InputError
from models.translation import lazy
from paradigms.visual_erp.settings import Sought
from workstation.live.link import EngineLink
from workstation.live.messages.to_engine import StartRun
from workstation.protocols.registry import scanning_paradigm
from workstation.records.rows import RunKind
from workstation.records.run_plan import Intent, RunPlan
from workstation.records.settings import Settings
from workstation.safety.rules import require_may_run
from workstation.sessions.chart import Chart
from workstation.simulation.typist import Typist

_NOT_PRESENTING = lazy("This needs this workstation to present the stimuli.")


class RunControl:
    """Turns a request for a run into a plan for the engine's process."""

    def __init__(self, chart: Chart, engine: EngineLink, require_idle: Callable[[], None]) -> None:
        self._chart = chart
        self._engine = engine
        self._require_idle = require_idle
        self.ask_first: Callable[[Settings], None] = lambda settings: None
        """Raises if someone must be asked before such a run."""
        self._random = np.random.default_rng()
        self.resting = False
        """The patient was resting when free use last ran, and is found so by the next run."""

    @property
    def running(self) -> RunKind | None:
        return self._engine.runs[0].plan.kind if self._engine.runs else None

    @property
    def compares(self) -> bool:
        """Whether several paces or kinds of flash take turns in the run that is under way."""
        settings = self._engine.runs[0].plan.settings if self._engine.runs else None
        return settings is not None and settings.matrix.searches

    @property
    def talking(self) -> bool:
        """Whether this patient is in free use. The run of the patient before may still report."""
        session = self._chart.session
        return (
            self.running == "free"
            and session is not None
            and self._engine.runs[0].plan.session_id == session.id
        )

    def obstacle(self, kind: RunKind, settings: Settings | None = None) -> str:
        """Why such a run cannot start, or nothing."""
        chart = self._chart
        amplifier = self._engine.amplifier
        try:
            require_may_run(
                kind, chart.patient, settings or chart.settings, amplifier, chart.model, chart.grade
            )
        except InputError as error:
            return str(error)
        return ""

    def start(self, kind: RunKind, text: str = "", intent: Intent | None = None) -> None:
        self._require_idle()
        if obstacle := self.obstacle(kind):
            raise InputError(obstacle)
        chart, follows = self._chart, self._follows
        if kind == "copy" and not follows and (text or not chart.paradigm.copy_block):
            chart.paradigm.copy_task(chart.settings, text)
        if follows and (kind in ("check", "practice") or (kind == "free" and not chart.paradigm.flashes)):
            raise InputError(_NOT_PRESENTING)
        self._require_possible(intent)
        self.ask_first(chart.settings)
        plan = RunPlan(kind, chart.session_id(), text, self.resting, follows, cap_handled=kind == "free")
        self._engine.start(StartRun(plan, intent=intent))

    def start_scanning(self, intent: Intent | None = None) -> None:
        self._require_idle()
        chart = self._chart
        settings = chart.settings.changed(paradigm=scanning_paradigm(chart.settings))
        if obstacle := self.obstacle("free", settings):
            raise InputError(obstacle)
        self._require_possible(intent)
        self.ask_first(settings)
        plan = RunPlan("free", chart.session_id(), resting=self.resting, settings=settings)
        self._engine.start(StartRun(plan, intent=intent))

    def search(self, sought: Sought) -> None:
        """Starts a calibration in which several paces or kinds of flash take turns."""
        chart = self._chart
        if obstacle := self.obstacle("calibration"):
            raise InputError(obstacle)
        search = chart.paradigm.search(chart.settings, sought, self._random)
        self.start_plan(RunPlan("calibration", chart.session_id(), settings=search))

    def start_plan(self, plan: RunPlan, intent: Intent | None = None) -> None:
        self._require_idle()
        if self._follows:
            raise InputError(_NOT_PRESENTING)
        self.ask_first(plan.settings or self._chart.settings)
        self._engine.start(StartRun(plan, intent=intent))

    def replay(self, paths: Sequence[Path]) -> None:
        self._require_idle()
        self._engine.start(*(StartRun(RunPlan("replay", self._chart.session_id()), path) for path in paths))

    def tell_intent(self, intent: Intent) -> None:
        self._require_possible(intent)
        self._engine.send(intent)

    @property
    def _follows(self) -> bool:
        """Whether another program presents the stimuli."""
        return bool(self._engine.choice and self._engine.choice.markers)

    def _require_possible(self, intent: Intent | None) -> None:
        if intent and intent.kind in ("write", "speak"):
            Typist(self._chart.settings.grid, self._chart.patient.language).require_writable(intent.text)
