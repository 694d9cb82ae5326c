"""Keeps the caregiver's window, and its dialogs, in a narrow panel beside the patient's display."""

from PySide6.QtCore import QChildEvent, QEvent, QMargins, QObject, QRect, Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QWidget

from screens.display.tiling import panel_tile
from screens.widgets import NARROW_BANNER_HEIGHT

_UNDER_THE_BANNER = NARROW_BANNER_HEIGHT + 16
# Or the second half of a double click on Finish would land on Finish now.
_OVER_THE_FOOTER = 52


class SidePanel(QObject):
    """Puts back whatever has been moved, enlarged or opened over the display."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._before: tuple[QRect, bool] | None = None
        """Where the window was before it became a panel, and whether it was maximized."""
        window.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Places a dialog before it appears, since even a moment over the display would hide a flash."""
        if isinstance(event, QChildEvent) and event.polished() and isinstance(event.child(), QDialog):
            event.child().installEventFilter(self)
        elif event.type() == QEvent.Type.Show and isinstance(watched, QDialog) and self.is_narrow:
            self._hold_dialog(watched)
        return False

    @property
    def is_narrow(self) -> bool:
        return self._before is not None

    def hold(self, dark: bool) -> None:
        """Keeps the window and its dialogs in the panel.

        In the `dark`, the bright title bar is pushed off the screen, where the desktop allows that.
        """
        window = self._window
        if self._before is None:
            self._before = window.normalGeometry(), window.isMaximized()
        if window.isMinimized():
            return
        if window.windowState() != Qt.WindowState.WindowNoState:
            window.setWindowState(Qt.WindowState.WindowNoState)
        self._place(window, panel_tile().marginsAdded(self._frame) if dark else panel_tile())
        for dialog in window.findChildren(QDialog):
            if dialog.isVisible():
                self._hold_dialog(dialog)

    def release(self) -> None:
        if self._before:
            (area, maximized) = self._before
            self._before = None
            self._window.setGeometry(area)
            if maximized:
                self._window.showMaximized()

    def _hold_dialog(self, dialog: QDialog) -> None:
        """Leaves the alarm in sight, unless the dialog needs that room too."""
        for form in dialog.findChildren(QFormLayout):
            form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapAllRows)
        # An explicit minimum overrules that of the layout.
        dialog.setMinimumSize(1, 1)
        room = self._window.geometry()
        frame = self._frame
        area = room.adjusted(0, _UNDER_THE_BANNER, 0, -_OVER_THE_FOOTER)
        if layout := dialog.layout():
            needed = layout.totalMinimumHeightForWidth(room.marginsRemoved(frame).width())
            highest = area.bottom() - needed - frame.top() - frame.bottom()
            area.setTop(max(room.top(), min(area.top(), highest)))
        self._place(dialog, area)

    @property
    def _frame(self) -> QMargins:
        """Returns the window's frame. It stands for a dialog's too, which is unknown until that shows."""
        handle = self._window.windowHandle()
        return handle.frameMargins() if handle else QMargins()

    def _place(self, window: QWidget, area: QRect) -> None:
        """Makes the window fill the area, with its frame."""
        if window.geometry() != (inside := area.marginsRemoved(self._frame)):
            window.setGeometry(inside)
