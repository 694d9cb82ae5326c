"""Words that no dictionary lists: a known word with an ending, or a compound."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from models.language.folders import rules_of
from models.language.general import span_of
from models.language.spelling import capital_nouns

_FEWEST_USES = 3
_MOST_FOR_EACH_HEAD = 20


class Endings:
    """Learns from a vocabulary what is added to words. With vowel harmony, their sound decides."""

    def __init__(self, words: Sequence[str], language: str) -> None:
        self._vowels = rules_of(language).harmony_vowels
        self._shortest = rules_of(language).shortest_stem
        self._heads: Counter[str] = Counter(dict.fromkeys(words, 1))
        tails: dict[str, Counter[str]] = defaultdict(Counter)
        for word in words:
            for cut in range(self._shortest, len(word)):
                if (head := word[:cut]) in self._heads:
                    self._heads[head] += 1
                    tails[self._kind(head)][word[cut:]] += 1
        self._total = self._heads.total()
        self._tails = {}
        # Any noun can end a compound, whether or not the vocabulary has such a one.
        nouns = dict.fromkeys(capital_nouns(language), _FEWEST_USES)
        for kind, seen in tails.items():
            seen.update(nouns)
            usual = sorted(tail for tail, uses in seen.items() if uses >= _FEWEST_USES)
            total = seen.total()
            self._tails[kind] = usual, [seen[tail] / total for tail in usual]

    def completions(self, prefix: str) -> dict[str, float]:
        """Returns the completions of a prefix that holds a whole known word, as shares of all such words."""
        found: dict[str, float] = defaultdict(float)
        for cut in range(self._shortest, len(prefix) + 1):
            head = prefix[:cut]
            if head in self._heads and (kind := self._kind(head)) in self._tails:
                tails, shares = self._tails[kind]
                span = span_of(tails, prefix[cut:])
                likeliest = sorted(zip(shares[span], tails[span], strict=True), reverse=True)
                for share, tail in likeliest[:_MOST_FOR_EACH_HEAD]:
                    found[head + tail] += self._heads[head] / self._total * share
        return found

    def _kind(self, head: str) -> str:
        if not self._vowels:
            return head[-1]
        return next((letter for letter in reversed(head) if letter in self._vowels), "") + head[-2:]
