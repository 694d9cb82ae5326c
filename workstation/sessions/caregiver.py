"""What the caregiver's window shows and does, from Start to a patient who talks."""

import sqlite3
from collections.abc import Callable

from devices.amplifiers.amplifier import AmplifierChoice
from models.errors import InputError
from models.evidence.sequential_check import CheckOutcome
from models.translation import _
from workstation.live.contacts import Contact
from workstation.live.messages.to_engine import Connect, Hold, StartRun, Tell
from workstation.live.messages.to_window import Connected, EngineDied, Refused, RunEnded, RunView, SignalState
from workstation.progress.summaries import help_time
from workstation.records.prescription import Prescription
from workstation.records.rows import Patient, RunRecord
from workstation.records.settings import ImpedanceLimits, Settings
from workstation.records.values import Progress
from workstation.safety.rules import require_may_store
from workstation.safety.watch import Stage
from workstation.sessions.background import BackgroundTask, Job
from workstation.sessions.bedside import Bedside
from workstation.sessions.cap import Cap
from workstation.sessions.daily_runs import DailyRuns
from workstation.sessions.daily_warnings import doubt_about, warnings_for
from workstation.sessions.learning import ModelJob, adopting, learning_from, note_failure, refitting
from workstation.sessions.preparation import words_for
from workstation.sessions.recovery import Recovery
from workstation.sessions.ways import Way, Ways, stored_ways
from workstation.store.computer.amplifier_setup import AmplifierSetup
from workstation.store.store import Store
from workstation.store.upkeep.spare_model import mend_model_in_use

PAUSE_MINUTES = (5, 15, 30, 60)
_MORNING_TEST_S = 3.0


