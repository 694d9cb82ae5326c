"""ERP decoders as scikit-learn classifiers.

`X` is shaped (epochs, channels, bins), with bins of equal length and no baseline correction. `y` has two
classes, and the greater one is the target. Epochs that are missing (NaN), flat or far out of range are left
out of a fit. `decision_function` is positive for targets, in standard deviations of the training scores.
"""

from dataclasses import replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import linalg
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.linear_model import BayesianRidge, LogisticRegression
from sklearn.utils.validation import check_is_fitted

from models.arrays import Flags, Floats
from models.erp import covariance as cov
from models.erp.artefacts import ArtefactGuard
from models.erp.scorer import Discriminant, Scorer, TangentTerm
from models.erp.sklearn_term import SklearnTerm
from models.erp.stepwise import stepwise_weights
from models.errors import InputError
from models.translation import _

__all__ = ["BayesianLDA", "ErpEnsemble", "ShrinkageLDA", "StepwiseLDA", "ToeplitzLDA", "XdawnTangent"]


class _ErpClassifier(ClassifierMixin, BaseEstimator):  # type: ignore[misc]
    """What the ERP estimators share: input checks, artefact handling and the scale of the scores."""

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Fits the decoder, leaving out epochs that are missing (NaN), flat or far out of range.

        Parameters
        ----------
        X : array-like of shape (n_epochs, n_channels, n_bins)
            Epochs in microvolts, with bins of equal length and no baseline correction.
        y : array-like of shape (n_epochs,)
            Labels of two classes. The greater one is the target.

        Returns
        -------
        self
            The fitted estimator.

        Raises
        ------
        ValueError
            If a shape is wrong, `y` has not two classes, or a class has fewer than two usable epochs.
        """
        epochs = _as_epochs(X)
        labels = np.asarray(y)
        self.classes_ = np.unique(labels)
        if len(self.classes_) != 2 or labels.shape != (len(epochs),):
            raise InputError(_("Training needs one label per epoch, with both targets and non-targets."))
        guard, epochs, targets = _without_artefacts(epochs, labels == self.classes_[1])
        guard = self._adjust(guard, epochs)
        clean = guard.clean(epochs)
        discriminant, scores = self._learn(clean, targets)
        self._scorer = Scorer(guard, discriminant.standardized(scores, targets))
        return self

    def decision_function(self, X: ArrayLike) -> Floats:
        """Scores each epoch. Artefacts are clipped, and lost channels are predicted from the others.

        Parameters
        ----------
        X : array-like of shape (n_epochs, n_channels, n_bins)
            Epochs with the same channels and bins as in `fit`.

        Returns
        -------
        scores : ndarray of shape (n_epochs,)
            Positive for targets. On the training epochs, 0 is midway between the class means and the
            non-targets have a standard deviation of 1.
        """
        check_is_fitted(self)
        epochs = _as_epochs(X)
        shape = self._scorer.discriminant.weights.shape
        if epochs.shape[1:] != shape:
            raise InputError(
                _("The decoder was trained on epochs shaped {shape}, not {given}.").format(
                    shape=shape, given=epochs.shape[1:]
                )
            )
        return self._scorer(epochs)

    def predict(self, X: ArrayLike) -> NDArray[Any]:
        """Labels each epoch, as if both classes were equally likely.

        Parameters
        ----------
        X : array-like of shape (n_epochs, n_channels, n_bins)
            Epochs with the same channels and bins as in `fit`.

        Returns
        -------
        labels : ndarray of shape (n_epochs,)
            The target label where `decision_function` is positive, and otherwise the non-target label.
        """
        targets = self.decision_function(X) > 0
        return np.asarray(self.classes_[targets.astype(int)])

    def _adjust(self, guard: ArtefactGuard, epochs: Floats) -> ArtefactGuard:
        return guard

    def _learn(self, clean: Floats, targets: Flags) -> tuple[Discriminant, Floats]:
        """Returns the discriminant, and its scores on the training epochs."""
        raise NotImplementedError


class ShrinkageLDA(_ErpClassifier):
    """Linear discriminant analysis (LDA) with a shrunk covariance.

    The features are the amplitudes of all channels and bins, as in [1]_ and §2.4 of [2]_. The amount of
    shrinkage is Ledoit and Wolf's [3]_, so there are no parameters. `X` is shaped (n_epochs, n_channels,
    n_bins).

    Attributes
    ----------
    classes_ : ndarray of shape (2,)
        The non-target label, then the target label.

    References
    ----------
    .. [1] Blankertz B, Lemm S, Treder MS, Haufe S, Müller KR (2011). Single-trial analysis and classification
       of ERP components – a tutorial. NeuroImage 56, 814–825
    .. [2] Höhne J (2015). Machine learning techniques for neurotechnology with applications for healthy users
       and patients. Doctoral thesis, Technische Universität Berlin
    .. [3] Ledoit O, Wolf M (2004). A well-conditioned estimator for large-dimensional covariance matrices.
       Journal of Multivariate Analysis 88(2), 365–411. https://doi.org/10.1016/S0047-259X(03)00096-4
    """

    def _learn(self, clean: Floats, targets: Flags) -> tuple[Discriminant, Floats]:
        return _linear(_lda(_noise_covariance(clean, targets), cov.mean_difference(clean, targets)), clean)


class ToeplitzLDA(_ErpClassifier):
    """Shrinkage LDA with a block-Toeplitz covariance.

    It takes the noise to be stationary within the epoch, so the Ledoit-Wolf covariance [2]_ is averaged along
    each time lag and tapered [1]_. There are no parameters. `X` is shaped (n_epochs, n_channels, n_bins).

    Attributes
    ----------
    classes_ : ndarray of shape (2,)
        The non-target label, then the target label.

    References
    ----------
    .. [1] Sosulski J, Tangermann M (2022). Introducing block-Toeplitz covariance matrices to remaster linear
       discriminant analysis for event-related potential brain-computer interfaces. Journal of Neural
       Engineering 19(6), 066001. https://doi.org/10.1088/1741-2552/ac9c98
    .. [2] Ledoit O, Wolf M (2004). A well-conditioned estimator for large-dimensional covariance matrices.
       Journal of Multivariate Analysis 88(2), 365–411. https://doi.org/10.1016/S0047-259X(03)00096-4
    """

    def _learn(self, clean: Floats, targets: Flags) -> tuple[Discriminant, Floats]:
        return _linear(_toeplitz_lda(clean, targets, cov.mean_difference(clean, targets)), clean)


class BayesianLDA(_ErpClassifier):
    """Bayesian LDA (BLDA): regression on the class codes, with priors that maximize the evidence.

    The method is that of [1]_ as used in §2.7 of [2]_, with the priors set as in [3]_. `X` is shaped
    (n_epochs, n_channels, n_bins).

    Parameters
    ----------
    winsorize : bool, default=True
        Clip each channel at its 10th and 90th percentile, and normalize it. If False, the amplitudes are used
        as they are.

    Attributes
    ----------
    classes_ : ndarray of shape (2,)
        The non-target label, then the target label.

    References
    ----------
    .. [1] Hoffmann U, Vesin JM, Ebrahimi T, Diserens K (2008). An efficient P300-based brain-computer
       interface for disabled subjects. Journal of Neuroscience Methods 167(1), 115–125.
       https://doi.org/10.1016/j.jneumeth.2007.03.005
    .. [2] Amcalar A (2010). Design, implementation and evaluation of a real-time P300-based brain-computer
       interface system. MSc thesis, Sabancı University
    .. [3] MacKay DJC (1992). Bayesian interpolation. Neural Computation 4, 415–447
    """

    def __init__(self, winsorize: bool = True) -> None:
        self.winsorize = winsorize

    def _adjust(self, guard: ArtefactGuard, epochs: Floats) -> ArtefactGuard:
        if self.winsorize:
            lower, upper = np.percentile(epochs, [10, 90], axis=(0, 2))
            return replace(guard, lower=lower, upper=upper)
        wide = np.abs(epochs).max(axis=(0, 2))
        return replace(guard, lower=-wide, upper=wide, gain=(guard.usual > 0) / guard.usual.max())

    def _learn(self, clean: Floats, targets: Flags) -> tuple[Discriminant, Floats]:
        codes = np.where(targets, 1 / targets.mean(), -1 / (1 - targets.mean()))
        weights = BayesianRidge().fit(clean.reshape(len(clean), -1), codes).coef_
        return _linear(weights.reshape(clean.shape[1:]), clean)


class StepwiseLDA(_ErpClassifier):
    """Stepwise LDA (SWLDA): least squares on features that are selected by partial F tests.

    A feature is one channel's amplitude in one bin; see [1]_ and chapter 2 of [2]_. The best single feature
    always enters. `X` is shaped (n_epochs, n_channels, n_bins).

    Parameters
    ----------
    p_enter : float, default=0.10
        A feature enters if its p value is below this.
    p_remove : float, default=0.15
        A feature leaves if its p value is above this.
    max_features : int, default=60
        The most features to select.

    Attributes
    ----------
    classes_ : ndarray of shape (2,)
        The non-target label, then the target label.

    References
    ----------
    .. [1] Krusienski DJ, Sellers EW, et al. (2006). A comparison of classification techniques for the P300
       Speller. Journal of Neural Engineering 3, 299–305
    .. [2] Legat I (2010). Morse code speller based on an auditory brain-computer interface. Master's thesis,
       Technische Universität Graz
    """

    def __init__(self, p_enter: float = 0.10, p_remove: float = 0.15, max_features: int = 60) -> None:
        self.p_enter = p_enter
        self.p_remove = p_remove
        self.max_features = max_features

    def _learn(self, clean: Floats, targets: Flags) -> tuple[Discriminant, Floats]:
        weights = stepwise_weights(
            clean.reshape(len(clean), -1),
            targets.astype(float),
            self.p_enter,
            self.p_remove,
            self.max_features,
        )
        return _linear(weights.reshape(clean.shape[1:]), clean)


class XdawnTangent(_ErpClassifier):
    """Logistic regression on the Riemannian tangent vectors of xDAWN covariances.

    Each epoch is filtered by xDAWN [1]_ and stacked under the mean response [2]_. Its covariance is then
    projected into the tangent space [3]_ at the arithmetic mean of the training covariances. `X` is shaped
    (n_epochs, n_channels, n_bins).

    Parameters
    ----------
    components : int, default=8
        The most xDAWN filters to keep.

    Attributes
    ----------
    classes_ : ndarray of shape (2,)
        The non-target label, then the target label.

    References
    ----------
    .. [1] Rivet B, Souloumiac A, Attina V, Gibert G (2009). xDAWN algorithm to enhance evoked potentials:
       application to brain-computer interface. IEEE Transactions on Biomedical Engineering 56(8), 2035–2043.
       https://doi.org/10.1109/TBME.2009.2012869
    .. [2] Barachant A, Congedo M (2014). A plug and play P300 BCI using information geometry. Research
       report. https://arxiv.org/abs/1409.0107
    .. [3] Barachant A, Bonnet S, Congedo M, Jutten C (2012). Multiclass brain-computer interface
       classification by Riemannian geometry. IEEE Transactions on Biomedical Engineering 59(4), 920–928.
       https://doi.org/10.1109/TBME.2011.2172210
    """

    def __init__(self, components: int = 8) -> None:
        self.components = components

    def _learn(self, clean: Floats, targets: Flags) -> tuple[Discriminant, Floats]:
        return _tangent(clean, targets, cov.xdawn(clean, targets)[0][: self.components])


class ErpEnsemble(_ErpClassifier):
    """The default ERP decoder: the sum of a linear score and a tangent-space score, each standardized.

    The first is block-Toeplitz LDA [1]_ on up to 16 xDAWN components [2]_, and the second is that of
    `XdawnTangent` [3]_. With many channels most of the estimated response is noise. Weighting each
    component's share of it by the component's strength removes that noise, so there are no parameters to
    tune. `X` is shaped (n_epochs, n_channels, n_bins).

    Attributes
    ----------
    classes_ : ndarray of shape (2,)
        The non-target label, then the target label.

    References
    ----------
    .. [1] Sosulski J, Tangermann M (2022). Introducing block-Toeplitz covariance matrices to remaster linear
       discriminant analysis for event-related potential brain-computer interfaces. Journal of Neural
       Engineering 19(6), 066001. https://doi.org/10.1088/1741-2552/ac9c98
    .. [2] Rivet B, Souloumiac A, Attina V, Gibert G (2009). xDAWN algorithm to enhance evoked potentials:
       application to brain-computer interface. IEEE Transactions on Biomedical Engineering 56(8), 2035–2043.
       https://doi.org/10.1109/TBME.2009.2012869
    .. [3] Barachant A, Congedo M (2014). A plug and play P300 BCI using information geometry. Research
       report. https://arxiv.org/abs/1409.0107
    """

    def _learn(self, clean: Floats, targets: Flags) -> tuple[Discriminant, Floats]:
        filters, strengths = (part[:16] for part in cov.xdawn(clean, targets))
        components = filters @ clean
        response = cov.mean_difference(components, targets) * strengths[:, None]
        linear, linear_scores = _linear(filters.T @ _toeplitz_lda(components, targets, response), clean)
        curved, curved_scores = _tangent(clean, targets, filters[:8])
        linear_spread, curved_spread = _spread(linear_scores), _spread(curved_scores)
        both = Discriminant(linear.weights / linear_spread, curved.rescaled(0.0, curved_spread).tangent)
        return both, linear_scores / linear_spread + curved_scores / curved_spread


def fit_scorer(decoder: str, classifier: Any, epochs: Floats, targets: Flags) -> Scorer:
    """Fits any scikit-learn classifier on epochs. `decoder` is its name in `DECODERS`.

    The estimators of this module reduce to weights. Any other is kept whole, behind the same artefact guard.
    """
    if getattr(type(classifier), "decision_function", None) is _ErpClassifier.decision_function:
        scorer: Scorer = classifier.fit(epochs, targets)._scorer
        return scorer
    guard, epochs, targets = _without_artefacts(epochs, targets)
    term = SklearnTerm.fit(decoder, classifier, guard.clean(epochs), targets)
    return Scorer(guard, Discriminant(np.zeros(epochs.shape[1:]), sklearn=term))


def _without_artefacts(epochs: Floats, targets: Flags) -> tuple[ArtefactGuard, Floats, Flags]:
    guard = ArtefactGuard.fit(epochs)
    usable = guard.usable(epochs)
    epochs = epochs[usable]
    targets = targets[usable]
    if min(targets.sum(), (~targets).sum()) < 2:
        raise InputError(_("Too few targets or non-targets are free of artefacts to train on."))
    return guard, epochs, targets


def _as_epochs(X: ArrayLike) -> Floats:
    epochs = np.asarray(X, dtype=float)
    if epochs.ndim != 3:
        raise InputError(
            _("Epochs must be shaped (epochs, channels, bins), not {shape}.").format(shape=epochs.shape)
        )
    return epochs


def _noise_covariance(epochs: Floats, targets: Flags) -> Floats:
    return cov.ledoit_wolf(cov.residuals(epochs, targets))


def _lda(covariance: Floats, response: Floats) -> Floats:
    weights = linalg.cho_solve(linalg.cho_factor(covariance), response.T.ravel())
    return np.ascontiguousarray(weights.reshape(response.shape[::-1]).T)


def _toeplitz_lda(epochs: Floats, targets: Flags, response: Floats) -> Floats:
    return _lda(cov.block_toeplitz(_noise_covariance(epochs, targets), epochs.shape[1]), response)


def _linear(weights: Floats, clean: Floats) -> tuple[Discriminant, Floats]:
    discriminant = Discriminant(weights)
    return discriminant, discriminant(clean)


def _tangent(clean: Floats, targets: Flags, filters: Floats) -> tuple[Discriminant, Floats]:
    components = filters @ clean
    prototypes = cov.mean_difference(components, targets)[:4]
    prototypes = prototypes / _spread(prototypes)
    covariances = cov.response_covariances(components, prototypes)
    reference = cov.inverse_root(covariances.mean(axis=0))
    vectors = cov.tangent_vectors(covariances, reference)
    weights = LogisticRegression(C=0.1, solver="newton-cholesky").fit(vectors, targets).coef_[0]
    term = TangentTerm(filters, prototypes, reference, weights)
    return Discriminant(np.zeros(clean.shape[1:]), term), vectors @ weights


def _spread(values: Floats) -> float:
    return float(values.std()) or 1.0
