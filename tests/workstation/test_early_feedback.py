import numpy as np

from models.imagery.trials import TAIL_S
from workstation.offline.recordings import stored_recording
from workstation.offline.simulated_session import SimulatedSession
from workstation.records.run_plan import RunPlan


def calibration(store, profile, trials, kind="calibration", **imagery):
    """Its recording, and each bar that was shown with the times at which it was."""
    session, bars = SimulatedSession(store, profile, 0, paradigm="imagery"), {}
    store.save_settings(session.patient.id, store.settings(session.patient.id).within("imagery", **imagery))
    stored = session.start(RunPlan(kind, session.session.id, trials=trials))
    while session.engine.run:
        session.clock.advance(0.1)
        session.engine.step()
        if (board := session.engine.scene.board).level is not None:
            assert session.engine.scene.page.remark.startswith("Training")
            bars.setdefault(len(stored.run.selections) - 1, (board, []))[1].append(stored.run.seconds)
    return stored_recording(store, session.finish(stored).record), bars


def test_the_bar_shows_the_last_trial_and_only_where_training_reads_nothing(store):
    recording, bars = calibration(store, "imagery-only", 30, movements=("right", "feet"), pair="movements")
    cues = recording.stimuli
    assert len(bars) >= 20
    right = [board.classes[board.level > 0] == cues[place].trial_type for place, (board, _) in bars.items()]
    assert np.mean(right) >= 0.75
    for place, (_, times_s) in bars.items():
        assert cues[place].onset_s + cues[place].duration_s + TAIL_S < times_s[0]
        assert times_s[-1] < cues[place + 1].onset_s - 0.7
        assert times_s[-1] - times_s[0] > 1


def test_three_movements_get_a_bar_with_their_own_on_it_and_the_trials_keep_their_times(store):
    (one, bars), (other, no_bars) = (
        calibration(store, "typical", 18, early_feedback=on) for on in (True, False)
    )
    assert no_bars == {}
    assert {board.classes for board, _ in bars.values()} > {("left", "right")}
    assert all(one.stimuli[place].trial_type in board.classes for place, (board, _) in bars.items())
    assert one.events == other.events
    np.testing.assert_array_equal(one.samples, other.samples)


def test_one_movement_is_cued_against_relaxing_and_both_get_a_bar(store):
    recording, bars = calibration(store, "one-rhythm", 12, movements=("left",))
    assert {board.classes for board, _ in bars.values()} == {("left", "rest")}
    assert {recording.stimuli[place].trial_type for place in bars} == {"left", "rest"}


def test_a_screening_gives_none(store):
    assert calibration(store, "typical", 10, "screening", movements=("left", "right"))[1] == {}
