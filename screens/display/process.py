"""The patient display's process. It does nothing but show frames on time and say when it did."""

import gc
import time
from collections import deque

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, QSize, Qt, QTimer
from PySide6.QtGui import QGuiApplication, QKeyEvent, QScreen

from devices.desktop import foreground
from paradigms.interfaces import Stimulus
from paradigms.switch.steps import ScanStep
from screens.display.painting import paint_scene
from screens.display.surfaces import best_surface
from screens.display.switch_keys import SwitchKeys, key_name
from screens.display.tiling import can_tile, display_flags, display_tile
from workstation.engine.presenter import Onset, Scene
from workstation.live.messages.display_and_sound import (
    ANSWER_KEY,
    AnswerKey,
    DisplayClosed,
    DisplayCovered,
    DisplayState,
    Focus,
    InFront,
    OpenDisplay,
    ReleaseDisplay,
    Schedule,
    UncoverDisplay,
    Withdraw,
)
from workstation.system.processes import Pipe

_LISTEN_MS = 8
# The margins hold nothing, so a window may reach this far in.
_MARGIN = 0.025
_ASK_WINDOWS_EVERY_S = 0.25
_PLACE_EVERY_S = 0.5
# A floating display leaves the alarm at the top of the window behind it in sight.
_FLOATS_AT = QPoint(40, 150)


def serve_beside_panel(pipe: Pipe) -> None:
    """Serves a window that makes way for the display on a single screen."""
    serve(pipe, may_tile=True)


def serve(pipe: Pipe, may_tile: bool = False) -> None:
    application = QGuiApplication([])
    application.setQuitOnLastWindowClosed(False)
    display = PatientDisplay(pipe, may_tile)
    application.screenRemoved.connect(display.monitor_removed)
    application.screenAdded.connect(lambda screen: display.monitor_added())
    # A sweep over every imported object could cost a frame.
    gc.freeze()
    application.exec()
    display.surface.destroy()


def second_monitor() -> QScreen | None:
    return next((s for s in QGuiApplication.screens() if s is not QGuiApplication.primaryScreen()), None)


def _on_windows() -> bool:
    return QGuiApplication.platformName() == "windows"


def _pressed_key(event: QEvent) -> str:
    if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and not event.isAutoRepeat():
        return key_name(event)
    return ""


