"""The Amplifier page, and the dialogs that take files."""

from types import SimpleNamespace

import numpy as np
import pytest

from devices.amplifiers.amplifier import AmplifierChoice
from paradigms.layout import presets
from paradigms.wording import wording
from screens.forms.form import Form
from screens.forms.words import WordsForm
from screens.settings_tabs.grid_editor import GridEditor
from screens.widgets import column
from tests.connector_outlets import connectors, numbered, sending
from tests.format_files import NOISE, edf_file, openbci_text, trigger_line, xdf_file, xdf_stream
from workstation.offline.recordings import stored_recording
from workstation.records.prescription import Prescription
from workstation.sessions.caregiver import CaregiverSession
from workstation.store.computer.amplifier_setup import AmplifierSetup, allows_local_network


def test_a_board_is_connected_and_its_channel_map_is_kept(user, tmp_path, monkeypatch):
    user.click("Try the simulated patient")
    user.see("Connected to")
    user.choose("Board", "Ganglion, dongle")
    assert (user.field("Port").currentText(), user.field("MAC address").text()) == ("", "")
    assert user.button("Connect the board") is None
    user.choose("Board", "Test signal")
    user.click("Connect the board")
    user.see("16 EEG channels at 250 Hz")
    user.click("Channel map")
    user.field("Channel map").item(0, 1).setText("C3")
    user.click("Save")
    user.see("'C3' is on 2 inputs")
    (tmp_path / "cap.csv").write_text("Channel;Label\n1;PZ\n2;oz\n")
    user.click("Load a file")
    user.pick([tmp_path / "cap.csv"])
    user.click("Save")
    user.see("2 EEG channels at 250 Hz")
    assert user.bedside.engine.amplifier.montage.eeg == ["Pz", "Oz"]
    choice, setup = user.bedside.engine.choice, AmplifierSetup.load(user.store.folder)
    assert (setup.completed(choice), setup.last_board[0]) == (choice, "SYNTHETIC_BOARD")
    assert (setup.local_network, choice.sends_markers) == (False, False)
    user.click("Send our markers over LSL, for a lab's recorder (they reveal what is spelt)")
    user.until(lambda: user.bedside.engine.choice and user.bedside.engine.choice.sends_markers)
    # The tests' own LSLAPICFG keeps discovery on this computer.
    user.click("Also search the local network")
    user.see("LSLAPICFG is set")
    assert allows_local_network(user.store.folder)
    # Switched off again, as the page sees it without that variable: a new engine takes the board over.
    monkeypatch.setattr("screens.pages.amplifier.own_configuration", lambda: None)
    engine = user.bedside.engine.warm_up()
    user.click("Also search the local network")
    user.see("2 EEG channels at 250 Hz")
    assert (engine.gone, allows_local_network(user.store.folder)) == (True, False)


@pytest.mark.long
def test_a_patient_who_was_set_up_on_a_unicorns_numbers_keeps_them(user):
    unicorn, cap, bedside = connectors()["Unicorn, split"], numbered("EEG", 8), user.bedside
    with sending(unicorn, 390):
        user.add_patient("A")
        user.click("Search")
        user.until(lambda: bedside.engine.streams)
        user.choose("EEG stream", unicorn.name)
        bedside.chart.models = [SimpleNamespace(channels=cap)]
        user.button("Connect").click()
        bedside.chart.reload()
        user.see("8 EEG channels")
        assert bedside.engine.amplifier.montage.eeg == cap

        choice = AmplifierChoice("lsl", unicorn.identity)
        daily = Prescription(amplifier=choice, amplifier_name="", cap=cap, paradigm="matrix")
        CaregiverSession(bedside, bedside.chart.patient, daily).start()
        user.until(lambda: bedside.engine.amplifier)
        found = bedside.engine.amplifier.montage.eeg
        bedside.leave()
    assert found == cap


