"""The windows on a small screen: nothing grows, no banner moves a button, and the night is dark."""

from dataclasses import replace
from itertools import product
from typing import get_args

import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QCursor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QPushButton

from devices.amplifiers.amplifier import AmplifierChoice
from devices.remote.route import Notice
from devices.remote.sender import Delivery
from models.translation import _
from screens.application import Application, use_window_language
from screens.caregiver.talk import TalkPanel
from screens.widgets import FittedLabel, Scrolling
from screens.wizard import Step
from tests.screens.clinician import Clinician
from workstation.engine.presenter import Scene
from workstation.live.messages.display_and_sound import Key
from workstation.live.messages.to_engine import AskNeed, AskPain, AskQuestion, OpenApplication, TellPatient
from workstation.live.messages.to_window import RunView
from workstation.records.prescription import Prescription
from workstation.records.rows import Message, simulated_patient
from workstation.safety.watch import Stage
from workstation.sessions.prescribing import prescribe
from workstation.store.computer.preferences import prefer
from workstation.system.log import log_fault

# A full-HD screen at 150 %, less the task bar and the title bar. 1366×768 has more room.
WIDE, PANEL = QRect(0, 0, 1280, 641), QRect(900, 27, 380, 645)
NAME = "Maria-Theresia von Hohenzollern-Sigmaringen"
PROBLEM = "Der Server hat nicht rechtzeitig geantwortet."


class Spouse(Clinician):
    """Has a patient with a switch, who needs no calibration."""

    def open(self):
        self.store.add_patient(patient := simulated_patient("typical").changed(name=NAME))
        self.store.save_settings(patient.id, self.store.settings(patient.id).within("switch", key="Space"))
        nothing = AmplifierChoice("simulated", "typical")
        prescribe(
            self.store, patient, Prescription(amplifier=nothing, amplifier_name="", cap=(), paradigm="switch")
        )
        self.application = Application(self.store, 0)

    def enter(self, daily, language="en"):
        prefer(self.store.folder, language=language)
        self.application.open(daily)
        self.window, self.bedside = self.application.window, self.application.window.bedside
        self.window.setGeometry(WIDE)
        # The test stands in for the engine: it takes the commands, and writes the reports.
        self.window._timer.stop()
        self.window._ticker.stop()
        self.sent = []
        self.bedside.engine.send = self.window._switch._first._send = self.sent.append

    def talk(self, language="en"):
        self.enter(True, language)
        self.click(_("Start"), _("I heard it"))
        self.bedside.engine.view = RunView(Scene(), {}, None, "", 0, 0, None, False, {})
        self.window._poll()
        self.sent.clear()

    def shown(self, night=False, **changes):
        view = self.bedside.engine.view
        scene = replace(view.scene, page=replace(view.scene.page, night=night))
        self.bedside.engine.view = replace(view, scene=scene, **changes)
        self.settle()

    def settle(self):
        for _pass in range(3):
            self.window.refresh()
            QApplication.processEvents()

    def places(self):
        own = [each for each in self.visible(QPushButton) if not self.window.alarm.isAncestorOf(each)]
        return {each.text(): QRect(each.mapTo(self.window, QPoint()), each.size()) for each in own}

    def raise_every_banner(self):
        """Yields after each. The last is the longest alarm, which has reached no other room."""
        self.bedside.alarm.test_is_open = True
        yield
        log_fault("A test")
        self.window.fault_notice.refresh()
        yield
        self.bedside.alarm.ring("pause_over", self.store.patients()[0])
        notice = Notice("pause_over", True, NAME, self.bedside.alarm.unanswered.time, "", True)
        for route in ("MQTT", "Push 1"):
            self.bedside.alarm.deliveries.add(Delivery(route, notice, PROBLEM))
        yield

    def check_banners(self, size):
        """Checks the window with more and more banners, and then takes them away."""
        self.settle()
        before = self.places()
        for _banner in self.raise_every_banner():
            self.settle()
            assert self.window.size() == size
            assert self.places() == before
            texts = [each for each in self.window.alarm.findChildren(FittedLabel) if each.isVisible()]
            assert [each.text() for each in texts if not each.fits(each.font().pixelSize())] == []
            assert [each.text() for each in self.visible(QPushButton) if is_cut(each)] == []
        assert NAME in texts[0].text()
        self.bedside.alarm.answer()
        self.bedside.alarm.confirm_test()
        self.window.fault_notice.say("")


