import numpy as np
import pytest

from models.adaptive_lda import AdaptiveLda
from models.erp.validation import area_under_curve
from models.imagery.csp import csp_filters, patterns
from models.imagery.trials import TrialPath, Trials, without_gaps
from models.imagery.validation import Pairs, cross_validate
from models.two_class import cross_validated_p, held_out
from tests.material import berlin, physionet
from workstation.calibration.imagery.training import calibrate, cued_trials
from workstation.records.settings import Settings


def test_csp_finds_the_source_and_its_pattern_in_rank_deficient_data():
    random = np.random.default_rng(0)
    second, mixing = np.arange(60) % 2 == 1, random.normal(size=(10, 4))
    sources = random.normal(size=(60, 4, 300))
    sources[second, 0] *= 2
    covariances = Trials(mixing @ sources, 0).covariances((0, 3))
    filters = csp_filters(covariances, second, np.zeros(10), 1)
    assert abs(np.corrcoef(patterns(filters, covariances.mean(axis=0))[-1], mixing[:, 0])[0, 1]) > 0.99


def test_adaptation_follows_the_papers_equations():
    lda = AdaptiveLda(np.array([[0.0, 0.0], [2.0, 0.0]]), np.eye(2)).taught(np.array([3.0, 2.0]), True)
    np.testing.assert_allclose(lda.means, [[0, 0], [2.03, 0.06]])
    np.testing.assert_allclose(lda.covariance, [[1.0, 0.06], [0.06, 1.09]])


@pytest.mark.parametrize("rhythm", ["csp", "sensorimotor"])
def test_the_adaptive_classifier_recovers_from_a_shift_of_real_features_and_the_fixed_one_does_not(
    shared, rhythm
):
    runs = physionet(2)
    model = calibrate(runs[:2], Settings(paradigm="imagery").within("imagery", rhythm=rhythm))
    microvolts, types, _ = cued_trials(runs[2:], model.description.channels)
    hands = types != "rest"
    part, second = model.hybrid.erd, types[hands] == "right"
    features = part.features(Trials(without_gaps(microvolts[hands])))
    # As if the electrodes had settled differently: everything moves to one side of the boundary.
    features += 1.5 * (features[second].mean(axis=0) - features[~second].mean(axis=0))
    assert np.mean((part.classify(features) > 0) == second) <= 0.6
    right = []
    for index in np.tile(np.arange(len(second)), 8):
        right.append((part.classify(features[index]) > 0) == second[index])
        part = part.learnt(features[index], second[index])
    assert np.mean(right[-len(second) :]) >= 0.8


def test_p_values_of_cross_validated_noise_are_not_too_small():
    random, second, p_values = np.random.default_rng(0), np.arange(40) % 2 == 1, []
    for _ in range(600):
        noise = random.normal(size=(40, 4))
        scores = held_out(
            second,
            lambda training, noise=noise: AdaptiveLda.fit(noise[training], second[training])(
                noise[~training]
            ),
        )
        p_values.append(cross_validated_p(area_under_curve(scores, second), second))
    assert 0.01 < np.mean(np.array(p_values) <= 0.05) <= 0.06


@pytest.mark.parametrize("rate_hz", [100.0, 160.0, 2048.0])
def test_the_cue_lies_at_the_same_place_at_every_rate(rate_hz):
    path = TrialPath(rate_hz, [0])
    trial = Trials(path.trial(np.arange(*path.span(2.0))[:, None] / rate_hz)[None])
    np.testing.assert_allclose(trial.microvolts[0, 0, 100:300], np.arange(200) / 100, atol=1e-9)


def test_the_hybrid_beats_its_parts_across_the_real_training_trials_of_finger_movements(shared):
    _, second, search = berlin("train")
    held = cross_validate(Pairs(second.astype(int), search), lambda: None)
    erd, lrp, hybrid = (np.mean((held.scores[name] > 0) == held.second) for name in ("erd", "lrp", "hybrid"))
    assert hybrid > max(erd, lrp, 0.84)
