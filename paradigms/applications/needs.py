"""Which needs a patient is offered after a call for help."""

from collections.abc import Mapping, Sequence

# The first phrases are the urgent ones. They stay in their places, however seldom they are wanted.
_URGENT, _URGENT_OF_FEW = 5, 3
_LEARNT = 2
_LEARNT_FROM_CALLS = 2
_LONGEST_NEED = 40
# No need becomes so unlikely that it takes much longer than the others.
_MOST_CALLS_COUNTED = 6


def tells_a_need(kind: str, text: str) -> bool:
    """Returns whether this, as the first thing said after a call, can be offered after the next one."""
    return kind in ("phrase", "message") and len(text) <= _LONGEST_NEED


def likeliest_needs(phrases: Sequence[str], calls: Mapping[str, int], few: bool) -> dict[str, float]:
    """Returns the urgent phrases and what else the patient has often called for, each with its weight."""
    urgent = list(phrases[: _URGENT_OF_FEW if few else _URGENT])
    often = [need for need, count in calls.items() if count >= _LEARNT_FROM_CALLS and need not in urgent]
    learnt = sorted(often, key=lambda need: -calls[need])[: 1 if few else _LEARNT]
    return {
        need: 1 + min(calls.get(need, 0), _MOST_CALLS_COUNTED) / 2
        for need in [*urgent, *(sorted(learnt) or phrases[len(urgent) :][:1])]
    }
