"""Forecast typing speed on the real recordings, step by step from the classic speller, and its safety.

`typing_speed [steps|safety|weak] [N]` takes every Nth phrase; `weak` forecasts for a weak response.
"""

import sys
from dataclasses import replace

import numpy as np

from models.erp.validation import area_under_curve
from paradigms.interfaces import Page, Phase
from paradigms.layout import make_grid, symbols_in
from paradigms.stopping import Stopping
from paradigms.symbols import DELETE, text_of
from tests.benchmarks import print_table, require_shared
from tests.material import SHARED, SPELLERS, real_recordings
from tests.offers import harmless_offer
from tests.real_trials import without_the_back_of_the_head
from workstation.calibration.erp.training import calibrate
from workstation.offline.replays import scores_of
from workstation.protocols.registry import PARADIGMS
from workstation.records.settings import Settings
from workstation.simulation.dialogue_forecast import Rehearsal
from workstation.simulation.drawn_scores import normal_scores
from workstation.simulation.faultless import faultless_selections
from workstation.simulation.flash_forecast import (
    SELECTION_OVERHEAD_S,
    at_recorded_pace,
    fresh_speller,
    run_trial,
    type_phrases,
)
from workstation.store.patient_files.personal import standard_predictor

SIX_BY_SIX = make_grid(["ABCDEF", "GHIJKL", "MNOPQR", "STUVWX", "YZ1234", "5678_⌫"])
TRIALS = 300
SAFETIES = ("Idle, chose anything", "Attended, right", "Idle, without language", "Attended, without language")


class ClassicSpeller:
    """A 6×6 matrix with a delete cell and nothing else."""

    page = Page(phase=Phase.WRITING)

    def offer(self):
        return harmless_offer(dict.fromkeys(symbols_in(SIX_BY_SIX), 1.0), SIX_BY_SIX)

    def accept(self, choice):
        text = self.page.text
        self.page = replace(
            self.page, text=text[:-1] if choice.symbol == DELETE else text + text_of(choice.symbol or "")
        )


def rate(person, settings, application, phrases):
    return type_phrases(
        person, settings, "en", application, phrases, SELECTION_OVERHEAD_S, 0
    ).characters_per_minute


def best_fixed(person, settings, phrases):
    rules = [
        settings.model_copy(update={"grid": SIX_BY_SIX, "stopping": Stopping(rule="fixed", rounds=n)})
        for n in range(1, 9)
    ]
    return max(rate(person, rule, ClassicSpeller, phrases[:60]) for rule in rules)


def safety(person, settings, offers):
    """Shares of idle trials that choose anything, and of attended ones that are right."""
    random = np.random.default_rng(0)
    paradigm = PARADIGMS["matrix"].build(settings, person.d_prime, random)
    idle = right = 0
    for trial in range(TRIALS):
        offer, wanted = offers[trial % len(offers)]
        paradigm.begin(offer, 0.0)
        idle += run_trial(paradigm, person, None, random)[0].symbol is not None
        paradigm.begin(offer, 0.0)
        right += run_trial(paradigm, person, wanted, random)[0].symbol == wanted
    return 100 * idle / TRIALS, 100 * right / TRIALS


def weak_rows(phrases, predictor):
    """At a flash every 80 ms, whatever the pace of the recording."""
    settings = Settings().within("matrix", lit_s=0.05, dark_s=0.03)
    training, testing = map(real_recordings, SPELLERS["BCI2000"])
    model = calibrate(training, without_the_back_of_the_head(training[0]))
    for name, person in (
        ("Normal scores", normal_scores(0.545, True)),
        ("BCI2000", scores_of(model, testing).drawn),
    ):
        speller = fresh_speller(settings, "en", predictor, 2)
        tally = type_phrases(person, settings, "en", speller, phrases, SELECTION_OVERHEAD_S, 0)
        scores = np.r_[person.targets, person.nontargets]
        auc = area_under_curve(scores, np.arange(len(scores)) < len(person.targets))
        yield name, f"{auc:.3f}", f"{tally.characters_per_minute:.2f}", tally.errors, tally.selections


def steps(people, settings, predictor, phrases):
    """Each adds to the one before. `people` are the scores of shrinkage LDA and of our decoder."""
    plain, drawn = (each.drawn for each in people)
    lines = settings.model_copy(update={"matrix": settings.matrix.model_copy(update={"groups": "lines"})})

    def written(settings, predictor, columns):
        return rate(drawn, settings, fresh_speller(settings, "en", predictor, columns), phrases)

    def at_bedside(settings):
        rehearsal = Rehearsal(people[1].in_real_order, settings, "en", predictor, columns=2, most_empty=None)
        return rehearsal.write(phrases, 0).characters_per_minute

    return {
        "Shrinkage LDA, best fixed rounds": best_fixed(plain, settings, phrases),
        "+ our decoder": best_fixed(drawn, settings, phrases),
        "+ dynamic stopping": written(lines, None, 0),
        "+ language prior, guided order": written(lines, predictor, 0),
        "+ a column of suggestions": written(lines, predictor, 1),
        "+ a second column": written(lines, predictor, 2),
        "+ the groups that tell most": written(settings, predictor, 2),
        "At the bedside, rows and columns": at_bedside(lines),
        "At the bedside": at_bedside(settings),
    }


def main(part="steps", every=4):
    require_shared()
    phrases = (SHARED / "phrases.txt").read_text().splitlines()[:: int(every)]
    predictor = standard_predictor("en")
    if part == "weak":
        header = ["Scores", "AUC", "Characters a minute", "Wrong", "Selections"]
        print_table("Forecast for a weak response", header, weak_rows(phrases, predictor))
        return
    offers, rows = list(faultless_selections(predictor, 2, phrases)), []
    flat = [(ClassicSpeller().offer(), symbol) for symbol in symbols_in(SIX_BY_SIX)]
    for patterns in SPELLERS.values():
        training, testing = map(real_recordings, patterns)
        settings = at_recorded_pace(Settings(), testing)
        models = (calibrate(training, each) for each in (Settings(decoder="shrinkage"), settings))
        people = [scores_of(model, testing) for model in models]
        if part == "safety":
            shares = [share for each in (offers, flat) for share in safety(people[1].drawn, settings, each)]
            rows.append(dict(zip(SAFETIES, shares, strict=True)))
        else:
            rows.append(steps(people, settings, predictor, phrases))
        print(rows[-1], file=sys.stderr, flush=True)
    table = np.array([list(row.values()) for row in rows]).T
    lines = [[name, *np.round([*row, row.mean()], 1)] for name, row in zip(rows[0], table, strict=True)]
    if part == "safety":
        print_table(f"% of {TRIALS} trials drawn from real scores", ["Trials", *SPELLERS, "Mean"], lines)
    else:
        lines = [[*line, f"{np.mean(row / table[0]):.2f}"] for line, row in zip(lines, table, strict=True)]
        print_table("Correct characters a minute", ["Speller", *SPELLERS, "Mean", "Mean ratio"], lines)


if __name__ == "__main__":
    main(*sys.argv[1:])
