"""An impedance that a stream read once must not ring the alarm all day."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from devices.amplifiers.simulated import SimulatedAmplifier
from devices.synthetic.head import CAP, Head
from devices.synthetic.profiles import PROFILES
from tests.signal_faults import described
from workstation.safety import movement_check, signal_check

MOVEMENT = SimpleNamespace(channels=("Cz",), kind="burst")
CHECKS = [
    (
        lambda amplifier: signal_check.SignalCheck(amplifier, described(CAP, None, ()), 10.0),
        signal_check.LOOSE,
    ),
    (lambda amplifier: movement_check.MovementCheck(amplifier, MOVEMENT, 10.0), movement_check.LOOSE),
]


@pytest.mark.parametrize(("check_of", "loose"), CHECKS)
def test_a_streams_high_impedance_is_a_lost_contact_only_while_it_is_being_measured(check_of, loose):
    head, kohm = SimulatedAmplifier(Head(PROFILES["typical"], 1)), dict.fromkeys(CAP, 500.0)
    check = check_of(SimpleNamespace(info=replace(head.info, kind="lsl"), impedances_kohm=kohm.copy))

    def problems(seconds, measured):
        found = []
        for second in seconds:
            kohm["Cz"] += measured
            check.add_samples(head.read(second).samples)
            found.append(check.problem)
        return found

    assert loose not in problems(range(1, 21), measured=False)
    assert check.judged
    assert problems(range(21, 41), measured=True)[-1] == loose
    assert problems(range(41, 91), measured=False)[-1] is None
