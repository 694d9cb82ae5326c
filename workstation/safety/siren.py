"""The siren's process. It sounds the alarm, and starts a new guardian if no window is left to do that."""

import math
import threading
import time
from dataclasses import astuple, replace
from pathlib import Path

from devices.sound.siren import Siren
from models.translation import _, current_language
from workstation.safety.orders import GUARDIAN, REPEAT_S, Orders, Pulse, SirenOrders
from workstation.safety.watch import clock_s, cut_off_now
from workstation.safety.watch_files import last_pulse
from workstation.system.detached import HUNG_S, Detached, Line, serve_detached
from workstation.system.log import log_fault
from workstation.system.processes import Silence

_STEP_S = 0.1
_EXPLAIN_EVERY_S = 12.0
# A window that works replaces a guardian sooner than this.
_GUARDIAN_HUNG_S = HUNG_S + 3.0
_REPLACED_WITHIN_S = 10.0


class _Sound:
    """Works the siren in a thread, since opening an output waits for as long as its server hangs."""

    def __init__(self) -> None:
        self.orders = Orders()
        self.windowless = False
        self.pulse = Pulse()
        self._steps = self._steps_seen = 0
        self._silence = Silence()
        threading.Thread(target=self._keep, daemon=True).start()

    def hangs(self) -> bool:
        self._silence.listen(self._steps != self._steps_seen)
        self._steps_seen = self._steps
        return self._silence.seconds > HUNG_S

    def _keep(self) -> None:
        siren = Siren()
        explain_s = 0.0
        while True:
            siren.loudspeaker, siren.headphones, siren.headphones_gain = astuple(self.orders.output)
            siren.keep(self.orders.ringing is not None)
            self.pulse = Pulse(siren.sounding, siren.problem)
            if self.windowless and siren.sounding and clock_s() >= explain_s:
                explain_s = clock_s() + _EXPLAIN_EVERY_S
                siren.say(_("Go to the patient. Then start the program again."), current_language())
            self._steps += 1
            time.sleep(_STEP_S)


def serve(line: Line, folder: Path) -> None:
    sound = _Sound()
    silence = Silence()
    last: SirenOrders | None = None
    sent = Pulse()
    repeat_s = 0.0
    while not line.gone:
        received = line.receive()
        silence.listen(bool(received))
        if received:
            last = received[-1]
            sound.orders = received[-1].orders
            sound.windowless = received[-1].windowless
        if last and last.orders.at_stake and silence.seconds > _GUARDIAN_HUNG_S:
            last.guardian.kill()
            break
        # Only a guardian that works would start another siren.
        if sound.hangs() and received:
            log_fault("The siren's sound hangs")
            return
        if sound.pulse != sent or clock_s() >= repeat_s:
            sent = sound.pulse
            repeat_s = clock_s() + REPEAT_S
            line.send(sent)
        time.sleep(_STEP_S)
    if last and last.orders.at_stake:
        _stand_in(last.orders, sound, folder)


def _stand_in(orders: Orders, sound: _Sound, folder: Path) -> None:
    """Returns once there is another guardian. If the window starts none, this rings and starts one."""
    window_lives = not orders.program or orders.program.window.alive
    if window_lives and guardian_shows_itself(folder, _REPLACED_WITHIN_S):
        return
    if orders.deadline:
        sound.orders = replace(orders, ringing=cut_off_now(orders.deadline))
    start_lone_guardian(orders, folder)
    # Without the file, no guardian could ever show itself.
    guardian_shows_itself(folder, math.inf if last_pulse(folder) else _REPLACED_WITHIN_S)


def guardian_shows_itself(folder: Path, within_s: float) -> bool:
    before = last_pulse(folder)
    end_s = clock_s() + within_s
    while last_pulse(folder) == before and clock_s() < end_s:
        time.sleep(_STEP_S)
    return last_pulse(folder) != before


def start_lone_guardian(orders: Orders, folder: Path) -> None:
    guardian = Detached(GUARDIAN, folder)
    guardian.line.send(orders)
    guardian.close()


if __name__ == "__main__":
    serve_detached("siren", serve)
