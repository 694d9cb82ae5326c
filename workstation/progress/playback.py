"""Reads EEG a few seconds at a time for drawing, so that hours of it need not fit into memory."""

import warnings

import mne
import numpy as np

from models.arrays import Floats
from models.errors import InputError
from models.signal.quality import eeg_band
from models.translation import _
from workstation.records.rows import RunRecord
from workstation.records.traces import Traces
from workstation.store.store import Store


class Playback:
    """Reads a stored run's EEG a few seconds at a time."""

    def __init__(self, store: Store, run: RunRecord) -> None:
        try:
            with warnings.catch_warnings(action="ignore"):
                self._raw = mne.io.read_raw_brainvision(store.recording_path(run), verbose="error")
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(_("The EEG of this run is not on this computer.")) from error
        self._rate_hz = float(self._raw.info["sfreq"])
        self.channels = [
            name
            for name, kind in zip(self._raw.ch_names, self._raw.get_channel_types(), strict=True)
            if kind == "eeg"
        ]
        self.seconds = float(self._raw.n_times / self._rate_hz)
        self.selections = store.selections(run.id)

    def traces(self, until_s: float) -> Traces:
        stop = max(1, round(until_s * self._rate_hz))
        start = max(0, stop - round(READ_S * self._rate_hz))
        samples = 1e6 * self._raw.get_data(self.channels, start, stop, verbose="error").T
        return traces_of(samples, self._rate_hz)


SHOWN_S = 8.0
# The filter settles in the seconds before.
READ_S = SHOWN_S + 4.0


def traces_of(microvolts: Floats, rate_hz: float) -> Traces:
    """Returns the end of `microvolts`, which should be `READ_S` long, ready to draw."""
    shown = eeg_band(rate_hz, microvolts.shape[1])(microvolts)[-round(SHOWN_S * rate_hz) :]
    stride = Traces.stride(rate_hz)
    return Traces(SHOWN_S, rate_hz / stride, shown[::stride].astype(np.float32))
