"""The few figures that a ward round asks for, each beside the fortnight before."""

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
    sessions = _fortnights(history.sessions, lambda each: each.session.started)
    calls = _fortnights([call for call in history.calls if not call.cut_off], lambda call: call.time)
    cuts = _fortnights([call for call in history.calls if call.cut_off], lambda call: call.time)
    figures = [
        _figure(
            _("Right in tests"), [_accuracy(each) for each in sessions], lambda share: decimal(share, ".0%")
        ),
        _figure(
            _("Characters a minute"), [_speed(each) for each in sessions], lambda rate: decimal(rate, ".1f")
        ),
        _figure(_("Use a day"), [_hours(each) for each in sessions], hours_text),
        KeyFigure(_("Calls for help"), str(len(calls[0])), _answers(calls[0])),
        _figure(_("Times cut off"), [len(each) for each in cuts], lambda count: f"{count:.0f}"),
    ]
    if followed := history.movement.followed:
        measured = _fortnights(followed, lambda each: each.time)
        sizes = [median(each.microvolts for each in part) if part else None for part in measured]
        figures.append(_figure(_("Movement"), sizes, lambda size: f"{size_text(size)} µV"))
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
    """The latest, and the one before."""
    today = now()
    ages = [max(0, (today - time(item)) // timedelta(DAYS)) for item in items]
    return [[item for item, age in zip(items, ages, strict=True) if age == wanted] for wanted in (0, 1)]


def _figure(title: str, values: Sequence[float | None], text: Callable[[float], str]) -> KeyFigure:
    latest, before = values
    if before is None:
        return KeyFigure(title, "–" if latest is None else text(latest), _("Nothing to compare"))
    arrow = "" if latest is None or text(latest) == text(before) else "↑ " if latest > before else "↓ "
    trend = arrow + _("Before: {value}").format(value=text(before))
    return KeyFigure(title, "–" if latest is None else text(latest), trend)


def _accuracy(sessions: Sequence[SessionFigures]) -> float | None:
    known = sum(each.known for each in sessions)
    return sum(each.correct for each in sessions) / known if known else None


def _speed(sessions: Sequence[SessionFigures]) -> float | None:
    rates = [
        each.characters_per_minute or each.switch_characters_per_minute or each.movement_characters_per_minute
        for each in sessions
    ]
    return fmean(filter(None, rates)) if any(rates) else None


def _hours(sessions: Sequence[SessionFigures]) -> float | None:
    days = {each.session.started.astimezone().date() for each in sessions if each.hours}
    return sum(each.hours for each in sessions) / len(days) if days else None


def _answers(calls: Sequence[Call]) -> str:
    waits_s = [call.waited_s for call in calls if call.waited_s is not None]
    if len(waits_s) < len(calls):
        return _("Not answered: {count}").format(count=len(calls) - len(waits_s))
    return _("Usually answered in {time}").format(time=duration(median(waits_s))) if waits_s else ""
