"""Finding LSL streams."""

import json
from collections.abc import Sequence
from typing import Any

from devices.amplifiers.amplifier import StreamSummary
from devices.amplifiers.lsl_library import pylsl
from devices.amplifiers.lsl_markers import OWN_MARKERS
from devices.recordings.markers import is_marker_stream
from models.errors import InputError
from models.translation import _

_SEARCH_S = 1.0


def visible_streams() -> list[Any]:
    return list(pylsl.resolve_streams(_SEARCH_S))


def is_markers(stream: Any) -> bool:
    is_text = stream.channel_format() == pylsl.cf_string
    return is_marker_stream(stream.type(), is_text, stream.nominal_srate(), stream.channel_count())


def is_impedance(stream: Any) -> bool:
    # The second spelling is reported of Cognionics.
    return (
        stream.type().lower() in ("impedance", "impedances", "impeadance")
        and stream.channel_format() != pylsl.cf_string
    )


def is_signal(stream: Any) -> bool:
    return stream.nominal_srate() > 0 and not is_markers(stream) and not is_impedance(stream)


def find_streams() -> list[StreamSummary]:
    summaries = []
    for found in visible_streams():
        if is_signal(found) or (
            is_markers(found) and not is_impedance(found) and found.name() != OWN_MARKERS
        ):
            name = f"{found.name()} ({found.source_id()})" if found.source_id() else found.name()
            title = f"{name} on {found.hostname()}"
            if not is_markers(found):
                title = _("{title}: {channel_count} channels at {nominal_srate:g} Hz").format(
                    title=title, channel_count=found.channel_count(), nominal_srate=found.nominal_srate()
                )
            summaries.append(StreamSummary(identity_of(found), title, is_markers(found)))
    return sorted(summaries, key=lambda summary: summary.title)


def the_one(visible: Sequence[Any], identity: str) -> Any:
    """Returns the only stream with this identity. Several are refused, as one could be another patient's."""
    matches = [found for found in visible if identity_of(found) == identity]
    name = json.loads(identity)[0]
    if not matches:
        raise InputError(
            _("The stream '{name}' was not found. Start the amplifier's program and search again.").format(
                name=name
            )
        )
    if len(matches) > 1:
        raise InputError(
            _("{count} streams are called '{name}' and cannot be told apart. Rename one.").format(
                count=len(matches), name=name
            )
        )
    return matches[0]


def identity_of(found: Any) -> str:
    return json.dumps([found.name(), found.type(), found.source_id(), found.hostname()])
