"""The note from the last Finish, and the list of calls and requests."""

import sqlite3
from datetime import timedelta

import pytest

from tests.clinic_stores import quiet
from tests.messages import add_talker, say
from workstation.progress.overview import standings
from workstation.records.rows import backdated, now
from workstation.sessions.handover import read_handover, tick_off, when
from workstation.store.archives.packing import Contents, pack
from workstation.store.archives.unpacking import look_into, unpack
from workstation.store.store import Store


@pytest.fixture
def run(store):
    return add_talker(store)


@pytest.fixture
def clinic(tmp_path):
    with Store(tmp_path / "clinic") as opened:
        yield opened


def listed(store, run):
    return [(each.text, each.warning) for each in read_handover(store, run.patient_id).entries]


def notes(store, run):
    return [each.text for each in read_handover(store, run.patient_id).notes]


def finish(store, run, hours_ago, note):
    with backdated(timedelta(hours=hours_ago)):
        store.note_finish(run.patient_id, note)


def test_a_call_is_listed_with_the_need_that_followed_and_with_where_it_hurts(store, run):
    answered = now() - timedelta(minutes=58)
    for minutes in (60, 59):
        say(store, run, minutes, "help", acknowledged=answered)
    say(store, run, 57, "told", "I am here")
    say(store, run, 56, "phrase", "I am cold", "What do you need?")
    say(store, run, 55.5, "retraction", "I did not mean: I am cold")
    say(store, run, 55, "phrase", "I am in pain", "What do you need?")
    say(store, run, 54, "phrase", "My leg hurts badly", "Where?")
    say(store, run, 50, "message", "Please ring Tom")
    assert listed(store, run) == [
        ("Please ring Tom", ""),
        ("Called for help 2 times: I am in pain · My leg hurts badly", ""),
    ]


def test_what_comes_long_after_a_call_is_not_its_need(store, run):
    say(store, run, 120, "help", acknowledged=now() - timedelta(minutes=119))
    say(store, run, 60, "phrase", "I am thirsty")
    assert listed(store, run) == [("I am thirsty", ""), ("Called for help", "")]


def test_what_nobody_may_know_of_comes_first(store, run):
    say(store, run, 300, "help")
    say(store, run, 200, "answer", "No", "Shall I leave?", unheard=True)
    say(store, run, 100, "not sent", "Private words", "Tom")
    say(store, run, 10, "phrase", "I am cold")
    assert listed(store, run) == [
        ("A message to Tom", "It did not work."),
        ("Shall I leave? → No", "Not heard: there was no sound."),
        ("Called for help", "Nobody answered this call."),
        ("I am cold", ""),
    ]


def test_a_call_that_was_acknowledged_only_at_the_next_start_still_stands_out(store, run):
    say(store, run, 300, "help")
    store.acknowledge_calls()
    ((text, warning),) = listed(store, run)
    assert (text, warning[:-6]) == ("Called for help", "Nobody answered until ")


@pytest.mark.parametrize("kind", ["told", "received", "draft", "answer", "unanswered", "sending", "sent"])
def test_only_the_patients_requests_are_listed(store, run, kind):
    say(store, run, 5, kind, "Give me more morphine", "Tom")
    assert listed(store, run) == []


def test_the_last_day_is_that_of_the_patients_last_words(store, run):
    say(store, run, 60 * 100, "phrase", "Long ago")
    say(store, run, 60 * 95, "phrase", "That morning")
    say(store, run, 60 * 72, "phrase", "That night")
    say(store, run, 5, "received", "Hello", "Tom")
    assert [text for text, _ in listed(store, run)] == ["That night", "That morning"]


def test_a_tick_can_be_taken_off_and_a_later_need_opens_a_call_again(store, run):
    def entry():
        (only,) = read_handover(store, run.patient_id).entries
        return only

    say(store, run, 5, "help")
    for done in (True, False, True):
        tick_off(store, entry(), done)
        assert entry().done is done
    assert store.has_open_calls()
    say(store, run, 1, "phrase", "I need suction")
    assert not entry().done


def test_a_note_outlasts_an_empty_session_and_a_crash_but_not_a_finished_day(store, run):
    say(store, run, 60 * 73, "phrase", "Good night")
    finish(store, run, 72, "The left ear is sore")
    finish(store, run, 60, "")
    say(store, run, 60 * 50, "phrase", "Said before a crash")
    store.save_note(run.session_id, "For the clinic alone")
    assert notes(store, run) == ["The left ear is sore"]
    finish(store, run, 48, "")
    assert notes(store, run) == []


def test_the_notes_of_the_last_day_all_stay(store, run):
    finish(store, run, 9, "From the night")
    say(store, run, 60 * 5, "phrase", "Good morning")
    finish(store, run, 1, "From the morning")
    assert notes(store, run) == ["From the morning", "From the night"]
    assert notes(store, add_talker(store)) == []


def test_a_disk_that_refuses_is_complained_of_only_if_there_is_a_note(store, run):
    store.database.execute("PRAGMA query_only = ON")
    store.note_finish(run.patient_id, "")
    with pytest.raises(sqlite3.OperationalError):
        store.note_finish(run.patient_id, "Important")


def test_a_time_is_given_with_its_day():
    days = [when(now().astimezone().replace(hour=12, minute=5) - timedelta(days=n)) for n in range(3)]
    assert days[:2] == ["Today 12:05", "Yesterday 12:05"]
    assert days[2].startswith("20")


def test_a_tick_after_a_weekly_file_goes_in_the_next_and_no_older_file_undoes_it(
    store, run, clinic, tmp_path
):
    def week(name):
        pack(store, path := tmp_path / name, run.patient_id, Contents(free_eeg=False, only_new=True), quiet)
        return path

    say(store, run, 5, "phrase", "I am cold")
    unpack(clinic, first := week("1.bciw"), quiet)
    tick_off(store, read_handover(store, run.patient_id).entries[0], True)
    finish(store, run, 0, "Slept well")
    unpack(clinic, week("2.bciw"), quiet)
    for each in (clinic, store):
        unpack(each, first, quiet)
        (entry,) = read_handover(each, run.patient_id).entries
        assert (entry.done, notes(each, run)) == (True, ["Slept well"])


def test_what_others_said_and_drafts_count_as_nothing_that_the_patient_said(store, run, clinic, tmp_path):
    say(store, run, 5, "message", "Said")
    before = standings(store)
    for kind in ("told", "received", "draft"):
        say(store, run, 0, kind, "Not said", "Tom")
    assert (store.written_messages(run.patient_id), standings(store)) == ("Said", before)
    pack(store, path := tmp_path / "a.bciw", run.patient_id, Contents(free_eeg=False), quiet)
    assert look_into(clinic, path, quiet).messages == 1
