"""How fast the simulated switch user writes, and where the time goes.

Each sentence is a run of its own, as in `bciw simulate`, and its countdown counts.
"""

import argparse
import tempfile
from collections import Counter
from contextlib import nullcontext
from pathlib import Path
from unittest.mock import patch

import numpy as np

from paradigms.layout import preset_for
from paradigms.symbols import DELETE
from workstation.offline.simulated_session import SimulatedSession
from workstation.simulation.typist import Typist
from workstation.store.store import Store

SHARED = Path(__file__).parents[3] / "shared"
SETS = {
    "phrases": ("phrases.txt", "en"),
    **{name: (f"sentences/{name}.txt", name) for name in ("en", "de", "tr")},
}
PARTS = ("countdown", "pause", "rows", "within", "checks")


def part_of(scene, stimuli_since_choice):
    if scene.notice.isdigit():
        return "countdown"
    if scene.board and scene.board.confirming:
        return "checks"
    if scene.board and scene.board.place.within:
        return "within"
    return "rows" if stimuli_since_choice else "pause"


def write(store, text, language, paradigm, layout, seed, spent):
    session = SimulatedSession(store, "typical", seed, language, paradigm)
    store.save_settings(
        session.patient.id, store.settings(session.patient.id).within("switch", layout=layout)
    )
    engine, step, at_choice = session.engine, session.engine.step, {}

    def counted_step():
        run = engine.run
        chunk = step()
        spent[
            part_of(engine.scene, run.stimuli - at_choice.setdefault(len(run.selections), run.stimuli))
        ] += 1
        return chunk

    engine.step = counted_step
    stored = session.write(text)
    spent["deletes"] += sum(each.choice.symbol == DELETE for each in stored.run.selections)
    spent["unfinished"] += not session.participant.satisfied
    return len(stored.record.text.strip()), stored.run.seconds


def measure(name, count, paradigm, layout):
    file, language = SETS.get(name, (name, "en"))
    typist = Typist(preset_for(language), language)
    texts = list(filter(typist.can_write, (SHARED / file).read_text(encoding="utf-8").splitlines()))[:count]
    spent = Counter()
    with tempfile.TemporaryDirectory() as folder:
        store = Store(Path(folder))
        runs = np.array(
            [write(store, text, language, paradigm, layout, seed, spent) for seed, text in enumerate(texts)]
        )
        store.close()
    characters, seconds = runs.sum(axis=0)
    low, middle, high = np.percentile(60 * runs[:, 0] / runs[:, 1], [10, 50, 90])
    ticks = sum(spent[part] for part in PARTS)
    shares = " ".join(f"{part} {spent[part] / ticks:.0%}" for part in PARTS)
    return (
        f"{name} {paradigm} {layout}: {60 * characters / seconds:.1f} a minute "
        f"(sentences {low:.1f}, {middle:.1f}, {high:.1f}); {shares}; "
        f"{100 * spent['deletes'] / characters:.1f} deletes in 100 characters, "
        f"{spent['unfinished']} unfinished"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sentences", type=int, default=100)
    parser.add_argument("--sets", nargs="+", default=list(SETS))
    parser.add_argument("--paradigms", nargs="+", default=["switch", "switch-by-ear"])
    parser.add_argument("--layouts", nargs="+", default=["abc", "likely"])
    parser.add_argument("--no-timing", action="store_true", help="never learn when the user presses")
    options = parser.parse_args()
    with patch("paradigms.switch.timing.PressTimes.add") if options.no_timing else nullcontext():
        for name in options.sets:
            for paradigm in options.paradigms:
                for layout in options.layouts:
                    print(measure(name, options.sentences, paradigm, layout), flush=True)
