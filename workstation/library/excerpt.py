"""A few seconds of a recording, ready to draw."""

import numpy as np

from models.arrays import Floats
from models.signal.quality import eeg_band
from workstation.live.messages import Traces

SHOWN_S = 8.0
# The filter settles in the seconds before.
READ_S = SHOWN_S + 4.0


def traces_of(microvolts: Floats, rate_hz: float) -> Traces:
    """The end of `microvolts`, which should be `READ_S` long."""
    shown = eeg_band(rate_hz, microvolts.shape[1])(microvolts)[-round(SHOWN_S * rate_hz) :]
    stride = Traces.stride(rate_hz)
    return Traces(SHOWN_S, rate_hz / stride, shown[::stride].astype(np.float32))
