"""What a patient without sight hears, and what the room does not."""

import numpy as np
import pytest

from models.language.text import pronounceable
from paradigms import symbols as cell
from paradigms.applications.application import PatientContext
from paradigms.applications.shell import Shell
from paradigms.applications.speller import Speller
from paradigms.interfaces import Choice, Offer, Page, Phase, Utterance
from paradigms.layout import preset_for
from paradigms.narration import Narrator
from paradigms.wording import wording
from tests.workstation.listener import Listener
from workstation.engine.clocks import VirtualClock
from workstation.engine.presenter import Pause, Scene
from workstation.live.sound.feedback import AudioFeedback
from workstation.offline.simulated_session import SimulatedSession
from workstation.protocols.registry import PARADIGMS
from workstation.records.run_plan import RunPlan
from workstation.records.settings import Settings


@pytest.mark.parametrize(
    ("paradigm", "profile", "switch", "first_turn"),
    [("scp", "scp-only", "by_sound", "None of A to O"), ("imagery", "imagery-only", "voice", "Feet: A to O")],
)
@pytest.mark.long
def test_a_two_way_speller_tells_every_step_to_the_patient_alone(
    store, paradigm, profile, switch, first_turn
):
    session = SimulatedSession(store, profile, 0, paradigm=paradigm)
    settings = store.settings(session.patient.id).within(paradigm, **{switch: True})
    settings = settings.within("imagery", pair="movements")
    store.save_settings(session.patient.id, settings)
    session.calibrate()
    stored, listener = session.start(RunPlan("copy", session.session.id, "SU")), Listener(session.clock)
    feedback = AudioFeedback(listener, settings, "en")
    session.go_on(lambda: feedback.follow(session.engine.scene, True))
    session.finish(stored)
    said = [text for text, _ in listener.heard if isinstance(text, str) and text != "pitch"]
    assert said[:2] == ["Attend to S", first_turn]
    assert said[said.index("Chosen: S") + 1] == "Attend to U"
    assert said[-2:] == ["Chosen: U", "This part is over"]
    assert listener.in_the_room == []


def test_a_pause_is_told_but_not_the_wait_for_the_display():
    listener = Listener(VirtualClock())
    feedback = AudioFeedback(listener, Settings(paradigm="scp", scp={"by_sound": True}), "en")
    for paused in (Pause.NO_DISPLAY, None, Pause.BY_HAND, Pause.BY_HAND, None, Pause.NO_DISPLAY):
        feedback.follow(Scene(paused=paused), True)
    feedback.voice.say("I am cold", chime=False)
    assert [text for text, _ in listener.heard] == [
        "Paused",
        "Paused: the screen is not showing",
        "I am cold",
    ]
    assert listener.in_the_room == ["I am cold"]


@pytest.mark.parametrize("application_name", [cell.MENU, cell.PHRASES, cell.QUESTIONS, cell.REST])
def test_the_spellers_call_for_help_says_nothing_else_in_a_list(application_name):
    words = wording("en")
    offer = Shell(
        PatientContext(Speller(preset_for("en"), None, False), words.phrases, words), 3, application_name
    ).offer()
    paradigm = PARADIGMS["pass2d"].build(Settings(), 1.0, np.random.default_rng(0))
    paradigm.begin(offer, 0.0)
    assert (paradigm.board.rows[0][0], paradigm.board.rows[2][2]) == (("1", ()), ("9", (cell.HELP,)))


def test_a_question_during_rest_neither_waits_out_the_silence_nor_repeats_old_news():
    narrator, offer, resting = Narrator(None, wording("en"), 30, "use"), Offer({}), Page(phase=Phase.RESTING)
    narrator.opening(resting, offer)
    for utterance in (None, Utterance("phrase", "I am cold")):
        narrator.note(Choice(None, 0.0, 1), offer, utterance, resting)
        narrator.opening(resting, offer)
        narrator.interrupted(spoken_s=10)
        told = narrator.opening(Page(phase=Phase.ASKED), Offer({}, question="Pain?"))
        assert [sound.text for sound in told] == ["Pain?"]


def test_the_letter_a_is_not_read_as_the_article():
    texts = [pronounceable(text, "en") for text in ("A to M?", "Listen for A", "I NEED A DOCTOR")]
    assert texts == ["eh to m?", "listen for eh", "i need a doctor"]
