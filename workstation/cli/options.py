"""Flags that several commands share."""

from typing import get_args

from models.errors import InputError
from paradigms.stopping import MOST_ROUNDS, Stopping
from paradigms.two_class.settings import Pair
from workstation.protocols.registry import find_paradigm
from workstation.records.settings import Settings


def stopping_after(repetitions: int | None) -> Stopping:
    if repetitions is None:
        return Stopping()
    if not 1 <= repetitions <= MOST_ROUNDS:
        raise InputError(f"--repetitions must be between 1 and {MOST_ROUNDS}, not {repetitions}.")
    return Stopping(rule="fixed", rounds=repetitions)


def with_pair(settings: Settings, pair: str | None) -> Settings:
    """Applies `--pair`. Without it, files that hold two movements are decoded by those."""
    if pair is None:
        return settings.within("imagery", pair="movements")
    if pair not in get_args(Pair):
        raise InputError(f"--pair must be one of {', '.join(get_args(Pair))}, not '{pair}'.")
    return find_paradigm(settings.paradigm).choose_pair(settings, pair)
