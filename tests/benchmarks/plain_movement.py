"""Three plain classifiers of `move` against `still` in one channel, to compare the detector with."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import signal
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

NAMES = ("Band power", "Peak to peak", "Matched filter")
_BANDS_HZ = ((0.3, 2), (2, 4), (4, 8), (8, 13), (13, 20), (20, 32), (32, 48))
_SLOW_HZ, _TEMPLATE = 32, 28


def _trials(recording):
    """Returns each trial's log band powers, its slow wave, and whether it is `move`."""
    rate_hz, events = recording.rate_hz, recording.events
    values = recording.samples[:, 0] - recording.samples[0, 0]
    starts = np.array([recording.sample_at(event.onset_s) for event in events])
    rows = starts[:, None] + np.arange(round(events[0].duration_s * rate_hz))
    hertz, power = signal.periodogram(values[rows], rate_hz, window=("tukey", 0.2))
    bands = np.log([power[:, (hertz >= low) & (hertz < high)].mean(axis=1) for low, high in _BANDS_HZ]).T
    slow = signal.sosfilt(signal.butter(2, (0.3, 12), "band", fs=rate_hz, output="sos"), values)
    moved = np.array([event.trial_type == "move" for event in events])
    return bands, slow[rows[:, :: int(rate_hz // _SLOW_HZ)]], moved


def _above_best_cut(training, moved, testing):
    cuts = np.convolve(np.sort(training), [0.5, 0.5], "valid")
    right = ((training > cuts[:, None]) == moved).mean(axis=1)
    return testing > np.median(cuts[right == right.max()])


def _windows(slow):
    windows = sliding_window_view(slow, _TEMPLATE, axis=1)
    return windows - windows.mean(axis=2, keepdims=True)


def _template(windows, moved):
    """Starts from the classes' greatest difference, and aligns the `move` trials with it three times."""
    moves = windows[moved]
    template = max(np.median(moves, axis=0) - np.median(windows[~moved], axis=0), key=np.linalg.norm)
    for _round in range(3):
        places = np.argmax(moves @ template / np.linalg.norm(moves, axis=2), axis=1)
        template = np.median(moves[np.arange(len(moves)), places], axis=0)
    return template


def plain_accuracies(train, test):
    """Returns each classifier's share of test trials right, in the order of `NAMES`."""
    (bands, slow, moved), (test_bands, test_slow, truth) = _trials(train), _trials(test)
    template = _template(_windows(slow), moved)
    matched, test_matched = ((_windows(each) @ template).max(axis=1) for each in (slow, test_slow))
    decisions = (
        LinearDiscriminantAnalysis("lsqr", shrinkage="auto").fit(bands, moved).predict(test_bands),
        _above_best_cut(np.ptp(slow, axis=1), moved, np.ptp(test_slow, axis=1)),
        _above_best_cut(matched, moved, test_matched),
    )
    return [np.mean(each == truth) for each in decisions]
