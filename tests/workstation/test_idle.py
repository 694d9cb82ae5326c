import json
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from devices.amplifiers.simulated import SimulatedAmplifier
from devices.recordings.writer import write_recording
from devices.synthetic.head import CAP, Head
from devices.synthetic.profiles import PROFILES
from devices.synthetic.ward import Ward
from paradigms.interfaces import Choice, Page, Reason, Stimulus, Utterance
from paradigms.symbols import MENU, QUESTIONS, REST, SPELLER
from paradigms.visual_erp.matrix import MatrixBoard
from tests.material import synthetic_recording
from workstation.cli.main import main
from workstation.engine.presenter import Scene, VirtualPresenter
from workstation.engine.task import Selection
from workstation.offline import idle
from workstation.offline.idle import IdleObserver, IdleTally
from workstation.records.settings import Settings
from workstation.safety.rules import unattended
from workstation.simulation.participant import Participant


@pytest.fixture
def command(calibration, tmp_path):
    write_recording(calibration, tmp_path / "train.vhdr")
    resting = synthetic_recording("~", 5, channels=CAP, rate_hz=200.0)
    write_recording(resting, tmp_path / "rest.vhdr")
    write_recording(replace(resting, samples=0 * resting.samples), tmp_path / "flat.vhdr")
    write_recording(synthetic_recording("~", 5, channels=("Fz", "Cz"), rounds=2), tmp_path / "few.vhdr")

    def run(paradigm="matrix", eeg="rest", hours=0.02):
        files = ["--train", tmp_path / "train.vhdr", "--eeg", tmp_path / f"{eeg}.vhdr"]
        return main(["idle", *map(str, files), "--paradigm", paradigm, "--hours", str(hours), "--json"])

    return run


def test_each_kind_of_event_is_counted_once_and_as_its_own_kind():
    asked = []
    shell = SimpleNamespace(
        page=Page(application_name=SPELLER), ask=asked.append, ask_need=lambda: asked.append("need")
    )
    observer = IdleObserver(shell, 1.0)

    def trial(application_name, symbol="x", *said, reason=None):
        shell.page = Page(application_name=application_name)
        utterance = Utterance(*said) if said else None
        observer.count(Selection(0, Choice(symbol, 1.0, 1, reason), None, utterance))

    trial(SPELLER, "x", "message", "HI")
    trial(QUESTIONS, "x", "answer", "Yes")
    trial(REST, None, reason=Reason.DISTURBED)
    trial(REST, "x", "help", "Help")
    trial(QUESTIONS, "x", "phrase", "I need suction", "What do you need?")
    trial(REST, None)
    trial(SPELLER)
    trial(REST, None)
    observer.ask("Cold?")
    trial(QUESTIONS, "x", "answer", "Yes", "Cold?")
    trial(QUESTIONS, "x", "retraction", "Mistake: Yes")
    trial(QUESTIONS, "x", "answer", "No", "Cold?")
    trial(REST, None)
    observer.ask("Warm?")
    trial(MENU)
    assert observer.tally == IdleTally(
        1.0, trials=13, selections=9, wakes=1, alarms=1, statements=3, questions=2, answers=1, disturbed=1
    )
    assert asked == ["need", "Cold?", "Warm?"]


def test_idle_takes_eeg_of_another_rate_and_cap_and_puts_its_questions(command, capsys, monkeypatch):
    monkeypatch.setattr(idle, "QUESTION_EVERY_S", 90.0)
    assert command(hours=0.05) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["hours"], found["questions"], found["warnings"]) == (0.05, 2, [])
    assert found["trials"] > found["disturbed"] == 0
    # A question that breaks into a trial leaves a gap: the pause, the time to read it, and the first epoch.
    assert 0 < found["longest_unusable_s"] < 3.5 + 2 + 1
    assert [found[key] for key in ("selections", "wakes", "alarms", "statements", "answers")] == [0] * 5


def test_idle_warns_of_what_makes_its_silence_worth_less(command, capsys):
    assert command("pass2d", "flat", 0.04) == 0
    found = json.loads(capsys.readouterr().out)
    warnings = " ".join(found["warnings"])
    assert found["longest_unusable_s"] > 60
    assert "name no sounds" in warnings
    assert "tested nothing" in warnings


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"paradigm": "oddball"}, "no paradigm named 'oddball'"),
        ({"paradigm": "scp"}, "train.vhdr cannot calibrate scp"),
        ({"hours": 0}, "--hours"),
        ({"hours": "nan"}, "--hours"),
        ({"eeg": "absent"}, "absent.vhdr"),
        ({"eeg": "few"}, "few.vhdr does not have"),
    ],
)
def test_idle_refuses_bad_input_in_a_sentence(command, capsys, given, cause):
    assert command(**given) == 2
    printed = capsys.readouterr()
    assert not printed.out
    assert cause in printed.err.splitlines()[-1]


def test_daily_use_takes_no_forced_rule():
    forced = Settings().within("stopping", rule="fixed", rounds=2).within("hearing", decision="paper")
    guarded = unattended(forced)
    assert (guarded.stopping.rule, guarded.stopping.rounds) == ("dynamic", 15)
    assert guarded.hearing.decision == "bayes"


@pytest.mark.parametrize(("cue", "evokes"), [(None, "B"), ("C", "C")])
def test_the_gaze_rests_on_its_place_until_something_is_attended(cue, evokes):
    def occipital_uv(symbol):
        head, plain = (Head(PROFILES["typical"], 0, ward=Ward(gaze=(1.0, 0.0))) for _ in range(2))
        participant = Participant(VirtualPresenter(), SimulatedAmplifier(head))
        participant.show(Scene(MatrixBoard((("A", "B"), ("C", "D"))), Page(cue=cue)))
        participant.schedule(0, Stimulus(0.0, 0.1, (symbol,)))
        participant.poll(0.0)
        return np.min((head.produce(250) - plain.produce(250))[:, CAP.index("PO7")])

    assert [symbol for symbol in "ABCD" if occipital_uv(symbol) < -1] == [evokes]
