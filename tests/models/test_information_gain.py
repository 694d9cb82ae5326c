import numpy as np
import pytest

from models.evidence.information_gain import InformationGainOrder

SIDE = 7
ROWS, COLUMNS = np.divmod(np.arange(SIDE**2), SIDE)
BESIDE = abs(ROWS[:, None] - ROWS) + abs(COLUMNS[:, None] - COLUMNS) == 1


def flashes(soa_s, slots=300):
    """Cells 0 and 24 are rivals, and the rest unlikely. A row for each slot."""
    beliefs = np.full(SIDE**2, 0.1 / 47)
    beliefs[[0, 24]] = 0.45
    order, lit = (
        InformationGainOrder(BESIDE, 7, soa_s, 1.0, np.random.default_rng(0)),
        np.zeros((slots, SIDE**2), bool),
    )
    for row in lit:
        row[order.next_group(beliefs, 0)] = True
    return lit


@pytest.mark.parametrize("soa_s", [0.08, 0.125, 0.3])
def test_groups_keep_within_what_the_eye_needs(soa_s):
    lit = flashes(soa_s)
    assert not any(BESIDE[np.ix_(row, row)].any() for row in lit)
    assert lit.sum(axis=1).max() <= 7
    assert min(np.diff(np.flatnonzero(cell)).min() for cell in lit.T) * soa_s >= 0.44
    assert lit.sum(axis=0).min() >= 10


def test_rivals_flash_often_apart_and_at_no_fixed_period():
    lit = flashes(0.125)
    assert not (lit[:, 0] & lit[:, 24]).any()
    assert min(lit[:, 0].sum(), lit[:, 24].sum()) > 1.4 * np.median(lit.sum(axis=0))
    assert len(set(np.diff(np.flatnonzero(lit[:, 0])))) > 1
