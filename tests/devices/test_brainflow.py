"""Only BrainFlow's synthetic and playback boards are opened here. See also `test_cyton`."""

import gc
import json
import re
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import asdict

import numpy as np
import pytest

from devices.amplifiers import board_impedance, live
from devices.amplifiers.amplifier import AmplifierChoice
from devices.amplifiers.board_impedance import cyton_kohm
from devices.amplifiers.boards import BOARDS, serial_ports
from devices.amplifiers.brainflow import BoardSource, input_parameters
from devices.amplifiers.catalogue import open_amplifier
from devices.amplifiers.live import LiveAmplifier
from devices.amplifiers.timeline import Timeline
from devices.brainflow_library import (
    BoardIds,
    BoardShim,
    BrainFlowError,
    BrainFlowExitCodes,
    BrainFlowInputParams,
)
from models.errors import InputError
from tests.listening import Listener, until
from tests.pretend_cyton import square_wave_uv

RESISTORS_KOHM = np.array([4.7, 10, 51, 511])


def choice_of(board, **more):
    return AmplifierChoice("brainflow", board, port="no port", device="no device", **more)


def rows_of(board_id, count, rate_hz=None, seed=0):
    layout = BoardShim.get_board_descr(board_id)
    rows = np.zeros((layout["num_rows"], count))
    rows[layout["eeg_channels"]] = np.random.default_rng(seed).normal(
        0, 20, (len(layout["eeg_channels"]), count)
    )
    rows[layout["timestamp_channel"]] = 1e9 + np.arange(count) / (rate_hz or layout["sampling_rate"])
    return layout, rows


def playback(path, board_id, rows):
    np.savetxt(path, rows.T, "%.12f", "\t")
    parameters = BrainFlowInputParams()
    parameters.file, parameters.master_board = str(path), board_id
    return BoardShim(BoardIds.PLAYBACK_FILE_BOARD.value, parameters)


