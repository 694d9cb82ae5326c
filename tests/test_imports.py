"""Libraries that take a second or 70 MB must stay out of the processes that can do without them."""

import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    "module",
    [
        "screens.application, screens.pages.patient, screens.pages.clinic, screens.caregiver.window",
        "screens.display.process",
        "workstation.live.sound.process",
        "workstation.cli.main",
    ],
)
def test_no_heavy_library_is_loaded_up_front(module):
    loaded = subprocess.check_output(
        [sys.executable, "-c", f"import sys, {module}; print(*sys.modules)"], text=True
    )
    assert {"scipy", "sklearn", "mne", "pyqtgraph", "pylsl"} & set(loaded.split()) == set()
