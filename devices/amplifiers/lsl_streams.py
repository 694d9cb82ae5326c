"""Finding LSL streams, and the markers that describe stimuli."""

import json
from typing import Any

from devices.amplifiers.amplifier import StreamSummary
from devices.amplifiers.lsl_library import pylsl
from devices.recordings.events import TRIAL_TYPES, Event, standard_type
from models.errors import InputError

_SEARCH_S = 1.0


def find_streams() -> list[StreamSummary]:
    summaries = []
    for found in pylsl.resolve_streams(_SEARCH_S):
        is_markers = found.channel_format() == pylsl.cf_string
        if is_markers or found.nominal_srate() > 0:
            size = "" if is_markers else f": {found.channel_count()} channels at {found.nominal_srate():g} Hz"
            source = f" ({found.source_id()})" if found.source_id() else ""
            summaries.append(
                StreamSummary(
                    _identity(found), f"{found.name()}{source} on {found.hostname()}{size}", is_markers
                )
            )
    return sorted(summaries, key=lambda summary: summary.title)


def resolve(*identities: str) -> list[Any]:
    """Exactly one stream for each identity. The first match could be the next room's patient."""
    visible = pylsl.resolve_streams(_SEARCH_S)
    streams = []
    for identity in identities:
        matches = [found for found in visible if _identity(found) == identity]
        name = json.loads(identity)[0]
        if not matches:
            raise InputError(
                f"The stream '{name}' was not found. Start the amplifier's program and search again."
            )
        if len(matches) > 1:
            raise InputError(
                f"{len(matches)} streams are called '{name}' and cannot be told apart. Rename one."
            )
        streams.append(matches[0])
    return streams


def encode_marker(event: Event) -> str:
    fields = {"trial_type": event.trial_type, "duration": event.duration_s, "trial": event.trial}
    return json.dumps(fields | {"symbols": " ".join(event.symbols)})


def decode_marker(text: str, onset_s: float) -> Event | None:
    """A JSON object with the events table's columns, or a bare trial type. None if it is no stimulus."""
    try:
        fields = json.loads(text) if text.lstrip().startswith("{") else {"trial_type": text}
        trial, symbols = fields.get("trial"), fields.get("symbols") or ""
        event = Event(
            onset_s,
            float(fields.get("duration") or 0),
            standard_type(str(fields["trial_type"])),
            None if trial is None else int(trial),
            tuple((" ".join(symbols) if isinstance(symbols, list) else str(symbols)).split()),
        )
    except (ValueError, KeyError, TypeError, OverflowError):
        return None
    return event if event.trial_type in TRIAL_TYPES else None


def _identity(found: Any) -> str:
    return json.dumps([found.name(), found.type(), found.source_id(), found.hostname()])