class Bench:
    """A board with known resistors on its inputs, which obeys its maker's commands. Time passes in `wait`."""

    def __init__(self, board_id, parameters):
        self.board_id, self.name = board_id, BoardIds(board_id).name
        self.modes, self.streaming, self.released, self.waited_s = set(), False, False, 0.0
        self.calls, self.fails_at, self.has_resistances = 0, None, False
        self.tested = []

    def _call(self):
        self.calls += 1
        if self.calls == self.fails_at:
            raise BrainFlowError("unable to", BrainFlowExitCodes.BOARD_WRITE_ERROR.value)

    def wait(self, seconds):
        self.calls += 1
        if self.calls == self.fails_at:
            raise InputError("The amplifier is being closed.")
        self.waited_s += seconds

    def prepare_session(self):
        self._call()

    def release_session(self):
        self.released = True

    def start_stream(self, size):
        self._call()
        self.streaming, self.waited_s = True, 0.0

    def stop_stream(self):
        self.streaming = False
        self._call()

    def config_board(self, command):
        if "KNIGHT" in self.name and self.streaming:
            self.tested.append(command)
            return ""
        assert not self.streaming or "BRAINBIT" in self.name
        if command[0] == "x":
            for part in re.findall(".{14}", command):
                channel = part[1]
                on = {f"x{channel}000100Xz{channel}01Z": True, f"x{channel}060110Xz{channel}00Z": False}[part]
                self.modes = self.modes | {channel} if on else self.modes - {channel}
                self.tested += [channel] * on
        elif command in ("z", "impedance_mode:1", "CommandStartResist"):
            self.modes, self.has_resistances = {"resistance"}, True
        elif command in ("Z", "impedance_mode:0", "CommandStopResist"):
            self.modes = set()
        else:
            assert command in ("CommandStartSignal", "sampling_rate:500")
        # The board has obeyed, but its answer may still get lost.
        self._call()
        return ""

    def get_board_data(self):
        self._call()
        rate_hz = BoardShim.get_sampling_rate(self.board_id)
        layout, rows = rows_of(self.board_id, round(self.waited_s * rate_hz))
        self.waited_s, ohm = 0.0, 1000 * np.resize(RESISTORS_KOHM, len(layout["eeg_channels"]))
        if self.has_resistances and (self.modes or "BRAINBIT" in self.name):
            values = ohm / 500 if "GANGLION" in self.name else ohm
            rows[layout["eeg_channels" if "ANT" in self.name else "resistance_channels"][: len(ohm)]] = (
                values[:, None]
            )
        for row, channel, value in zip(layout["eeg_channels"], "12345678QWERTYUI", ohm, strict=False):
            if channel in self.modes:
                # A Daisy's samples are each the mean of two.
                wave = square_wave_uv(value / 1000, np.arange(rows.shape[1] * 250 // rate_hz))
                rows[row] = rows[row] / 10 + wave.reshape(rows.shape[1], -1).mean(axis=1)
        return rows


def on_bench(board):
    benches = []
    source = BoardSource(choice_of(board), lambda *given: benches.append(Bench(*given)) or benches[0])
    return source, benches[0]


MEASURING = ["CYTON_BOARD", "CYTON_DAISY_BOARD", "GANGLION_BOARD", "BRAINBIT_BOARD", "ANT_NEURO_EE_411_BOARD"]


def test_one_marked_spot_is_measured_alone_and_the_others_keep_their_readings():
    source, bench = on_bench("CYTON_DAISY_BOARD")
    source.measure_impedances(bench.wait)
    before, bench.tested = source.impedances_kohm(), []
    source.measure_again(bench.wait, [9])
    assert (bench.tested, bench.modes, bench.streaming) == (["W"], set(), True)
    np.testing.assert_allclose(source.impedances_kohm(), before, rtol=0.05)


def test_samples_from_before_the_clock_was_set_back_do_not_lie_in_the_future(monkeypatch):
    source, bench = on_bench("CYTON_BOARD")
    layout, rows = rows_of(bench.board_id, 250)
    rows[layout["package_num_channel"]] = np.arange(250)
    rows[layout["timestamp_channel"]] = time.time() + np.arange(-250, 0) / 250
    monkeypatch.setattr(bench, "get_board_data", lambda: rows)
    assert len(source.pull()[1]) == 250
    rows[layout["package_num_channel"]] = np.arange(250, 500) % 256
    rows[layout["timestamp_channel"]] += 3600
    # Or no later sample would have a place for an hour, not even after reconnecting.
    assert (source.pull()[1] < time.perf_counter() + 1).all()


def test_a_knight_has_each_channel_switched_on(monkeypatch):
    monkeypatch.setattr("devices.amplifiers.brainflow._KNIGHT_PAUSE_S", 0)
    assert on_bench("NEUROPAWN_KNIGHT_BOARD")[1].tested[::2] == [f"chon_{n}_12" for n in range(1, 9)]


@pytest.mark.parametrize(
    ("board", "size"), [("CYTON_BOARD", 10), ("UNICORN_BOARD", 10), ("UNICORN_BOARD", 250)]
)
@pytest.mark.parametrize("lost", [1, 20])
def test_what_the_packet_counter_misses_is_bridged_also_between_two_bursts(monkeypatch, board, size, lost):
    source, bench = on_bench(board)
    layout, rows = rows_of(bench.board_id, 1000 + lost)
    rows[layout["package_num_channel"]], rows[source.eeg_rows[0]] = (
        np.arange(1000 + lost) % 256,
        np.arange(1000 + lost),
    )
    pieces = np.split(np.delete(rows, np.s_[250 : 250 + lost], axis=1), 1000 // size, axis=1)
    for piece in pieces:
        piece[layout["timestamp_channel"]] = piece[layout["timestamp_channel"], -1]
    monkeypatch.setattr(bench, "get_board_data", iter(pieces).__next__)
    timeline = Timeline(250.0)
    np.testing.assert_allclose(
        np.concatenate([timeline(*source.pull())[0][:, 0] for _ in pieces]), np.arange(1000 + lost)
    )
    assert source.take_bridged() == lost


@pytest.mark.parametrize("board", [*MEASURING, "ANT_NEURO_EE_215_BOARD"])
def test_known_resistors_read_true(board):
    source, bench = on_bench(board)
    source.measure_impedances(bench.wait)
    readings = source.impedances_kohm()
    # At a Daisy's 125 Hz, the square wave's third harmonic folds onto the first.
    tolerance = 0.08 if "DAISY" in board else 0.05
    np.testing.assert_allclose(readings, np.resize(RESISTORS_KOHM, len(source.eeg_rows)), rtol=tolerance)
    assert (bench.modes, bench.streaming) == (set(), True)


@pytest.mark.parametrize("board", [board for board in MEASURING if "DAISY" not in board])
def test_the_settings_are_restored_whichever_step_fails(board):
    source, bench = on_bench(board)
    before = bench.calls
    source.measure_impedances(bench.wait)
    for step in range(1, min(25, bench.calls - before + 1)):
        source, bench = on_bench(board)
        bench.fails_at = bench.calls + step
        with pytest.raises(InputError):
            source.measure_impedances(bench.wait)
        assert (bench.modes, source.impedances_kohm()) == (set(), ())


def test_the_cyton_formula_ignores_hum_and_drift_and_calls_no_open_input_perfect():
    times_s = np.arange(250) / 250
    disturbance = 40_000 + 3000 * times_s + 500 * np.sin(2 * np.pi * 50 * times_s)
    assert cyton_kohm(disturbance + square_wave_uv(51, np.arange(250)), 250) == pytest.approx(51, rel=0.01)
    assert cyton_kohm(square_wave_uv(51, np.arange(1000), 1000), 1000) == pytest.approx(51, rel=0.01)
    assert cyton_kohm(square_wave_uv(-0.2, np.arange(250)), 250) == 0
    assert [cyton_kohm(rows, 250) for rows in (np.full(250, 187_500.0), times_s[:3])] == [None, None]


def test_the_synthetic_board_streams_under_a_channel_map():
    names = ("Pz", "", "EOG left", *(f"E{n}" for n in range(13)))
    choice = AmplifierChoice("brainflow", "SYNTHETIC_BOARD", channel_map=names)
    assert AmplifierChoice(**json.loads(json.dumps(asdict(choice)))) == choice
    assert AmplifierChoice(kind="lsl", address="a", markers="", seed=0).channel_map == ()
    with closing(open_amplifier(choice, 0.0)) as amplifier:
        listener = Listener(amplifier).take(150)
        with pytest.raises(InputError, match="already in use"):
            open_amplifier(choice, 0.0)
        with pytest.raises(InputError, match="cannot measure"):
            amplifier.measure_impedances()
        gc.collect()
        # The refused second connection has not released the first.
        assert BoardShim(BoardIds.SYNTHETIC_BOARD.value, BrainFlowInputParams()).is_prepared()
    info = amplifier.info
    assert (info.simulated, info.rate_hz, info.montage.kinds[:3]) == (True, 250, ("eeg", "other", "eog"))
    assert (info.montage.names[0], info.inputs.names[0], info.warnings) == ("Pz", "Fz", ())
    assert (np.diff(listener.times_s) > 0).all()


def test_a_board_that_falls_silent_is_reopened_and_volts_become_microvolts(tmp_path, monkeypatch):
    monkeypatch.setattr(live, "_SILENT_S", 0.5)
    monkeypatch.setattr(live, "_RETRY_S", 0.0)
    choice, sent = choice_of("ANT_NEURO_EE_411_BOARD", channel_map=("Cz",)), []

    def open_shim(board_id, parameters):
        layout, rows = rows_of(board_id, 320, 500, seed=len(sent))
        sent.append(rows[layout["eeg_channels"]].T)
        rows[layout["eeg_channels"]] *= 1e-6
        return playback(tmp_path / f"{len(sent)}.tsv", board_id, rows)

    with closing(LiveAmplifier(lambda: BoardSource(choice, open_shim), choice)) as amplifier:
        listener = Listener(amplifier)
        until(lambda: listener.read() and len(sent) > 1 and (~listener.gap).sum() > 600)
    np.testing.assert_allclose(listener.samples[~listener.gap][:600], np.vstack(sent)[:600], atol=1e-3)
    assert listener.gap.sum() > 200
    assert "does not fit" in amplifier.info.warnings[0]


@pytest.mark.parametrize("connected", [True, False])
def test_no_sample_gets_out_while_impedance_is_measured(tmp_path, monkeypatch, connected):
    monkeypatch.setattr(board_impedance, "_ROUND_S", 0.5)
    choice, commands, sessions = choice_of("GANGLION_BOARD"), [], []

    class Ganglion:
        """Plays one file as EEG, and another, with huge values in the EEG rows, in impedance mode."""

        def __init__(self, board_id, parameters):
            self.board_id, self.measures, self.shim = board_id, False, None
            sessions.append(self)

        def prepare_session(self):
            assert not self.measures

        def config_board(self, command):
            commands.append(command)
            self.measures = command == "z"
            return ""

        def start_stream(self, size):
            layout, rows = rows_of(self.board_id, 4000, seed=len(commands) + 10 * len(sessions))
            if self.measures:
                rows[layout["eeg_channels"]] += 1e5
                rows[layout["resistance_channels"][:4]] = 2 * RESISTORS_KOHM[:, None] * connected
            self.shim = playback(tmp_path / "rows.tsv", self.board_id, rows)
            self.shim.prepare_session()
            self.shim.start_stream(size)

        def get_board_data(self):
            return self.shim.get_board_data()

        def release_session(self):
            self.shim.release_session()

        stop_stream = release_session

    with closing(LiveAmplifier(lambda: BoardSource(choice, Ganglion), choice)) as amplifier:
        listener = Listener(amplifier)
        amplifier.measure_impedances()
        assert "Measuring" in amplifier.trouble
        until(lambda: not amplifier.measuring)
        problem, readings = amplifier.take_problem(), dict(amplifier.impedances_kohm())
        if connected:
            until(lambda: listener.read() and listener.gap.any())
    assert commands == ["z", "Z"]
    if connected:
        assert (problem, list(readings.values())) == ("", RESISTORS_KOHM.tolist())
        assert np.nanmax(listener.samples) < 1000
    else:
        assert ("gave no reading" in problem, readings) == (True, {})


@pytest.mark.parametrize("code", [code for code in BrainFlowExitCodes if code])
def test_every_error_is_a_sentence_and_releases_the_board(code):
    class Broken(Bench):
        def start_stream(self, size):
            benches.append(self)
            raise BrainFlowError("unable to", code.value)

    benches = []
    with pytest.raises(InputError, match=r"OpenBCI Cyton.*\.$"):
        BoardSource(choice_of("CYTON_BOARD"), Broken)
    assert benches[0].released


def test_every_listed_board_has_eeg_and_is_told_which_device_to_take():
    for name, board in BOARDS.items():
        layout = BoardShim.get_board_descr(BoardIds[name].value)
        assert len(layout.get("eeg_names", "").split(",")) in (1, len(layout["eeg_channels"]))
        assert board.impedance in (None, "cyton") or len(layout["resistance_channels"]) >= 4
        if board.needs_port or board.device:
            with pytest.raises(InputError, match="needs"):
                input_parameters(board, AmplifierChoice("brainflow", name))
    for device, field in (("Muse-41D2", "serial_number"), ("00:55:da:b0:41:d2", "mac_address")):
        parameters = input_parameters(BOARDS["MUSE_2_BOARD"], AmplifierChoice("brainflow", "", device=device))
        assert getattr(parameters, field).lower() == device.lower()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows lists its ports in the registry")
def test_each_port_is_listed_once_by_its_lasting_name(tmp_path):
    for name in ("ttyUSB0", "cu.usbserial-1", "tty.usbserial-1", "null"):
        (tmp_path / name).touch()
    (tmp_path / "serial/by-id").mkdir(parents=True)
    (tmp_path / "serial/by-id/dongle").symlink_to(tmp_path / "ttyUSB0")
    assert serial_ports(tmp_path) == [str(tmp_path / "serial/by-id/dongle"), str(tmp_path / "cu.usbserial-1")]


def test_brainflow_loads_without_setuptools():
    script = "import sys; sys.modules['pkg_resources'] = sys.modules['setuptools'] = None; "
    script += "from devices.brainflow_library import BoardShim; print(BoardShim.get_sampling_rate(-1))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "250"
