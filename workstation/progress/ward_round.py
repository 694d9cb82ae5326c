"""The few figures that a ward round asks for, each beside its earlier value."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from statistics import fmean, median
from typing import TypeVar

from models.translation import _, decimal, lazy
from workstation.progress.history import Call, History, SessionFigures
from workstation.progress.movement import size_text
from workstation.records.dates import local_time
from workstation.records.results import duration
from workstation.records.rows import now

DAYS = 14
SILENT_DAYS = 3
"""A patient who has said nothing for this long is flagged."""
PERIOD = lazy("Speed, use and alarms are of the last two weeks.")
MOST_FIGURES = 6
CALL_COLUMNS = (lazy("Time"), lazy("What"), lazy("Answered after"))
_Item = TypeVar("_Item")


@dataclass(frozen=True)
class KeyFigure:
    """A figure in words, ready to be shown."""

    title: str
    value: str
    trend: str


def key_figures(history: History) -> list[KeyFigure]:
    """Returns the figures of one paradigm. Accuracy and movement are those that the flags name."""
    sessions = _fortnights(history.sessions, lambda each: each.session.started)
    calls = _fortnights([call for call in history.calls if not call.cut_off], lambda call: call.time)
    cuts = _fortnights([call for call in history.calls if call.cut_off], lambda call: call.time)
    accuracy = [history.accuracy.latest, history.accuracy.before]
    speeds = [_speed(each) for each in sessions]
    days = _days_in_use(history)
    hours = [_hours(sessions[0], min(days, DAYS)), _hours(sessions[1], min(days - DAYS, DAYS))]
    lately = _talked_lately(history)
    figures = [
        _figure(_("Right in tests"), accuracy, accuracy[0], lambda share: decimal(share, ".0%")),
        _figure(_("Characters a minute"), speeds, _speed(lately), lambda rate: decimal(rate, ".1f")),
        _figure(_("Use a day"), hours, _hours(lately, SILENT_DAYS), hours_text),
        KeyFigure(_("Calls for help"), str(len(calls[0])), _answers(calls[0])),
        _figure(_("Times cut off"), [len(each) for each in cuts], len(cuts[0]), lambda count: f"{count:.0f}"),
    ]
    if followed := history.movement.followed:
        course = history.movement.course
        latest = course.latest if course else median(each.microvolts for each in followed)
        sizes = [latest, course.start if course else None]
        figures.append(_figure(_("Movement"), sizes, latest, lambda size: f"{size_text(size)} µV"))
    return figures


def hours_text(hours: float) -> str:
    if hours < 1.5:
        return _("{minutes:.0f} min").format(minutes=max(60 * hours, hours > 0))
    return _("{hours:.1f} h").format(hours=hours)


def call_row(call: Call) -> tuple[str, str, str]:
    what = _("Could not call") if call.cut_off else _("Called for help")
    waited = _("not answered") if call.waited_s is None else duration(call.waited_s)
    return local_time(call.time), what, waited


def _fortnights(items: Sequence[_Item], time: Callable[[_Item], datetime]) -> list[list[_Item]]:
    """Returns the items of the latest fortnight, and those of the one before."""
    today = now()
    ages = [max(0, (today - time(item)) // timedelta(DAYS)) for item in items]
    return [[item for item, age in zip(items, ages, strict=True) if age == wanted] for wanted in (0, 1)]


def _figure(
    title: str, values: Sequence[float | None], lately: float | None, text: Callable[[float], str]
) -> KeyFigure:
    """Puts the latest value beside the one before. It gets an arrow only if `lately` goes the same way."""
    latest, before = values
    if before is None:
        return KeyFigure(title, "–" if latest is None else text(latest), _("Nothing to compare"))
    arrow = ""
    if latest is not None and text(latest) != text(before):
        if latest < before and (lately is None or lately < before):
            arrow = "↓ "
        elif latest > before and lately is not None and lately > before:
            arrow = "↑ "
    trend = arrow + _("Before: {value}").format(value=text(before))
    return KeyFigure(title, "–" if latest is None else text(latest), trend)


def _talked_lately(history: History) -> list[SessionFigures]:
    """Returns the sessions of the last few days, unless the patient said nothing in them."""
    since = now() - timedelta(SILENT_DAYS)
    lately = [each for each in history.sessions if each.session.started > since]
    talked_in = {run.session_id for run in history.runs if run.utterances}
    return lately if any(each.session.id in talked_in for each in lately) else []


def _days_in_use(history: History) -> int:
    """Returns the number of days since free use began, silent ones included."""
    first = next((each.session.started for each in history.sessions if each.hours), None)
    return max(0, (now() - first).days) + 1 if first else 0


def _speed(sessions: Sequence[SessionFigures]) -> float | None:
    rates = [
        each.characters_per_minute or each.switch_characters_per_minute or each.movement_characters_per_minute
        for each in sessions
    ]
    return fmean(filter(None, rates)) if any(rates) else None


def _hours(sessions: Sequence[SessionFigures], days: int) -> float | None:
    return sum(each.hours for each in sessions) / days if days > 0 else None


def _answers(calls: Sequence[Call]) -> str:
    waits_s = [call.waited_s for call in calls if call.waited_s is not None]
    if len(waits_s) < len(calls):
        return _("Not answered: {count}").format(count=len(calls) - len(waits_s))
    return _("Usually answered in {time}").format(time=duration(median(waits_s))) if waits_s else ""
