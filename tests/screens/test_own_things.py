import subprocess
from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest
import soundfile
from PIL import Image
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QLineEdit

from devices.board_files.reading import read_boards
from paradigms.switch.gate import SwitchGate, SwitchSettings
from screens.display.switch_keys import SwitchKeys
from tests.other_room import mail_server
from tests.screens.clinician import lines_of
from tests.screens.test_daily import Caregiver
from workstation.records.settings import Settings
from workstation.safety.rules import new_hazard
from workstation.sessions.board_editing import BoardEditing
from workstation.store.archives.packing import pack
from workstation.store.patient_files.connections import connections
from workstation.store.patient_files.own_boards import boards_of


def open_set_up(user, title):
    user.click("Communicate")
    user.open_tab("Set up")
    user.click(title)


def typed(user, name, text):
    user.field(name).setText(text)
    user.field(name).editingFinished.emit()


def key_event(kind, key, text, time_ms, repeats=False):
    event = QKeyEvent(kind, key, Qt.KeyboardModifier.NoModifier, text, repeats)
    event.setTimestamp(round(time_ms))
    return event


def test_a_relative_builds_a_board_with_a_photo_and_a_recording_and_exports_it(user, tmp_path):
    Image.new("RGB", (50, 50), "blue").save(tmp_path / "dog.jpg")
    soundfile.write(tmp_path / "dog.flac", 0.1 * np.sin(np.arange(9000)), 16_000)
    user.add_patient("Simulated reader")
    open_set_up(user, "Boards")
    user.click("New board")
    typed(user, "Name of the board", "Pets")
    user.click("New button")
    typed(user, "Label", "Rex")
    typed(user, "Says", "Bring Rex in")
    user.click("Choose a photo")
    user.pick([tmp_path / "dog.jpg"])
    user.click("Choose a sound file")
    user.pick([tmp_path / "dog.jpg"])
    user.see("dog.jpg cannot be read as a sound")
    user.click("Choose a sound file")
    user.pick([tmp_path / "dog.flac"])
    user.click("Remove", "Undo")
    next(each for each in user.button("Import, export").menu().actions() if each.text() == "Export").trigger()
    dialog = next(each for each in user.window.findChildren(QFileDialog) if each.isVisible())
    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(tmp_path / "all.obz"))
    dialog.accept()
    user.see("Saved as all.obz")
    user.click("Save")
    chart = user.bedside.chart
    saved = boards_of(user.store, chart.patient, chart.settings)
    (rex,) = saved.boards[-1].buttons
    assert (saved.boards[0].buttons[-1].label, rex.speech) == ("Pets", "Bring Rex in")
    assert read_boards(tmp_path / "all.obz").boards.boards[-1].buttons[0].picture == rex.picture
    pack(user.store, tmp_path / "p.bciw", chart.patient.id, False, lambda share: None)
    assert all(name.encode() in (tmp_path / "p.bciw").read_bytes() for name in (rex.picture, rex.recording))


def test_the_editor_loses_nothing_to_a_stray_key_and_asks_about_a_recording_of_other_words(user, tmp_path):
    soundfile.write(tmp_path / "yes.wav", 0.1 * np.sin(np.arange(9000)), 16_000)
    user.add_patient("Simulated reader")
    open_set_up(user, "Boards")
    user.click("Choose a sound file")
    user.pick([tmp_path / "yes.wav"])
    user.until(lambda: user.button("Listen"))
    (label := user.field("Label")).setText("I am not in pain")
    label.setFocus()
    QTest.keyClick(label, Qt.Key.Key_Return)
    QTest.keyClick(label, Qt.Key.Key_Escape)
    user.see("The changes to the boards are not saved.")
    user.click("Cancel", "Save")
    user.see("“I am not in pain” still has the recording of its earlier words.")
    assert not user.bedside.chart.settings.boards_file
    user.click("Save", "Boards", "Remove", "Cancel", "Discard them", "Boards")
    assert (user.field("Label").text(), bool(user.button("Listen"))) == ("I am not in pain", True)
    assert user.window.page._intent_phrase.itemText(0) == "I am not in pain"


def test_pain_can_still_be_reported_without_its_last_board_and_after_all_were_replaced(user, tmp_path):
    user.add_patient("Simulated reader")
    editing = BoardEditing(user.store, user.bedside.chart)
    editing.remove_board("since")
    editing.remove_board("care")
    assert [(b.speech, b.opens) for b in editing.boards.board("how-bad").buttons][2] == (
        "It is strong, 6 out of 10.",
        "",
    )
    assert "Care" not in [each.label for each in editing.boards.buttons()]
    (tmp_path / "b.obf").write_text('{"buttons": [{"label": "Tea"}]}')
    editing.take_boards(read_boards(tmp_path / "b.obf"), tmp_path / "b.obf", replaces=True)
    editing.add_built_in()
    assert [board.name for board in editing.boards.boards[1:4]] == ["Phrases", "Pain: where?", "How bad?"]


