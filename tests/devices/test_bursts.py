"""Samples that come in bursts and with losses, on a virtual clock."""

from types import SimpleNamespace

import numpy as np
import pytest

from devices.amplifiers import brainflow
from devices.amplifiers.packet_clock import PacketClock
from devices.amplifiers.stream_health import StreamHealth
from devices.amplifiers.timeline import Timeline
from devices.losses import lost_by_counter

BURSTS = pytest.mark.parametrize("size", [15, 120, 240])


def arrivals_of(numbers, size, true_hz=250.0):
    """Each packet is stamped when its burst is handed over, a little late."""
    ends = np.minimum(np.arange(size, len(numbers) + size, size), len(numbers)) - 1
    late_s = np.random.default_rng(1).exponential(0.004, len(ends))
    return np.maximum.accumulate(np.repeat(numbers[ends] / true_hz + late_s, size)[: len(numbers)])


def timed(numbers, arrivals_s, counter=None, step=1, pull=None):
    """Returns the numbers that come out, and their times. A pull may end within a burst."""
    clock, timeline, pieces = PacketClock(250 / step, step), Timeline(250 / step), []
    counter = numbers % 256 if counter is None else counter
    cuts = np.arange(pull, len(numbers), pull) if pull else np.flatnonzero(np.diff(arrivals_s)) + 1
    for part in np.split(np.arange(len(numbers)), cuts):
        rows, times_s, _ = clock(
            numbers[part, None].astype(float), counter[part].astype(float), arrivals_s[part]
        )
        pieces.append(timeline(rows, times_s))
    rows, times_s = (np.concatenate(parts) for parts in zip(*pieces, strict=True))
    assert (np.diff(times_s) > 0).all()
    return rows[:, 0], times_s


def received(count, loss):
    return np.flatnonzero(np.random.default_rng(0).random(count) >= loss)


@BURSTS
@pytest.mark.parametrize(("loss", "pull"), [(0.02, None), (0.02, 37), (0.4, None)])
def test_every_sample_is_there_and_on_time_whatever_the_bursts_and_losses(size, loss, pull):
    numbers = received(6000, loss)
    rows, times_s = timed(numbers, arrivals_of(numbers, size), pull=pull)
    np.testing.assert_allclose(rows, np.arange(numbers[0], numbers[-1] + 1))
    assert np.abs(times_s - rows / 250)[2000:].max() < 0.004


@pytest.mark.parametrize("true_hz", [248.75, 251.25])
def test_an_oscillator_that_is_half_a_per_cent_off_is_followed(true_hz):
    numbers = received(40_000, 0.01)
    rows, times_s = timed(numbers, arrivals_of(numbers, 240, true_hz))
    errors_s = np.abs(times_s - rows / true_hz)
    assert errors_s.max() < 0.02
    assert errors_s[-10_000:].max() < 0.003


@BURSTS
def test_a_computer_that_is_busy_for_seconds_moves_no_sample(size):
    numbers = received(6000, 0.01)
    arrivals_s = arrivals_of(numbers, size)
    for start_s, length_s in ((8, 0.3), (11, 0.9), (15, 2.5)):
        arrivals_s[(arrivals_s > start_s) & (arrivals_s < start_s + length_s)] = start_s + length_s
    rows, times_s = timed(numbers, arrivals_s)
    assert np.abs(times_s - rows / 250)[1500:].max() < 0.004


@BURSTS
@pytest.mark.parametrize("lost", [51, 200, 256, 258, 512, 700])
def test_a_long_loss_is_a_gap_and_misplaces_nothing_even_if_the_counter_hides_it(size, lost):
    numbers = np.delete(np.arange(6000), np.s_[2500 : 2500 + lost])
    rows, times_s = timed(numbers, arrivals_of(numbers, size))
    assert np.nanmax(np.abs(times_s - rows / 250)[1500:]) < 0.012
    assert lost - 3 <= np.isnan(rows).sum() <= lost + 500
    assert rows[-1] == 5999


@BURSTS
@pytest.mark.parametrize("wrong_by", [60, 200])
def test_a_garbled_count_is_a_gap_and_misplaces_nothing(size, wrong_by):
    numbers = np.arange(6000)
    rows, times_s = timed(numbers, arrivals_of(numbers, size), (numbers + wrong_by * (numbers == 2500)) % 256)
    assert np.nanmax(np.abs(times_s - rows / 250)[1500:]) < 0.012
    assert (np.isnan(rows).any(), rows[-1]) == (True, 5999)


