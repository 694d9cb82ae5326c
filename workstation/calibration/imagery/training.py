"""Trains and cross-validates a motor imagery classifier, and gives its verdict."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

from devices.channels import position, site_of
from devices.recordings.events import IMAGERY_TYPES
from devices.recordings.recording import Recording
from models.arrays import Flags, Floats, Ints
from models.errors import InputError
from models.imagery.centring import Sittings
from models.imagery.hybrid import Hybrid
from models.imagery.prior import Prior, shipped_prior
from models.imagery.relaxing import Posterior, RelaxingSearch
from models.imagery.search import Scalp, Search, Wanted
from models.imagery.sensorimotor import Sensorimotor
from models.imagery.trials import LEAD_S, RATE_HZ, TAIL_S, TrialPath, Trials, without_gaps
from models.imagery.validation import HeldOut, Pairs, cross_validate
from models.translation import _
from models.two_class import FOLDS, d_prime, spread_within
from paradigms.two_class.settings import RELAXING, ImagerySettings
from workstation.calibration.cues import FEWEST_PER_CLASS, cues_of, pieces, task_length_s
from workstation.calibration.description import shared_channels, sources_of
from workstation.calibration.imagery.figures import describe_imagery
from workstation.calibration.imagery.model import ImageryDescription, ImageryModel, amplitudes_uv, usable
from workstation.calibration.usual_signal import usual_signal
from workstation.calibration.verdict import SIGNIFICANCE, two_class_finding, two_class_verdict
from workstation.records.notes import Note, note
from workstation.records.results import Result
from workstation.records.settings import Settings

LEFT_TO_RIGHT = ("left", "feet", "rest", "right")
_ROW = 0.3
_HAND_AREA = 0.45
_FEWEST_SENSORIMOTOR = 2


def calibrate(
    recordings: Sequence[Recording],
    settings: Settings,
    progress: Callable[[float], None] = lambda share: None,
    prior: Prior | None = None,
) -> ImageryModel:
    """Trains and cross-validates an imagery model.

    The recordings come in order of time. `prior` takes the place of the shipped one.
    """
    sources = sources_of(recordings)
    channels, warnings = shared_channels(recordings, settings.left_out, ("eeg", "eog"))
    microvolts, types, task_s = cued_trials(recordings, channels)
    usual_uv = np.median(amplitudes_uv(without_gaps(microvolts)), axis=0)
    if not (alive := usual_uv > 1e-3 * usual_uv.max()).all():
        warnings.append(note("flat channels", channels=", ".join(np.array(channels)[~alive])))
        channels = np.array(channels)[alive].tolist()
        microvolts = microvolts[:, alive]
        usual_uv = usual_uv[alive]
    good = usable(microvolts, usual_uv).astype(bool) if channels else np.zeros(len(types), bool)
    chosen = settings.imagery
    counts = [len(cues_of(recording, IMAGERY_TYPES)) for recording in recordings]
    numbers = np.repeat(np.arange(len(counts)), counts)
    names, with_rest = _classes(types, good, numbers, chosen, ", ".join(source.name for source in sources))
    apart = RELAXING in names and not _beside_rest(types, good, numbers, names).any()
    kept = good & np.isin(types, names) & (with_rest | (types != RELAXING))
    trials = Trials(without_gaps(microvolts[kept]))
    classes = np.array([names.index(kind) for kind in types[kept]])
    if chosen.span_s and chosen.span_s[1] > task_s + TAIL_S:
        raise InputError(
            _("The interval set by hand ends after these trials do, at {task_s:.1f} s.").format(
                task_s=task_s + TAIL_S
            )
        )
    shares = iter(np.linspace(0.2, 0.9, FOLDS))
    near_eyes = recordings[0].montage.near_eyes
    numbers = numbers[kept]
    with_rest = with_rest[kept]
    wanted = Wanted(chosen.band_hz, chosen.span_s, chosen.drive, chosen.tangent, chosen.rhythm)
    rest = names.index(RELAXING) if RELAXING in names else -1
    posterior = posterior_of(channels, near_eyes)

    def sittings(among: Flags) -> Sittings:
        return Sittings(numbers[among], np.unique(classes[among], return_inverse=True)[1])

    with threadpool_limits(1):
        movements = relaxing = None
        if rest < 0 or (len(names) > 2 and chosen.pair != "relaxing"):
            moving = classes != rest
            scalp = scalp_of(channels, near_eyes, prior)
            movements = Search(Trials(trials.microvolts[moving]), task_s, scalp, wanted, sittings(moving))
        if rest >= 0:
            scalp = scalp_of(np.array(channels)[posterior.decoded].tolist(), near_eyes, prior)
            own = Trials(trials.microvolts[with_rest])
            relaxing = RelaxingSearch(own, task_s, scalp, wanted, sittings(with_rest), posterior)
        hands = tuple(names.index(name) for name in ("left", "right") if name in names)
        pairs = Pairs(classes, movements, hands, rest, relaxing, with_rest)
        held = cross_validate(pairs, lambda: progress(next(shares)))
        pick = pairs.best(np.ones(len(classes), bool))
        hybrid = pick.decoder
        figures = describe_imagery(
            Trials(trials.microvolts[pick.used]), pick.second[pick.used], hybrid, channels
        )
    if chosen.band_hz or chosen.span_s or chosen.drive:
        warnings.append(note("chosen by hand"))
    pair_names = (names[pick.pair[0]], names[pick.pair[1]])
    if RELAXING in pair_names and not posterior.visual.any():
        warnings.append(note("alpha unchecked"))
    result = _result(held, hybrid, pair_names, len(types), int(np.sum(~good)), warnings)
    if apart:
        # The difference between two days would pass for a class.
        result = result.model_copy(update={"verdict": "none", "finding": note("rest apart")})
    about = ImageryDescription(
        decoder="sensorimotor"
        if isinstance(hybrid.erd, Sensorimotor)
        else "tangent"
        if chosen.tangent
        else "csp",
        channels=tuple(channels),
        classes=pair_names,
        d_prime=0.0 if result.verdict == "none" else d_prime(held.scores["driving"], held.second),
        spread=spread_within(held.scores["driving"], held.second),
        task_s=task_s,
        sources=sources,
        simulated=any(recording.simulated for recording in recordings),
        result=result,
        usual_signal=usual_signal(recordings, channels),
    )
    return ImageryModel(about, hybrid, usual_uv, figures)


def cued_trials(
    recordings: Sequence[Recording], channels: Sequence[str]
) -> tuple[Floats, NDArray[np.str_], float]:
    """Returns the trials at 100 Hz, their types, and the length of the task."""
    cues = [cues_of(recording, IMAGERY_TYPES) for recording in recordings]
    every = [cue for each in cues for cue in each]
    task_s = task_length_s([cue for cue in every if cue.trial_type != RELAXING] or every)
    length = int((LEAD_S + task_s + TAIL_S) * RATE_HZ)
    trials = []
    for recording, own in zip(recordings, cues, strict=True):
        path = TrialPath(recording.rate_hz, recording.montage.columns(channels))
        onsets = [recording.sample_at(cue.onset_s) for cue in own]
        trials += [
            path.trial(piece)[:, :length]
            for piece in pieces(path.filter(recording.samples), onsets, path.span(task_s + TAIL_S))
        ]
    return np.array(trials), np.array([cue.trial_type for cue in every]), task_s


def scalp_of(channels: Sequence[str], near_eyes: Sequence[str], prior: Prior | None = None) -> Scalp:
    prior = prior or shipped_prior()
    places = [position(name) or (0.0, 0.0) for name in channels]
    remoteness = [math.hypot(max(0.0, abs(x) - _HAND_AREA), y) / _ROW for x, y in places]
    brain = [name for name in channels if name not in near_eyes]
    # A small cap is used whole, since its other channels cancel noise. Many unnamed ones need CSP.
    used = brain if len(brain) <= len(prior.channels) else [name for name in brain if name in prior.channels]
    used = used if len(used) >= _FEWEST_SENSORIMOTOR else []
    return Scalp(np.array(remoteness), np.isin(channels, near_eyes), np.isin(channels, used), prior.on(used))


def posterior_of(channels: Sequence[str], near_eyes: Sequence[str]) -> Posterior:
    """Returns which channels are decoded, and which stand for the visual cortex.

    The parietal row also sees the motor rhythm, so it stands for the visual cortex only if need be.
    """
    parietal, occipital = (
        np.array([bool(re.match(row, site_of(name))) and name not in near_eyes for name in channels])
        for row in (r"P[\dz]", "P?PO|O|I")
    )
    decoded = ~(parietal | occipital)
    if not (decoded & ~np.isin(channels, near_eyes)).any():
        decoded[:] = True
    return Posterior(decoded, occipital if occipital.any() else parietal)


def _classes(
    types: NDArray[np.str_], good: Flags, recordings: Ints, chosen: ImagerySettings, source: str
) -> tuple[list[str], Flags]:
    """Returns the classes to train on, and the trials that may serve for moving against relaxing."""
    counts = Counter(types[good].tolist())
    names = [name for name in LEFT_TO_RIGHT if counts[name] >= FEWEST_PER_CLASS]
    if len(names) < 2:
        found = ", ".join(f"{count} {name}" for name, count in counts.items()) or "none"
        raise InputError(
            _(
                "{source}: too little data, with {found} where two classes need {fewest_per_class} each."
            ).format(source=source, found=found, fewest_per_class=FEWEST_PER_CLASS)
        )
    movements = [name for name in names if name != RELAXING]
    beside_rest = _beside_rest(types, good, recordings, names)
    if beside_rest.any() and (chosen.pair != "movements" or len(movements) == 1):
        return names, beside_rest
    if len(movements) == 1:
        return names, np.isin(types, names)
    if chosen.pair == "relaxing":
        raise InputError(
            _(
                "{source}: moving against relaxing needs {fewest_per_class} trials of a movement and of "
                "rest, from recordings that hold both."
            ).format(source=source, fewest_per_class=FEWEST_PER_CLASS)
        )
    return movements, np.zeros(len(types), bool)


def _beside_rest(types: NDArray[np.str_], good: Flags, recordings: Ints, names: Sequence[str]) -> Flags:
    """Returns the trials of recordings that hold both a movement and rest, or none if they are too few."""
    movements = [name for name in names if name != RELAXING]
    both = np.logical_and.reduce(
        [np.isin(recordings, recordings[good & np.isin(types, side)]) for side in (movements, [RELAXING])]
    )
    enough = [name for name in names if np.sum(good & both & (types == name)) >= FEWEST_PER_CLASS]
    return np.asarray(both & np.isin(types, enough) & (RELAXING in enough and len(enough) > 1))


def _method(hybrid: Hybrid) -> Note:
    erd = hybrid.erd
    (low, high) = erd.band_hz or (0, 0)
    (start_s, stop_s) = erd.span_s
    if isinstance(erd, Sensorimotor):
        prior = bool(erd.prior.any())
        return note(
            "sensorimotor method",
            drive=hybrid.drive,
            prior=prior,
            low=low,
            high=high,
            start=start_s,
            stop=stop_s,
        )
    return note("imagery method", drive=hybrid.drive, low=low, high=high, start=start_s, stop=stop_s)


def _result(
    held: HeldOut, hybrid: Hybrid, pair: tuple[str, str], trials: int, rejected: int, warnings: list[Note]
) -> Result:
    tests = {name: held.auc_and_p(scores) for name, scores in held.scores.items()}
    aucs, p_values = ({name: test[place] for name, test in tests.items()} for place in (0, 1))
    accuracies = {name: held.accuracy(scores) for name, scores in held.scores.items()}
    # Moving against relaxing must also hold without what the back of the head predicts.
    p_values["driving"] = max(p_values["driving"], held.p_beyond_visual)
    shifting, powerful = (p_values.get(name, 1.0) <= 5 * SIGNIFICANCE for name in ("eye shift", "eye power"))
    verdict = two_class_verdict(p_values["driving"], accuracies["driving"])
    # Either the eyes tell the classes apart where the brain does not, or they can explain the driving output.
    eye_driven = (verdict == "none" and p_values.get("eye shift", 1.0) <= SIGNIFICANCE) or (
        verdict != "none"
        and ((shifting and hybrid.drive != "erd") or (powerful and aucs["eye power"] >= aucs["driving"]))
    )
    if shifting and not eye_driven:
        warnings.append(note("eyes follow cue"))
    by_alpha = verdict == "none" and held.visual_p <= SIGNIFICANCE
    if verdict != "none" and RELAXING in pair and held.visual_p <= 5 * SIGNIFICANCE:
        warnings.append(note("alpha follows cue"))
    verdict = "none" if eye_driven else verdict
    first, second = sorted(pair, key=lambda name: name == RELAXING)
    checked = "eye shift" in aucs
    return Result(
        verdict=verdict,
        finding=note("visual alpha")
        if by_alpha
        else two_class_finding(
            verdict, eye_driven, checked, accuracies["driving"], "imagery works", first=first, second=second
        ),
        auc=aucs["driving"],
        p_value=p_values["driving"],
        eye_driven=eye_driven or by_alpha,
        eye_auc=max(aucs["eye shift"], aucs["eye power"]) if checked else None,
        trials=trials,
        stimuli=trials,
        rejected=rejected,
        accuracies=accuracies,
        method_note=_method(hybrid),
        warning_notes=tuple(warnings),
    )
