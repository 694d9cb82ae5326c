"""BrainFlow's EEG boards, the connection settings that each needs, and the serial ports. Light to import."""

import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeAlias

from models.translation import Text, lazy

# On Linux, the names under by-id survive replugging. On macOS, BrainFlow needs cu and not tty.
_PATTERNS = ("serial/by-id/*", "ttyUSB*", "ttyACM*", "cu.usb*")
Method: TypeAlias = Literal["cyton", "ganglion", "brainbit", "ant"]
# `name` is a Bluetooth name or a MAC address. The others are fields of BrainFlowInputParams.
DeviceField: TypeAlias = Literal["name", "mac_address", "serial_number", "ip_address"]

DEVICE_TITLES: dict[DeviceField, Text] = {
    "name": lazy("Name or MAC address"),
    "mac_address": lazy("MAC address"),
    "serial_number": lazy("Serial number"),
    "ip_address": lazy("IP address"),
}


def serial_ports(devices: Path = Path("/dev")) -> list[str]:
    """Lists the serial ports without opening any."""
    ports: dict[Path, str] = {}
    if sys.platform == "win32":
        import winreg

        with (
            suppress(OSError),
            winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, r"HARDWARE\DEVICEMAP\SERIALCOMM") as key,
        ):
            return sorted(str(winreg.EnumValue(key, n)[1]) for n in range(winreg.QueryInfoKey(key)[1]))
    for pattern in _PATTERNS:
        with suppress(OSError):
            for path in sorted(devices.glob(pattern)):
                ports.setdefault(path.resolve(), str(path))
    return list(ports.values())


@dataclass(frozen=True)
class Board:
    """One model of BrainFlow board: how it is addressed, and how it measures impedance."""

    title: Text
    needs_port: bool = False
    device: DeviceField | None = None
    """Required, because BrainFlow would otherwise take the first one in range."""
    impedance: Method | None = None
    free_wiring: bool = False
    """Its channel names are only its maker's habit."""
    microvolts_per_unit: float = 1.0
    counter_step: int = 0
    """What each sample adds to a byte that the board itself counts in, if it is known to have one."""


_ANT_MODELS = (211, 212, 213, 214, 215, 221, 222, 223, 224, 225, 411, 430, 511)

# By the name in BrainFlow's BoardIds.
BOARDS = {
    "CYTON_BOARD": Board("OpenBCI Cyton", True, None, "cyton", True, counter_step=1),
    "CYTON_DAISY_BOARD": Board(lazy("OpenBCI Cyton and Daisy"), True, None, "cyton", True, counter_step=2),
    "GANGLION_BOARD": Board(lazy("OpenBCI Ganglion, dongle"), True, "mac_address", "ganglion"),
    "GANGLION_NATIVE_BOARD": Board("OpenBCI Ganglion, Bluetooth", False, "name", "ganglion"),
    "CYTON_WIFI_BOARD": Board(lazy("OpenBCI Cyton, Wi-Fi"), False, "ip_address", "cyton"),
    "CYTON_DAISY_WIFI_BOARD": Board(lazy("OpenBCI Cyton and Daisy, Wi-Fi"), False, "ip_address", "cyton"),
    "GANGLION_WIFI_BOARD": Board(lazy("OpenBCI Ganglion, Wi-Fi"), False, "ip_address", "ganglion"),
    "GALEA_BOARD": Board("OpenBCI Galea", device="ip_address"),
    "UNICORN_BOARD": Board("g.tec Unicorn", device="serial_number"),
    # BrainFlow passes the eego library's volts on unchanged.
    **{
        f"ANT_NEURO_EE_{model}_BOARD": Board(
            f"ANT Neuro EE-{model}", impedance="ant", microvolts_per_unit=1e6
        )
        for model in _ANT_MODELS
    },
    "BRAINBIT_BOARD": Board("BrainBit", False, "serial_number", "brainbit"),
    "BRAINBIT_BLED_BOARD": Board(lazy("BrainBit, dongle"), True, "mac_address"),
    "CALLIBRI_EEG_BOARD": Board("Callibri"),
    "MUSE_2016_BOARD": Board("Muse 2016", device="name"),
    "MUSE_2_BOARD": Board("Muse 2", device="name"),
    "MUSE_S_BOARD": Board("Muse S", device="name"),
    "MUSE_S_ATHENA_BOARD": Board("Muse S Athena", device="name"),
    "MUSE_2016_BLED_BOARD": Board(lazy("Muse 2016, dongle"), True, "serial_number"),
    "MUSE_2_BLED_BOARD": Board(lazy("Muse 2, dongle"), True, "serial_number"),
    "MUSE_S_BLED_BOARD": Board(lazy("Muse S, dongle"), True, "serial_number"),
    "CROWN_BOARD": Board("Neurosity Crown", device="serial_number"),
    "NOTION_1_BOARD": Board("Neurosity Notion 1", device="serial_number"),
    "NOTION_2_BOARD": Board("Neurosity Notion 2", device="serial_number"),
    "EXPLORE_4_CHAN_BOARD": Board("Mentalab Explore 4", device="mac_address"),
    "EXPLORE_8_CHAN_BOARD": Board("Mentalab Explore 8", device="mac_address"),
    "EXPLORE_PLUS_8_CHAN_BOARD": Board("Mentalab Explore+ 8", device="mac_address"),
    "EXPLORE_PLUS_32_CHAN_BOARD": Board("Mentalab Explore+ 32", device="mac_address"),
    "ENOPHONE_BOARD": Board("Enophone", device="mac_address"),
    "BRAINALIVE_BOARD": Board("BrainAlive", device="name"),
    "FREEEEG32_BOARD": Board("FreeEEG32", True),
    "FREEEEG128_BOARD": Board("FreeEEG128", True),
    "IRONBCI_32_BOARD": Board("IronBCI 32", True),
    "NEUROPAWN_KNIGHT_BOARD": Board("NeuroPawn Knight", True),
    "PIEEG_BOARD": Board(lazy("PiEEG, with BrainFlow built from source"), free_wiring=True),
    "SYNTHETIC_BOARD": Board(lazy("Test signal, no amplifier")),
}
