import threading

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit, QProgressBar

from devices.board_files import phrase_folder
from tests.sound_files import phrase_files
from workstation.store.patient_files.own_boards import recordings_of


def choose_folder(user, folder):
    actions = user.button("Import, export").menu().actions()
    next(each for each in actions if each.text() == "Add a folder of banked phrases").trigger()
    user.pick([folder])


def test_a_relative_cancels_once_and_then_imports_a_folder_and_names_a_memo(user, tmp_path, monkeypatch):
    user.add_patient("Simulated speaker")
    user.click("Communicate")
    user.open_tab("Set up")
    user.click("Boards")
    read, threads, go_on = phrase_folder.imported_recording, [], threading.Event()

    def slowly(path):
        threads.append(threading.current_thread())
        if len(threads) == 3:
            go_on.wait(60)
        return read(path)

    monkeypatch.setattr(phrase_folder, "imported_recording", slowly)
    choose_folder(user, phrase_files(tmp_path / "Dad"))
    user.until(lambda: [bar.value() for bar in user.visible(QProgressBar)] == [25])
    user.click("Import")
    user.see("still being read")
    user.click("Cancel")
    go_on.set()
    threads[0].join()
    assert len(threads) == 3
    assert not user.button("Undo")

    choose_folder(user, tmp_path / "Dad")
    user.see("To import: 3. Left out: 4. Cannot be read: 1.")
    table = user.field("Banked phrases")
    table.editItem(table.item(4, 1))
    QTest.keyClicks(field := table.findChild(QLineEdit), "See you soon")
    QTest.keyClick(field, Qt.Key.Key_Return)
    user.see("To import: 4.")
    table.item(6, 0).setCheckState(Qt.CheckState.Checked)
    assert table.item(1, 0).checkState() == Qt.CheckState.Unchecked
    assert "Sleep well (1).opus has the same words" in table.item(1, 3).text()
    user.click("Import")
    user.see("Phrases imported: 4.")
    user.click("Save")
    chart = user.bedside.chart
    kept = recordings_of(user.store, chart.patient, chart.settings)
    assert set(kept) == {"Thank you", "Sleep well", "See you soon", "Grüß dich"}
