"""How much longer a weak signal takes to give the same evidence."""

# The d′ of the patients for whom the usual counts of rounds and turns are ample: an AUC of 0.84, and 90 %.
_USUAL_EVOKED, _USUAL_TWO_CLASS = 1.4, 2.56
# Limits stop growing at these, an AUC of 0.60 and 65 %, so that a trial always ends.
_WEAKEST_EVOKED, _WEAKEST_TWO_CLASS = 0.35, 0.77


def evoked_slowness(d_prime: float) -> float:
    """Returns the factor by which to stretch a count of flashes or sounds."""
    return _slowness(d_prime, _USUAL_EVOKED, _WEAKEST_EVOKED)


def two_class_slowness(d_prime: float) -> float:
    """Returns the factor by which to stretch a count of turns."""
    return _slowness(d_prime, _USUAL_TWO_CLASS, _WEAKEST_TWO_CLASS)


def _slowness(d_prime: float, usual: float, weakest: float) -> float:
    """Returns the factor for a d′, whose square the evidence grows with.

    It is 1 without any signal, since there is nothing to wait for.
    """
    return max(1.0, (usual / max(d_prime, weakest)) ** 2) if d_prime > 0 else 1.0
