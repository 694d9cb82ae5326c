"""Scanning: a sweep finds the option that a press picks, and cues confirm it where that is needed."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from paradigms.interfaces import Board, Choice, Evidence, Grid, Group, Offer, Place, Reason, Stimulus
from paradigms.switch.confirming import Cues
from paradigms.switch.gate import SwitchSettings
from paradigms.switch.sweep import Sweep
from paradigms.switch.trust import SwitchTrust, Trust
from paradigms.wording import Wording


@dataclass(frozen=True)
class ScanBoard(Board):
    """The options of a scan."""

    grid: Grid
    labels: Mapping[str, str]
    place: Place = field(default_factory=Place, kw_only=True)
    clicks: int = 0
    """Counts the presses of the run, so that each can be heard."""


class Scanning:
    """Scans the options, and has the one that is picked confirmed where `Trust` asks for that.

    At Rest it waits for a first press, with steps that show nothing but prove that all still runs.
    """

    def __init__(
        self,
        settings: SwitchSettings,
        words: Wording | None,
        random: np.random.Generator,
        trust: Trust | None = None,
    ) -> None:
        """Sets the scan up. With `words` each step is spoken. Without a `trust` it has that of a switch."""
        self._words = words
        self._trust = trust or SwitchTrust(settings, words, random)
        self._sweep = Sweep(settings, words, self._trust.known_after_s)
        self._confirmation: Cues | None = None
        self._knows_cues = False
        """The last confirmation passed, so the instruction need not be spoken again."""
        self._offer = Offer({})
        self._cued: Group = ()
        self._just_chose = False
        self._clicks = 0
        self.restarted = False
        """The last press has begun another scan, so the steps that were planned must go."""

    @property
    def board(self) -> ScanBoard:
        sweep, confirmation = self._sweep, self._confirmation
        confirming = confirmation.option if confirmation and not confirmation.over else ""
        if sweep.waits and not self._trust.scans_at_rest:
            return ScanBoard((), self._offer.labels, clicks=self._clicks, waits=True)
        return ScanBoard(
            sweep.grid,
            self._offer.labels,
            self._clicks,
            confirming=confirming,
            place=sweep.place,
            ignored=self._trust.ignored + sweep.aimless,
            prompt=self._trust.prompt if confirming else "press" if sweep.waits else "",
            waits=sweep.waits,
        )

    def begin(self, offer: Offer, start_s: float) -> None:
        self._offer = offer
        self._confirmation = None
        waits = offer.resting and not (self._just_chose and self._trust.scans_at_rest)
        self._just_chose = False
        if waits:
            self._trust.lapse()
        self._sweep.begin(offer, start_s, waits)

    def plan(self, until_s: float) -> list[Stimulus]:
        return (self._confirmation or self._sweep).plan(until_s)

    def observe(self, evidence: Evidence) -> Choice | None:
        """Handles a step, which is reported as it begins, and returns the choice if it ends the trial."""
        if self._confirmation:
            self._confirmation.observe(evidence.stimulus)
            self._cued = evidence.stimulus.symbols if evidence.score is not None else ()
            return self._outcome(self._confirmation)
        if self._sweep.observe(evidence.stimulus):
            return Choice(None, 0.0, self._sweep.presses, Reason.IDLE, by_switch=True)
        return None

    def press(self, began_s: float, now_s: float, second: bool = False) -> Choice | None:
        """Handles a press of either switch, and returns the choice if it ends the trial."""
        self.restarted = False
        # With two switches to answer a cue, chance would have two tries.
        if second and self._confirmation:
            return None
        self._clicks += 1
        if not second:
            self._trust.add_press(began_s)
        if self._confirmation:
            self.restarted = self._confirmation.press(began_s, now_s)
            self._cued = ()
            return self._outcome(self._confirmation)
        option = self._sweep.press(began_s, now_s, second)
        self.restarted = self._sweep.restarted
        return self._pick(option, now_s) if option else None

    def beliefs(self) -> Mapping[str, float]:
        return dict.fromkeys(self._cued if self._confirmation else self._sweep.on, 0.5)

    def _pick(self, option: str, now_s: float) -> Choice | None:
        self._confirmation = self._trust.cues_for(option, self._offer, now_s)
        if self._confirmation is None:
            return self._choose(option, 1.0)
        self._confirmation.start(now_s, self._introduction(option))
        self._cued = ()
        self.restarted = True
        return None

    def _introduction(self, option: str) -> str:
        if not self._words:
            return ""
        name = self._words.spoken(option, self._offer.labels)
        return f"{name}?" if self._knows_cues else f"{name}? {self._words.prompts[self._trust.prompt]}"

    def _outcome(self, confirmation: Cues) -> Choice | None:
        if not confirmation.over:
            return None
        self._trust.add_outcome(confirmation)
        self._knows_cues = confirmation.passed
        if self._trust.accepts(confirmation):
            return self._choose(confirmation.option, confirmation.evidence)
        return Choice(None, 0.0, self._sweep.presses, Reason.NOT_CONFIRMED, by_switch=True)

    def _choose(self, option: str, evidence: float) -> Choice:
        self._just_chose = True
        return Choice(option, 1.0, self._sweep.presses, by_switch=True, evidence=evidence)
