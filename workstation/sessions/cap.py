"""Which of the cap's electrodes need the caregiver's hand."""

import time
from collections.abc import Callable, Collection

from workstation.engine.usability import SPARE_SHARE
from workstation.live.contacts import Contact
from workstation.live.link import EngineLink
from workstation.live.messages.to_engine import MeasureImpedances

_GOOD_LOOKS = 3
# About five seconds, in which the filters settle and a mark may still go away.
_USABLE_LOOKS = 12
_READING_LASTS_S = 15.0


class Cap:
    """Follows the electrodes that are needed until they are good enough to start."""

    def __init__(self, engine: EngineLink, electrodes: Callable[[], Collection[str]]) -> None:
        """`electrodes` returns those that today's way needs."""
        self._engine = engine
        self._electrodes = electrodes
        self._good_looks = self._usable_looks = 0
        self._readings: list[float | None] = []
        self._read_s = 0.0
        self._outdated = False
        """The impedances are old and cannot be read again, so the signal alone counts."""

    @property
    def contacts(self) -> list[Contact]:
        """An input for the eyes or a muscle may have no grade. The check then shows whether it works."""
        graded = self._engine.signal.contacts
        needed = self._electrodes()
        found = [each for each in graded if each.channel in needed]
        info = self._engine.amplifier
        if info is None or (info.montage.eeg and not graded):
            return []
        spare = set(info.montage.names) - {each.channel for each in graded}
        return found + [Contact(name, None, "ungraded", None, None, "") for name in needed if name in spare]

    @property
    def poor(self) -> list[Contact]:
        return [each for each in self.contacts if each.grade == "bad" and (each.fault or not self._outdated)]

    @property
    def ungraded(self) -> list[str]:
        return [each.channel for each in self.contacts if each.grade == "ungraded"]

    @property
    def will_do(self) -> bool:
        """Whether the cap will do without its poor electrodes."""
        poor, needed = len(self.poor), len(self.contacts)
        return poor < needed and poor <= max(1, SPARE_SHARE * needed)

    @property
    def sits_well(self) -> bool:
        return self._good_looks >= _GOOD_LOOKS

    @property
    def stays_usable(self) -> bool:
        """Says whether it has long been good enough without the poor ones, for when nobody can mend them."""
        return self._usable_looks >= _USABLE_LOOKS

    def measure(self, only: tuple[str, ...] = ()) -> None:
        self._readings, self._read_s, self._good_looks = [], time.monotonic(), 0
        self._usable_looks = 0
        if (info := self._engine.amplifier) and info.measures_impedance:
            self._engine.send(MeasureImpedances(only))

    def look(self) -> None:
        """Judges the cap again, and renews old impedances.

        Most amplifiers read impedances only when asked, or only once, so gel would not clear a mark.
        """
        if (readings := [contact.kohm for contact in self.contacts]) != self._readings or not readings:
            self._readings, self._read_s, self._outdated = readings, time.monotonic(), False
        elif time.monotonic() > self._read_s + _READING_LASTS_S and any(not each.fault for each in self.poor):
            self._outdated = not (self._engine.amplifier and self._engine.amplifier.measures_impedance)
            if not self._outdated:
                self.measure(tuple(each.channel for each in self.poor))
        self._good_looks = self._good_looks + 1 if self.contacts and not self.poor else 0
        self._usable_looks = self._usable_looks + 1 if self.will_do else 0
