"""The engine's process on a large live stream: how soon it decides, and how hard it works."""

import time
from collections import deque
from multiprocessing import get_context

import numpy as np

from devices.amplifiers.lsl_library import pylsl
from tests.benchmarks.speed.setting import RATE_HZ, patient_with_64_channels, scratch_store, stream
from workstation.live import host
from workstation.live.live_runs import PatientRun
from workstation.live.messages.to_engine import Connect, StartRun
from workstation.live.messages.to_window import Refused, RunView
from workstation.records.run_plan import RunPlan

SECONDS = 90


def serve(pipe, folder, results):
    """The engine's own loop, with a note of when each reading was made."""
    onsets_s, waits_s, start = deque(), [], PatientRun.start

    def noting(self, run, speed):
        start(self, run, speed)
        learn = run.on_reading
        run.on_stimulus = lambda event, onset_s: onsets_s.append(onset_s)

        def read(cue, reading):
            waits_s.append(time.perf_counter() - (onsets_s.popleft() + 0.8 - 1 / RATE_HZ))
            learn(cue, reading)

        run.on_reading = read
        began[:] = time.process_time(), time.perf_counter()

    began, PatientRun.start = [], noting
    host.serve(pipe, folder, "screens.display.process:serve", 0)
    results.put((waits_s, (time.process_time() - began[0]) / (time.perf_counter() - began[1])))


def bare_inlet(name):
    """What it costs just to take the samples in."""
    inlet, waits_s = pylsl.StreamInlet(pylsl.resolve_byprop("name", name, timeout=20)[0]), []
    inlet.open_stream(20)
    began = time.process_time(), time.perf_counter()
    while time.perf_counter() < began[1] + 15:
        time.sleep(0.005)
        waits_s += [pylsl.local_clock() - stamp for stamp in inlet.pull_chunk()[1]]
    return waits_s, (time.process_time() - began[0]) / (time.perf_counter() - began[1])


def measure():
    context = get_context("spawn")
    with scratch_store() as store, stream() as (name, choice):
        patient, session, _ = patient_with_64_channels(store)
        store.save_settings(patient.id, store.settings(patient.id).within("matrix", lit_s=0.1, dark_s=0.075))
        (ours, theirs), results = context.Pipe(), context.Queue()
        (engine := context.Process(target=serve, args=(theirs, store.folder, results))).start()
        theirs.close()
        ours.send(Connect(choice))
        ours.send(StartRun(RunPlan("copy", session.id, "A" * 50)))
        while not (isinstance(report := ours.recv(), RunView) and report.seconds > SECONDS):
            assert not isinstance(report, Refused), report
        ours.close()
        waits_s, load = results.get()
        engine.join()
        bare_s, bare_load = bare_inlet(name)
    wait_ms, bare_ms = (1000 * np.percentile(each, 99) for each in (waits_s, bare_s))
    what = f"Last sample to decision, 64 channels at 1000 Hz, p99 of {len(waits_s)}"
    yield what, f"{wait_ms:.1f} ms", "20 ms", wait_ms < 20, f"a bare inlet: {bare_ms:.1f} ms"
    yield (
        "The engine's load, recording",
        f"{load:.1%} of a core",
        "15 %",
        load < 0.15,
        f"a bare inlet: {bare_load:.1%}",
    )
