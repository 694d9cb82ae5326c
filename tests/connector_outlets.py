"""The streams of makers' LSL connectors, with the names, formats and descriptions that each one gives them.

The facts are from the connectors' source, unless a comment says otherwise. Serial numbers are made up.
"""

import json
import socket
import struct
import threading
import uuid
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np

from devices.amplifiers.lsl_library import pylsl
from tests.format_files import xdf_chunk, xdf_file

SECONDS = 30


def channels(labels, kind="EEG", unit="microvolts", **more):
    labels = labels.split() if isinstance(labels, str) else labels
    return [{"label": label, "type": kind, "unit": unit, **more} for label in labels]


def numbered(prefix, count, first=1):
    return [f"{prefix}{number}" for number in range(first, first + count)]


@dataclass
class Connector:
    name: str
    source_id: str
    rate_hz: float
    channels: list
    """An empty dictionary is a channel that is not described."""
    kind: str = "EEG"
    form: str = "float32"
    maker: str = ""
    maker_under: str = "acquisition"
    microvolts_per_unit: float = 1.0
    lines: dict = field(default_factory=dict)
    """By column, the values that a channel repeats if it carries no voltage."""

    def __post_init__(self):
        # Tests that run side by side must not hear each other.
        self.source_id += f"-{uuid.uuid4().hex[:8]}"

    @property
    def identity(self):
        return json.dumps([self.name, self.kind, self.source_id, socket.gethostname()])

    def info(self):
        info = pylsl.StreamInfo(
            self.name, self.kind, len(self.channels), self.rate_hz, self.form, self.source_id
        )
        if self.maker:
            node = info.desc().append_child(self.maker_under) if self.maker_under else info.desc()
            node.append_child_value("manufacturer", self.maker)
        if any(self.channels):
            listed = info.desc().append_child("channels")
            for channel in self.channels:
                node = listed.append_child("channel")
                for key, text in channel.items():
                    node.append_child_value(key, text)
        return info

    def microvolts(self, seconds):
        return np.random.default_rng(0).normal(0, 20, (round(seconds * self.rate_hz), len(self.channels)))

    def sent(self, seconds):
        values = self.microvolts(seconds) / self.microvolts_per_unit
        for column, repeated in self.lines.items():
            values[:, column] = np.resize(repeated, len(values))
        return values.round().astype("<i2") if self.form == "int16" else values.astype("<f4")

    def xdf(self, seconds):
        """Returns the stream as LabRecorder saves it, with LSL's own XML as its header."""
        stream, values = struct.pack("<I", 1), self.sent(seconds)
        rows = [
            b"\x08" + struct.pack("<d", at / self.rate_hz) + row.tobytes() for at, row in enumerate(values)
        ]
        return xdf_file(
            xdf_chunk(2, stream + self.info().as_xml().encode()),
            xdf_chunk(3, stream + b"\x04" + struct.pack("<I", len(rows)) + b"".join(rows)),
        )


@contextmanager
def sending(connector, seconds=SECONDS):
    """Sends from the moment that somebody listens, in real time."""
    outlet, values, done = pylsl.StreamOutlet(connector.info()), connector.sent(seconds), threading.Event()

    def send():
        while not outlet.have_consumers() and not done.wait(0.05):
            pass
        start_s, sent = pylsl.local_clock(), 0
        while not done.wait(0.05):
            if (due := min(len(values), int((pylsl.local_clock() - start_s) * connector.rate_hz))) > sent:
                outlet.push_chunk(values[sent:due], start_s + (due - 1) / connector.rate_hz)
                sent = due

    (thread := threading.Thread(target=send)).start()
    try:
        yield
    finally:
        done.set()
        thread.join()


COUNTER = np.arange(100_000)
# One sample carries the code, and one the return to 0. All others say that nothing has changed.
# That is the LiveAmp's way, and is assumed of the actiCHamp.
CHANGES = [-1] * 100 + [7] + [-1] * 9 + [0] + [-1] * 89


def brainamp(form, factor):
    return Connector(
        "BrainAmpSeries-1",
        "BrainAmpSeries-1_1234",
        5000,
        channels("Fz Cz Pz", scaling_factor=factor) + channels(["triggerStream"], unit="code"),
        form=form,
        maker="Brain Products",
        microvolts_per_unit=float(factor.replace(",", ".")),
        lines={3: [0] * 999 + [7]},
    )


