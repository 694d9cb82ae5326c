import math

import numpy as np
import pytest

from models.language.general import trigram_file
from models.language.sphinx_trie import SphinxTrigram


def test_it_agrees_with_sphinxs_own_reader():
    sphinx, path = pytest.importorskip("pocketsphinx"), trigram_file("en")
    if not str(path).isascii():
        pytest.skip("Sphinx's reader needs a path in ASCII")
    ours, theirs = SphinxTrigram(path), sphinx.NGramModel.readfile(str(path))
    words = [word for word in ours.places if word.isalpha()][::11]
    for context in [(), ("the",), ("i", "am"), ("<s>", "i"), ("zzzq", "am"), ("am", "zzzq")]:
        logs = np.log(ours.probabilities(context)[[ours.places[word] for word in words]])
        expected = math.log(1.0001) * np.array([theirs.prob([word, *context[::-1]]) for word in words])
        np.testing.assert_allclose(logs, expected, atol=2e-4)
