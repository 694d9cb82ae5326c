"""What the night looks like, and a night in the caregiver's window."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QTabWidget

from devices.amplifiers.amplifier import AmplifierChoice
from paradigms.interfaces import FAINTEST, Sleep
from paradigms.symbols import NIGHT, REST
from screens.forms.night import NightBox
from tests.patient_screens import drawn, screen
from tests.screens.test_daily import Caregiver
from workstation.records.prescription import Prescription
from workstation.records.rows import simulated_patient
from workstation.records.run_plan import Intent
from workstation.sessions.prescribing import prescribe

_SIZE = (683, 384)


def light(scene, lit, **changes):
    page = replace(scene.page, sleep=Sleep(changes.pop("level", 0)))
    return drawn(replace(scene, page=page, **changes), lit, _SIZE)


def test_untested_flashes_keep_their_strength_and_only_the_rest_of_the_screen_goes_dark(qapp):
    by_day = drawn(*screen(("rsvp", REST), lit=True), _SIZE)[0]
    night = screen(("rsvp", NIGHT), lit=True)
    untested, faintest = light(*night)[0], light(*night, level=FAINTEST)[0]
    header, stage = slice(0, 65), slice(70, 330)
    assert untested[stage].max() == by_day[stage].max()
    assert untested[header].max() < 0.06 * by_day[header].max()
    assert faintest[stage].max() == pytest.approx(0.03 * by_day[stage].max(), rel=0.3)


def test_a_dark_night_shows_only_the_clock_and_one_faint_line(qapp):
    scene, lit = screen(("matrix", NIGHT), lit=True)
    luminance, texts = light(scene, lit, dark=True, clock="03:12")
    assert [text for text, *_place in texts] == ["03:12", scene.page.prompt]
    assert luminance.max() < 0.03


@pytest.mark.long
def test_a_caregiver_tests_and_starts_the_night_which_outlasts_a_crash_and_ends_with_finish(qtbot, store):
    patient = store.add_patient(simulated_patient("no-control"))
    daily = Prescription(
        amplifier=AmplifierChoice("simulated", "no-control"), amplifier_name="", cap=(), paradigm="switch"
    )
    prescribe(store, patient, daily)
    user = Caregiver(qtbot, store)

    def scene():
        return user.bedside.engine.view.scene if user.bedside.engine.view else None

    try:
        user.click("Start")
        user.until(lambda: scene() and scene().page.said)
        user.bedside.observe(speed=10.0)
        box = user.window.findChild(NightBox)
        for tabs in user.visible(QTabWidget):
            for page in filter(lambda page: page.isAncestorOf(box), map(tabs.widget, range(tabs.count()))):
                tabs.setCurrentWidget(page)
        user.click("Test a call")
        user.see("Try 1 of 4")
        user.bedside.runs.tell_intent(Intent("help"))
        user.click("All is well")
        user.see("At night a call took")
        assert not user.bedside.alarm.unanswered
        user.click("Show a dim clock", "Start the night")
        user.until(lambda: scene().dark and scene().clock)
        assert user.window.session.calls_in_pause

        user.application.close()
        user.open()
        user.until(scene)
        assert (scene().page.night, scene().night.shows_clock, scene().switch.pressed) == (True, True, True)
        assert not any("not been pressed" in warning for warning in user.bedside.engine.view.warnings)
        user.window.session.finish()
        assert not list(store.folder.glob("*-is-on*")) + list(store.folder.glob("switch-*"))
    finally:
        user.application.close()
