"""A physical amplifier. A thread of its own talks to the device, so that the engine never waits for it."""

import math
import threading
import time
import traceback
from collections import deque
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

import numpy as np

from devices.amplifiers.amplifier import AmplifierChoice, AmplifierInfo, Chunk
from devices.amplifiers.freshness import FLAT, Freshness
from devices.amplifiers.sender_clock import SenderClock
from devices.amplifiers.short_losses import ShortLosses
from devices.amplifiers.source import Description, Source
from devices.amplifiers.stream_health import StreamHealth
from devices.amplifiers.timeline import Timeline
from devices.channel_map import mapped
from devices.channels import Montage, position
from devices.recordings.events import KNOWN_TYPES, TRIAL_TYPES, Event
from devices.recordings.markers import marked_event, parse_meanings, with_meanings
from devices.units import live_scale
from models.arrays import Floats
from models.errors import InputError
from models.translation import _

_POLL_S, _LAZY_POLL_S = 0.003, 0.025
_FIRST_LOOK_S = 0.6
_PATIENCE_S = 5.0
_RETRY_S = 1.0
# A cap that is not on yet is flat too, and a radio link suffers from being reopened again and again.
_SILENT_S, _FLAT_S = 3.0, 15.0
_SETTLING_S = 0.5


class _ClosingError(Exception):
    pass


