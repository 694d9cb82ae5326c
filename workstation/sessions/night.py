"""The night as the windows know it: its buttons, its sentences, and what outlasts a run or a crash."""

import math
from dataclasses import replace

from models.translation import _
from paradigms.interfaces import FAINTEST
from workstation.engine.night import CONFIRM_TEST_WITHIN_S
from workstation.engine.presenter import NightOrder, NightStatus, Scene
from workstation.live.messages.to_engine import Night
from workstation.records.results import duration
from workstation.records.run_plan import RunPlan
from workstation.safety.watch_files import store_flag, stored_flag
from workstation.sessions.bedside import Bedside


class NightSession:
    """Starts, ends and tests the night of a patient in free use, and says how it stands."""

    def __init__(self, bedside: Bedside) -> None:
        self._bedside = bedside

    def order(self, order: NightOrder) -> None:
        self._bedside.engine.send(Night(order))

    @property
    def is_possible(self) -> bool:
        return self._bedside.runs.talking and self._bedside.engine.view is not None

    @property
    def is_paused(self) -> bool:
        return self._scene.paused is not None

    @property
    def is_on(self) -> bool:
        return self._scene.page.night

    @property
    def status(self) -> NightStatus:
        return self._scene.night

    @property
    def sentence(self) -> str:
        """Says what the night is like for this patient, or what to do next in a test."""
        status = self.status
        switch = self._scene.switch
        if status.test:
            return self._test_sentence()
        if switch and switch.for_help and switch.works:
            dark = (
                _("With the movement, the night is dark and silent.")
                if switch.by_movement
                else _("With the switch, the night is dark and silent.")
            )
            return f"{dark} {self._call_time}".strip()
        if switch and switch.for_help and switch.by_movement:
            return _("The night goes dark once the patient has called with the movement. Test it.")
        if switch and switch.for_help and not switch.pressed:
            return _("The night goes dark once the switch has been pressed. Test it.")
        if status.call_s is not None:
            return self._call_time
        if status.stale:
            return _("The set-up has changed. Test again, or the night stays as bright and loud as the day.")
        return _("Until a call has been tested, the night stays as bright and loud as the day.")

    @property
    def _scene(self) -> Scene:
        view = self._bedside.engine.view
        return view.scene if view and self.is_possible else Scene()

    @property
    def _call_time(self) -> str:
        if (seconds := self.status.call_s) is None:
            return ""
        return _("At night a call took {time}.").format(time=duration(math.ceil(seconds)))

    def _test_sentence(self) -> str:
        status = self.status
        if status.test == "running":
            return _("Stay here. The patient calls, and nothing rings. Try {step} of {steps}.").format(
                step=FAINTEST - status.trying + 1, steps=FAINTEST + 1
            )
        if status.test == "called":
            switch = self._scene.switch
            works = _("The movement works.") if switch and switch.by_movement else _("The switch works.")
            return _("{result} It rings after {seconds} s, unless you press All is well.").format(
                result=works if status.by_switch else self._call_time,
                seconds=round(CONFIRM_TEST_WITHIN_S),
            )
        if status.test == "failed":
            return _("No call came through, even at full strength. Do not leave the patient alone.")
        return _("The test was broken off.")


class NightMemory:
    """Hands the night, and the proof that the switch works, from run to run between Start and Finish.

    Both are on the disk too, so that they are still known after a crash.
    """

    def __init__(self, bedside: Bedside, patient_id: str) -> None:
        self._folder = bedside.store.folder
        self._patient_id = patient_id
        self._night = stored_flag(self._folder, "night", patient_id)
        self._pressed = stored_flag(self._folder, "switch", patient_id)

    def follow(self, scene: Scene) -> None:
        # A run's first reports may still hold the scene of the check before it.
        if scene.page.application_name:
            self._keep(scene.page.night, self._pressed or bool(scene.switch and scene.switch.pressed))

    def forget(self) -> None:
        self._keep(False, False)

    def applied_to(self, plan: RunPlan) -> RunPlan:
        return replace(plan, night=self._night, switch_pressed=self._pressed)

    def _keep(self, night: bool, pressed: bool) -> None:
        if night != self._night:
            store_flag(self._folder, "night", self._patient_id if night else "")
        if pressed != self._pressed:
            store_flag(self._folder, "switch", self._patient_id if pressed else "")
        self._night = night
        self._pressed = pressed
