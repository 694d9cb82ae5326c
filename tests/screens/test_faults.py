"""What the operator sees after a fault, and what the support file then holds."""

import os
from pathlib import Path

import pytest

from tests.screens.clinician import Clinician
from workstation import __version__
from workstation.offline.simulated_session import SimulatedSession

# Python runs this at the start of every new process, the engine's too.
FAULTY_SPELLER = """
from paradigms.applications.speller import Speller

accept = Speller.accept


def accept_until_the_second_word(self, symbol, choice):
    return {}[self.text] if " " in self.text else accept(self, symbol, choice)


Speller.accept = accept_until_the_second_word
"""


@pytest.mark.long
def test_an_exception_in_the_engine_can_be_diagnosed_from_the_support_file(
    qtbot, store, tmp_path, monkeypatch
):
    simulated = SimulatedSession(store, "typical", 0)
    store.update_patient(simulated.patient.changed(name="Zenobia Quill"))
    simulated.calibrate()
    (tmp_path / "sitecustomize.py").write_text(FAULTY_SPELLER, encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), str(Path(__file__).parents[2])]))
    monkeypatch.setenv("XDG_DESKTOP_DIR", str(tmp_path))
    user = Clinician(qtbot, store)
    user.click("Try the simulated patient", "Communicate")
    user.field("Text to write").setText("pillow please")
    user.click("Start communicating")
    user.see("The patient cannot call for help")
    user.click("Acknowledge")
    user.see("The program has had a fault")
    user.click("Save a support file")
    user.see("It holds no names or messages")
    user.window.close()

    (saved,) = tmp_path.glob("bci-workstation-support-*.txt")
    text = saved.read_text(encoding="utf-8")
    assert f"BCI Workstation {__version__}" in text
    assert "Run: free, paradigm matrix, decoder ensemble, amplifier simulated with 16 channels" in text
    assert "in Engine.step" in text
    assert "in accept_until_the_second_word\n    return {}[self.text]" in text
    assert "KeyError" in text
    assert store.draft(simulated.patient.id)[-1] == "PILLOW "
    logged = text + "".join(path.read_text(encoding="utf-8") for path in (store.folder / "logs").iterdir())
    assert [word for word in ("Zenobia", "PILLOW", "pillow please") if word in logged] == []
    assert {run.version for run in store.runs(simulated.patient.id)} == {__version__}
