"""Ranks each language's keys for scanning, from the everyday sentences that ship with the program.

A key's rank is the mean of its share of the keys that are written with suggestions and without. It prints
the `scanning` of each `language.toml`. Once released, that stays as it is, since people learn its places.
"""

import json
import re
from collections import Counter

from models.language.folders import LANGUAGES
from models.language.spelling import everyday_sentences
from models.language.text import WORD, capitals, fold
from paradigms.applications.speller import Speller
from paradigms.interfaces import Choice, Page, Phase
from paradigms.layout import preset_for, symbols_in
from paradigms.symbols import DELETE, SPEAK, symbol_for
from workstation.records.run_plan import Intent
from workstation.simulation.typist import Typist
from workstation.store.patient_files.personal import standard_predictor

EVERY = 40
DELETE_SHARE = 0.05


def ranking(language):
    grid = preset_for(language)
    typist, predictor = Typist(grid, language, any_spelling=True), standard_predictor(language)
    lines = (
        " ".join(re.findall(WORD, fold(line, language))) for line in everyday_sentences(language).splitlines()
    )
    texts = [text for text in (line.replace("'", "") for line in lines) if typist.can_write(text)]
    plain = Counter(symbol_for(capitals(letter, language)) for text in texts for letter in text)
    helped = Counter()
    for text in texts[::EVERY]:
        speller, intent = Speller(grid, predictor, 1), Intent("speak", text)
        for _ in range(2 * len(text)):
            page = Page(speller.text, phase=Phase.WRITING, on_numbers=speller.on_numbers)
            if (key := typist.option_for(intent, page, speller.offer().prior)) == SPEAK:
                break
            helped[key] += 1
            speller.accept(key, Choice(key, 1.0, 1))
    keys = symbols_in(grid)
    totals = [(counts, sum(counts[key] for key in keys)) for counts in (plain, helped)]
    shares = {key: sum(counts[key] / total for counts, total in totals) / 2 for key in keys}
    shares[DELETE] = DELETE_SHARE
    return " ".join(sorted(keys, key=lambda key: -shares[key]))


if __name__ == "__main__":
    print(json.dumps({language: ranking(language) for language in LANGUAGES}, ensure_ascii=False, indent=1))
