"""Tells a press of the switch from a twitch, a bounce, a hold for Help and a fault."""

import math
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, model_validator

_STUCK_AFTER_S = 5.0
# This is twice as long as a slow ventilator's breath.
_QUIET_S = 20.0
# A switch that is leaned on again and again calls this often, and then once in this time.
_MOST_HOLDS = 3
_HOLDS_APART_S = 600.0


class SwitchSettings(BaseModel):
    """A switch that arrives as a key, and how a switch or a small movement scans."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    key: str = ""
    """As Qt names it, such as F8. Empty if the patient has no switch."""
    second_key: str = ""
    """A second switch, which moves the scan on. With one, the scan does not move by itself."""
    shortcut: Literal["", "help", "wake", "undo"] = ""
    """What it does beside EEG."""
    by_movement: bool = False
    """Beside EEG, the patient's small movement gives presses too."""
    by_ear: bool = False
    layout: Literal["likely", "abc"] = "likely"
    """Scanning's own keyboard, with the likely keys first, or that of the flashing matrix."""
    step_s: float = Field(1.5, ge=0.3, le=20)
    hold_s: float = Field(0.05, ge=0, le=3)
    guard_s: float = Field(0.5, ge=0, le=10)
    """After a press, no other counts for this long."""
    help_hold_s: float = Field(0.0, ge=0, le=20)
    """Held for this long beyond `hold_s`, the switch calls for help. 0 is never."""
    clicks: bool = True

    @model_validator(mode="before")
    @classmethod
    def _keep_layout(cls, fields: Any, info: ValidationInfo) -> Any:
        """Leaves whoever had a switch in an earlier release on the keyboard that they have learnt."""
        if info.mode == "json" and isinstance(fields, dict) and fields.get("key"):
            return {"layout": "abc"} | fields
        return fields

    @property
    def key_names(self) -> tuple[str, ...]:
        """The key that picks, and then the one that moves on, as far as there are any."""
        return tuple(filter(None, (self.key, self.second_key))) if self.key else ()


class SwitchGate:
    """Turns a switch's edges into presses.

    A press counts once it is let go, so a switch that sticks chooses nothing.
    """

    def __init__(self, settings: SwitchSettings) -> None:
        self.settings = settings
        self.presses = 0
        self.streak = 0
        """Counts the presses since the switch was last quiet."""
        self.last_press_s = -math.inf
        self._down_s: dict[bool, float] = {}
        """Since when each switch is down, by whether it is the second."""
        self._let_go_s = {False: -math.inf, True: -math.inf}
        self._holds = 0
        """Counts the holds since the switch was last left alone."""
        self._last_hold_s = self._last_call_s = -math.inf
        """When the latest hold began, and the latest that called."""

    def take(self, down: bool, now_s: float, second: bool = False) -> float | None:
        """Returns when the press began, if this has ended one that counts."""
        stuck = self.stuck(now_s)
        called = self._has_called and not second
        began_s = self._down_s.pop(second, None)
        if down:
            self._down_s[second] = now_s
        if down or stuck or called or began_s is None:
            return None
        if now_s - began_s < self.settings.hold_s or began_s - self._let_go_s[second] < self.settings.guard_s:
            return None
        self.streak = 1 if self.quiet(began_s) else self.streak + 1
        self.presses += 1
        self.last_press_s = self._let_go_s[second] = now_s
        return began_s

    def holds_for_help(self, now_s: float) -> bool:
        """Returns True once for a hold, as soon as it has lasted long enough to call."""
        down_s = self._down_s.get(False)
        needed_s = self.settings.help_hold_s
        if not needed_s or down_s is None or down_s == self._last_hold_s or self.stuck(now_s):
            return False
        if now_s - down_s < self.settings.hold_s + needed_s:
            return False
        self._holds = 1 if down_s - self._last_hold_s > _HOLDS_APART_S else self._holds + 1
        self._last_hold_s = down_s
        if self._holds <= _MOST_HOLDS or down_s - self._last_call_s >= _HOLDS_APART_S:
            self._last_call_s = down_s
        return self._has_called

    @property
    def has_picked(self) -> bool:
        """Whether the switch that picks has been pressed. The second alone cannot call."""
        return self._let_go_s[False] > -math.inf

    def quiet(self, now_s: float) -> bool:
        """Returns whether the last press is so long ago that nothing keeps pressing."""
        return now_s - self.last_press_s > _QUIET_S

    def stuck(self, now_s: float) -> bool:
        """Returns whether a switch is still down well after any press or hold would have ended."""
        longest_s = self.settings.hold_s + _STUCK_AFTER_S
        return any(
            now_s - down_s > longest_s + (0.0 if second else self.settings.help_hold_s)
            for second, down_s in self._down_s.items()
        )

    @property
    def _has_called(self) -> bool:
        """Whether the switch is down in a hold that has called for help."""
        return self._down_s.get(False) == self._last_call_s
