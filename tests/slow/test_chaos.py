"""Faults at random, alone and in pairs, and one invariant: the patient can call, or something rings.

After the faults the patient calls and nobody answers. So whether the call gets through or not, the alarm
must then be heard on every way that still exists, and must stay. `BCIW_CHAOS_SEEDS=0-199` runs more seeds.
"""

import os
import shutil
import signal
import subprocess
import time
from contextlib import ExitStack, contextmanager, suppress

import numpy as np
import psutil
import pytest

from devices.amplifiers.amplifier import AmplifierChoice
from tests.cut_off import rings
from tests.other_room import Mosquitto, push_server
from tests.slow.home import LIMIT_S, home
from workstation.records.prescription import Prescription
from workstation.records.rows import simulated_patient
from workstation.safety.other_room import HEADLINES
from workstation.safety.watch import SILENCE_S
from workstation.sessions.prescribing import prescribe
from workstation.store.computer.remote_alarm import RemoteAlarm, save_remote_alarm
from workstation.store.store import Store

PROCESSES = ("window", "guardian", "siren", "engine", "display", "sound")
SERVERS = ("X server", "sound server", "broker")
FAULTS = [*((how, target) for how in ("kill", "stop") for target in PROCESSES + SERVERS), ("fill", "disk")]
FIRST, LAST = map(int, os.environ.get("BCIW_CHAOS_SEEDS", "0-3").split("-"))
# The promised minute, less what the test has taken off the limit.
ALARM_WITHIN_S = 60 - (SILENCE_S["talking"] - LIMIT_S)
# A call with flashes can take this long from a patient who is able to make it.
CALL_WITHIN_S = 180.0
HOLDS_S = 5.0


def faults_for(seed):
    """Returns the paradigm, one fault or two with different targets, and the seconds between them."""
    random = np.random.default_rng(seed)
    first, *others = (FAULTS[place] for place in random.permutation(len(FAULTS)))
    second = next(fault for fault in others if fault[1] != first[1])
    faults = [first] if random.random() < 0.25 else [first, second]
    return ["matrix", "switch"][random.integers(2)], faults, float(random.choice([0.0, 0.0, 1.0, 4.0]))


@pytest.fixture(scope="session")
def with_switch(tmp_path_factory):
    with Store(folder := tmp_path_factory.mktemp("switch") / "data") as store:
        patient = store.add_patient(simulated_patient("no-control").changed(name="Ada"))
        store.save_settings(patient.id, store.settings(patient.id).changed(countdown_s=0))
        amplifier = AmplifierChoice("simulated", "no-control")
        prescription = Prescription(amplifier=amplifier, amplifier_name="", cap=(), paradigm="switch")
        prescribe(store, patient, prescription)
    return folder


@contextmanager
def small_disk(folder):
    folder.mkdir()
    if subprocess.call(
        ["mount", "-t", "tmpfs", "-o", "size=150m", "tmpfs", folder], stderr=subprocess.DEVNULL
    ):
        pytest.skip("needs the right to mount a small disk")
    try:
        yield
    finally:
        subprocess.run(["umount", "--lazy", folder], check=True)


def fill(disk):
    with suppress(OSError), (disk / "other program").open("ab", buffering=0) as file:
        while True:
            file.write(bytes(2**20))


@pytest.mark.timeout(600)
@pytest.mark.parametrize("seed", range(FIRST, LAST + 1))
def test_the_patient_can_call_or_something_rings(seed, ear, request, tmp_path):
    paradigm, faults, gap_s = faults_for(seed)
    targets = [target for _how, target in faults]
    with ExitStack() as stack:
        if "disk" in targets:
            stack.enter_context(small_disk(tmp_path / "disk"))
        made = request.getfixturevalue("with_switch" if paradigm == "switch" else "prepared")
        folder = shutil.copytree(made, tmp_path / "disk" / "data")
        mosquitto, push = (
            stack.enter_context(Mosquitto(tmp_path).running()),
            stack.enter_context(push_server()),
        )
        broker = next(each for each in psutil.Process().children() if each.name() == "mosquitto")
        stack.callback(broker.kill)
        setup = RemoteAlarm(broker=mosquitto.broker, urls=(push.url,), allows_unencrypted=True)
        save_remote_alarm(folder, setup)
        program = stack.enter_context(home(folder, tmp_path, ear))
        servers = {"X server": program.x_server, "sound server": ear.server, "broker": broker}
        ways = {
            "sound server": lambda: rings(ear),
            # Not the last will, which would ring for a program that is gone altogether.
            "broker": lambda: mosquitto.states[-1] in HEADLINES,
            "push": lambda: push.heard[-1].startswith(tuple(map(str, HEADLINES.values()))),
        }

        victims = {target: servers.get(target) or program.find(target) for target in targets}
        for place, (how, target) in enumerate(faults):
            time.sleep(gap_s * place)
            if how == "fill":
                fill(tmp_path / "disk")
                continue
            # The first fault may have led to another process in this one's place, or to none.
            victim = program.find(target) if place and gap_s and target in PROCESSES else victims[target]
            with suppress(psutil.NoSuchProcess):
                if victim:
                    victim.send_signal(signal.SIGKILL if how == "kill" else signal.SIGSTOP)
        if "disk" in targets:
            # The program gives up its reserve, and the other program takes that too.
            ways["full"] = lambda: fill(tmp_path / "disk") or True
        # The simulated patient would go on seeing flashes that reach no screen.
        if sees := "X server" not in targets:
            program.do("call")

        took_s = listen(program, {name: way for name, way in ways.items() if name not in targets}, sees)
        cause = push.heard[-1].partition(":")[0]
        print(f"CHAOS {seed} | {paradigm} | {faults} | {gap_s:g} s apart | {cause} | after {took_s:.0f} s")


def listen(program, ways, sees):
    """Returns the seconds until every way began to ring for good."""
    began_s = safe_s = time.monotonic()
    ringing_s, seen = None, program.seen()
    while ringing_s is None or time.monotonic() < ringing_s + HOLDS_S:
        now_s, silent = time.monotonic(), [name for name, way in ways.items() if not way()]
        ringing_s = None if silent else ringing_s or now_s
        # Only a window that is still looking, and claims that all is well, earns the time for a call.
        before, seen = seen, program.seen()
        all_is_well = seen["time"] != before["time"] and seen["can_call"] and not seen["rings"]
        if not silent or (sees and all_is_well):
            safe_s = now_s
        assert now_s < safe_s + ALARM_WITHIN_S, f"no alarm by {silent}: {seen}"
        assert now_s < began_s + CALL_WITHIN_S, f"the call never came by {silent}: {seen}"
        time.sleep(0.25)
    return ringing_s - began_s
