"""A caregiver who does things in an odd order, or twice."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget

from devices.amplifiers.amplifier import AmplifierChoice
from paradigms.applications.writing_options import DRAFTS
from paradigms.interfaces import FAINTEST, Page, Phase
from paradigms.keypad import Keypad
from paradigms.layout import preset_for
from paradigms.symbols import MENU, OPTIONS, SPELLER, YES
from paradigms.wording import wording
from screens.caregiver.darkness import Darkness
from tests.paradigms.test_conversation import call
from tests.paradigms.test_shell import choose, shell
from tests.screens.test_daily import Caregiver
from tests.screens.test_layout import spouse  # noqa: F401
from tests.switch_presses import Scan
from workstation.engine.presenter import Call, NightStatus
from workstation.records.prescription import Prescription
from workstation.records.rows import simulated_patient
from workstation.records.run_plan import Intent
from workstation.sessions.night import NightSession
from workstation.sessions.prescribing import prescribe
from workstation.simulation.typist import Typist


def test_a_new_question_shows_no_tick_on_the_answer_to_the_last():
    application = shell()
    application.ask("Cold?")
    choose(application, YES)
    assert application.page.chosen == YES
    application.ask("Shall I go?")
    assert application.page.chosen == ""


def test_only_a_question_that_was_put_after_the_call_is_about_it():
    application = shell()
    application.ask("Cold?")
    call(application)
    assert not application.is_asked_about_call
    application.tell("I am coming")
    assert not application.is_asked_about_call
    application.ask("Suction?")
    assert application.is_asked_about_call


def test_a_question_during_pause_does_not_stand_over_the_keyboard(store):
    scan = Scan(store)
    scan.go_on(5)
    scan.engine.held = True
    scan.go_on(1)
    assert scan.engine.scene.board
    scan.shell.ask_need()
    scan.go_on(1)
    assert scan.engine.scene.board is None
    scan.engine.held = False
    scan.go_on(1)
    assert "I_need_suction" in scan.engine.scene.board.grid[0]


def test_a_scan_in_the_dark_asks_for_the_second_help(store):
    scan = Scan(store, resting=True)
    scan.stored.order_night("start")
    scan.go_on(60, Intent("help"), until=lambda: scan.shell.page.phase is Phase.CONFIRMING_CALL)
    assert scan.shell.page.sleep.dark
    assert scan.shell.page.prompt == wording("en").prompts["confirming"]


def test_the_dark_window_tells_of_a_test_and_lights_up_for_a_pause(spouse, monkeypatch):  # noqa: F811
    spouse.talk()
    monkeypatch.setattr(NightSession, "is_possible", True)
    testing = replace(spouse.bedside.engine.view.scene, night=NightStatus(test="running", trying=FAINTEST))
    spouse.bedside.engine.view = replace(spouse.bedside.engine.view, scene=testing)
    spouse.shown(night=True)
    darkness = spouse.window.findChild(Darkness)
    assert darkness.isVisible()
    assert darkness.text().startswith("Stay here.")
    spouse.window.session.hold(True)
    spouse.settle()
    assert not darkness.isVisible()


@pytest.mark.long
def test_acknowledge_keeps_a_question_and_a_double_click_on_the_night_is_one_order(qtbot, store, monkeypatch):
    patient = store.add_patient(simulated_patient("no-control"))
    amplifier = AmplifierChoice("simulated", "no-control")
    prescribe(store, patient, Prescription(amplifier=amplifier, amplifier_name="", cap=(), paradigm="switch"))
    user = Caregiver(qtbot, store)
    engine = user.bedside.engine
    try:
        user.click("Start")
        user.until(lambda: engine.view and engine.view.scene.page.said)
        user.bedside.runs.tell_intent(Intent("help"))
        user.until(lambda: user.button("Acknowledge"))
        user.click("Pause")
        user.bedside.conversation.ask("Suction?")
        user.click("Acknowledge")
        user.until(lambda: engine.view.scene.call is Call.ANSWERED)
        assert engine.view.scene.page.prompt == "Suction?"
        user.see("The patient can answer once you press Go on.")

        user.click("Go on")
        tabs = next(each for each in user.visible(QTabWidget) if each.tabText(1) == "Night")
        tabs.setCurrentIndex(1)
        user.until(lambda: user.button("Test a call"))
        orders = []
        monkeypatch.setattr(NightSession, "order", lambda session, order: orders.append(order))
        for button in map(user.button, ("Test a call", "Start the night")):
            centre = button.mapTo(user.window, button.rect().center())
            qtbot.mouseDClick(user.window.windowHandle(), Qt.MouseButton.LeftButton, pos=centre)
        assert orders == ["test", "start"]

        user.see("Suction? → Yes")
        user.until(lambda: user.button("Pause"))
        user.click("Pause")
        assert tabs.currentIndex() == 1
        user.bedside.conversation.ask_need()
        user.until(lambda: tabs.currentIndex() == 0)
    finally:
        user.application.close()


def test_a_simulated_patient_finds_options_among_the_nine_keys():
    page = Page(phase=Phase.WRITING, application_name=SPELLER, picture=Keypad(control=True))
    wish = Intent("choose", f"{OPTIONS} > {DRAFTS}", SPELLER)
    assert Typist(preset_for("en"), "en").option_for(wish, page, (OPTIONS, MENU)) == OPTIONS
