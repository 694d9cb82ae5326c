"""Puts stamped samples on an even grid, and finds the row of any moment."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from devices.limits import require_signal
from devices.losses import LONGEST_FILL_S, SHORT_S, jumps_in, lost_by_counter, rate_warnings
from models.arrays import Floats, Ints
from models.errors import InputError
from models.translation import _

_USUAL_HZ = (
    100, 125, 128, 160, 200, 220, 240, 250, 256, 300, 500, 512, 600, 1000, 1024, 1200, 1600, 2000, 2048,
)  # fmt: skip
HALF_A_DAY_S = 43_200
UNIX_TIMES_S = (10**9, 10**10)
# Gaps may take this many values in memory, however few samples lie between them.
_VALUES_ALWAYS_FILLED = 5 * 10**6


@dataclass(frozen=True)
class Clock:
    """The time stamps of a table's samples, and where those samples lie in the recording."""

    stamps_s: Floats
    times_s: Floats
    rate_hz: float
    is_time_of_day: bool = False

    @property
    def is_coarse(self) -> bool:
        """Whether the stamps are whole seconds, which place no marker on its sample."""
        return _are_whole_seconds(self.stamps_s)

    def onsets_s(self, moments_s: Floats) -> Floats:
        """Converts stamps to onsets. The two differ by the true rate and by shortened gaps."""
        on_time = _latest_of_bursts(self.stamps_s, self.rate_hz)
        stamps_s = self.stamps_s[on_time]
        ahead_s = np.interp(moments_s, np.maximum.accumulate(stamps_s), self.times_s[on_time] - stamps_s)
        return np.asarray(moments_s + ahead_s)


class Stamped:
    """The stretches without a loss, each with the straight line through its stamps."""

    def __init__(self, stamps_s: Floats, rate_hz: float) -> None:
        cuts = [0, *jumps_in(stamps_s, rate_hz), len(stamps_s)]
        self._lengths = np.diff(cuts)
        slopes_s = [_period(stamps_s[start:stop], rate_hz) for start, stop in pairwise(cuts)]
        usual_s = slopes_s[int(np.argmax(self._lengths))] or 1 / rate_hz
        self.true_hz = 1 / usual_s
        self._periods_s = np.array([slope_s or usual_s for slope_s in slopes_s])
        self._starts_s = np.array(
            [
                _start(stamps_s[start:stop], period_s)
                for (start, stop), period_s in zip(pairwise(cuts), self._periods_s, strict=True)
            ]
        )
        self._ends_s = self._starts_s + self._lengths * self._periods_s
        gaps_s = self._starts_s[1:] - self._ends_s[:-1]
        # Where the clock went back, nothing says that the two sides belong together.
        gaps_s = np.where(gaps_s < -SHORT_S / 2, SHORT_S + 2 / rate_hz, np.minimum(gaps_s, LONGEST_FILL_S))
        self.lost = np.zeros(len(stamps_s), np.int64)
        """Before each sample."""
        self.lost[cuts[1:-1]] = np.maximum(0, np.round(gaps_s * rate_hz))
        self._first_rows = cuts[:-1] + np.cumsum(self.lost)[cuts[:-1]]

    def row_at(self, stamp_s: float) -> float | None:
        """Returns the row of a moment, or None if it is outside the recording or in it twice."""
        starts_s, ends_s, periods_s = self._starts_s, self._ends_s, self._periods_s
        holding = np.flatnonzero((starts_s - periods_s / 2 <= stamp_s) & (stamp_s <= ends_s + periods_s / 2))
        if len(holding) == 1 or (
            len(holding) == 2 and ends_s[holding[0]] - starts_s[holding[1]] < SHORT_S / 2
        ):
            at = holding[-1]
            return float(self._first_rows[at] + max(0.0, (stamp_s - starts_s[at]) / periods_s[at]))
        if len(holding) or not starts_s[0] < stamp_s < starts_s[-1]:
            return None
        after = int(np.argmax(starts_s > stamp_s))
        if starts_s[after] - ends_s[after - 1] > SHORT_S:
            # Within a gap, where its epoch will be dropped.
            return float(self._first_rows[after] - 1)
        return float(self._first_rows[after] - (starts_s[after] - stamp_s) / periods_s[after])


