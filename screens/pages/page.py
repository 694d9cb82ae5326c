"""What every step of the wizard has."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtWidgets import QPushButton, QWidget

from models.translation import Text, _
from screens.widgets import button
from screens.wizard import Wizard


@dataclass(frozen=True)
class MainAction:
    """What the green button says and does."""

    title: Text
    run: Callable[[], object] | None
    """None while it cannot be done."""
    offers_next: bool = False
    """Also show a plain button that leads to the next step, where the main one does something else."""
    other: "MainAction | None" = None
    """A plain button beside it."""


NO_ACTION = MainAction("", None)


class Page(QWidget):
    """The base of the clinician's pages."""

    question: Text = ""
    wants_traces = False

    def __init__(self, wizard: Wizard) -> None:
        super().__init__()
        self.wizard = wizard
        self.session = wizard.session

    def action_button(self, title: Text, action: Callable[[], object]) -> QPushButton:
        return button(title, lambda: self.wizard.attempt(action))

    def enter(self) -> None:
        """Loads what the page shows, as it comes into view."""

    def on_event(self, news: object) -> None:
        """Handles a report from the engine, or the end of a job."""

    def refresh(self) -> None:
        """Follows the session's state. This is called often, so it reads no files."""

    @property
    def wants_movement(self) -> bool:
        """Whether it draws a small movement's live signal just now."""
        return False

    @property
    def may_leave(self) -> bool:
        return True

    def main_action(self) -> MainAction:
        return MainAction(_("Continue"), self.wizard.advance)