class LiveAmplifier:
    """Reads a `Source` in a background thread, and reconnects when it fails.

    Times are on `time.perf_counter`, the clock that the patient display stamps its frames with.
    """

    def __init__(self, connect: Callable[[], Source], choice: AmplifierChoice) -> None:
        self.needed_s = math.inf
        """When a decision waits for samples. Until then they are fetched in larger, cheaper pieces."""
        self._connect = connect
        self._closing, self._measure = threading.Event(), threading.Event()
        self._chunks: deque[Chunk] = deque()
        self._problems: deque[str] = deque()
        self._reconnecting = ""
        self._after_measuring = False
        self._wanted: list[int] = []
        self._impedances: Mapping[str, float | None] = {}
        self._source: Source | None = (source := connect())
        try:
            self._prepare(source, choice)
        except BaseException:
            source.close()
            raise
        self._thread = threading.Thread(target=self._serve, name="amplifier", daemon=True)
        self._thread.start()

    def _prepare(self, source: Source, choice: AmplifierChoice) -> None:
        about = self._description = source.description
        montage, warnings = _montage(about, choice.channel_map)
        samples, stamps_s = self._first_look(source)
        self._scale: Floats = np.array(about.microvolts_per_unit)
        if not about.trusts_units:
            self._scale, unit_warnings = live_scale(samples, self._scale, about.rate_hz, montage)
            warnings += unit_warnings
        if self._clock.foreign:
            warnings.append(
                _("The time stamps are not on this computer's clock; they were aligned by arrival time.")
            )
        self.info = AmplifierInfo(
            choice.kind,
            about.name,
            about.rate_hz,
            montage,
            about.simulated,
            (*about.warnings, *warnings),
            about.montage,
            about.measures_impedance,
            about.clock_offset_s + self._clock.shift_s,
        )
        self._timeline = Timeline(about.rate_hz)
        self.health = StreamHealth(about.rate_hz, about.on_serial_port)
        self._losses = ShortLosses(about.rate_hz, montage.not_signals)
        self._meanings = parse_meanings(choice.meanings)
        self._freshness = Freshness(about.rate_hz, montage.columns(montage.eeg))
        self._take(source, samples, stamps_s)

    # For the engine. None of these waits for the device.

    def read(self, now_s: float) -> Chunk:
        chunks = [self._chunks.popleft() for _unused in range(len(self._chunks))]
        return Chunk(
            np.concatenate([np.empty((0, len(self._scale)), np.float32), *(c.samples for c in chunks)]),
            np.concatenate([np.empty(0), *(chunk.times_s for chunk in chunks)]),
            tuple(event for chunk in chunks for event in chunk.events),
            burst_s=self.health.burst_s,
        )

    def impedances_kohm(self) -> Mapping[str, float | None]:
        return self._impedances

    def measure_impedances(self, only: Collection[str] = ()) -> None:
        """Starts a measurement, of all electrodes unless some are named. Meanwhile there are no samples."""
        if not self.info.measures_impedance:
            raise InputError(_("{name} cannot measure impedance.").format(name=self.info.name))
        if self._reconnecting:
            raise InputError(
                _("{name} is not connected, so it cannot measure impedance now.").format(name=self.info.name)
            )
        self._wanted = [place for place, name in enumerate(self.info.montage.names) if name in only]
        self._measure.set()

    @property
    def measuring(self) -> bool:
        return self._measure.is_set()

    @property
    def trouble(self) -> str:
        """A message that says why there are no samples, or an empty one if no cause is known."""
        if self.measuring:
            return _("Measuring impedance. There is no EEG until that is done.")
        if self._reconnecting or not self._freshness.withholding:
            return self._reconnecting
        return str(FLAT) if self.is_flat else _("The amplifier sends no signal, only old or empty samples.")

    @property
    def is_flat(self) -> bool:
        """Whether the latest samples were held back because no channel changes."""
        return self._freshness.withholding and self._freshness.flat

    def take_problem(self) -> str:
        """Returns the message of a failed impedance measurement, if any. Each is returned once."""
        return self._problems.popleft() if self._problems else ""

    def close(self) -> None:
        """Waits until the device has its own settings back and is released."""
        self._closing.set()
        self._thread.join()

    # The thread.

    def _serve(self) -> None:
        while not self._closing.is_set():
            try:
                self._stream(self._source or self._reconnect())
            except _ClosingError:
                pass
            except InputError as error:
                self._reconnecting = _(
                    "The amplifier sends no signal, and is being reconnected. {error}"
                ).format(error=error)
            except Exception:  # A dead thread would leave the patient without a voice for good.
                traceback.print_exc()
                self._reconnecting = _(
                    "The amplifier sends no signal after a fault, and is being reconnected."
                )
            self._measure.clear()
            if self._source:
                self._source.close()
            self._source = None
            self._closing.wait(_RETRY_S)
        if self._source:
            self._source.close()

    def _reconnect(self) -> Source:
        source = self._source = self._connect()
        if replace(source.description, clock_offset_s=0, warnings=()) != replace(
            self._description, clock_offset_s=0, warnings=()
        ):
            raise InputError(
                _("Its channels, rate or units have changed; connect it anew on the Amplifier page.")
            )
        self._take(source, *self._first_look(source))
        self._reconnecting = ""
        return source

    def _stream(self, source: Source) -> None:
        fresh_s = time.perf_counter()
        while True:
            self._wait(min(_LAZY_POLL_S, max(_POLL_S, self.needed_s - time.perf_counter())))
            if measured := self.measuring:
                self._take_impedances(source)
            if self._take(source, *source.pull()) or measured:
                fresh_s = time.perf_counter()
            silent_s = time.perf_counter() - fresh_s
            if self.is_flat and silent_s > _FLAT_S:
                raise InputError(_("Every channel is flat. Check the reference and the ground."))
            if not self.is_flat and silent_s > _SILENT_S:
                raise InputError(_("Check its power and its cable or radio link."))

    def _take_impedances(self, source: Source) -> None:
        self._impedances = {}
        self._after_measuring = True
        try:
            if self._wanted and (measure_again := getattr(source, "measure_again", None)):
                measure_again(self._wait, self._wanted)
            else:
                source.measure_impedances(self._wait)
            # The electrodes still ring from the test current.
            self._wait(_SETTLING_S)
            source.pull()
        except InputError as error:
            # Reconnecting resets the device, in case that restoring its settings failed too.
            self._problems.append(_("Impedance could not be measured. {error}").format(error=error))
            raise
        self._note_impedances(source)
        self._measure.clear()

    def _first_look(self, source: Source) -> tuple[Floats, Floats]:
        """Reads the first samples, and estimates the sender's clock from their arrival."""
        about = source.description
        pieces = []
        delay_s = math.inf
        missing, end_s = _FIRST_LOOK_S * about.rate_hz, time.perf_counter() + _PATIENCE_S
        while missing > 0 and time.perf_counter() < end_s:
            self._wait(_POLL_S)
            samples, stamps_s = _stamped(*source.pull())
            if len(stamps_s):
                pieces.append((samples, stamps_s))
                missing = missing - len(stamps_s)
                delay_s = min(delay_s, time.perf_counter() - stamps_s[-1])
        if not pieces:
            raise InputError(
                _("{name} sends no samples. Switch it on, or start the acquisition in its program.").format(
                    name=about.name
                )
            )
        self._clock = SenderClock(0.0 if about.exact_times else float(delay_s))
        return np.concatenate([rows for rows, _unused in pieces]), np.concatenate(
            [stamps for _unused, stamps in pieces]
        )

    def _take(self, source: Source, samples: Floats, stamps_s: Floats) -> bool:
        """Returns whether any sample was fresh."""
        samples, stamps_s = _stamped(samples, stamps_s)
        with np.errstate(over="ignore", invalid="ignore"):
            microvolts = (samples * self._scale).astype(np.float32)
        now_s = time.perf_counter()
        bridged = self._losses.bridged
        gap_rows = self._timeline.gap_rows
        # To correct exact times by their arrival would only add its jitter.
        if not self._description.exact_times:
            stamps_s, jump = self._clock(stamps_s, now_s)
            if jump is not None:
                microvolts[jump:] = np.nan
            microvolts, stamps_s = self._losses(microvolts, stamps_s)
        # A board bridges what its packet counter shows to be lost.
        counted = getattr(source, "take_bridged", int)()
        self.health.note_samples(stamps_s, self._losses.bridged - bridged + counted, now_s)
        stale_rows = self._freshness.stale_rows
        microvolts, times_s = self._freshness(*self._timeline(microvolts, stamps_s))
        if not self._after_measuring:
            gap = self._timeline.gap_rows - gap_rows
            self.health.note_gap(gap)
            self.health.note_stale(self._freshness.stale_rows - stale_rows - gap)
        self.health.note_delivery(int(np.isfinite(microvolts).any(axis=1).sum()), now_s)
        self._after_measuring &= not len(times_s)
        events = self._stimuli(source, now_s)
        if len(times_s) or events:
            self._chunks.append(Chunk(microvolts, times_s, events))
        self._note_impedances(source)
        return bool(len(times_s))

    def _stimuli(self, source: Source, now_s: float) -> tuple[Event, ...]:
        marked = [
            marked_event(text, self._clock.marker_time(stamp_s, now_s))
            for text, stamp_s in source.pull_markers()
        ]
        events = with_meanings(marked, self._meanings) if marked else ()
        for event in events:
            if event.trial_type not in KNOWN_TYPES:
                self.health.note_marker(event.trial_type)
        return tuple(event for event in events if event.trial_type in TRIAL_TYPES)

    def _note_impedances(self, source: Source) -> None:
        montage = self.info.montage
        values = source.impedances_kohm()
        # Most amplifiers give none, and this runs after every pull.
        if values.count(None) == len(values):
            self._impedances = {}
            return
        readings = {
            name: kohm
            for name, kind, kohm in zip(montage.names, montage.kinds, values, strict=False)
            if kind != "other"
        }
        self._impedances = readings if any(kohm is not None for kohm in readings.values()) else {}

    def _wait(self, seconds: float) -> None:
        if seconds < 0.1:
            # On Windows, waiting on an event is only good to 15 ms.
            time.sleep(seconds)
        if self._closing.wait(0 if seconds < 0.1 else seconds):
            raise _ClosingError


def _stamped(samples: Floats, stamps_s: Floats) -> tuple[Floats, Floats]:
    known = np.isfinite(stamps_s)
    return samples[known], stamps_s[known]


def _montage(about: Description, channel_map: tuple[str, ...]) -> tuple[Montage, list[str]]:
    own = about.montage.with_stand_ins()
    warnings = []
    if len(channel_map) == len(own.names) and (montage := mapped(about.montage, channel_map)).eeg:
        return montage, []
    if channel_map:
        warnings.append(
            _("The saved channel map, for {count} inputs, does not fit these {inputs}.").format(
                count=len(channel_map), inputs=len(own.names)
            )
        )
    if not own.eeg:
        # Refusing would leave no way to enter the map.
        own = Montage.from_labels([""] * len(own.names))
        warnings.append(_("No channel is marked as EEG, so all are taken for it. Set the channel map."))
    elif own.nameless:
        warnings.append(_("The channels have no names. Set the channel map."))
    elif unknown := [name for name in own.eeg if position(name) is None]:
        warnings.append(
            _(
                "These are taken for EEG, but are no standard electrodes: {names}. Check the channel map."
            ).format(names=", ".join(unknown[:16]))
        )
    return own, warnings