class CaregiverSession:
    """Leads from Start through the electrodes and the morning check to free use, and from way to way."""

    def __init__(self, bedside: Bedside, patient: Patient, prescription: Prescription) -> None:
        self._bedside = bedside
        self._store = bedside.store
        self.patient = patient
        self.prescription = prescription
        self._step: Stage = "ready"
        self.trouble = ""
        """Why the check has failed, or why the last start came to nothing."""
        self.held = False
        watched = bedside.alarm.watched
        ways = Ways(stored_ways(self._store, patient.id, prescription), watched.paradigm if watched else "")
        self._runs = DailyRuns(bedside, patient, prescription, ways)
        self._learning_is_due = False
        self.cap = Cap(bedside.engine, lambda: self.ways.chosen.electrodes)
        self.waits = False
        """The picture of the cap was asked for, and stays until the caregiver carries on."""
        self._after_job: Callable[[], None] = self._check
        bedside.limits = ImpedanceLimits(
            good_kohm=prescription.usable_kohm / 2, usable_kohm=prescription.usable_kohm
        )
        self._recovery = Recovery(bedside)
        bedside.listeners.append(self._on_event)
        bedside.each_poll = self._keep_going
        if watched:
            self._resume()

    @property
    def step(self) -> Stage:
        return self._step

    @step.setter
    def step(self, stage: Stage) -> None:
        self._step = stage
        if self._bedside.alarm.in_daily_use:
            self._bedside.alarm.enter(stage, self._paradigm)

    @property
    def resuming(self) -> bool:
        """Returns whether the program is finding its way back to Rest after a fault, perhaps unattended."""
        return self._recovery.under_way

    # What the caregiver can do.

    def start(self, paradigm: str = "") -> None:
        require_may_store(self.patient, False, "")
        self._runs.ways = Ways(stored_ways(self._store, self.patient.id, self.prescription), paradigm)
        self._recovery.end()
        self._runs.night.forget()
        self.trouble = ""
        alarm = self._bedside.alarm
        alarm.watch(self.patient, self._paradigm)
        alarm.attend()
        self._connect()
        alarm.test(self.patient, _MORNING_TEST_S)

    def test_alarm(self) -> None:
        self._bedside.alarm.use(self.way.settings)
        self._bedside.alarm.test(self.patient)

    def carry_on(self) -> None:
        """Goes on from the picture of the cap, without the electrodes that are still bad."""
        if not self.cap.will_do:
            raise InputError(
                _(
                    "Too many electrodes have no contact. "
                    "Check the ground, the reference and the cap's plug first."
                )
            )
        self.ways.do_without([contact.channel for contact in self.poor_contacts])
        self._bedside.save_impedances()
        self._fit_to_cap()

    def fix_electrodes(self) -> None:
        self._set_out(waits=True)

    def check_again(self) -> None:
        self.ways.check_wanted = True
        self._set_out()

    def change_way(self, paradigm: str) -> None:
        """Leads to another of the patient's ways. The watch stays on, and the draft is kept."""
        if self.step == "ready":
            self.start(paradigm)
            return
        self.ways.choose(paradigm)
        # Neither the night's level nor a press of the last way proves anything for this one.
        self._runs.night.forget()
        self._set_out()

    def leave_listening(self) -> None:
        """Starts at Rest for a patient who sleeps through the check. Waking takes control, as a call does."""
        self._attend()
        self._bedside.runs.resting = True
        self._talk()

    def top_up(self) -> None:
        self._attend()
        self._runs.start_top_up()
        self._run_began("topping up")

    def hold(self, held: bool, minutes: float = PAUSE_MINUTES[0]) -> None:
        """Pauses or goes on. After `minutes` a pause rings, even with a switch: care may have moved it."""
        self.held = held
        if held:
            self._bedside.alarm.pause(60 * minutes)
        else:
            self._attend()
            self.step = "talking"
        self._bedside.engine.send(Hold(held))

    def finish(self, note: str = "", comfort: int | None = None) -> None:
        session = self._bedside.chart.session
        self._bedside.alarm.confirm_test()
        self._bedside.alarm.finish()
        self.step = "ready"
        self._runs.ways = Ways(self.ways.all)
        self.trouble = ""
        self._recovery.end()
        self._runs.night.forget()
        self._bedside.choose(None)
        self._store.note_finish(self.patient.id, note)
        if session:
            self._store.save_note(session.id, note)
            self._store.save_comfort(session.id, comfort)
            self._bedside.upkeep.soon()

    # What the caregiver sees.

    @property
    def ways(self) -> Ways:
        return self._runs.ways

    @property
    def way(self) -> Way:
        return self.ways.present

    @property
    def settings(self) -> Settings:
        return self._runs.settings

    @property
    def calls_in_pause(self) -> bool:
        """Returns whether a switch or a movement that has worked today lets the patient call in Pause."""
        view = self._bedside.engine.view
        if not (view and (status := view.scene.switch) and status.works) or self._bedside.engine.silent:
            return False
        # A movement that scans is shown to work by its check. Beside EEG, it has followed cues.
        return not (status.by_movement and self.way.spec.scans) or self.ways.standing == "passed"

    @property
    def poor_contacts(self) -> list[Contact]:
        """Returns the bad electrodes. While the patient talks, it omits those that are done without."""
        return [
            each for each in self.cap.poor if self.step != "talking" or each.channel not in self.ways.lost
        ]

    @property
    def help_time(self) -> str:
        return help_time(self._runs.model)

    @property
    def writes(self) -> bool:
        """Returns whether the speller is open today."""
        return self._runs.writes

    @property
    def has_model(self) -> bool:
        """Returns whether there is a model that fits today's electrodes."""
        return self._runs.model is not None

    @property
    def doubt(self) -> str:
        """Returns why the patient has only the small board today, or nothing."""
        return doubt_about(self.ways.standing, self.resuming)

    def warnings(self) -> list[str]:
        return warnings_for(self._bedside, self.ways, self.poor_contacts, self.held, self._runs.reminder)

    # What follows by itself.

    @property
    def _paradigm(self) -> str:
        return self.way.paradigm

    def _attend(self) -> None:
        self._bedside.alarm.attend()
        self._recovery.end()

    def _connect(self) -> None:
        self._bedside.choose(None)
        self._bedside.choose(self.patient)
        self._bedside.runs.resting = self.resuming
        self.ways.lost = ()
        self._recovery.note_try()
        self._reach_way(waits=False)

    def _set_out(self, waits: bool = False) -> None:
        """Ends whatever is under way, for a person who wants to go back to the electrodes."""
        self._attend()
        self._bedside.stop()
        self._reach_way(waits)

    def _reach_way(self, waits: bool) -> None:
        """Connects or disconnects the amplifier, as the present way needs."""
        engine = self._bedside.engine
        choice = self.prescription.amplifier
        self.step = "connecting"
        self.waits = waits
        self.held = False
        self._bedside.alarm.use(self.settings)
        if not self.way.spec.needs_eeg:
            engine.connect(None)
        elif not (engine.amplifier or engine.connecting):
            if self.patient.profile:
                engine.connect(AmplifierChoice("simulated", self.patient.profile))
            elif choice.is_live:
                needed = (name for way in self.ways.all for name in way.electrodes)
                engine.connect(AmplifierSetup.load(self._store.folder).completed(choice, needed))
        self._arrive()

    def _arrive(self) -> None:
        """Goes on from connecting, once there is nothing more to wait for."""
        self._runs.model = None
        self._runs.cap_handled = True
        if self.way.spec.needs_eeg and self._bedside.engine.amplifier:
            self.step = "cap"
            self._learning_is_due = self.ways.check_wanted
            self.trouble = self._bedside.problem = ""
            self.cap.measure()
        elif not (self.way.spec.needs_eeg or self._bedside.busy):
            self._talk()

    def _resume(self) -> None:
        """Goes back to Rest with Help on, without a check, and rings until the patient can call."""
        self._recovery.begin()
        self.ways.check_wanted = False
        self.step = "connecting"
        self.trouble = ""

    def _keep_going(self) -> None:
        if self.step == "connecting" and self._recovery.try_is_due:
            try:
                self._connect()
            except (InputError, OSError, sqlite3.Error) as error:
                self._fail(str(error))
        else:
            self._recovery.end_hung_engine()

    def _on_event(self, news: object) -> None:
        try:
            self._follow(news)
        except (InputError, OSError, sqlite3.Error) as error:
            self._fail(str(error))

    def _follow(self, news: object) -> None:
        match news:
            case EngineDied() if self.step != "ready":
                self._bedside.problem = ""
                self._resume()
            case Refused(Connect(), reason) if self.step == "connecting" and self.way.spec.needs_eeg:
                self.trouble = words_for(self.way).no_answer.format(reason=reason)
                self._recovery.note_refusal()
                if not self.resuming:
                    self.step = "failed" if self.ways.others else "ready"
            case Refused(StartRun(), reason):
                self._fail(reason)
            case Connected() | RunEnded() | Job() if self.step == "connecting":
                self._arrive()
            case SignalState() if self.step == "cap":
                self.cap.look()
                self._begin_learning()
                ready = self.cap.sits_well or (self.resuming and self.cap.stays_usable)
                if ready and not (self.waits or self._bedside.busy):
                    self.carry_on()
            case RunView(scene) if self.step == "talking":
                self._runs.night.follow(scene)
                self._runs.reminder.follow(news)
            case RunEnded(record, remark) if self.step in ("checking", "topping up", "talking"):
                # The last way's run may end only after this one's has begun.
                if record.id == self._runs.run_id:
                    self._run_ended(record, remark)
            case Job() if self.step in ("refitting", "learning"):
                if self.step == "learning":
                    note_failure(self._store, self.patient.id, news)
                self._after_job()

    def _begin_learning(self) -> None:
        """Uses the time that the cap takes, as soon as the last run is over."""
        if self._learning_is_due and not self._bedside.busy:
            self._learning_is_due = False
            model = self._store.model_in_use(self.patient.id, self._paradigm)
            self._bedside.learning.prepare(model, self.settings)

    def _run_ended(self, run: RunRecord, remark: str) -> None:
        if self.step == "talking" or run.status != "finished":
            self._fail(remark or _("It was stopped."))
        elif self.step == "topping up":
            self._work("learning", learning_from(self._runs.model, run, self.settings), self._check)
        elif outcome := self._runs.judge_check(run):
            self._checked(outcome, run, remark)

    def _checked(self, outcome: CheckOutcome, run: RunRecord, remark: str) -> None:
        self._bedside.engine.send(Tell(f"check_{outcome}"))
        if outcome == "failed":
            too_few = _(
                "Only {correct} of {known} answers came out right, so words might not be the patient's own."
            ).format(correct=run.correct, known=run.known)
            self._fail(f"{too_few} {remark}".strip())
            return
        # Whatever of the remark still holds is among the warnings while the patient talks.
        self._bedside.problem = ""
        self.ways.standing = outcome
        self._bedside.runs.resting = False
        self._runs.cap_handled = outcome != "passed"
        teaches = outcome == "passed" and self.settings.adapts != "never" and run.trainable
        if teaches and not self.way.spec.evoked:
            self._work("learning", learning_from(self._runs.model, run, self.settings), self._talk)
        elif teaches and (candidate := self._bedside.learning.take_check(run)):
            self._work("learning", adopting(candidate, run), self._talk)
        else:
            self._talk()

    def _fail(self, reason: str) -> None:
        self.step = "failed"
        self.trouble = reason

    def _fit_to_cap(self) -> None:
        self._runs.model = None
        try:
            self._store.repairs += filter(
                None, [mend_model_in_use(self._store, self.patient.id, self._paradigm)]
            )
        except InputError as error:
            self._fail(str(error))
            return
        if (model := self._store.model_in_use(self.patient.id, self._paradigm)) is None:
            self._fail(_("This way of talking has not been set up yet."))
        elif set(model.channels) & set(self.settings.left_out):
            self._work("refitting", refitting(model, self.settings), self._go_on)
        else:
            self._runs.model = model
            self._go_on()

    def _go_on(self) -> None:
        """Goes on with whichever way works on the electrodes that are left."""
        if self._runs.model and not self.ways.check_wanted:
            self._talk()
        elif self._runs.model:
            self._check()
        elif self.ways.give_way():
            self._fit_to_cap()
        else:
            self._fail(_("It does not work without {lost}.").format(lost=", ".join(self.ways.lost)))

    def _check(self) -> None:
        if model := self._runs.model:
            self._runs.start_check(model)
            self._run_began("checking")
            self._bedside.engine.send(Tell("checking"))

    def _talk(self) -> None:
        self._runs.start_talking()
        self._run_began("talking")

    def _run_began(self, step: Stage) -> None:
        self.step = step
        self.held = False

    def _work(self, step: Stage, job: ModelJob, then: Callable[[], None]) -> None:
        """Starts the job in the background. If it fails or is stopped, `then` has the model as it was."""

        def work(store: Store, progress: Progress) -> str:
            self._runs.model = job(store, progress)
            return ""

        self._bedside.begin(BackgroundTask(_("Getting ready"), work))
        self.step = step
        self._after_job = then
