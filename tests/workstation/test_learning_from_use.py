"""Learning from spoken messages: its labels, its check on cued trials, its limits, and rolling it back."""

import shutil
from dataclasses import replace

import numpy as np
import pytest

from devices.recordings.excerpts import read_trials
from models.erp.validation import area_under_curve
from tests.material import synthetic_recording
from tests.spoken_days import passed_check, quietly, talk_for_a_day
from workstation.calibration.erp.from_use import learn_from_use
from workstation.calibration.erp.training import calibrate
from workstation.offline import spoken_trials
from workstation.offline.adaptation import training_runs
from workstation.offline.daily_learning import adopt, learn, prepare
from workstation.offline.recordings import stored_recording
from workstation.offline.spoken_trials import spoken_choices, spoken_epochs
from workstation.offline.training import fit_model
from workstation.progress.history import history_of
from workstation.progress.overview import standings
from workstation.records.rows import ModelRecord, RunRecord, now
from workstation.records.settings import Settings
from workstation.safety.access import access_in
from workstation.sessions.learning import Learning
from workstation.store.store import Store
from workstation.store.upkeep.growth import delete_free_use_eeg


def test_labels_that_a_model_chose_flatter_its_successor_but_raise_no_figure():
    recording = synthetic_recording("BRAIN", 1, rounds=6)
    model = calibrate([recording], Settings())
    cued, asleep = model.epochs_of([recording]), model.epochs_of([synthetic_recording("~" * 12, 2)])
    scores = model.scorer(asleep.epochs)
    chosen = replace(asleep, targets=scores > np.quantile(scores, 5 / 6))
    learnt, out_of_fold = learn_from_use(model, cued, chosen, Settings(), quietly)
    before, after = model.description, learnt.description
    assert area_under_curve(out_of_fold, cued.targets) > before.result.auc + 0.05
    assert (after.result, after.d_prime) == (before.result, before.d_prime)
    assert before.d_prime > 0


def test_after_months_only_the_calibration_and_the_latest_runs_are_learnt_from():
    def run(name, kind, correct=3):
        fields = {"paradigm": "matrix", "status": "finished", "targets": 9, "utterances": 1, "known": 3}
        return RunRecord.model_construct(id=name, kind=kind, started=now(), correct=correct, **fields)

    def model(name, parent, *run_ids):
        fields = {"id": name, "adapted_from": parent, "run_ids": run_ids}
        return ModelRecord.model_construct(paradigm="matrix", created=runs[0].started, **fields)

    runs = [run("first", "calibration"), run("top-up", "calibration")]
    runs += [run(f"{kind} {day}", kind) for day in range(100) for kind in ("copy", "free")]
    runs += [run("asleep", "copy", correct=0)]
    runs[0] = runs[0].model_copy(update={"started": runs[0].started.replace(year=2000)})
    models = [model("1", None, "first"), model("2", "1", "first", "top-up")]
    found = training_runs(models[1], models, runs, None)
    assert [each.id for each in found.cued] == ["first", *(f"copy {day}" for day in range(92, 100))]
    assert [each.id for each in found.free] == [f"free {day}" for day in range(92, 100)]
    # A comparison of flashes leaves a model that is not in use, but nothing was rolled back.
    runs.append(run("comparison", "calibration"))
    assert training_runs(models[1], [*models, model("3", None, "comparison")], runs, None) == found


@pytest.fixture(scope="module")
def next_morning(tmp_path_factory):
    """After a short calibration, a day of talking, and a check that has just been passed."""
    with Store(folder := tmp_path_factory.mktemp("learning") / "data") as store:
        patient = talk_for_a_day(store, "PLEASE OPEN THE WINDOW", "MY BACK HURTS")
        passed_check(store, patient)
    return folder


class Morning:
    def __init__(self, store):
        self.store, self.patient = store, store.patients()[0]
        self.first, self.settings = store.model_in_use(self.patient.id), store.settings(self.patient.id)
        _calibration, self.free, self.check = store.runs(self.patient.id)

    def prepared(self, **changes):
        """As before the check, which is still open."""
        self.store.update_run(self.check.changed(status="open"))
        candidate = prepare(self.store, self.in_use, self.settings.changed(**changes), quietly)
        self.store.update_run(self.check)
        return candidate

    @property
    def in_use(self):
        return self.store.model_in_use(self.patient.id)


@pytest.fixture
def morning(next_morning, tmp_path):
    with Store(shutil.copytree(next_morning, tmp_path / "data")) as store:
        yield Morning(store)