def test_the_microphone_records_a_phrase(ear, user, tmp_path):
    soundfile.write(tmp_path / "tone.wav", 0.3 * np.sin(2 * np.pi * 440 * np.arange(96_000) / 48_000), 48_000)
    user.add_patient("Simulated speaker")
    open_set_up(user, "Boards")
    # The test's sound server has no other input than what it plays.
    user.click("Record")
    subprocess.run(["paplay", tmp_path / "tone.wav"], check=True)
    user.click("Stop", "Save")
    chart = user.bedside.chart
    name = boards_of(user.store, chart.patient, chart.settings).boards[0].buttons[0].recording
    samples, rate_hz = soundfile.read(user.store.patient_folder(chart.patient.id) / name)
    assert np.abs(np.fft.rfft(samples)).argmax() * rate_hz / len(samples) == pytest.approx(440, abs=10)


def test_flashes_beyond_wcag_need_a_confirmation_once(user):
    user.click("Try the simulated patient", "Calibration", "Display")
    user.see("That is within WCAG 2.3.1")
    user.field("In use: from the left").setValue(30)
    user.see("beyond the screen's edge")
    user.field("In use: width").setValue(70)
    user.click("Save", "Settings")
    user.open_tab("Flashes")
    user.choose("What lights up", "background")
    user.click("Save")
    user.see("8.0 flashes a second")
    assert user.bedside.chart.settings.matrix.highlight == "glyph"
    user.click("I am a clinician, have weighed this risk for this patient, and confirm it", "Save")
    settings = user.bedside.chart.settings
    assert (settings.matrix.highlight, settings.look.left) == ("background", 0.3)
    assert user.store.audit_trail(1)[0][2] == "flashes beyond WCAG 2.3.1 confirmed"
    user.bedside.change_settings(rest_after=4)


def test_a_contact_is_tried_and_saved_outside_the_database_and_archives(user, tmp_path):
    user.add_patient("Simulated writer")
    open_set_up(user, "Contacts and room")
    user.open_tab("Contacts")
    with mail_server() as (url, mails):
        user.field("Name 1").setText("Anna")
        user.field("Address 1").setText(url)
        user.click("Send a test")
        user.see("This address is not encrypted")
        user.click("Allow addresses that are not encrypted", "Send a test")
        user.see("The server has taken it")
    user.click("Save")
    assert (len(mails), connections(user.store, user.bedside.chart.patient.id).contacts[0].url) == (1, url)
    pack(user.store, tmp_path / "all.bciw", None, True, lambda share: None)
    assert b"ward.test" not in (tmp_path / "all.bciw").read_bytes()


def test_a_contact_or_a_control_that_could_never_work_is_not_saved(user):
    user.add_patient("Simulated writer")
    open_set_up(user, "Contacts and room")
    user.open_tab("Contacts")
    steps = [
        ("Name 2", "Anna", "Fill in “Address 2”, or empty its row."),
        ("Address 2", "anna@ward", "“anna@ward” is no mail address"),
        ("Address 2", "anna@ward.test", "Enter the patient's own mail address and password first."),
        ("Address 2", "nothing://anna", "Anna: Apprise does not understand this address."),
        ("Address 2", "json://127.0.0.1:9", "Anna: This address is not encrypted."),
    ]
    for field, text, refusal in steps:
        user.field(field).setText(text)
        user.click("Save")
        user.see(refusal)
    user.click("Allow addresses that are not encrypted")
    user.open_tab("Room")
    user.field("Control 1").setText("Lamp")
    user.field("Target 1").setText("room/lamp")
    user.click("Save")
    user.see("Lamp: Set up the MQTT server first")
    assert not connections(user.store, user.bedside.chart.patient.id).contacts


