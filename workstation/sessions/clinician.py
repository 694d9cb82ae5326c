"""What the clinician's window shows and does."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from devices.books import read_book
from devices.downloads import Download, downloads_for
from devices.sound.voices import language_code
from models.errors import InputError, NeedsConfirmationError
from models.translation import N_, _
from workstation.live.link import EngineLink
from workstation.live.messages.to_engine import FinishRun, StartRun
from workstation.live.messages.to_window import Report
from workstation.protocols.registry import PARADIGMS, find_paradigm
from workstation.protocols.spec_values import Improvement
from workstation.records.rows import ModelRecord, Patient, RunKind, RunRecord, simulated_patient
from workstation.records.settings import Settings
from workstation.safety.rules import new_hazard
from workstation.sessions import tasks
from workstation.sessions.background import Job
from workstation.sessions.bedside import Bedside
from workstation.sessions.chart import Chart
from workstation.sessions.first_way import FirstWay
from workstation.sessions.training import Training
from workstation.store.neural_files import voice_language
from workstation.store.patient_files import own_writing
from workstation.store.patient_files.own_boards import keep_book
from workstation.store.store import Store

# Shares of the calibration, after each of which what has been recorded is tried out.
_LOOKS = (0.5, 0.75)


class EarlyStop:
    """The run goes on while it looks, so a patient with a weak signal notices nothing."""

    def __init__(self, chart: Chart, engine: EngineLink) -> None:
        self._chart = chart
        self._engine = engine
        self._run: StartRun | None = None
        self._job: Job | None = None
        self._looks = 0

    def poll(self) -> str:
        """Returns a notice when it has ended the run."""
        run = next(iter(self._engine.runs), None)
        view = self._engine.view
        if run is not self._run:
            self.close()
            self._run = run
            self._looks = 0
        if not (run and view and run.plan.kind == "calibration") or self._chart.paradigm.measures_only:
            return ""
        if run.plan.settings and run.plan.settings.matrix.searches:
            return ""
        if self._job is None:
            if (due := sum((view.progress or 0.0) >= share for share in _LOOKS)) > self._looks:
                task = tasks.looking_ahead(self._chart.patient.id, run.plan.run_id)
                self._job = Job(task, self._chart.store.folder)
                self._looks = due
        elif self._job.done:
            job = self._job
            self._job = None
            if job.outcome and not job.failed:
                self._engine.send(FinishRun(run.plan.run_id))
                return _("The response is already clear, so the calibration has ended early.")
        return ""

    def close(self) -> None:
        if self._job:
            self._job.cancel()
            self._job.wait()
        self._job = None


class OpenQuestionsError(InputError):
    """Before this run, the clinician must be asked about photosensitive epilepsy or consent."""


class ClinicianSession(Bedside):
    """The state behind the wizard. It adds training, and changes to the patient's record and settings."""

    def __init__(self, store: Store, display_entry: str, seed: int | None = None) -> None:
        super().__init__(store, display_entry, seed)
        self.training = Training(self.chart, self.begin)
        self._early_stop = EarlyStop(self.chart, self.engine)
        self._confirmed: set[tuple[str, str]] = set()
        self._asked_for: Settings | None = None
        self.runs.ask_first = self._ask_first

    def open_questions(self, settings: Settings | None = None) -> list[str]:
        """Returns the open questions for a run with these settings, or for the one last held back."""
        patient = self.chart.patient
        settings = settings or self._asked_for or self.chart.settings
        asked = {
            _("Photosensitive epilepsy has not been ruled out."): patient.photosensitive == "unknown"
            and find_paradigm(settings.paradigm).flashes,
            _("No consent is recorded."): patient.consent == "not recorded",
        }
        return [question for question, is_open in asked.items() if is_open and not patient.simulated]

    def go_on_regardless(self) -> None:
        self._confirmed |= {(self.chart.patient.id, question) for question in self.open_questions()}
        self.store.audit(self.chart.patient.id, N_("went on with safety questions open"))

    def _ask_first(self, settings: Settings) -> None:
        if any(
            (self.chart.patient.id, each) not in self._confirmed for each in self.open_questions(settings)
        ):
            self._asked_for = settings
            raise OpenQuestionsError(
                " ".join([*self.open_questions(), _("Answer that in the patient's record first.")])
            )

    def close(self) -> None:
        self._early_stop.close()
        super().close()

    def poll(self) -> list[Report | Job]:
        events = super().poll()
        self.notice = self._early_stop.poll() or self.notice
        return events

    def choose(self, patient: Patient | None) -> None:
        if not (patient and self.chart.is_for(patient)):
            super().choose(patient)
            self.training.trained = None
            self.training.tick_model_runs()

    def choose_simulated(self, profile: str) -> None:
        known = next((patient for patient in self.store.patients() if patient.profile == profile), None)
        self.choose(known or self.store.add_patient(simulated_patient(profile)))

    def resume(self) -> RunKind:
        """Returns to the patient and the amplifier of the run that was cut off."""
        if (unfinished := self.watch.unfinished) is None:
            raise InputError(_("Nothing was cut off."))
        self.choose(self.store.patient(unfinished.patient_id))
        self.watch.unfinished, runs = None, self.chart.runs
        # A daily session has its own paradigm, which need not be the one that the wizard was left on.
        if unfinished.kind == "free" and runs and runs[-1].paradigm != self.chart.settings.paradigm:
            self.change_settings(paradigm=runs[-1].paradigm)
        if unfinished.amplifier and not (self.engine.connecting or self.engine.amplifier):
            self.engine.connect(unfinished.amplifier)
        return unfinished.kind

    def update_patient(self, patient: Patient) -> str:
        """Saves the patient's record, and returns a notice if that has cost them their voice."""
        notice = ""
        before = self.store.patient(patient.id).language
        self.store.update_patient(patient)
        if before != patient.language:
            settings = self.store.settings(patient.id).translated(before, patient.language)
            if not self._voice_speaks(settings, patient.language):
                settings = settings.changed(piper_file="", piper_name="", system_voice="")
                notice = _(
                    "The language has changed, so eSpeak speaks now. Choose a voice for it under Voice."
                )
            self.store.save_settings(patient.id, settings)
        if self.chart.is_for(patient):
            self.chart.reload()
            if patient.photosensitive == "yes" or patient.consent == "withdrawn":
                self.engine.stop()
        return notice

    def _voice_speaks(self, settings: Settings, language: str) -> bool:
        """Returns whether the chosen voice is known to speak the language. Any other would garble it."""
        if not settings.piper_file:
            return not settings.system_voice
        # A patient of a further language has it in the name of their eSpeak voice.
        wanted = language_code(settings.voice) or language
        return language_code(voice_language(self.store, settings.piper_file)) == wanted

    def change_settings(self, confirmed: bool = False, **changes: Any) -> None:
        before = self.chart.settings
        after = before.changed(**changes)
        if (hazard := new_hazard(before, after)) and not confirmed:
            raise NeedsConfirmationError(hazard)
        self.chart.save_settings(after)
        if hazard:
            self.store.audit(self.chart.patient.id, N_("flashes beyond WCAG 2.3.1 confirmed"))
        if self.chart.settings.paradigm != before.paradigm:
            self.training.tick_model_runs()

    def begin_with(self, way: FirstWay) -> None:
        """Sets a new patient's paradigm. Whoever cannot follow a screen scans by ear."""
        settings = self.chart.settings
        if way == "movement":
            settings = settings.changed(paradigm=next(name for name, spec in PARADIGMS.items() if spec.scans))
        elif self.chart.paradigm.scans:
            settings = settings.changed(paradigm=Settings().paradigm)
        patient = self.chart.patient
        if way != "eeg" and patient.vision in ("poor gaze", "none") and patient.hearing != "none":
            settings = settings.within("switch", by_ear=True)
        self.change_settings(**dict(settings))

    def improve(self, record: ModelRecord, improvement: Improvement) -> None:
        self.require_idle()
        self.change_settings(**dict(improvement.settings))
        # Recordings from before a change of the stimuli are of no use.
        self.training.run_ids = set() if improvement.recalibrate else set(record.run_ids)
        if not improvement.recalibrate:
            self.training.train()

    def import_files(self, paths: Sequence[Path]) -> None:
        self.begin(tasks.importing(self.chart.session_id(), paths))

    def import_ngrams(self, path: Path) -> None:
        self.begin(tasks.reading_ngrams(self.chart.patient, path))

    def import_book(self, path: Path) -> None:
        text, warnings = read_book(path, self.chart.patient.language)
        if (name := keep_book(self.store, self.chart.patient.id, text)) != self.chart.settings.book_file:
            self.change_settings(book_file=name, read_up_to=0, bookmark=0)
        self.notice = " ".join([_("{file} is now on the patient's menu.").format(file=path.name), *warnings])

    def import_neural_model(self, path: Path) -> None:
        self.begin(tasks.trying_neural_model(self.chart.patient, path))

    @property
    def neural_downloads(self) -> list[Download]:
        """The models that help in the patient's language. An imported dictionary may be of any other."""
        if self.chart.settings.ngram_file:
            return []
        return downloads_for("neural model", self.chart.patient.language)

    def download_neural_model(self, download: Download, source: Path | None) -> None:
        self.begin(tasks.getting_neural_model(self.chart.patient, download, source))

    def import_writing(self, paths: Sequence[Path], authors: Sequence[str]) -> None:
        self.begin(tasks.reading_writing(self.chart.patient, paths, authors))

    def forget_writing(self) -> None:
        own_writing.forget_writing(self.store, self.chart.patient.id)
        self.notice = _("The imported texts are removed from the patient's record.")

    @property
    def has_writing(self) -> bool:
        return own_writing.has_writing(self.store, self.chart.patient.id)

    def import_sounds(self, paths: Sequence[Path]) -> None:
        self.begin(tasks.reading_sounds(self.chart.patient.id, paths))

    def _run_ended(self, record: RunRecord) -> None:
        super()._run_ended(record)
        self.training.after_run(record)

    def _job_ended(self, job: Job) -> None:
        runs_before = {run.id for run in self.chart.runs}
        super()._job_ended(job)
        self.training.after_job(job, runs_before)
