"""A patient at a speller, for tests that need no signal."""

from dataclasses import replace
from functools import cache

from models.evidence.random_cues import STATEMENT_EVIDENCE
from paradigms import symbols as cell
from paradigms.applications.application import PatientContext
from paradigms.applications.shell import Shell
from paradigms.applications.speller import Speller
from paradigms.applications.t9 import T9Speller, plain_dictionary
from paradigms.interfaces import Choice
from paradigms.keypad import CONTROL, KEYPAD, keys_of
from paradigms.layout import preset_for
from paradigms.wording import wording

WORDS = wording("en")
dictionary = cache(plain_dictionary)


class Writer:
    """A patient who never errs, and chooses only what is on offer."""

    def __init__(self, text="", nine_keys=False, shell=None, **own):
        self.nine_keys = nine_keys
        self.speller = (
            T9Speller(dictionary("en"), False, WORDS, [text])
            if nine_keys
            else Speller(preset_for("en"), None, 0, [text])
        )
        self.context = replace(PatientContext(self.speller, WORDS.phrases, WORDS), **own)
        self.shell = shell or Shell(self.context, 3)

    def choose(self, *wanted, evidence=STATEMENT_EVIDENCE):
        """Takes symbols or labels, and returns what the last one said."""
        for each in wanted:
            offer = self.shell.offer()
            if offer.grid == KEYPAD and each not in offer.prior:
                self.shell.accept(Choice(CONTROL, 0.99, 20))
                offer = self.shell.offer()
            (symbol, *_others) = [s for s in offer.prior if each in (s, offer.labels.get(s))]
            said = self.shell.accept(Choice(symbol, 0.99, 20, evidence=evidence))
        return said

    def option(self, *wanted, **keywords):
        return self.choose(cell.OPTIONS, *wanted, **keywords)

    def write(self, word):
        self.choose(*([*keys_of(word), cell.word_symbol(word)] if self.nine_keys else [*word, cell.SPACE]))

    @property
    def drafts(self):
        return self.shell.memory.drafts.waiting
