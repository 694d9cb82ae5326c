"""A stored run, a few seconds at a time. Hours of it never have to fit into memory."""

import warnings

import mne

from models.errors import InputError
from workstation.library.excerpt import READ_S, traces_of
from workstation.live.messages import Traces
from workstation.store.records import RunRecord
from workstation.store.store import Store


class Playback:
    def __init__(self, store: Store, run: RunRecord) -> None:
        try:
            with warnings.catch_warnings(action="ignore"):
                self._raw = mne.io.read_raw_brainvision(store.recording_path(run), verbose="error")
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError("The EEG of this run is not on this computer.") from error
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
