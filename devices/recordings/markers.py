"""A source's own markers: their text over LSL, and the meanings that a clinician gives them."""

import json
import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from devices.recordings.events import ERP_TYPES, TRIAL_TYPES, Event, standard_type
from models.errors import InputError
from models.translation import _

# Two markers this close, with one meaning, are one stimulus.
_SAME_MOMENT_S = 0.005
_LONGEST_NAME, _MOST_MARKER_CHANNELS = 80, 16


def is_marker_stream(kind: str, is_text: bool, rate_hz: float, channels: int) -> bool:
    if is_text or re.search(r"marker|trig|event|stim|ttl|digital", kind, re.IGNORECASE):
        return True
    measures = re.search(r"eeg|gaze|eye|mocap|pos|acc|gyr|imp|qual|heart|rr|batt", kind, re.IGNORECASE)
    return not rate_hz and (channels == 1 or (not measures and channels <= _MOST_MARKER_CHANNELS))


class MarkerTexts:
    """The markers in each sample of a stream. Those of a further channel begin with its name."""

    def __init__(self, labels: Sequence[str], rate_hz: float) -> None:
        """Prepares for a stream with these channels.

        A stream of numbers that keeps a rate is a trigger line, where only a new level counts.
        """
        self._prefixes = ["", *(f"{label or f'Ch{n}'} " for n, label in enumerate(labels[1:], 2))]
        self._rate_hz = rate_hz
        self._before = list[str]()
        self._before_s = -math.inf

    def __call__(self, values: Iterable[str | float], stamp_s: float) -> list[str]:
        # Some programs state a rate, and send only their events.
        follows = self._rate_hz > 0 and stamp_s - self._before_s < max(0.05, 1.5 / self._rate_hz)
        texts, found = [], []
        for place, (prefix, value) in enumerate(zip(self._prefixes, values, strict=False)):
            texts.append(text := value if isinstance(value, str) else f"{value:.10g}")
            rests = (self._rate_hz or len(self._prefixes) > 1) and not value
            held = follows and not isinstance(value, str) and [text] == self._before[place : place + 1]
            if text.strip() and not (rests or held):
                found.append(prefix + text)
        self._before = texts
        self._before_s = stamp_s
        return found


def marked_event(text: str, onset_s: float) -> Event:
    """Returns a stimulus if the text describes one, and otherwise a marker of that name."""
    return decode_marker(text, onset_s) or Event(onset_s, 0.0, " ".join(text.split())[:_LONGEST_NAME])


def encode_marker(event: Event) -> str:
    fields = {"trial_type": event.trial_type, "duration": event.duration_s, "trial": event.trial}
    return json.dumps(fields | {"symbols": " ".join(event.symbols)})


def decode_marker(text: str, onset_s: float) -> Event | None:
    """Parses a JSON object with the events table's columns, or a bare trial type.

    It returns None if the text is no stimulus.
    """
    try:
        fields = json.loads(text) if text.lstrip().startswith("{") else {"trial_type": text}
        trial = fields.get("trial")
        symbols = fields.get("symbols") or ""
        event = Event(
            onset_s,
            float(fields.get("duration") or 0),
            standard_type(str(fields["trial_type"])),
            None if trial is None else int(trial),
            tuple((" ".join(symbols) if isinstance(symbols, list) else str(symbols)).split()),
        )
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError):
        return None
    return event if event.trial_type in TRIAL_TYPES and 0 <= event.duration_s < math.inf else None


def marker_counts(events: Sequence[Event]) -> dict[str, int]:
    """Counts how often each marker occurs, by the file's own name for it, commonest first."""
    return dict(Counter(event.marker or event.trial_type for event in events).most_common())


def meaning_of(marker: str, meanings: Mapping[str, str]) -> str | None:
    return {_key(name): meaning for name, meaning in meanings.items()}.get(_key(marker))


def with_meanings(events: Sequence[Event], meanings: Mapping[str, str]) -> tuple[Event, ...]:
    names = {name for event in events for name in (event.marker, event.trial_type, event.alias) if name}
    known = {name: meaning for name in names if (meaning := meaning_of(name, meanings))}
    if not known:
        return tuple(events)
    kept: list[Event] = []
    last_s: dict[tuple[str, tuple[str, ...]], float] = {}
    for marked in events:
        by_type = (
            marked.trial_type
            if marked.marker and marked.trial_type in TRIAL_TYPES
            else known.get(marked.trial_type)
        )
        meaning = known.get(marked.marker) or by_type or known.get(marked.alias)
        event = replace(marked, trial_type=meaning or marked.trial_type)
        # A trigger line and an annotation often mark the same flash, whose evidence must count once.
        what = (event.trial_type, event.symbols)
        if event.trial_type not in ERP_TYPES or abs(event.onset_s - last_s.get(what, -1.0)) > _SAME_MOMENT_S:
            kept.append(event)
        last_s[what] = event.onset_s
    return tuple(kept)


def revised_meanings(text: str, changes: Mapping[str, str]) -> str:
    """Returns meanings such as `T1=left,T2=right` with some changed. An empty meaning removes the marker."""
    changed = set(map(_key, changes))
    meanings = {name: meaning for name, meaning in parse_meanings(text).items() if _key(name) not in changed}
    return ",".join(
        f"{name.replace(',', ';').strip()}={meaning}"
        for name, meaning in (meanings | dict(changes)).items()
        if meaning and name.strip()
    )


def _key(marker: str) -> str:
    # Commas separate the meanings, so a semicolon stands for one within a name.
    key = "".join(marker.lower().split()).replace(",", ";")
    # MNE-BIDS writes a BrainVision marker with its kind.
    return key.removeprefix("stimulus/")


def parse_meanings(text: str) -> dict[str, str]:
    """Parses text such as `T1=left,T2=right` into the trial type of each marker."""
    meanings = {}
    for pair in filter(str.strip, text.split(",")):
        marker, _unused, meaning = pair.rpartition("=")
        if not marker.strip() or (kind := standard_type(meaning)) not in TRIAL_TYPES:
            raise InputError(
                _("'{pair}' is not MARKER=TYPE with a type among {trial_types}.").format(
                    pair=pair, trial_types=", ".join(TRIAL_TYPES)
                )
            )
        meanings[marker] = kind
    return meanings
