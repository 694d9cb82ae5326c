"""The cue to relax, beside those to move."""

import pytest

from models.language.folders import LANGUAGES
from paradigms.interfaces import Page, Stimulus
from paradigms.sounds import speech
from paradigms.two_class.paradigm import TwoClassBoard
from paradigms.wording import wording
from tests.patient_screens import drawn
from workstation.engine.presenter import Scene

CUES = ("left", "right", "feet", "rest")


def light_of(cue, language):
    scene = Scene(TwoClassBoard(CUES), Page(cue=cue), active=True, language=language)
    return drawn(scene, Stimulus(0.0, 5.0, (), "task", CUES))[0].sum()


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_cue_to_relax_is_as_bright_as_the_others_and_as_long_to_say_as_a_hand(qapp, language):
    labels = wording(language).labels
    lights = [light_of(cue, language) for cue in CUES]
    assert max(lights) < 1.1 * min(lights)
    assert speech(labels["rest"]).seconds == pytest.approx(speech(labels["right"]).seconds, rel=0.3)
