"""A signal family of its own: the ratio of beta power between C3 and Cz, with a paradigm that uses it."""

from dataclasses import dataclass
from types import MappingProxyType

import numpy as np

from devices.channels import require_channels
from models.erp.validation import area_under_curve
from models.imagery.trials import TrialPath, Trials, without_gaps
from models.two_class import cross_validated_p, d_prime, spread_within
from workstation.calibration.description import Description, opened_files, save_files, sources_of
from workstation.calibration.families import SignalFamily
from workstation.calibration.imagery.training import cued_trials
from workstation.calibration.verdict import two_class_finding, two_class_verdict
from workstation.engine.decoding import Reading
from workstation.protocols.imagery import ImagerySpec
from workstation.protocols.spec_values import TWO_LOOKS, ScreeningBlock
from workstation.records.notes import verbatim
from workstation.records.results import Result

CHANNELS, CLASSES = ("C3", "Cz", "FCz", "CPz", "P3"), ("feet", "right")


def beta_ratio(microvolts):
    """Imagining the right hand lowers the power at C3, and imagining the feet lowers it at Cz."""
    # Against the neighbours, which share the background.
    local = microvolts[:, :2] - microvolts[:, 2:].mean(axis=1, keepdims=True)
    trials = Trials(without_gaps(local)).in_band((16.0, 26.0))
    power = trials.microvolts[..., trials.during((0.5, 4.0))].var(axis=2) + 1e-9
    return np.log(power[:, 1] / power[:, 0])


@dataclass(frozen=True)
class BetaFigures:
    ratios: np.ndarray


@dataclass(frozen=True)
class BetaModel:
    description: Description
    centre_and_spread: np.ndarray
    figures: BetaFigures
    scored_after_s = 0.0

    def decoder(self, montage, rate_hz, source):
        require_channels(CHANNELS, montage.names, (), source)
        return BetaDecoder(TrialPath(rate_hz, montage.columns(CHANNELS)), *self.centre_and_spread)

    def save(self, stem):
        save_files(stem, self.description, {"scale": self.centre_and_spread}, self.figures)


class BetaDecoder:
    outputs = len(CHANNELS)

    def __init__(self, path, centre, spread):
        self._path, self._centre, self._spread = path, centre, spread

    def filter(self, samples):
        return self._path.filter(samples)

    def spans(self, duration_s):
        return [self._path.span(duration_s)]

    def read(self, filtered, stimulus):
        """Scores are 0 between the classes, with a spread of 1 within each."""
        ratio = beta_ratio(self._path.trial(filtered)[None])[0]
        return Reading(float((ratio - self._centre) / self._spread), bool(np.isfinite(filtered).all()))


def calibrate(recordings, settings, progress):
    microvolts, types, _task_s = cued_trials(recordings, CHANNELS)
    used = np.isin(types, CLASSES)
    ratios, second = beta_ratio(microvolts[used]), types[used] == CLASSES[1]
    # The median uses no labels, so these figures need no cross-validation.
    centre = np.median(ratios)
    auc, accuracy = area_under_curve(ratios, second), float(np.mean((ratios > centre) == second))
    p_value = cross_validated_p(auc, second)
    verdict = two_class_verdict(p_value, accuracy)
    result = Result(
        verdict=verdict,
        finding=two_class_finding(
            verdict, False, False, accuracy, "imagery works", first="feet", second="right"
        ),
        auc=auc,
        p_value=p_value,
        eye_driven=False,
        eye_auc=None,
        trials=len(ratios),
        stimuli=len(ratios),
        rejected=0,
        method_note=verbatim("Beta power at Cz against C3"),
        warning_notes=(),
    )
    description = Description(
        decoder="beta",
        channels=CHANNELS,
        classes=CLASSES,
        d_prime=0.0 if verdict == "none" else d_prime(ratios, second),
        sources=sources_of(recordings),
        simulated=any(recording.simulated for recording in recordings),
        result=result,
    )
    return BetaModel(description, np.array([centre, spread_within(ratios, second)]), BetaFigures(ratios))


def load(stem):
    with opened_files(stem, BetaFigures) as (text, arrays, figures):
        return BetaModel(Description.model_validate_json(text), arrays["scale"], figures)


BETA_FAMILY = SignalFamily(CLASSES, "cue", "beta", calibrate, load)


class BetaSpec(ImagerySpec):
    title = "beta rhythm"
    description = "Beta rhythm"
    family = "beta"
    view = "two-class"
    features = MappingProxyType({"beta": "Beta rhythm"})
    screening = ScreeningBlock(title, "imagery", TWO_LOOKS, 42)
