"""What all visual ERP (P300) paradigms share: flashes that go on until the evidence is enough."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from models.evidence.information_gain import InformationGainOrder
from models.evidence.posterior import Neighbours
from paradigms.interfaces import Board, Choice, Evidence, Group, Offer, Stimulus
from paradigms.stopping import EvidenceAccumulator, Stopping
from paradigms.visual_erp.settings import MatrixSettings, Variant

WHITE = "#ffffff"
COLOURS = ("#00ff00", "#00ffff", WHITE, "#ffff00", "#ff0000", "#ff00ff")
# Time to think of the next word, before idleness can end a trial.
_THINKING_S = 50.0
_LONG_TRIAL_S = 20.0
# At a fast pace the limit in rounds, of a dozen flashes or so, would cut that time short.
_LEAST_LIMIT_S = 75.0
_ROUND = 12


@dataclass(frozen=True)
class Flash:
    """The look of a visual stimulus."""

    colour: str


class FlashingParadigm:
    """The base of the visual ERP paradigms. A subclass says which options flash together."""

    board: Board = Board()

    def __init__(
        self, settings: MatrixSettings, stopping: Stopping, d_prime: float, random: np.random.Generator
    ) -> None:
        self._settings = settings
        self._stopping = stopping
        self._d_prime = d_prime
        self._seeds = random
        self._most_rounds = stopping.most_rounds(d_prime)
        if stopping.rule == "dynamic":
            self._most_rounds = max(self._most_rounds, math.ceil(_LEAST_LIMIT_S / (_ROUND * settings.soa_s)))
        self._prior: Mapping[str, float] = {}
        self._wrote = False
        self._own_settings = settings
        self._trials = 0
        self._turn: Variant | None = None
        """What this trial shows, in a search."""

    def _groups(self, offer: Offer, random: np.random.Generator) -> Iterator[Group]:
        """Sets up the board, and returns what flashes in each time slot. An empty group stays dark."""
        raise NotImplementedError

    def _by_information_gain(
        self, neighbours: Neighbours, size: int, slots: int, random: np.random.Generator
    ) -> Iterator[Group]:
        """Yields groups of that size at most, each drawn from the latest beliefs when it is needed."""
        options = list(self._prior)
        lit = 0
        places = {option: place for place, option in enumerate(options)}
        beside = np.zeros((len(options), len(options)), bool)
        for option, others in neighbours.items():
            beside[places[option], [places[other] for other in others]] = True
        order = InformationGainOrder(beside, size, self._settings.soa_s, self._d_prime, random)
        for _ in range(slots):
            beliefs = np.fromiter(self.beliefs().values(), float)
            group = order.next_group(beliefs, lit - self._accumulator.stimuli)
            lit += bool(group)
            yield tuple(options[place] for place in group)

    @property
    def _tells(self) -> bool:
        """Whether groups are chosen by information gain.

        That needs the dynamic rule, since the others need whole rounds.
        """
        return self._settings.groups == "telling" and self._stopping.rule == "dynamic" and self._d_prime > 0

    def _rounds_of_singles(self) -> int:
        """Returns the most rounds of single options, each of which shows the target once and not twice."""
        return self._most_rounds * (1 if self._stopping.rule == "fixed" else 2)

    def _early_choice(self, evidence: Evidence) -> Choice | None:
        return None if self._stopping.rule == "fixed" else self._accumulator.certain_choice(self._prior)

    def begin(self, offer: Offer, start_s: float) -> None:
        offer = self._stopping.as_offered(offer)
        self._prior = offer.prior
        self._start_s = start_s
        grave = self._stopping.irreversible(offer)
        light = self._stopping.undoable(offer)
        self._accumulator = EvidenceAccumulator(self._stopping, self._d_prime, grave, light, self._wrote)
        self._light = light
        self._wrote = False
        # Generators of its own, so that a trial does not depend on how far the last one was planned.
        order, colours = self._seeds.spawn(2)
        self._trials += 1
        if self._own_settings.turns:
            self._turn = self._own_settings.turn(self._trials)
            self._settings = self._own_settings.shown_as(self._turn)
        settings = self._settings
        self._stimuli = (
            Stimulus(start_s + slot * settings.soa_s, settings.lit_s, group, self._flash(colours))
            for slot, group in enumerate(self._groups(offer, order))
            if group
        )
        self._next = next(self._stimuli, None)
        self._planned = 0

    def plan(self, until_s: float) -> list[Stimulus]:
        due = []
        while self._next and self._next.due_s <= until_s:
            due.append(self._next)
            self._next = next(self._stimuli, None)
        self._planned += len(due)
        return due

    def observe(self, evidence: Evidence) -> Choice | None:
        self._accumulator.add(evidence)
        choice = self._early_choice(evidence)
        self._wrote = choice is not None and choice.symbol in self._light
        if choice is None and self._next is None and self._accumulator.stimuli == self._planned:
            return self._accumulator.last_choice(self._prior)
        if choice or self._stopping.rule != "dynamic":
            return choice
        elapsed_s = evidence.stimulus.due_s - self._start_s
        if elapsed_s >= _THINKING_S and self._accumulator.hopeless(self._prior):
            return self._accumulator.refusal(self._prior)
        if elapsed_s >= _LONG_TRIAL_S and not self.board.prompt:
            self.board = replace(self.board, prompt="listening")
        return None

    def beliefs(self) -> Mapping[str, float]:
        return self._accumulator.beliefs(self._prior)

    def _flash(self, random: np.random.Generator) -> Flash:
        return Flash(COLOURS[random.integers(len(COLOURS))] if self._settings.colours else WHITE)
