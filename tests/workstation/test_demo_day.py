import pytest

from models.errors import InputError
from paradigms.interfaces import Phase
from workstation.engine.presenter import Call
from workstation.offline import demo
from workstation.offline.demo import build_demo
from workstation.offline.simulated_session import LONG_STEP_S, SimulatedSession
from workstation.records.rows import simulated_patient
from workstation.records.run_plan import RunPlan
from workstation.simulation.demo_day import DemoDay
from workstation.store.store import Store


@pytest.mark.long
def test_the_demo_s_patient_lives_a_day_and_a_night_and_answers_in_between(store):
    session = SimulatedSession(store, "typical", 0)
    session.step_s = LONG_STEP_S
    session.calibrate_until_clear()
    stored, day, engine = session.start(RunPlan("free", session.session.id)), DemoDay("en"), session.engine
    shell, calls, questions = stored.application, [], ["How are you?"]

    def at_the_bedside():
        page = shell.page
        if page.said and page.said.kind == "help" and page.said not in calls:
            calls.append(page.said)
            engine.show_call(Call.OPEN)
        elif engine.scene.call is Call.OPEN:
            engine.show_call(None)
            engine.restart_trial()
            shell.ask_need()
        elif questions and page.text == "I MISS ":
            engine.restart_trial()
            shell.ask(questions.pop(), in_writing=True)
        if intent := day.follow(engine.scene, session.clock.now()):
            session.participant.want(intent)
        asleep_again = day.is_over and page.phase is Phase.RESTING and page.said.kind != "help"
        return asleep_again or stored.run.seconds > 1800

    session.go_on(at_the_bedside)
    pain = ["I am in pain", "My head hurts. It is mild, 2 out of 10. It has just begun."]
    assert [message.text for message in store.messages(session.patient.id)] == [
        *("Good morning", "Help", *pain),
        *("I am fine", "Wait, I am writing"),
        *("Help", *pain),
    ]
    assert [draft.text.strip() for draft in store.messages(session.patient.id, kind="draft")] == [
        "I MISS YOU"
    ]
    assert shell.page.night
    session.finish(stored)


def test_an_interrupted_demo_does_not_pass_for_a_finished_one(store, tmp_path, monkeypatch):
    def cancel(share):
        raise KeyboardInterrupt

    monkeypatch.setattr(demo, "_set_up", lambda into, *_: into.add_patient(simulated_patient("typical")))
    monkeypatch.setattr(demo, "_live_a_day", lambda *_: None)
    with pytest.raises(KeyboardInterrupt):
        build_demo(store, cancel)
    with pytest.raises(InputError, match="was interrupted"):
        build_demo(store, lambda share: None)
    with Store(tmp_path / "finished") as finished:
        build_demo(finished, lambda share: None)
        build_demo(finished, cancel)
        assert len(finished.patients()) == 4
