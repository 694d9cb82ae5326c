"""A patient with a small movement in front of the real engine, and what else moves their electrode."""

import heapq
from dataclasses import dataclass, replace
from functools import cache
from itertools import count
from pathlib import Path

import numpy as np

from devices.amplifiers.amplifier import AmplifierInfo, Chunk
from devices.channels import Montage
from devices.recordings.recording import Recording
from models.signal.edges import Edge
from paradigms.interfaces import Phase
from paradigms.switch.scanning import ScanBoard
from paradigms.symbols import DELETE, QUESTIONS, REST, YES
from tests.gestures import with_gestures
from workstation.calibration.movement.training import calibrate
from workstation.engine.clocks import VirtualClock
from workstation.engine.engine import Engine
from workstation.engine.presenter import VirtualPresenter
from workstation.records.rows import simulated_patient
from workstation.records.run_plan import Intent, RunPlan
from workstation.records.settings import Settings
from workstation.runs.stored_run import StoredRun
from workstation.simulation.follower import Follower
from workstation.simulation.typist import Typist

RATE_HZ = 128.0
LEAD = Montage.from_labels(["EOG"])
BLINK = 300 * np.hanning(round(0.4 * RATE_HZ))
# From the start of a drawn movement until its closing edge is known.
KNOWN_AFTER_S = 0.6
_NOISE = np.random.default_rng(0).normal(0, 8, round(200 * RATE_HZ))


@dataclass(frozen=True)
class Mover:
    """When a patient's movement comes after a cue, and how often it fails."""

    earliest_s: float = 0.3
    latest_s: float = 0.6
    misses: float = 0.0


RELIABLE = Mover()
UNEVEN = Mover(0.4, 1.4)
MISSING = Mover(misses=0.25)
LATE = Mover(5.0, 20.0)


def trained(background=_NOISE, cuts=(BLINK,), mover=RELIABLE):
    quiet = Recording(Path("lead.vhdr"), RATE_HZ, LEAD, np.asarray(background, np.float32)[:, None])
    return calibrate(
        [with_gestures(quiet, cuts, 0, latency_s=(mover.earliest_s, mover.latest_s))], Settings()
    )


@cache
def blink_model():
    return trained()


class Forehead:
    """One EOG lead, alone or beside a cap. It plays its background round and round, and adds movements."""

    def __init__(self, background=_NOISE, cap=None):
        self.fault = lambda values: values
        self.stalled = False
        self.kohm = {}
        self.info = AmplifierInfo("simulated", "Lead", RATE_HZ, LEAD, True)
        if cap:
            self.info = replace(cap.info, montage=Montage.from_labels([*cap.info.montage.names, "EOG"]))
        # Forward and then backward, so that no seam looks like a movement.
        self._background = np.concatenate([background, background[::-1]])
        self._cap, self._count, self._moves = cap, 0, []

    def move(self, start_s, cut=BLINK):
        self._moves.append((start_s, cut))

    def read(self, now_s):
        if self._cap:
            chunk = self._cap.read(now_s)
        else:
            first, self._count = self._count, int(now_s * RATE_HZ)
            chunk = Chunk(np.zeros((self._count - first, 0)), np.arange(first, self._count) / RATE_HZ)
        places = np.rint(chunk.times_s * RATE_HZ).astype(int)
        values = self._background[places % len(self._background)]
        self._moves = [(start_s, cut) for start_s, cut in self._moves if start_s > now_s - 3]
        for start_s, cut in self._moves:
            values = values + np.interp(places - start_s * RATE_HZ, np.arange(len(cut)), cut, 0, 0)
        samples = np.column_stack([chunk.samples, self.fault(values)]).astype(np.float32)
        return Chunk(samples[:0], chunk.times_s[:0]) if self.stalled else Chunk(samples, chunk.times_s)

    def impedances_kohm(self):
        return self.kohm


class DrawnSensor:
    """Gives a press for each movement that it is told of. One that comes during another is lost in it."""

    level, works = 0.0, True

    def __init__(self):
        self._starts_s, self._busy_s = [], -np.inf

    def move(self, start_s):
        heapq.heappush(self._starts_s, start_s)

    def push(self, samples, times_s):
        edges = []
        while self._starts_s and self._starts_s[0] + KNOWN_AFTER_S <= times_s[-1]:
            if (start_s := heapq.heappop(self._starts_s)) >= self._busy_s:
                edges += [Edge(True, start_s), Edge(False, start_s + KNOWN_AFTER_S)]
                self._busy_s = start_s + KNOWN_AFTER_S
        return edges


class Patient(Follower):
    """Moves at what they want. Where nothing is scanned they knock, about once a second or at their pace."""

    def __init__(self, mover, move, random):
        super().__init__(VirtualPresenter())
        self.mover, self.undoes, self.answer = mover, False, None
        self.reflex = 0.0
        """The share of all cues, decoys and steps that draw a movement, whatever the patient wants."""
        self._move, self._random = move, random
        self._free_s = 0.0

    def poll(self, now_s):
        scene = self._scene
        scanned = isinstance(scene.board, ScanBoard) and not (scene.board.waits or scene.paused)
        if now_s >= self._free_s and not scanned and (self.undoes or not self.satisfied):
            self._answer_from(max(now_s - 0.2, self._free_s))
        return super().poll(now_s)

    def _attended(self):
        if self.undoes:
            return DELETE
        if self._scene.page.phase is Phase.ASKED:
            return self.answer
        return super()._attended()

    def _react(self, stimulus, onset_s):
        if self._attended() in stimulus.symbols and onset_s >= self._free_s - 0.5:
            self._answer_from(onset_s)
        elif self.reflex and stimulus.duration_s > 0.2 and self._random.random() < self.reflex:
            self._move(onset_s + self._random.uniform(0.25, 0.45))

    def _answer_from(self, cue_s):
        start_s = cue_s + self._random.uniform(self.mover.earliest_s, self.mover.latest_s)
        self._free_s = start_s + KNOWN_AFTER_S
        if self._random.random() >= self.mover.misses:
            self._move(start_s)


