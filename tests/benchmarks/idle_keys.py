"""Count the keys that an idle patient chooses, with real scores in their real order and drawn independently.

`idle_keys [TRIALS]`. We have no recording of anyone who ignores a speller, so two things stand in for one:
the spellers' own non-targets, and five people who saw no flashes, scored by the BCI2000 speller's model.
"""

import sys
from dataclasses import replace

import numpy as np

from devices.recordings.events import Event
from paradigms.following import FollowedTrial
from paradigms.interfaces import Evidence, Stimulus
from paradigms.layout import presets
from paradigms.stopping import Stopping
from paradigms.visual_erp.orders import lines_of
from tests.benchmarks import print_table, require_shared
from tests.material import SHARED, SPELLERS, real_recordings
from workstation.calibration.erp.training import calibrate
from workstation.offline.replays import HeldOutScores, replay, scores_of
from workstation.protocols.registry import PARADIGMS
from workstation.records.settings import Settings
from workstation.simulation.drawn_scores import normal_scores
from workstation.simulation.faultless import faultless_selections
from workstation.simulation.flash_forecast import run_trial
from workstation.store.patient_files.personal import standard_predictor

SETTINGS = Settings()
# Rest with the eyes open and closed, and four other people who imagine movements.
WITHOUT_FLASHES = ("S001R01", "S001R02", "S002R04", "S004R04", "S005R04", "S006R04")
ROUNDS = 15


def without_flashes(model, name):
    """Returns the scores that the model gives at our pace to EEG in which nothing flashed."""
    (recording,) = real_recordings(f"imagery-physionet/{name}.edf")
    onsets_s = np.arange(2, recording.seconds - 2, SETTINGS.matrix.soa_s).tolist()
    events = tuple(Event(onset_s, SETTINGS.matrix.lit_s, "stimulus") for onset_s in onsets_s)
    scored = replay(model, replace(recording, events=events), Stopping())
    scores = np.where(scored.trusted, scored.scores, np.nan)
    return HeldOutScores(
        scores, np.zeros(len(scores), bool), np.zeros(len(scores)), model.description.d_prime
    )


def while_writing(scores, offer, wanted, random):
    """Returns whether our speller chooses anything for a patient who stops attending after a choice."""
    paradigm = PARADIGMS["matrix"].build(SETTINGS, scores.d_prime, random)
    paradigm.begin(offer, 0.0)
    run_trial(paradigm, normal_scores(scores.d_prime, True), wanted, random)
    paradigm.begin(offer, 0.0)
    return run_trial(paradigm, scores, None, random)[0].symbol is not None


def while_following(scores, random):
    """Returns whether anything is chosen in another program's trial of rows and columns."""
    lines = [line for each in lines_of(presets()["Classic 6×6"]) for line in each]
    trial = FollowedTrial(SETTINGS.stopping, scores.d_prime)
    for slot, line in enumerate(np.concatenate([random.permutation(len(lines)) for _ in range(ROUNDS)])):
        stimulus = Stimulus(slot * SETTINGS.matrix.soa_s, SETTINGS.matrix.lit_s, lines[line])
        if choice := trial.observe(Evidence(stimulus, scores.score(False, np.inf, random))):
            return choice.symbol is not None
    return trial.finish().symbol is not None


def counts(people, offers, trials):
    random, writing, following = np.random.default_rng(0), 0, 0
    for trial in range(trials):
        scores = people[trial % len(people)]
        scores.begin_trial(random)
        writing += while_writing(scores, *offers[trial % len(offers)], random)
        scores.begin_trial(random)
        following += while_following(scores, random)
    return writing, following


def main(trials=300):
    require_shared()
    phrases = (SHARED / "phrases.txt").read_text().splitlines()[::25]
    offers = list(faultless_selections(standard_predictor("en"), 2, phrases))
    models = {name: calibrate(real_recordings(files[0]), SETTINGS) for name, files in SPELLERS.items()}
    sources = {
        "Own non-targets": [scores_of(models[name], real_recordings(SPELLERS[name][1])) for name in models],
        "No flashes": [without_flashes(models["BCI2000"], name) for name in WITHOUT_FLASHES],
    }
    rows = [
        (name, order, *counts([getattr(each, order) for each in people], offers, int(trials)))
        for name, people in sources.items()
        for order in ("drawn", "in_real_order")
    ]
    print_table(f"Of {trials} idle trials, chose a key", ["Scores", "Order", "Writing", "Following"], rows)


if __name__ == "__main__":
    main(*sys.argv[1:])
