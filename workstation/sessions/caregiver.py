"""What the caregiver's window shows and does, from Start to a patient who talks."""

import sqlite3
from collections.abc import Callable
from typing import Literal, TypeAlias

from models.errors import InputError
from models.evidence.sequential_check import SequentialCheck
from models.translation import _
from paradigms.wording import wording
from workstation.live import messages as say
from workstation.live.contacts import Contact
from workstation.live.sound_setup import sound_warnings
from workstation.progress.summaries import help_time
from workstation.protocols.registry import find_paradigm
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
from workstation.sessions.night import NightMemory
from workstation.sessions.recovery import Recovery
from workstation.store import daily_place
from workstation.store.amplifier_setup import AmplifierSetup
from workstation.store.own_boards import boards_of
from workstation.store.spare_model import mend_model_in_use
from workstation.store.store import Store

Standing: TypeAlias = Literal["", "passed", "doubtful", "unchecked"]
"""What the day's check has shown. It holds until Finish, so that nobody is woken for another."""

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
    """Leads from Start through the cap and the morning check to free use."""

    def __init__(self, bedside: Bedside, patient: Patient, prescription: Prescription) -> None:
        self._bedside, self._store = bedside, bedside.store
        self.patient, self.prescription = patient, prescription
        self._step: Stage = "ready"
        self.trouble = ""
        """Why the check has failed, or why the last start came to nothing."""
        self.held = False
        self._paradigm, self._lost = prescription.paradigm, tuple[str, ...]()
        self._model: ModelRecord | None = None
        self._standings: dict[str, Standing] = {}
        self._check_wanted, self._writes = True, False
        self._cap_handled = True
        """False only from a check that was passed until the next run."""
        self._limits: SequentialCheck | None = None
        self._set_aside = ""
        """The way of talking that a lost electrode has ruled out for now."""
        self.cap, self._tries = Cap(bedside.engine, prescription.cap), Tries()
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
        if watched := bedside.alarm.watched:
            if watched.paradigm == prescription.fallback:
                self._paradigm = watched.paradigm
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

    def start(self) -> None:
        require_may_store(self.patient, False, "")
        self._paradigm, self._standings = self.prescription.paradigm, {}
        self._check_wanted = True
        self._recovery.end()
        self._night.forget()
        self.trouble = ""
        alarm = self._bedside.alarm
        alarm.watch(self.patient, self._paradigm)
        alarm.attend()
        self._connect()
        alarm.test(self.patient, _MORNING_TEST_S)

    def test_alarm(self) -> None:
        self._bedside.alarm.use(self._store.settings(self.patient.id).changed(paradigm=self._paradigm))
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
        self._lost = tuple(contact.channel for contact in self.poor_contacts)
        self._bedside.save_impedances()
        # A fallback that has passed is not given up for a way that would need a check.
        if self._set_aside and (
            self._check_wanted or self._set_aside in self._standings or not self._standing
        ):
            self._paradigm, self._set_aside = self._set_aside, ""
        self._fit_to_cap()

    def _scan(self) -> None:
        """A switch has no cap and no check. The caregiver is told until it has been pressed."""
        self._standings[self._paradigm], self._model = "passed", None
        self._writes = "speller" in self.prescription.applications
        self._run("talking", "free", None)

    def fix_electrodes(self) -> None:
        self._attend()
        self._bedside.stop()
        self._show_cap(waits=True)

    def check_again(self) -> None:
        self._attend()
        self._bedside.stop()
        self._check_wanted = True
        self._show_cap(waits=False)

    def leave_listening(self) -> None:
        """For a patient who sleeps through the check. Waking from Rest takes control, as a call does."""
        self._attend()
        self._bedside.runs.resting = True
        self._talk()

    def top_up(self) -> None:
        self._attend()
        evoked = find_paradigm(self._paradigm).evoked
        self._run("topping up", "calibration" if evoked else "copy", check_of(self._paradigm).top_up_trials)

    def fall_back(self) -> None:
        self._attend()
        self._paradigm, self._check_wanted, self._set_aside = self._other_paradigm, True, ""
        self._show_cap(waits=False)

    def hold(self, held: bool, minutes: float = PAUSE_MINUTES[0]) -> None:
        """A pause that is not ended within `minutes` rings, also with a switch, which care may have moved."""
        self.held = held
        if held:
            self._bedside.alarm.pause(60 * minutes)
        else:
            self._attend()
            self.step = "talking"
        self._bedside.engine.send(say.Hold(held))

    def finish(self, note: str = "", comfort: int | None = None) -> None:
        session = self._bedside.chart.session
        self._bedside.alarm.confirm_test()
        self._bedside.alarm.finish()
        self.step = "ready"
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
    def settings(self) -> Settings:
        info, settings = self._bedside.engine.amplifier, self._bedside.chart.settings
        unused = set(info.montage.eeg if info else ()) - set(self.prescription.cap)
        adapts = settings.adapts if self.prescription.adapts else "never"
        return unattended(settings).changed(
            paradigm=self._paradigm, left_out=sorted(unused | set(self._lost)), adapts=adapts
        )

    @property
    def scans(self) -> bool:
        return not find_paradigm(self._paradigm).needs_eeg

    @property
    def calls_in_pause(self) -> bool:
        """Whether the patient can call with their switch during Pause. It must have been pressed today."""
        view = self._bedside.engine.view
        return bool(
            view and view.scene.switch and view.scene.switch.works and not self._bedside.engine.silent
        )

    @property
    def poor_contacts(self) -> list[Contact]:
        """While the patient talks, not those that are already done without."""
        return (
            []
            if self.scans
            else [each for each in self.cap.poor if self.step != "talking" or each.channel not in self._lost]
        )

    @property
    def lacks_electrodes(self) -> bool:
        return bool(self._lost)

    @property
    def help_time(self) -> str:
        return help_time(self._model)

    @property
    def writes(self) -> bool:
        """The speller is open today."""
        return self._writes and self._standing == "passed"

    @property
    def has_model(self) -> bool:
        """One that fits today's electrodes."""
        return self._model is not None

    @property
    def doubt(self) -> str:
        """Why the patient has only the small board today, or nothing."""
        if self.resuming and self._standing == "unchecked":
            return _(
                "After the fault, only the small board is open. Press Check again when the patient is awake."
            )
        return {
            "doubtful": _(
                "The check was not clear, so only the small board is open. Ask back before you act."
            ),
            "unchecked": _(
                "No check has been passed, so only the small board is open. Ask back before you act."
            ),
        }.get(self._standing, "")

    @property
    def other_way(self) -> str:
        return str(find_paradigm(other).description) if (other := self._other_paradigm) else ""

    @property
    def _standing(self) -> Standing:
        return self._standings.get(self._paradigm, "")

    @property
    def _other_paradigm(self) -> str:
        own = self.prescription
        return own.paradigm if self._paradigm == own.fallback else own.fallback

    def warnings(self) -> list[str]:
        """While the patient talks. The most urgent comes first."""
        engine, found = self._bedside.engine, []
        if (view := engine.view) is None:
            return []
        if view.fault and not (self.held or view.covered or engine.silent):
            found.append(_("{fault} It goes on by itself once that is mended.").format(fault=view.fault))
        if loose := ", ".join(contact.channel for contact in self.poor_contacts):
            found.append(_("An electrode has come loose: {loose}.").format(loose=loose))
        elif view.faded:
            found.append(_("The answers are getting weaker. The patient may be tired: ask about a break."))
        if self._set_aside and self._lost:
            found.append(
                _("Without {lost}, the patient has the other way of talking: {way}.").format(
                    lost=", ".join(self._lost), way=find_paradigm(self._paradigm).description
                )
            )
        if view.seconds > 60 * self.prescription.longest_minutes and not view.scene.page.night:
            found.append(_("The patient has been using this for a long time. Ask about a break."))
        worn = find_paradigm(self._paradigm).goes_by_ear(self.settings) and not self.patient.simulated
        found += [*sound_warnings(engine.sound, worn), *self._bedside.alarm_warnings()]
        return [*found, *view.warnings, *filter(None, [view.saving_problem])]

    # What follows by itself.

    def _attend(self) -> None:
        self._bedside.alarm.attend()
        self._recovery.end()

    def _connect(self) -> None:
        self._bedside.choose(None)
        self._bedside.choose(self.patient)
        self._bedside.runs.resting = self.resuming
        self._lost, self._set_aside = (), ""
        self.waits = False
        self._recovery.note_try()
        self.step = "connecting"
        self._bedside.alarm.use(self.settings)
        if self.scans:
            self._scan()
        elif (choice := self.prescription.amplifier).is_live:
            self._bedside.engine.connect(AmplifierSetup.load(self._store.folder).completed(choice))

    def _resume(self) -> None:
        """Goes back to Rest with Help on, without a check, and rings until the patient can call."""
        self._recovery.begin()
        self._check_wanted = False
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
        engine = self._bedside.engine
        match news:
            case say.EngineDied() if self.step != "ready":
                self._bedside.problem = ""
                self._resume()
            case say.Refused(say.Connect(), reason) if self.step != "ready":
                self.trouble = _(
                    "The cap does not answer. Is it switched on and plugged in? {reason}"
                ).format(reason=reason)
                self._recovery.note_refusal()
                if not self.resuming:
                    self.step = "ready"
            case say.Refused(say.StartRun(), reason):
                self._fail(reason)
            case say.Connected() if self.step == "connecting" and engine.amplifier:
                self.trouble = self._bedside.problem = ""
                self._show_cap(waits=False)
            case say.SignalState() if self.step == "cap":
                self.cap.look()
                ready = self.cap.sits_well or (self.resuming and self.cap.stays_usable)
                if ready and not (self.waits or self._bedside.busy):
                    self.carry_on()
            case say.RunView(scene) if self.step == "talking":
                self._night.follow(scene)
            case say.RunEnded(record, remark) if self.step in ("checking", "topping up", "talking"):
                self._run_ended(record, remark)
            case Job() if self.step in ("refitting", "learning"):
                self._after_job()

    def _run_ended(self, run: RunRecord, remark: str) -> None:
        if self.step == "talking" or run.status != "finished":
            self._fail(remark or _("It was stopped."))
        elif self.step == "topping up":
            self._work("learning", self._model, self._check, run)
        elif self._limits:
            self._checked(self._limits, run)

    def _checked(self, limits: SequentialCheck, run: RunRecord) -> None:
        outcome = self._tries.judge(limits, run)
        self._bedside.engine.send(say.Tell(f"check_{outcome}"))
        if outcome == "failed":
            self._fail(
                _(
                    "Only {correct} of {known} answers came out right, so words might not be the "
                    "patient's own."
                ).format(correct=run.correct, known=run.known)
            )
            return
        self._standings[self._paradigm], self._bedside.runs.resting = outcome, False
        self._cap_handled = outcome != "passed"
        if outcome == "passed" and self.prescription.adapts and run.trainable:
            self._work("learning", self._model, self._talk, run)
        else:
            self._talk()

    def _show_cap(self, waits: bool) -> None:
        if self.scans:
            self._scan()
            return
        self.step, self.waits, self._model = "cap", waits, None
        self._cap_handled = True
        self.cap.measure()

    def _fail(self, reason: str) -> None:
        self.step, self.trouble = "failed", reason

    def _fit_to_cap(self) -> None:
        try:
            self._store.repairs += filter(
                None, [mend_model_in_use(self._store, self.patient.id, self._paradigm)]
            )
        except InputError as error:
            self._model = None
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
        if self._model and not self._check_wanted:
            self._talk()
        elif self._model:
            self._check()
        elif self._other_paradigm and not self._set_aside:
            self._set_aside, self._paradigm = self._paradigm, self._other_paradigm
            self._fit_to_cap()
        else:
            self._fail(_("It does not work without {lost}.").format(lost=", ".join(self._lost)))

    def _check(self) -> None:
        if self._model:
            self._standings.pop(self._paradigm, None)
            self._check_wanted = True
            self._limits = self._tries.next_check(self.settings, access_in(self._store, self._model).usual)
            self._run("checking", "copy", None)
            self._bedside.engine.send(say.Tell("checking"))

    def _talk(self) -> None:
        self._standings.setdefault(self._paradigm, "unchecked")
        self._check_wanted = False
        speller = self._model is not None and access_in(self._store, self._model).grade is Grade.SPELLER
        self._writes = speller and "speller" in self.prescription.applications
        self._run("talking", "free", None)

    def _simulated_wish(self) -> Intent | None:
        if not (self.patient.simulated and (self._model or self.scans)):
            return None
        words = wording(self.patient.language)
        if self.writes:
            return Intent("speak", words.care[0])
        return Intent(
            "phrase", (boards_of(self._store, self.patient, self.settings).phrases or words.phrases)[0]
        )

    def _run(self, step: Stage, kind: RunKind, trials: int | None) -> None:
        in_use, free = self._store.model_in_use(self.patient.id, self._paradigm), kind == "free"
        plan = RunPlan(
            kind,
            self._bedside.chart.session_id(),
            resting=free and self._bedside.runs.resting,
            settings=self.settings,
            trials=trials,
            model_id=self._model.id if self._model and self._model != in_use else "",
            applications=self.prescription.applications,
            daily_check=kind == "copy",
            check=self._limits if step == "checking" else None,
            doubtful=free and self._standing != "passed",
            cap_handled=free and self._cap_handled,
        )
        self._bedside.runs.start_plan(self._night.applied_to(plan), self._simulated_wish() if free else None)
        self.step, self.held = step, False
        self._cap_handled = True

    def _work(
        self, step: Stage, model: ModelRecord | None, then: Callable[[], None], run: RunRecord | None = None
    ) -> None:
        """If it fails or is stopped, the model stays as it was."""
        settings = self.settings

        def work(store: Store, progress: Progress) -> str:
            from workstation.offline.daily_learning import learn, refit  # slow to import

            if model:
                self._model = (
                    learn(store, model, run, settings, progress)
                    if run
                    else refit(store, model, settings, progress)
                )
            return ""

        self._bedside.begin(BackgroundTask(_("Getting ready"), work))
        self.step, self._after_job = step, then
