"""What the clinician's and the caregiver's sessions share: one patient, the engine and one job."""

import sqlite3
from collections.abc import Callable
from itertools import product

from devices.amplifiers.amplifier import AmplifierChoice
from models.errors import InputError
from models.translation import _
from workstation.live.link import EngineLink
from workstation.live.messages import display_and_sound
from workstation.live.messages.to_engine import CallIsOpen, Observe, SaveImpedances, StartRun
from workstation.live.messages.to_window import EngineDied, Refused, Report, RunEnded, RunView, Said
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import Patient, RunRecord
from workstation.records.settings import ImpedanceLimits
from workstation.safety.alarm import Alarm
from workstation.sessions.background import BackgroundTask, Job
from workstation.sessions.chart import Chart
from workstation.sessions.conversation import Conversation
from workstation.sessions.crash_watch import CrashWatch
from workstation.sessions.learning import Learning
from workstation.sessions.run_control import RunControl
from workstation.sessions.upkeep import Upkeep
from workstation.store.store import Store

SPEEDS = (1.0, 5.0, 20.0, 50.0)


class Bedside:
    """Joins the patient's chart to the engine's process and to background work, and passes on their events.

    Commands raise `InputError` when they are refused at once, and set `problem` when refused later.
    """

    def __init__(self, store: Store, display_entry: str, seed: int | None = None) -> None:
        self.store = store
        self.engine = EngineLink(store.folder, display_entry, seed)
        self.chart = Chart(store, self.observe)
        self.runs = RunControl(self.chart, self.engine, self.require_idle)
        self.conversation = Conversation(self.chart, self.engine)
        self.watch = CrashWatch(store)
        self.upkeep = Upkeep(store)
        self.learning = Learning(store)
        self.job: Job | None = None
        self.problem = self.notice = ""
        self.listeners: list[Callable[[object], None]] = []
        """Each is told of every report and finished job, after the chart has taken it in."""
        self.speed = 20.0
        self._traces = False
        self._movement = False
        self.limits: ImpedanceLimits | None = None
        """In place of the patient's own."""
        self.alarm = Alarm(store)
        self.each_poll: Callable[[], None] = lambda: None
        self._watched_run: StartRun | None = None

    def close(self) -> None:
        """Leaves the watch as it is. If nobody has finished it, the guardian rings."""
        self.alarm.close()
        self._cancel_job()
        self.upkeep.close()
        self.learning.close()
        self.engine.close()
        self.watch.close()

    def choose(self, patient: Patient | None) -> None:
        """Ends the session of whoever was chosen before."""
        if patient and self.chart.is_for(patient):
            return
        self._cancel_job()
        self.runs.resting = False
        self.watch.unfinished = None
        self.engine.connect(
            AmplifierChoice("simulated", patient.profile) if patient and patient.profile else None
        )
        self.chart.open(patient)

    def observe(
        self, traces: bool | None = None, speed: float | None = None, movement: bool | None = None
    ) -> None:
        self._traces = self._traces if traces is None else traces
        self.speed = speed or self.speed
        self._movement = self._movement if movement is None else movement
        chart = self.chart
        whose = chart.patient.id if self._movement and chart.has_patient else ""
        model_id = chart.model.id if whose and chart.model else ""
        limits = self.limits or chart.settings.limits
        self.engine.observe(Observe(limits, self._traces, self.speed, whose, model_id))

    def save_impedances(self) -> None:
        measured = any(contact.kohm is not None for contact in self.engine.signal.contacts)
        if measured and self.chart.patient.consent != "withdrawn":
            self.engine.send(SaveImpedances(self.chart.session_id()))

    def acknowledge_alarm(self) -> None:
        self.alarm.answer()
        self.engine.send(CallIsOpen(False))
        if self.engine.silent:
            self.engine.stop()
        elif self.runs.running:
            self.engine.send(display_and_sound.UncoverDisplay())
        self.chart.reload()

    def leave(self) -> None:
        """Ends the watch and its alarm, for a person who has read `at_stake` and still wants to close."""
        if self.alarm.unanswered:
            self.alarm.answer()
        self.alarm.finish()

    def test_alarm(self) -> None:
        self.alarm.use(self.chart.settings)
        self.alarm.test(self.chart.patient if self.chart.has_patient else None)

    @property
    def at_stake(self) -> str:
        """What someone must know before they close the window or change the patient."""
        if self.alarm.unanswered:
            return _("Nobody has answered this alarm. {alarm}").format(alarm=self.alarm.headline)
        if watched := self.alarm.watched:
            return _("{name} will not be able to write or to call for help.").format(name=watched.name)
        return ""

    @property
    def doubt(self) -> str:
        """Says why nobody should be told that the signal is good, or nothing."""
        if self.engine.silent:
            return _("The program is not responding.")
        if not self.alarm.lacks_proof:
            return ""
        if not self.engine.audible:
            return _("The sound is muted or has failed. Check the loudspeaker and any headphones.")
        return _("Nothing usable is coming in, so the patient cannot call for help.")

    def alarm_warnings(self) -> list[str]:
        # The engine's sound reports a missing loudspeaker itself.
        return [each for each in self.alarm.warnings() if each != self.engine.sound.problem]

    @property
    def switch_keys(self) -> tuple[str, ...]:
        """The keys of the patient's switches, while the run has a use for them."""
        if not self.runs.talking:
            return ()
        settings = self.engine.runs[0].plan.settings or self.chart.settings
        used = settings.switch.shortcut or find_paradigm(settings.paradigm).scans
        return settings.switch.key_names if used else ()

    @property
    def store_warning(self) -> str:
        """The warnings of the disk, of files that were found damaged, and of the backup."""
        found = [self.watch.disk_warning, *self.store.repairs, self.upkeep.warning]
        return " ".join(dict.fromkeys(filter(None, found)))

    @property
    def busy(self) -> bool:
        return bool(self.runs.running or self.job)

    def require_idle(self) -> None:
        if self.busy:
            raise InputError(_("Something is still under way. Wait for it, or press Stop."))

    def begin(self, task: BackgroundTask) -> None:
        self.require_idle()
        self.job = Job(task, self.store.folder)

    def stop(self) -> None:
        self.engine.stop()
        if self.job:
            self.job.cancel()

    def poll(self) -> list[Report | Job]:
        """Takes in what the engine and the job have to say, and returns it."""
        self._begin_watch()
        reports = self.engine.poll()
        # First, so that nothing that fails below can lose a call.
        self._keep_watch(reports)
        for report in reports:
            self._on_report(report)
        events: list[Report | Job] = list(reports)
        if (job := self.job) and job.done:
            self._job_ended(job)
            events.append(job)
        self.each_poll()
        self.upkeep.poll()
        self.learning.poll()
        patient = self.chart.patient if self.chart.has_patient else None
        self.watch.follow(patient, self.engine.choice, self.runs.running)
        for event, listener in product(events, self.listeners):
            try:
                listener(event)
            except (InputError, OSError, sqlite3.Error) as error:
                self.problem = str(error)
        return events

    def _begin_watch(self) -> None:
        run = self.engine.runs[0] if self.runs.talking else None
        # Another program's stimuli offer no Help, so there is nothing to lose.
        if run and run is not self._watched_run and not run.plan.follows:
            self._watched_run = run
            self.alarm.use(run.plan.settings or self.chart.settings)
            if not self.alarm.in_daily_use:
                self.alarm.watch(self.chart.patient)
            ringing = self.alarm.unanswered
            if ringing and (ringing.cause, ringing.patient_id) == ("call", self.chart.patient.id):
                self.engine.send(CallIsOpen(True))

    def _keep_watch(self, reports: list[Report]) -> None:
        """Passes the engine's calls and proofs to the alarm, and the alarm's state to the engine."""
        engine, alarm = self.engine, self.alarm
        if any(isinstance(report, display_and_sound.Alarm) for report in reports):
            alarm.ring("call", self.chart.patient if self.chart.has_patient else None)
        if self._watched_run and self._watched_run not in engine.runs:
            refused = any(isinstance(r, Refused) and isinstance(r.command, StartRun) for r in reports)
            self._watched_run = None
            # A clinician who has just pressed Start sees a refusal. A caregiver may have left.
            if not engine.stop_asked and (alarm.in_daily_use or not refused):
                alarm.ring("cut_off")
            if not alarm.in_daily_use:
                alarm.finish()
        elif self._watched_run and engine.view and engine.audible:
            alarm.take_proofs(engine.view.proofs)
        alarm.poll()
        if alarm.needs_other_sound != engine.ringing:
            engine.ring(alarm.needs_other_sound)
        engine.hide_screen(alarm.screen_hidden)

    def _on_report(self, report: Report) -> None:
        chart = self.chart
        match report:
            case Refused(reason=reason):
                self.problem = reason
            case EngineDied():
                self.problem = _(
                    "The engine stopped unexpectedly. What it had recorded is kept. Connect the amplifier "
                    "again."
                )
                self.watch.engine_died()
                chart.reload()
            case RunView(scene) if self.runs.talking:
                chart.message = scene.page.shown + scene.page.after
                self.runs.resting = scene.page.resting
            case display_and_sound.AnswerKey() if self.alarm.unanswered:
                self.acknowledge_alarm()
            case Said() if chart.has_patient:
                chart.reload_messages()
            case RunEnded(record, remark) if chart.session and record.session_id == chart.session.id:
                self.problem = remark or self.problem
                self._run_ended(record)

    def _run_ended(self, record: RunRecord) -> None:
        self.chart.reload()

    def _job_ended(self, job: Job) -> None:
        self.job = None
        self.upkeep.look_again()
        self.chart.reload()
        if job.failed or job.task.outcome_is_trouble:
            self.problem = job.outcome
        else:
            self.notice = job.outcome

    def _cancel_job(self) -> None:
        if self.job:
            self.job.cancel()
            self.job.wait()
        self.job = None
