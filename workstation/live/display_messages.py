"""What passes between the engine and the patient display alone, beside each `Scene`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class OpenDisplay:
    full_screen: bool
    simulated: bool
    switch_keys: tuple[str, ...] = ()


@dataclass(frozen=True)
class ReleaseDisplay:
    """The run is over. A display on a monitor of its own keeps showing the text."""


@dataclass(frozen=True)
class DisplayState:
    visible: bool
    unplugged: bool = False
    tiled: bool = False
    """It has most of the only screen, and leaves the rest to the caregiver's window."""


@dataclass(frozen=True)
class DisplayCovered:
    covered: bool


@dataclass(frozen=True)
class DisplayClosed:
    """Someone closed the display, which stops any run but free use."""
