"""Works the window as a person would: by what its widgets say."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QDialog, QFileDialog, QLabel, QLineEdit, QTabWidget, QWidget

from screens.clinician_window import ClinicianWindow

_PATIENCE_MS = 240_000


def lines_of(listing):
    """The first line of each entry."""
    return [listing.item(place).text().split("\n")[0] for place in range(listing.count())]


class Clinician:
    def __init__(self, qtbot, store):
        self.qtbot, self.store = qtbot, store
        self.open()

    def open(self, seed=0):
        self.window = ClinicianWindow(self.store, seed=seed)
        self.qtbot.addWidget(self.window)
        self.window.resize(1280, 720)
        self.window.show()
        self.bedside = self.window.bedside

    def restart(self):
        self.window.close()
        self.open()

    def visible(self, kind):
        dialogs = [dialog for dialog in self.window.findChildren(QDialog) if dialog.isVisible()]
        return [widget for widget in (dialogs or [self.window])[-1].findChildren(kind) if widget.isVisible()]

    def says(self):
        return "\n".join(label.text() for label in self.visible(QLabel))

    def until(self, condition):
        def check():
            return bool(condition())

        try:
            self.qtbot.waitUntil(check, timeout=_PATIENCE_MS)
        except self.qtbot.TimeoutError:
            raise AssertionError(self.says()) from None

    def see(self, text):
        self.until(lambda: text in self.says())

    def button(self, text):
        found = [
            b
            for b in self.visible(QAbstractButton)
            if b.text().lstrip("0123456789 ") == text and b.isEnabled()
        ]
        return found[0] if found else None

    def click(self, *texts):
        for text in texts:
            self.until(lambda text=text: self.button(text))
            self.button(text).click()

    def field(self, name):
        def found():
            return [widget for widget in self.visible(QWidget) if widget.accessibleName() == name]

        self.until(found)
        return found()[0]

    def choose(self, name, text):
        box = self.field(name)
        index = box.findText(text, Qt.MatchFlag.MatchContains)
        assert index >= 0, text
        box.setCurrentIndex(index)

    def open_tab(self, title):
        (tabs,) = self.visible(QTabWidget)
        tabs.setCurrentIndex([tabs.tabText(place) for place in range(tabs.count())].index(title))

    def pick(self, paths):
        dialog = next(dialog for dialog in self.window.findChildren(QFileDialog) if dialog.isVisible())
        dialog.setDirectory(str(paths[0].parent))
        dialog.findChild(QLineEdit, "fileNameEdit").setText(" ".join(f'"{path.name}"' for path in paths))
        dialog.accept()

    def wait_for_idle(self):
        self.until(lambda: not self.bedside.busy)

    def simulate(self, description):
        next(
            a for a in self.button("Other simulations").menu().actions() if description in a.text()
        ).trigger()

    def add_patient(self, name):
        self.click("Add a patient")
        self.field("Name").setText(name)
        self.click("Save", "Continue")
