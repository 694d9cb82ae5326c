import threading
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
import soundfile
from PIL import Image
from PySide6.QtCore import QMimeData, QPoint, QPointF, QSize, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QWidget

from devices.board_files.pictures import PictureReader
from models.boards import shipped_boards
from models.evidence.random_cues import STATEMENT_EVIDENCE
from paradigms import symbols as cell
from paradigms.interfaces import Choice
from screens.forms.boards import BoardsForm
from tests.devices.test_board_sets import set_of, square, zipped
from tests.patient_screens import drawn
from tests.screens.clinician import Clinician
from workstation.protocols.registry import find_paradigm, usable_paradigms
from workstation.records.rows import Patient
from workstation.records.run_plan import RunPlan
from workstation.records.settings import Settings
from workstation.runs.board_preview import BoardPreview
from workstation.runs.sample_scene import sample_scene
from workstation.runs.tasks import application_for
from workstation.sessions.chart import Chart
from workstation.store.patient_files.own_boards import boards_of

LEFT, CONTROL = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier


class Relative(Clinician):
    """Has the editor alone, since a whole window would start an engine that nothing here needs."""

    def open(self):
        self.store.add_patient(patient := Patient(name="Simulated reader"))
        self.bedside = SimpleNamespace(store=self.store, chart=Chart(self.store, lambda: None))
        self.bedside.chart.open(patient)
        self.window = QWidget()
        self.qtbot.addWidget(self.window)
        BoardsForm(self.window, self.bedside)


@pytest.fixture
def user(qtbot, store):
    return Relative(qtbot, store)


@pytest.fixture
def view(user):
    return user.field("Buttons")


def labels(view):
    return [each.label.removesuffix("\u00a0›") for each in view.cells]


def at(view, label):
    return (view.cells[labels(view).index(label)].area.center() + view.screen_area.topLeft()).toPoint()


def drag(view, label, onto):
    end = at(view, onto)
    QTest.mousePress(view, LEFT, pos=at(view, label))
    QTest.mouseMove(view, end)
    QTest.mouseRelease(view, LEFT, pos=end)


def drop(view, url, label):
    """Offers to move the file there, and returns what the editor does with it."""
    content = QMimeData()
    content.setUrls([url])
    actions = Qt.DropAction.MoveAction | Qt.DropAction.CopyAction
    for kind in (QDragEnterEvent, QDropEvent):
        event = kind(QPointF(at(view, label)), actions, content, LEFT, Qt.KeyboardModifier.ShiftModifier)
        QApplication.sendEvent(view, event)
    return event.dropAction() if event.isAccepted() else None


def saved(user):
    return boards_of(user.store, user.bedside.chart.patient, user.bedside.chart.settings)


@pytest.mark.parametrize(
    ("paradigm", "two_steps", "way", "board_id", "page"),
    [
        ("matrix", False, [], "first", 0),
        ("checkerboard", True, [cell.MORE], "first", 1),
        ("switch", False, ["Pain", "Head"], "how-bad", 0),
        ("imagery", False, [cell.MORE], "first", 1),
    ],
)
def test_the_editor_draws_what_the_patient_gets_pixel_for_pixel(
    qapp, store, paradigm, two_steps, way, board_id, page
):
    store.add_patient(patient := Patient(name="Simulated reader", language="en"))
    settings = Settings(paradigm=paradigm).within("look", two_steps=two_steps, colours="yellow")
    speller, folder = (
        find_paradigm(paradigm).speller(settings, "en", None, 0),
        store.patient_folder(patient.id),
    )
    shell = application_for(
        RunPlan("use", ""), settings, patient, None, speller, np.random.default_rng(0), store
    )
    for symbol in (cell.PHRASES, *way):
        shell.offer()
        shell.accept(Choice(symbol, 0.99, 20, evidence=STATEMENT_EVIDENCE))
    real = replace(sample_scene(settings, "en", folder, False, shell)[0], chosen="")
    shown = BoardPreview(patient, settings, folder, []).page(
        boards_of(store, patient, settings), board_id, page, {}
    )
    assert np.array_equal(drawn(shown.scene)[0], drawn(real)[0])


@pytest.mark.parametrize("paradigm", usable_paradigms())
def test_every_paradigm_has_buttons_to_edit(qapp, tmp_path, paradigm):
    preview = BoardPreview(Patient(name="Simulated reader"), Settings(paradigm=paradigm), tmp_path, [])
    page = preview.page(shipped_boards("en", "", ["Tea"]), "first", 0, {})
    assert page.places["Tea"] == 0
    assert {"Tea", "Help"} <= {text for text, _, _ in drawn(page.scene, size=(320, 180))[1]}


