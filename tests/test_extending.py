"""The examples of docs/extending.md, each registered with the line that stands there."""

import json
import re
from importlib import import_module
from pathlib import Path

import pytest
from PySide6.QtWidgets import QDoubleSpinBox, QWidget

from devices.amplifiers.amplifier import AmplifierChoice
from devices.amplifiers.catalogue import AMPLIFIERS, open_amplifier
from models.erp.catalogue import DECODERS, DecoderSpec
from paradigms.applications.registry import APPLICATIONS, application_name_of
from screens.forms.settings import SettingsForm
from screens.paradigm_views import VIEWS
from tests.paradigm_checks import check_spec, check_view
from workstation.calibration.families import FAMILIES
from workstation.engine.clocks import VirtualClock
from workstation.engine.engine import Engine
from workstation.engine.presenter import VirtualPresenter
from workstation.offline.simulated_session import SimulatedSession, simulate
from workstation.progress.history import history_of
from workstation.protocols.registry import PARADIGMS
from workstation.records.prescription import Prescription
from workstation.records.run_plan import Intent, RunPlan
from workstation.records.screening import Block, Screening
from workstation.records.settings import Settings
from workstation.runs.morning_check import Tries
from workstation.screening.analysis import analyse
from workstation.screening.recommendation import recommend

ROOT = Path(__file__).parents[1]
MANUAL = (ROOT / "docs" / "extending.md").read_text("utf-8")
REGISTRIES = {
    "PARADIGMS": PARADIGMS,
    "VIEWS": VIEWS,
    "APPLICATIONS": APPLICATIONS,
    "DECODERS": DECODERS,
    "FAMILIES": FAMILIES,
    "AMPLIFIERS": AMPLIFIERS,
}


@pytest.fixture(autouse=True)
def _registered(monkeypatch):
    names = {"DecoderSpec": DecoderSpec}
    for module in re.findall(r"\(\.\./tests/examples/(\w+)\.py\)", MANUAL):
        names |= vars(import_module(f"tests.examples.{module}"))
    for registry, line in re.findall(r"\| `(\w+)` \| `(\".*,)` \|", MANUAL):
        ((key, value),) = eval(f"{{{line}}}", names).items()
        monkeypatch.setitem(REGISTRIES[registry], key, value)


def test_the_manual_names_files_that_exist():
    paths = re.findall(r"`((?:workstation|screens|paradigms|models|devices|tests)/[\w/.]+)`", MANUAL)
    assert len(paths) > 15
    assert [path for path in paths if not (ROOT / path).exists()] == []


@pytest.mark.parametrize(
    ("paradigm", "profile"), [("diagonals", "typical"), ("sixtones", "no-gaze"), ("beta", "imagery-only")]
)
@pytest.mark.long
def test_an_added_paradigm_goes_from_screening_through_the_morning_to_a_word(qtbot, store, paradigm, profile):
    check_spec(paradigm)
    check_view(qtbot, paradigm)
    assert simulate(store, profile, paradigm, "hi", 0, "en", print).typed == "HI"
    (patient,) = store.patients()
    session = SimulatedSession(store, profile, 1, patient=patient)
    assert session.check(Tries())[0] == "passed"
    assert PARADIGMS[paradigm].features.keys() & history_of(store, patient.id).sessions[-1].strengths.keys()
    store.save_screening(screening := Screening(patient_id=patient.id, blocks=(Block(kind=paradigm),)))
    calibration = store.runs(patient.id)[0]
    store.save_screening(screening.with_block(screening.blocks[0].changed(run_ids=(calibration.id,))))
    analyse(store, screening.id, screening.blocks[0].id, lambda share: None, last=True)
    assert [each.block.kind for each in recommend(store.screening(screening.id)).candidates] == [paradigm]


def test_an_added_paradigms_own_setting_is_saved_from_its_tab(qtbot):
    saved, settings = {}, Settings(paradigm="sixtones")
    qtbot.addWidget(parent := QWidget())
    form = SettingsForm(parent, settings, saved.update)
    next(
        box for box in form.findChildren(QDoubleSpinBox) if box.accessibleName() == "Calibration trials"
    ).setValue(9)
    assert form.try_to_save()
    assert PARADIGMS["sixtones"].trials(settings.changed(**saved)) == 9


@pytest.mark.long
def test_an_added_decoder_is_trained_stored_and_used_in_a_run(store):
    session = SimulatedSession(store, "typical", 0)
    store.save_settings(session.patient.id, store.settings(session.patient.id).changed(decoder="riemann"))
    assert session.calibrate().method == "xDAWN covariances"
    record = session.run(RunPlan("copy", session.session.id, "AB")).record
    assert (record.known, store.model_in_use(session.patient.id).decoder) == (2, "riemann")
    assert json.loads(record.strengths)["erp"] > 0.3


@pytest.mark.long
def test_an_added_application_is_reached_from_the_menu(store):
    session = SimulatedSession(store, "typical", 0, "de")
    session.calibrate()
    stored = session.start(RunPlan("free", session.session.id))
    session.participant.want(Intent("phrase", "4", application_name_of("pain")))
    session.go_on(lambda: store.messages(session.patient.id) or stored.run.seconds > 300)
    session.finish(stored)
    assert [message.text for message in store.messages(session.patient.id)] == ["Schmerz: 4"]
    assert stored.application.offer().labels["<pain>"] == "Schmerz"
    amplifier = AmplifierChoice("simulated", "typical")
    Prescription(
        amplifier=amplifier, amplifier_name="", cap=("Cz",), paradigm="matrix", applications=["pain"]
    )


def test_the_example_amplifier_feeds_the_engine():
    clock = VirtualClock()
    engine = Engine(open_amplifier(AmplifierChoice("sine", "10"), clock.now()), clock, VirtualPresenter())
    clock.advance(2.0)
    samples = engine.step().samples
    assert (samples.shape, engine.fault) == ((500, 2), None)
    assert samples.std() == pytest.approx(20 / 2**0.5)
