"""The settings of motor imagery, slow potentials and a small movement."""

from models.translation import _
from paradigms.cued_movement import LONGEST_WINDOW_S
from screens.settings_tabs.fields import Fields, Tab
from workstation.records.results import IMAGERY_TITLES, SCP_TITLES
from workstation.records.settings import Settings


def imagery_tab(settings: Settings) -> Tab:
    movements = {
        ("left", "right", "feet"): _("Both hands and the feet"),
        ("left", "right"): _("Both hands"),
        ("left", "feet"): _("Left hand and feet"),
        ("right", "feet"): _("Right hand and feet"),
        ("left",): _("Left hand"),
        ("right",): _("Right hand"),
        ("feet",): _("Feet"),
    }
    pairs = {
        "best": _("Whichever works better"),
        "movements": _("Two movements, if there are two"),
        "relaxing": _("Moving against relaxing"),
    }
    fields = Fields(settings)
    fields.choice("imagery.movements", _("Movements to try"), movements)
    fields.choice("imagery.pair", _("Choosing by"), pairs)
    fields.choice(
        "imagery.attempted", _("The patient"), {False: _("Imagines them"), True: _("Attempts them")}
    )
    fields.choice("imagery.voice", _("Cues"), {False: _("Shown"), True: _("Shown and spoken")})
    fields.choice("imagery.tone", _("Feedback"), {False: _("A bar"), True: _("A bar and a tone")})
    fields.number("imagery.task_s", _("Trial"), (2, 15), "s", 1)
    fields.number("imagery.rest_s", _("Between trials"), (3, 30), "s", 1)
    fields.number("imagery.trials_per_class", _("Calibration trials"), (10, 100), _("for each cue"))
    fields.choice(
        "imagery.drive",
        _("Signal used for choosing"),
        {None: _("As the workstation proposes"), **IMAGERY_TITLES},
    )
    return fields.tab(
        _("A new trial length needs a new calibration. After choosing another signal, train again.")
    )


def scp_tab(settings: Settings) -> Tab:
    presentations = {False: _("On the screen"), True: _("Also by sound alone")}
    fields = Fields(settings)
    fields.choice("scp.by_sound", _("Presentation"), presentations)
    fields.number("scp.run_trials", _("Trials in a run"), (20, 200))
    fields.number("scp.rest_s", _("Between trials"), (0.5, 20), "s", 1)
    fields.choice("scp.method", _("Classifier"), {**SCP_TITLES, None: _("The best at each training")})
    return fields.tab()


def movement_tab(settings: Settings) -> Tab:
    fields = Fields(settings)
    fields.number("movement.window_s", _("The movement may come within"), (2, LONGEST_WINDOW_S), "s", 1)
    fields.number("movement.trials", _("Trials in a run"), (12, 200))
    return fields.tab(
        _("The pace of a scan, and whether it is spoken, are under Switch on the Communicate page.")
    )
