"""The settings of motor imagery and slow potentials."""

from PySide6.QtWidgets import QDoubleSpinBox

from models.translation import _
from screens.settings_tabs.general import Tab
from screens.widgets import captioned, choices, column, label, number, row
from workstation.records.results import IMAGERY_TITLES, SCP_TITLES
from workstation.records.settings import Settings


def imagery_trials_tab(settings: Settings) -> Tab:
    own = settings.imagery
    sets = {
        "left right feet": _("Both hands and the feet"),
        "left right": _("Both hands"),
        "left feet": _("Left hand and feet"),
        "right feet": _("Right hand and feet"),
        "left": _("Left hand"),
        "right": _("Right hand"),
        "feet": _("Feet"),
    }
    pairs = {
        "best": _("Whichever works better"),
        "movements": _("Two movements, if there are two"),
        "relaxing": _("Moving against relaxing"),
    }
    pair = choices(_("Choosing by"), pairs, own.pair)
    movements = choices(_("Movements to try"), sets, " ".join(own.movements))
    attempted = choices(
        _("The patient"), {False: _("Imagines them"), True: _("Attempts them")}, own.attempted
    )
    voice = choices(_("Cues"), {False: _("Shown"), True: _("Shown and spoken")}, own.voice)
    tone = choices(_("Feedback"), {False: _("A bar"), True: _("A bar and a tone")}, own.tone)
    early = choices(
        _("During calibration"),
        {True: _("Feedback after each trial"), False: _("No feedback")},
        own.early_feedback,
    )
    task, rest = (
        number(_("Trial"), own.task_s, (2, 15), "s", 1),
        number(_("Between trials"), own.rest_s, (3, 30), "s", 1),
    )
    trials = number(_("Calibration trials"), own.trials_per_class, (10, 100), _("for each cue"))
    copies = number(_("Copy block"), own.copy_trials, (10, 100), _("trials"))
    return column(
        captioned(movements, pair, attempted, voice, tone, early, task, rest, trials, copies),
        label(_("A new trial length takes effect with the next calibration."), "quiet"),
        None,
    ), lambda: {
        "imagery": {
            "movements": movements.currentData().split(),
            "pair": pair.currentData(),
            "attempted": attempted.currentData(),
            "voice": voice.currentData(),
            "tone": tone.currentData(),
            "early_feedback": early.currentData(),
            "task_s": task.value(),
            "rest_s": rest.value(),
            "trials_per_class": trials.value(),
            "copy_trials": copies.value(),
        }
    }


def imagery_decoder_tab(settings: Settings) -> Tab:
    own = settings.imagery
    drive = choices(
        _("Signal used for choosing"), {None: _("As the workstation proposes"), **IMAGERY_TITLES}, own.drive
    )
    methods = {
        None: _("As the workstation proposes"),
        "sensorimotor": _("Motor channels, helped by other people's data"),
        "csp": _("CSP and log-variance"),
        "tangent": _("CSP and tangent space"),
    }
    method = choices(_("Rhythm measured by"), methods, "tangent" if own.tangent else own.rhythm)
    bias = choices(
        _("In free use"),
        {False: _("Do not adapt"), True: _("Adjust to slow changes of the signal")},
        own.corrects_bias,
    )
    threshold = number(_("No decision below"), 100 * own.threshold, (0, 150), _("% of a usual trial"))
    band = [
        number(name, value, (0, 45), "Hz", 1)
        for name, value in zip((_("Band from"), _("Band to")), own.band_hz or (0, 0), strict=True)
    ]
    span = [
        number(name, value, (0, 17), "s", 1)
        for name, value in zip((_("Interval from"), _("Interval to")), own.span_s or (0, 0), strict=True)
    ]

    def by_hand(ends: list[QDoubleSpinBox]) -> tuple[float, ...] | None:
        return tuple(end.value() for end in ends) if ends[1].value() else None

    hint = label(_("Leave a band or an interval at 0 to have it found. Train again to apply these."), "quiet")
    return column(
        captioned(drive, method, bias, threshold),
        row(captioned(band[0], span[0]), captioned(band[1], span[1])),
        hint,
        None,
    ), lambda: {
        "imagery": {
            "drive": drive.currentData(),
            "rhythm": "csp" if method.currentData() == "tangent" else method.currentData(),
            "tangent": method.currentData() == "tangent",
            "corrects_bias": bias.currentData(),
            "threshold": threshold.value() / 100,
            "band_hz": by_hand(band),
            "span_s": by_hand(span),
        }
    }


def scp_tab(settings: Settings) -> Tab:
    own = settings.scp
    method = choices(_("Classifier"), {**SCP_TITLES, None: _("The best at each training")}, own.method)
    reference = choices(
        _("The day's first run"),
        {True: _("Becomes the reference"), False: _("Is a run like any other")},
        own.daily_reference,
    )
    bias = choices(
        _("In free use"),
        {False: _("Do not adapt"), True: _("Adjust to slow changes of the signal")},
        own.corrects_bias,
    )
    sound = choices(
        _("Presentation"), {False: _("On the screen"), True: _("Also by sound alone")}, own.by_sound
    )
    tree = choices(_("Letter tree"), {False: _("Balanced by the language"), True: _("Fixed")}, own.fixed_tree)
    trials, rest = (
        number(_("Trials in a run"), own.run_trials, (20, 200)),
        number(_("Between trials"), own.rest_s, (0.5, 20), "s", 1),
    )
    return column(captioned(method, reference, bias, sound, tree, trials, rest), None), lambda: {
        "scp": {
            "method": method.currentData(),
            "daily_reference": reference.currentData(),
            "corrects_bias": bias.currentData(),
            "by_sound": sound.currentData(),
            "fixed_tree": tree.currentData(),
            "run_trials": trials.value(),
            "rest_s": rest.value(),
        }
    }
