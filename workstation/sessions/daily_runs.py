"""Plans the runs of daily use, for the way of talking and the electrodes of the moment."""

from models.evidence.sequential_check import CheckOutcome, SequentialCheck
from paradigms.wording import wording
from workstation.records.prescription import Prescription
from workstation.records.rows import ModelRecord, Patient, RunKind, RunRecord
from workstation.records.run_plan import Intent, RunPlan
from workstation.records.settings import Settings
from workstation.runs.morning_check import Tries, check_of
from workstation.safety.access import Grade, access_in
from workstation.safety.rules import unattended
from workstation.sessions.bedside import Bedside
from workstation.sessions.daily_warnings import BreakReminder
from workstation.sessions.night import NightMemory
from workstation.sessions.ways import Ways
from workstation.store.patient_files.own_boards import boards_of


class DailyRuns:
    """Starts the morning check, extra practice and free use, and keeps what passes from one to the next."""

    def __init__(self, bedside: Bedside, patient: Patient, prescription: Prescription, ways: Ways) -> None:
        self._bedside = bedside
        self._store = bedside.store
        self._patient = patient
        self._prescription = prescription
        self.ways = ways
        self.model: ModelRecord | None = None
        """The model that fits today's electrodes."""
        self.run_id = ""
        """The latest run that was started."""
        self.cap_handled = True
        """False only from a check that was passed until the next run."""
        self.night = NightMemory(bedside, patient.id)
        self.reminder = BreakReminder(prescription.longest_minutes)
        self._writes = False
        self._limits: SequentialCheck | None = None
        self._tries = Tries()

    @property
    def settings(self) -> Settings:
        """Returns the patient's settings for the present way, without the electrodes that are not in use."""
        way = self.ways.present
        info = self._bedside.engine.amplifier
        settings = self._bedside.chart.settings
        # Beside a cap, an input for the eyes stays in use although the set-up does not list it.
        inputs = (info.montage.eeg if way.cap else info.montage.names) if info else ()
        left_out = (set(inputs) - set(way.electrodes)) | set(self.ways.lost)
        adapts = settings.adapts if self._prescription.adapts else "never"
        return unattended(settings).changed(paradigm=way.paradigm, left_out=sorted(left_out), adapts=adapts)

    @property
    def writes(self) -> bool:
        """Returns whether the speller is open today."""
        return self._writes and self.ways.standing == "passed"

    def start_check(self, model: ModelRecord) -> None:
        self.ways.standing = ""
        self.ways.check_wanted = True
        self._limits = self._tries.next_check(self.settings, access_in(self._store, model).usual)
        self._start("copy", check=self._limits)

    def judge_check(self, run: RunRecord) -> CheckOutcome | None:
        """Returns what the latest check has shown together with the morning's others, if one was started."""
        return self._tries.judge(self._limits, run) if self._limits else None

    def start_top_up(self) -> None:
        way = self.ways.present
        self._start("calibration" if way.spec.evoked else "copy", check_of(way.paradigm).top_up_trials)

    def start_talking(self) -> None:
        self.ways.standing = self.ways.standing or "unchecked"
        self.ways.check_wanted = False
        speller = self.model is None or access_in(self._store, self.model).grade is Grade.SPELLER
        self._writes = speller and "speller" in self._prescription.applications
        self._start("free")

    def _start(self, kind: RunKind, trials: int | None = None, check: SequentialCheck | None = None) -> None:
        way = self.ways.present
        in_use = self._store.model_in_use(self._patient.id, way.paradigm)
        free = kind == "free"
        # Extra practice is added to the model's own runs, so it must show the same flashes.
        settings = way.spec.as_learnt(self.settings, in_use.result) if in_use else self.settings
        plan = RunPlan(
            kind,
            self._bedside.chart.session_id(),
            resting=free and self._bedside.runs.resting,
            settings=settings,
            trials=trials,
            model_id=self.model.id if self.model and self.model != in_use else "",
            applications=self._prescription.applications,
            daily_check=kind == "copy",
            check=check,
            doubtful=free and self.ways.standing != "passed",
            cap_handled=free and self.cap_handled,
        )
        self._bedside.runs.start_plan(self.night.applied_to(plan), self._simulated_wish() if free else None)
        self.run_id = plan.run_id
        self.reminder = BreakReminder(self._prescription.longest_minutes)
        self.cap_handled = True

    def _simulated_wish(self) -> Intent | None:
        if not self._patient.simulated:
            return None
        words = wording(self._patient.language)
        if self.writes:
            return Intent("speak", words.care[0])
        return Intent(
            "phrase", (boards_of(self._store, self._patient, self.settings).phrases or words.phrases)[0]
        )
