"""A patient's ways of talking in daily use: a switch, a small movement or EEG, one behind the other."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from workstation.protocols.registry import PARADIGMS, find_paradigm
from workstation.protocols.spec import ParadigmSpec
from workstation.records.prescription import Prescription
from workstation.records.rows import ModelRecord
from workstation.records.settings import Settings
from workstation.store.store import Store

Standing: TypeAlias = Literal["", "passed", "doubtful", "unchecked"]
"""What the day's check has shown. It holds until Finish, so that nobody is woken for another."""


@dataclass(frozen=True)
class Way:
    """One way of talking, with what must be put on the patient for it."""

    paradigm: str
    settings: Settings
    cap: tuple[str, ...] = ()
    """The electrodes for the EEG, if it reads that."""
    at_movement: tuple[str, ...] = ()
    """The electrodes for the movement, if that scans or stands beside the EEG."""

    @property
    def spec(self) -> ParadigmSpec:
        return find_paradigm(self.paradigm)

    @property
    def electrodes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*self.cap, *self.at_movement]))

    @property
    def takes_switch(self) -> bool:
        """Whether a switch must be plugged in: to scan with, or as a shortcut."""
        switch = self.settings.switch
        return not self.spec.needs_eeg or bool(switch.key and switch.shortcut)


def movement_in_use(store: Store, patient_id: str) -> ModelRecord | None:
    """Returns the model of the patient's small movement, if they have one."""
    models = (store.model_in_use(patient_id, name) for name, spec in PARADIGMS.items() if spec.scans)
    return next(filter(None, models), None)


def ways_of(prescription: Prescription, settings: Settings, at_movement: Sequence[str] = ()) -> list[Way]:
    """Returns the set-up's ways in order. `at_movement` are the channels that the movement's model reads."""
    beside = settings.switch.by_movement and settings.switch.shortcut
    ways = []
    for name in prescription.ways:
        spec = find_paradigm(name)
        moves = spec.needs_eeg and (spec.scans or beside)
        cap = () if spec.scans else prescription.cap
        ways.append(Way(name, settings.changed(paradigm=name), cap, tuple(at_movement) if moves else ()))
    return ways


def stored_ways(store: Store, patient_id: str, prescription: Prescription) -> list[Way]:
    """Returns the set-up's ways with the patient's stored settings and movement."""
    movement = movement_in_use(store, patient_id)
    return ways_of(prescription, store.settings(patient_id), movement.channels if movement else ())


class Ways:
    """Which way is in use between Start and Finish, and what the check of each has shown."""

    def __init__(self, ways: Sequence[Way], paradigm: str = "") -> None:
        """Begins with `paradigm` if that is one of the ways, and otherwise with the first."""
        self.all = tuple(ways)
        self.chosen = next((way for way in ways if way.paradigm == paradigm), ways[0])
        """The one whose electrodes are on the patient."""
        self.present = self.chosen
        """The chosen one, or another that stands in for it while an electrode is lost."""
        self.lost: tuple[str, ...] = ()
        """The electrodes that are done without."""
        self.check_wanted = True
        self._standings: dict[str, Standing] = {}

    @property
    def others(self) -> list[Way]:
        """All ways but the present one, beginning with the next."""
        return self._after(self.present)

    @property
    def stands_in(self) -> bool:
        return self.present is not self.chosen

    @property
    def standing(self) -> Standing:
        if self.present.spec.morning_check is None:
            return "passed"
        return self._standings.get(self.present.paradigm, "")

    @standing.setter
    def standing(self, standing: Standing) -> None:
        self._standings[self.present.paradigm] = standing

    def choose(self, paradigm: str) -> None:
        """Changes to that way. Its electrodes may have been off, so it is checked anew."""
        self.chosen = self.present = next(way for way in self.all if way.paradigm == paradigm)
        self.lost = ()
        self.check_wanted = True
        self._standings.clear()

    def do_without(self, lost: Collection[str]) -> None:
        """Notes the electrodes that stay lost, and gives the chosen way another try on the rest."""
        self.lost = tuple(lost)
        # A stand-in that has passed is not given up for a way that would need a check.
        if self.check_wanted or self._standings.get(self.chosen.paradigm) or not self.standing:
            self.present = self.chosen

    def give_way(self) -> bool:
        """Lets the next way stand in that works on electrodes which are on. Returns whether there is one.

        A switch never stands in unasked. Nothing shows that it is out of reach, so no alarm would ring.
        """
        worn = set(self.chosen.electrodes)
        able = [way for way in self._after(self.chosen) if way.electrodes and set(way.electrodes) <= worn]
        if self.present in able:
            able = able[able.index(self.present) + 1 :]
        if able:
            self.present = able[0]
        return bool(able)

    def _after(self, way: Way) -> list[Way]:
        place = self.all.index(way)
        return [*self.all[place + 1 :], *self.all[:place]]
