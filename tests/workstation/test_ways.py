from types import SimpleNamespace

import pytest

from devices.amplifiers.amplifier import AmplifierChoice
from devices.channels import Montage
from devices.synthetic.head import CAP
from models.errors import InputError
from workstation.live.contacts import Contact
from workstation.offline.daily_learning import learn
from workstation.offline.simulated_session import SimulatedSession
from workstation.records.prescription import Prescription
from workstation.records.settings import Settings
from workstation.runs.morning_check import Tries
from workstation.runs.outlook import what_opens_more
from workstation.safety.access import Grade, access_of
from workstation.sessions.cap import Cap
from workstation.sessions.first_way import way_named
from workstation.sessions.preparation import fallback_steps, start_hint
from workstation.sessions.prescribing import prescribe
from workstation.sessions.ways import Ways, ways_of
from workstation.store.store import Store


def set_up(*ways, cap=CAP):
    names = dict(zip(("paradigm", "fallback", "second_fallback"), ways, strict=False))
    return Prescription.checked(
        amplifier=AmplifierChoice("simulated", ""), amplifier_name="", cap=cap, **names
    )


@pytest.fixture(scope="module")
def mover(tmp_path_factory):
    with Store(tmp_path_factory.mktemp("ways") / "data") as store:
        session = SimulatedSession(store, "eye-mover", 0, paradigm="movement")
        session.calibrate()
        yield store, session


def changed(model, paradigm="movement", **result):
    return model.model_copy(update={"paradigm": paradigm, "result": model.result.model_copy(update=result)})


def test_a_set_up_of_an_earlier_release_has_its_two_ways_and_none_comes_twice():
    stored = set_up("matrix", "pass2d").model_dump_json(exclude={"second_fallback"})
    assert Prescription.model_validate_json(stored).ways == ("matrix", "pass2d")
    with pytest.raises(InputError, match="another paradigm"):
        set_up("switch", "matrix", "switch")


def test_each_way_asks_only_for_its_own_electrodes():
    own, alone = set_up("switch", "movement", "matrix"), Settings()
    ways = ways_of(own, alone, ["Fp1", "EMG"])
    assert [way.electrodes for way in ways] == [(), ("Fp1", "EMG"), CAP]
    assert "only these electrodes: Fp1 (above the left eye), EMG." in fallback_steps(ways)[0]
    assert "cap" not in start_hint(ways[1])
    beside = ways_of(own, alone.within("switch", by_movement=True, shortcut="help"), ["Fp1", "EMG"])
    assert [way.electrodes for way in beside] == [(), ("Fp1", "EMG"), (*CAP, "EMG")]
    assert "also put on: EMG." in start_hint(beside[2])
    assert "headphones" in start_hint(ways_of(own, alone.within("switch", by_ear=True), ["Fp1"])[1])


@pytest.mark.parametrize(
    ("names", "stand_ins"),
    [
        (("matrix", "switch", "movement"), ["movement"]),
        (("imagery", "matrix", "movement"), ["matrix", "movement"]),
        (("movement", "switch", "matrix"), []),
    ],
)
def test_only_a_way_whose_electrodes_are_on_stands_in_unasked_and_never_a_switch(names, stand_ins):
    ways, tried = Ways(ways_of(set_up(*names), Settings(), ["Fp1"])), []
    while ways.give_way():
        tried.append(ways.present.paradigm)
    assert (tried, ways.chosen.paradigm) == (stand_ins, names[0])


def test_a_check_does_not_hold_for_a_way_whose_electrodes_have_been_off():
    ways = Ways(ways_of(set_up("matrix", "switch"), Settings()))
    ways.standing = "passed"
    ways.choose("switch")
    ways.choose("matrix")
    assert ways.standing == ""


def test_after_a_crash_it_goes_on_with_the_third_way_and_the_first_comes_next():
    ways = Ways(ways_of(set_up("switch", "movement", "matrix"), Settings()), "matrix")
    assert [way.paradigm for way in (ways.present, *ways.others)] == ["matrix", "switch", "movement"]


@pytest.mark.parametrize(("needed", "will_do"), [(["Fp1"], False), (["Fp2"], True), (["EMG"], True)])
def test_a_single_electrode_cannot_be_done_without_and_the_others_do_not_matter(needed, will_do):
    contacts = [Contact("Fp1", None, "bad", None, "flat", ""), Contact("Fp2", None, "good", None, None, "")]
    amplifier = SimpleNamespace(montage=Montage.from_labels(["Fp1", "Fp2", "EMG"]))
    engine = SimpleNamespace(signal=SimpleNamespace(contacts=contacts), amplifier=amplifier)
    assert Cap(engine, lambda: needed).will_do == will_do


def test_each_way_of_a_set_up_must_work(mover):
    store, session = mover
    with pytest.raises(InputError, match="fallback's model"):
        prescribe(store, session.patient, set_up("switch", "movement", "matrix"))
    with pytest.raises(InputError, match="which this cap does not use"):
        prescribe(store, session.patient, set_up("switch", "movement", cap=("Cz",)))
    with pytest.raises(InputError, match="No switch"):
        prescribe(store, session.patient.changed(profile=None), set_up("movement", "switch"))
    assert store.prescription(session.patient.id) is None


def test_a_movement_opens_the_speller_only_if_it_follows_the_cues(mover):
    model = mover[1].model
    results = [("control", 1e-5), ("weak", 0.005), ("weak", 0.04), ("none", 0.4)]
    models = [changed(model, verdict=verdict, p_value=p_value) for verdict, p_value in results]
    assert [access_of(each, [each], []).grade for each in models] == [
        *[Grade.SPELLER] * 2,
        *[Grade.TRAINING] * 2,
    ]
    nothing = models[-1]
    assert "once a calibration shows" in what_opens_more(nothing, access_of(nothing, [nothing], []), [])


def test_a_movement_and_the_brain_neither_use_up_nor_lend_each_other_evidence(mover):
    works = mover[1].model
    failed = [changed(works, verdict="none", p_value=p_value) for p_value in (0.3, 0.4, 0.5)]
    for p_value, grade in ((0.009, Grade.BOARD), (0.04, Grade.TRAINING)):
        brain = changed(works, "imagery", verdict="weak", p_value=p_value)
        alone = access_of(brain, [brain], [])
        assert (alone.grade, access_of(brain, [*failed, works, brain], [])) == (grade, alone)


def test_the_mornings_check_tunes_a_movement_on_the_same_electrodes(mover):
    store, session = mover
    before = session.model
    outcome, run = session.check(Tries())
    after = learn(store, before, run, store.settings(session.patient.id), lambda share: None)
    assert (outcome, after.run_ids, after.channels) == ("passed", (*before.run_ids, run.id), before.channels)


@pytest.mark.parametrize(
    ("way", "records"),
    [
        ("switch", ["Right thumb", "no legs, but the head turns", "presses a button with the jaw", "Daumen"]),
        ("movement", ["Eyes only", "faint twitch of a finger", "Lidschluss", "Göz hareketleri"]),
        ("eeg", ["", " – ", "None.", "no reliable movement", "n/a", "keine mehr", "Yok"]),
    ],
)
def test_the_record_points_to_a_way(way, records):
    assert {way_named(each) for each in records} == {way}
