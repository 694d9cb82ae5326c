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
        """About 100 samples a second are drawn."""
        return max(1, int(rate_hz / 100))


@dataclass(frozen=True)
class MovementTrace:
    """The last seconds of a small movement's level, with its threshold at 1."""

    span_s: float
    times_s: Floats
    """Before now, and so negative."""
    levels: Floats
    detected_s: tuple[float, ...]
    """When each movement began that the model has found."""
    caption: str
    """Says which channel is drawn, and what can be seen in it."""
    peaks: tuple[tuple[str, float], ...]
    """The highest level of each of the strongest channels, strongest first."""
    has_model: bool
