import numpy as np

from devices.amplifiers.amplifier import AmplifierInfo
from devices.channels import Montage
from workstation.live.monitoring.monitor import Monitor
from workstation.records.settings import ImpedanceLimits


def test_a_large_cap_is_judged_whole_at_first_and_then_in_turns():
    monitor = Monitor(AmplifierInfo("lsl", "Large", 1000.0, Montage.from_labels([""] * 64), True))
    samples = np.random.default_rng(0).normal(0, 10, (4000, 64))

    def bad():
        monitor.look_again(True)
        contacts = monitor.contacts({}, ImpedanceLimits())
        assert len(contacts) == monitor.spectrum.decibels.shape[1] == 64
        return [place for place, contact in enumerate(contacts) if contact.grade == "bad"]

    monitor.push(samples * (np.arange(64) != 40))
    assert bad() == [40]
    monitor.push(np.tile(samples * (np.arange(64) != 63), (3, 1)))
    looks = [bad() for _ in range(7)]
    assert (looks[0], looks[-1]) == ([40], [63])
    assert monitor.spectrum.decibels.mean(axis=0).argmin() == 63
    monitor.push(np.full_like(samples, np.nan))
    monitor.look_again(True)
    assert (monitor.contacts({}, ImpedanceLimits()), monitor.spectrum) == ((), None)
