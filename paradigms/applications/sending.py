"""Sends the message to one of the patient's contacts."""

from models.language.text import both_ends
from models.translation import lazy
from paradigms.applications.application import ApplicationSpec, MenuApplication, PatientContext
from paradigms.interfaces import Choice, Offer, Page, Phase, Utterance
from paradigms.symbols import HELP, MENU, symbols_for

_LONGEST_SHOWN = 120


class Sending(MenuApplication):
    """Offers the unspoken text, or else the last thing said. A contact is as grave a choice as Speak."""

    def __init__(self, context: PatientContext) -> None:
        self._context = context
        self._remark = ""
        self._contacts = dict(zip(symbols_for(context.contacts), context.contacts, strict=True))

    def offer(self) -> Offer:
        contacts = self._contacts if self._text else {}
        prior = dict.fromkeys([*contacts, MENU, HELP], 1.0)
        return Offer(prior, labels=contacts)

    def accept(self, symbol: str, choice: Choice) -> Utterance | None:
        name = self._contacts[symbol]
        sent = self._context.memory.sent
        prompts = self._context.words.prompts
        if (name, self._text) in sent:
            self._remark = prompts["sent_before"].format(name=name)
            return None
        self._remark = ""
        sent.add((name, text := self._text))
        # As after Speak. Another contact, or another try, gets it as the last thing said.
        self._context.memory.last_said = text
        if self._context.speller.text:
            self._context.speller.replace_text("")
        return Utterance("sending", text, name)

    def leave(self) -> None:
        self._remark = ""

    @property
    def page(self) -> Page:
        # The end is shown too, since an unfinished answer to someone else may stand there.
        prompts = self._context.words.prompts
        text = both_ends(self._text, _LONGEST_SHOWN)
        prompt = prompts["send"].format(text=text) if text else prompts["nothing_to_send"]
        return Page(phase=Phase.CHOOSING, prompt=prompt, remark=self._remark)

    @property
    def _text(self) -> str:
        return self._context.speller.message or self._context.memory.last_said


SENDING = ApplicationSpec(
    lazy("Sending messages"), Sending, communicates=False, is_set_up=lambda context: bool(context.contacts)
)