def is_cut(button):
    return button.width() < button.sizeHint().width() or button.height() < button.sizeHint().height()


@pytest.fixture
def spouse(qtbot, store, monkeypatch):
    monkeypatch.setattr("screens.caregiver.side_panel.panel_tile", lambda: PANEL)
    yield (user := Spouse(qtbot, store))
    user.application.close()
    use_window_language("en")


def test_at_no_stage_does_a_banner_move_a_button_or_stretch_the_caregivers_window(spouse):
    spouse.talk("de")
    session = spouse.window.session
    stages = [*product([False], get_args(Stage)), (True, "checking"), (True, "talking")]
    for tiled, session.step in stages:
        spouse.shown(tiled=tiled, warnings=(PROBLEM,) * 4)
        spouse.check_banners(
            PANEL.size().shrunkBy(spouse.window.windowHandle().frameMargins())
            if spouse.window.is_narrow
            else WIDE.size()
        )
    spouse.settle()
    assert spouse.window.frameGeometry() == PANEL
    assert not next(area for area in spouse.visible(Scrolling) if isinstance(area.content, TalkPanel)).scrolls
    assert all(spouse.window.rect().contains(place) for place in spouse.places().values())
    spouse.click(_("Finish"))
    (dialog,) = spouse.window.findChildren(QDialog)
    assert PANEL.contains(dialog.geometry())
    assert not dialog.geometry().intersects(spouse.window.alarm.geometry().translated(PANEL.topLeft()))
    spouse.click(_("Finish now"))
    spouse.settle()
    assert spouse.window.size() == WIDE.size()


def test_on_no_page_does_a_banner_move_a_button_or_stretch_the_clinicians_window(spouse):
    spouse.enter(False, "de")
    spouse.bedside.choose(spouse.store.patients()[0])
    for step in Step:
        spouse.window.go(step)
        spouse.check_banners(WIDE.size())


def test_typing_offers_choices_a_switch_spoils_nothing_and_the_night_is_dark(spouse, qtbot, monkeypatch):
    spouse.talk()
    window, question = spouse.window, spouse.field("Question")
    window.activateWindow()
    qtbot.waitUntil(question.hasFocus)

    def press(keys):
        for key in keys:
            QTest.keyClick(window.windowHandle(), Qt.Key.Key_Return if key == "\n" else key)
        sent, spouse.sent[:] = spouse.sent[:], []
        return [each for each in sent if not isinstance(each, Key) or each.down]

    assert (press("Tea or coffee?"), spouse.field("Choices").text()) == ([], "Tea, Coffee")
    assert press("\n") == [AskQuestion("Tea or coffee?", choices=("Tea", "Coffee"))]
    assert press("Cold?\n") == [AskQuestion("Cold?")]
    QTest.keyClicks(spouse.field("Choices"), "Radio")
    assert (press("This or that?\n"), question.text()) == ([], "This or that?")
    assert "two to five different choices" in spouse.says()
    spouse.click("Just tell", "Needs", "Pain", "Letters")
    told = [TellPatient("This or that?"), AskNeed(), AskPain(), OpenApplication("<speller>")]
    assert press("") == told

    # The switch sends Space, while someone has just typed and a button has the focus. Then it sends Enter.
    spouse.button("Pause").setFocus()
    press("a ")
    assert not window.session.held
    question.setFocus()
    window._switch.key = "Return"
    assert ([type(each) for each in press("Are\n")], question.text()) == ([Key], "Are")

    def is_dark():
        return window.grab().toImage().pixelColor(20, 20).value() == 0

    spouse.shown(night=True)
    assert is_dark()
    QCursor.setPos(QCursor.pos() + QPoint(5, 5))
    spouse.settle()
    assert (is_dark(), question.hasFocus()) == (False, True)
    monkeypatch.setattr("screens.caregiver.darkness.LIT_S", 0)
    QCursor.setPos(QCursor.pos() + QPoint(5, 5))
    spouse.settle()
    assert is_dark()
    spouse.bedside.alarm.ring("call")
    spouse.settle()
    assert not is_dark()


def test_an_earlier_answer_is_never_shown_large_after_a_new_question(spouse):
    spouse.enter(daily=True)
    chart, conversation = spouse.bedside.chart, spouse.bedside.conversation
    answer = Message(patient_id="", run_id="", kind="answer", text="Yes", question="", simulated=True)
    chart.messages = [answer, answer.changed(kind="received")]
    assert conversation.latest_words == answer
    conversation.ask("")
    assert conversation.latest_words is None
