"""Describes the resting EEG and the eye movements. Neither is a test of control."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from scipy import signal, stats

from devices.channels import position
from devices.recordings.events import EYE_STATES, without_discarded
from devices.recordings.recording import Recording
from models.arrays import Floats
from models.erp.features import EpochSettings, SignalPath
from models.errors import InputError
from models.translation import N_, _
from workstation.calibration.description import shared_channels
from workstation.calibration.pictures import curve, with_maps
from workstation.records.notes import Note, note
from workstation.records.screening import Picture
from workstation.records.settings import Settings

_WINDOW_S = 2.0
_HERTZ = np.arange(81) / _WINDOW_S
_ALPHA = (_HERTZ >= 8.0) & (_HERTZ <= 13.0)
BACK_OF_HEAD = -0.45
_CLEAR_RISE = 1.5
_FEWEST_WINDOWS = 8
_MOVEMENT_S = 2.0
_MOVEMENTS = {
    "blink": N_("Blink"),
    "lookleft": N_("Left"),
    "lookright": N_("Right"),
    "lookup": N_("Up"),
    "lookdown": N_("Down"),
}
_CLEAR_MOVEMENT_UV = 40.0


def _spectra(recordings: Sequence[Recording], state: str, channels: Sequence[str]) -> Floats:
    """Returns a state's spectra, shaped (windows, frequencies, channels), in steps of 0.5 Hz up to 40 Hz."""
    found = []
    for recording in recordings:
        width = round(_WINDOW_S * recording.rate_hz)
        samples = recording.samples[:, recording.montage.columns(channels)]
        for event in without_discarded(
            recording.events, [e for e in recording.events if e.trial_type == state]
        ):
            stop = min(len(samples), recording.sample_at(event.onset_s + event.duration_s))
            for start in range(recording.sample_at(event.onset_s), stop - width + 1, width):
                if np.isfinite(piece := samples[start : start + width]).all():
                    density = signal.periodogram(piece, recording.rate_hz, "hann", axis=0)[1][:81]
                    found.append(np.pad(density, ((0, 81 - len(density)), (0, 0))) + 1e-6)
    if len(found) < _FEWEST_WINDOWS:
        raise InputError(
            _("Eyes open and eyes closed each need {fewest_windows:g} s.").format(
                fewest_windows=_FEWEST_WINDOWS * _WINDOW_S
            )
        )
    return np.array(found)


def rest_spectra(recordings: Sequence[Recording], channels: Sequence[str]) -> list[Floats]:
    """Returns the spectra with the eyes open, and those with the eyes closed."""
    return [_spectra(recordings, state, channels) for state in EYE_STATES]


def alpha_power(spectra: Floats) -> Floats:
    """Returns the power from 8 to 13 Hz, shaped (windows, channels)."""
    return np.asarray(spectra[:, _ALPHA].sum(axis=1))


def alpha_rise(opened: Floats, closed: Floats, used: list[int]) -> float | None:
    """Returns how many times the alpha power rises in those channels, or None if it does not clearly."""
    rise = np.median(closed[:, used], axis=0) / np.median(opened[:, used], axis=0)
    times = float(np.exp(np.log(rise).mean()))
    p_value = stats.mannwhitneyu(
        *(each[:, used].mean(axis=1) for each in (opened, closed)), alternative="less"
    ).pvalue
    return None if times < _CLEAR_RISE or p_value > 0.01 else times


def describe_rest(recordings: Sequence[Recording], settings: Settings) -> tuple[Note, Picture]:
    channels = shared_channels(recordings, settings.left_out)[0]
    back = [index for index, name in enumerate(channels) if (position(name) or (0, 0))[1] < BACK_OF_HEAD]
    spectra = rest_spectra(recordings, channels)
    opened, closed = map(alpha_power, spectra)
    rise = np.median(closed, axis=0) / np.median(opened, axis=0)
    used = back or list(range(len(channels)))
    lines = [np.median(each[:, :, used].mean(axis=2), axis=0) for each in spectra]
    if (times := alpha_rise(opened, closed, used)) is None:
        finding = note("no alpha rise")
    elif back:
        peak_hz = _HERTZ[_ALPHA][lines[1][_ALPHA].argmax()]
        finding = note("alpha rise", times=times, peak_hz=float(peak_hz))
    else:
        finding = note("alpha rise, unplaced", times=times)
    picture = Picture(
        title=note("posterior spectra" if back else "all spectra"),
        across=N_("Frequency (Hz)"),
        up=N_("dB re 1 µV²/Hz"),
        curves=[
            curve(name, _HERTZ[2:], 10 * np.log10(line[2:]))
            for name, line in zip((N_("Eyes closed"), N_("Eyes open")), lines[::-1], strict=True)
        ],
    )
    limit = float(max(6, np.ceil(10 * np.log10(rise.max()))))
    maps = {"8–13 Hz": 10 * np.log10(rise)}
    return finding, with_maps(picture, note("alpha maps", limit=limit), maps, channels, limit)


def describe_eyes(recordings: Sequence[Recording], settings: Settings) -> tuple[Note, Picture]:
    channels = shared_channels(recordings, settings.left_out, ("eeg", "eog"))[0]
    if not (near := [channels.index(name) for name in recordings[0].montage.near_eyes if name in channels]):
        raise InputError(_("No channel lies near the eyes."))
    shape = EpochSettings((0.1, 10.0), (1, 2), _MOVEMENT_S + 0.2, 44, -0.2)
    found = defaultdict(list)
    for recording in recordings:
        path = SignalPath(shape, recording.rate_hz, recording.montage.columns(channels), [])
        events = without_discarded(
            recording.events, [e for e in recording.events if e.trial_type in _MOVEMENTS]
        )
        epochs = path.epochs(
            recording.samples, np.array([recording.sample_at(e.onset_s) for e in events], int)
        )
        for event, epoch in zip(events, epochs, strict=True):
            if np.isfinite(epoch).all():
                found[_MOVEMENTS[event.trial_type]].append(epoch - epoch[:, :4].mean(axis=1, keepdims=True))
    # Medians, so that a chance blink is not taken for one on command.
    usual = {name: np.median(epochs, axis=0) for name, epochs in found.items() if len(epochs) >= 3}
    if not usual:
        raise InputError(_("Each movement needs three tries."))
    clear = [name for name, epoch in usual.items() if np.abs(epoch[near]).max() > _CLEAR_MOVEMENT_UV]
    finding = note("eyes move", clear=len(clear), tried=len(usual)) if clear else note("eyes still")
    best = {name: near[int(np.abs(epoch[near]).max(axis=1).argmax())] for name, epoch in usual.items()}
    curves = [curve(name, shape.times_s, epoch[best[name]]) for name, epoch in usual.items()]
    picture = Picture(
        title=note("eye curves"),
        across=N_("Time from the command (s)"),
        up="µV",
        curves=curves,
    )
    maps = {name: epoch[:, np.abs(epoch[best[name]]).argmax()] for name, epoch in usual.items()}
    return finding, with_maps(picture, note("eye maps", limit=100.0), maps, channels, 100.0)
