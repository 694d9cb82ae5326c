"""The state that a simulated patient is in, and what goes on around the bed."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Ward:
    """Everything that makes a bedside harder than a laboratory. The default holds none of it."""

    asleep: bool = False
    """Closed eyes, strong alpha, spindles, slow waves and K-complexes. Nothing is attended."""
    breaths_per_minute: float = 0.0
    """The ventilator's rate; 0 without one."""
    suctions_per_hour: float = 0.0
    coughs_per_hour: float = 0.0
    gaze: tuple[float, float] | None = None
    """Where open eyes rest while nothing is attended, in shares of the board from its left and its top."""
    drift: float = 0.0
    """How far a two-class signal has moved toward its second class, as a share of the gap between them."""
    fatigue: float = 0.0
    """The share of each attended or willed response that is lost. Theta rises with it."""
    glances_per_minute: float = 0.0
    """Natural eye movements, in any direction and about as large as a willed glance."""
    spasms_per_hour: float = 0.0
    """Each is one to six jerks of the brow and the eyes, larger than any willed movement."""

    def __post_init__(self) -> None:
        hourly = (self.suctions_per_hour, self.coughs_per_hour, self.spasms_per_hour)
        if min(self.breaths_per_minute, self.glances_per_minute, *hourly) < 0:
            raise ValueError("A rate cannot be negative.")
        if not all(0 <= share <= 1 for share in (self.fatigue, *(self.gaze or ()))):
            raise ValueError("Fatigue and the place of the gaze are shares from 0 to 1.")


WARDS = {
    "quiet": Ward(),
    "asleep": Ward(asleep=True),
    # A turn lasts one and a half breaths: at 20 a minute with slow potentials, at 10 with imagery.
    "ventilated-20": Ward(asleep=True, breaths_per_minute=20),
    "ventilated-10": Ward(asleep=True, breaths_per_minute=10),
    "nursing": Ward(breaths_per_minute=14, suctions_per_hour=4, coughs_per_hour=30),
    "gaze-top-left": Ward(gaze=(0.1, 0.1)),
    "gaze-bottom-left": Ward(gaze=(0.1, 0.9)),
    "gaze-bottom-right": Ward(gaze=(0.78, 0.92)),
    "worn-out": Ward(breaths_per_minute=14, drift=0.5, fatigue=0.4),
    "looking-about": Ward(glances_per_minute=25),
    "spasms": Ward(breaths_per_minute=14, spasms_per_hour=30),
}
