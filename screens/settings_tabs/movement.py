"""The settings of a small movement's cued trials."""

from models.translation import _
from paradigms.cued_movement import LONGEST_WINDOW_S
from screens.settings_tabs.general import Tab
from screens.widgets import captioned, column, label, number
from workstation.records.settings import Settings


def movement_tab(settings: Settings) -> Tab:
    own = settings.movement
    window = number(_("The movement may come within"), own.window_s, (2, LONGEST_WINDOW_S), "s", 1)
    trials = number(_("Trials in a run"), own.trials, (12, 200))
    hint = _("The pace of a scan, and whether it is spoken, are under Switch on the Communicate page.")
    return column(captioned(window, trials), label(hint, "quiet"), None), lambda: {
        "movement": {"window_s": window.value(), "trials": trials.value()}
    }
