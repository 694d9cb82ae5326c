"""Sets up a run for a patient, and keeps its record up to date."""

import numpy as np

from devices.amplifiers.amplifier import Amplifier
from devices.recordings.writer import RecordingWriter
from paradigms.applications.spelling import CopyTask, Speller, calibration_symbols, symbols_to_spell
from paradigms.seam import Application
from paradigms.stopping import Stopping
from paradigms.symbols import symbol_for
from workstation.calibration.model import ErpDecoder
from workstation.engine.decoding import Decoder, NoDecoder
from workstation.engine.dialogue import Dialogue
from workstation.engine.engine import Run
from workstation.engine.task import Selection, Task
from workstation.engine.transcript import Transcript
from workstation.paradigm_table import find_paradigm
from workstation.plan import RunPlan
from workstation.rules import require_may_run
from workstation.settings import Settings
from workstation.store.records import RunRecord, RunStatus, SelectionRecord
from workstation.store.store import Store


class StoredRun:
    """A run whose samples, events and selections are saved as they come."""

    def __init__(
        self, store: Store, plan: RunPlan, amplifier: Amplifier, random: np.random.Generator
    ) -> None:
        session = store.session(plan.session_id)
        patient, info = store.patient(session.patient_id), amplifier.info
        settings = store.settings(patient.id)
        model_record = None if plan.kind == "calibration" else store.model_in_use(patient.id)
        require_may_run(plan.kind, patient, settings, info, model_record)
        self.model = store.load_model(model_record) if model_record else None
        decoder: Decoder = NoDecoder(info.rate_hz)
        separation = None
        if self.model:
            decoder = ErpDecoder(self.model, self.model.signal_path(info.montage, info.rate_hz, info.name))
            separation = self.model.description.scores.separation
        task = _task(plan, settings, separation, random)
        self._store = store
        self.record = RunRecord(
            patient_id=patient.id,
            session_id=session.id,
            kind=plan.kind,
            paradigm=settings.paradigm,
            source=info.name,
            simulated=patient.simulated,
            settings=settings.model_dump_json(),
            model_id=model_record.id if model_record else None,
            text=task.scene(0.0).page.text,
        )
        impedances = amplifier.impedances_kohm()
        store.add_run(self.record)
        if plan.kind != "replay":
            store.add_impedances(session, info.name, impedances)
        writer = RecordingWriter(
            store.recording_path(self.record), info.rate_hz, info.montage, info.simulated, impedances
        )
        self.run = Run(task, decoder, writer, self._save_selection)

    def save(self, status: RunStatus, selection: SelectionRecord | None = None) -> None:
        run = self.run
        self.record = self.record.changed(
            status=status,
            seconds=run.seconds,
            stimuli=run.stimuli,
            targets=run.targets,
            late_stimuli=run.late_stimuli,
            text=run.task.scene(0.0).page.text,
        )
        self._store.update_run(self.record, selection)

    def _save_selection(self, selection: Selection) -> None:
        choice = selection.choice
        row = SelectionRecord(
            run_id=self.record.id,
            trial=selection.trial,
            seconds=self.run.seconds,
            symbol=choice.symbol,
            target=selection.target,
            confidence=choice.confidence,
            stimuli=choice.stimuli,
            reason=choice.reason,
        )
        # A calibration trial chooses nothing, and must not count as a miss.
        self.save("open", row if self.model else None)


def _task(plan: RunPlan, settings: Settings, separation: float | None, random: np.random.Generator) -> Task:
    if plan.follows:
        return Transcript(settings.stopping, separation, plan.grid)
    application: Application
    if plan.kind == "calibration":
        application = CopyTask(
            settings.grid, calibration_symbols(settings.grid, settings.calibration_trials, random), False
        )
        settings = settings.changed(stopping=Stopping(rule="fixed", rounds=settings.calibration_rounds))
    elif plan.kind == "copy":
        application = CopyTask(settings.grid, symbols_to_spell(plan.text, settings.grid), True)
    else:
        application = Speller(settings.grid, [symbol_for(letter) for letter in plan.text])
    paradigm = find_paradigm(settings.paradigm).build(settings, separation or 0.0, random)
    return Dialogue(paradigm, application, settings.countdown_s, settings.pause_s)