@BURSTS
def test_a_pause_that_the_board_does_not_count_is_a_gap_and_misplaces_nothing(size):
    counted = np.arange(6000)
    numbers = counted + 40 * (counted >= 2500)
    rows, times_s = timed(numbers, arrivals_of(numbers, size), counted % 256)
    assert np.nanmax(np.abs(times_s - rows / 250)[1500:]) < 0.012
    assert (np.isnan(rows).any(), rows[-1]) == (True, 6039)


def test_two_late_bursts_in_a_row_are_no_gap():
    numbers = np.arange(6000)
    rows, _ = timed(numbers, arrivals_of(numbers, 120) + 0.2 * ((numbers >= 2400) & (numbers < 2640)))
    np.testing.assert_allclose(rows, numbers)


def daisy_rows(count, loss):
    """As BrainFlow pairs them: an odd packet makes a row, which bears the count of the last even one."""
    packets = received(count, loss)
    counts = np.maximum.accumulate(np.where(packets % 2, 0, packets)) % 256
    return packets[packets % 2 == 1], counts[packets % 2 == 1]


def test_a_daisys_repeated_count_adds_no_sample_live_or_in_a_file():
    numbers, counter = daisy_rows(10_000, 0.02)
    assert (np.diff(counter) == 0).sum() > 50
    assert len(numbers) + lost_by_counter(counter.astype(float)).sum() == 5000
    rows, times_s = timed(numbers, arrivals_of(numbers, 60), counter, step=2, pull=7)
    assert len(rows) == 5000
    assert np.percentile(np.abs(times_s - rows / 250)[1000:], 99) < 0.004


def deliver(health, arrivals_s, rows):
    for arrived_s in arrivals_s:
        health.note_samples(np.zeros(rows), 0, arrived_s)
        health.note_delivery(rows, arrived_s)
    return health


@pytest.mark.parametrize("gap_s", [1.2, 2.0, 8.0])
def test_a_gap_is_not_taken_for_another_rate(gap_s):
    health = deliver(StreamHealth(250.0), 100 + np.arange(50) / 10, 25)
    deliver(health, [105 + gap_s], 25).note_gap(round(250 * gap_s))
    (remark,) = deliver(health, 105.1 + gap_s + np.arange(150) / 10, 25).remarks
    assert "Lost since" in remark
    assert health.counts == (201 * 25 + round(250 * gap_s), round(250 * gap_s))


@pytest.mark.parametrize("serial", [True, False])
def test_bursts_are_told_with_their_remedy_until_they_end(serial):
    health = deliver(StreamHealth(250.0, serial), 100 + np.arange(20), 250)
    assert (health.burst_s, "bursts of 1.0 s" in health.remarks[0]) == (1, True)
    assert ("Latency Timer" in health.remarks[-1]) == serial
    assert (deliver(health, 119.1 + np.arange(60) / 10, 25).burst_s, health.remarks) == (0, [])


def test_bursts_do_not_hide_a_wrong_rate():
    assert "227.3 Hz" in deliver(StreamHealth(250.0), 100 + 1.1 * np.arange(40), 250).remarks[0]


def test_neither_dropouts_nor_a_backlog_earn_patience_and_no_burst_earns_much():
    assert deliver(StreamHealth(250.0), 100 + np.arange(20), 25).burst_s == 0
    even = deliver(StreamHealth(250.0), 100 + np.arange(100) / 10, 25)
    assert deliver(even, [112.5], 650).burst_s == 0
    assert deliver(StreamHealth(250.0), 100 + 2 * np.arange(20), 500).burst_s == 1.2


@pytest.mark.parametrize("reset_s", [3600, -3600])
def test_windows_coarse_clock_adds_no_delay_and_a_reset_is_followed_at_once(monkeypatch, reset_s):
    now = SimpleNamespace(s=0.0, unix_s=1e9)
    clocks = SimpleNamespace(perf_counter=lambda: now.s, time=lambda: now.unix_s + now.s // (1 / 64) / 64)
    monkeypatch.setattr(brainflow, "time", clocks)
    clock, errors_s = brainflow.UnixTime(), []
    for pull, wait_s in enumerate(np.random.default_rng(0).uniform(0.025, 0.027, 400)):
        now.s += wait_s
        now.unix_s += reset_s * (pull == 200)
        errors_s.append(abs(clock.shift_s() + now.unix_s))
    assert np.mean(errors_s) < 0.001
    assert max(errors_s) < 1 / 64
