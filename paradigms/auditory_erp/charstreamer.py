"""CharStreamer: the alphabet itself, spoken by three voices from three sides (Höhne 2015, §3.3)."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, cycle, islice

import numpy as np

from paradigms.auditory_erp.listening import Beat, ListeningParadigm, dealt
from paradigms.auditory_erp.orders import rotated_rounds, spaced_rounds
from paradigms.interfaces import Board, Group, Offer
from paradigms.sounds import Sound, speech
from paradigms.symbols import DELETE, REST, SPACE, SPEAK, is_command

GROUPS = {
    "left": tuple("ABCDEFGHI"),
    "middle": tuple("JKLMNOPQRS"),
    "right": (*"TUVWXYZ", SPACE, REST, SPEAK, DELETE),
}
ITEMS = tuple(item for group in GROUPS.values() for item in group)
SOAS_S = {"A": 0.25, "B": 0.25 / 3, "C": 0.25 / 3}
CALIBRATION_ROUNDS = 14
ROUND_SLOTS = 3 * len(GROUPS["right"])
_COMMANDS = {SPACE: "space", REST: "pause", SPEAK: "read", DELETE: "del"}
# Far apart in the alphabet, and on changing sides.
_DEALT = tuple(ITEMS.index(letter) for letter in "AOXFKUIRZCMWQTDLYBSVEJGNP")


class CharStreamerParadigm(ListeningParadigm):
    """Three voices speak the alphabet, and the patient attends to one letter."""

    def _make_keys(self) -> Sequence[Sound]:
        condition = self._settings.condition
        return [
            Sound(
                "word",
                f"{condition}-{name}-{_COMMANDS.get(item, item)}",
                0.25,
                side,
                text=self._words.prompts[f"item_{_COMMANDS[item]}"] if item in _COMMANDS else item,
                period_s=3 * len(group) * self.soa_s if condition == "C" else 0.0,
            )
            for side, (name, group) in enumerate(GROUPS.items(), -1)
            for item in group
        ]

    @property
    def soa_s(self) -> float:
        return SOAS_S[self._settings.condition]

    @property
    def _round_beats(self) -> int:
        return ROUND_SLOTS

    @property
    def board(self) -> Board:
        return self._captioned([key.text for key in self.keys], [len(group) for group in GROUPS.values()])

    def introduction(self) -> list[Sound]:
        return [
            *super().introduction(),
            speech(self._words.prompts["behind_pause"]),
            self.keys[ITEMS.index(REST)],
        ]

    def _assign(self, offer: Offer, options: Group) -> list[Group]:
        """Returns the options behind each key.

        Whatever the alphabet lacks, such as Help or an umlaut, lies behind the pause.
        """
        if not _is_alphabet(options):
            commands_first = tuple(sorted(options, key=lambda option: not is_command(option)))
            return dealt(commands_first if offer.grid else options, _DEALT, len(ITEMS), ITEMS.index("H"))
        behind_pause = tuple(option for option in options if option == REST or option not in ITEMS)
        return [behind_pause if item == REST else tuple({item} & set(options)) for item in ITEMS]

    def _streams(self) -> list[list[str]]:
        return [[self.keys[ITEMS.index(item)].name for item in group] for group in GROUPS.values()]

    def _speaks_for_itself(self, key: int, group: Group) -> bool:
        return ITEMS[key] == REST or group == (ITEMS[key],)

    def _beats(self, random: np.random.Generator) -> tuple[Iterator[Beat], int]:
        most = ROUND_SLOTS * (CALIBRATION_ROUNDS if self._calibrating else self._rounds)
        firsts = [ITEMS.index(group[0]) for group in GROUPS.values()]
        if self._settings.condition == "C":
            places = self._in_alphabet_order(random)
        else:
            places = _by_turns(spaced_rounds(len(group), 3, random) for group in GROUPS.values())
        order = (firsts[slot % 3] + place for slot, place in enumerate(islice(places, most)))
        return ((slot * self.soa_s, self.keys[key], key) for slot, key in enumerate(order)), most

    def _in_alphabet_order(self, random: np.random.Generator) -> Iterator[int]:
        """Yields each slot's place within its voice.

        A ventilator can keep step with a fixed order, so that order gives no evidence. In a list, and once
        Speak seems to be meant, each voice therefore begins every round at a random letter.
        """
        guarded = self._stopping.rule == "dynamic" and bool(self._irreversible)
        in_list = not _is_alphabet([option for group in self._groups for option in group])
        fixed = _by_turns(cycle(range(len(group))) for group in GROUPS.values())
        while not (guarded and (in_list or self._seems_grave())):
            self._unbalanced += ROUND_SLOTS
            yield from islice(fixed, ROUND_SLOTS)
        yield from _by_turns(rotated_rounds(len(group), random) for group in GROUPS.values())


def _is_alphabet(options: Sequence[str]) -> bool:
    return sum(option in ITEMS for option in options) >= len(ITEMS) / 2


def _by_turns(voices: Iterable[Iterator[int]]) -> Iterator[int]:
    return chain.from_iterable(zip(*voices, strict=True))
