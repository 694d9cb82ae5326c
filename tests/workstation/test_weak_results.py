"""What the clinician is told of a weak result: what to try, and that a call for help is slow."""

import pytest

from devices.synthetic.head import CAP
from tests.workstation.test_access import model
from workstation.records.notes import note
from workstation.records.results import Forecast
from workstation.records.rows import Patient
from workstation.records.settings import Settings
from workstation.runs.remedies import remedies
from workstation.runs.slow_call import slow_call_warning

GOOD = dict.fromkeys(CAP, 3.0)
DRY = Settings().within("limits", good_kohm=300, usable_kohm=1000)


def steps(verdict="weak", paradigm="matrix", channels=CAP, notes=(), kohm=GOOD, settings=None, **patient):
    record = model(verdict, 0.001, paradigm)
    record = record.model_copy(
        update={"channels": channels, "result": record.result.model_copy(update={"warning_notes": notes})}
    )
    settings = (settings or Settings()).changed(paradigm=paradigm)
    return remedies(record, Patient(name="A", **patient), settings, kohm, verdict == "weak")


def test_the_remedies_come_in_order():
    found = steps(channels=("Fz", "Cz", "Pz"), kohm={"Cz": 2000.0, "Fp1": 2000.0}, settings=DRY)
    wanted = ["with gel", "of Cz, which", "PO7", "Calibrate more", "Compare kinds", "drooping lid", "by ear"]
    assert all(words in step for words, step in zip(wanted, found, strict=True))


@pytest.mark.parametrize(
    ("known", "said", "unsaid"),
    [
        ({}, "Calibrate more", ["gel", "contact", "PO7"]),
        ({"kohm": {}}, "No impedance was measured", []),
        ({"notes": (note("many artefacts", share=0.3),)}, "flat or disturbed", []),
        ({"channels": ("EEG1", "Cz")}, "glasses", ["PO7"]),
        ({"verdict": "none"}, "checkerboard in six colours", ["Compare", "Calibrate more"]),
        ({"vision": "poor gaze"}, "letter stream", []),
        (
            {"vision": "poor gaze", "paradigm": "rsvp", "verdict": "none"},
            "six colours",
            ["letter stream", "checkerboard"],
        ),
        ({"hearing": "none"}, "small movement", ["by ear"]),
        ({"movement": "left thumb"}, "remaining movement", []),
        ({"paradigm": "morse", "channels": ("Cz",)}, "hearing aid", ["PO7", "flash", "glasses", "by ear"]),
    ],
)
def test_the_remedies_follow_from_what_is_known(known, said, unsaid):
    text = " ".join(steps(**known))
    assert said in text
    assert [words for words in unsaid if words in text] == []


def test_a_signal_that_works_and_a_movement_get_no_list():
    assert steps("control") == steps("weak", "movement") == []


def calling(paradigm, help_s):
    return model("weak", 0.001, paradigm, forecast=Forecast(help_s=help_s))


MORSE, TWITCH, TONES = calling("morse", 1000.0), calling("movement", 40.0), calling("pass2d", 200.0)
BY_MOVEMENT = {"by_movement": True, "shortcut": "help"}


@pytest.mark.parametrize(
    ("switch", "others", "said"),
    [
        ({}, [], "about 17 minutes, which may be too late. A switch or a small movement would be quicker"),
        ({}, [calling("yesno", 400.0)], "A switch or a small movement would be quicker"),
        ({}, [TONES], "Another paradigm is quicker. Nine-tone speller"),
        ({}, [TONES, TWITCH], "The small movement is quicker"),
        ({"key": "F8"}, [], "The switch calls at once if it is set to"),
        ({"key": "F8", "help_hold_s": 3}, [], "17 minutes"),
        ({"key": "F8", "shortcut": "undo"}, [], "17 minutes"),
        ({"key": "F8", "shortcut": "undo", "help_hold_s": 3}, [], ""),
        ({"key": "F8", "shortcut": "help"}, [], ""),
        (BY_MOVEMENT, [TWITCH], ""),
        (BY_MOVEMENT, [], "17 minutes"),
        (BY_MOVEMENT, [calling("movement", 400.0)], "7 minutes"),
        (BY_MOVEMENT | {"shortcut": "wake"}, [TWITCH], "17 minutes"),
    ],
)
def test_a_slow_call_is_warned_of_unless_something_beside_it_calls_in_time(switch, others, said):
    warning = slow_call_warning(
        Settings(paradigm="morse").within("switch", **switch), MORSE, [MORSE, *others]
    )
    assert f" {said}" in warning if said else not warning


@pytest.mark.parametrize("paradigm", ["matrix", "pass2d", "imagery", "scp", "movement"])
def test_the_limit_is_five_minutes_in_every_paradigm(paradigm):
    warnings = [
        slow_call_warning(Settings(paradigm=paradigm), calling(paradigm, s), []) for s in (300.0, 301.0)
    ]
    assert (warnings[0], "about 6 minutes" in warnings[1]) == ("", True)
