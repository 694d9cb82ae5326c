"""How many selections a faultless typist needs, and how soon the suggestions are ready.

`selections neural` adds SmolLM2-135M, which it downloads; `selections history` has 200,000 past messages.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from models.language.built_in import built_in
from models.language.neural import NeuralModel
from models.language.predictor import OwnWords, Predictor
from models.language.spelling import everyday_sentences
from models.language.text import sentences
from tests.benchmarks import print_table, require_shared
from tests.gguf_files import smol_lm
from tests.material import SHARED
from workstation.simulation.faultless import faultless_selections

SETS = {
    "phrases.txt": "en",
    **{f"sentences/{language}.txt": language for language in ("en", "de", "es", "tr")},
}


def offers_while_typing(predictor, columns, phrases):
    """The milliseconds that each offer took. As in the engine, no offer is kept."""
    times = [time.process_time()]
    times += (time.process_time() for _offer in faultless_selections(predictor, columns, phrases))
    return 1000 * np.diff(times)


def row(name, language):
    phrases = (SHARED / name).read_text().splitlines()
    predictor = Predictor(language, built_in(language), OwnWords())
    one, two = (offers_while_typing(predictor, columns, phrases) for columns in (1, 2))
    known = {tuple(each) for each in sentences(everyday_sentences(language), language)}
    new = [phrase for phrase in phrases if tuple(sentences(phrase, language)[0]) not in known]
    times = f"{np.median(two):.0f}, {two.max():.0f}"
    return name, len(one), len(two), len(phrases) - len(new), times


def neural_row(name, language, path):
    phrases = (SHARED / name).read_text().splitlines()
    predictor = Predictor(language, built_in(language), OwnWords())
    alone = len(offers_while_typing(predictor, 2, phrases))
    predictor.adviser = NeuralModel(path, predictor.words, language)
    helped = offers_while_typing(predictor, 2, phrases)
    return name, alone, len(helped), f"{100 - 100 * len(helped) / alone:.1f}", f"{helped.max():.0f}"


def history_row(name, language):
    """Each message joins halves of two of our sentences, so that few are alike."""
    known = [line.split() for line in everyday_sentences(language).splitlines()]
    pairs = np.random.default_rng(0).integers(len(known), size=(200_000, 2))
    messages = "\n".join(" ".join(known[first][:3] + known[second][-4:]) for first, second in pairs)
    Predictor(language, built_in(language), OwnWords())
    started = time.perf_counter()
    predictor = Predictor(language, built_in(language), OwnWords(messages=messages))
    seconds = time.perf_counter() - started
    milliseconds = offers_while_typing(predictor, 2, (SHARED / name).read_text().splitlines())
    return name, f"{seconds:.1f}", f"{np.median(milliseconds):.0f}, {milliseconds.max():.0f}"


def main(part=""):
    require_shared()
    if part == "neural":
        with tempfile.TemporaryDirectory() as folder:
            path = smol_lm(Path(folder))
            rows = [neural_row(*each, path) for each in SETS.items()]
        print_table("Selections", ["", "Dictionary", "With SmolLM2", "Saved, %", "Most ms"], rows)
    elif part == "history":
        header = ["", "Seconds to learn them", "Ready in ms: median, most"]
        print_table("With 200,000 messages", header, [history_row(*each) for each in SETS.items()])
    else:
        header = ["", "One column", "Two columns", "Sentences also in ours", "Ready in ms: median, most"]
        print_table("Selections", header, [row(*each) for each in SETS.items()])


if __name__ == "__main__":
    main(*sys.argv[1:])
