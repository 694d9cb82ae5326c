"""The ERP decoders on offer. Reading this table does not load scikit-learn."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING, Any

from models.arrays import Flags, Floats
from models.errors import InputError

if TYPE_CHECKING:
    from models.erp.scorer import Scorer

DEFAULT_DECODER = "ensemble"
_AMCALAR_EPOCHS = {"band_hz": (1.0, 12.0), "orders": (3, 3), "length_s": 1.0}


@dataclass(frozen=True)
class DecoderEntry:
    title: str
    estimator: str
    arguments: Mapping[str, Any] = field(default_factory=dict)
    epochs: Mapping[str, Any] = field(default_factory=dict)
    """Departures from the default `EpochSettings`."""

    def train(self, epochs: Floats, targets: Flags) -> "Scorer":
        module, name = self.estimator.rsplit(".", 1)
        scorer: Scorer = getattr(import_module(module), name)(**self.arguments).fit(epochs, targets)._scorer
        return scorer


DECODERS = {
    "ensemble": DecoderEntry("Toeplitz LDA with tangent space", "models.erp.estimators.ErpEnsemble"),
    "shrinkage": DecoderEntry("Shrinkage LDA", "models.erp.estimators.ShrinkageLDA"),
    "bayesian": DecoderEntry("Bayesian LDA", "models.erp.estimators.BayesianLDA", epochs=_AMCALAR_EPOCHS),
    "bayesian-plain": DecoderEntry(
        "Bayesian LDA, not winsorized",
        "models.erp.estimators.BayesianLDA",
        {"winsorize": False},
        _AMCALAR_EPOCHS,
    ),
    "stepwise": DecoderEntry("Stepwise LDA", "models.erp.estimators.StepwiseLDA"),
    "toeplitz": DecoderEntry("Block-Toeplitz LDA", "models.erp.estimators.ToeplitzLDA"),
    "xdawn": DecoderEntry("xDAWN with tangent space", "models.erp.estimators.XdawnTangent"),
}


def find_decoder(name: str) -> DecoderEntry:
    if name not in DECODERS:
        raise InputError(f"There is no decoder named '{name}'; choose from {', '.join(DECODERS)}.")
    return DECODERS[name]
