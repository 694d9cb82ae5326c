import numpy as np
import pytest
from scipy import signal

from models.scp.methods import METHODS, Classifier, cursor_path, wavelet_matrix
from models.scp.selection import Criterion
from models.scp.trials import Layout
from models.signal.quality import lacks_slow_waves
from tests.material import imagery_recording

PAPER = Layout(32, 32)


def test_zda_matches_a_case_worked_from_the_papers_equations():
    # Bin 1: G = 0 and 7, S = 3 and 4, so w = 7 / 5. Bin 2: G = 2 and -11, S = 5 and 12, so w = -13 / 13.
    trials = np.array([[-3, -3], [0, 2], [3, 7], [3, -23], [7, -11], [11, 1]], float)
    zda = Classifier.fit("zda", Layout(0, 2), trials, np.arange(6) >= 3)
    # For x = (6, -8): K1 = 6/3 - 1/4 = 1.75 and K2 = -10/5 + 3/12 = -1.75.
    assert zda(np.array([[6.0, -8.0]]))[0] == pytest.approx(1.4 * 1.75 + 1.75)


def test_the_mixed_filter_matches_a_case_worked_from_the_paper():
    # Feedback starts at 2.75 s, in bin 44. Bin 49 covers 312.5 to 375 ms after that.
    trial = np.zeros((1, 64))
    trial[0, 49], trial[0, 37] = 16, 8
    assert cursor_path(trial, PAPER.feedback, mixed=False).tolist() == [[1, 0, 0, 0, 0, 2, 2, 2]]
    assert cursor_path(trial, PAPER.feedback, mixed=True).tolist() == [[1, 0, 0, 0, 0, 16, 2, 2]]
    hits = [
        Classifier(name, PAPER, np.ones(1), np.zeros(64), 7.7)(trial)[0] > 0
        for name in ("threshold", "mixed")
    ]
    assert hits == [False, True]


def test_the_wavelets_are_daubechies_d4_and_lose_nothing():
    matrix, root = wavelet_matrix(64), np.sqrt(3)
    np.testing.assert_allclose(matrix.T @ matrix, np.eye(64), atol=1e-12)
    finest = np.abs(matrix[:, -5])
    np.testing.assert_allclose(
        np.sort(finest[finest > 0]), np.array([root - 1, 3 - root, 1 + root, 3 + root]) / (4 * np.sqrt(2))
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("layout", [PAPER, Layout(0, 57)])
def test_each_method_takes_any_length_and_polarity_and_runs_during_the_trial(method, layout):
    random, positive = np.random.default_rng(0), np.arange(120) % 2 == 1
    trials = random.normal(size=(120, layout.lead + layout.task))
    trials[positive, layout.lead + 4 :] -= 1.5
    fitted = Classifier.fit(method, layout, trials[:60], positive[:60])
    # A threshold is met by the cursor's peak, so its place at one moment says less.
    for bins in (trials.shape[1], *[layout.lead + 18] * method.endswith("da")):
        assert np.mean((fitted(trials[60:, :bins]) > 0) == positive[60:]) > 0.85


@pytest.mark.parametrize("labelled", [True, False])
def test_the_criterion_follows_drift(labelled):
    criterion = Criterion(2.0, 0.5)
    for positive in np.arange(300) % 2 == 1:
        criterion = criterion.after(3 + (1 if positive else -1), bool(positive) if labelled else None)
    assert criterion(2) < -0.8 < 0.8 < criterion(4)


def test_the_criterion_follows_the_ratio_of_selections_to_rejections():
    criterion = Criterion(2.0, 0.5)
    for positive in np.resize([True] * 7 + [False] * 2, 450):
        criterion = criterion.after(1.0 if positive else -1.0, bool(positive))
    assert criterion(0.0) == pytest.approx(np.log(3.5) / 2, abs=0.12)


@pytest.mark.parametrize(("cutoff_hz", "lacks"), [(0.05, False), (0.1, False), (0.5, True), (1.0, True)])
def test_a_high_pass_that_removes_slow_shifts_is_noticed(cutoff_hz, lacks):
    eeg = imagery_recording("no-control", 0, each=15, channels=("Cz",)).samples[:, 0]
    assert (
        lacks_slow_waves(signal.sosfilt(signal.butter(2, cutoff_hz, "high", fs=250, output="sos"), eeg), 250)
        == lacks
    )
