"""Forecast the bedside rate of people with ALS, at five percentiles of their published signal strengths.

The scores are normal, the settings are the defaults, and the typist is human. To see what a change adds,
run once with `--save FILE` before it and once with `--against FILE` after it: both runs meet the same
sentences and the same noise, so their ratio is known better than either rate.
"""

import argparse
import json
import math
import time
from dataclasses import asdict
from pathlib import Path
from statistics import NormalDist

import numpy as np

from models.evidence.information_gain import recovered
from models.language.built_in import built_in
from models.language.predictor import OwnWords, Predictor
from paradigms.layout import preset_for
from tests.benchmarks import print_table, require_shared
from tests.material import SHARED
from workstation.protocols.registry import find_paradigm
from workstation.records.settings import Settings
from workstation.simulation.dialogue_forecast import Rehearsal
from workstation.simulation.drawn_scores import Tally
from workstation.simulation.typist import Typist

# The AUC per flash in 113 sessions of bigP3BCI (Mainsah and others), by percentile.
AUCS = {10: 0.66, 25: 0.72, 50: 0.85, 75: 0.91, 90: 0.95}
# Twenty messages a day take the median patient about three quarters of an hour.
WEEK = 140
SITTING = 50
HEADER = ["Paradigm", "AUC", "Characters a minute", "Ratio", "Selections", "Wrong", "Unfinished"]
HEADER += ["Unmeant", "Wrong words", "Letters %", "Waits %", "Speak %", "Confirming %", "CPU s"]


class CommonScores:
    """Normal scores whose noise depends only on the seed, the sentence and the number of the trial."""

    def __init__(self, d_prime, gain, seed):
        """The speller goes by `d_prime`, and the scores are stronger than that by the factor `gain`."""
        self.d_prime, self._gain, self._seed = d_prime, gain, seed

    def begin_sentence(self, line):
        self._line, self._trial = line, 0

    def begin_trial(self, random):
        self._trial += 1
        self._noise = np.random.default_rng([self._seed, self._line, self._trial]).spawn(2)

    def score(self, target, since_target_s, random):
        mean = self._gain * self.d_prime * float(recovered(since_target_s)) if target else 0.0
        return mean + self._noise[target].standard_normal()


def week_before(lines, sitting, repeats):
    """Returns the messages of the past week: the lines after the sitting's, and that share of its own."""
    tested = {lines[line].casefold() for line in sitting}
    later = lines[sitting[-1] + 1 :] + lines[: sitting[0]]
    again = [lines[line] for n, line in enumerate(sitting) if int((n + 1) * repeats) > int(n * repeats)]
    return again + [text for text in later if text.casefold() not in tested][: WEEK - len(again)]


def forecast(paradigm, auc, lines, options):
    """Returns the tally of each sentence."""
    language = "en" if options.text == "phrases" else options.text
    settings = Settings(paradigm=paradigm, grid=preset_for(language))
    d_prime = math.sqrt(2) * NormalDist().inv_cdf(auc)
    columns = find_paradigm(paradigm).word_columns(settings)
    typist = Typist(settings.grid, language)
    tested = [line for line in range(*options.lines) if typist.can_write(lines[line])]
    tallies = []
    for seed in options.seeds:
        for first in range(0, len(tested), SITTING):
            sitting, scores = tested[first : first + SITTING], CommonScores(d_prime, options.gain, seed)
            messages = week_before(lines, sitting, options.repeats) if options.week else []
            predictor = Predictor(language, built_in(language), OwnWords(messages="\n".join(messages)))
            rehearsal = Rehearsal(
                scores, settings, language, predictor, columns=columns, most_empty=None, human=options.human
            )
            tallies += rehearsal.write_each(announced(lines, sitting, scores), 1000 * seed + sitting[0])
    return tallies


def announced(lines, sitting, scores):
    for line in sitting:
        scores.begin_sentence(line)
        yield lines[line]


def influences(tallies):
    """Returns each sentence's pull on the logarithm of the rate, from which its standard error follows."""
    characters, seconds = np.array([(each.characters, each.seconds) for each in tallies]).T
    return characters / max(characters.mean(), 1e-9) - seconds / seconds.mean()


def with_error(value, pulls, digits):
    return f"{value:.{digits}f} ± {value * pulls.std(ddof=1) / math.sqrt(len(pulls)):.{digits}f}"


def figures(tallies, before):
    total, ratio = sum(tallies, Tally()), ""
    if before:
        gain = total.characters_per_minute / sum(before, Tally()).characters_per_minute
        ratio = with_error(gain, influences(tallies) - influences(before), 3)
    parts_s = [total.waiting_s, total.speak_s, total.confirming_s]
    return [
        with_error(total.characters_per_minute, influences(tallies), 2),
        ratio,
        *(total.selections, total.errors, total.unfinished, total.unmeant, total.wrong_words),
        *(round(100 * part_s / total.seconds) for part_s in [total.seconds - sum(parts_s), *parts_s]),
    ]


def parse(arguments):
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--percentiles", type=int, nargs="+", choices=AUCS, default=list(AUCS))
    add("--paradigms", nargs="+", default=["matrix", "pass2d"])
    add("--text", choices=["en", "de", "es", "tr", "phrases"], default="en")
    add("--lines", type=int, nargs=2, default=[0, 50], metavar=("FROM", "TO"), help="of the text")
    add("--seeds", type=int, nargs="+", default=[0])
    add("--week", action="store_true", help=f"after {WEEK} messages, which are other lines of the text")
    add("--repeats", type=float, default=0.0, help="the share of the sentences that were said in that week")
    add("--gain", type=float, default=1.0, help="a factor on the true d′, for a decoder that has learnt")
    add("--faultless", dest="human", action="store_false", help="no slips and no response to neighbours")
    add("--save", type=Path, help="add each sentence's tally to this file")
    add("--against", type=Path, help="give the ratio to the same sentences and seeds in this file")
    options = parser.parse_args(arguments)
    if options.repeats and not options.week:
        parser.error("--repeats needs --week")
    return options


def main(arguments=None):
    options = parse(arguments)
    require_shared()
    path = SHARED / ("phrases.txt" if options.text == "phrases" else f"sentences/{options.text}.txt")
    lines, rows = path.read_text(encoding="utf-8").splitlines(), []
    earlier = json.loads(options.against.read_text()) if options.against else {}
    saved = json.loads(options.save.read_text()) if options.save and options.save.exists() else {}
    for paradigm in options.paradigms:
        for percentile in options.percentiles:
            cell = f"{paradigm} {percentile} {options.text} {options.lines} {options.seeds}"
            began_s = time.process_time()
            tallies = forecast(paradigm, AUCS[percentile], lines, options)
            before = [Tally(**each) for each in earlier.get(cell, ())]
            spent_s = round(time.process_time() - began_s)
            rows.append([paradigm, AUCS[percentile], *figures(tallies, before), spent_s])
            saved[cell] = [asdict(each) for each in tallies]
            if options.save:
                options.save.write_text(json.dumps(saved))
    history = f"after a week, {options.repeats:.0%} of them said before" if options.week else "no history"
    print_table(f"Lines {options.lines[0]} to {options.lines[1]} of {path.name}, {history}", HEADER, rows)


if __name__ == "__main__":
    main()