def biosemi(count):
    # The labels and types are from the source, and the name, rate and order from its manual.
    banks = [label for bank in "ABCD" for label in numbered(bank, 32)][:count]
    described = channels("Trig1", "Trigger") + channels(banks) + channels(numbered("EX", 8), "EXG")
    return Connector("BioSemi", "1", 512, described + channels(numbered("AUX", 16), "AUX"), lines={0: [0]})


def gtec(name, ohms, extras):
    eeg = [channels([label], unit="uV", impedance=f"{value:f}")[0] for label, value in ohms.items()]
    more = [channels([label], kind, unit, impedance="-1.000000")[0] for label, kind, unit in extras]
    lines = {len(eeg) + at: COUNTER if each["label"] == "Counter" else [1] for at, each in enumerate(more)}
    return Connector(name, name, 250, eeg + more, maker="g.Tec", lines=lines)


def connectors():
    unicorn = "UN-2021.05.36"
    return {
        "g.USBamp": gtec(
            "UB-2016.03.06",
            {"Fz": 4700, "Cz": 51_000, "Pz": -1, "Oz": 0},
            [("Counter", "Counter", "mod(samples,1000000)"), ("Digital IOs", "DigitalIOs", "unknown")],
        ),
        "g.Nautilus": gtec(
            "NB-2018.05.10",
            {"Fz": -1, "Cz": -1, "Pz": -1},
            [
                ("ACC X", "Accelerometer", "g"),
                ("Counter", "Counter", "samples"),
                ("Link Quality", "LinkQuality", "unknown"),
                ("Battery Level", "BatteryLevel", "unknown"),
                ("Validation Indicator", "ValidationIndicator", "unknown"),
            ],
        ),
        "Unicorn": Connector(
            "Bed 3", unicorn, 250, [{}] * 17, kind="Data", lines={14: [93.3], 15: COUNTER, 16: [1]}
        ),
        "Unicorn, split": Connector(f"{unicorn}_EEG", unicorn, 250, [{}] * 8),
        "Unicorn, gyroscope": Connector(f"{unicorn}_GYR", unicorn, 250, [{}] * 3, kind="GYR"),
        "BrainAmp": brainamp("float32", "1"),
        "BrainAmp, raw": brainamp("int16", "0.100000"),
        "actiCHamp": Connector(
            "actiCHamp-20010205",
            "20010205",
            500,
            channels("Fz Cz Pz")
            + channels("AUX_1", "AUX")
            + channels("Markers", "Markers", "")
            + channels("SampleCounter", "SampleCounter", ""),
            maker="Brain Products",
            lines={4: CHANGES, 5: COUNTER},
        ),
        "LiveAmp": Connector(
            "LiveAmpSN-054203-0077",
            "LiveAmpSN-054203-0077",
            250,
            channels("Fz Cz Pz")
            + channels("VEOG", "bipolar")
            + channels("ACC_X", "ACC", "milliGs")
            + channels("STETriggerIn", "STETriggerIn", "integer"),
            maker="Brain Products",
            lines={5: CHANGES},
        ),
        "BioSemi 32": biosemi(32),
        "BioSemi 64": biosemi(64),
        "BioSemi 128": biosemi(128),
        # The connector takes the labels from the headset. These are as other programs list them.
        "DSI-24": Connector(
            "WS-default",
            "PHqGhUmEaYlNlFdX",
            300,
            channels("P3 C3 F3 Fz F4 C4 P4 Cz CM A1 Fp1 Fp2 T3 T5 O1 O2 X3 X2 F7 F8 X1 A2 T6 T4 TRG"),
            maker="WearableSensing",
            maker_under="",
            lines={24: [0]},
        ),
        # It passes the driver's numbers on as microvolts. Here they are volts.
        "eego": Connector(
            "eegoSports 000123",
            "eegoSports_000123",
            500,
            channels(numbered("Ch", 8, first=0)),
            maker="antneuro",
            microvolts_per_unit=1e6,
        ),
        "OpenBCI GUI": Connector("obci_eeg1", "openbcigui", 250, [{}] * 8),
        "muse-lsl": Connector(
            "Muse",
            "Muse00:55",
            256,
            channels(["TP9", "AF7", "AF8", "TP10", "Right AUX"]),
            maker="Muse",
            maker_under="",
        ),
        # From the maker's manual, and a description that its staff published.
        "EmotivPRO": Connector(
            "EmotivDataStream-EEG",
            "1",
            128,
            channels("Timestamp", unit="seconds")
            + channels("Counter Interpolate", unit="")
            + channels("AF3 T7 Pz T8 AF4")
            + channels("HardwareMarker Markers", unit=""),
            lines={0: COUNTER / 128, 1: range(128), 2: [0], 8: [0], 9: [0]},
        ),
    }
