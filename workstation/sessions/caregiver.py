"""What the caregiver's window shows and does, from Start to a patient who talks."""

import sqlite3
from collections.abc import Callable
from typing import TYPE_CHECKING

from devices.amplifiers.amplifier import AmplifierChoice
from models.errors import InputError
from models.evidence.sequential_check import SequentialCheck
from models.translation import _
from paradigms.wording import wording
from workstation.live.contacts import Contact
from workstation.live.messages.to_engine import Connect, Hold, StartRun, Tell
from workstation.live.messages.to_window import Connected, EngineDied, Refused, RunEnded, RunView, SignalState
from workstation.progress.summaries import help_time
from workstation.records.prescription import Prescription
from workstation.records.rows import ModelRecord, Patient, RunKind, RunRecord
from workstation.records.run_plan import Intent, RunPlan
from workstation.records.settings import ImpedanceLimits, Settings
from workstation.records.values import Progress
from workstation.runs.morning_check import Tries, check_of
from workstation.safety.access import Grade, access_in
from workstation.safety.rules import require_may_store, unattended
from workstation.safety.watch import Stage
from workstation.safety.watch_files import stored_watch
from workstation.sessions.background import BackgroundTask, Job
from workstation.sessions.bedside import Bedside
from workstation.sessions.cap import Cap
from workstation.sessions.daily_warnings import BreakReminder, doubt_about, warnings_for
from workstation.sessions.learning import note_failure
from workstation.sessions.night import NightMemory
from workstation.sessions.preparation import words_for
from workstation.sessions.recovery import Recovery
from workstation.sessions.ways import Way, Ways, stored_ways
from workstation.store import daily_place
from workstation.store.computer.amplifier_setup import AmplifierSetup
from workstation.store.patient_files.own_boards import boards_of
from workstation.store.store import Store
from workstation.store.upkeep.spare_model import mend_model_in_use

if TYPE_CHECKING:
    from workstation.offline.candidates import Candidate

PAUSE_MINUTES = (5, 15, 30, 60)
_MORNING_TEST_S = 3.0


def daily_patient(store: Store) -> tuple[Patient, Prescription] | None:
    """Returns the patient whose watch is still on, or else the one who has this computer's daily place."""
    if (watched := stored_watch(store.folder)) and watched.paradigm:
        patient = next((each for each in store.patients() if each.id == watched.patient_id), None)
        prescription = store.prescription(patient.id) if patient else None
        return (patient, prescription) if patient and prescription else None
    return daily_place.daily_patient(store)


