"""Bounds the work that the pictures and sounds of one file may cause."""

from models.errors import InputError
from models.translation import _

_MOST_MEGAPIXELS = 2000
# What even the smallest picture or sound counts as, so that a file can have 5,000.
_LEAST_MEGAPIXELS = 0.4
# Processor time, with room for a slow laptop.
_USUAL_S = 0.25
_USUAL_S_PER_MEGAPIXEL = 0.2
_MOST_OVERTIME_S = 6.0
_MOST_S = 180.0


def usual_s(megapixels: float) -> float:
    """Returns the processor time within which an ordinary picture of that size, or a sound, is read."""
    return _USUAL_S + _USUAL_S_PER_MEGAPIXEL * megapixels


class WorkLimit:
    """Refuses a file for what its headers announce, and else as soon as its parts prove unusually slow."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._megapixels = 0.0
        self._spent_s = 0.0
        self._overtime_s = 0.0

    def expect(self, megapixels: float) -> None:
        """Counts a picture or a sound, before any is decoded."""
        self._megapixels += max(megapixels, _LEAST_MEGAPIXELS)
        if self._megapixels > _MOST_MEGAPIXELS:
            raise self._refusal()

    def spend(self, seconds: float, megapixels: float = 0.0) -> None:
        """Counts the processor time that a picture or a sound has taken."""
        self._spent_s += seconds
        self._overtime_s += max(0.0, seconds - usual_s(megapixels))
        if self._overtime_s > _MOST_OVERTIME_S or self._spent_s > _MOST_S:
            raise self._refusal()

    def _refusal(self) -> InputError:
        return InputError(
            _(
                "{file} has too many or too large pictures and sounds. Make them smaller, or export fewer "
                "boards at a time."
            ).format(file=self._name)
        )
