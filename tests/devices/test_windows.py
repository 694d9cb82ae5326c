"""What differs on Windows, as far as it can be tried anywhere."""

import subprocess
import sys
from pathlib import Path
from unittest.mock import MagicMock

import pytest

from devices.amplifiers.amplifier import AmplifierChoice
from devices.amplifiers.boards import BOARDS
from devices.amplifiers.brainflow import input_parameters
from devices.sound import voices
from devices.sound.bluetooth import is_bluetooth
from devices.sound.speaker import listed_name, offered
from devices.whole_files import write_whole

NAME = "Headphones (Realtek High Definition Audio)"


def test_each_output_is_offered_once_and_a_name_saved_under_mme_still_finds_it():
    apis = [
        {"name": name, "default_output_device": n}
        for n, name in enumerate(["MME", "DirectSound", "Windows WASAPI"])
    ]
    devices = [
        {"index": n, "hostapi": n, "name": name, "max_output_channels": 2}
        for n, name in enumerate([NAME[:31], NAME, NAME])
    ]
    assert offered(devices, apis) == (devices[2:], devices[2])
    assert [listed_name(name, [NAME]) for name in (NAME[:31], "Headphones")] == [NAME, ""]


@pytest.fixture
def com(monkeypatch):
    """Stands in for Windows' COM libraries, and for nothing above them."""
    libraries = MagicMock()
    names = "comtypes comtypes.gen pythoncom pycaw.utils pycaw.api.mmdeviceapi.depend.structures"
    for name in names.split():
        monkeypatch.setitem(sys.modules, name, libraries)
    monkeypatch.setitem(sys.modules, "comtypes.client", libraries.client)
    return libraries


def test_a_voice_with_two_languages_hides_no_system_voice(com, monkeypatch):
    import pyttsx3

    stated = {"Zira": "409", "Own": "409;9", "Hedda": "407", "Odd": "banked"}
    tokens = [MagicMock(Id=name.lower(), **{"GetDescription.return_value": name}) for name in stated]
    for token, language in zip(tokens, stated.values(), strict=True):
        token.GetAttribute.return_value = language
    sapi = com.client.CreateObject.return_value
    sapi.GetVoices.return_value = tokens
    sapi.Voice = tokens[0]
    engine = pyttsx3.Engine("sapi5")
    monkeypatch.setattr(voices, "_system", lambda: engine)
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        found = voices.system_voices()
    assert list(found) == list(stated)
    assert [name for name in found if found[name].may_speak(["en"])] == ["Zira", "Own", "Odd"]


@pytest.mark.parametrize(
    ("origins", "expected"),
    [
        ({24: "BTHENUM"}, True),
        ({24: "INTELAUDIO", 39: "{1}.BTHENUM\\{0000110B}"}, True),
        ({24: "USB"}, False),
    ],
)
def test_bluetooth_is_read_from_the_endpoints_properties(com, monkeypatch, origins, expected):
    com.PROPERTYKEY = lambda group, number: ({14: NAME} | origins).get(number)
    endpoints = com.AudioUtilities.GetDeviceEnumerator().EnumAudioEndpoints()
    endpoints.GetCount.return_value = 1
    endpoints.Item().OpenPropertyStore().GetValue = lambda text: MagicMock(GetValue=lambda: text)
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        assert is_bluetooth(NAME) is expected


@pytest.mark.parametrize(
    ("system", "address"), [("win32", "0a:1b:2c:3d:4e:5f"), ("linux", "0A:1B:2C:3D:4E:5F")]
)
def test_a_mac_address_is_written_as_the_system_reports_it(monkeypatch, system, address):
    monkeypatch.setattr(sys, "platform", system)
    choice = AmplifierChoice("brainflow", "MUSE_2_BOARD", device="0A-1b-2C-3d-4E-5f")
    assert input_parameters(BOARDS[choice.address], choice).mac_address == address


def test_a_file_that_a_scanner_holds_for_a_moment_is_saved(tmp_path, monkeypatch):
    refusals, replace = [PermissionError()] * 3, Path.replace

    def held(draft, path):
        if refusals:
            raise refusals.pop()
        return replace(draft, path)

    monkeypatch.setattr(Path, "replace", held)
    write_whole(path := tmp_path / "settings.json", b"new")
    assert path.read_bytes() == b"new"


def test_liblsl_gets_its_configuration_from_a_folder_with_an_umlaut(tmp_path, monkeypatch):
    own = (Path(__file__).parents[2] / "resources" / "lsl_this_machine.cfg").read_text()
    (path := tmp_path / "Würzburg 数据.cfg").write_text(f"{own}\n[lab]\nSessionID = umlaut\n")
    monkeypatch.setenv("LSLAPICFG", str(path))
    script = "from devices.amplifiers.lsl_library import pylsl as p; "
    script += "print(p.StreamOutlet(p.StreamInfo(source_id='x')).get_info().session_id())"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split()[-1] == "umlaut"
