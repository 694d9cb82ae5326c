"""The guardian's process. It rings when the window's deadline passes or the window ends, and reopens it.

It does little and shares nothing, so that whatever stops the rest of the program does not stop it. The
siren has a process of its own and each route a thread, so that none waits for another.
"""

import subprocess
import time
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from models.errors import InputError
from workstation.safety.orders import REPEAT_S, SIREN, Orders, Pulse, SirenOrders
from workstation.safety.other_room import OtherRoom
from workstation.safety.watch import SILENCE_S, Ringing, clock_s, cut_off_now, more_urgent
from workstation.safety.watch_files import is_at_stake, last_pulse, leave_pulse
from workstation.store.computer.remote_alarm import RemoteAlarm, remote_alarm
from workstation.system.detached import Detached, KnownProcess, Line, serve_detached, start_detached
from workstation.system.log import log
from workstation.system.processes import Silence

_STEP_S = 0.1
# A later deadline may be on its way.
_GRACE_S = 1.0
_REOPEN_EVERY_S = 15.0
_OPENS_WITHIN_S = 20.0
_LAST_NOTICES_S = 4.0


class Guardian:
    """Rings for whatever the window's orders say, and for the lack of new ones."""

    def __init__(self, line: Line, folder: Path) -> None:
        self._line = line
        self._folder = folder
        self._itself = KnownProcess.this_one()
        self._own_pulse = leave_pulse(folder)
        self._siren = Detached(SIREN, folder)
        self._other_room = OtherRoom(RemoteAlarm())
        self._orders = Orders()
        self._ringing: Ringing | None = None
        self._told = ("off", "")
        self._siren_pulse = Pulse()
        self._setup_problem = ""
        self._window_silence = Silence()
        self._reopened: subprocess.Popen[bytes] | None = None
        self._reopen_s = self._repeat_s = 0.0
        self._was_on_disk = False

    def serve(self) -> None:
        """Returns only once nothing is at stake and the window has gone, or another guardian is at work."""
        while True:
            received = self._line.receive()
            self._window_silence.listen(bool(received))
            for orders in received:
                self._orders = orders
                # A window that has sent later orders was still there after these.
                self._follow(window_gone=self._line.gone and orders is received[-1])
            if self._ended_by_a_person() and self._line.gone:
                self._orders = Orders()
            elif self._line.gone and last_pulse(self._folder) != self._own_pulse:
                break
            self._follow(window_gone=self._line.gone)
            if self._line.gone and not self._orders.at_stake:
                break
            if self._orders.at_stake:
                self._replace_window()
            self._report()
            time.sleep(_STEP_S)
        self._siren.line.send(SirenOrders(Orders(), self._itself, False))
        self._siren.close()
        self._other_room.close(_LAST_NOTICES_S)

    def _follow(self, window_gone: bool) -> None:
        """Works out what rings, and tells the siren and then the other room of any change."""
        orders, before = self._orders, self._ringing
        ringing = orders.ringing if orders.at_stake or not window_gone else None
        if orders.deadline and window_gone:
            ringing = more_urgent(more_urgent(before, ringing), cut_off_now(orders.deadline))
        elif orders.deadline and clock_s() > orders.deadline.due_s + _GRACE_S:
            ringing = more_urgent(ringing, orders.deadline.alarm)
        self._ringing = ringing
        if ringing != before:
            self._order_siren()
        if ringing and ringing != before:
            self._room().tell(ringing.cause, ringing.name, ringing.time, watched=True)
            self._told = (ringing.cause, ringing.name)
            log.info("Alarm: %s", ringing.cause)
        elif not ringing:
            self._tell_calm(before)

    def _tell_calm(self, ended: Ringing | None) -> None:
        deadline = self._orders.deadline
        now = datetime.now(UTC)
        calm = ("watching", deadline.alarm.name) if deadline else ("off", self._told[1])
        if ended:
            state = "watching" if self._orders.recovered else "answered"
            self._room().tell(state, ended.name, now, bool(deadline), follows_alarm=ended.cause != "test")
        elif calm != self._told:
            self._room().tell(*calm, now, bool(deadline))
        self._told = calm

    def _ended_by_a_person(self) -> bool:
        """Says whether the watch was finished without us. A disk that has gone is no such thing."""
        if not self._orders.at_stake or is_at_stake(self._folder):
            self._was_on_disk = self._orders.at_stake
            return False
        # The demo's folder is deleted when it ends.
        return self._orders.simulated or (self._was_on_disk and (self._folder / "patients").exists())

    def _replace_window(self) -> None:
        """Ends a window that hangs, and opens a new one, in which the alarm can be answered."""
        if not (program := self._orders.program):
            return
        if self._window_silence.seconds > SILENCE_S["talking"]:
            program.window.kill()
        opening = self._reopened and self._reopened.poll() is None
        if self._line.gone and not (opening or program.window.alive) and clock_s() >= self._reopen_s:
            log.info("Opening the window again")
            self._reopen_s = clock_s() + _REOPEN_EVERY_S
            with suppress(OSError):
                self._reopened = start_detached(program.command)

    def _report(self) -> None:
        for delivery in self._other_room.outcomes():
            if delivery.notice.alarm:
                log.info("Sent %s by %s: %s", delivery.notice.state, delivery.route, not delivery.problem)
            self._line.send(delivery)
        before = self._siren_pulse
        self._siren_pulse = [before, *self._siren.poll()][-1]
        if self._siren_pulse != before or clock_s() >= self._repeat_s:
            self._repeat_s = clock_s() + REPEAT_S
            sounding = self._siren_pulse.sounding and self._siren.responds
            self._line.send(Pulse(sounding, self._setup_problem or self._siren_pulse.problem))
            self._order_siren()
            self._own_pulse = leave_pulse(self._folder)

    def _order_siren(self) -> None:
        orders = replace(self._orders, ringing=self._ringing)
        windowless = self._line.gone and self._window_silence.seconds > _OPENS_WITHIN_S
        self._siren.line.send(SirenOrders(orders, self._itself, windowless))

    def _room(self) -> OtherRoom:
        """Returns the other room as it is set up now, or as it last could be read."""
        try:
            setup = remote_alarm(self._folder)
            self._setup_problem = ""
        except InputError as error:
            setup = self._other_room.setup
            self._setup_problem = str(error)
        if setup != self._other_room.setup:
            self._other_room.close()
            self._other_room = OtherRoom(setup)
        return self._other_room


if __name__ == "__main__":
    serve_detached("guardian", lambda line, folder: Guardian(line, folder).serve())
