"""Finds lost samples from time stamps and packet counters, and puts rows in their place."""

import numpy as np
from scipy.ndimage import minimum_filter1d

from models.arrays import Floats, Ints
from models.translation import _

# Up to this, a loss is bridged by a straight line. As a gap it would void a whole trial.
SHORT_S = 0.2
LONGEST_FILL_S = 10.0
_LEAST_S = 0.0025
_LOOK_AHEAD_S = 3
_RATE_TOLERANCE = 0.01
_OFTEN = 0.3
# More than any amplifier's quartz is off, in seconds a second.
_QUARTZ_DRIFT = 0.002


def jumps_in(stamps_s: Floats, rate_hz: float) -> list[int]:
    """Returns the samples before which the stamps jump for good.

    Bursts and stalls bunch the stamps, but keep the least delay of each second. A loss raises it.
    """
    second = max(2, round(rate_hz))
    places = np.arange(len(stamps_s))
    delays_s = stamps_s - places / rate_hz
    limit_s = SHORT_S
    if len(changes_s := _floor_changes(delays_s, second)) >= 4:
        drift_s = float(np.median(changes_s))
        finest_s = max(_LEAST_S, 0.75 / rate_hz)
        noise_s = float(np.percentile(np.abs(changes_s - drift_s), 60))
        if np.mean(changes_s > finest_s) > _OFTEN:
            drift_s, noise_s = _between_losses(delays_s, second, finest_s) or (drift_s, noise_s)
        delays_s = delays_s - drift_s * places / second
        limit_s = min(SHORT_S, max(finest_s, 10 * noise_s))
    size = _LOOK_AHEAD_S * second
    steps_s = np.diff(delays_s)
    ahead_s = minimum_filter1d(delays_s, size, origin=-(size // 2), mode="nearest")
    cuts = [0]
    for step in (np.flatnonzero((steps_s > limit_s) | (steps_s < -SHORT_S)) + 1).tolist():
        before_s = delays_s[max(cuts[-1], step - second) : step].min()
        least_s = (
            limit_s if step + second <= len(places) else _least_at_the_end(delays_s, step, second, limit_s)
        )
        back = steps_s[step - 1] < 0 and delays_s[step : step + second].min() < before_s - SHORT_S
        if back or ahead_s[step] - before_s > least_s:
            cuts.append(step)
    return cuts[1:]


def _least_at_the_end(delays_s: Floats, step: int, second: int, limit_s: float) -> float:
    """Returns the least rise in delay that counts as a loss in the last second.

    The last moments may be a burst's first half or a stall, unless the delays are even on both sides.
    """
    sides_s = delays_s[max(0, step - second) : step], delays_s[step:]
    even = all(np.max(np.maximum.accumulate(side_s) - side_s) < _LEAST_S for side_s in sides_s)
    return limit_s if even and len(sides_s[1]) > second / 10 and limit_s < 4 * _LEAST_S else SHORT_S


def _floor_changes(delays_s: Floats, block: int) -> Floats:
    floors_s: Floats = delays_s[: len(delays_s) // block * block].reshape(-1, block).min(axis=1)
    return np.diff(floors_s)


def _between_losses(delays_s: Floats, second: int, finest_s: float) -> tuple[float, float] | None:
    """Returns the drift and noise of delays that climb in stairs, where most seconds may hold a loss.

    Jitter falls as far as it rises, and a wrong rate has no level steps. Both give None.
    """
    for parts in (1, 4, 16):
        changes_s = _floor_changes(delays_s, block := max(2, second // parts))
        low_s, high_s = np.percentile(changes_s, [10, 30])
        calm = changes_s <= high_s + max(8 * (high_s - low_s), finest_s / 2)
        drift_s = float(changes_s[calm].mean()) * second / block
        level_s = changes_s[calm]
        rises_s = np.minimum(changes_s[~calm], SHORT_S).sum()
        falls_s = -level_s[level_s < 0].sum()
        if abs(drift_s) < _QUARTZ_DRIFT and rises_s > 2 * falls_s:
            return drift_s, float(np.percentile(np.abs(level_s), 95)) / 3
    return None


def lost_by_counter(counter: Floats) -> Ints | None:
    """Returns how many samples are missing before each one, or None if the counter is too irregular."""
    known = np.flatnonzero(np.isfinite(counter))
    # A Ganglion sends one packet 0, and then counts from 101.
    if len(counted := known[counter[known] > 0]) and counter[counted].min() > 100:
        known = counted
    steps = np.diff(counter[known])
    if len(changes := np.flatnonzero(steps)) < 8:
        return None
    # Some boards count packets of several samples, and a Cyton with a Daisy counts in twos.
    usual, per_packet = float(np.median(steps[changes])), float(np.median(np.diff(changes)))
    if usual not in (1, 2) or np.mean(steps[changes] == usual) < 0.8:
        return None
    top = counter[known].max()
    if wrap := next((size for size in (2**8, 2**16) if 0.8 * size <= top < size), 0):
        steps = np.mod(steps, wrap)
    elif top < 2**8 and (steps < 0).any():
        # It wraps somewhere else, as a Ganglion's does. A rare step back may as well be a restart.
        cycle = top - counter[known].min() + usual
        steps = np.mod(steps, cycle) if np.sum(steps == usual - cycle) > 2 else steps
    lost = np.zeros(len(counter), np.int64)
    unread = np.diff(known) - 1
    lost[known[1:]] = np.maximum(lost_by_steps(steps, usual, per_packet) - unread, 0)
    return lost


def lost_by_steps(steps: Floats, usual: float, per_packet: float = 1) -> Ints:
    """Returns how many samples are missing at each step of a counter.

    A sample may repeat the count before it, as when a Daisy's half of it is lost. It has still come.
    """
    lost = np.zeros(len(steps), np.int64)
    changes = np.flatnonzero(steps)
    came = np.maximum(np.diff(changes, prepend=-1), per_packet)
    lost[changes] = np.clip(steps[changes] // usual * per_packet - came, 0, 2**31)
    return lost


def filled(samples: Floats, lost: Ints, rate_hz: float, held: list[int]) -> tuple[Floats, Ints]:
    """Returns the samples with `lost` rows before each, and each one's new row.

    The `held` columns keep their level.
    """
    lost = np.minimum(lost, round(LONGEST_FILL_S * rate_hz))
    rows = np.arange(len(samples)) + np.cumsum(lost)
    if not lost.any():
        return samples, rows
    whole = np.full((rows[-1] + 1, samples.shape[1]), np.nan, samples.dtype)
    whole[rows] = samples
    for place in np.flatnonzero((lost > 0) & (lost <= SHORT_S * rate_hz)).tolist():
        if place:
            between = bridge(samples[place - 1], samples[place], int(lost[place]), held)
            whole[rows[place - 1] + 1 : rows[place]] = between
    return whole, rows


def bridge(before: Floats, after: Floats, rows: int, held: list[int]) -> Floats:
    with np.errstate(over="ignore", invalid="ignore"):
        between = np.linspace(before, after, rows + 2)[1:-1].astype(before.dtype)
    between[:, held] = before[held]
    return np.asarray(between)


def loss_warnings(lost: Ints) -> list[str]:
    if not (total := int(lost.sum())):
        return []
    return [
        _(
            "{lost} samples were lost, or {share:.2%}, in {places} places. Losses up to 0.2 s were bridged, "
            "and longer ones became gaps."
        ).format(lost=total, share=total / (total + len(lost)), places=np.count_nonzero(lost))
    ]


def rate_warnings(rate_hz: float, true_hz: float) -> list[str]:
    if abs(true_hz / rate_hz - 1) <= _RATE_TOLERANCE:
        return []
    return [
        _("The stream claims {rate_hz:g} Hz, but its time stamps give {true_hz:.1f} Hz.").format(
            rate_hz=rate_hz, true_hz=true_hz
        )
    ]
