"""Motor imagery on real recordings, beside MNE's CSP with LDA. Nobody is in the prior that decodes them."""

from dataclasses import replace

import mne
import numpy as np
from scipy import signal
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.pipeline import make_pipeline

from models.imagery.validation import Pairs, cross_validate
from tests.benchmarks import print_table, require_shared
from tests.benchmarks.imagery_prior import fit_prior
from tests.material import berlin, physionet, real_recordings
from workstation.calibration.imagery.training import calibrate
from workstation.offline.replays import replay_cues
from workstation.records.settings import Settings

SETTINGS = Settings(paradigm="imagery")


def cues(recording):
    return [event for event in recording.stimuli if event.trial_type in ("left", "right")]


def graz_in_parts():
    """One file, cut into four stretches of ten whole trials."""
    (whole,) = real_recordings("imagery-graz/sample.gdf")
    parts = []
    for first in range(0, 40, 10):
        own = cues(whole)[first : first + 10]
        start = whole.sample_at(own[0].onset_s - 2.5)
        events = tuple(replace(cue, onset_s=cue.onset_s - start / whole.rate_hz) for cue in own)
        parts.append(
            replace(
                whole, samples=whole.samples[start : whole.sample_at(own[-1].onset_s + 6.5)], events=events
            )
        )
    return parts


def peer_epochs(recordings):
    epochs, labels = [], []
    for recording in recordings:
        sections = signal.butter(5, (8, 30), "bandpass", fs=recording.rate_hz, output="sos")
        filtered = signal.sosfilt(sections, recording.samples, axis=0)
        offsets = np.arange(recording.sample_at(0.5), recording.sample_at(4.0))
        epochs += [filtered[recording.sample_at(cue.onset_s) + offsets].T for cue in cues(recording)]
        labels += [cue.trial_type for cue in cues(recording)]
    return np.array(epochs), np.array(labels)


def peer(person, training, test):
    fitted = make_pipeline(mne.decoding.CSP(4, reg="ledoit_wolf"), LinearDiscriminantAnalysis()).fit(
        *peer_epochs(training)
    )
    epochs, labels = peer_epochs([test])
    return fitted.predict(epochs) == labels


def ours(**imagery):
    def right(person, training, test):
        model = calibrate(training, SETTINGS.changed(imagery=imagery), prior=fit_prior(person))
        selections, _ = replay_cues(model, test, adapt=False)
        return [selection.choice.symbol == selection.target for selection in selections]

    return right


def shuffled(recording, seed):
    labels = np.random.default_rng(seed).permutation([cue.trial_type for cue in cues(recording)])
    return replace(
        recording,
        events=tuple(replace(c, trial_type=str(t)) for c, t in zip(cues(recording), labels, strict=True)),
    )


def main():
    require_shared()
    mne.set_log_level("error")
    people = {f"S00{number}": physionet(number) for number in (1, 2, 4, 5, 6)} | {"Graz": graz_in_parts()}
    rows = []
    for name, method in {
        "MNE CSP and LDA, 8–30 Hz": peer,
        "ours (default)": ours(),
        "--decoder csp": ours(rhythm="csp"),
    }.items():
        shares = [
            np.mean(
                np.concatenate([method(person, [r for r in runs if r is not test], test) for test in runs])
            )
            for person, runs in people.items()
        ]
        rows.append([name, *(f"{share:.2f}" for share in shares), f"{np.mean(shares):.3f}"])
    results = [
        calibrate(runs, SETTINGS, prior=fit_prior(person)).description.result
        for person, runs in people.items()
    ]
    rows.append(
        ["verdict on all runs", *(result.verdict + " (eyes)" * result.eye_driven for result in results), ""]
    )
    print_table(
        "Left against right, leaving one run out",
        ["", *people, "Mean"],
        rows,
    )
    (_, second, search), (test, truth, _) = berlin("train"), berlin("test")
    held = cross_validate(Pairs(second.astype(int), search), lambda: None)
    outputs = search.fit(np.arange(len(second)), second).decoder.outputs(test)
    rows = [
        [
            name,
            f"{np.mean((held.scores[name] > 0) == held.second):.2f}",
            f"{np.mean((scores > 0) == truth):.2f}",
        ]
        for name, scores in outputs.items()
    ]
    print_table("readiness-berlin", ["Output", "Held-out training trials", "Test trials"], rows)


if __name__ == "__main__":
    main()
