from datetime import timedelta
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from devices.amplifiers.amplifier import AmplifierChoice
from models.errors import InputError
from models.evidence.bitrate import even_confusions, nykopp_bits, wolpaw_bits
from models.evidence.proportions import fall_p, wilson_interval
from paradigms.interfaces import Choice, Page, Phase, Reason
from workstation.engine.task import Selection
from workstation.progress.history import history_of
from workstation.progress.overview import standings
from workstation.progress.rows import headline
from workstation.progress.ward_round import key_figures
from workstation.records.prescription import Prescription
from workstation.records.rows import Patient, RunRecord, backdated
from workstation.runs.figures import RunFigures
from workstation.store.pin import has_pin, require_pin, set_pin
from workstation.system.shortcut import create_shortcut


def test_the_statistics_agree_with_known_values():
    assert nykopp_bits(even_confusions(30, 8, 2, 0)) == pytest.approx(wolpaw_bits(30, 0.8))
    assert nykopp_bits(even_confusions(4, 5, 0, 5)) == pytest.approx(1.0)
    # The Z channel, whose capacity no even prior reaches.
    assert nykopp_bits(np.array([[2.0, 0], [1, 1]])) == pytest.approx(np.log2(1.25), abs=1e-4)
    assert wilson_interval(7, 9) == pytest.approx(
        tuple(stats.binomtest(7, 9).proportion_ci(method="wilson")), abs=1e-4
    )
    assert fall_p(38, 40, 7, 12) == pytest.approx(stats.fisher_exact([[7, 5], [38, 2]], "less").pvalue)


def test_the_wait_after_the_last_letter_does_not_count_against_the_writing_speed():
    figures, written = RunFigures(Page(phase=Phase.WRITING)), Page(phase=Phase.WRITING, text="HI")
    for choice, at_s in [
        (Choice("HI", 1.0, 20), 10.0),
        (Choice(None, 0.5, 200, Reason.UNCLEAR), 40.0),
        (Choice(None, 0.0, 400, Reason.IDLE), 90.0),
    ]:
        figures.add_selection(Selection(1, choice, None, None, (), 30), written, at_s)
    assert (figures.columns()["characters"], figures.columns()["writing_s"]) == (2, 40.0)


def lived(store, name, days):
    patient = store.add_patient(Patient(name=name))
    amplifier = AmplifierChoice("lsl", "x")
    store.save_prescription(
        patient.id, Prescription(amplifier=amplifier, amplifier_name="", cap=["Cz"], paradigm="matrix")
    )
    for days_ago, correct, kohm in days:
        with backdated(timedelta(days_ago)):
            session = store.add_session(patient)
            store.add_impedances(session, "x", {"Cz": kohm, "Pz": None})
            common = {
                "patient_id": patient.id,
                "session_id": session.id,
                "paradigm": "matrix",
                "source": "",
                "simulated": False,
                "settings": "{}",
                "seconds": 60,
            }
            store.add_run(RunRecord(kind="copy", known=4, correct=correct, options=30, **common))
            store.add_run(RunRecord(kind="replay", known=50, correct=50, options=30, **common))
            store.add_run(RunRecord(kind="free", characters=10, utterances=1, writing_s=30, **common))
    return patient


def test_flags_name_their_reason_and_one_bad_morning_raises_none(store):
    good = [(days_ago, 4, 3.0) for days_ago in range(12, 2, -1)]
    lived(store, "Steady", [*good, (2, 4, 3), (1, 3, 30), (0, 4, 3)])
    falling = lived(store, "Falling", [*good, (2, 3, 3), (1, 2, 3), (0, 1, 3)])
    lived(store, "Drying", [*good, (2, 4, 8), (1, 4, 9), (0, 4, 9)])
    lived(store, "Idle", good[:-2])
    assert [(each.patient.name, *each.flags) for each in standings(store)] == [
        ("Drying", "The electrodes have worsened from 3.0 to 9.0 kΩ."),
        ("Falling", "Accuracy has fallen from 100% to 50%."),
        ("Idle", "Has not talked for 5 days."),
        ("Steady",),
    ]
    last = history_of(store, falling.id).sessions[-1]
    assert (last.accuracy, last.chance, last.characters_per_minute) == (0.25, pytest.approx(1 / 30), 20)
    assert last.wolpaw_per_minute == pytest.approx(4 * wolpaw_bits(30, 0.25))