class PatientDisplay(QObject):
    """Shows each scheduled stimulus on time, and reports its true onset to the engine."""

    def __init__(self, pipe: Pipe, may_tile: bool = False) -> None:
        super().__init__()
        self._pipe = pipe
        self._may_tile = may_tile and can_tile()
        self._tiled = False
        self._placed_s = 0.0
        self.surface = best_surface()
        self.surface.setTitle("Patient display")
        self._scene = Scene()
        self._simulated = False
        self._coming: deque[Schedule] = deque()
        self._lit: Stimulus | None = None
        self._prepared: Schedule | None = None
        """The stimulus whose frame is waiting out of sight."""
        self._dark_at_s = 0.0
        self._stale = self._visible = self._unplugged = self._full_screen = False
        self._own_monitor: QScreen | None = None
        self._in_front = QRect()
        """The operator's window, if it has had the focus since this one did."""
        self._covered = self._has_focus = False
        self._ask_windows_s = 0.0
        self._switch = SwitchKeys(self._send)
        self.surface.installEventFilter(self)
        self._timer = QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        self._timer.start(0)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if self._switch.takes(event):
            return True
        key = _pressed_key(event)
        # On one monitor this display may hide the window, and its button for the alarm.
        if key == ANSWER_KEY:
            self._send(AnswerKey())
        if key == "Esc" or event.type() == QEvent.Type.Close:
            event.ignore()
            self.surface.hide()
            self._send(DisplayClosed())
            return True
        if event.type() in (QEvent.Type.Expose, QEvent.Type.Resize):
            self._stale = True
        return False

    def monitor_removed(self, screen: QScreen) -> None:
        """Hides the display when its monitor is unplugged.

        The system would move the flashes over the operator's window, where the patient cannot see them.
        """
        if screen is self._own_monitor:
            self._own_monitor = None
            self._unplugged = True
            self._visible = False
            self.surface.hide()
            self._send(DisplayState(False, unplugged=True))

    def monitor_added(self) -> None:
        if self._unplugged and second_monitor():
            self._open(self._full_screen)
            self._lift()

    def _tick(self) -> None:
        try:
            while self._pipe.poll():
                self._take(self._pipe.recv())
        except (EOFError, OSError):
            QGuiApplication.exit()
            return
        if self._visible != self.surface.isExposed() and not self._unplugged:
            self._visible = self._stale = self.surface.isExposed()
            self._send(DisplayState(self._visible, tiled=self._tiled))
        self._keep_place()
        self._look_for_cover()
        if self._switch.key and self._has_focus != self._has_keyboard():
            self._has_focus = not self._has_focus
            self._send(Focus(self._has_focus))
        # A frame handed over now appears at the next refresh: half a frame from now, on average.
        lead_s = 0.5 / self.surface.screen().refreshRate() if self.surface.synchronized else 0.001
        self._advance(time.perf_counter() + lead_s)
        changes = [self._coming[0].wall_s] if self._coming else []
        changes += [self._dark_at_s] if self._lit else []
        waits_ms = [int(1000 * (change_s - lead_s - time.perf_counter())) for change_s in changes]
        self._timer.start(max(0, min([_LISTEN_MS, *waits_ms])))

    def _keep_place(self) -> None:
        """Goes back to its tile after it was moved, or after the screen or its task bar has changed."""
        if self._tiled and self._visible and time.perf_counter() > self._placed_s + _PLACE_EVERY_S:
            self._placed_s = time.perf_counter()
            if self.surface.geometry() != display_tile():
                self.surface.setGeometry(display_tile())

    def _has_keyboard(self) -> bool:
        return foreground.has_keyboard(self.surface.winId()) if _on_windows() else self.surface.isActive()

    def _look_for_cover(self) -> None:
        """Tells the engine when the display is covered or uncovered. A covered window counts as exposed."""
        hidden = self._windows_shows_another() if _on_windows() else self._behind_operator()
        if (covered := self._visible and hidden) != self._covered:
            self._covered = covered
            self._send(DisplayCovered(covered))

    def _windows_shows_another(self) -> bool:
        """Asks Windows what is on top, since there the display can be in front without the focus."""
        if not self._visible or time.perf_counter() < self._ask_windows_s:
            return self._covered
        self._ask_windows_s = time.perf_counter() + _ASK_WINDOWS_EVERY_S
        return foreground.is_covered(self.surface.winId())

    def _behind_operator(self) -> bool:
        """Returns whether the operator's window overlaps the board and has had the focus more recently."""
        # Wayland tells no window where it is.
        apart = self._own_monitor and QGuiApplication.platformName().startswith("wayland")
        if self.surface.isActive() or apart:
            self._in_front = QRect()
        margin = round(_MARGIN * self.surface.height())
        board = self.surface.geometry().adjusted(margin, margin, -margin, -margin)
        return board.intersects(self._in_front)

    def _come_to_front(self) -> None:
        self.surface.raise_()
        self.surface.requestActivate()
        self._lift()

    def _lift(self) -> None:
        """Gets on top where Windows refuses the focus, as at log-in, when nobody has pressed anything."""
        if _on_windows():
            foreground.lift(self.surface.winId())

    def _advance(self, now_s: float) -> None:
        if self._lit and now_s >= self._dark_at_s:
            self._lit = None
            self._stale = True
        if self._coming and now_s >= self._coming[0].wall_s:
            due = self._coming.popleft()
            # After a hiccup, catching up would crowd flashes together. The overdue ones are dropped.
            if not self._visible or now_s > due.wall_s + max(due.stimulus.duration_s, 0.05):
                self._send(Onset(due.number, None))
                return
            if self._stale or self._prepared is not due:
                self._prepare(due.stimulus)
            self._lit = due.stimulus
            self._present()
            shown_s = time.perf_counter()
            self._dark_at_s = shown_s + due.stimulus.duration_s
            self._send(Onset(due.number, shown_s - due.wall_s))
        elif self._stale and self._visible:
            self._prepare(self._lit)
            self._present()
        elif self._visible and self._next_change_is_a_stimulus() and self._prepared is not self._coming[0]:
            # Drawing takes longer on a busy computer. Done ahead, it cannot delay the onset.
            self._prepared = self._coming[0]
            self._prepare(self._prepared.stimulus)

    def _next_change_is_a_stimulus(self) -> bool:
        return bool(self._coming) and (not self._lit or self._coming[0].wall_s < self._dark_at_s)

    def _prepare(self, lit: Stimulus | None) -> None:
        self.surface.prepare(
            lambda painter, area: paint_scene(painter, area, self._scene, lit, None, self._simulated)
        )

    def _present(self) -> None:
        self._stale = False
        self._prepared = None
        self.surface.present()

    def _take(self, message: object) -> None:
        match message:
            case Scene():
                self._scene = message
                self._stale = True
            case Schedule():
                self._coming.append(message)
            case Withdraw():
                if self._lit and (self._lit.classes or isinstance(self._lit.look, ScanStep)):
                    self._dark_at_s = 0.0
                while self._coming:
                    self._send(Onset(self._coming.popleft().number, None))
            case OpenDisplay(full_screen, simulated, keys):
                self._simulated = simulated
                self._stale = True
                self._switch.listen_for(*keys)
                self._open(full_screen)
                if self._own_monitor:
                    self._lift()
                else:
                    self._come_to_front()
            case InFront(area):
                self._in_front = QRect(*area) if area else QRect()
            case UncoverDisplay() if self._covered:
                self._come_to_front()
            case ReleaseDisplay() if not self._own_monitor:
                self._unplugged = False
                self.surface.hide()

    def _open(self, full_screen: bool) -> None:
        self._own_monitor = second_monitor()
        self._full_screen = full_screen
        self._unplugged = False
        screen = self._own_monitor or QGuiApplication.primaryScreen()
        tiled = self._may_tile and not (full_screen or self._own_monitor)
        if tiled != self._tiled:
            # Hidden, it is reported anew as it shows.
            self._tiled = tiled
            self._visible = False
            self.surface.hide()
            self.surface.setFlags(display_flags(tiled))
        if full_screen or second_monitor():
            self.surface.setScreen(screen)
            self.surface.setGeometry(screen.geometry())
            self.surface.setCursor(Qt.CursorShape.BlankCursor)
            self.surface.showFullScreen()
        elif not self.surface.isExposed():
            room = screen.availableGeometry()
            self.surface.unsetCursor()
            floating = QRect(
                room.topLeft() + _FLOATS_AT, QSize(round(0.6 * room.width()), round(0.7 * room.height()))
            )
            self.surface.setGeometry(display_tile() if tiled else floating)
            self.surface.showNormal()

    def _send(self, message: object) -> None:
        try:
            self._pipe.send(message)
        except OSError:
            QGuiApplication.exit()
