"""What a patient puts aside or keeps reaches the store with the selection that did it."""

import numpy as np
import pytest

from devices.amplifiers.no_cap import NoCap
from paradigms import symbols as cell
from paradigms.applications import writing_options as option
from tests.switch_presses import Scan
from tests.writer import WORDS, Writer
from workstation.records.run_plan import Intent, RunPlan
from workstation.runs.stored_run import StoredRun
from workstation.sessions.board_editing import BoardEditing
from workstation.sessions.chart import Chart
from workstation.store.patient_files.own_boards import boards_of, keep_phrase


def by_options(*path):
    return Intent("choose", " > ".join([cell.OPTIONS, *path]), application_name=cell.SPELLER)


def after_a_crash(store, scan):
    """Returns the patient in their next run. The last one was never ended."""
    plan = RunPlan("free", scan.stored.record.session_id, settings=scan.stored.settings)
    return Writer(shell=StoredRun(store, plan, NoCap(0.0, True), np.random.default_rng(0)).application)


def kept_phrases(store, patient):
    return boards_of(store, patient, store.settings(patient.id)).kept_phrases


@pytest.mark.parametrize("paradigm", ["switch", pytest.param("switch-by-ear", marks=pytest.mark.long)])
def test_a_switch_puts_a_letter_aside_and_a_crash_after_any_step_loses_nothing(store, paradigm):
    scan = Scan(store, paradigm)
    scan.go_on(900, Intent("write", "HI ANN"), by_options(option.DRAFTS, option.PUT_ASIDE))
    (letter,) = after_a_crash(store, scan).drafts
    assert letter.strip() == "HI ANN"
    scan.go_on(900, Intent("write", "NO"), by_options(option.DRAFTS, "<draft0>"))
    writer = after_a_crash(store, scan)
    assert (writer.shell.page.text, [each.strip() for each in writer.drafts]) == (letter, ["NO"])
    writer.choose(cell.DELETE)
    assert (writer.shell.page.text.strip(), writer.drafts) == ("NO", [letter])
    scan.go_on(900, by_options(option.CORRECT, "<word0>", option.REPLACE))
    assert after_a_crash(store, scan).shell.page.text.strip() == "ANN"
    scan.go_on(900, by_options(option.WAIT))
    assert [each.text for each in store.messages(scan.patient.id)] == ["Wait, I am writing"]
    assert (scan.stored.record.utterances, store.written_messages(scan.patient.id)) == (1, "")


def test_a_crash_during_a_written_answer_keeps_the_text_that_waited(store):
    scan = Scan(store)
    scan.go_on(900, Intent("write", "HI"))
    scan.engine.restart_trial()
    scan.shell.ask("What now?", in_writing=True)
    scan.go_on(900, Intent("write", "NO"))
    assert after_a_crash(store, scan).shell.page.text.split() == ["HI", "NO"]


def test_a_kept_phrase_is_there_in_the_next_run_until_a_caregiver_removes_it(store):
    scan = Scan(store)
    chart = Chart(store, lambda: None)
    chart.open(scan.patient)
    scan.go_on(900, Intent("write", "GO ON"), by_options(option.KEEP))
    chart.save_settings(chart.settings.changed(chime=True))
    writer = after_a_crash(store, scan)
    assert writer.choose(cell.MENU, cell.PHRASES, cell.MORE, "My phrases", "Go on").text == "Go on"
    editing = BoardEditing(store, chart)
    editing.set_buttons(editing.boards.boards[-1].id, [])
    keep_phrase(store, scan.patient.id, "Kept while the editor was open")
    editing.save()
    assert kept_phrases(store, scan.patient) == ["Kept while the editor was open"]
    assert boards_of(store, scan.patient, chart.settings).phrases == WORDS.phrases


def test_boards_that_cannot_be_read_are_never_replaced(store):
    scan = Scan(store)
    keep_phrase(store, scan.patient.id, "Mine")
    name = store.settings(scan.patient.id).boards_file
    (store.patient_folder(scan.patient.id) / name).write_text("{")
    keep_phrase(store, scan.patient.id, "Another")
    assert store.settings(scan.patient.id).boards_file == name
    writer = after_a_crash(store, scan)
    writer.choose("X", cell.OPTIONS, option.KEEP)
    assert writer.shell.page.remark == WORDS.prompts["boards_lost"]
