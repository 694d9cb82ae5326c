from types import SimpleNamespace

import pytest

from paradigms.interfaces import Page
from paradigms.symbols import REST, SPELLER
from workstation.engine.presenter import Pause, Scene
from workstation.sessions.daily_warnings import BreakReminder

WRITING, RESTING = Scene(page=Page(application_name=SPELLER)), Scene(page=Page(application_name=REST))
PAUSED = Scene(page=WRITING.page, paused=Pause.BY_HAND)


def is_due_after(*stretches):
    """Each stretch is a scene and its minutes. The reminder is set to an hour."""
    reminder = BreakReminder(60)
    scenes = [scene for scene, minutes in stretches for _minute in range(minutes)]
    for minute, scene in enumerate(scenes, 1):
        reminder.follow(view := SimpleNamespace(scene=scene, seconds=60.0 * minute))
    return reminder.is_due(view)


def test_a_patient_at_rest_is_not_asked_about_a_break():
    assert is_due_after((WRITING, 61))
    assert not is_due_after((WRITING, 61), (RESTING, 1))


@pytest.mark.parametrize("ease", [RESTING, PAUSED], ids=["rest", "pause"])
def test_the_hour_begins_anew_after_a_break_but_not_after_a_short_gap(ease):
    assert is_due_after((WRITING, 61), (ease, 4), (WRITING, 1))
    assert not is_due_after((WRITING, 61), (ease, 5), (WRITING, 60))
    assert is_due_after((WRITING, 61), (ease, 5), (WRITING, 61))
