"""What the Amplifier page remembers. It belongs to the computer and its amplifiers, not to a patient."""

import json
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Self

from pydantic import BaseModel, ConfigDict, ValidationError

from devices.amplifiers.amplifier import AmplifierChoice
from devices.whole_files import read_either, write_twice
from models.errors import InputError
from models.translation import _

AMPLIFIERS = "amplifiers.json"
_STEADY_S = 0.01


class Timing(BaseModel):
    """The delay from presenting a stimulus to the moment that it shows in an amplifier's samples."""

    model_config = ConfigDict(frozen=True)

    delay_s: float
    jitter_s: float
    found: int
    presented: int

    @property
    def is_steady(self) -> bool:
        return self.jitter_s <= _STEADY_S


class AmplifierSetup(BaseModel):
    """This computer's channel maps, measured latencies and LSL switches."""

    model_config = ConfigDict(frozen=True)

    local_network: bool = False
    sends_markers: bool = False
    channel_maps: dict[str, tuple[str, ...]] = {}
    last_board: tuple[str, str, str] = ("", "", "")
    """Board, port and device."""

    timings: dict[str, Timing] = {}

    @classmethod
    def load(cls, folder: Path) -> Self:
        try:
            return read_either(folder / AMPLIFIERS, cls.model_validate_json)
        except (OSError, ValidationError) as error:
            # Also if its twin is still there and damaged, or deleting it would be no way out.
            if not (folder / AMPLIFIERS).exists():
                return cls()
            raise InputError(
                _("{folder} is damaged; delete it and set the channel maps again.").format(
                    folder=folder / AMPLIFIERS
                )
            ) from error

    def save(self, folder: Path) -> None:
        write_twice(folder / AMPLIFIERS, self.model_dump_json(indent=1).encode())

    def completed(self, choice: AmplifierChoice, known_names: Iterable[str] = ()) -> AmplifierChoice:
        """Adds that amplifier's channel map, the switch for markers, and the channels that a patient uses."""
        return replace(
            choice,
            channel_map=self.channel_maps.get(_key(choice), ()),
            sends_markers=self.sends_markers,
            known_names=tuple(sorted(set(known_names))) if choice.kind == "lsl" else (),
        )

    def timing(self, choice: AmplifierChoice, output: str | None) -> Timing | None:
        """Returns the measured delay, if there is one. `output` names a sound output; None is the screen."""
        return self.timings.get(json.dumps([_key(choice), output]))

    def with_timing(self, choice: AmplifierChoice, output: str | None, timing: Timing | None) -> Self:
        timings = self.timings | {json.dumps([_key(choice), output]): timing}
        return self.model_copy(update={"timings": {key: kept for key, kept in timings.items() if kept}})

    def with_map(self, choice: AmplifierChoice, names: tuple[str, ...]) -> Self:
        return self.model_copy(update={"channel_maps": self.channel_maps | {_key(choice): names}})


def allows_local_network(folder: Path) -> bool:
    try:
        return AmplifierSetup.load(folder).local_network
    except InputError:
        return False


def _key(choice: AmplifierChoice) -> str:
    # Not the port, which changes with the USB socket.
    return json.dumps([choice.kind, choice.address, choice.device])
