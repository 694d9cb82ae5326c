"""A morning in real time, through BrainFlow and a pretend Cyton with Windows' bursts and 1 % loss."""

import sys
import time
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from devices.amplifiers.catalogue import open_amplifier
from devices.synthetic.head import Head
from devices.synthetic.profiles import PROFILES
from tests.listening import until
from tests.material import EIGHT
from tests.pretend_cyton import WINDOWS, PretendCyton
from workstation.engine.clocks import RealClock
from workstation.engine.engine import NO_SIGNAL, Engine
from workstation.engine.presenter import VirtualPresenter
from workstation.offline.simulated_session import SimulatedSession
from workstation.records.run_plan import Intent, RunPlan
from workstation.runs.morning_check import Tries
from workstation.simulation.participant import Participant

# The test is about the way from the cap to the decision, so the response leaves no room for chance.
CLEAR = replace(PROFILES["typical"], visual_erp=4.0)
KOHM = [3, 5, 8, 10, 20, 50, 100, 300]


class Morning(SimulatedSession):
    """The simulated patient, whose head is behind the Cyton."""

    def connect(self, cyton, amplifier):
        self.participant = Participant(VirtualPresenter(), cyton)
        self.engine = Engine(amplifier, RealClock(), self.participant)

    def go_on(self, until=lambda: False):
        end_s = time.monotonic() + 90
        while self.engine.run and not until():
            assert time.monotonic() < end_s, f"It never happened: {self.engine.fault}"
            self.engine.step()
            time.sleep(0.02)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_impedances_the_check_spelling_a_call_and_unplugging(store, tmp_path):
    clinic = SimulatedSession(store, "typical", 0, head=(head := Head(CLEAR, 0, EIGHT)))
    patient = clinic.patient
    store.save_settings(patient.id, store.settings(patient.id).changed(countdown_s=0, pause_s=1))
    home = Morning(store, "typical", 1, patient=patient)
    cyton = PretendCyton(tmp_path / "port", head.anew(1), burst_bytes=WINDOWS, loss=0.01, kohm=KOHM)
    with closing(cyton), closing(open_amplifier(cyton.choice(EIGHT), 0.0)) as amplifier:
        amplifier.measure_impedances()
        # The clinic's days pass meanwhile, on the virtual clock.
        clinic.calibrate()
        assert clinic.practise()
        until(lambda: not amplifier.measuring)
        np.testing.assert_allclose(list(amplifier.impedances_kohm().values()), KOHM, rtol=0.1, atol=1)
        assert cyton.do("lose", 0) == {"gains": [24] * 8, "lead_off": [False] * 8}

        home.connect(cyton, amplifier)
        until(lambda: len(home.engine.step().samples))
        assert home.check(Tries())[0] == "passed"

        stored = home.start(RunPlan("free", home.session.id))
        run = stored.run
        home.participant.want(Intent("write", "OK"))
        home.go_on(lambda: home.participant.satisfied)
        assert home.engine.scene.page.text.strip() == "OK"
        home.participant.want(Intent("help"))
        home.go_on(lambda: home.participant.satisfied)
        assert [each.utterance.kind for each in run.selections if each.utterance] == ["help"]
        assert "Latency Timer" in " ".join(amplifier.health.remarks)

        cyton.do("unplug")
        home.go_on(lambda: home.engine.fault is NO_SIGNAL)
        proofs, choices = run.usability.proofs, len(run.selections)
        home.go_on(lambda: "being reconnected" in amplifier.trouble)
        assert (run.usability.proofs, len(run.selections)) == (proofs, choices)
        assert proofs
        cyton.do("plug")
        home.go_on(lambda: run.usability.proofs > proofs)
        home.finish(stored)