def test_files_are_previewed_and_their_markers_given_a_meaning(user, tmp_path):
    eeg = xdf_stream(1, "EEG", NOISE[:, :2] * 1e-6, np.arange(1000) / 100, 100, ["Cz", "Pz"])
    markers = xdf_stream(2, "Markers", ["<b>odd,1", "even", "even", "start"], [1, 2, 3, 4])
    (tmp_path / "a.xdf").write_bytes(xdf_file(eeg, markers))
    (tmp_path / "b.xdf").write_bytes(xdf_file(markers))
    user.add_patient("A")
    user.click("Continue without an amplifier", "Import")
    user.pick([tmp_path / "a.xdf", tmp_path / "b.xdf"])
    user.see("Files that can be read: 1 of 2")
    assert "b.xdf holds no EEG" in user.says()
    details = user.field("Details").toPlainText()
    assert [text for text in ("2 EEG channels at 100 Hz", "Cz, Pz", "unit") if text not in details] == []
    user.click("Import")
    user.see("No marker has a meaning yet")
    user.choose("Meaning of <b>odd,1", "Target")
    user.choose("Meaning of even", "Non-target")
    user.click("Import")
    user.wait_for_idle()
    (run,) = user.bedside.chart.runs
    assert (run.source, run.stimuli, run.targets) == ("a.xdf", 3, 1)


def test_a_file_with_numbered_channels_gets_its_electrodes_names(user, tmp_path):
    (tmp_path / "raw.txt").write_text(openbci_text(5, NOISE[:, :3]))
    user.add_patient("A")
    user.click("Continue without an amplifier", "Import")
    user.pick([tmp_path / "raw.txt"])
    user.click("Name the channels")
    for line, name in enumerate(["cz", "", "Pz"]):
        user.field("Channel map").item(line, 1).setText(name)
    user.click("Save")
    assert user.field("Details").toPlainText().endswith("EEG: Cz, –, Pz\nNot used: Marker")
    user.choose("Meaning of 7", "Target")
    user.click("Import")
    user.wait_for_idle()
    assert stored_recording(user.store, *user.bedside.chart.runs).montage.eeg == ["Cz", "Pz"]


def test_a_channels_role_is_corrected_in_the_preview_and_kept(user, tmp_path):
    path = edf_file(tmp_path / "a.edf", ["Fp1", "Cz", "Pz", "X1"], {"TRIG": trigger_line([7])}, (-3200, 3200))
    user.add_patient("A")
    user.click("Continue without an amplifier", "Import")
    user.pick([path])
    user.click("Channel roles")
    user.choose("Fp1", "Eye movements")
    user.choose("X1", "EEG")
    user.click("Save")
    assert user.field("Details").toPlainText().endswith("Cz, Pz, X1\nEye movements: Fp1\nNot used: TRIG")
    user.choose("Meaning of 7", "Target")
    user.click("Import")
    user.wait_for_idle()
    montage = stored_recording(user.store, *user.bedside.chart.runs).montage
    assert (montage.eeg, montage.near_eyes) == (["Cz", "Pz", "X1"], ["EOG Fp1"])


def test_phrases_and_layouts_are_loaded_from_files(user, tmp_path):
    (tmp_path / "a.csv").write_bytes("Ja;Nein\nÄ;_\n".encode("utf-16"))
    (tmp_path / "b.csv").write_bytes('Phrase\n"Ja, bitte"\nMüde\n'.encode("cp1252"))
    saved, form, editor = {}, Form(user.window, "Matrix"), GridEditor(presets()["English"])
    form.present(column(editor), lambda: saved.update(cells=editor.cells()))
    user.click("Load a file")
    user.pick([tmp_path / "a.csv"])
    user.click("Save")
    WordsForm(user.window, user.bedside.chart.settings, wording("en"), saved.update)
    user.field("Load: Phrase board").click()
    user.pick([tmp_path / "b.csv"])
    user.see("Windows-1252")
    user.click("Save")
    assert (saved["cells"], saved["phrases"]) == ([["Ja", "Nein"], ["Ä", "_"]], ["Ja, bitte", "Müde"])
