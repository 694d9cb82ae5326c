"""Setting up two switches and the step time in the window, and how a scan is drawn."""

from dataclasses import replace
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtTest import QTest

from paradigms.interfaces import Place, Stimulus
from paradigms.switch.step_finder import TARGET
from paradigms.switch.steps import ScanStep
from paradigms.switch.sweep import LEAVE
from paradigms.symbols import HELP
from screens.display.switch_keys import SwitchKeys
from screens.forms.step_time import StepTimeForm
from tests.patient_screens import drawn, screen
from tests.screens.test_own_things import key_event, open_set_up


@pytest.mark.long
def test_a_clinician_finds_the_step_time_and_adds_a_second_switch(user, monkeypatch):
    clock = SimpleNamespace(now_s=0.0, perf_counter=lambda: clock.now_s)
    for module in ("screens.forms.step_time", "screens.display.switch_keys"):
        monkeypatch.setattr(f"{module}.time", clock)
    user.add_patient("Simulated presser")
    open_set_up(user, "Switch")
    QTest.keyClick(user.field("Key"), Qt.Key.Key_Space)
    user.click("Find the step time…", "Use this step time")
    user.see("There is no result yet.")
    form = user.window.findChild(StepTimeForm)
    form.start()
    for _ in range(11):
        while form.letter.text() != TARGET:
            clock.now_s += 0.5
            form.follow()
        clock.now_s += 1.2
        QTest.keyPress(form.windowHandle(), Qt.Key.Key_Space)
        clock.now_s += 0.2
        QTest.keyRelease(form.windowHandle(), Qt.Key.Key_Space)
        user.until(lambda: not form.letter.text())
    user.see("A step of 2.2 s suits this patient.")
    user.click("Use this step time")
    user.open_tab("More")
    second = user.field("A second switch, to move the scan on")
    QTest.keyClick(second, Qt.Key.Key_Space)
    user.click("Save")
    user.see("Both switches send Space.")
    QTest.keyClick(second, Qt.Key.Key_F9)
    user.click("Save")
    switch = user.bedside.chart.settings.switch
    assert (switch.key_names, switch.step_s, switch.layout) == (("Space", "F9"), 2.2, "likely")


def test_each_of_two_switches_is_followed_by_itself(qtbot):
    sent = []
    keys = SwitchKeys(sent.append)
    keys.listen_for("F8", "F9")
    keys.takes(key_event(QEvent.Type.KeyPress, Qt.Key.Key_F8, "", 0))
    keys.takes(key_event(QEvent.Type.KeyPress, Qt.Key.Key_F9, "", 100))
    keys.takes(key_event(QEvent.Type.KeyRelease, Qt.Key.Key_F9, "", 200))
    qtbot.waitUntil(lambda: len(sent) == 3)
    assert [(key.down, key.second) for key in sent] == [(True, False), (True, True), (False, True)]


@pytest.mark.parametrize(("symbol", "label"), [(HELP, "Help"), (LEAVE, "Wrong row")])
@pytest.mark.parametrize("stepped", [False, True])
def test_help_and_the_way_out_light_up_as_a_whole(qapp, symbol, label, stepped):
    scene, _ = screen("Scanning")
    within = scene.board.grid[0][1:]

    def brightness(on):
        board = replace(scene.board, place=Place(within, stepped, on if stepped else ()))
        lit = Stimulus(0.0, 1.0, () if stepped else on, ScanStep())
        luminance, texts = drawn(replace(scene, board=board), lit, (986, 768))
        (box,) = (box.toRect() for text, box, _ in texts if text == label)
        return luminance[box.top() : box.bottom(), box.left() : box.right()].mean()

    assert brightness((symbol,)) > 3 * brightness(within[:1])
