import numpy as np
from scipy import signal

from devices.synthetic.head import CAP, Head
from devices.synthetic.profiles import PROFILES


def test_background_has_the_marks_of_eeg():
    head = Head(PROFILES["no-control"], 0)
    before = head.impedances_kohm
    eeg = dict(zip(CAP, head.produce(120 * 250).T, strict=True))
    _, power = signal.welch(eeg["Oz"], 250, nperseg=250)
    assert power[2] > 2 * power[6] > 4 * power[25]
    assert power[9:12].max() > 1.5 * power[6]
    assert power[50] > 3 * power[45]
    assert np.corrcoef(eeg["Pz"], eeg["CPz"])[0, 1] > 0.8 > np.corrcoef(eeg["Pz"], eeg["F7"])[0, 1]
    assert np.ptp(eeg["Fp1"]) > 1.5 * np.ptp(eeg["Pz"])
    assert 0.01 < np.abs(np.log(head.impedances_kohm / before)).max() < 0.7


def test_the_same_seed_gives_the_same_eeg_however_it_is_read():
    whole, pieces = (Head(PROFILES["typical"], 3) for _ in range(2))
    for head in (whole, pieces):
        head.see_flash(0.5, attended=True)
    np.testing.assert_array_equal(
        np.vstack([pieces.produce(n) for n in (1, 0, 180, 419)]), whole.produce(600)
    )
