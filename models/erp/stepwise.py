"""Stepwise LDA (SWLDA): forward and backward selection of regressors by partial F tests."""

import numpy as np
from scipy import special

from models.arrays import Floats


def stepwise_weights(features: Floats, response: Floats, enter: float, remove: float, most: int) -> Floats:
    """Returns least-squares weights, zero for each feature left out.

    The best single feature always enters.
    """
    features = features - features.mean(axis=0)
    response = response - response.mean()
    gram, cross, total = features.T @ features, features.T @ response, response @ response
    most = min(most, len(features) - 3)
    chosen: list[int] = []

    def p_value(gain: float, unexplained: float, terms: int) -> float:
        freedom = len(features) - terms - 1
        return float(special.fdtrc(1, freedom, gain * freedom / max(unexplained, 1e-12 * total)))

    # Bounded, because with enter >= remove a feature could come and go for ever.
    for _ in range(10 * most):
        inverse = np.linalg.inv(gram[np.ix_(chosen, chosen)])
        weights = inverse @ cross[chosen]
        unexplained = total - weights @ cross[chosen]
        losses = weights**2 / np.diag(inverse)
        if len(chosen) > 1 and p_value(losses.min(), unexplained, len(chosen)) > remove:
            del chosen[int(losses.argmin())]
            continue
        shared = gram[chosen]
        own_variance = np.diag(gram) - np.sum(shared * (inverse @ shared), axis=0)
        new = own_variance > 1e-8 * np.diag(gram)
        gains = np.divide((cross - weights @ shared) ** 2, own_variance, out=np.zeros(len(gram)), where=new)
        too_weak = p_value(gains.max(), unexplained - gains.max(), len(chosen) + 1) >= enter
        if len(chosen) >= most or not new.any() or (chosen and too_weak):
            break
        chosen.append(int(gains.argmax()))
    result = np.zeros(len(gram))
    result[chosen] = np.linalg.solve(gram[np.ix_(chosen, chosen)], cross[chosen])
    return result
