import json
from dataclasses import replace

import numpy as np
import pytest

from devices.recordings.writer import write_recording
from models.errors import InputError
from tests.material import real_paths, synthetic_recording
from workstation.cli.main import main
from workstation.protocols.registry import screened_paradigms
from workstation.records.rows import Patient, simulated_patient
from workstation.records.screening import Block, Look, Rate, Screening
from workstation.records.settings import Settings
from workstation.screening.analysis import look_at
from workstation.screening.blocks import block_of, plan_for
from workstation.screening.findings import error_rate_of, finding_of, seconds_left
from workstation.screening.importing import import_block
from workstation.screening.recommendation import recommend


def planned(**record):
    return [block.kind for block in plan_for(Patient(name="A", **record)).blocks if not block.skipped][3:]


def test_the_plan_follows_the_record_and_fits_into_an_hour():
    assert planned() == ["matrix", "rsvp", "oddball", "pass2d", "imagery", "scp"]
    assert planned(vision="poor gaze")[:3] == ["oddball", "pass2d", "rsvp"]
    assert planned(photosensitive="yes") == planned(vision="none") == ["oddball", "pass2d", "imagery", "scp"]
    assert planned(hearing="none") == ["matrix", "rsvp", "imagery", "scp"]
    for vision in ("good", "none"):
        assert plan_for(Patient(name="A", vision=vision)).blocks[0].kind == "movement"
    patient = Patient(name="A")
    assert 3000 < seconds_left(plan_for(patient), Settings(), patient) <= 3600
    assert all(sum(spec.screening.shares) == pytest.approx(1) for spec in screened_paradigms().values())


