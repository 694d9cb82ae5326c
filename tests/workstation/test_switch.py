import numpy as np
import pytest

from paradigms import symbols as cell
from paradigms.interfaces import Offer
from paradigms.switch.gate import SwitchGate, SwitchSettings
from paradigms.switch.scanning import Scanning
from tests.switch_presses import Scan
from workstation.engine.presenter import Pause
from workstation.offline.simulated_session import SimulatedSession
from workstation.offline.spoken_trials import spoken_choices
from workstation.progress.history import history_of
from workstation.records.run_plan import Intent, RunPlan


@pytest.mark.parametrize(
    ("times_s", "counted_s"),
    [
        ([0, 0.1], []),
        ([0, 0.3], [0]),
        ([0, 0.3, 0.9, 1.3, 2, 2.3], [0, 2]),
        ([0, 9, 9.1, 9.5], [9.1]),
    ],
)
def test_a_twitch_a_bounce_and_a_stuck_switch_count_for_nothing(times_s, counted_s):
    gate = SwitchGate(SwitchSettings(hold_s=0.2, guard_s=1))
    taken = [gate.take(place % 2 == 0, time_s) for place, time_s in enumerate(times_s)]
    assert [each for each in taken if each is not None] == counted_s


@pytest.mark.parametrize("paradigm", ["switch", "switch-by-ear"])
def test_a_patient_with_no_signal_and_no_cap_wakes_writes_and_calls(store, paradigm):
    scan = Scan(store, paradigm, resting=True)
    chosen = scan.go_on(1500, Intent("speak", "I AM COLD"), Intent("help"))
    scan.stored.end("stopped")
    assert [message.text for message in store.messages(scan.patient.id)] == ["I am cold", "Help"]
    assert cell.DELETE not in chosen
    assert {each.by_switch for each in store.selections(scan.stored.record.id)} == {True}
    (figures,) = history_of(store, scan.patient.id).sessions
    assert (figures.characters_per_minute, figures.switch_characters_per_minute > 1) == (None, True)
    assert not list(store.folder.rglob("*.eeg"))


@pytest.mark.parametrize("paradigm", ["switch", "switch-by-ear"])
def test_without_a_press_it_rests_and_still_proves_that_the_patient_could_call(store, paradigm):
    scan = Scan(store, paradigm)
    assert (scan.go_on(600), scan.engine.scene.page.resting) == ([], True)
    proofs = scan.stored.run.usability.proofs
    scan.go_on(10)
    assert scan.stored.run.usability.proofs > proofs


@pytest.mark.parametrize("fault", ["stuck", "unheard"])
def test_a_stuck_or_unheard_switch_is_a_fault_and_no_choice(store, fault):
    scan = Scan(store)
    scan.go_on(3)
    if fault == "stuck":
        scan.engine.take_key(True)
    scan.stored.run.switch.heard = fault == "stuck"
    scan.go_on(8)
    proofs = scan.stored.run.usability.proofs
    scan.go_on(30)
    assert (scan.engine.scene.paused, scan.stored.run.usability.proofs) == (Pause.NO_SWITCH, proofs)
    scan.engine.take_key(False)
    scan.stored.run.switch.heard = True
    assert (scan.go_on(3), scan.engine.scene.paused) == ([], None)


@pytest.mark.long
def test_beside_eeg_it_calls_wakes_or_undoes_and_teaches_the_decoder_nothing(store):
    session = SimulatedSession(store, "typical", 1)
    session.calibrate()
    store.save_draft(session.patient.id, ["A", "AB"])

    def pressed(shortcut, resting=False, held=False):
        settings = store.settings(session.patient.id).within("switch", key="F8", shortcut=shortcut)
        stored = session.start(RunPlan("free", session.session.id, resting=resting, settings=settings))
        session.engine.held = held
        for down, seconds in ((True, 7), (False, 0.3), (None, 1)):
            end_s = session.clock.now() + seconds
            session.go_on(lambda end_s=end_s: session.clock.now() > end_s)
            if down is not None:
                session.engine.take_key(down)
        page = session.engine.scene.page
        selections = store.selections(session.finish(stored).record.id)
        assert not spoken_choices(store, stored.record)
        return [(each.symbol, each.by_switch) for each in selections], page

    assert pressed("help", resting=True, held=True)[0] == [(cell.HELP, True)]
    assert store.has_open_calls()
    assert (pressed("wake")[0], pressed("wake", resting=True)[1].resting) == ([], False)
    assert (pressed("undo", resting=True)[0], pressed("undo")[1].text) == ([], "A")


def test_at_rest_there_is_room_for_news_and_a_press_that_was_held_up_counts(store):
    scan, room = Scan(store, "switch-by-ear", resting=True), False
    scan.go_on(10)
    while not room and scan.clock.now() < 60:
        scan.go_on(0.01)
        room = scan.engine.make_room(1.0)
    assert room
    scan.engine.take_key(True, 0.5)
    scan.engine.take_key(False, 0.2)
    assert scan.stored.run.switch.gate.presses == 1


def test_a_press_after_the_last_round_chooses_nothing_and_starts_again():
    scanning = Scanning(SwitchSettings(), None, np.random.default_rng(0))
    scanning.begin(Offer(dict.fromkeys([cell.YES, cell.HELP], 1.0)), 0.0)
    blank = next(step for step in scanning.plan(60.0) if not step.symbols)
    assert scanning.press(blank.due_s + 0.5, blank.due_s + 0.6) is None
    assert scanning.plan(blank.due_s + 2)[0].symbols == (cell.YES,)
