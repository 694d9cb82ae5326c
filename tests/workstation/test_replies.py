"""How a stored reply reaches the patient, and what is saved about it."""

import json
from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pytest

from devices.amplifiers.no_cap import NoCap
from devices.mail.account import Account
from devices.mail.fetching import Mail
from devices.mail.plain_text import Body
from devices.mail.sending import Thread
from models.errors import InputError
from paradigms import symbols as cell
from paradigms.applications.replies import REPLIES
from paradigms.interfaces import Utterance
from paradigms.wording import wording
from tests.mail_servers import ANNA, BEN, NOWHERE
from tests.sound_server import wait_for
from workstation.live.correspondence.replies import letter_text, reply_keeper
from workstation.records.rows import Patient
from workstation.records.run_plan import RunPlan
from workstation.runs.stored_run import StoredRun
from workstation.store.patient_files.connections import (
    CONNECTIONS,
    Connections,
    Contact,
    connections,
    save_connections,
)

ACCOUNT = Account("paul@bed.test", "s3cret", NOWHERE, NOWHERE)
SETUP = Connections(account=ACCOUNT, contacts=[Contact(name="Anna", address=ANNA)])
NEWS = "New mail from Anna"


@pytest.fixture
def patient(store):
    return store.add_patient(Patient(name="Paul"))


def run_with_a_reply(store, patient, **plan):
    save_connections(store, patient.id, SETUP)
    settings = store.settings(patient.id)
    settings = settings.changed(paradigm="switch", switch=settings.switch.model_copy(update={"key": "Space"}))
    plan = RunPlan("free", store.add_session(patient).id, settings=settings, **plan)
    stored = StoredRun(store, plan, NoCap(0.0, False), np.random.default_rng(0))
    stored.add_message(stored.message_of(Utterance("message", "Tea?", "Anna")).changed(kind="received"))
    return stored


def news_after(stored, *symbols):
    found = []
    for symbol in symbols:
        stored.run.on_selection(*stored.run.task.choose(symbol))
        found.append(stored.application.page.news)
    return found


@pytest.mark.parametrize(("by_ear", "news"), [(False, [NEWS, NEWS, "", ""]), (True, [NEWS, "", "", ""])])
def test_the_patient_is_told_once_between_trials_and_reading_is_saved(store, patient, by_ear, news):
    stored = run_with_a_reply(store, patient)
    reply_keeper(store, stored, Connections(), by_ear)
    assert not stored.application.page.news
    assert news_after(stored, *"ABCD") == news
    news_after(stored, cell.MENU, REPLIES, cell.MENU)
    assert store.messages(patient.id, kind="received")[0].done


@pytest.mark.parametrize(("by_ear", "at_rest"), [(False, NEWS), (True, "")])
def test_at_rest_nothing_is_spoken_and_the_news_waits_for_waking(store, patient, by_ear, at_rest):
    stored = run_with_a_reply(store, patient)
    reply_keeper(store, stored, Connections(), by_ear)
    assert news_after(stored, cell.REST, None, None, None, cell.WAKE[1]) == [*[at_rest] * 4, NEWS]


def test_nothing_is_told_until_the_night_is_over(store, patient):
    stored = run_with_a_reply(store, patient)
    reply_keeper(store, stored, Connections(), False)
    assert news_after(stored, cell.NIGHT, None, cell.WAKE[1], cell.MENU) == ["", "", "", NEWS]


def test_nothing_is_fetched_for_a_patient_who_may_not_send(store, patient):
    assert (
        reply_keeper(store, run_with_a_reply(store, patient, applications=("speller",)), SETUP, False) is None
    )


def test_a_failure_that_will_not_pass_becomes_a_warning(store, patient):
    unencrypted = SETUP.changed(account=replace(ACCOUNT, incoming=replace(NOWHERE, security="none")))
    keeper = reply_keeper(store, run_with_a_reply(store, patient), unencrypted, False)
    wait_for(lambda: keeper.warning)
    keeper.close()
    assert (
        keeper.warning
        == "The patient's mail cannot be fetched. The connection to 127.0.0.1 is not encrypted."
    )


def test_links_and_attachments_are_only_mentioned():
    mail = Mail("key", ANNA, "Look", Thread("", ()), None)
    text = letter_text(mail, Body("At https://127.0.0.1:9/a?b=c. Nice!", attached=True), wording("en"))
    assert text.splitlines() == ["Look", "At (link). Nice!", wording("en").prompts["attached"]]


def test_a_contacts_mail_is_fetched_from_when_their_address_was_first_saved(store, patient):
    def since_after_saving(setup):
        save_connections(store, patient.id, setup)
        return [each.since for each in connections(store, patient.id).contacts]

    (first,) = since_after_saving(SETUP)
    both = SETUP.changed(contacts=[Contact(name="Annie", address=ANNA), Contact(name="Ben", address=BEN)])
    anna, ben = since_after_saving(both)
    assert first == anna < ben
    assert since_after_saving(both.changed(account=replace(ACCOUNT, address="new@bed.test")))[0] > ben


def test_a_file_with_apprise_addresses_still_opens_and_no_password_is_ever_printed(store, patient):
    old = {"contacts": [{"name": "Ben", "url": "jsons://127.0.0.1:9/ben"}], "controls": []}
    (store.patient_folder(patient.id) / CONNECTIONS).write_text(json.dumps(old))
    setup = connections(store, patient.id)
    assert (setup.contacts[0].url, setup.receives_mail) == ("jsons://127.0.0.1:9/ben", False)
    assert "s3cret" not in repr(SETUP)


def test_a_contact_cannot_have_the_patients_own_address():
    with pytest.raises(InputError, match="own address"):
        SETUP.changed(contacts=[Contact(name="Anna", address="Paul@bed.test")])


def test_a_reply_that_was_read_on_a_full_disk_is_stored_as_read_once_there_is_room(
    store, patient, monkeypatch
):
    stored = run_with_a_reply(store, patient)
    reply_keeper(store, stored, Connections(), False)
    with monkeypatch.context() as full:
        full.setattr(store, "transaction", Mock(side_effect=OSError("No space left")))
        news_after(stored, cell.MENU, REPLIES, cell.MENU)
    stored.look_after_disk()
    assert store.messages(patient.id, kind="received")[0].done
