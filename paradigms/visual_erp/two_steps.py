"""Fewer and larger cells: first a group, then one of its members."""

from collections.abc import Mapping
from dataclasses import replace

from paradigms.interfaces import Board, Choice, Evidence, Group, Offer, Paradigm, Stimulus
from paradigms.layout import arrange, groups_of
from paradigms.symbols import BACK, HELP, is_command, label_of, word_in
from paradigms.visual_erp.matrix import MatrixBoard

_MOST_AT_ONCE = 9
# Beyond the flashes that are planned already.
_READING_S = 2.0
# The cells dim this long before their flashes are planned, so that dimming evokes nothing in an epoch.
_SETTLE_S = 0.4
_BACK_SHARE = 0.05


class TwoSteps:
    """Wraps a paradigm in two steps.

    To all but that paradigm, a flash of a group is a flash of its members.
    """

    def __init__(self, paradigm: Paradigm) -> None:
        self._paradigm = paradigm
        self._stimuli = 0

    @property
    def board(self) -> Board:
        board = self._paradigm.board
        if isinstance(board, MatrixBoard) and self._stimuli and self._until_s < self._start_s - _SETTLE_S:
            return replace(board, reading=True)
        return board

    def begin(self, offer: Offer, start_s: float) -> None:
        self._offer = offer
        self._stimuli = 0
        self._confidence = 1.0
        self._until_s = start_s
        self._begin_first(start_s)

    def plan(self, until_s: float) -> list[Stimulus]:
        self._until_s = until_s
        due = []
        for own in self._paradigm.plan(until_s):
            members = tuple(option for cell in own.symbols for option in self._cells[cell])
            due.append(
                shown := replace(own, symbols=(*members, *(s for s in own.symbols if s not in members)))
            )
            self._own[shown] = own
        return due

    def observe(self, evidence: Evidence) -> Choice | None:
        if (own := self._own.pop(evidence.stimulus, None)) is None:
            return None
        self._stimuli += 1
        if not (choice := self._paradigm.observe(replace(evidence, stimulus=own))):
            return None
        members = self._cells.get(choice.symbol or "", ())
        self._confidence *= choice.confidence
        if choice.symbol and not members:
            self._confidence = 1.0
            self._begin_first(self._until_s + _READING_S)
        elif len(members) > 1:
            self._begin_second(members)
        else:
            symbol = members[0] if members else None
            return replace(choice, symbol=symbol, confidence=self._confidence, stimuli=self._stimuli)
        return None

    def beliefs(self) -> Mapping[str, float]:
        return self._paradigm.beliefs()

    def _begin_first(self, start_s: float) -> None:
        offer = self._offer
        # Help has a place of its own, and takes no cell.
        others = [option for option in offer.prior if option != HELP]
        if len(others) <= _MOST_AT_ONCE:
            if len(offer.prior) > _MOST_AT_ONCE:
                square = arrange(others)
                offer = replace(offer, grid=(*square, (*[None] * (len(square[0]) - 1), HELP)))
            self._begin(offer, {option: (option,) for option in offer.prior}, start_s)
            return
        groups = groups_of(list(offer.prior), offer.grid)
        cells = {f"<group{place}>" if group[1:] else group[0]: group for place, group in enumerate(groups)}
        prior = {cell: sum(offer.prior[option] for option in group) for cell, group in cells.items()}
        labels = {cell: self._named(group) for cell, group in cells.items() if group[1:]}
        # A wrong group is left by Back.
        light = frozenset(labels) if offer.undoable else frozenset()
        grouped = replace(
            offer,
            prior=prior,
            grid=None,
            labels={**offer.labels, **labels},
            harmless=offer.harmless.union(labels),
            undoable=light,
        )
        self._begin(grouped, cells, start_s)

    def _begin_second(self, members: Group) -> None:
        offer = self._offer
        prior = {option: offer.prior[option] for option in members}
        aside = _BACK_SHARE * sum(prior.values())
        # A board may have a Back of its own.
        back = f"{BACK[:-1]}step>"
        prior |= {back: aside} | ({HELP: aside} if HELP in offer.prior else {})
        labels = {**offer.labels, back: "↩"}
        cells = {option: (option,) if option != back else () for option in prior}
        within = replace(offer, prior=prior, grid=None, labels=labels, harmless=offer.harmless | {back})
        self._begin(within, cells, self._until_s + _READING_S)

    def _begin(self, offer: Offer, cells: Mapping[str, Group], start_s: float) -> None:
        self._start_s = start_s
        self._cells, self._own = cells, dict[Stimulus, Stimulus]()
        self._paradigm.begin(offer, start_s)

    def _named(self, group: Group) -> str:
        plain = all(len(s) == 1 for s in group) and not any(is_command(s) or word_in(s) for s in group)
        # Lines break between the options, and not within one.
        names = (label_of(option, self._offer.labels).replace(" ", "\u00a0") for option in group)
        return (" " if plain else "\u00a0· ").join(names)
