import json
import math
import os
import shutil
import subprocess
import sys
import time

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter
from scipy.ndimage import uniform_filter

from paradigms.interfaces import Stimulus
from paradigms.layout import presets
from paradigms.visual_erp.flashing import Flash
from paradigms.visual_erp.hazard import MOST_AREA
from paradigms.visual_erp.matrix import MatrixBoard
from screens.display.painting import paint_scene
from screens.display.tiling import PANEL_WIDTH
from tests.patient_screens import drawn, screen, words_on
from workstation.engine.presenter import Onset, Scene
from workstation.live.messages.display_and_sound import DisplayState, InFront, OpenDisplay, Schedule, Withdraw
from workstation.system.processes import Child

RED_ROW = Stimulus(0.0, 60.0, tuple("ABCDEF"), Flash("#ff0000"))


def scene(highlight):
    return Scene(MatrixBoard(presets()["Classic 6×6"], highlight))


def red_pixels(buffer):
    return int(np.sum(np.frombuffer(buffer, "<u4", len(buffer) // 4) & 0xFFFFFF == 0xFF0000))


def test_the_glyph_or_the_background_lights_up(qapp):
    counts = []
    for highlight, lit in [("glyph", None), ("glyph", RED_ROW), ("background", RED_ROW)]:
        image = QImage(640, 480, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            paint_scene(painter, QRectF(image.rect()), scene(highlight), lit)
        counts.append(red_pixels(bytes(image.constBits())))
    assert 0 == counts[0] < 10 * counts[1] < counts[2]


@pytest.fixture
def frame_buffer(tmp_path, monkeypatch):
    if not shutil.which("Xvfb"):
        pytest.skip("needs Xvfb")
    command = [
        "Xvfb",
        "-displayfd",
        "1",
        "-nolisten",
        "tcp",
        "-screen",
        "0",
        "640x480x24",
        "-fbdir",
        tmp_path,
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        monkeypatch.setenv("DISPLAY", f":{server.stdout.readline().strip()}")
        monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
        yield lambda: (tmp_path / "Xvfb_screen0").read_bytes()[-640 * 480 * 4 :]
        server.terminate()


def next_message(child):
    assert child.pipe.poll(60)
    return child.pipe.recv()


@pytest.mark.parametrize("surface", ["raster", "opengl"])
def test_an_onset_is_reported_for_a_frame_that_is_really_shown(frame_buffer, monkeypatch, surface):
    monkeypatch.setenv("BCIW_DISPLAY", surface)
    child = Child("display", "screens.display.process:serve")
    try:
        child.send(Schedule(0, time.perf_counter(), RED_ROW))
        assert next_message(child) == Onset(0, None)
        child.send(scene("background"))
        child.send(OpenDisplay(full_screen=False, simulated=False))
        assert next_message(child) == DisplayState(visible=True)
        child.send(Schedule(1, time.perf_counter() + 999, RED_ROW))
        child.send(Withdraw())
        assert next_message(child) == Onset(1, None)
        assert red_pixels(frame_buffer()) == 0
        child.send(Schedule(2, due_s := time.perf_counter() - 0.5, RED_ROW))
        onset = next_message(child)
        assert 0.5 < onset.late_s < time.perf_counter() - due_s
        assert any(red_pixels(frame_buffer()) > 3000 or time.sleep(0.05) for _ in range(200))
    finally:
        child.close()
    assert child.process.exitcode == 0


def test_beside_a_panel_the_display_fills_the_rest_of_the_screen(frame_buffer):
    child = Child("display", "screens.display.process:serve_beside_panel")
    try:
        child.send(scene("background"))
        child.send(OpenDisplay(full_screen=False, simulated=False))
        assert next_message(child) == DisplayState(visible=True, tiled=True)
        child.send(InFront((640 - PANEL_WIDTH, 0, PANEL_WIDTH, 480)))
        child.send(Schedule(0, time.perf_counter(), RED_ROW))
        assert next_message(child).late_s is not None
        assert any(red_pixels(frame_buffer()) > 3000 or time.sleep(0.05) for _ in range(200))
        lit = np.frombuffer(frame_buffer(), "<u4").reshape(480, 640) & 0xFFFFFF == 0xFF0000
        assert 0.9 * (640 - PANEL_WIDTH) < np.flatnonzero(lit.any(axis=0)).max() < 640 - PANEL_WIDTH
        child.send(OpenDisplay(full_screen=True, simulated=False))
        assert next_message(child).tiled is False
    finally:
        child.close()


@pytest.mark.parametrize("name", ["Speller", "First board", "Rest"])
def test_beside_a_panel_words_stay_readable_and_flashes_within_their_limit(qapp, name):
    # A laptop of 15.6 inches is 19.4 cm high, of which a task bar takes 48 pixels.
    size, field = (1366 - PANEL_WIDTH, 720), round(2 * math.tan(math.radians(5)) * 25 / 19.4 * 768)
    assert min(height for _, _, height in words_on(drawn(screen(name, "de")[0], None, size)[1])) >= 15
    close_up, lit = screen(name, lit=True, look={"size": 1.3, "distance_cm": 25, "diagonal_in": 15.6})
    changed = abs(drawn(close_up, lit, size)[0] - drawn(close_up, None, size)[0]) >= 0.1
    assert 0.02 < uniform_filter(changed.astype(float), field, mode="constant").max() < MOST_AREA


def test_a_second_monitor_is_filled_and_unplugging_it_pauses(tmp_path):
    screens = [
        {"name": name, "x": x, "y": 0, "width": 900, "height": 700}
        for name, x in (("first", 0), ("second", 900))
    ]
    (tmp_path / "screens.json").write_text(json.dumps({"screens": screens}))
    script = """
from multiprocessing import Pipe
from PySide6.QtGui import QGuiApplication
from screens.display.process import OpenDisplay, PatientDisplay
application, (ours, theirs) = QGuiApplication([]), Pipe()
display = PatientDisplay(theirs)
ours.send(OpenDisplay(full_screen=False, simulated=False))
while not ours.poll():
    application.processEvents()
window = display.surface
print(window.screen().name(), window.geometry().getRect(), window.visibility().name)
for change in (lambda: display.monitor_removed(window.screen()), display.monitor_added):
    ours.recv()
    change()
    while not ours.poll():
        application.processEvents()
    print(window.isVisible(), window.screen().name())
print(ours.recv())
"""
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen:configfile=screens.json"}
    printed = subprocess.check_output(
        [sys.executable, "-c", script], env=environment, cwd=tmp_path, text=True, timeout=60
    )
    assert printed.splitlines() == [
        "second (900, 0, 900, 700) FullScreen",
        "False second",
        "True second",
        "DisplayState(visible=True, unplugged=False, tiled=False)",
    ]