def rate_from(stamps_s: Floats) -> float | None:
    """Estimates the rate of a file that states none.

    It returns None if the stamps give no rate that EEG has.
    """
    # The samples of a burst may share a stamp, so the period is measured between the ends of bursts.
    if len(ends := np.flatnonzero(np.diff(stamps_s))) < 2:
        return None
    step = min(1 + 99 * len(ends) // len(stamps_s), len(ends) - 1)
    earlier, later = ends[:-step], ends[step:]
    period_s = float(np.median((stamps_s[later] - stamps_s[earlier]) / (later - earlier)))
    if not 1e-5 <= period_s <= 1 / 50:
        return None
    steps_s = np.diff(stamps_s)
    single_s = steps_s[np.abs(steps_s - period_s) < period_s / 2]
    if len(single_s) > 0.8 * len(steps_s) and np.mean(steps_s < period_s / 2) < 0.001:
        # Each sample has its own stamp, so the longer steps are losses and must not lower the rate.
        true_hz = 1 / float(single_s.mean())
    else:
        true_hz = Stamped(stamps_s, 1 / period_s).true_hz
    nearest = min(_USUAL_HZ, key=lambda usual: abs(usual / true_hz - 1))
    return float(nearest if abs(nearest / true_hz - 1) < 0.02 else round(true_hz))


def ticks_per_s(stamps: Floats) -> int:
    """Tells from their size whether Unix times are in milliseconds, microseconds or nanoseconds."""
    usual = np.quantile(known, 0.5, method="lower") if len(known := stamps[np.isfinite(stamps)]) else 0
    return next((n for n in (10**3, 10**6, 10**9) if UNIX_TIMES_S[0] < usual / n < UNIX_TIMES_S[1]), 1)


def require_few_losses(name: str, channels: int, rate_hz: float, lost: Ints) -> None:
    """Refuses a small file whose stamps or counter would blow it up with gaps."""
    require_signal(name, channels, rate_hz)
    missing = int(np.minimum(lost, LONGEST_FILL_S * rate_hz).sum())
    require_signal(name, channels, rate_hz, len(lost) + missing)
    if missing > 10 * len(lost) and missing * channels > _VALUES_ALWAYS_FILLED:
        raise InputError(
            _("By its time stamps and its rate, {file} would be almost all gaps, so it is damaged.").format(
                file=name
            )
        )


def whole_stamps(stamps_s: Floats) -> Floats | None:
    """Returns the stamps with those of garbled lines filled in, or None if they are no clock."""
    known = np.flatnonzero(np.abs(stamps_s) < 1e14)
    if len(known) < 2 or not np.ptp(stamps_s[known]):
        return None
    line_s = np.arange(len(stamps_s)) * (stamps_s[known[-1]] - stamps_s[known[0]]) / (known[-1] - known[0])
    filled_s = line_s + np.interp(np.arange(len(stamps_s)), known, (stamps_s - line_s)[known])
    return _with_last_second_cut(np.where(np.abs(stamps_s) < 1e14, stamps_s, filled_s))


def _are_whole_seconds(stamps_s: Floats) -> bool:
    return bool(np.mean(stamps_s == stamps_s.round()) > 0.5)


def _with_last_second_cut(stamps_s: Floats) -> Floats:
    """Moves the last of whole seconds back by its unrecorded part, which would look like a loss."""
    counts = np.unique(stamps_s, return_counts=True)[1]
    if _are_whole_seconds(stamps_s) and len(counts) > 2:
        stamps_s[stamps_s == stamps_s.max()] -= max(0.0, 1 - counts[-1] / np.median(counts[1:-1]))
    return stamps_s


def lost_in_table(
    rows: int, stamps_s: Floats | None, counter: Floats | None, rate_hz: float
) -> tuple[Ints, list[str]]:
    """Returns the samples lost before each row, and a warning if the stamps give another rate."""
    counted = None if counter is None else lost_by_counter(counter)
    if stamps_s is None:
        return np.zeros(rows, np.int64) if counted is None else counted, []
    if counted is None:
        stamped = Stamped(stamps_s, rate_hz)
        return stamped.lost, rate_warnings(rate_hz, stamped.true_hz)
    # A counter is exact, but wraps within a long loss. Only what it leaves unexplained is such a loss.
    stamped = Stamped(stamps_s - np.cumsum(counted) / rate_hz, rate_hz)
    paused = np.diff(stamps_s, prepend=stamps_s[0]) > SHORT_S
    wrapped = np.where(paused & (stamped.lost > SHORT_S * rate_hz), stamped.lost, 0)
    return counted + wrapped, rate_warnings(rate_hz, stamped.true_hz)


def _latest_of_bursts(stamps_s: Floats, rate_hz: float) -> Ints:
    """Returns the rows whose stamps are on time.

    Where samples are stamped on arrival, those are the last of each burst.
    """
    apart = np.abs(np.diff(stamps_s, append=np.inf)) > 0.1 / rate_hz
    return np.flatnonzero(apart) if apart.mean() < 0.7 else np.arange(len(stamps_s))


def _period(stamps_s: Floats, rate_hz: float) -> float:
    """Returns the time between samples, or 0 if there are too few stamps to tell."""
    places = _latest_of_bursts(stamps_s, rate_hz)
    if len(stamps_s) <= rate_hz or len(places) < 3:
        return 0.0
    return max(0.0, float(np.polyfit(places, stamps_s[places] - stamps_s[0], 1)[0]))


def _start(stamps_s: Floats, period_s: float) -> float:
    places = _latest_of_bursts(stamps_s, 1 / period_s)
    return float(np.mean(stamps_s[places] - places * period_s))
