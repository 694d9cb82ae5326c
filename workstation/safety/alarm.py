"""The alarm as the window knows it: who is watched over, what rings, and who has heard."""

import math
import sqlite3
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from devices.desktop.keep_awake import KeepAwake
from devices.sound.speaker import worn_gain
from models.errors import InputError
from models.translation import _
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import Patient, now
from workstation.records.settings import Settings
from workstation.safety.orders import GUARDIAN, REPEAT_S, Orders, Program, Pulse, SirenOutput
from workstation.safety.other_room import Deliveries, sentence
from workstation.safety.siren import guardian_shows_itself, start_lone_guardian
from workstation.safety.watch import SILENCE_S, Cause, Ringing, Stage, Watch, Watched, clock_s, more_urgent
from workstation.safety.watch_files import store_alarm, store_watch, stored_alarm, stored_watch
from workstation.store.store import CUT_OFF, Store
from workstation.system.detached import Detached

# After this share of its time without proof, the window stops saying that all is well.
_DOUBT_SHARE = 0.4
_LONG_TEST_S = 60.0
_GUARDIAN_LEAVES_S = 10.0
_GUARDIAN_SHOWS_S = 3.0


class Alarm:
    """Keeps the watch, and passes its deadline to the guardian, which rings if no later one comes."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self.program: Program | None = None
        """Lets the guardian replace this window. Only the program itself sets it."""
        self.guardian: Detached | None = None
        self.deliveries = Deliveries()
        self.test_is_open = False
        """The alarm has been tested, and nobody has said yet that they heard it."""
        self.recovered: Ringing | None = None
        """The last alarm, if it ended by itself because the program had mended the fault."""
        self._watch: Watch | None = None
        self._ringing: Ringing | None = None
        self._recovering = False
        self._output = SirenOutput()
        self._keep_awake: KeepAwake | None = None
        self._pulse = Pulse()
        self._proofs = 0
        self._repeat_s = 0.0
        self._test_s = self._test_ends_s = math.inf
        self._take_over()

    # What a person does.

    def watch(self, patient: Patient, paradigm: str = "") -> None:
        """Switches the watch on. With the paradigm of daily use, it stays on between runs."""
        self._begin(Watched(patient.id, paradigm, patient.name, patient.simulated))

    def finish(self) -> None:
        """Switches the watch off: for a person, or outside daily use after a run whose end rings."""
        if self._watch:
            self._watch = None
            self._send()
            store_watch(self._store.folder, None)
        if self._keep_awake:
            self._keep_awake.close()
        self._keep_awake = self.recovered = None

    def attend(self) -> None:
        """Notes that a person has pressed a button that leads toward talking."""
        if self._watch:
            self._watch.attend()

    def pause(self, seconds: float) -> None:
        if self._watch:
            self._watch.pause(seconds, clock_s())

    def answer(self) -> None:
        """Silences the alarm. If the patient still cannot call, it will ring again."""
        self.recovered = None
        self._end_alarm()
        with suppress(sqlite3.Error):
            self._store.acknowledge_calls()

    def test(self, patient: Patient | None = None, seconds: float = _LONG_TEST_S) -> None:
        """Rings here and in the other room, until that is confirmed or the time is up."""
        if not self.unanswered:
            self.test_is_open = True
            self._test_s = seconds
            self._test_ends_s = math.inf
            self.ring("test", patient)

    def confirm_test(self) -> None:
        self.test_is_open = False
        self._end_test()

    # What the program does.

    def use(self, settings: Settings) -> None:
        sound = settings.sound
        worn = find_paradigm(settings.paradigm).goes_by_ear(settings)
        gain = worn_gain(sound.volume_db) if worn else 1.0
        self._output = SirenOutput(sound.loudspeaker, sound.headphones, gain)

    def enter(self, stage: Stage, paradigm: str = "") -> None:
        """Moves the watch on to a stage, and notes a change of paradigm for after a fault."""
        if watch := self._watch:
            watch.enter(stage, clock_s())
            if paradigm not in ("", watch.watched.paradigm):
                watch.watched = replace(watch.watched, paradigm=paradigm)
                store_watch(self._store.folder, watch.watched)

    def take_proofs(self, proofs: int) -> None:
        """Takes the run's count of proofs so far. Any change in it shows that the patient can call."""
        proven = proofs not in (0, self._proofs)
        self._proofs = proofs
        if not (proven and self._watch):
            return
        self._ring(self._watch.prove(clock_s()))
        if self.ends_with_proof:
            self.recovered = self._ringing
            self._end_alarm()
        self._recovering = False

    def ring(self, cause: Cause, patient: Patient | None = None) -> None:
        """Rings for the patient who is watched over or, if there is none, for this one."""
        if watched := self.watched:
            self._ring(Ringing(cause, now(), watched.patient_id, watched.name))
        else:
            self._ring(Ringing(cause, now(), *((patient.id, patient.name) if patient else ())))

    def ring_until_proof(self) -> None:
        """Rings while the program mends a fault by itself, until the patient can call again."""
        if self._watch:
            self._recovering = True
            self._watch.fail(clock_s())
            self._ring(self._watch.deadline.alarm)

    def poll(self) -> None:
        # The window looks at the deadline too, so that it rings even while there is no guardian.
        if self._watch:
            self._ring(self._watch.due(clock_s()))
        for report in self.guardian.poll() if self.guardian else ():
            if isinstance(report, Pulse):
                self._pulse = report
            else:
                self.deliveries.add(report)
        # A test's time counts from its first sound, since the guardian may still be starting.
        if self.sounding or self._pulse.problem:
            self._test_ends_s = min(self._test_ends_s, time.monotonic() + self._test_s)
        if time.monotonic() > self._test_ends_s:
            self._end_test()
        if self.guardian and clock_s() >= self._repeat_s:
            self._send()

    def close(self) -> None:
        """Leaves the guardian, which rings if the watch is still on."""
        self._end_test()
        if self._keep_awake:
            self._keep_awake.close()
        if self.guardian:
            self.guardian.close(0.0 if self._watch or self._ringing else _GUARDIAN_LEAVES_S)
        self.guardian = None

    # What the windows show.

    @property
    def watched(self) -> Watched | None:
        return self._watch.watched if self._watch else None

    @property
    def in_daily_use(self) -> bool:
        return bool(self.watched and self.watched.paradigm)

    @property
    def unanswered(self) -> Ringing | None:
        return self._ringing if self._ringing and self._ringing.cause != "test" else None

    @property
    def ends_with_proof(self) -> bool:
        """Says whether the alarm will stop once the patient can call again. A call waits for a person."""
        return self._recovering and self._ringing is not None and self._ringing.cause != "call"

    @property
    def sounding(self) -> bool:
        return bool(self._pulse.sounding and self.guardian and self.guardian.responds)

    @property
    def needs_other_sound(self) -> bool:
        """Says whether the engine's sound must stand in for the siren. A test can wait for the siren."""
        return bool(self.unanswered or (self._ringing and self._pulse.problem)) and not self.sounding

    @property
    def screen_hidden(self) -> bool:
        return self._keep_awake is not None and self._keep_awake.screen_hidden

    @property
    def headline(self) -> str:
        alarm = self.unanswered
        return sentence(alarm.cause, alarm.name, alarm.time) if alarm else ""

    @property
    def allowed_s(self) -> float:
        """Returns how long it is until the alarm rings, if no proof comes."""
        return max(0.0, self._watch.deadline.due_s - clock_s()) if self._watch else 0.0

    @property
    def lacks_proof(self) -> bool:
        talking = self._watch is not None and self._watch.stage == "talking"
        return talking and self.allowed_s < (1 - _DOUBT_SHARE) * SILENCE_S["talking"]

    def warnings(self) -> list[str]:
        found = [] if self.unanswered else self.deliveries.failures()
        if self._pulse.problem:
            found.append(self._pulse.problem)
        if self._keep_awake and self._keep_awake.refused:
            found.append(_("This computer cannot be kept awake. Switch off its sleep and its screen saver."))
        if self.recovered:
            found.append(
                _("After a fault at {time:%H:%M} the program went back to Rest by itself.").format(
                    time=self.recovered.time.astimezone()
                )
            )
        return found

    def _begin(self, watched: Watched) -> None:
        store_watch(self._store.folder, watched)
        self._watch = Watch(watched, clock_s())
        self._keep_awake = self._keep_awake or KeepAwake()
        self._send()

    def _ring(self, ringing: Ringing | None) -> None:
        if more_urgent(self._ringing, ringing) is not self._ringing:
            self._ringing = ringing
            self._send()
            if self.unanswered:
                store_alarm(self._store.folder, ringing)

    def _end_alarm(self) -> None:
        ended = self.unanswered
        self._ringing = None
        if self._watch:
            self._watch.acknowledge(clock_s())
        self._send()
        store_alarm(self._store.folder, None)
        if ended and ended.cause == "cut_off" and ended.patient_id:
            with suppress(sqlite3.Error):
                self._store.audit(ended.patient_id, CUT_OFF, ended.time.isoformat())

    def _end_test(self) -> None:
        if self._ringing and not self.unanswered:
            self._ringing = None
            self._send()

    def _send(self) -> None:
        watch = self._watch
        orders = Orders(
            self._ringing,
            watch.deadline if watch else None,
            self.recovered is not None,
            bool(watch and watch.watched.simulated),
            self._output,
            self.program,
        )
        self._repeat_s = clock_s() + REPEAT_S
        self.guardian = self.guardian or Detached(GUARDIAN, self._store.folder)
        self.guardian.line.send(orders)

    def _take_over(self) -> None:
        """Rings for whatever the last start has left: a call, another alarm, or a watch that is still on."""
        store = self._store
        call = store.first_open_call()
        left = stored_watch(store.folder)
        ringing = more_urgent(
            Ringing("call", call.time, call.patient_id) if call else None, stored_alarm(store.folder)
        )
        ringing = more_urgent(ringing, Ringing("cut_off", now(), left.patient_id) if left else None)
        if not ringing:
            return
        patients = {each.id: each for each in store.patients()}
        if patient := patients.get(ringing.patient_id):
            with suppress(InputError):
                self.use(store.settings(patient.id))
        self._ring(replace(ringing, name=patient.name if patient else ""))
        if left and left.paradigm:
            patient = patients.get(left.patient_id)
            self._begin(replace(left, name=patient.name, simulated=patient.simulated) if patient else left)
            self.ring_until_proof()
        elif left:
            store_watch(store.folder, None)


def ring_without_window(folder: Path) -> None:
    """Rings for a watch or an alarm that was left on, where the program cannot open to take it over."""
    left = stored_watch(folder)
    ringing = more_urgent(stored_alarm(folder), Ringing("cut_off", now(), left.patient_id) if left else None)
    if ringing and not guardian_shows_itself(folder, _GUARDIAN_SHOWS_S):
        start_lone_guardian(Orders(ringing), folder)
