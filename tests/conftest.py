import os
import shutil
from pathlib import Path

# Before pylsl or Qt can be imported, here or in a child process.
os.environ["LSLAPICFG"] = str(Path(__file__).parents[1] / "resources" / "lsl_this_machine.cfg")
os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["LANGUAGE"] = os.environ["LC_MESSAGES"] = "C"
# The workers share the cores already.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
# No test may sound an alarm through the computer's own loudspeaker.
os.environ["ALSA_CONFIG_PATH"] = str(Path(__file__).with_name("no_loudspeaker.conf"))
os.environ["PULSE_SERVER"] = "unix:/nonexistent"
# Nor may it keep the desktop awake, or be paused by the desktop's screen saver.
os.environ.pop("DBUS_SESSION_BUS_ADDRESS", None)
os.environ.pop("DISPLAY", None)

import pytest
from filelock import FileLock
from hypothesis import settings

from tests.clinic_stores import build_in_use
from tests.material import SHARED, synthetic_recording
from tests.processes import end_guardians
from tests.sound_server import sound_server
from workstation.calibration.erp.training import calibrate
from workstation.records.settings import Settings
from workstation.safety.watch import SILENCE_S
from workstation.store.store import Store
from workstation.system import detached

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def guardians(monkeypatch):
    """A guardian rings on after a window that nobody has finished. None may outlive its test."""
    started, start = [], detached.start_detached

    def noting(*arguments):
        started.append(start(*arguments))
        return started[-1]

    monkeypatch.setattr(detached, "start_detached", noting)
    # So that a limit that a test has shortened is put back.
    monkeypatch.setitem(SILENCE_S, "talking", SILENCE_S["talking"])
    yield
    end_guardians(each.pid for each in started if each.poll() is None)


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "eeg").is_dir():
        pytest.skip("needs the real recordings in ../shared")
    return SHARED


@pytest.fixture
def ear(monkeypatch):
    if not shutil.which("pulseaudio"):
        pytest.skip("needs PulseAudio")
    with sound_server(monkeypatch) as listening:
        yield listening


@pytest.fixture
def store(tmp_path):
    with Store(tmp_path / "data 数据") as opened:
        yield opened


@pytest.fixture(scope="session")
def calibration():
    return synthetic_recording("BRAIN5", seed=1)


@pytest.fixture(scope="session")
def model(calibration):
    return calibrate([calibration], Settings())


@pytest.fixture(scope="session")
def in_use(tmp_path_factory):
    """The first worker that needs it builds it for all. Tests work on copies."""
    own = tmp_path_factory.getbasetemp()
    folder = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "in-use"
    with FileLock(f"{folder}.lock"):
        if not folder.exists():
            build_in_use(tmp_path_factory.mktemp("building") / "data").rename(folder)
    return folder


@pytest.fixture
def ward_folder(in_use, tmp_path):
    return shutil.copytree(in_use, tmp_path / "ward")


@pytest.fixture
def ward(ward_folder):
    with Store(ward_folder) as opened:
        yield opened
