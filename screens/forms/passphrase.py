"""The passphrase of an archive that is about to be saved."""

from PySide6.QtWidgets import QLineEdit, QWidget

from models.errors import InputError
from models.translation import _
from screens.widgets import captioned, column, label, named, tick
from workstation.store.archives.archive_file import require_passphrase


def secret_field(name: str) -> QLineEdit:
    return named(name, QLineEdit(echoMode=QLineEdit.EchoMode.Password, maxLength=200))


class Passphrase(QWidget):
    """The fields for a passphrase, which is asked for unless someone takes the tick away."""

    def __init__(self) -> None:
        super().__init__()
        self.wanted = tick(_("Encrypt with a passphrase"))
        self._first, self._again = secret_field(_("Passphrase")), secret_field(_("Type it again"))
        self.wanted.setChecked(True)
        for field in (self._first, self._again):
            self.wanted.toggled.connect(field.setEnabled)
        hint = label(_("Keep it apart from this computer. Without it, nobody can open the file."), "quiet")
        self.setLayout(column(self.wanted, captioned(self._first, self._again), hint))

    @property
    def typed(self) -> bool:
        return bool(self._first.text() or self._again.text())

    def entered(self) -> str:
        """Returns the checked passphrase, or an empty one if none is wanted."""
        if not self.wanted.isChecked():
            return ""
        if self._first.text() != self._again.text():
            raise InputError(_("The two entries differ."))
        require_passphrase(self._first.text())
        return self._first.text()
