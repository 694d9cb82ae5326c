"""BrainFlow's real driver, on a pseudo-terminal with a pretend Cyton behind it."""

import sys
from contextlib import closing

import numpy as np
import pytest

from devices.amplifiers.brainflow import BoardSource
from devices.amplifiers.catalogue import open_amplifier
from models.errors import InputError
from tests.listening import Listener, until
from tests.pretend_cyton import SECOND, WINDOWS, PretendCyton, Ruler

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")


@pytest.mark.long
@pytest.mark.parametrize(("daisy", "burst_bytes"), [(True, WINDOWS), (False, SECOND)])
def test_each_sample_gets_its_true_time_through_bursts_and_losses(tmp_path, daisy, burst_bytes):
    cyton = PretendCyton(tmp_path / "port", Ruler(), daisy, burst_bytes, loss=0.02)
    with closing(cyton), closing(open_amplifier(cyton.choice(), 0.0)) as amplifier:
        listener = Listener(amplifier).take(8 * amplifier.info.rate_hz)
        until(lambda: "Latency Timer" in " ".join(amplifier.health.remarks))
    numbers, step = listener.samples[:, 0], 2 if daisy else 1
    # No sample is made up or left out, and so there is no gap either.
    assert numbers[-1] - numbers[0] == pytest.approx(step * (len(numbers) - 1), abs=step + 0.1)
    # A busy computer delays the board itself. Stamped on arrival, samples are a quarter of a second late.
    assert np.median(np.abs(listener.times_s - cyton.start_s - numbers / 250)[-250:]) < 0.05
    assert listener.chunks[-1].burst_s == pytest.approx(burst_bytes / 33 / 250, rel=0.3)


def test_a_board_that_is_switched_off_and_a_missing_dongle_are_told_apart(tmp_path):
    with closing(PretendCyton(tmp_path / "port", Ruler())) as cyton:
        cyton.do("switch", False)
        with pytest.raises(InputError, match="switch it on"):
            BoardSource(cyton.choice())
        cyton.do("unplug")
        with pytest.raises(InputError, match="check its port"):
            BoardSource(cyton.choice())
