"""Amplifiers that BrainFlow talks to directly."""

import re
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from devices.amplifiers.amplifier import AmplifierChoice
from devices.amplifiers.board_impedance import METHODS, cyton_round
from devices.amplifiers.boards import BOARDS, DEVICE_TITLES, Board
from devices.amplifiers.live import LiveAmplifier
from devices.amplifiers.packet_clock import PacketClock
from devices.amplifiers.source import Description, Wait
from devices.brainflow_library import (
    BoardIds,
    BoardShim,
    BrainFlowError,
    BrainFlowExitCodes,
    BrainFlowInputParams,
)
from devices.channels import Montage
from devices.losses import SHORT_S, filled, lost_by_counter
from models.arrays import Floats
from models.errors import InputError
from models.translation import _, lazy

# This is more than a tick of Windows' clock, which is 15.6 ms.
_RESET_S = 0.05
_BUFFER_S = 60
_COUNTED = 300
# The longest burst, and a short loss.
_BRIEF_S = 1.4
_KNIGHT_PAUSE_S = 1.0
# The port on this computer that a Wi-Fi shield sends to.
_WIFI_PORT = 6987
_MAC_ADDRESS = re.compile(r"([0-9a-f]{2}[:-]){5}[0-9a-f]{2}", re.IGNORECASE)
_NO_PORT = lazy(
    "{board} cannot be reached: check its port or Bluetooth, your right to use it, "
    "and that no other program does."
)
_NO_ANSWER = lazy(
    "{board} does not answer: switch it on, bring it closer, and check its battery and address."
)
_IN_USE = lazy("{board} is already in use: close the program that has it.")
_CAUSES = {
    BrainFlowExitCodes.PORT_ALREADY_OPEN_ERROR: _IN_USE,
    BrainFlowExitCodes.ANOTHER_BOARD_IS_CREATED_ERROR: _IN_USE,
    BrainFlowExitCodes.UNABLE_TO_OPEN_PORT_ERROR: _NO_PORT,
    BrainFlowExitCodes.SER_PORT_ERROR: _NO_PORT,
    BrainFlowExitCodes.BOARD_WRITE_ERROR: lazy("{board} took no command: check its cable or dongle."),
    BrainFlowExitCodes.INCOMMING_MSG_ERROR: _NO_ANSWER,
    BrainFlowExitCodes.INITIAL_MSG_ERROR: _NO_ANSWER,
    BrainFlowExitCodes.BOARD_NOT_READY_ERROR: _NO_ANSWER,
    BrainFlowExitCodes.SYNC_TIMEOUT_ERROR: _NO_ANSWER,
    BrainFlowExitCodes.INVALID_ARGUMENTS_ERROR: lazy(
        "{board} refused its port, its address or a setting: check them."
    ),
    BrainFlowExitCodes.UNSUPPORTED_BOARD_ERROR: lazy(
        "BrainFlow cannot use {board} on this operating system."
    ),
}


class UnixTime:
    """Follows the difference between the two clocks, since Unix time can be reset at any moment.

    Up to Python 3.12, `time.time` on Windows stands still between ticks. That, like any delay between the
    two readings, only makes the difference larger, so the least of the recent ones is right.
    """

    def __init__(self) -> None:
        self._recent_s: deque[float] = deque(maxlen=100)

    def shift_s(self) -> float:
        """Returns what to add to a stamp."""
        shift_s = min(-time.time() + time.perf_counter() for _unused in range(3))
        if self._recent_s and shift_s > min(self._recent_s) + _RESET_S:
            self._recent_s.clear()
        self._recent_s.append(shift_s)
        return min(self._recent_s)


