"""What the first-contact check makes of a live amplifier whose samples stop changing."""

import time
from contextlib import closing
from types import SimpleNamespace
from unittest.mock import Mock

import numpy as np
import pytest

from devices.amplifiers.amplifier import AmplifierChoice
from devices.amplifiers.live import LiveAmplifier
from devices.amplifiers.source import Description
from devices.channels import Montage
from tests.listening import until
from workstation.engine.clocks import RealClock
from workstation.live import sampling
from workstation.live.messages.display_and_sound import UseSound
from workstation.live.messages.to_engine import TakeStretch
from workstation.records.settings import SoundSettings
from workstation.sessions.first_contact import _judge_stream

RATE_HZ = 250.0


class Prepared:
    """A source that gives these samples, a tenth of a second with each pull."""

    description = Description(
        "Prepared", RATE_HZ, Montage.from_labels(["Fz", "Cz", "Pz"]), (1.0,) * 3, True, exact_times=True
    )

    def __init__(self, samples):
        self._samples, self._start_s = samples, time.perf_counter()
        self.sent = 0

    def pull(self):
        rows = np.arange(self.sent, min(self.sent + 25, len(self._samples)))
        self.sent += len(rows)
        return self._samples[rows], self._start_s + rows / RATE_HZ

    def pull_markers(self):
        return []

    def impedances_kohm(self):
        return []

    def close(self):
        pass


def played(samples):
    amplifier = LiveAmplifier(lambda: Prepared(samples), AmplifierChoice("lsl", ""))
    with closing(amplifier):
        until(lambda: amplifier.health.counts[0] == len(samples))
    return amplifier


@pytest.mark.parametrize(
    ("stale", "value", "share"),
    [(np.s_[500:600], 7.0, 0.1), (np.s_[500:600], np.nan, 0.1), (np.s_[:500], 0, 0)],
)
def test_frozen_and_empty_samples_count_as_lost_once_there_has_been_a_signal(stale, value, share):
    samples = np.random.default_rng(0).normal(0, 15, (1000, 3))
    samples[stale] = value
    due, lost = played(samples).health.counts
    assert lost / due == pytest.approx(share, abs=0.012)


def test_a_flat_signal_is_put_down_to_the_reference_and_the_beep_sounds_in_the_room(monkeypatch):
    monkeypatch.setattr(sampling, "STRETCH_S", 1e-9)
    devices = Mock(amplifier=played(np.zeros((300, 3))), clock=RealClock())
    command, presenter = TakeStretch("open", UseSound(SoundSettings())), Mock()
    run = sampling.SamplingRun(command, SimpleNamespace(devices=devices), presenter)
    run.begin(1.0, 0)
    stretch = run.end(until(run.step), "").stretch
    _rate, lost = _judge_stream([stretch], RATE_HZ)
    assert "every channel is flat. Check the reference" in lost.reason
    assert [name for name, *_arguments in presenter.sound.method_calls] == ["use", "play"]
