"""The engine bears an amplifier's bursts, and still notices when it stalls."""

import numpy as np

from devices.amplifiers.amplifier import Chunk
from devices.amplifiers.stream_health import StreamHealth
from tests.movement_presses import RATE_HZ, UNEVEN, Bed, Forehead
from workstation.engine.engine import NO_SIGNAL
from workstation.safety.watch import SILENCE_S

NIGHT = {"resting": True, "night": True}


class BehindADongle(Forehead):
    def __init__(self, burst_s):
        super().__init__()
        self._burst_s, self._due_s, self._health = burst_s, 0.0, StreamHealth(RATE_HZ)

    def read(self, now_s):
        samples, times_s = np.empty((0, 1), np.float32), np.empty(0)
        if now_s >= self._due_s:
            chunk = super().read(self._due_s)
            samples, times_s, self._due_s = chunk.samples, chunk.times_s, self._due_s + self._burst_s
        self._health.note_delivery(len(samples), now_s)
        return Chunk(samples, times_s, burst_s=self._health.burst_s)


def settled(store, burst_s=1.0, **more):
    bed = Bed(store, lead=BehindADongle(burst_s), plan=NIGHT, **more)
    bed.tick_s = 0.2
    bed.go_on(10)
    return bed


def test_bursts_of_a_second_are_no_fault_and_a_stall_is_one_within_two_seconds(store):
    bed = settled(store)
    assert bed.go_on(45, until=lambda: bed.engine.fault) is None
    assert bed.longest_silence_s < 20
    bed.lead.stalled = True
    assert bed.go_on(5, until=lambda: bed.engine.fault is NO_SIGNAL) < 2.1
    bed.go_on(41)
    assert bed.silence_s > SILENCE_S["talking"]


def test_stalls_that_keep_coming_between_bursts_end_the_proofs(store):
    bed = settled(store)
    for _ in range(11):
        for bed.lead.stalled, seconds in ((True, 2), (False, 4)):
            bed.go_on(seconds)
    assert bed.silence_s > SILENCE_S["talking"]


def test_bursts_too_long_to_bear_end_the_proofs(store):
    bed = settled(store, burst_s=2.5)
    bed.go_on(45)
    assert bed.silence_s > SILENCE_S["talking"]


def test_a_movement_calls_through_bursts(store):
    assert settled(store, mover=UNEVEN).call(60)
