"""A few seconds of EEG, or of a small movement, ready to draw."""

from dataclasses import dataclass

from models.arrays import Floats


@dataclass(frozen=True)
class Traces:
    """Filtered EEG at about 100 samples a second."""

    span_s: float
    rate_hz: float
    microvolts: Floats
    """Shaped (samples, channels), newest last."""

    @staticmethod
    def stride(rate_hz: float) -> int:
        """Returns the step between samples at which about 100 a second are drawn."""
        return max(1, int(rate_hz / 100))


@dataclass(frozen=True)
class LevelTrace:
    """The level of a movement's model, with its threshold at 1. Times are before now, and so negative."""

    times_s: Floats
    levels: Floats
    detected_s: tuple[float, ...]
    sentence: str


@dataclass(frozen=True)
class MovementTrace:
    """The last seconds of each channel that could show a small movement."""

    span_s: float
    channels: tuple[str, ...]
    times_s: Floats
    shifts: Floats
    """Shaped (times, channels), as are the bursts. From 1 on they stand out."""
    bursts: Floats
    sentence: str
    level: LevelTrace | None
    """None without a model."""
