"""The engine's end of the patient display, with a process that reports nothing."""

import time

import pytest

from paradigms.interfaces import Stimulus
from workstation.engine.clocks import RealClock
from workstation.engine.presenter import Onset
from workstation.live.messages.display_and_sound import OpenDisplay
from workstation.live.remote_display import RemoteDisplay

REQUEST = OpenDisplay(full_screen=False, simulated=True)


@pytest.fixture
def overdue():
    """A display that has left stimulus 7 unanswered for a minute."""
    display = RemoteDisplay("tests.processes:wait_for_the_parent")
    display.open(RealClock(), REQUEST)
    display.schedule(7, Stimulus(time.perf_counter() - 60, 0.1, ("A",)))
    display._child.kill()
    yield display
    if display._child:
        display._child.kill()


def test_a_new_display_does_not_answer_for_the_stimuli_of_one_that_was_closed(overdue):
    overdue.close()
    overdue.open(RealClock(), REQUEST)
    second = overdue._child
    assert overdue.poll(0.0) == []
    assert not second.gone


def test_the_stimuli_of_a_display_that_died_count_as_not_shown(overdue):
    overdue.open(RealClock(), REQUEST)
    second = overdue._child
    assert overdue.poll(0.0) == [Onset(7, None)]
    assert not second.gone