class Bed:
    """Free use with a movement, which scans or, with a `cap` and its model, stands beside flashes."""

    tick_s = 0.1

    def __init__(
        self, store, mover=RELIABLE, seed=0, model=None, lead=None, beside=None, plan=None, **switch
    ):
        """Without a `model` the presses are drawn. `plan` holds fields of the `RunPlan`."""
        self.patient = patient = store.add_patient(simulated_patient("no-control"))
        self.lead, self.said, self.cut = lead or Forehead(), [], lambda: BLINK
        store.use_model(store.add_model(patient, model or _paced(mover), "movement", (), None, None))
        settings = Settings(paradigm="movement", countdown_s=0, eeg_budget_gb=0).within("switch", **switch)
        if beside:
            store.use_model(store.add_model(patient, beside, "matrix", (), None, None))
            settings = settings.changed(paradigm="matrix").within("switch", by_movement=True)
        plan = RunPlan(
            **{"kind": "free"} | (plan or {}), session_id=store.add_session(patient).id, settings=settings
        )
        self.stored = StoredRun(store, plan, self.lead, np.random.default_rng(seed), self.said.append)
        self.run, self.shell = self.stored.run, self.stored.application
        self.move = lambda start_s: self.lead.move(start_s, self.cut())
        if model is None:
            self.run.movement.sensor = DrawnSensor()
            self.move = self.run.movement.sensor.move
        self.user = Patient(mover, self.move, np.random.default_rng([seed, 1]))
        self.user.sit_down(Typist(self.stored.settings.grid, "en"))
        self.clock = VirtualClock()
        self.engine = Engine(self.lead, self.clock, self.user)
        self.engine.start(self.run)
        self.knocks = self.wakes = 0
        self.cued_s = self.longest_silence_s = self._proven_s = 0.0
        self.stray(None)

    def stray(self, gaps):
        """From now on something else moves the electrode too, after those gaps."""
        self._gaps = gaps or count(np.inf)
        self._stray_s = self.clock.now() + next(self._gaps)

    def go_on(self, seconds, *intents, until=lambda: False):
        """Returns the seconds until the intents were met or `until` held, or None."""
        self.user.want(*intents)
        start_s = self.clock.now()
        while self.clock.now() < start_s + seconds:
            self._tick()
            if (intents and self.user.satisfied) or until():
                return self.clock.now() - start_s
        return None

    def call(self, seconds=120):
        return self.go_on(seconds, Intent("help"))

    def ask(self, seconds=120, answer=YES):
        """Puts a question. Returns the seconds to the patient's `answer` or, with None, to anyone's."""
        self.engine.restart_trial(for_a_person=True)
        self.shell.ask("Is it warm enough?")
        before = self.count("answer")
        self.user.answer = answer
        return self.go_on(seconds, until=lambda: self.count("answer") > before)

    def rest(self):
        self.engine.restart_trial(for_a_person=True)
        self.shell.open(REST)

    def count(self, *kinds):
        return sum(each.kind in kinds for each in self.said)

    @property
    def silence_s(self):
        """How long it is since the last proof. At 40 s the watch rings."""
        return self.clock.now() - self._proven_s

    def _tick(self):
        called, proofs, resting = self.run.calls, self.run.usability.proofs, self.engine.scene.page.resting
        self.clock.advance(self.tick_s)
        while self._stray_s <= self.clock.now() + 1:
            self.move(self._stray_s)
            self._stray_s += next(self._gaps)
        self.engine.step()
        self.knocks += self.run.calls and not called
        self.cued_s += self.tick_s * self.run.calls
        self.wakes += resting and self.engine.scene.page.application_name not in (REST, QUESTIONS)
        self.longest_silence_s = max(self.longest_silence_s, self.silence_s)
        if self.run.usability.proofs != proofs:
            self._proven_s = self.clock.now()


def _paced(mover):
    model, spread_s = blink_model(), mover.latest_s - mover.earliest_s
    pace = {
        "latency_s": mover.earliest_s + spread_s / 2,
        "latest_s": mover.latest_s - spread_s / 20,
        "known_after_s": KNOWN_AFTER_S,
    }
    return replace(model, description=model.description.model_copy(update=pace))


def glances(per_minute, random):
    """Yields the gaps between natural eye movements, which come in runs."""
    while True:
        yield random.lognormal(np.log(60 / per_minute) - 0.5, 1.0)


def confirm(cues, starts_s, react=lambda beat: None):
    """Plays a confirmation to its end without the engine, and returns the seconds that it took.

    `starts_s` holds the stray movements. `react` gives the time from a beat to a movement, or None.
    """
    cues.start(now_s := 0.0, "")
    coming, starts_s = [], sorted(starts_s)
    while not cues.over:
        coming = coming or cues.plan(np.inf)
        if starts_s and starts_s[0] + KNOWN_AFTER_S < coming[0].due_s:
            now_s = (start_s := heapq.heappop(starts_s)) + KNOWN_AFTER_S
            coming = [] if cues.press(start_s, now_s) else coming
            continue
        now_s = (beat := coming.pop(0)).due_s
        if beat.duration_s > 0.2 and (delay_s := react(beat)) is not None:
            heapq.heappush(starts_s, now_s + delay_s)
        cues.observe(beat)
    return now_s
