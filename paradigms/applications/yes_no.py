"""The yes/no application."""

from models.translation import lazy
from paradigms.applications.application import ASIDE, ApplicationSpec, MenuApplication
from paradigms.interfaces import Choice, Offer, Page, Phase, Utterance
from paradigms.symbols import HELP, MENU, NO, RETRACT, UNSURE, YES
from paradigms.wording import Wording


class YesNo(MenuApplication):
    """Says yes, no or "I don't know" for as long as the patient stays on it."""

    def __init__(self, words: Wording) -> None:
        self._words = words

    def offer(self) -> Offer:
        return Offer({YES: 1.0, NO: 1.0, UNSURE: 2 * ASIDE} | dict.fromkeys([RETRACT, MENU, HELP], ASIDE))

    def accept(self, symbol: str, choice: Choice) -> Utterance:
        return Utterance("answer", self._words.labels[symbol])

    @property
    def page(self) -> Page:
        return Page(phase=Phase.CHOOSING, prompt=self._words.prompts["questions"])


YES_NO = ApplicationSpec(lazy("Yes or no"), lambda context: YesNo(context.words))
