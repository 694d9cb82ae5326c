"""What the caregiver is warned of while the patient talks."""

from collections.abc import Sequence

from models.translation import _
from workstation.live.contacts import Contact
from workstation.live.messages.to_window import RunView
from workstation.live.sound.sound_setup import sound_warnings
from workstation.sessions.bedside import Bedside
from workstation.sessions.ways import Standing, Ways

# A shorter Rest is only a gap between two messages.
_BREAK_S = 5 * 60.0


class BreakReminder:
    """Counts a run's time since the patient's last break, at Rest or in Pause."""

    def __init__(self, longest_minutes: int) -> None:
        self._longest_s = 60.0 * longest_minutes
        self._break_ended_s = self._busy_s = 0.0

    def follow(self, view: RunView) -> None:
        if not _at_ease(view):
            self._busy_s = view.seconds
        elif view.seconds >= self._busy_s + _BREAK_S:
            self._break_ended_s = view.seconds

    def is_due(self, view: RunView) -> bool:
        return not _at_ease(view) and view.seconds > self._break_ended_s + self._longest_s


def _at_ease(view: RunView) -> bool:
    return view.scene.page.resting or view.scene.page.night or view.scene.paused is not None


def doubt_about(standing: Standing, after_fault: bool) -> str:
    """Says why the patient has only the small board today, or nothing."""
    if after_fault and standing == "unchecked":
        return _(
            "After the fault, only the small board is open. Press Check again when the patient is awake."
        )
    return {
        "doubtful": _("The check was not clear, so only the small board is open. Ask back before you act."),
        "unchecked": _("No check has been passed, so only the small board is open. Ask back before you act."),
    }.get(standing, "")


def warnings_for(
    bedside: Bedside, ways: Ways, loose: Sequence[Contact], held: bool, reminder: BreakReminder
) -> list[str]:
    """Returns the warnings with the most urgent first."""
    engine = bedside.engine
    way = ways.present
    found = []
    if (view := engine.view) is None:
        return []
    if view.fault and not (held or view.covered or engine.silent):
        found.append(_("{fault} It goes on by itself once that is mended.").format(fault=view.fault))
    if names := ", ".join(contact.channel for contact in loose):
        found.append(_("An electrode has come loose: {loose}.").format(loose=names))
    elif view.faded and not _at_ease(view):
        found.append(_("The answers are getting weaker. The patient may be tired: ask about a break."))
    if ways.stands_in and ways.lost:
        found.append(
            _("Without {lost}, the patient has the other way of talking: {way}.").format(
                lost=", ".join(ways.lost), way=way.spec.label
            )
        )
    if reminder.is_due(view):
        found.append(_("The patient has been using this for a long time. Ask about a break."))
    worn = way.spec.goes_by_ear(way.settings) and not bedside.chart.patient.simulated
    found += [*sound_warnings(engine.sound, worn), *bedside.alarm_warnings()]
    return [*found, *view.warnings, *filter(None, [view.saving_problem])]
