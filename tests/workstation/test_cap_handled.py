"""After the cap may have been handled the engine asks for a sign, and a reversed one is no proof."""

import pytest

from devices.synthetic.head import CAP
from paradigms.interfaces import Phase
from workstation.offline.simulated_session import SimulatedSession
from workstation.records.run_plan import Intent, RunPlan


@pytest.fixture
def talking(store):
    session = SimulatedSession(store, "scp-only", 0, paradigm="scp")
    session.calibrate()
    stored = session.start(RunPlan("free", session.session.id))
    go_on(session, 10)
    assert stored.application.page.phase is Phase.CHOOSING
    yield session, stored
    session.finish(stored)


def go_on(session, seconds):
    end_s = session.clock.now() + seconds
    session.go_on(lambda: session.clock.now() >= end_s)


def test_with_leads_swapped_in_a_pause_nothing_is_answered_and_the_proofs_stop(talking, monkeypatch):
    session, stored = talking
    session.engine.held = True
    go_on(session, 5)
    read = session.amplifier.read

    def swapped(now_s):
        (chunk := read(now_s)).samples[:] *= -1
        return chunk

    monkeypatch.setattr(session.amplifier, "read", swapped)
    session.engine.held = False
    stored.application.ask("Pain?")
    session.engine.restart_trial()
    go_on(session, 400)
    assert [
        each.utterance.text for each in stored.run.selections if each.utterance and each.utterance.text
    ] == []
    assert stored.application.signal_reversed
    proofs = stored.run.usability.proofs
    go_on(session, 60)
    assert stored.run.usability.proofs == proofs


@pytest.mark.long
def test_no_trial_goes_on_across_the_start_of_a_fault(store):
    session = SimulatedSession(store, "typical", 0)
    session.calibrate()
    stored = session.start(RunPlan("free", session.session.id))
    go_on(session, 12)
    for channel in CAP:
        session.amplifier.head.set_contact(channel, False)
    session.go_on(lambda: stored.run.usability.cap_is_off)
    assert not session.engine.scene.waiting
    go_on(session, 0.5)
    assert session.engine.scene.waiting
    session.finish(stored)


def test_an_electrode_that_was_put_back_needs_the_sign_too(talking):
    session, stored = talking
    session.participant.want(Intent("sleep"))
    session.amplifier.head.set_contact("Cz", False)
    session.go_on(lambda: stored.run.usability.cap_is_off)
    session.amplifier.head.set_contact("Cz", True)
    session.go_on(lambda: not stored.run.usability.cap_is_off)
    stored.application.ask("Pain?")
    assert stored.application.page.phase is Phase.PROVING
