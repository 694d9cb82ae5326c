"""The language models that come with the program."""

import gzip
from collections import Counter
from functools import cache
from importlib.metadata import distribution
from itertools import islice
from pathlib import Path

from models.language.blend import Blend, Trust
from models.language.folders import rules_of
from models.language.general import Frequencies, SpokenTrigram, WordModel, trigram_file
from models.language.spelling import everyday_sentences, with_own_spelling
from models.language.text import is_word, sentences

# A trigram beneath knows much that a few thousand sentences do not.
_OVER_TRIGRAM, _OVER_FREQUENCIES = Trust(0.1, 0.35, 0.35), Trust(0.3, 0.7, 0.7)


def _word_list(language: str) -> Path:
    """Returns the path of wordfreq's longest list. Importing the package would cost each process 13 MB."""
    folder = Path(str(distribution("wordfreq").locate_file("wordfreq/data")))
    name = rules_of(language).word_list
    large = folder / f"large_{name}.msgpack.gz"
    return large if large.exists() else folder / f"small_{name}.msgpack.gz"


def _listed(language: str, most: int) -> dict[str, float]:
    """Returns the commonest words with their shares. wordfreq's own reader would keep all in memory."""
    from msgpack import Unpacker

    if not _word_list(language).exists():
        return _counted(language, most)
    with gzip.open(_word_list(language)) as file:
        unpacker = Unpacker(file)
        bands = unpacker.read_array_header() - 1
        unpacker.skip()
        # Each band holds the words that are one centibel rarer than those before.
        shares = ((word, 10 ** (-band / 100)) for band in range(bands) for word in unpacker.unpack())
        listed = dict(islice(((word, share) for word, share in shares if is_word(word)), most))
    return with_own_spelling(listed, language)


def _counted(language: str, most: int) -> dict[str, float]:
    """Returns the commonest words of a language's own sentences, or its letters if it has none."""
    said = sentences(everyday_sentences(language) or " ".join(rules_of(language).alphabet), language)
    return dict(Counter(word for sentence in said for word in sentence[1:]).most_common(most))


@cache
def built_in(language: str) -> WordModel:
    rules = rules_of(language)
    listed = _listed(language, rules.vocabulary_size)
    text = everyday_sentences(language)
    if rules.trigram:
        return Blend(SpokenTrigram(listed, trigram_file(language)), text, language, _OVER_TRIGRAM)
    return Blend(Frequencies(listed), text, language, _OVER_FREQUENCIES)


@cache
def commonest(language: str, words: int) -> WordModel:
    return Frequencies(_listed(language, words))