def test_buttons_move_by_mouse_and_by_keys_also_between_pages_and_undo_shows_what_it_undid(user, view):
    first, second, third, fourth, fifth = labels(view)[:5]
    drag(view, first, third)
    assert labels(view)[:3] == [second, third, first]
    drag(view, first, "Help")
    QTest.keyClick(view, Qt.Key.Key_Down, CONTROL)
    assert (labels(view)[:4], labels(view)[6]) == ([second, third, fourth, fifth], first)
    drag(view, second, "More")
    user.see("Page 2 of 2")
    assert labels(view)[0] == second
    drag(view, "People", "More")
    assert labels(view)[15] == "People"
    QTest.keyClick(view, Qt.Key.Key_Delete)
    assert "People" not in labels(view)
    QTest.mouseClick(view, LEFT, pos=at(view, "Pain"))
    QTest.mouseDClick(view, LEFT, pos=at(view, "Pain"))
    assert labels(view)[0] == "Head"
    user.click("Undo")
    assert user.field("Label").text() == "People"
    user.click("Save")
    assert [each.label for each in saved(user).boards[0].buttons[15:17]] == ["People", "Care"]


def test_a_dropped_photo_and_sound_a_symbol_and_a_colour_are_saved_and_typing_is_not_lost(
    user, view, tmp_path
):
    Image.new("RGB", (50, 50), "blue").save(tmp_path / "dog.jpg")
    soundfile.write(tmp_path / "dog.WAV", 0.1 * np.sin(np.arange(9000)), 16_000)
    (tmp_path / "note.txt").write_text("Rex")
    second = labels(view)[1]
    user.field("Label").selectAll()
    QTest.keyClicks(user.field("Label"), "Rex")
    assert not drop(view, QUrl("http://127.0.0.1/dog.jpg"), "Rex")
    assert drop(view, QUrl.fromLocalFile(tmp_path / "dog.jpg"), "Rex") == Qt.DropAction.CopyAction
    user.until(lambda: user.button("Save"))
    picture = (
        view.grab()
        .toImage()
        .pixelColor(at(view, "Rex") - QPoint(round(0.37 * view.cells[0].area.width()), 0))
    )
    assert picture.blue() > 200 > 50 > picture.red()
    assert not list(user.store.folder.rglob("picture-*"))
    drop(view, QUrl.fromLocalFile(tmp_path / "dog.WAV"), "Rex")
    user.until(lambda: user.button("Save"))
    drop(view, QUrl.fromLocalFile(tmp_path / "note.txt"), "Rex")
    user.see("note.txt cannot be read as a picture")
    QTest.mouseClick(view, LEFT, pos=at(view, second))
    user.field("Green").click()
    user.click("Choose a symbol")
    user.field("Search").setText("xqzv")
    user.see("No symbol was found")
    user.field("Search").setText("Kitten")
    user.click("Use this symbol", "Save")
    rex, other = saved(user).boards[0].buttons[:2]
    assert (rex.label, rex.icon, bool(rex.picture), bool(rex.recording)) == ("Rex", "", True, True)
    assert (other.label, other.icon, other.colour) == (second, "cat", "#a5d6a7")


def test_a_file_of_boards_is_read_beside_the_window_and_can_be_cancelled(user, tmp_path, monkeypatch):
    def add():
        user.button("Import, export").menu().actions()[0].trigger()
        user.pick([tmp_path / "set.obz"])

    def held_up(reader, content, megapixels):
        begun.append(threading.current_thread())
        assert go_on.wait(20)
        return content

    begun = []
    go_on = threading.Event()
    monkeypatch.setattr(PictureReader, "megapixels", lambda reader, content: 1.0)
    monkeypatch.setattr(PictureReader, "png", held_up)
    (tmp_path / "set.obz").write_bytes(zipped(set_of([square(red) for red in range(3)])))
    add()
    user.until(lambda: begun)
    user.see("Reading set.obz")
    user.click("Cancel")
    go_on.set()
    begun[0].join()
    assert len(begun) == 1
    assert not user.button("Undo")
    add()
    user.see("1 board was taken in")
    assert user.button("Undo")


def test_all_of_the_editor_is_in_sight_on_a_small_screen(user, view):
    view.window().resize(1240, 600)
    QApplication.processEvents()
    assert view.window().size() == QSize(1240, 600)
    for each in user.visible(QAbstractButton):
        assert each.visibleRegion().boundingRect() == each.rect(), each.text()


def test_looking_changes_nothing_and_cancel_asks_about_words_that_are_only_typed(user, view):
    for key in (Qt.Key.Key_Right, Qt.Key.Key_PageDown, Qt.Key.Key_Return):
        QTest.keyClick(view, key)
    QTest.mouseClick(view, LEFT, pos=at(view, "Back"))
    assert (user.field("Name of the board").text(), user.button("Undo")) == ("Phrases", None)
    QTest.keyClicks(user.field("Says"), "Ouch")
    user.click("Cancel", "Discard them")
    assert not user.bedside.chart.settings.boards_file
