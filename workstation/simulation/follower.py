"""What every simulated patient has in common: an intent, and the option on the screen that serves it."""

from collections import deque

from paradigms.interfaces import Phase, Stimulus
from paradigms.symbols import READY, symbol_for
from workstation.engine.presenter import Presenter, Scene
from workstation.records.run_plan import Intent
from workstation.simulation.presenter_tap import PresenterTap
from workstation.simulation.typist import Typist


class Follower(PresenterTap):
    """Follows the scenes, and knows which option serves its intent."""

    def __init__(self, presenter: Presenter) -> None:
        super().__init__(presenter, self._react)
        self._scene = Scene()
        self._typist: Typist | None = None
        self._intents: deque[Intent] = deque()
        self._said_before = self._choices_before = 0

    def sit_down(self, typist: Typist) -> None:
        """Begins a new run."""
        self._typist, self._scene = typist, Scene()
        self.want()

    def want(self, *intents: Intent) -> None:
        """Sets the intents, to be served in turn.

        With none left, the patient only follows cues and questions.
        """
        self._intents = deque(intents)
        self._said_before = self._scene.page.said.number if self._scene.page.said else 0
        self._choices_before = self._scene.page.choices
        self._look()

    @property
    def satisfied(self) -> bool:
        return not self._intents

    def show(self, scene: Scene) -> None:
        self._scene = scene
        self._look()
        super().show(scene)

    def _react(self, stimulus: Stimulus, onset_s: float) -> None:
        raise NotImplementedError

    def _look(self) -> None:
        if (
            self._intents
            and self._typist
            and self._typist.granted(
                self._intents[0], self._scene.page, self._said_before, self._choices_before
            )
        ):
            self.want(*list(self._intents)[1:])

    def _attended(self) -> str | None:
        page = self._scene.page
        intent = self._intents[0] if self._intents else None
        if intent and intent.kind == "sleep":
            return None
        if page.target or page.phase is Phase.ASKED:
            return page.target or self._answer(intent)
        if page.phase is Phase.PROVING and not intent:
            return READY
        return self._typist.option_for(intent, page, self._scene.options) if intent and self._typist else None

    def _answer(self, intent: Intent | None) -> str | None:
        """Returns the intended phrase if a question offers it, or else its first answer, such as Yes."""
        options = self._scene.options
        meant = symbol_for(intent.text) if intent and intent.kind == "phrase" else ""
        return meant if meant in options else next(iter(options), None)
