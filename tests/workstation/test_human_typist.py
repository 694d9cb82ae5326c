from dataclasses import replace

import pytest

from devices.amplifiers.simulated import SimulatedAmplifier
from devices.synthetic.head import CAP, Head
from devices.synthetic.profiles import PROFILES
from paradigms.interfaces import Page, Phase, Stimulus
from paradigms.keypad import CONTROL, KEYPAD, Keypad
from paradigms.layout import neighbours_in, preset_for, symbols_in
from paradigms.symbols import SPEAK
from paradigms.visual_erp.matrix import MatrixBoard
from tests.benchmarks.patients import WEEK, week_before
from workstation.engine.dialogue import Dialogue
from workstation.engine.presenter import Scene, VirtualPresenter
from workstation.records.run_plan import Intent
from workstation.records.settings import Settings
from workstation.simulation.dialogue_forecast import Rehearsal
from workstation.simulation.drawn_scores import DrawnScores, normal_scores
from workstation.simulation.human_typist import Slips
from workstation.simulation.participant import Participant
from workstation.simulation.typist import Typist
from workstation.store.patient_files.personal import standard_predictor

GRID = preset_for("en")
KEYS = Scene(None, Page(phase=Phase.WRITING), options=(*symbols_in(GRID), "{WATER}"), grid=GRID)
NINE = Scene(
    None, Page(phase=Phase.WRITING, picture=Keypad(hints=("water",))), options=tuple(symbols_in(KEYPAD))
)


def test_two_trials_in_a_hundred_go_to_a_wrong_cell_and_most_of_those_to_a_neighbour():
    slips = Slips(0)
    wrong = [cell for _ in range(10_000) if (cell := slips.attended("I", KEYS)) != "I"]
    assert len(wrong) == 200
    assert 0.65 < sum(cell in neighbours_in(GRID)["I"] for cell in wrong) / len(wrong) < 0.9


@pytest.mark.parametrize(("scene", "taken", "spelt"), [(KEYS, "{WATER}", "W"), (NINE, CONTROL, "9")])
def test_whoever_overlooks_a_suggestion_spells_on(scene, taken, spelt):
    slips, typist = Slips(0), Typist(GRID, "en")
    meant = [slips.meant(typist, Intent("speak", "water"), scene) for _ in range(500)]
    assert set(meant) == {taken, spelt}
    assert 50 < meant.count(spelt) < 100


def rehearsal(paradigm, **changes):
    clear = Rehearsal(normal_scores(3.0, True), Settings(paradigm=paradigm), "en", standard_predictor("en"))
    return replace(clear, **changes)


def test_a_human_mends_their_slips_and_the_time_is_accounted_for():
    phrases = ["my pillow has slipped", "please wipe my glasses", "the radio is too quiet"]
    faultless, human = (
        rehearsal("matrix", columns=0, human=each).write(phrases, 0) for each in (False, True)
    )
    assert faultless.errors == 0 < human.errors
    assert human.characters == faultless.characters == sum(map(len, phrases))
    assert human.selections > faultless.selections
    assert min(human.speak_s, human.confirming_s) > 0
    assert human.selections * Settings().pause_s < human.waiting_s < human.seconds - human.confirming_s


def test_a_slip_onto_speak_counts_as_an_unmeant_statement(monkeypatch):
    slipped = []

    def attended(self, meant, scene):
        if scene.page.text and SPEAK in scene.options and not slipped:
            slipped.append(scene.page.text)
            return SPEAK
        return meant

    monkeypatch.setattr(Slips, "attended", attended)
    tally = rehearsal("pass2d", human=True).write(["please open the window"], 0)
    assert (tally.unmeant, tally.wrong_words, tally.unfinished) == (1, 0, 0)


def test_flashes_beside_the_attended_cell_score_a_little(monkeypatch):
    observe, seen = Dialogue.observe, set()
    monkeypatch.setattr(Dialogue, "observe", lambda *args: seen.add(args[2].score) or observe(*args))
    exact = DrawnScores([2.0], [0.0], 2.0)
    rehearsal("matrix", scores=exact).write(["hi"], 0)
    assert seen == {0.0, 2.0}
    rehearsal("matrix", scores=exact, human=True).write(["hi"], 0)
    (beside,) = seen - {0.0, 2.0}
    assert 0.1 < beside < 0.6


def test_the_simulated_head_responds_a_little_to_a_flash_beside_its_cell():
    def response_to(symbol):
        amplifier = SimulatedAmplifier(Head(PROFILES["typical"], 0))
        participant = Participant(VirtualPresenter(), amplifier)
        participant.show(Scene(MatrixBoard(GRID), Page(cue="I")))
        participant.schedule(1, Stimulus(0.1, 0.05, (symbol,)))
        participant.poll(0.2)
        return amplifier.head.produce(250)[:, CAP.index("Pz")]

    far = response_to("Z")
    own, beside = ((response_to(symbol) - far).max() for symbol in ("I", min(neighbours_in(GRID)["I"])))
    assert 0.1 * own < beside < 0.5 * own


def test_the_week_of_messages_holds_only_the_stated_share_of_the_tested_sentences():
    lines = [f"line {number % 190}" for number in range(200)]
    tested = set(lines[:50])
    assert len(week := week_before(lines, range(50), 0.0)) == WEEK
    assert not tested & set(week)
    assert len(tested & set(week_before(lines, range(50), 0.2))) == 10
