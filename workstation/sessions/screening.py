"""What the Screening page shows and does. Every step is saved, so a screening can go on another day."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from models.errors import InputError
from models.translation import _
from workstation.live.messages.to_engine import Connect, StartRun
from workstation.live.messages.to_window import EngineDied, Refused, RunEnded
from workstation.protocols.movement import LATE_WINDOW_S
from workstation.records.rows import RunKind
from workstation.records.run_plan import RunPlan
from workstation.records.screening import Block, Screening
from workstation.records.settings import Settings
from workstation.screening.blocks import block_of, block_settings, plan_for, ruled_out, settings_to_keep
from workstation.screening.findings import MOST_TESTS, is_open, tests_in
from workstation.sessions import tasks
from workstation.sessions.background import Job
from workstation.sessions.clinician import ClinicianSession


class ScreeningSession:
    """Edits a screening's plan, and records and analyses its blocks part by part."""

    def __init__(self, session: ClinicianSession) -> None:
        self._session = session
        self._store = session.store
        self._screening: Screening | None = None
        self._active = ""
        """The block whose parts follow each other by themselves."""
        self.recording = ""
        """The block that is being recorded or practised."""
        session.listeners.append(self.on_event)

    @property
    def screening(self) -> Screening:
        patient = self._session.chart.patient
        if self._screening is None or self._screening.patient_id != patient.id:
            self._active = self.recording = ""
            self._screening = next(reversed(self._store.screenings(patient.id)), None) or plan_for(patient)
        return self._screening

    def reload(self) -> None:
        """Forgets the screening, unless work on it is under way.

        A plan that nobody has touched follows the patient's record.
        """
        known = self._screening
        self._screening = None
        if known and known.patient_id == self._session.chart.patient.id and self._session.busy:
            self._screening = known

    @property
    def next_block(self) -> Block | None:
        return next((block for block in self.screening.blocks if is_open(block, self.screening)), None)

    def begin_anew(self) -> None:
        old = self.screening
        self._save(
            plan_for(self._session.chart.patient).changed(aid=old.aid, aid_per_minute=old.aid_per_minute)
        )

    def change(self, **changes: Any) -> None:
        self._save(self.screening.changed(**changes))

    def change_block(self, block: Block, **changes: Any) -> None:
        if changes.get("skipped") is False and (
            obstacle := str(ruled_out(block.kind, self._session.chart.patient))
        ):
            raise InputError(obstacle)
        self._save(self.screening.with_block(self.screening.block(block.id).changed(**changes)))

    def add(self, kind: str, after: Block | None = None) -> Block:
        """Adds a block to the plan. A repeat is a block of its own, and counts as one more try."""
        if obstacle := str(ruled_out(kind, self._session.chart.patient)):
            raise InputError(obstacle)
        if tests_in(self.screening) >= MOST_TESTS:
            raise InputError(_("With more blocks, no result could be told from luck. Begin a new screening."))
        blocks = list(self.screening.blocks)
        block = Block(kind=kind)
        blocks.insert(blocks.index(after) + 1 if after else len(blocks), block)
        self.change(blocks=blocks)
        return block

    def repeat_slowly(self, block: Block) -> Block:
        """Repeats a movement's block with cues that wait for a late one, as its calibration then will."""
        repeat = self.add(block.kind, block)
        waiting = self._session.chart.settings.within("movement", window_s=LATE_WINDOW_S)
        self._session.change_settings(movement=waiting.movement)
        return repeat

    def move(self, block: Block, by: int) -> None:
        blocks = list(self.screening.blocks)
        place = blocks.index(block)
        blocks.insert(max(0, place + by), blocks.pop(place))
        self.change(blocks=blocks)

    def settings(self, block: Block) -> Settings:
        return block_settings(block.kind, self._session.chart.settings, self._session.chart.patient)

    def obstacle(self, block: Block) -> str:
        if block.unseen:
            return ""
        return str(ruled_out(block.kind, self._session.chart.patient)) or self._session.runs.obstacle(
            "screening", self.settings(block)
        )

    def practise(self, block: Block) -> None:
        self._record(block, "practice", block_of(block.kind).practice_trials)

    def start(self, block: Block) -> None:
        if block.unseen:
            self._analyse(block)
        else:
            self._record(block, "screening", block_of(block.kind).trials)
        self._active = block.id

    def import_files(self, block: Block, paths: Sequence[Path]) -> None:
        if not is_open(block, self.screening):
            raise InputError(_("This block has its answer. Repeat it to test other recordings."))
        self.change()
        names = (self.screening.id, block.id, self._session.chart.session_id())
        self._session.begin(tasks.importing_block(*names, paths))

    def adopt(self, block: Block) -> None:
        """Sets the patient to that paradigm, with the block's runs ticked for training."""
        session = self._session
        session.change_settings(
            **dict(settings_to_keep(block.kind, session.chart.settings, session.chart.patient))
        )
        session.training.run_ids = {run.id for run in session.chart.trainable_runs if run.id in block.run_ids}

    def on_event(self, news: object) -> None:
        if not self._session.chart.has_patient or self._screening is None:
            return
        if isinstance(news, EngineDied) or (
            isinstance(news, Refused) and isinstance(news.command, StartRun | Connect)
        ):
            self._active = self.recording = ""
        elif (
            isinstance(news, RunEnded)
            and self.recording
            and news.record.patient_id == self.screening.patient_id
        ):
            block = self.screening.block(self.recording)
            self.recording = ""
            if news.record.status != "finished":
                self._active = ""
            elif news.record.kind == "practice":
                self.change_block(block, practised=True)
            else:
                self.change_block(block, unseen=True)
                self._analyse(block)
        elif isinstance(news, Job):
            active = self._active
            self._active = ""
            self._screening = None
            going = next((each for each in self.screening.blocks if each.id == active), None)
            if (
                going
                and not (news.failed or news.cancelled)
                and is_open(going, self.screening)
                and not self.obstacle(going)
            ):
                self.start(going)

    def _record(self, block: Block, kind: RunKind, trials: int | None) -> None:
        if obstacle := self.obstacle(block):
            raise InputError(obstacle)
        plan = RunPlan(kind, self._session.chart.session_id(), settings=self.settings(block), trials=trials)
        # Noted first, so that a crash cannot part the run from its block.
        self.change_block(
            block, run_ids=(*block.run_ids, plan.run_id) if kind == "screening" else block.run_ids
        )
        self._session.runs.start_plan(plan)
        self.recording = block.id

    def _analyse(self, block: Block) -> None:
        self._session.begin(tasks.analysing(self.screening.id, block.id))

    def _save(self, screening: Screening) -> None:
        if self._session.job:
            raise InputError(_("Something is still under way. Wait for it, or press Stop."))
        self._store.save_screening(screening)
        self._screening = screening
