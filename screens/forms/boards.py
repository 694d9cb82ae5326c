"""The editor of the patient's boards."""

from collections.abc import Callable
from functools import partial
from html import escape
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QKeyEvent
from PySide6.QtWidgets import QLayout, QLineEdit, QListWidget, QMenu, QPushButton, QSizePolicy, QWidget

from devices.board_files.reading import BOARD_SUFFIXES, BoardFile, read_boards
from models.boards import LONGEST_LABEL, Button, ButtonBoard
from models.translation import _
from screens.file_dialogs import file_kind, pick_files, save_file
from screens.forms.banked_phrases import import_phrases
from screens.forms.board_view import BoardView
from screens.forms.button_panel import ButtonPanel
from screens.forms.confirm import ConfirmForm
from screens.forms.form import Form
from screens.forms.waiting import Result, WaitingDialog
from screens.widgets import Scrolling, button, column, label, named, padded, row, set_or_hide, with_key
from workstation.records.values import Progress
from workstation.runs.board_preview import BoardPreview, way_to
from workstation.sessions.bedside import Bedside
from workstation.sessions.board_editing import BoardEditing, ButtonMedia, read_media

_LIST_WIDTH, _PANEL_WIDTH = 176, 356


class BoardsForm(Form):
    """Edits boards: the list on the left, the patient's view in the middle, the button on the right."""

    def __init__(self, parent: QWidget, session: Bedside) -> None:
        super().__init__(parent, _("Boards"))
        room = self.screen().availableSize()
        self.resize(min(1500, max(1240, room.width() - 40)), min(720, max(600, room.height() - 130)))
        self._session = session
        self._editing = editing = BoardEditing(session.store, session.chart)
        patient = session.chart.patient
        folder = session.store.patient_folder(patient.id)
        self._preview = BoardPreview(patient, session.chart.settings, folder, editing.controls)
        self._board_id = editing.boards.boards[0].id
        self._place = self._page = 0
        self._pages = 1
        self._shown_name = ""
        self._acting = False
        self._panel = ButtonPanel(editing, session, self._do)
        self._panel.file_picked.connect(self._when(self._take_file))
        self._panel.label_typed.connect(self._show_page)
        panel = Scrolling(self._panel)
        panel.setFixedWidth(_PANEL_WIDTH)
        panel.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Ignored)
        body = row(self._list_of_boards(), (self._middle(), 1), panel, gap=16)
        self._show()
        self.finished.connect(lambda: self._panel.stop_recording())
        self.present(body, self._save_all)
        self._view.setFocus()

    def reject(self) -> None:
        """Asks before changes are lost, since recordings of a voice that is going may not be made again."""
        self._do(self._finish)
        if self._editing.can_undo:
            ConfirmForm(
                self, _("The changes to the boards are not saved."), _("Discard them"), super().reject
            )
        else:
            super().reject()

    def closeEvent(self, event: QCloseEvent) -> None:
        # Only a person is asked. The program's own end is not held up.
        if event.spontaneous():
            super().closeEvent(event)
        else:
            super().reject()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Enter finishes a field, and not the whole editor.
        enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (enter and isinstance(self.focusWidget(), QLineEdit | QListWidget)):
            super().keyPressEvent(event)

    def _list_of_boards(self) -> QWidget:
        self._boards = named(_("Boards"), QListWidget())
        self._boards.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._boards.currentRowChanged.connect(
            self._when(lambda at: self._go(self._editing.boards.boards[at].id))
        )
        self._remove_board = button(
            _("Remove board"), self._when(lambda: self._editing.remove_board(self._board_id))
        )
        phrases = partial(import_phrases, self, self._editing, self._session, self._show)
        menu = QMenu(self)
        for title, action in (
            (_("Add boards from a file"), partial(self._pick, False)),
            (_("Replace all from a file"), partial(self._pick, True)),
            (_("Add a folder of banked phrases"), phrases),
            (_("Add the built-in boards"), self._editing.add_built_in),
            (_("Export"), lambda: save_file(self, _("Export"), "boards.obz", self._export, (".obf",))),
        ):
            menu.addAction(title, partial(self._do, action))
        files = QPushButton(_("Import, export"), autoDefault=False)
        files.setMenu(menu)
        new = button(_("New board"), self._when(self._add_board))
        boards = padded(column((self._boards, 1), new, self._remove_board, files, gap=8), 0)
        boards.setFixedWidth(_LIST_WIDTH)
        return boards

    def _middle(self) -> QLayout:
        self._name = named(_("Name of the board"), QLineEdit(maxLength=LONGEST_LABEL))
        self._name.editingFinished.connect(self._when(self._finish))
        self._view = view = BoardView()
        view.chosen.connect(self._when(lambda place: self._go(self._board_id, place)))
        view.entered.connect(self._when(self._enter))
        view.moved.connect(self._when(self._move))
        view.removed.connect(self._when(self._remove_button))
        view.turned.connect(self._when(self._turn))
        view.went_back.connect(self._when(self._go_back))
        view.file_dropped.connect(self._when(self._take_file))
        self._undo = with_key(
            button(_("Undo"), self._when(lambda: self._go(*self._editing.undo()))), "Ctrl+Z"
        )
        self._remove = button(_("Remove"), self._when(self._remove_button))
        self._page_number = label(role="quiet", wrap=False)
        self._page_turners = [
            named(name, button(sign, partial(self._when(self._turn), step)))
            for name, sign, step in ((_("Previous page"), "‹", -1), (_("Next page"), "›", 1))
        ]
        self._hint = label(role="quiet")
        self._remark = label(role="notice")
        new = button(_("New button"), self._when(self._add_button))
        previous, following = self._page_turners
        return column(
            row((self._name, 1), self._undo, gap=8),
            (view, 1),
            self._remark,
            self._hint,
            row(new, self._remove, None, previous, self._page_number, following, gap=8),
            gap=8,
        )

    @property
    def _board(self) -> ButtonBoard:
        return self._editing.boards.board(self._board_id)

    def _when(self, action: Callable[..., object]) -> Callable[..., None]:
        """Returns a slot that does the action with a signal's values."""
        return lambda *values: self._do(partial(action, *values))

    def _do(self, action: Callable[[], object]) -> None:
        """Keeps what was being typed or recorded, acts, and shows the result or the refusal."""

        def act() -> None:
            self._finish()
            action()

        # An action may move the focus, and a field that loses it would come here again.
        if self._acting:
            return
        self._acting = True
        boards, remark = self._editing.boards, self._editing.remark
        self._editing.remark = ""
        try:
            self.attempt(act)
            # A remark stands until the next change.
            if self._editing.boards is not boards and not self._editing.remark:
                remark = ""
            self._editing.remark = self._editing.remark or remark
            self._show()
        finally:
            self._acting = False

    def _finish(self) -> None:
        self._panel.finish()
        if self._name.text().split() != self._shown_name.split():
            self._shown_name = " ".join(self._name.text().split())
            self._editing.rename(self._board_id, self._shown_name)
            self._panel.show_button(self._board_id, self._place)

    def _save_all(self) -> None:
        self._finish()
        self._editing.save()

    def _go(self, board_id: str, place: int = 0) -> None:
        self._board_id = board_id
        self._place = place
        self._page = max(0, place) // self._preview.page_size

    def _show(self) -> None:
        boards = self._editing.boards
        ids = [each.id for each in boards.boards]
        if self._board_id not in ids:
            self._go(ids[0])
        if self._place >= len(self._board.buttons):
            self._go(self._board_id, len(self._board.buttons) - 1)
        opened = {ids[0], *(each.opens for each in boards.buttons())}
        names = [
            each.name if each.id in opened else _("{name} (no button opens it)").format(name=each.name)
            for each in boards.boards
        ]
        self._boards.blockSignals(True)
        if names != [self._boards.item(at).text() for at in range(self._boards.count())]:
            self._boards.clear()
            self._boards.addItems(names)
            for at, name in enumerate(names):
                self._boards.item(at).setToolTip(f"<p>{escape(name)}</p>")
        self._boards.setCurrentRow(ids.index(self._board_id))
        self._boards.blockSignals(False)
        self._shown_name = self._board.name
        if self._name.text() != self._shown_name:
            self._name.setText(self._shown_name)
        self._panel.show_button(self._board_id, self._place)
        self._show_page()
        self._hint.setText(self._hint_for(first=self._board_id == ids[0]))
        set_or_hide(self._remark, self._editing.remark)
        self._undo.setEnabled(self._editing.can_undo)
        self._remove.setEnabled(self._place >= 0)
        self._remove_board.setEnabled(self._board_id != ids[0])

    def _show_page(self, typed_label: str = "") -> None:
        boards = self._editing.boards
        if typed_label.strip():
            boards = self._editing.with_label(self._board_id, self._place, typed_label)
        page = self._preview.page(boards, self._board_id, self._page, self._editing.media)
        self._page = page.number
        self._pages = page.pages
        self._view.show_page(page, self._board.buttons, self._place)
        self._page_number.setText(
            _("Page {number} of {pages}").format(number=page.number + 1, pages=page.pages)
        )
        for each in (self._page_number, *self._page_turners):
            each.setVisible(page.pages > 1)

    def _hint_for(self, first: bool) -> str:
        hints = [
            _("Drag a button to move it, or use Ctrl and the arrow keys. Drop a photo or a sound on it.")
        ]
        if self._preview.stands_in:
            hints.append(_("This patient gets the words alone, without this grid and its pictures."))
        if self._preview.has_sides:
            hints.append(_("Blue and amber show which way to steer, so a colour is only an edge."))
        if first:
            hints.append(_("The first three phrases of the first board are also those of the small board."))
        return " ".join(hints)

    def _turn(self, step: int) -> None:
        self._page = (self._page + step) % self._pages
        first = self._page * self._preview.page_size
        self._place = first if first < len(self._board.buttons) else -1

    def _enter(self, place: int) -> None:
        if place >= 0 and (opens := self._board.buttons[place].opens):
            self._go(opens)
        else:
            self._panel.edit_label()

    def _go_back(self) -> None:
        way = way_to(self._editing.boards, self._board_id)[:-1]
        self._go(way[-1].opens if way else self._editing.boards.boards[0].id)

    def _add_board(self) -> None:
        self._go(self._editing.add_board(self._board_id, _("New board")))
        self._show()
        self._name.setFocus()
        self._name.selectAll()

    def _add_button(self, **content: object) -> None:
        buttons = self._board.buttons
        self._editing.set_buttons(
            self._board_id, [*buttons, Button.model_validate({"label": _("New button"), **content})]
        )
        self._go(self._board_id, len(buttons))
        self._show()
        self._panel.edit_label()

    def _remove_button(self) -> None:
        if self._place >= 0:
            self._editing.remove_button(self._board_id, self._place)

    def _move(self, place: int, to: int) -> None:
        self._editing.move_button(self._board_id, place, to)
        self._go(self._board_id, to)

    def _read(self, path: Path, read: Callable[[Progress], Result], take: Callable[[Result], object]) -> None:
        """Reads a file beside the window, and then takes its content as one step of the editing."""
        WaitingDialog(self, self._session.store, path, read, self._when(lambda result: take(result())))

    def _take_file(self, place: int, path: Path, read: Callable[[Path], ButtonMedia] = read_media) -> None:
        def take(media: ButtonMedia) -> None:
            content = self._editing.take_media(media)
            if place < 0:
                self._add_button(**content)
            else:
                self._editing.change_button(self._board_id, place, **content)
                self._go(self._board_id, place)

        self._read(path, lambda progress: read(path), take)

    def _pick(self, replaces: bool) -> None:
        kind = file_kind(_("Open Board Format"), BOARD_SUFFIXES)
        pick_files(self, _("Boards"), kind, self._when(lambda paths: self._import(paths[0], replaces)), False)

    def _import(self, path: Path, replaces: bool) -> None:
        def take(found: BoardFile) -> None:
            added_at = 0 if replaces else len(self._editing.boards.boards)
            self._editing.remark = self._editing.take_boards(found, path, replaces)
            self._go(self._editing.boards.boards[added_at].id)

        self._read(path, partial(read_boards, path), take)

    def _export(self, path: Path) -> None:
        def export() -> None:
            self._editing.remark = self._editing.export_file(path)

        self._do(export)