@pytest.mark.long
def test_messages_teach_by_default_and_a_version_that_was_rolled_back_does_not_return(morning):
    store, first = morning.store, morning.first
    learnt = adopt(store, morning.prepared(), morning.check)
    assert (morning.in_use, learnt.adapted_from) == (learnt, first.id)
    assert learnt.run_ids == (*first.run_ids, morning.free.id)
    assert learnt.result == first.result
    assert (first.forecast, 10 < learnt.forecast.help_s < 300) == (None, True)
    old, new = store.load_model(first), store.load_model(learnt)
    test = old.epochs_of([synthetic_recording("WATERFALL", 9, channels=old.description.channels)])
    before, after = (area_under_curve(model.scorer(test.epochs), test.targets) for model in (old, new))
    assert after > before
    # Whoever trains on this version's runs by hand gets no evidence from the messages either.
    assert fit_model(store, first.patient_id, learnt.run_ids, morning.settings, quietly)[1] == [
        *first.run_ids
    ]
    assert delete_free_use_eeg(store, first.patient_id) > 0
    store.use_model(first)
    assert morning.prepared() is None


@pytest.mark.long
def test_wrong_labels_lose_on_the_cued_check(morning):
    morning.store.database.execute("UPDATE selections SET symbol = 'Q' WHERE run_id = ?", [morning.free.id])
    candidate = morning.prepared()
    assert morning.free.id in candidate.run_ids
    assert adopt(morning.store, candidate, morning.check) == morning.in_use == morning.first


@pytest.mark.long
def test_learning_raises_no_verdict_and_opens_nothing(morning):
    store, model = morning.store, morning.store.load_model(morning.first)
    weak = morning.first.result.model_copy(update={"verdict": "weak", "p_value": 0.5})
    store.database.execute("UPDATE models SET result = ?", [weak.model_dump_json()])
    parent, candidate = morning.in_use, morning.prepared()
    opened = access_in(store, parent)
    assert candidate.model.description.result.verdict == model.description.result.verdict == "control"
    learnt = adopt(store, candidate, morning.check)
    assert (learnt.adapted_from, learnt.result, access_in(store, learnt)) == (parent.id, weak, opened)


@pytest.mark.long
def test_a_clinicians_choice_is_respected(morning):
    assert morning.prepared(adapts="copy") is None
    never = morning.settings.changed(adapts="never")
    assert learn(morning.store, morning.first, morning.check, never, quietly) == morning.first
    learning = Learning(morning.store)
    learning.prepare(morning.first, never)
    assert not learning.is_at_work


@pytest.mark.long
def test_only_the_latest_trials_of_standing_statements_are_read_and_damage_is_passed_over(
    morning, monkeypatch
):
    store, free, model = morning.store, morning.free, morning.store.load_model(morning.first)
    choices, whole = spoken_choices(store, free), stored_recording(store, free)
    (excerpt,) = read_trials(store.recording_path(free), [choices[3].trial])
    same = replace(whole, events=tuple(each for each in whole.events if each.trial == choices[3].trial))
    short, long = (
        model.epochs_of([replace(each, events=tuple(replace(e, trial_type="target") for e in each.flashes))])
        for each in (excerpt, same)
    )
    assert short.epochs == pytest.approx(long.epochs, abs=1e-6)
    monkeypatch.setattr(spoken_trials, "_MOST_STIMULI", choices[-1].stimuli + choices[-2].stimuli)
    assert spoken_epochs(store, model, [free], quietly)[0].trials.max() == 1
    store.add_message(store.messages(free.patient_id)[-1].changed(id="0" * 32, kind="retraction", trials=""))
    assert 0 < len(spoken_choices(store, free)) < len(choices)
    assert choices[-1] not in spoken_choices(store, free)
    store.recording_path(free).write_bytes(b"\0" * 100)
    assert spoken_epochs(store, model, [free], quietly) == (None, [])


@pytest.mark.long
def test_a_damaged_check_of_an_earlier_morning_does_not_stop_the_learning(morning):
    store, first = morning.store, morning.first
    assert morning.check in training_runs(first, [first], store.runs(first.patient_id), None).cued
    store.recording_path(morning.check).write_bytes(b"\0" * 100)
    assert prepare(store, first, morning.settings, quietly).run_ids == [*first.run_ids, morning.free.id]


def wait_for(learning):
    while learning.is_at_work:
        learning._job.wait()
        learning.poll()


@pytest.mark.long
def test_a_check_does_not_wait_for_a_candidate_that_is_late_or_has_failed(morning):
    store, learning = morning.store, Learning(morning.store)
    store.update_run(morning.check.changed(status="open"))
    calibration = store.recording_path(store.runs(morning.patient.id)[0])
    calibration.rename(calibration.with_suffix(".gone"))
    learning.prepare(morning.first, morning.settings)
    wait_for(learning)
    assert (learning.take_check(morning.check), morning.in_use) == (None, morning.first)
    assert "Learning from use failed on" in standings(store)[0].flags[0]
    assert "does not exist" in history_of(store, morning.patient.id).milestones[-1].text
    calibration.with_suffix(".gone").rename(calibration)
    learning.prepare(morning.first, morning.settings)
    assert learning.take_check(morning.check) is None
    wait_for(learning)
    assert morning.free.id in morning.in_use.run_ids
    assert standings(store)[0].flags == ()
