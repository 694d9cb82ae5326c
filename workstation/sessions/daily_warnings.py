"""What the caregiver is warned of while the patient talks."""

from collections.abc import Sequence

from models.translation import _
from workstation.live.contacts import Contact
from workstation.live.sound_setup import sound_warnings
from workstation.sessions.bedside import Bedside
from workstation.sessions.ways import Standing, Ways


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
    bedside: Bedside, ways: Ways, loose: Sequence[Contact], held: bool, longest_minutes: int
) -> list[str]:
    """Returns the warnings with the most urgent first."""
    engine, way, found = bedside.engine, ways.present, []
    if (view := engine.view) is None:
        return []
    if view.fault and not (held or view.covered or engine.silent):
        found.append(_("{fault} It goes on by itself once that is mended.").format(fault=view.fault))
    if names := ", ".join(contact.channel for contact in loose):
        found.append(_("An electrode has come loose: {loose}.").format(loose=names))
    elif view.faded:
        found.append(_("The answers are getting weaker. The patient may be tired: ask about a break."))
    if ways.stands_in and ways.lost:
        found.append(
            _("Without {lost}, the patient has the other way of talking: {way}.").format(
                lost=", ".join(ways.lost), way=way.spec.description
            )
        )
    if view.seconds > 60 * longest_minutes and not view.scene.page.night:
        found.append(_("The patient has been using this for a long time. Ask about a break."))
    worn = way.spec.goes_by_ear(way.settings) and not bedside.chart.patient.simulated
    found += [*sound_warnings(engine.sound, worn), *bedside.alarm_warnings()]
    return [*found, *view.warnings, *filter(None, [view.saving_problem])]
