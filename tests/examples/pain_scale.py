"""An application with which the patient says how bad their pain is."""

from paradigms.applications.application import ApplicationSpec, MenuApplication
from paradigms.interfaces import Offer, Page, Phase, Utterance
from paradigms.symbols import HELP, MENU

LEVELS = ("0", "1", "2", "3", "4", "5")
PAIN = {"en": "Pain", "de": "Schmerz", "tr": "Ağrı"}


class PainScale(MenuApplication):
    def __init__(self, context):
        self._name = PAIN[context.words.language]

    def offer(self):
        # What is spoken at once cannot be undone, and so needs more certainty.
        return Offer(dict.fromkeys([*LEVELS, MENU, HELP], 1.0), irreversible=frozenset(LEVELS))

    def accept(self, symbol, choice):
        return Utterance("phrase", f"{self._name}: {symbol}")

    @property
    def page(self):
        return Page(phase=Phase.CHOOSING, prompt=self._name)


PAIN_SCALE = ApplicationSpec("Pain scale", PainScale, labels=PAIN)