class BoardSource:
    """A `Source` for a BrainFlow board. `open_shim` lets a recording stand in for the board."""

    def __init__(self, choice: AmplifierChoice, open_shim: Callable[[int, Any], Any] = BoardShim) -> None:
        if choice.address not in BOARDS or choice.address not in BoardIds.__members__:
            raise InputError(
                _("This version of BrainFlow has no board named '{address}'.").format(address=choice.address)
            )
        board = self._board = BOARDS[choice.address]
        board_id = BoardIds[choice.address].value
        layout = BoardShim.get_board_descr(board_id)
        self.rate_hz = float(layout["sampling_rate"])
        self.eeg_rows: list[int] = layout["eeg_channels"]
        self.resistance_rows: list[int] = layout.get("resistance_channels", [])
        self._stamp_row = layout["timestamp_channel"]
        self._counter_row = layout.get("package_num_channel")
        self._recent: Floats | None = None
        self._packets = PacketClock(self.rate_hz, board.counter_step) if board.counter_step else None
        self._unix_time = UnixTime()
        self._bridged = 0
        self._streaming = False
        self._kohm: Sequence[float | None] = ()
        self._shim = open_shim(board_id, input_parameters(board, choice))
        with self._talking():
            self._shim.prepare_session()
        try:
            if board.impedance == "ant":
                # Their default, up to 16 kHz, would only fill the disk.
                self.rate_hz = 500.0 if self.rate_hz % 500 == 0 else 512.0
                self.send(f"sampling_rate:{self.rate_hz:.0f}")
            self.start()
            if choice.address == "NEUROPAWN_KNIGHT_BOARD":
                self._switch_channels_on()
        except InputError:
            self.close()
            raise
        labels = layout["eeg_names"].split(",") if "eeg_names" in layout else [""] * len(self.eeg_rows)
        habit = _("The channel names are only the maker's default. Set the channel map to match the cap.")
        self.description = Description(
            f"{board.title} ({choice.device})" if board.device else str(board.title),
            self.rate_hz,
            Montage.from_labels(labels),
            (board.microvolts_per_unit,) * len(labels),
            trusts_units=True,
            simulated=choice.address == "SYNTHETIC_BOARD",
            measures_impedance=board.impedance is not None,
            warnings=(habit,) if board.free_wiring and not choice.channel_map else (),
            exact_times=self._packets is not None,
            on_serial_port=board.needs_port,
        )

    def pull(self) -> tuple[Floats, Floats]:
        rows = self.drain() if self._packets else self._without_short_losses(self.drain())
        samples = rows[self.eeg_rows].T
        stamps_s = rows[self._stamp_row] + self._unix_time.shift_s()
        if self._packets:
            # What was stamped before the computer's clock was set back would seem to lie in the future.
            stamps_s = np.minimum(stamps_s, time.perf_counter())
            samples, stamps_s, lost = self._packets(samples, rows[self._counter_row], stamps_s)
            self._bridged += lost
        return samples, stamps_s

    def take_bridged(self) -> int:
        bridged = self._bridged
        self._bridged = 0
        return bridged

    def _without_short_losses(self, rows: Floats) -> Floats:
        """Fills in the short losses that the packet counter shows.

        The stamps tell of long ones, within which the counter may have wrapped.
        """
        if self._counter_row is None or not rows.shape[1]:
            return rows
        seen = rows[:, :0] if self._recent is None else self._recent
        both = np.concatenate([seen, rows], axis=1)
        self._recent = both[:, -_COUNTED:]
        if not seen.shape[1] or (lost := lost_by_counter(both[self._counter_row])) is None:
            return rows
        last = seen.shape[1] - 1
        brief = np.diff(both[self._stamp_row, last:]) < _BRIEF_S
        lost = np.append(0, lost[last + 1 :] * (brief & (lost[last + 1 :] <= SHORT_S * self.rate_hz)))
        self._bridged += int(lost.sum())
        whole = filled(both[:, last:].T, lost, self.rate_hz, [])[0][1:].T
        # Stamped between two bursts, a bridged sample would look like a third one, after a gap.
        stamps_s = np.repeat(rows[self._stamp_row], lost[1:] + 1)
        ahead_s = (
            np.repeat(np.cumsum(lost[1:] + 1), lost[1:] + 1) - 1 - np.arange(len(stamps_s))
        ) / self.rate_hz
        whole[self._stamp_row] = stamps_s - ahead_s
        return whole

    def _switch_channels_on(self) -> None:
        """Switches a Knight's channels on.

        It starts with all off, and takes one command at a time while it streams.
        """
        for number in range(1, len(self.eeg_rows) + 1):
            for command in (f"chon_{number}_12", f"rldadd_{number}"):
                time.sleep(_KNIGHT_PAUSE_S)
                self.send(command)
        self.drain()

    def pull_markers(self) -> list[tuple[str, float]]:
        """Returns no markers, since a board carries no stimuli of another program."""
        return []

    def impedances_kohm(self) -> Sequence[float | None]:
        return self._kohm

    def measure_impedances(self, wait: Wait) -> None:
        self._kohm = ()
        readings = METHODS[self._board.impedance](self, wait) if self._board.impedance else []
        if all(kohm is None for kohm in readings):
            raise InputError(
                _("{title} gave no reading: check the reference and the ground.").format(
                    title=self._board.title
                )
            )
        self._kohm = readings

    def measure_again(self, wait: Wait, inputs: Sequence[int]) -> None:
        """Measures the impedance of these inputs again on a Cyton, and of all inputs on other boards.

        Only a Cyton takes its inputs one by one, so only there are fewer any faster.
        """
        if self._board.impedance != "cyton" or not self._kohm:
            self.measure_impedances(wait)
            return
        readings = cyton_round(self, wait, inputs)
        self._kohm = [readings[place] if place in inputs else kohm for place, kohm in enumerate(self._kohm)]

    def close(self) -> None:
        # Releasing also stops the stream.
        with suppress(BrainFlowError):
            self._shim.release_session()

    def start(self) -> None:
        with self._talking():
            self._shim.start_stream(round(_BUFFER_S * self.rate_hz))
        self._streaming = True
        self._recent = None
        if self._packets:
            self._packets.restart()

    def stop(self) -> None:
        streaming = self._streaming
        self._streaming = False
        if streaming:
            with self._talking():
                self._shim.stop_stream()

    def send(self, command: str) -> None:
        # A Cyton's answer can start with the rest of a sample, which BrainFlow fails to decode.
        with self._talking(), suppress(UnicodeDecodeError):
            if "Failure" in self._shim.config_board(command):
                raise InputError(_NO_ANSWER.format(board=self._board.title))

    def drain(self) -> Floats:
        with self._talking():
            return np.asarray(self._shim.get_board_data())

    @contextmanager
    def _talking(self) -> Iterator[None]:
        try:
            yield
        except BrainFlowError as error:
            title = self._board.title
            code = BrainFlowExitCodes(error.exit_code)
            unknown = _("{title} failed with BrainFlow's {name}: switch it off and on again.").format(
                title=title, name=code.name
            )
            raise InputError(_CAUSES[code].format(board=title) if code in _CAUSES else unknown) from error


def input_parameters(board: Board, choice: AmplifierChoice) -> Any:
    parameters = BrainFlowInputParams()
    if board.needs_port:
        if not choice.port:
            raise InputError(
                _("{title} needs the serial port of its dongle or cable.").format(title=board.title)
            )
        parameters.serial_port = choice.port
    if board.device:
        if not choice.device:
            raise InputError(
                _("{title} needs '{device_titles}' to tell it from others in range.").format(
                    title=board.title, device_titles=DEVICE_TITLES[board.device]
                )
            )
        device = choice.device
        by_name = "serial_number"
        if _MAC_ADDRESS.fullmatch(device) and board.device in ("name", "mac_address"):
            # BrainFlow compares it as text with what Bluetooth reports: lower case on Windows, upper on
            # Linux.
            device = device.replace("-", ":")
            by_name = "mac_address"
            device = device.lower() if sys.platform == "win32" else device.upper()
        setattr(parameters, by_name if board.device == "name" else board.device, device)
    if choice.address.endswith("_WIFI_BOARD"):
        parameters.ip_port = _WIFI_PORT
    return parameters


def open_amplifier(choice: AmplifierChoice, now_s: float) -> LiveAmplifier:
    return LiveAmplifier(lambda: BoardSource(choice), choice)
