"""The ERP decoders on offer. Reading this table does not load scikit-learn.

To add one, write a class or function that returns a scikit-learn classifier for epochs shaped (epochs,
channels, bins), and name it in one line of `DECODERS`. tests/examples/riemann_decoder.py is an example.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from models.errors import InputError
from models.translation import Text, _, english, lazy

if TYPE_CHECKING:
    from models.erp.scorer import Scorer
    from models.erp.validation import LabelledEpochs

DecoderKind: TypeAlias = Literal["classifier", "subclass", "legat", "sequential"]
_BY_STIMULUS: tuple[DecoderKind, ...] = ("subclass", "legat", "sequential")

DEFAULT_DECODER = "ensemble"
_AMCALAR_EPOCHS = {"band_hz": (1.0, 12.0), "orders": (3, 3), "length_s": 1.0}
_LEGAT_EPOCHS = {"band_hz": (0.5, 10.0), "orders": (1, 3), "start_s": 0.2, "length_s": 0.6, "bins": 19}
_LEGAT_LIMIT_UV = 70.0


@dataclass(frozen=True)
class Tuning:
    """Settings that apply only to the decoders that tell stimuli apart."""

    subclasses: bool = True
    features: int = 10
    bipolar: bool = False


@dataclass(frozen=True)
class DecoderSpec:
    """One ERP decoder: its title, how to build it, and the epochs and channels that it needs."""

    title: Text
    estimator: str
    """The dotted path of a class or function that returns a classifier, or else a `DecoderKind`."""
    arguments: Mapping[str, Any] = field(default_factory=dict)
    epochs: Mapping[str, Any] = field(default_factory=dict)
    """Departures from the default `EpochSettings`."""
    channels: tuple[str, ...] = ()
    """It keeps to these, where the cap has them all."""

    @property
    def kind(self) -> DecoderKind:
        """The kind of decoder. A `classifier` sees only epochs, and the others also know their stimuli."""
        return next((kind for kind in _BY_STIMULUS if kind == self.estimator), "classifier")

    @property
    def needs_sounds(self) -> bool:
        return self.kind in ("legat", "sequential")

    def new_classifier(self) -> Any:
        """Returns the unfitted scikit-learn classifier that `estimator` names, built with `arguments`."""
        module, _unused, name = self.estimator.rpartition(".")
        try:
            return getattr(import_module(module), name)(**self.arguments)
        except (ImportError, AttributeError, TypeError, ValueError) as error:
            raise InputError(
                _("The decoder {estimator} could not be loaded: {error}.").format(
                    estimator=self.estimator, error=error
                )
            ) from error

    def train(self, data: "LabelledEpochs", tuning: Tuning | None = None) -> "Scorer":
        """Fits this decoder. For sounds, it also corrects for how each one scores when it is ignored."""
        from models.erp import by_sound, estimators

        tuning = tuning or Tuning()
        scorer = None
        # In an oddball the target is a sound of its own, which must not give it away.
        told_apart = (
            len(data.sounds) > 0 and len(set(data.sounds[data.targets]) & set(data.sounds[~data.targets])) > 0
        )
        if self.kind == "subclass" and (told_apart or not len(data.sounds)):
            scorer = by_sound.train_by_sound(data, by_sound.subclass_lda(**self.arguments))
        elif self.kind == "legat":
            learn = by_sound.legat(self.arguments["classifier"], tuning.features, tuning.bipolar)
            scorer = by_sound.train_by_sound(data, learn, _LEGAT_LIMIT_UV)
        elif self.kind == "sequential":
            scorer = by_sound.train_by_sound(data, by_sound.sequential)
        if scorer is None:
            spec = self if self.kind == "classifier" else DECODERS["toeplitz"]
            name = next((name for name, listed in DECODERS.items() if listed is spec), english(spec.title))
            scorer = estimators.fit_scorer(name, spec.new_classifier(), data.epochs, data.targets)
            # The Bayesian decoders scale their epochs differently.
            if told_apart and tuning.subclasses and not self.epochs:
                scorer = by_sound.with_subclasses(scorer, data)
        return by_sound.levelled(scorer, data) if told_apart else scorer


def _legat(title: Text, classifier: str) -> DecoderSpec:
    return DecoderSpec(title, "legat", {"classifier": classifier}, _LEGAT_EPOCHS, ("Fz", "Cz", "Pz"))


DECODERS = {
    "ensemble": DecoderSpec(lazy("Toeplitz LDA with tangent space"), "models.erp.estimators.ErpEnsemble"),
    "shrinkage": DecoderSpec(lazy("Shrinkage LDA"), "models.erp.estimators.ShrinkageLDA"),
    "bayesian": DecoderSpec(
        lazy("Bayesian LDA"), "models.erp.estimators.BayesianLDA", epochs=_AMCALAR_EPOCHS
    ),
    "bayesian-plain": DecoderSpec(
        lazy("Bayesian LDA, not winsorized"),
        "models.erp.estimators.BayesianLDA",
        {"winsorize": False},
        _AMCALAR_EPOCHS,
    ),
    "stepwise": DecoderSpec(lazy("Stepwise LDA"), "models.erp.estimators.StepwiseLDA"),
    "toeplitz": DecoderSpec(lazy("Block-Toeplitz LDA"), "models.erp.estimators.ToeplitzLDA"),
    "xdawn": DecoderSpec(lazy("xDAWN with tangent space"), "models.erp.estimators.XdawnTangent"),
    "rslda": DecoderSpec(lazy("Relevance subclass LDA"), "subclass", {"shrinking": "multi"}),
    "subclass-single": DecoderSpec(lazy("Subclass LDA, single target"), "subclass", {"shrinking": "single"}),
    "subclass-sample": DecoderSpec(lazy("Subclass LDA, sample means"), "subclass", {"shrinking": "sample"}),
    # A second before and after the stimulus, and room for the epochs of nine neighbours on either side.
    "sequential": DecoderSpec(
        lazy("Sequential meta classifier"),
        "sequential",
        epochs={"start_s": -1.75, "length_s": 3.5, "bins": 84, "band_hz": (0.5, 12.0)},
    ),
    "morse-stepwise": _legat(lazy("Stepwise LDA for each stream"), "stepwise"),
    "morse-fisher": _legat(lazy("Discriminant power and LDA for each stream"), "fisher"),
    "morse-vote": _legat(lazy("Discriminant power and majority for each stream"), "vote"),
}


def find_decoder(name: str) -> DecoderSpec:
    if name not in DECODERS:
        raise InputError(
            _("There is no decoder named '{name}'; choose from {decoders}.").format(
                name=name, decoders=", ".join(DECODERS)
            )
        )
    return DECODERS[name]


def find_classifier(name: str) -> Any:
    """Returns the unfitted scikit-learn classifier that is registered under that name, or None."""
    spec = DECODERS.get(name)
    return spec.new_classifier() if spec and spec.kind == "classifier" else None


def added_decoders() -> list[str]:
    """Returns the names of the decoders that are not our own estimators. They suit any ERP paradigm."""
    return [
        name
        for name, spec in DECODERS.items()
        if spec.kind == "classifier" and not spec.estimator.startswith("models.erp.estimators.")
    ]