def test_wrong_pins_are_slowed_and_deleting_its_file_resets_it(store):
    set_pin(store, "4711")
    assert "4711" not in (store.folder / "pin.json").read_text().replace('"', " ").split()
    for _ in range(3):
        with pytest.raises(InputError, match="not the PIN"):
            require_pin(store, "0000", 100.0)
    with pytest.raises(InputError, match="Wait 4 s"):
        require_pin(store, "4711", 101.0)
    with pytest.raises(InputError, match="not the PIN"):
        require_pin(store, "0000", 106.0)
    with pytest.raises(InputError, match="Wait 10 s"):
        require_pin(store, "4711", 106.0)
    require_pin(store, "4711", 117.0)
    assert [action for _, _, action in store.audit_trail(2)] == ["PIN entered", "wrong PIN"]
    (store.folder / "pin.json").unlink()
    assert not has_pin(store)


@pytest.mark.parametrize(
    ("platform", "expected"),
    [
        ("linux", '"--daily" "--data-dir" "a b 50%% \\\\$x"'),
        ("darwin", "--data-dir 'a b 50% $x'"),
    ],
)
def test_the_shortcut_quotes_its_folder_as_each_system_wants(tmp_path, platform, expected):
    text = create_shortcut(Path("a b 50% $x"), tmp_path, platform).read_text(encoding="utf-8")
    assert (expected in text, "-P" in text) == (True, True)


def tiles(store, patient):
    history = history_of(store, patient.id)
    return {each.title: (each.value, each.trend) for each in key_figures(history.only(history.paradigms[0]))}


def add_day(store, patient, days_ago, *runs):
    with backdated(timedelta(days_ago)):
        common = {"patient_id": patient.id, "session_id": store.add_session(patient).id, "source": ""}
        common |= {"paradigm": "matrix", "simulated": False, "settings": "{}", "seconds": 60}
        for run in runs:
            store.add_run(RunRecord(**(common | run)))


def test_the_flag_the_list_the_headline_and_the_tile_name_one_accuracy(store):
    good = [(days_ago, 4, 3.0) for days_ago in range(20, 2, -1)]
    patient = lived(store, "Falling", [*good, (2, 2, 3), (1, 1, 3), (0, 0, 3)])
    (standing,) = standings(store)
    assert standing.flags == ("Accuracy has fallen from 100% to 25%.",)
    assert (standing.accuracy, standing.status) == (0.25, "▲ Warning")
    assert "3 of 12" in headline(history_of(store, patient.id))
    assert tiles(store, patient)["Right in tests"] == ("25%", "↓ Before: 100%")


def test_a_good_movement_hides_no_fall_of_the_eeg_that_is_checked_beside_it(store):
    patient = store.add_patient(Patient(name="Two ways"))
    movement = {"kind": "check", "paradigm": "movement", "known": 24, "correct": 24, "options": 2}
    for days_ago in range(10, -1, -1):
        eeg = {"kind": "check", "known": 4, "correct": 4 if days_ago > 2 else 1, "options": 30}
        add_day(store, patient, days_ago, eeg, movement)
    (flag,) = standings(store)[0].flags
    assert flag.startswith("Flashing matrix")
    assert flag.endswith("Accuracy has fallen from 100% to 25%.")


@pytest.mark.parametrize(
    ("last_days", "arrows"),
    [
        ({"characters": 20, "utterances": 1}, ["↑", "↑"]),
        ({"characters": 5, "utterances": 1}, ["B", "↑"]),
        ({"characters": 20, "utterances": 0}, ["B", "B"]),
        (None, ["B", "B"]),
    ],
    ids=["still rising", "slower of late", "cap on but silent", "no sessions"],
)
def test_an_arrow_rises_only_while_the_last_days_bear_it_out(store, last_days, arrows):
    patient = store.add_patient(Patient(name="Rising"))
    talk = {"kind": "free", "writing_s": 60, "characters": 10, "utterances": 1}
    for days_ago in range(27, 13, -1):
        add_day(store, patient, days_ago, talk)
    for days_ago in range(13, 3, -1):
        add_day(store, patient, days_ago, talk | {"characters": 20, "seconds": 840})
    for days_ago in range(3, -1, -1) if last_days else ():
        add_day(store, patient, days_ago, talk | {"seconds": 840} | last_days)
    shown = tiles(store, patient)
    assert [shown[title][1][0] for title in ("Characters a minute", "Use a day")] == arrows
    assert shown["Use a day"][0] == ("14 min" if last_days else "10 min")


@pytest.mark.parametrize("paradigm", ["switch", "movement", "matrix"])
def test_a_session_that_only_passed_through_the_speller_has_no_writing_speed(store, paradigm):
    patient = store.add_patient(Patient(name="Phrases only"))
    add_day(store, patient, 0, {"kind": "free", "paradigm": paradigm, "writing_s": 20, "utterances": 3})
    (day,) = history_of(store, patient.id).sessions
    assert day.characters_per_minute is None
    assert day.switch_characters_per_minute is None
    assert day.movement_characters_per_minute is None
