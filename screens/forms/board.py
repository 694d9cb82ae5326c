"""The fields that name one BrainFlow board."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QCompleter, QLineEdit, QWidget

from devices.amplifiers.amplifier import AmplifierChoice
from devices.amplifiers.boards import BOARDS, DEVICE_TITLES, serial_ports
from models.translation import _
from screens.widgets import choices, fields, label, named


class BoardFields(QWidget):
    """Asks for a BrainFlow board, and for the port or address that it needs."""

    def __init__(self, last: tuple[str, str, str], changed: Callable[[], object]) -> None:
        super().__init__()
        titles = {"": ""} | {name: board.title for name, board in BOARDS.items()}
        self._board = choices(_("Board"), titles, last[0])
        self._board.setEditable(True)
        self._board.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        if (search := self._board.completer()) and (field := self._board.lineEdit()):
            field.setPlaceholderText(_("Choose a board, or type to search"))
            # Half a name must not stand there for the board that was chosen before.
            field.editingFinished.connect(
                lambda: field.setText(self._board.itemText(self._board.currentIndex()))
            )
            search.setFilterMode(Qt.MatchFlag.MatchContains)
            search.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
        self._port = named(_("Port"), QComboBox(editable=True, minimumContentsLength=10))
        self._port.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._port.setEditText(last[1])
        self._device = QLineEdit(last[2])
        self._caption = label(wrap=False)
        self._rows = fields({_("Board"): self._board, _("Port"): self._port})
        self._rows.addRow(self._caption, self._device)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self.setLayout(self._rows)
        self.show_needed()
        self._board.currentIndexChanged.connect(self.show_needed)
        for signal in (self._board.currentIndexChanged, self._port.editTextChanged, self._device.textChanged):
            signal.connect(lambda: changed())

    def choice(self) -> AmplifierChoice | None:
        """Returns the chosen board, or None until all that it needs is filled in."""
        if (board := BOARDS.get(self._board.currentData())) is None:
            return None
        port = self._port.currentText().strip() if board.needs_port else ""
        device = self._device.text().strip() if board.device else ""
        if (board.needs_port and not port) or (board.device and not device):
            return None
        return AmplifierChoice("brainflow", self._board.currentData(), port=port, device=device)

    def show_needed(self) -> None:
        """Shows the fields that the board needs, and lists the ports anew. No port is ever preselected."""
        board = BOARDS.get(self._board.currentData())
        typed = self._port.currentText()
        self._rows.setRowVisible(self._port, bool(board and board.needs_port))
        self._rows.setRowVisible(self._device, bool(board and board.device))
        if board and board.device:
            self._caption.setText(str(DEVICE_TITLES[board.device]))
            self._device.setAccessibleName(str(DEVICE_TITLES[board.device]))
        self._port.blockSignals(True)
        self._port.clear()
        self._port.addItems(serial_ports())
        self._port.setEditText(typed)
        self._port.blockSignals(False)
