import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from models.erp.features import EpochSettings, SignalPath
from models.signal.filters import BandPass
from models.signal.quality import eeg_band, judge_signal, spectrum
from models.signal.ring import RingBuffer

NOISE = np.random.default_rng(0).normal(0, 10, (1000, 12))


def band():
    return BandPass(250, 12, (1, 16), (1, 4))


@given(st.lists(st.integers(0, 1000), max_size=12), st.sampled_from([[], list(range(12)), [3, 4]]))
def test_chunking_changes_no_bit_of_the_signal_path(cuts, reference):
    samples = NOISE.copy()
    samples[400:410], samples[700, 1], samples[800:] = np.nan, np.inf, samples[800:] + 20_000
    whole, pieces = (SignalPath(EpochSettings(), 250, [0, 1, 2], reference) for _ in range(2))
    chunked = np.vstack([pieces.filter(piece) for piece in np.split(samples, sorted(cuts))])
    np.testing.assert_array_equal(chunked, whole.filter(samples))


def test_band_pass_is_the_butterworth_filter_started_at_rest():
    sections = np.vstack(
        [signal.butter(1, 1, "high", fs=250, output="sos"), signal.butter(4, 16, fs=250, output="sos")]
    )
    np.testing.assert_allclose(
        band()(NOISE + 15_000), signal.sosfilt(sections, NOISE - NOISE[0], axis=0), atol=1e-6
    )


def test_rows_of_zeros_and_spikes_of_volts_do_not_ring():
    samples = NOISE + 12_000
    samples[:100], samples[500] = 0, 3e6
    assert np.abs(band()(samples)).max() < 50


@pytest.mark.parametrize("rate_hz", [100, 240, 2048])
def test_epoch_bins_lie_at_the_same_times_at_every_rate(rate_hz):
    path = SignalPath(EpochSettings(), rate_hz, [0], [])
    ramp = (np.arange(path.epoch_samples) + 0.5) / rate_hz
    np.testing.assert_allclose(path.epoch(ramp[:, None])[0], EpochSettings().times_s, atol=1e-3)


@given(st.lists(st.integers(0, 25), min_size=1, max_size=8))
def test_ring_buffer_keeps_the_newest_rows_and_admits_what_it_lost(sizes):
    ring, total = RingBuffer(10, 1), 0
    for size in sizes:
        ring.append(np.arange(total, total + size)[:, None])
        total += size
    assert ring.latest(99)[:, 0].tolist() == list(range(max(0, total - 10), total))
    assert np.isnan(ring.read(total - 11, total)[0])
    assert np.isnan(ring.read(total, total + 1)[0])


def test_each_kind_of_bad_contact_is_named():
    times = np.arange(1000) / 250
    raw = NOISE[:, :6] + 11_000
    raw[:, 1] = 7
    raw[:, 2] += 300 * np.sin(2 * np.pi * 60 * times)
    raw[:, 3] = np.clip(NOISE[:, 3], -5, 5)
    raw[:, 4] *= 40
    raw[:, 5] += 400 * times
    faults = [quality.fault for quality in judge_signal(raw, eeg_band(250, 6)(raw), 250)]
    assert faults[:4] + faults[5:] == [None, "flat", "hum", "clipped", "drift"]
    assert faults[4] == "noise"


@pytest.mark.parametrize("band_hz", [(0, 500), (48, 62)])
@pytest.mark.parametrize(("rows", "rate_hz"), [(4000, 1000.0), (500, 125.0), (1100, 250.4), (40, 64.0)])
def test_the_spectrum_is_welchs_with_the_median(rows, rate_hz, band_hz):
    raw = 5000 + np.random.default_rng(0).normal(size=(rows, 3)).cumsum(axis=0)
    hertz, density = signal.welch(raw, rate_hz, nperseg=min(rows, round(rate_hz)), axis=0, average="median")
    inside = (hertz >= band_hz[0]) & (hertz <= band_hz[1])
    for ours, theirs in zip(spectrum(raw, rate_hz, band_hz), (hertz[inside], density[inside]), strict=True):
        np.testing.assert_allclose(ours, theirs, rtol=1e-6)
