"""OpenViBE's stimulation codes, and the rows and columns of its P300 speller."""

import math
from bisect import bisect_left
from dataclasses import replace

from devices.recordings.events import Event
from devices.recordings.recording import Recording
from models.translation import _

_MEANINGS = {"769": "left", "770": "right", "771": "feet", "33285": "target", "33286": "nontarget"}
_TRIAL_START, _FLASH_START = "32773", "32779"
_LABEL_CODES = {str(0x8100 + number) for number in range(32)}
_MATRIX = tuple(map(tuple, ("ABCDEF", "GHIJKL", "MNOPQR", "STUVWX", "YZ1234", "567890")))
# Label_01 to Label_06 are the rows, and Label_07 to Label_0C the columns.
_SYMBOLS = {str(0x8101 + at): line for at, line in enumerate([*_MATRIX, *zip(*_MATRIX, strict=True)])}
_SAME_FLASH_S = 0.03


def stimulation(code: float, onset_s: float, duration_s: float) -> Event:
    if not math.isfinite(onset_s + duration_s):
        raise ValueError(onset_s)
    return with_known_meaning(Event(onset_s, duration_s, str(int(code))))


def with_known_meaning(event: Event) -> Event:
    meaning = _MEANINGS.get(event.trial_type)
    return replace(event, trial_type=meaning, marker=event.trial_type) if meaning else event


def with_speller_flashes(recording: Recording) -> Recording:
    """Gives the flashes of the stock speller their symbols and trials. Other recordings stay as they are.

    A row's or column's code is a flash if it comes with a flash's code. Alone, it names the next target.
    """
    if not any(_code(event) in _SYMBOLS for event in recording.events):
        return recording
    events = sorted(recording.events, key=lambda event: event.onset_s)
    labels = [at for at, event in enumerate(events) if _code(event) in _LABEL_CODES]
    answers = _partners(events, labels, ("33285", "33286"))
    flashes = answers.keys() | _partners(events, labels, (_FLASH_START,)).keys()
    if {_code(events[at]) for at in flashes} != _SYMBOLS.keys():
        return recording
    trial = 0
    cues: list[tuple[str, ...]] = []
    target: set[str] = set()
    for at, event in enumerate(list(events)):
        code = _code(event)
        if code == _TRIAL_START:
            trial += 1
            target = set()
        elif at in flashes:
            if cues:
                target = set(cues[-1]) & set(cues[-2]) if len(cues) > 1 else set()
                cues = []
            if at in answers:
                kind = _MEANINGS[_code(events[answers[at]])]
            elif len(target) == 1:
                kind = "target" if target <= set(_SYMBOLS[code]) else "nontarget"
            else:
                kind = "stimulus"
            own = events[place := answers.get(at, at)]
            events[place] = Event(own.onset_s, 0.0, kind, trial or None, _SYMBOLS[code], marker=_code(own))
        elif code in _SYMBOLS:
            cues.append(_SYMBOLS[code])
    remark = _("The file names no symbols, so those of OpenViBE's own speller were assumed: A to Z, 1 to 0.")
    return replace(recording, events=tuple(events), matrix=_MATRIX, warnings=(*recording.warnings, remark))


def _code(event: Event) -> str:
    return event.marker or event.trial_type


def _partners(events: list[Event], places: list[int], codes: tuple[str, ...]) -> dict[int, int]:
    """Returns, for each of the `places` that has one, the place of an event of `codes` at its moment."""
    others = [at for at, event in enumerate(events) if _code(event) in codes]
    onsets_s = [events[at].onset_s for at in others]
    partners = {}
    for at in places:
        first = bisect_left(onsets_s, events[at].onset_s - _SAME_FLASH_S)
        if first < len(others) and onsets_s[first] <= events[at].onset_s + _SAME_FLASH_S:
            partners[at] = others[first]
    return partners
