"""Seconds from a fault to the alarm on a real sound server, under the real limit."""

import os
import signal
import subprocess
import time
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

DISPLAY = "screens.display.process:serve"
MUTE = ("pactl", "set-sink-mute", "test", "1")


def measure(folder, ear):
    # Not at the top, since each child process imports this module.
    from devices.synthetic.head import CAP
    from tests.cut_off import rings
    from tests.processes import process_named, wait_for
    from workstation.live.messages.to_engine import SetContact
    from workstation.records.run_plan import Intent
    from workstation.sessions.clinician import ClinicianSession
    from workstation.store.store import Store

    with Store(folder) as store, closing(ClinicianSession(store, DISPLAY, seed=0)) as bedside:
        engine = bedside.engine

        def flashes_again():
            stimuli = engine.view.stimuli if engine.view else 0
            wait_for(bedside, lambda: engine.view and engine.view.stimuli > stimuli + 10)

        def seconds_until(condition):
            began_s = time.monotonic()
            wait_for(bedside, condition)
            return f"{time.monotonic() - began_s:.1f} s"

        faults = {
            "the engine dies": lambda pid: os.kill(pid, signal.SIGKILL),
            "the engine hangs": lambda pid: os.kill(pid, signal.SIGSTOP),
            "the loudspeaker is muted": lambda pid: subprocess.run(MUTE, check=True),
            "the electrodes come loose": lambda pid: [engine.send(SetContact(each, False)) for each in CAP],
            "the display hangs": lambda pid: process_named("display", pid).suspend(),
        }
        for name, cause in faults.items():
            bedside.choose(None)
            bedside.choose(store.patients()[0])
            bedside.observe(speed=1.0)
            wait_for(bedside, lambda: engine.amplifier and not bedside.busy and not rings(ear))
            bedside.runs.start("free", intent=Intent("sleep"))
            flashes_again()
            cause(engine.warm_up().process.pid)
            if name == "the display hangs":
                began_s = time.monotonic()
                flashes_again()
                print(f"{name}: flashes again after {time.monotonic() - began_s:.1f} s, alarm {rings(ear)}")
                continue
            print(f"{name}: {seconds_until(lambda: rings(ear))}", flush=True)
            bedside.acknowledge_alarm()
            wait_for(bedside, lambda: not engine.silent)
        bedside.leave()


def main():
    import pytest

    from tests.cut_off import set_up_daily_use
    from tests.sound_server import sound_server

    with TemporaryDirectory() as name, pytest.MonkeyPatch.context() as patch, sound_server(patch) as ear:
        patch.setenv("QT_QPA_PLATFORM", "offscreen")
        measure(set_up_daily_use(Path(name) / "data"), ear)


if __name__ == "__main__":
    main()