@pytest.mark.long
def test_a_real_key_drives_daily_use_without_a_cap_from_whichever_field_has_the_focus(qtbot, user):
    user.add_patient("Simulated presser")
    open_set_up(user, "Switch")
    QTest.keyClick(user.field("Key"), Qt.Key.Key_F8)
    user.field("Each step of a scan").setValue(20)
    user.open_tab("More")
    user.field("Must be held for").setValue(0)
    user.field("Ignore another press for").setValue(0)
    user.click("Save", "Daily set-up", "Writing", "Save the set-up")
    user.see("Daily use on this computer now opens")
    user.bedside.change_settings(countdown_s=0)
    user.bedside.chart.save_settings(user.bedside.chart.settings.within("switch", step_s=5))
    user.window.close()

    carer = Caregiver(qtbot, user.store)
    carer.click("Boards", "New button", "Save", "Start")
    carer.see("The switch has not been pressed yet")

    def on(symbol):
        return (view := carer.bedside.engine.view) and symbol in view.beliefs

    def is_said():
        return carer.bedside.engine.view.scene.page.said

    def press():
        qtbot.wait(500)
        QTest.keyClick(carer.window.windowHandle(), Qt.Key.Key_F8)
        qtbot.wait(450)

    # The first option of the menu, and then the first row and its first button.
    for wanted in ("<phrases>", "I_am_in_pain", "I_am_in_pain"):
        carer.until(partial(on, wanted))
        press()
    # Then each cue that confirms it. Eight are more than a steady user needs.
    for _cue in range(8):
        carer.until(lambda: is_said() or on("I_am_in_pain"))
        if not is_said():
            press()
    carer.until(lambda: "I am in pain" in " ".join(lines_of(carer.field("History"))))
    assert "not been pressed" not in carer.says()
    carer.application.close()


def test_a_switch_that_sends_space_is_left_to_a_typist_but_not_for_ever(qtbot, monkeypatch):
    clock, sent, field = [0.0], [], [""]
    monkeypatch.setattr("screens.display.switch_keys.time.perf_counter", lambda: clock[0])
    keys = SwitchKeys(sent.append, lambda: bool(field[0]))
    keys.key = "Space"

    def taken(after_s, key, text):
        qtbot.waitUntil(lambda: not (sent and sent[-1].down))
        clock[0] += after_s
        kinds = (QEvent.Type.KeyPress, QEvent.Type.KeyRelease)
        return all([keys.takes(key_event(kind, key, text, 1000 * clock[0])) for kind in kinds])  # noqa: C419

    assert not taken(0, Qt.Key.Key_A, "a")
    assert [taken(1.5, Qt.Key.Key_Space, " ") for _ in range(2)] == [False, True]
    field[0] = "Are you"
    assert [taken(after_s, Qt.Key.Key_Space, " ") for after_s in (10, 60)] == [False, True]
    qtbot.waitUntil(lambda: not sent[-1].down)
    assert [key.down for key in sent] == [True, False] * 2


@pytest.mark.parametrize(
    ("keys_at_s", "counted_s"),
    [
        # A capital is a press or a release that Qt has not marked as a repeat.
        ("P0 r1 p1 R2 P2 r3 p3 R4 P4 r5 p5 R6 P6 R7", []),
        ("P0 r1 p1 R2 P2 R3", [0]),
        ("r0 p0 r1 p1 R2 P3 R4", [3]),
        ("R0 P0 r1 p1 R2", []),
        ("P0 r1 p1 p8 R9", [8]),
    ],
)
def test_a_held_key_is_one_press_however_it_repeats_and_none_if_it_was_down_before(
    qtbot, monkeypatch, keys_at_s, counted_s
):
    clock, sent, gate = [0], [], SwitchGate(SwitchSettings())
    monkeypatch.setattr("screens.display.switch_keys.time", SimpleNamespace(perf_counter=lambda: clock[0]))
    keys = SwitchKeys(sent.append)
    keys.key = "F8"
    for mark, second in keys_at_s.split():
        kind, clock[0] = QEvent.Type.KeyPress if mark in "Pp" else QEvent.Type.KeyRelease, int(second)
        assert keys.takes(key_event(kind, Qt.Key.Key_F8, "", 1000 * clock[0], repeats=mark.islower()))
    qtbot.waitUntil(lambda: not sent[-1].down)
    assert [began_s for key in sent if (began_s := gate.take(key.down, key.wall_s)) is not None] == counted_s


def test_the_switch_presses_no_button_that_has_its_key(qapp):
    keys, asked = SwitchKeys(print), key_event(QEvent.Type.ShortcutOverride, Qt.Key.Key_F12, "", 0)
    keys.key = "F12"
    asked.ignore()
    assert (keys.takes(asked), asked.isAccepted()) == (True, True)


def test_a_switch_that_could_not_call_is_refused(user):
    user.add_patient("Simulated presser")
    open_set_up(user, "Switch")
    user.choose("During EEG use, the switch", "Calls for help")
    user.click("Save")
    user.see("Click on Key, and press the switch.")
    QTest.keyClick(user.field("Key"), Qt.Key.Key_F12)
    user.click("Save")
    user.see("F12 answers the alarm.")
    user.click("No switch", "Save")
    assert (user.bedside.chart.settings.switch, user.button("No switch")) == (SwitchSettings(), None)


def test_a_hazard_cannot_be_set_while_another_paradigm_is_chosen():
    before = Settings(paradigm="pass2d")
    assert "beyond WCAG" in new_hazard(before, before.within("matrix", highlight="background"))
    assert not new_hazard(before, before.changed(paradigm="matrix"))
