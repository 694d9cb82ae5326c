"""Tells a patient who moves again and again, to be given cues, from one whose eyes wander in sleep."""

import math

from paradigms.switch.beats import Pace

_SHORTEST_TRY_S = 1.0
# A movement counts for about this many of the patient's tries, so that one that fails undoes little.
_REMEMBERED_TRIES = 6
_BACKGROUND_TIMES = 7
# Two gaps are even if they differ by less than this share, and neither is much longer than a try.
_EVEN_WITHIN, _LONGEST_EVEN_TRIES = 0.15, 1.4
# Three movements reach the first. Whoever misses one in three still reaches the second.
_LEAST_NEEDED, _MOST_NEEDED = 2.3, 3.8
_FORGIVEN = 2
_FORGETS_ONE_IN_S = 1800.0
_ABOVE_BACKGROUND, _TIMES_BACKGROUND = 2.0, 1.25
_FIRST_WARY_S, _MOST_IN_VAIN = 120.0, 4.0
# A slow knock is five movements 5 s apart, or more where the last half hour has had many.
_SLOW_S, _USUAL_S = 30.0, 1800.0
_ABOVE_USUAL, _TIMES_USUAL = 3.5, 1.5


class Knock:
    """Counts recent movements, and those in an even rhythm twice, until there are enough for cues.

    It proves nothing, and only keeps the cues away from a patient who sleeps or is busy with EEG. The first
    knocks that come to nothing raise the count that is needed. After more, a knock must also stand out from
    the movements of the last minute, for a time that doubles. That time ends, so nobody is shut out.
    Where the movement is the only way to call, a patient who is too weak or drowsy to be quick knocks slowly.
    """

    def __init__(self, pace: Pace) -> None:
        self._try_s = max(_SHORTEST_TRY_S, pace.latency_s + pace.known_after_s)
        self._count = self._background = self._in_vain = 0.0
        self._slow_count = self._usual = 0.0
        self._last_s = self._knocked_s = -math.inf
        self._gap_s = math.inf

    def add(self, began_s: float, beside_eeg: bool = False) -> bool:
        """Takes a movement, and returns whether it completes a knock. A slow one is no knock beside EEG."""
        gap_s, memory_s = began_s - self._last_s, _REMEMBERED_TRIES * self._try_s
        even = gap_s <= _LONGEST_EVEN_TRIES * self._try_s and abs(gap_s - self._gap_s) <= _EVEN_WITHIN * gap_s
        self._last_s = began_s
        self._gap_s = gap_s
        self._count = self._count * math.exp(-gap_s / memory_s) + 1 + even
        self._background *= math.exp(-gap_s / memory_s / _BACKGROUND_TIMES)
        self._background += 1 / _BACKGROUND_TIMES
        self._in_vain = max(0.0, self._in_vain - gap_s / _FORGETS_ONE_IN_S)
        self._slow_count = self._slow_count * math.exp(-gap_s / _SLOW_S) + 1
        self._usual = self._usual * math.exp(-gap_s / _USUAL_S) + _SLOW_S / _USUAL_S
        if not self._is_complete(began_s, beside_eeg):
            return False
        self._count = 0.0
        self._slow_count = 0.0
        self._knocked_s = began_s
        self._in_vain = min(self._in_vain + 1, _MOST_IN_VAIN)
        return True

    def was_meant(self) -> None:
        """Notes that the patient has followed the cues of the last knock, and so is awake."""
        self._in_vain = min(max(0.0, self._in_vain - 1), _FORGIVEN)

    def _is_complete(self, now_s: float, beside_eeg: bool) -> bool:
        needed = _LEAST_NEEDED + (_MOST_NEEDED - _LEAST_NEEDED) * min(self._in_vain / _FORGIVEN, 1.0)
        beyond = self._in_vain - _FORGIVEN
        if beyond > 0 and now_s - self._knocked_s < _FIRST_WARY_S * 2 ** (beyond - 1):
            return self._count >= needed + _ABOVE_BACKGROUND + _TIMES_BACKGROUND * self._background
        slow = not beside_eeg and self._slow_count >= _ABOVE_USUAL + _TIMES_USUAL * self._usual
        return slow or self._count >= needed
