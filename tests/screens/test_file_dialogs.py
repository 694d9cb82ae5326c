import pytest
from PySide6.QtWidgets import QFileDialog, QListView, QWidget

from screens.file_dialogs import pick_files, sound_files


@pytest.fixture
def window(qtbot):
    qtbot.addWidget(widget := QWidget())
    return widget


def test_a_dialog_lists_its_kind_in_either_case_and_offers_all_files(qtbot, window, tmp_path):
    for name in ("memo.m4a", "REC001.WAV", "unnamed"):
        (tmp_path / name).touch()
    pick_files(window, "", sound_files(), print, False)
    dialog = window.findChild(QFileDialog)
    dialog.setDirectory(str(tmp_path))
    view = dialog.findChild(QListView, "listView")

    def listed():
        model, root = view.model(), view.rootIndex()
        return {model.index(row, 0, root).data() for row in range(model.rowCount(root))}

    qtbot.waitUntil(lambda: listed() == {"memo.m4a", "REC001.WAV"})
    sounds, everything = dialog.nameFilters()
    # Qt's own dialog ignores case, but a system's may not.
    assert {"*.wav", "*.WAV"} <= set(sounds.replace("(", " ").split())
    assert everything == "All files (*)"
    dialog.reject()
