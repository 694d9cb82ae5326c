"""A caregiver who does things in an odd order, or twice."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget

from devices.amplifiers.amplifier import AmplifierChoice
from paradigms.symbols import YES
from tests.paradigms.test_conversation import call
from tests.paradigms.test_shell import choose, shell
from tests.screens.test_daily import Caregiver
from workstation.engine.presenter import Call
from workstation.records.prescription import Prescription
from workstation.records.rows import simulated_patient
from workstation.records.run_plan import Intent
from workstation.sessions.night import NightSession
from workstation.sessions.prescribing import prescribe_switch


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


@pytest.mark.long
def test_acknowledge_keeps_a_question_and_a_double_click_on_the_night_is_one_order(qtbot, store, monkeypatch):
    patient = store.add_patient(simulated_patient("no-control"))
    amplifier = AmplifierChoice("simulated", "no-control")
    prescribe_switch(
        store, patient, Prescription(amplifier=amplifier, amplifier_name="", cap=(), paradigm="switch")
    )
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
    finally:
        user.application.close()
