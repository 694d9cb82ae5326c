"""AUC of real EEG through the pretend Cyton and BrainFlow's driver, with bursts and 1 % loss. Real time."""

import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np

from devices.amplifiers.catalogue import open_amplifier
from models.erp.validation import area_under_curve
from paradigms.stopping import Stopping
from tests.benchmarks import print_table, require_shared
from tests.material import SPELLERS, real_recordings
from tests.pretend_cyton import RATE_HZ, SECOND, WINDOWS, PretendCyton, Tape
from workstation.calibration.erp.training import calibrate
from workstation.engine.clocks import RealClock
from workstation.engine.engine import Engine, Run
from workstation.engine.presenter import VirtualPresenter
from workstation.engine.transcript import Transcript
from workstation.offline.replays import replay
from workstation.records.settings import Settings

# These were recorded with 8 channels at the Cyton's own rate.
PEOPLE = [name for name in SPELLERS if name.startswith("g.tec")]
# BrainFlow opens one board at a time, and all have to be streaming before the first flash.
_LEAD_S, _LOSS, _TRUE_HZ = 40.0, 0.01, 250.25


class WithStimuli:
    """An amplifier that also tells of each flash, and finds out how far off its samples' times are."""

    def __init__(self, amplifier, recording, start_s):
        self.info, self._amplifier, self._tape = amplifier.info, amplifier, recording.samples
        self._start_s, self.errors_ms = start_s, []
        self.flashes = [
            replace(event, onset_s=start_s + event.onset_s * RATE_HZ / _TRUE_HZ)
            for event in recording.flashes
        ]
        self._coming = list(self.flashes)

    def read(self, now_s):
        due = tuple(event for event in self._coming if event.onset_s <= now_s)
        del self._coming[: len(due)]
        chunk = self._amplifier.read(now_s)
        if len(chunk.samples) and self.flashes[0].onset_s < chunk.times_s[-1] < self.flashes[-1].onset_s:
            place = np.abs(self._tape - chunk.samples[-1]).sum(axis=1).argmin()
            self.errors_ms.append(1000 * abs(chunk.times_s[-1] - self._start_s - place / _TRUE_HZ))
        return replace(chunk, events=due)


def through_cyton(port, model, recording, burst_bytes):
    """Returns the flashes' scores, how often the amplifier counted as stalled, and the errors in time."""
    assert recording.rate_hz == RATE_HZ
    lead, scores, stalls = round(_LEAD_S * RATE_HZ), [], 0
    cyton = PretendCyton(port, Tape(recording.samples, lead), False, burst_bytes, _LOSS, _TRUE_HZ)
    with closing(cyton), closing(open_amplifier(cyton.choice(recording.montage.names), 0.0)) as amplifier:
        source = WithStimuli(amplifier, recording, cyton.start_s + lead / _TRUE_HZ)
        flashes = source.flashes
        decoder = model.decoder(amplifier.info.montage, amplifier.info.rate_hz, "Cyton")
        run = Run(Transcript(Stopping(), model.description.d_prime), decoder)
        run.on_reading = lambda cue, reading: scores.append(reading.score)
        engine = Engine(source, RealClock(), VirtualPresenter())
        engine.start(run)
        while len(scores) < len(flashes) and time.perf_counter() < flashes[-1].onset_s + 10:
            before = engine.stalled
            engine.step()
            stalls += engine.stalled and not before and time.perf_counter() > flashes[0].onset_s
            time.sleep(0.05)
        return scores, stalls, source.errors_ms


def main():
    require_shared()
    people = {
        name: (calibrate(real_recordings(SPELLERS[name][0]), Settings()), *real_recordings(SPELLERS[name][1]))
        for name in PEOPLE
    }
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2 * len(people)) as pool:
        runs = {
            (name, size): pool.submit(through_cyton, Path(folder, f"{name}-{size}"), *people[name], size)
            for name in people
            for size in (WINDOWS, SECOND)
        }
        runs = {key: run.result() for key, run in runs.items()}
    rows, aucs = [], []
    for name, (model, recording) in people.items():
        targets = np.array([event.trial_type == "target" for event in recording.flashes])
        live = [runs[name, size] for size in (WINDOWS, SECOND)]
        scores = [replay(model, recording, Stopping()).scores, *(run[0] for run in live)]
        aucs.append([area_under_curve(np.array(each, float), targets) for each in scores])
        rows.append([name, *(f"{auc:.4f}" for auc in aucs[-1]), sum(run[1] for run in live)])
        rows[-1].append(", ".join(f"{np.median(run[2]):.1f} ({max(run[2]):.0f})" for run in live))
    rows.append(["Mean", *(f"{auc:.4f}" for auc in np.mean(aucs, axis=0)), "", ""])
    header = [
        "Person",
        "From the file",
        "Bursts of 0.5 s",
        "Bursts of 1 s",
        "Stalls",
        "Median (worst) error, ms",
    ]
    print_table(f"AUC per flash, with {_LOSS:.0%} of the packets lost and a clock 0.1% fast.", header, rows)


if __name__ == "__main__":
    main()
