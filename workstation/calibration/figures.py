"""The arrays behind each kind of calibration's pictures."""

from dataclasses import dataclass

from models.arrays import Floats


@dataclass(frozen=True)
class ErpFigures:
    """Rows follow the model's channels; curves start at one round."""

    times_s: Floats
    positions: Floats
    """NaN for a channel whose place is unknown."""
    target_uv: Floats
    nontarget_uv: Floats
    signed_r2: Floats
    estimated_accuracy: Floats
    observed_accuracy: Floats
    bits_per_minute: Floats
    target_scores: Floats
    """Held out and standardized, as are the non-targets'. NaN is a rejected epoch."""
    nontarget_scores: Floats


@dataclass(frozen=True)
class ImageryFigures:
    """Where there is an axis of classes, it comes first; then channels, frequencies and times."""

    positions: Floats
    hertz: Floats
    times_s: Floats
    spectra_db: Floats
    change_db: Floats
    """Against the time before the cue."""
    band_r2: Floats
    csp_patterns: Floats
    slow_r2: Floats


@dataclass(frozen=True)
class ScpFigures:
    """Rows are negativity, then positivity, and for the rates their total."""

    times_s: Floats
    curves_uv: Floats
    thresholds_uv: Floats
    response_rates: Floats


@dataclass(frozen=True)
class MovementFigures:
    """Rows are the trials in order of time. Levels have the threshold at 1."""

    times_s: Floats
    """From the cue."""
    levels: Floats
    """Shaped (trials, times), by the finished model. NaN where a trial has ended or the signal is missing."""
    moved: Floats
    """1 for a `move` trial, and 0 for a `still` one."""
    peaks: Floats
    """Each trial's highest level, held out."""
    latencies_s: Floats
    """From the cue to the first press, held out. NaN where there was none."""
