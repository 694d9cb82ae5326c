"""The day and night of the demo's simulated patient."""

from collections import deque

from paradigms.applications.writing_options import DRAFTS, PUT_ASIDE, WAIT
from paradigms.interfaces import Page, Phase
from paradigms.layout import preset_for
from paradigms.symbols import MENU, NIGHT, ON, OPTIONS, QUESTIONS, SPELLER
from workstation.engine.presenter import Call, Scene
from workstation.records.run_plan import Intent
from workstation.simulation.typist import Typist

_ASLEEP_S = 40.0
_ANSWER = Intent("speak", "I am fine")
_ASLEEP, _TEST_CALL = Intent("sleep"), Intent("help")
# With this intent the patient gives a question's first answer, and then goes on.
_ATTENTIVE = Intent("choose", ON, QUESTIONS)


class DemoDay:
    """Has the patient speak, call, begin a letter, go to sleep and call at night, one after the other.

    The patient waits while a call is open, and answers whatever they are asked.
    """

    def __init__(self, language: str) -> None:
        self._typist = Typist(preset_for(language), language)
        self._plans = deque(
            [
                Intent("speak", "Good morning"),
                Intent("help"),
                Intent("write", "I miss you"),
                Intent("choose", f"{OPTIONS} > {WAIT}", SPELLER),
                Intent("choose", f"{OPTIONS} > {DRAFTS} > {PUT_ASIDE}", SPELLER),
                Intent("choose", NIGHT, MENU),
                Intent("sleep"),
                Intent("help"),
            ]
        )
        self._intent: Intent | None = None
        self._page_then = Page()
        self._since_s = 0.0

    @property
    def is_over(self) -> bool:
        return not self._plans

    def follow(self, scene: Scene, now_s: float) -> Intent | None:
        """Returns the patient's new intent, or nothing if the last one still holds."""
        if self._plans and self._intent is self._plans[0] and self._is_granted(scene.page, now_s):
            self._plans.popleft()
        intent = self._wanted(scene)
        if intent is self._intent:
            return None
        self._intent = intent
        self._page_then = scene.page
        self._since_s = now_s
        return intent

    def _wanted(self, scene: Scene) -> Intent:
        page = scene.page
        if scene.night.test == "running":
            return _TEST_CALL
        if page.application_name == QUESTIONS:
            return _ANSWER if page.phase in (Phase.WRITING, Phase.CHOOSING) else _ATTENTIVE
        return _ASLEEP if scene.call is Call.OPEN or not self._plans else self._plans[0]

    def _is_granted(self, page: Page, now_s: float) -> bool:
        if self._plans[0].kind == "sleep":
            return now_s >= self._since_s + _ASLEEP_S
        said = self._page_then.said
        return self._typist.granted(self._plans[0], page, said.number if said else 0, self._page_then.choices)
