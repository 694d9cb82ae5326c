from dataclasses import replace

import pytest

from models.language.text import capitals
from paradigms.applications.known_questions import check_passed
from paradigms.interfaces import Phase
from paradigms.symbols import DELETE
from workstation.offline.adaptation import teaches
from workstation.offline.daily_learning import adapt_model
from workstation.offline.simulated_session import SimulatedSession
from workstation.records.run_plan import Intent, RunPlan
from workstation.store.patient_files.personal import import_ngrams, patient_predictor
from workstation.store.store import Store


def calibrated(store, language="en", **settings):
    session = SimulatedSession(store, "typical", 1, language)
    store.save_settings(session.patient.id, store.settings(session.patient.id).changed(**settings))
    assert session.calibrate().verdict == "control"
    return session


def pursue(session, *intents, seconds=1500):
    session.participant.want(*intents)
    end_s = session.clock.now() + seconds
    session.go_on(lambda: session.participant.satisfied or session.clock.now() > end_s)


@pytest.mark.parametrize(
    ("language", "said"),
    [("en", "Please call room 12"), ("de", "Schöne Grüße an alle"), ("tr", "Işığı biraz aç")],
)
@pytest.mark.long
def test_a_day_of_writing_erring_sleeping_waking_and_calling_for_help(store, language, said):
    session, sentence = calibrated(store, language), capitals(said, language)
    stored = session.start(RunPlan("free", session.session.id))
    # The decoder seldom errs at its default certainty, so the patient begins with a wrong word of their own.
    pursue(session, Intent("write", "XQ Z"), Intent("speak", sentence))
    assert DELETE in [selection.choice.symbol for selection in stored.run.selections]
    pursue(session, Intent("sleep"), seconds=600)
    assert (session.engine.scene.page.phase, session.engine.scene.page.text) == (Phase.RESTING, "")
    pursue(session, Intent("write", "A"), Intent("help"))
    assert session.engine.scene.page.phase is Phase.WRITING
    # Read through another connection while the run is still open, as after a crash.
    with Store(store.folder) as other:
        messages = other.messages(session.patient.id)
        assert [(m.kind, m.simulated) for m in messages] == [("message", True), ("help", True)]
        assert (messages[0].text, other.draft(session.patient.id)[-1].strip()) == (said, "A")
        assert len(other.selections(stored.record.id)) == len(stored.run.selections)
        assert other.has_open_calls()
    session.finish(stored)


@pytest.mark.parametrize("paradigm", ["checkerboard", "rsvp"])
@pytest.mark.long
def test_the_other_paradigms_drive_the_same_applications_with_models_of_their_own(store, paradigm):
    session = calibrated(store, paradigm=paradigm)
    stored = session.start(RunPlan("free", session.session.id))
    pursue(session, Intent("speak", "HI"), Intent("phrase", "I am thirsty"))
    session.finish(stored)
    assert [message.text for message in store.messages(session.patient.id)] == ["Hi", "I am thirsty"]
    store.save_settings(session.patient.id, stored.settings.changed(paradigm="matrix"))
    assert store.model_in_use(session.patient.id) is None


@pytest.mark.long
def test_a_question_that_is_open_at_the_end_is_filed_as_unanswered(store):
    session = calibrated(store)
    stored = session.start(RunPlan("free", session.session.id))
    stored.application.ask("Pain?")
    session.finish(stored)
    assert [(m.kind, m.question) for m in store.messages(session.patient.id)] == [("unanswered", "Pain?")]


@pytest.mark.long
def test_the_check_passes_awake_and_fails_asleep(store):
    session, passed = calibrated(store), []
    for intents in ([], [Intent("sleep")]):
        stored = session.start(RunPlan("check", session.session.id))
        session.participant.want(*intents)
        session.go_on()
        selections = session.finish(stored).run.selections
        passed.append(check_passed(sum(s.choice.symbol == s.target for s in selections), len(selections)))
    assert passed == [True, False]


@pytest.mark.long
def test_adapting_adds_a_version_that_can_be_rolled_back_and_fading_is_noticed(store):
    session = calibrated(store)
    patient_id = session.patient.id
    first = store.model_in_use(patient_id)
    assert first.forecast.with_words > first.forecast.without_words > 1
    copied = session.run(RunPlan("copy", session.session.id, "WATERFALL"))
    assert not copied.fading.faded
    assert "Model 2 has learnt" in adapt_model(store, copied.record)
    second = store.model_in_use(patient_id)
    assert (second.adapted_from, second.result.trials) == (first.id, 14 + 9)

    assert teaches(copied.record, copied.settings)
    assert not teaches(copied.record, copied.settings.changed(adapts="never"))

    head = session.amplifier.head
    head.profile = replace(head.profile, visual_erp=0.2)
    tired = session.run(RunPlan("copy", session.session.id, "TIREDOUT"))
    assert tired.fading.faded
    assert "model 2 stays in use" in adapt_model(store, tired.record)
    store.use_model(first)
    assert (store.model_in_use(patient_id), len(store.models(patient_id))) == (first, 2)


def test_an_imported_ngram_file_outlives_its_original(store, tmp_path):
    patient = SimulatedSession(store, "typical", 0).patient
    (path := tmp_path / "français.txt").write_text("été 5\nêtre 3\n", encoding="utf-16")
    import_ngrams(store, patient, path)
    path.unlink()
    assert patient_predictor(store, patient).predict("", "").likeliest(5, ()) == ["été", "être"]