@pytest.mark.parametrize(
    ("profile", "seed", "expected"),
    [
        ("no-gaze", 1, ["pass2d"]),
        ("imagery-only", 2, ["imagery"]),
        ("scp-only", 3, ["scp"]),
        ("eye-mover", 4, ["movement"]),
    ],
)
@pytest.mark.long
def test_a_simulated_patient_gets_what_they_have(capsys, profile, seed, expected):
    assert main(["simulate", "--profile", profile, "--screen", "--seed", str(seed), "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["recommended"] == expected
    assert answer["seconds"] < 3000
    assert all(0 < rate["likely"] <= rate["high"] for rate in answer["rates"].values())
    if profile == "eye-mover":
        assert answer["sentence"].endswith("A movement is no control by the brain.")
        assert (answer["findings"]["movement"], answer["findings"]["matrix"]) == ("movement", "eyes")
        assert "control" not in answer["findings"].values()


def block(kind, **look):
    usual = {
        "share": 0.8,
        "last": True,
        "trials": 84,
        "verdict": "control",
        "auc": 0.85,
        "rate": Rate(low=1, likely=2, high=3),
    }
    return Block(kind=kind, run_ids=("r",), looks=(Look(**usual | look),))


def screening_of(*blocks, **more):
    return Screening(patient_id="p", blocks=blocks, **more)


def test_a_result_that_would_count_alone_does_not_count_among_many_tries():
    lucky, nothing = block("imagery", p_value=0.005), [block("scp", verdict="none") for _ in range(9)]
    assert recommend(screening_of(lucky)).candidates
    assert not recommend(screening_of(lucky, *nothing)).candidates
    assert not recommend(screening_of(block("imagery", p_value=0.005, share=0.2))).candidates
    assert not recommend(screening_of(block("oddball", p_value=0.001))).candidates


def test_a_movement_leaves_the_levels_of_the_brain_as_they_were_and_the_whole_within_five_percent():
    plan = plan_for(Patient(name="A"))
    assert error_rate_of(plan.blocks[-1], plan) == 0.05 / 6
    for repeats in ([], ["movement"] * 3, ["matrix"] * 10):
        longer = plan.changed(blocks=(*plan.blocks, *(Block(kind=kind) for kind in repeats)))
        rates = [error_rate_of(each, longer) for each in longer.blocks if block_of(each.kind).tests]
        assert 1 - np.prod(1 - np.array(rates)) <= 0.05
    assert not recommend(screening_of(block("movement", p_value=0.002))).candidates


def test_a_movement_is_recommended_where_it_is_fastest_and_is_never_called_control():
    matrix = block("matrix", p_value=0.001, rate=Rate(low=5, likely=8, high=9))
    for rate, order in ((4, ["matrix", "movement"]), (12, ["movement", "matrix"])):
        movement = block("movement", p_value=1e-5, rate=Rate(low=1, likely=rate, high=15))
        advice = recommend(screening := screening_of(movement, matrix))
        assert [candidate.block.kind for candidate in advice.candidates] == order
        assert finding_of(movement, screening).outcome == "movement"
        assert "as its fallback: Flashing matrix" in advice.next_steps[1]
    assert "The brain was not tested" in recommend(screening_of(movement)).next_steps[1]
    tested = screening_of(movement, block("matrix", verdict="none"))
    assert "No control by the brain was shown" in recommend(tested).next_steps[1]


def test_only_the_eyes_leads_on_to_a_movement_and_no_movement_denies_nothing_of_the_brain():
    eyes, still = block("matrix", verdict="none", eye_driven=True), block("movement", verdict="none")
    advice = recommend(screening_of(eyes))
    assert advice.try_movement
    assert advice.sentence.startswith("No reliable control was found today.")
    assert "weeks to learn" in advice.next_steps[-1]
    assert not recommend(screening_of(eyes, block("movement", p_value=1e-5))).try_movement
    assert recommend(screening_of(still)).sentence.startswith("There is too little usable data")


def test_a_stored_imagery_block_of_shorter_parts_still_reads_as_complete():
    stored = block("imagery", verdict="none", auc=0.55, auc_error=0.1)
    assert finding_of(stored, screening_of(stored)).outcome == "none"
    short = block("imagery", verdict="none", auc=0.55, auc_error=0.1, part_trials=56)
    assert finding_of(short, screening_of(short)).outcome == "too little"


def test_paradigms_are_ranked_by_rate_and_a_faster_aid_is_kept():
    fast = block("matrix", p_value=0.001, rate=Rate(low=5, likely=8, high=9))
    advice = recommend(screening_of(block("imagery", p_value=0.001), fast, aid="Board", aid_per_minute=9))
    assert [candidate.block.kind for candidate in advice.candidates] == ["matrix", "imagery"]
    assert "present aid is at least as fast" in advice.next_steps[1]


def test_noisy_and_scarce_data_are_called_that():
    settings, silent = Settings(), synthetic_recording("ABC", 0, "no-control")
    noise = np.random.default_rng(0).normal(0, 600, silent.samples.shape).astype(np.float32)
    looks = {
        "too noisy": look_at([replace(silent, samples=silent.samples + noise)], settings).changed(last=True),
        "too little": look_at([replace(silent, events=silent.events[:30])], settings).changed(last=True),
    }
    for outcome, look in looks.items():
        screening = screening_of(Block(kind="matrix", run_ids=("r",), looks=(look,)))
        assert finding_of(screening.blocks[0], screening).outcome == outcome
        assert recommend(screening).sentence.startswith("There is too little usable data")
    unfinished = screening_of(Block(kind="matrix", run_ids=("r",), looks=(look_at([silent], settings),)))
    assert "not finished" in recommend(unfinished).sentence


def test_imported_rest_shows_the_alpha_rise_at_the_back_of_the_head(shared, store):
    patient = store.add_patient(Patient(name="S001"))
    store.save_screening(screening := plan_for(patient))
    paths, session = real_paths("imagery-physionet/S001R0[12].edf"), store.add_session(patient)
    rest = next(block for block in screening.blocks if block.kind == "rest")
    with pytest.raises(InputError, match="another with the eyes closed"):
        import_block(store, screening.id, rest.id, session.id, paths[:1] * 2, print)
    import_block(store, screening.id, rest.id, session.id, paths, print)
    (look,) = store.screening(screening.id).block(rest.id).looks
    assert "alpha power at the back of the head rises" in str(look.remark)
    assert "peak at 10 Hz" in str(look.remark)
    (rise_db,) = look.picture.maps.values()
    assert look.picture.channels[np.argmax(rise_db)].startswith(("O", "PO", "I"))
    assert max(rise_db) > 6


def test_a_repeat_that_disagrees_is_not_hidden():
    first = block("matrix", p_value=0.001)
    assert not recommend(screening_of(first, block("matrix", verdict="none", eye_driven=True))).candidates
    (kept,) = recommend(screening_of(first, block("matrix", verdict="none"))).candidates
    assert kept.reason.endswith("A repeat did not confirm it.")


def test_an_import_must_come_from_the_blocks_paradigm_and_be_long_enough_to_deny(store, tmp_path):
    patient = store.add_patient(simulated_patient("no-control"))
    store.save_screening(screening := plan_for(patient))
    write_recording(synthetic_recording("ABC", 0, "no-control"), path := tmp_path / "flashes.vhdr")
    blocks, session = {block.kind: block.id for block in screening.blocks}, store.add_session(patient)
    with pytest.raises(InputError, match="not recorded with the stimuli of the nine-tone speller"):
        import_block(store, screening.id, blocks["pass2d"], session.id, [path], lambda share: None)
    import_block(store, screening.id, blocks["matrix"], session.id, [path], lambda share: None)
    screening = store.screening(screening.id)
    assert finding_of(screening.block(blocks["matrix"]), screening).outcome == "too little"


def test_advice_that_fits_several_blocks_is_given_once():
    eyes = [block(kind, verdict="none", eye_driven=True) for kind in ("matrix", "imagery")]
    steps = recommend(screening_of(block("movement", p_value=1e-5), *eyes)).next_steps
    (step,) = [each for each in steps if "eyes still" in each]
    assert step.startswith("Flashing matrix, Motor imagery: ")
