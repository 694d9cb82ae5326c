"""Tells the operator that the program has had a fault, and offers the support file."""

from collections.abc import Callable
from pathlib import Path

from models.translation import _
from screens.widgets import Banner
from workstation.system.log import take_new_fault
from workstation.system.support import save_support_file


def support_file_notice(path: Path) -> str:
    return _(
        "Saved as {path}. Send it to whoever looks after this program. It holds no names or messages."
    ).format(path=path)


class FaultNotice(Banner):
    """Tells of a fault in this process or the engine's, until it is dismissed."""

    def __init__(self, folder: Path, changed: Callable[[], None]) -> None:
        super().__init__("fault")
        self._folder = folder
        self._changed = changed
        self._save = self.add_button(_("Save a support file"), self.save)
        self.add_button(_("Dismiss"), lambda: self._tell(""))

    def refresh(self) -> None:
        if take_new_fault():
            self._save.show()
            self._tell(_("▲  The program has had a fault. A support file helps to find its cause."))

    def save(self) -> None:
        try:
            outcome = support_file_notice(save_support_file(self._folder))
            self._save.hide()
        except OSError as error:
            outcome = _("The support file could not be saved: {strerror}.").format(strerror=error.strerror)
        self._tell(outcome)

    def _tell(self, text: str) -> None:
        self.say(text)
        self._changed()
