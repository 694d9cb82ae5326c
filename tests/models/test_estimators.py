import numpy as np
import pytest
from scipy import linalg
from sklearn.base import clone
from sklearn.covariance import ledoit_wolf
from sklearn.model_selection import GroupKFold, cross_val_score

from models.erp import covariance, estimators
from models.erp.features import EpochSettings
from models.erp.scorer import Scorer
from models.erp.stepwise import stepwise_weights
from models.erp.validation import area_under_curve
from models.errors import InputError
from tests.material import EIGHT, synthetic_recording
from workstation.calibration.erp.epochs import labelled_epochs

family = pytest.mark.parametrize("kind", [getattr(estimators, name) for name in estimators.__all__])


@pytest.fixture(scope="module")
def train(calibration):
    return labelled_epochs([calibration], EpochSettings(), EIGHT)


@pytest.fixture(scope="module")
def test():
    return labelled_epochs([synthetic_recording("HELP", seed=2)], EpochSettings(), EIGHT)


@family
def test_works_in_scikit_learn_with_any_two_labels(kind):
    train = labelled_epochs([synthetic_recording("TWELVECUES12", seed=1)], EpochSettings(), EIGHT)
    labels = np.where(train.targets, 2, 1)
    scores = cross_val_score(
        clone(kind()), train.epochs, labels, groups=train.trials, cv=GroupKFold(3), scoring="roc_auc"
    )
    # The Bayesian prior is the same in all directions, which suits this head's correlated noise least.
    assert scores.mean() > (0.6 if kind is estimators.BayesianLDA else 0.7)
    predicted = kind().fit(train.epochs, labels).predict(train.epochs)
    assert np.mean(predicted[train.targets] == 2) > 0.65 < np.mean(predicted[~train.targets] == 1)


@family
def test_artefacts_do_not_spoil_a_fit(kind, train, test):
    spoilt = train.epochs.copy()
    spoilt[:15] += 25_000
    spoilt[100:110] = np.nan
    spoilt[200:230] = 0
    spoilt[300:310, :, 5] = 4e6
    clean, dirty = (kind().fit(epochs, train.targets) for epochs in (train.epochs, spoilt))
    aucs = [
        area_under_curve(fitted.decision_function(test.epochs), test.targets) for fitted in (clean, dirty)
    ]
    assert aucs[1] > aucs[0] - 0.04


@family
def test_dead_and_bridged_channels_are_survived(kind, train):
    epochs = train.epochs.copy()
    epochs[:, 0], epochs[:, 1] = 0, epochs[:, 2]
    assert area_under_curve(kind().fit(epochs, train.targets).decision_function(epochs), train.targets) > 0.8


@family
def test_stored_arrays_score_exactly_as_the_estimator_does(kind, train, test):
    fitted = kind().fit(train.epochs[:, 3:4], train.targets)
    restored = Scorer.from_arrays(fitted._scorer.to_arrays())
    np.testing.assert_array_equal(
        restored(test.epochs[:, 3:4]), fitted.decision_function(test.epochs[:, 3:4])
    )


def test_bayesian_lda_is_ridge_regression_at_the_evidence_maximum(train):
    fitted = estimators.BayesianLDA().fit(train.epochs, train.targets)._scorer
    usable = fitted.guard.usable(train.epochs)
    features = fitted.guard.clean(train.epochs[usable]).reshape(usable.sum(), -1)
    features, codes = features - features.mean(axis=0), train.targets[usable] - train.targets[usable].mean()
    values, vectors = np.linalg.eigh(features @ features.T)
    ridges = np.geomspace(1, 1e6, 600)
    variances = 1 + values / ridges[:, None]
    evidence = -np.log(variances).sum(axis=1) - len(codes) * np.log(
        ((vectors.T @ codes) ** 2 / variances).sum(axis=1)
    )
    weights = np.linalg.solve(
        features.T @ features + ridges[evidence.argmax()] * np.eye(features.shape[1]), features.T @ codes
    )
    assert np.corrcoef(weights, fitted.discriminant.weights.ravel())[0, 1] > 0.9999


def test_bad_shapes_and_single_classes_are_named(train):
    with pytest.raises(InputError, match="both targets and non-targets"):
        estimators.ErpEnsemble().fit(train.epochs, np.zeros(len(train.epochs)))
    with pytest.raises(InputError, match=r"shaped \(8, 32\), not \(3, 32\)"):
        estimators.ToeplitzLDA().fit(train.epochs, train.targets).decision_function(train.epochs[:, :3])


def test_shrinkage_is_ledoit_and_wolfs(train):
    expected, _ = ledoit_wolf(covariance.residuals(train.epochs, train.targets), assume_centered=True)
    np.testing.assert_allclose(estimators._noise_covariance(train.epochs, train.targets), expected, atol=1e-9)


def test_block_toeplitz_averages_along_lags_and_tapers():
    noise = np.random.default_rng(0).normal(size=(50, 6))
    full = noise.T @ noise
    result = covariance.block_toeplitz(full, channels=2)
    lag_one = (full[0:2, 2:4] + full[2:4, 4:6]) / 2 * (2 / 3)
    for block in (result[0:2, 2:4], result[2:4, 4:6], result[2:4, 0:2].T):
        np.testing.assert_allclose(block, lag_one)
    np.testing.assert_allclose(result[0:2, 4:6], full[0:2, 4:6] / 3)


def test_tangent_vector_length_is_the_riemannian_distance():
    first, second = (m @ m.T for m in np.random.default_rng(0).normal(size=(2, 4, 9)))
    vector = covariance.tangent_vectors(first[None], covariance.inverse_root(second))
    assert np.linalg.norm(vector) == pytest.approx(np.linalg.norm(np.log(linalg.eigvalsh(first, second))))


def test_stepwise_drops_a_feature_that_later_ones_explain():
    a, b, noise, other = np.random.default_rng(0).normal(size=(4, 500))
    weights = stepwise_weights(
        np.column_stack([a + b + 0.5 * other, a, b]), a + b + 0.1 * noise, 0.01, 0.02, 60
    )
    assert weights == pytest.approx([0, 1, 1], abs=0.02)
    assert weights[0] == 0
