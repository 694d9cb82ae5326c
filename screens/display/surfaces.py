"""The two kinds of window that a frame can be shown in."""

import os
import sys
from collections.abc import Callable

from PySide6.QtCore import QPoint, QRect, QRectF
from PySide6.QtGui import QBackingStore, QOffscreenSurface, QOpenGLContext, QPainter, QSurfaceFormat, QWindow
from PySide6.QtOpenGL import QOpenGLPaintDevice

_GL_RENDERER = 0x1F01
_SOFTWARE_RENDERERS = ("llvmpipe", "softpipe", "swiftshader", "software", "gdi generic")
_CARD_DEVICES = ("/dev/dri", "/dev/nvidiactl", "/dev/dxg")

Draw = Callable[[QPainter, QRectF], object]


class Surface(QWindow):
    """A window whose frames are drawn ahead and presented on demand."""

    synchronized = False
    """Whether `present` waits for the monitor's refresh."""

    def prepare(self, draw: Draw) -> None:
        """Draws a frame out of sight."""
        raise NotImplementedError

    def present(self) -> None:
        """Returns once the prepared frame has gone to the screen."""
        raise NotImplementedError


class OpenGlSurface(Surface):
    """Presents with the monitor's refresh."""

    synchronized = True

    def __init__(self) -> None:
        super().__init__()
        wanted = QSurfaceFormat()
        wanted.setSwapInterval(1)
        wanted.setStencilBufferSize(8)
        self.setSurfaceType(QWindow.SurfaceType.OpenGLSurface)
        self.setFormat(wanted)
        self._context = QOpenGLContext(self)
        self._context.setFormat(wanted)
        self._context.create()

    def prepare(self, draw: Draw) -> None:
        self._context.makeCurrent(self)
        device = QOpenGLPaintDevice(self.size() * self.devicePixelRatio())
        device.setDevicePixelRatio(self.devicePixelRatio())
        with QPainter(device) as painter:
            draw(painter, QRectF(0, 0, self.width(), self.height()))
        self._context.functions().glFlush()

    def present(self) -> None:
        self._context.makeCurrent(self)
        self._context.swapBuffers(self)
        # Drivers return from a swap at once. Work on the next buffer has to wait until it has happened.
        functions = self._context.functions()
        functions.glClear(0x4000)
        functions.glFinish()


class RasterSurface(Surface):
    """A surface for computers without a graphics card."""

    def __init__(self) -> None:
        super().__init__()
        self._store = QBackingStore(self)

    def prepare(self, draw: Draw) -> None:
        whole = QRect(0, 0, self.width(), self.height())
        if self._store.size() != self.size():
            self._store.resize(self.size())
        self._store.beginPaint(whole)
        with QPainter(self._store.paintDevice()) as painter:
            draw(painter, QRectF(whole))
        self._store.endPaint()

    def present(self) -> None:
        self._store.flush(QRect(QPoint(), self._store.size()))


def best_surface() -> Surface:
    """Returns an OpenGL surface where a graphics card can tie it to the refresh, and else a raster one.

    `BCIW_DISPLAY=opengl` or `raster` overrules.
    """
    wanted = os.environ.get("BCIW_DISPLAY", "")
    renderer = _renderer() if wanted == "opengl" or (wanted != "raster" and _may_have_a_card()) else ""
    if renderer and (wanted == "opengl" or not any(name in renderer for name in _SOFTWARE_RENDERERS)):
        return OpenGlSurface()
    return RasterSurface()


def _may_have_a_card() -> bool:
    """Tells whether there may be a graphics card.

    Asking OpenGL where there is none loads a software renderer of 80 MB, which then stays.
    """
    return sys.platform != "linux" or any(map(os.path.exists, _CARD_DEVICES))


def _renderer() -> str:
    context = QOpenGLContext()
    probe = QOffscreenSurface()
    probe.create()
    if not (context.create() and context.makeCurrent(probe)):
        return ""
    name = str(context.functions().glGetString(_GL_RENDERER)).lower()
    context.doneCurrent()
    return name
