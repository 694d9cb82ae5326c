"""Asking for a file, without blocking the window."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QLabel, QPushButton, QWidget

from devices.board_files.media import PICTURE_SUFFIXES
from devices.recordings.suffixes import SUFFIXES
from devices.sound.files import SOUND_SUFFIXES
from devices.tables import TABLE_SUFFIXES
from models.errors import InputError
from models.translation import _
from screens.widgets import button, set_or_hide


def file_kind(name: str, suffixes: Sequence[str]) -> str:
    """Returns a dialog's filter for the suffixes that a reader names.

    Cameras and recorders write upper case, which some systems' dialogs tell from lower case.
    """
    patterns = [f"*{suffix}" for suffix in suffixes]
    return f"{name} ({' '.join([*patterns, *map(str.upper, patterns)])})"


def sound_files() -> str:
    return file_kind(_("Sounds and videos"), SOUND_SUFFIXES)


def pick_recordings(
    parent: QWidget, title: str, then: Callable[[list[Path]], object], many: bool = True
) -> None:
    pick_files(parent, title, file_kind(_("Recordings"), SUFFIXES), then, many)


def pick_files(
    parent: QWidget, title: str, kind: str, then: Callable[[list[Path]], object], many: bool
) -> None:
    """Asks for files of a `file_kind`, or of any kind if that is empty. All files are always on offer."""
    dialog = QFileDialog(parent, title, filter=";;".join(filter(None, [kind, _("All files (*)")])))
    dialog.setOption(QFileDialog.Option.HideNameFilterDetails)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles if many else QFileDialog.FileMode.ExistingFile)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.accepted.connect(lambda: then(sorted(Path(name) for name in dialog.selectedFiles())))
    dialog.open()


def pick_folder(parent: QWidget, title: str, then: Callable[[Path], object]) -> None:
    dialog = QFileDialog(parent, title, fileMode=QFileDialog.FileMode.Directory)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.accepted.connect(lambda: then(Path(dialog.selectedFiles()[0])))
    dialog.open()


def pick_picture(parent: QWidget, then: Callable[[Path], object]) -> None:
    kind = file_kind(_("Pictures"), PICTURE_SUFFIXES)
    pick_files(parent, _("Choose a photo"), kind, lambda paths: then(paths[0]), False)


def save_file(
    parent: QWidget, title: str, name: str, then: Callable[[Path], object], others: Sequence[str] = ()
) -> None:
    """Asks where to save a file, and gives the path to `then`.

    `others` are further suffixes that may be typed.
    """
    suffix = Path(name).suffix
    dialog = QFileDialog(parent, title, filter=" ".join(f"*{each}" for each in (suffix, *others)))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix.lstrip("."))
    dialog.selectFile(name)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.accepted.connect(lambda: then(Path(dialog.selectedFiles()[0])))
    dialog.open()


def load_button(
    parent: QWidget, title: str, load: Callable[[Path], Sequence[str]], remark: QLabel
) -> QPushButton:
    """Returns a button that picks and loads a file.

    `load` returns its warnings. `remark` shows them, or why the file was refused.
    """

    def attempt(paths: list[Path]) -> None:
        try:
            set_or_hide(remark, " ".join(load(paths[0])))
        except InputError as error:
            set_or_hide(remark, str(error))

    remark.hide()
    widget = button(
        _("Load a file"),
        lambda: pick_files(parent, title, file_kind(_("Text and tables"), TABLE_SUFFIXES), attempt, False),
    )
    widget.setAccessibleName(title)
    return widget