class CaregiverSession:
    """Leads from Start through the electrodes and the morning check to free use, and from way to way."""

    def __init__(self, bedside: Bedside, patient: Patient, prescription: Prescription) -> None:
        self._bedside, self._store = bedside, bedside.store
        self.patient, self.prescription = patient, prescription
        self._step: Stage = "ready"
        self.trouble = ""
        """Why the check has failed, or why the last start came to nothing."""
        self.held = False
        watched = bedside.alarm.watched
        self.ways = Ways(
            stored_ways(self._store, patient.id, prescription), watched.paradigm if watched else ""
        )
        self._model: ModelRecord | None = None
        self._writes = False
        self._run_id = ""
        self._cap_handled = True
        """False only from a check that was passed until the next run."""
        self._learning_is_due = False
        self._limits: SequentialCheck | None = None
        self.cap = Cap(bedside.engine, lambda: self.ways.chosen.electrodes)
        self._tries = Tries()
        self._reminder = BreakReminder(prescription.longest_minutes)
        self.waits = False
        """The picture of the cap was asked for, and stays until the caregiver carries on."""
        self._after_job: Callable[[], None] = self._check
        bedside.limits = ImpedanceLimits(
            good_kohm=prescription.usable_kohm / 2, usable_kohm=prescription.usable_kohm
        )
        self._recovery = Recovery(bedside)
        self._night = NightMemory(bedside, patient.id)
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
        """After a fault, the program is finding its own way back to Rest. Nobody may be here."""
        return self._recovery.under_way

    # What the caregiver can do.

    def start(self, paradigm: str = "") -> None:
        require_may_store(self.patient, False, "")
        self.ways = Ways(stored_ways(self._store, self.patient.id, self.prescription), paradigm)
        self._recovery.end()
        self._night.forget()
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
        """From the picture of the cap, without the electrodes that are still bad."""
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
        self._night.forget()
        self._set_out()

    def leave_listening(self) -> None:
        """For a patient who sleeps through the check. Waking from Rest takes control, as a call does."""
        self._attend()
        self._bedside.runs.resting = True
        self._talk()

    def top_up(self) -> None:
        self._attend()
        evoked = self.way.spec.evoked
        self._run("topping up", "calibration" if evoked else "copy", check_of(self._paradigm).top_up_trials)

    def hold(self, held: bool, minutes: float = PAUSE_MINUTES[0]) -> None:
        """A pause that is not ended within `minutes` rings, also with a switch, which care may have moved."""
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
        self.ways = Ways(self.ways.all)
        self.trouble = ""
        self._recovery.end()
        self._night.forget()
        self._bedside.choose(None)
        self._store.note_finish(self.patient.id, note)
        if session:
            self._store.save_note(session.id, note)
            self._store.save_comfort(session.id, comfort)
            self._bedside.upkeep.soon()

    # What the caregiver sees.

    @property
    def way(self) -> Way:
        return self.ways.present

    @property
    def settings(self) -> Settings:
        info, settings = self._bedside.engine.amplifier, self._bedside.chart.settings
        # Beside a cap, an input for the eyes stays in use although the set-up does not list it.
        inputs = (info.montage.eeg if self.way.cap else info.montage.names) if info else ()
        left_out = (set(inputs) - set(self.way.electrodes)) | set(self.ways.lost)
        adapts = settings.adapts if self.prescription.adapts else "never"
        return unattended(settings).changed(paradigm=self._paradigm, left_out=sorted(left_out), adapts=adapts)

    @property
    def calls_in_pause(self) -> bool:
        """Whether the patient can call during Pause, by a switch or a movement that has worked today."""
        view = self._bedside.engine.view
        if not (view and (status := view.scene.switch) and status.works) or self._bedside.engine.silent:
            return False
        # A movement that scans is shown to work by its check. Beside EEG, it has followed cues.
        return not (status.by_movement and self.way.spec.scans) or self.ways.standing == "passed"

    @property
    def poor_contacts(self) -> list[Contact]:
        """While the patient talks, not those that are already done without."""
        return [
            each for each in self.cap.poor if self.step != "talking" or each.channel not in self.ways.lost
        ]

    @property
    def help_time(self) -> str:
        return help_time(self._model)

    @property
    def writes(self) -> bool:
        """The speller is open today."""
        return self._writes and self.ways.standing == "passed"

    @property
    def has_model(self) -> bool:
        """One that fits today's electrodes."""
        return self._model is not None

    @property
    def doubt(self) -> str:
        """Why the patient has only the small board today, or nothing."""
        return doubt_about(self.ways.standing, self.resuming)

    def warnings(self) -> list[str]:
        return warnings_for(self._bedside, self.ways, self.poor_contacts, self.held, self._reminder)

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
        """Has the amplifier connected for just as long as a way needs it."""
        engine, choice = self._bedside.engine, self.prescription.amplifier
        self.step, self.waits, self.held = "connecting", waits, False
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
        self._model, self._cap_handled = None, True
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
                self._night.follow(scene)
                self._reminder.follow(news)
            case RunEnded(record, remark) if self.step in ("checking", "topping up", "talking"):
                # The last way's run may end only after this one's has begun.
                if record.id == self._run_id:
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
            self._work("learning", self._model, self._check, run)
        elif self._limits:
            self._checked(self._limits, run, remark)

    def _checked(self, limits: SequentialCheck, run: RunRecord, remark: str) -> None:
        outcome = self._tries.judge(limits, run)
        self._bedside.engine.send(Tell(f"check_{outcome}"))
        if outcome == "failed":
            too_few = _(
                "Only {correct} of {known} answers came out right, so words might not be the patient's own."
            ).format(correct=run.correct, known=run.known)
            self._fail(f"{too_few} {remark}".strip())
            return
        # Whatever of the remark still holds is among the warnings while the patient talks.
        self._bedside.problem = ""
        self.ways.standing, self._bedside.runs.resting = outcome, False
        self._cap_handled = outcome != "passed"
        teaches = outcome == "passed" and self.settings.adapts != "never" and run.trainable
        if teaches and not self.way.spec.evoked:
            self._work("learning", self._model, self._talk, run)
        elif teaches and (candidate := self._bedside.learning.take_check(run)):
            self._work("learning", self._model, self._talk, run, candidate)
        else:
            self._talk()

    def _fail(self, reason: str) -> None:
        self.step, self.trouble = "failed", reason

    def _fit_to_cap(self) -> None:
        self._model = None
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
            self._work("refitting", model, self._go_on)
        else:
            self._model = model
            self._go_on()

    def _go_on(self) -> None:
        """With whatever works on the electrodes that are left."""
        if self._model and not self.ways.check_wanted:
            self._talk()
        elif self._model:
            self._check()
        elif self.ways.give_way():
            self._fit_to_cap()
        else:
            self._fail(_("It does not work without {lost}.").format(lost=", ".join(self.ways.lost)))

    def _check(self) -> None:
        if self._model:
            self.ways.standing = ""
            self.ways.check_wanted = True
            self._limits = self._tries.next_check(self.settings, access_in(self._store, self._model).usual)
            self._run("checking", "copy", None)
            self._bedside.engine.send(Tell("checking"))

    def _talk(self) -> None:
        self.ways.standing = self.ways.standing or "unchecked"
        self.ways.check_wanted = False
        speller = self._model is None or access_in(self._store, self._model).grade is Grade.SPELLER
        self._writes = speller and "speller" in self.prescription.applications
        self._run("talking", "free", None)

    def _simulated_wish(self) -> Intent | None:
        if not self.patient.simulated:
            return None
        words = wording(self.patient.language)
        if self.writes:
            return Intent("speak", words.care[0])
        return Intent(
            "phrase", (boards_of(self._store, self.patient, self.settings).phrases or words.phrases)[0]
        )

    def _run(self, step: Stage, kind: RunKind, trials: int | None) -> None:
        in_use, free = self._store.model_in_use(self.patient.id, self._paradigm), kind == "free"
        # Extra practice is added to the model's own runs, so it must show the same flashes.
        settings = self.way.spec.as_learnt(self.settings, in_use.result) if in_use else self.settings
        plan = RunPlan(
            kind,
            self._bedside.chart.session_id(),
            resting=free and self._bedside.runs.resting,
            settings=settings,
            trials=trials,
            model_id=self._model.id if self._model and self._model != in_use else "",
            applications=self.prescription.applications,
            daily_check=kind == "copy",
            check=self._limits if step == "checking" else None,
            doubtful=free and self.ways.standing != "passed",
            cap_handled=free and self._cap_handled,
        )
        self._bedside.runs.start_plan(self._night.applied_to(plan), self._simulated_wish() if free else None)
        self.step, self.held, self._run_id = step, False, plan.run_id
        self._reminder = BreakReminder(self.prescription.longest_minutes)
        self._cap_handled = True

    def _work(
        self,
        step: Stage,
        model: ModelRecord | None,
        then: Callable[[], None],
        run: RunRecord | None = None,
        candidate: "Candidate | None" = None,
    ) -> None:
        """If it fails or is stopped, the model stays as it was."""
        settings = self.settings

        def work(store: Store, progress: Progress) -> str:
            from workstation.offline.daily_learning import adopt, learn, refit  # slow to import

            if run and candidate:
                self._model = adopt(store, candidate, run)
            elif run and model:
                self._model = learn(store, model, run, settings, progress)
            elif model:
                self._model = refit(store, model, settings, progress)
            return ""

        self._bedside.begin(BackgroundTask(_("Getting ready"), work))
        self.step, self._after_job = step, then
