"""Real text from the keys' capitals: sentence case, capital nouns and names, apostrophes, accents and ß."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cache

from models.language.folders import language_lines, rules_of
from models.language.text import WORD, any_of, capitals, fold, omissions

# The spelling with ss stays possible, since the Swiss write no other.
_WITH_SS = 0.02
_SHORTEST_PART = 4
_SENTENCE = re.compile(r"(?=\S).+?(?:[.?!](?=\s|$)|$)")


def everyday_sentences(language: str) -> str:
    return "\n".join([*language_lines(language, "care.txt"), *language_lines(language, "talk.txt")])


def _entries(language: str) -> list[str]:
    return " ".join(language_lines(language, "spelling.txt")).split()


@cache
def _restorable(language: str) -> tuple[dict[str, str], dict[str, str]]:
    """Returns the listed words, and the listed endings, by the bare letters that may be typed for them."""
    entries = [fold(entry, language) for entry in _entries(language)]
    listed = {bare: entry for entry in entries if (bare := entry.translate(omissions(language))) != entry}
    return listed, {bare[1:]: entry[1:] for bare, entry in listed.items() if entry[0] == "*"}


def restored(word: str, language: str) -> str:
    """Returns a folded word with its apostrophe or accent, if it is listed as being no word without."""
    words, endings = _restorable(language)
    for bare, ending in endings.items():
        if word.endswith(bare):
            return word.removesuffix(bare) + ending
    return words.get(word, word)


def with_own_spelling(listed: Mapping[str, float], language: str) -> dict[str, float]:
    """Returns the list without words that lack an apostrophe or accent, and with the ß that it has lost."""
    mended = {word: share for word, share in listed.items() if restored(word, language) == word}
    entries = [entry for entry in _entries(language) if "'" not in entry]
    excepted = re.compile(any_of(entry[1:] for entry in entries if entry[0] == "!"))
    stems = {entry: re.compile(any_of([entry.replace("ß", "ss")])) for entry in entries if "ß" in entry}
    fitting = re.compile("|".join(pattern.pattern for pattern in stems.values()))
    for word in [word for word in listed if "ss" in word and fitting.fullmatch(word)]:
        spelt = word
        for entry, pattern in stems.items():
            if pattern.fullmatch(word) and not excepted.fullmatch(word):
                spelt = spelt.replace(entry.strip("*").replace("ß", "ss"), entry.strip("*"))
        mended[word] *= 1.0 if word in rules_of(language).both_spellings else _WITH_SS
        mended[spelt] = listed[word]
    return mended


class Spelling:
    """Turns a draft into real text. It makes no word into another, so it cannot change what is said."""

    def __init__(self, language: str, known: bool = True) -> None:
        """Loads the everyday spellings.

        Without `known`, the patient writes in a language of which we know only its sentence case.
        """
        self._language = language
        self._known = known
        self._nouns = rules_of(language).capital_nouns if known else {}
        self._forms: dict[str, str] = {}
        """Each word as it mostly stands inside a sentence."""
        self._after: dict[tuple[str, str], str] = {}
        """Where the word before says otherwise, as in "das Essen"."""
        if known:
            self._forms, self._after = _everyday_forms(language)

    def learn(self, text: str, names: Iterable[str] = ()) -> None:
        """Learns the spelling of new words only, so that a name like Will does not take over the verb."""
        named = {fold(word, self._language): word for name in names for word in re.findall(WORD, name)}
        self._forms = _forms_in(text, self._language)[0] | named | self._forms

    def __call__(self, draft: str, finished: bool = True) -> str:
        """Returns the draft as real text, with the marks that open its questions and exclamations."""
        text = self.of_words(draft, finished)
        return _SENTENCE.sub(self._opened, text) if rules_of(self._language).opening_marks else text

    def _opened(self, match: re.Match[str]) -> str:
        sentence = match[0]
        mark = rules_of(self._language).opening_marks.get(sentence[-1], "")
        return mark + sentence if mark not in sentence and re.search(r"\w", sentence) else sentence

    def of_words(self, draft: str, finished: bool = True) -> str:
        """Returns a part of a draft with its words spelt, and no marks added.

        A draft with small letters comes from a keyboard that has both, and stands as it is.
        """
        if capitals(draft, self._language) != draft:
            return draft
        before = ""

        def spelt(match: re.Match[str]) -> str:
            nonlocal before
            if not match[1]:
                before = ""
                return match[0]
            word = form = fold(match[1], self._language)
            if finished or match.end() < len(draft):
                if self._known:
                    word = restored(word, self._language)
                form = self._after.get((before, word)) or self._forms.get(word) or self._guessed(word, before)
            form = form if before else self._capitalized(form)
            before = word
            return form

        return re.sub(rf"({WORD})|[.?!]\s", spelt, draft)

    def _guessed(self, word: str, before: str) -> str:
        """Capitalizes a likely noun: a compound that ends in one, or most of what follows an article."""
        if not self._nouns:
            return word
        parts = (word[start:] for start in range(3, len(word) - _SHORTEST_PART + 1))
        last = next(filter(None, map(self._forms.get, parts)), "")
        follows = re.fullmatch(self._nouns["article"], before) and not re.fullmatch(
            self._nouns["adjective"], word
        )
        noun = last[:1].isupper() or follows or re.fullmatch(self._nouns["noun"], word)
        return self._capitalized(word) if noun else word

    def _capitalized(self, word: str) -> str:
        return capitals(word[0], self._language) + word[1:]


def _forms_in(text: str, language: str) -> tuple[dict[str, str], dict[tuple[str, str], str]]:
    pairs = Counter(re.findall(rf"\b({WORD}),? (?=({WORD}))", text.replace("’", "'")))
    forms: dict[str, Counter[str]] = defaultdict(Counter)
    after: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for (before, form), times in pairs.items():
        # Capitals throughout say nothing of a word.
        if not (before.isupper() and form.isupper()):
            forms[fold(form, language)][form] += times
            after[fold(before, language), fold(form, language)][form] += times
    usual = {word: seen.most_common(1)[0][0] for word, seen in forms.items()}
    local = {pair: seen.most_common(1)[0][0] for pair, seen in after.items() if len(forms[pair[1]]) > 1}
    return usual, {pair: form for pair, form in local.items() if form != usual[pair[1]]}


@cache
def _everyday_forms(language: str) -> tuple[dict[str, str], dict[tuple[str, str], str]]:
    usual, local = _forms_in(everyday_sentences(language), language)
    return usual | {fold(word, language): word for word in _entries(language) if "'" in word}, local


def capital_nouns(language: str) -> list[str]:
    """Returns the folded nouns of the everyday sentences, in a language that gives them capitals."""
    if not rules_of(language).capital_nouns:
        return []
    return [word for word, form in _everyday_forms(language)[0].items() if form[0].isupper()]
