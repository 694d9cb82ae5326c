"""What else the patient may have meant by a choice, from its trial's posterior."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from models.language.lookalikes import KeyLikelihoods
from paradigms.interfaces import Choice, Grid
from paradigms.layout import neighbours_in
from paradigms.symbols import DELETE, HELP

# People attend a wrong cell in about 2 trials of 100, mostly a neighbour, and no posterior shows that.
# These are the chances of a slip to one given cell.
_SLIP_BESIDE, _SLIP_ELSEWHERE = 0.004, 0.0002
# The weight of Undo after a choice that was right, and the share of those that go on undoing.
_SECOND_THOUGHTS = 0.02
_FURTHER_BACK = 0.3
# Beside the undone trial's rivals the usual prior weighs at least this, so that every key stays within reach.
_LEAST_USUAL = 0.25
# What has just been undone was probably not wanted.
_UNDONE = 0.2
# A name looks like an error too, so the keys as they stand keep at least this share.
_AS_ENTERED = 0.5
# Without a posterior there is only the confidence, and errors are more frequent than it says.
_UNDERSTATED, _MOST_DOUBT = 2.0, 0.2


@dataclass(frozen=True)
class Hindsight:
    """One trial, as it is remembered for mending its choice."""

    chosen: str = ""
    doubt: float = 0.0
    """The odds that something else was meant, up to 1."""
    likelihoods: Mapping[str, float] = field(default_factory=dict)
    """How well each option fits the evidence, where the chosen one has 1. Empty without a posterior."""

    @property
    def undo_weight(self) -> float:
        """Returns the prior weight of Undo in the next trial, beside about 1 for all else."""
        return _SECOND_THOUGHTS + self.doubt

    def retried(self, prior: Mapping[str, float], undo: "Hindsight") -> dict[str, float]:
        """Returns the prior for a second try after that Undo, with the evidence of the first kept."""
        weights = {
            option: weight * (self.likelihoods.get(option, 0.0) if option != self.chosen else 0.0)
            for option, weight in prior.items()
        }
        total, rivals = sum(prior.values()), sum(weights.values())
        if not rivals or self.chosen not in prior:
            return {option: weight * _UNDONE ** (option == self.chosen) for option, weight in prior.items()}
        # The choice was wrong, or the patient has had second thoughts, or the Undo itself was wrong.
        usual = max(_SECOND_THOUGHTS, _LEAST_USUAL * self.doubt)
        weights = {
            option: self.doubt * weights[option] / rivals + usual * weight / total
            for option, weight in prior.items()
        }
        weights[self.chosen] = _UNDONE * weights[self.chosen] + undo.doubt * self.undo_weight
        if DELETE in weights:
            weights[DELETE] += _FURTHER_BACK * _SECOND_THOUGHTS
        scale = total / sum(weights.values())
        # Whatever was meant before, the need for help may have come since.
        return {option: prior[HELP] if option == HELP else scale * weights[option] for option in weights}


@dataclass(frozen=True)
class WordEvidence:
    """What the trials so far say of an unfinished word, beyond the keys that won them."""

    keys: tuple[KeyLikelihoods, ...] = ()
    """For each key that was entered."""
    passed_over: frozenset[str] = frozenset()
    """What was suggested, and not taken."""
    missed: Mapping[str, float] = field(default_factory=dict)
    """The suggestions of the last trial, each with the weight of its having been meant."""

    def rivals(self, lookalikes: Mapping[str, float], as_entered: float) -> dict[str, float]:
        """Returns the weight of all that may be meant if a trial went wrong, beside that of the keys."""
        weights = {
            text: lookalikes.get(text, 0.0) + self.missed.get(text, 0.0)
            for text in [*lookalikes, *self.missed]
        }
        most = as_entered * (1 - _AS_ENTERED) / _AS_ENTERED
        total = sum(weights.values())
        scale = most / total if 0 < most < total else 1.0
        return {text: scale * weight for text, weight in weights.items()}


def hindsight_of(
    chosen: str, choice: Choice, grid: Grid, offered: Mapping[str, float], expected: Mapping[str, float]
) -> Hindsight:
    """Adds the chance of a slip to the posterior.

    `offered` is the trial's prior, and `expected` is what that would have been without any undone trial.
    The likelihoods are taken against the second, and so hold the evidence of all tries.
    """
    if not choice.posterior.get(chosen) or chosen not in offered:
        return Hindsight(chosen, min(_MOST_DOUBT, _UNDERSTATED * (1 - choice.confidence)))
    beside = neighbours_in(grid).get(chosen, set())
    odds = {
        option: choice.posterior.get(option, 0.0) / choice.posterior[chosen]
        + (_SLIP_BESIDE if option in beside else _SLIP_ELSEWHERE) * weight / offered[chosen]
        for option, weight in offered.items()
        if option != chosen
    }
    likelihoods = {option: each * expected[chosen] / expected[option] for option, each in odds.items()}
    return Hindsight(chosen, min(1.0, sum(odds.values())), likelihoods | {chosen: 1.0})
