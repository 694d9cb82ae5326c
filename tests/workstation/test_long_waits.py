"""While the patient reads or is read to, they cannot choose Help. That time is bounded."""

from types import SimpleNamespace

import pytest

from models.errors import InputError
from paradigms import symbols as cell
from paradigms.applications.asking import LONGEST_QUESTION
from tests.switch_presses import Scan
from workstation.engine.usability import LONGEST_WAIT_S
from workstation.live.live_runs import PatientRun
from workstation.sessions.conversation import Conversation


def test_a_wait_that_goes_on_and_on_stops_proving(store):
    scan = Scan(store, "switch")
    scan.go_on(15)
    run = SimpleNamespace(stored=scan.stored, devices=SimpleNamespace(engine=scan.engine))
    PatientRun.interrupt(run).tell("word " * 400)
    proofs = []
    for seconds in (LONGEST_WAIT_S - 20, 10, 15, 20):
        scan.go_on(seconds)
        proofs.append(scan.stored.run.usability.proofs)
    assert scan.engine.scene.waiting
    assert scan.engine.scene.page.application_name == cell.QUESTIONS
    assert proofs[0] < proofs[1] < proofs[2] == proofs[3]


def test_a_text_that_would_keep_help_away_is_refused():
    sent = []
    conversation = Conversation(None, SimpleNamespace(send=sent.append))
    for put in (conversation.ask, conversation.tell, lambda text: conversation.offer(text, ["a", "b"])):
        put("x" * LONGEST_QUESTION)
        with pytest.raises(InputError, match="at most 200"):
            put("x" * (LONGEST_QUESTION + 1))
    assert len(sent) == 3
