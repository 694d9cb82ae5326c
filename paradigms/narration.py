"""Tells a patient with closed eyes what a screen would show."""

from itertools import accumulate, dropwhile, pairwise
from typing import Literal, Protocol, TypeAlias

from models.language.text import shortened, unfinished_word
from paradigms.interfaces import Choice, Offer, Page, Phase, Utterance
from paradigms.sounds import BREATH_S, Sound, silence, speech
from paradigms.symbols import DELETE, MENU, PHRASES, RETRACT, word_in
from paradigms.wording import Wording

Purpose: TypeAlias = Literal["practice", "calibration", "use"]

_WORDS_READ_BACK = 6
# There is no Help while a long letter is read back.
_LONGEST_READ_BACK = 200
_CALIBRATION_RUN = 9
_BREAK_S = 15.0


class SoundGuide(Protocol):
    """A paradigm whose sounds can be explained to the patient."""

    @property
    def chooses(self) -> bool:
        """Whether the paradigm chooses anything. It does not where it only measures a response."""

    def introduction(self) -> list[Sound]: ...

    def cue(self, offer: Offer, option: str) -> list[Sound]: ...


class Narrator:
    """Decides what is said before each trial: the last choice, the text so far and the next cue."""

    def __init__(
        self,
        paradigm: SoundGuide | None,
        words: Wording,
        rest_pause_s: float,
        purpose: Purpose,
        message_speed: float = 1.0,
    ) -> None:
        """Prepares any introduction.

        Without a `paradigm` there are no sounds to explain, as in a two-class one with spoken cues.
        """
        self._paradigm = paradigm
        self._words = words
        self._rest_pause_s = rest_pause_s
        # A recording keeps its own pace, so a fast voice shortens no wait.
        self._message_speed = min(message_speed, 1.0)
        self._feedback = purpose == "use"
        self._news: list[Sound] = []
        if paradigm and purpose == "practice":
            way = ", ".join(words.labels[step] for step in (MENU, PHRASES, RETRACT))
            advice = [speech(words.prompts["to_cancel"]), speech(f"{words.prompts['to_retract']} {way}")]
            self._news = paradigm.introduction() + (advice if paradigm.chooses else [])
        self._page: Page | None = None
        self._trials = 0
        self._last_news: list[Sound] = []
        self._cut_off = False

    def note(self, choice: Choice, offer: Offer, utterance: Utterance | None, page: Page) -> None:
        """Notes what to tell of a trial that has ended. `page` is what came of it."""
        self._trials += 1
        prompts = self._words.prompts
        before = self._page or Page()
        if not self._feedback:
            resting = self._trials % _CALIBRATION_RUN == 0 and page.cue
            self._news = [speech(prompts["break"]), silence(_BREAK_S)] if resting else []
        elif utterance and utterance.aloud:
            # The room hears it from the loudspeaker meanwhile.
            self._news = [silence(speech(utterance.text).seconds / self._message_speed + 0.5)]
            # The patient may not, and must know what to take back.
            said = f"{prompts['said']} {shortened(utterance.text, _LONGEST_READ_BACK)}"
            self._news.append(speech(prompts["called"] if utterance.kind == "help" else said))
        elif choice.symbol is None:
            still_resting = page.phase is before.phase is Phase.RESTING
            self._news = [silence(self._rest_pause_s) if still_resting else speech(prompts["nothing"])]
        elif choice.symbol == RETRACT:
            self._news = [speech(prompts["no_retraction"])]
        else:
            named = self._words.spoken(choice.symbol, offer.labels)
            # In a two-class turn, a bare name is an offer.
            self._news = [speech(named if self._paradigm else f"{prompts['chosen']} {named}")]
            finished = choice.symbol == DELETE or (page.text != before.text and page.text.endswith(" "))
            if finished and not page.goal:
                # The text ends with a word that has just been chosen, so that need not be said twice.
                twice = self._paradigm and word_in(choice.symbol)
                self._news = ([] if twice else self._news) + self._text_so_far(page)

    def interrupted(self, spoken_s: float) -> None:
        """Notes that the trial starts afresh, that long after its opening began.

        Only unfinished news is told again.
        """
        self._cut_off, ends_s = True, accumulate(sound.seconds + BREATH_S for sound in self._last_news)
        unheard = [sound for sound, end_s in zip(self._last_news, ends_s, strict=True) if end_s > spoken_s]
        self._news = list(dropwhile(lambda sound: sound.kind == "silence", unheard))

    def opening(self, page: Page, offer: Offer | None) -> list[Sound]:
        """Returns what to say before a trial or, without an offer, at the end."""
        told = list(self._news)
        self._last_news = self._news
        self._news = []
        before = self._page
        self._page = page
        if offer is None:
            return [*told, speech(self._words.prompts["done"])]
        moved = before is None or _place(before) != _place(page)
        # A sleeper is not told that a trial has started afresh.
        self._cut_off &= page.sleep is None
        if self._cut_off and not told and not moved:
            told.append(speech(self._words.prompts["again"]))
        moved = moved or self._cut_off
        self._cut_off = False
        if offer.question or (moved and page.prompt):
            told.append(speech(offer.question or page.prompt))
        elif moved and page.phase is Phase.WRITING and not page.on_numbers:
            if page.text:
                told.append(speech(self._words.prompts["so_far"]))
            told += self._text_so_far(page)
        told += [speech(each) for each in (page.news, page.remark) if each]
        if page.cue:
            named = page.cue_name or self._words.spoken(page.cue, offer.labels)
            told.append(speech(f"{self._words.prompts['listen' if self._paradigm else 'cue']} {named}"))
            told += self._paradigm.cue(offer, page.cue) if self._paradigm else []
        # An entry of the menu and the screen behind it have one name.
        return told[:1] + [now for last, now in pairwise(told) if now != last or now.kind != "speech"]

    def _text_so_far(self, page: Page) -> list[Sound]:
        """Reads back the end of the text.

        A word that is not finished is spelt out, since it could not be pronounced.
        """
        letters = unfinished_word(page.text)
        words = page.shown.removesuffix(unfinished_word(page.shown)).split()[-_WORDS_READ_BACK:]
        pending = f"{self._words.prompts['keys']} {', '.join(page.pending)}" if page.pending else ""
        return [
            speech(
                ", ".join(filter(None, [" ".join(words), *letters, pending])) or self._words.prompts["empty"]
            )
        ]


def _place(page: Page) -> tuple[object, ...]:
    return page.application_name, page.phase, page.on_numbers, page.prompt
