"""The description that every model has, and its two files."""

import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import Any, Literal, Protocol, runtime_checkable

import numpy as np
from pydantic import AliasChoices, BaseModel, ConfigDict, Field

from devices.channels import Montage, position
from devices.recordings.recording import Recording
from devices.whole_files import sync, sync_folder
from models.arrays import Floats
from models.errors import InputError
from models.signal.signature import Signature
from models.translation import _
from workstation.engine.decoding import Decoder
from workstation.records.notes import Note, note
from workstation.records.results import Result
from workstation.records.settings import Settings


class Source(BaseModel):
    """A recording that a model was trained on."""

    model_config = ConfigDict(frozen=True)

    name: str
    fingerprint: str
    rate_hz: float


class Description(BaseModel):
    """The JSON half of a model."""

    model_config = ConfigDict(frozen=True)

    format: Literal[1, 2] = 2
    """Format 1 has the same arrays. It calls `d_prime` separation, and holds its findings as sentences."""
    decoder: str
    channels: tuple[str, ...]
    reference: tuple[str, ...] = ()
    """The channels whose mean is subtracted."""
    classes: tuple[str, ...] = ()
    """For a two-class decoder: what negative and positive scores stand for."""
    d_prime: float = Field(validation_alias=AliasChoices("d_prime", "separation"))
    """Between the classes' held-out scores, in their spreads. 0 where there is no reliable response."""
    sources: tuple[Source, ...]
    simulated: bool
    result: Result
    usual_signal: Signature | None = None
    """What the EEG looked like in the training recordings. Models of earlier releases do not say."""

    @property
    def needs(self) -> list[str]:
        return list(dict.fromkeys(self.channels + self.reference))

    @property
    def key_electrodes(self) -> tuple[str, ...]:
        """The electrodes that no others can stand in for."""
        return ()

    def fitted(self, settings: Settings) -> Settings:
        """Returns the settings with whatever this model's training has fixed."""
        return settings


class AnyModel(Protocol):
    """What a trained model of any signal family provides."""

    @property
    def description(self) -> Description: ...

    @property
    def figures(self) -> Any: ...

    @property
    def scored_after_s(self) -> float:
        """How long after a stimulus, or after the end of a task, the model knows its score."""

    def decoder(self, montage: Montage, rate_hz: float, source: str) -> Decoder: ...

    def save(self, stem: Path) -> None: ...


@runtime_checkable
class Learner(Protocol):
    """A decoder that can learn from the trial that it has just read."""

    @property
    def model(self) -> AnyModel: ...

    def learn(self, trial_type: str) -> None: ...

    def shift(self, step: float) -> None:
        """Scores every trial lower by `step` from now on."""


def sources_of(recordings: Sequence[Recording]) -> tuple[Source, ...]:
    if not recordings:
        raise InputError(_("Choose at least one recording to train on."))
    for place, recording in enumerate(recordings):
        if twin := next((earlier for earlier in recordings[:place] if earlier.resembles(recording)), None):
            raise InputError(
                _("{file} holds the same EEG as {twin}; use only one of them.").format(
                    file=recording.path.name, twin=twin.path.name
                )
            )
    return tuple(Source(name=r.path.name, fingerprint=r.fingerprint(), rate_hz=r.rate_hz) for r in recordings)


def shared_channels(
    recordings: Sequence[Recording], left_out: Sequence[str], kinds: Sequence[str] = ("eeg",)
) -> tuple[list[str], list[Note]]:
    """Returns the channels in use that every recording has, and a warning about the others."""
    each = [_channels_of(recording.montage, kinds) for recording in recordings]
    everywhere = dict.fromkeys(name for names in each for name in names if name not in left_out)
    shared = [name for name in everywhere if all(name in names for names in each)]
    if not shared:
        listed = ", ".join(recording.path.name for recording in recordings)
        raise InputError(
            _("{listed}: there is no EEG channel in use that every recording has.").format(listed=listed)
        )
    partial = [name for name in everywhere if name not in shared]
    warnings = [note("unshared channels", channels=", ".join(partial))] if partial else []
    if unplaced := [name for name in shared if position(name) is None and name in recordings[0].montage.eeg]:
        warnings.append(
            note("unknown channels", channels=", ".join(unplaced[:16]) + "…" * (len(unplaced) > 16))
        )
    return shared, warnings


def _channels_of(montage: Montage, kinds: Sequence[str]) -> list[str]:
    # An eye or a muscle that stands in for EEG must never pass for the brain.
    stand_ins = set(montage.eyes_and_muscles) & set(montage.eeg)
    return [
        name
        for name, kind in zip(montage.names, montage.kinds, strict=True)
        if kind in kinds and name not in stand_ins
    ]


def save_files(stem: Path, description: Description, arrays: Mapping[str, Floats], figures: Any) -> None:
    """Writes `stem.npz` and `stem.json`, and never over an existing file."""
    drawn = {f"figure_{field.name}": getattr(figures, field.name) for field in fields(figures)}
    with stem.with_suffix(".npz").open("xb") as file:
        np.savez_compressed(file, allow_pickle=False, **arrays, **drawn)
        sync(file)
    with stem.with_suffix(".json").open("xb") as file:
        file.write(description.model_dump_json(indent=1).encode())
        sync(file)
    sync_folder(stem.parent)


@contextmanager
def opened_files(stem: Path, figures: type[Any]) -> Iterator[tuple[bytes, Mapping[str, Floats], Any]]:
    """Opens a model's JSON, arrays and figures. Whatever is wrong with them becomes one clear error."""
    try:
        with stem.with_suffix(".npz").open("rb") as file, np.load(file, allow_pickle=False) as arrays:
            drawn = figures(*(arrays[f"figure_{field.name}"] for field in fields(figures)))
            yield stem.with_suffix(".json").read_bytes(), arrays, drawn
    except InputError:
        raise
    except (OSError, EOFError, ValueError, KeyError, zipfile.BadZipFile) as error:
        raise InputError(
            _("The model's files ({name}) are missing or damaged. Train again from the recordings.").format(
                name=stem.name
            )
        ) from error
