"""How fast the simulated switch user writes, and where the time goes.

Each sentence is a run of its own, as in `bciw simulate`, and all of its seconds count.
"""

import argparse
import tempfile
from collections import Counter
from itertools import product
from pathlib import Path

import numpy as np

from paradigms.layout import groups_of, preset_for
from paradigms.switch.gate import SwitchSettings
from paradigms.switch.timing import SOONEST_S, PressTimes
from paradigms.symbols import DELETE
from paradigms.wording import wording
from workstation.engine.presenter import VirtualPresenter
from workstation.offline.simulated_session import SimulatedSession
from workstation.protocols.registry import find_paradigm
from workstation.records.settings import Settings
from workstation.simulation.switch_user import SwitchUser
from workstation.simulation.typist import Typist
from workstation.store.patient_files.personal import standard_predictor
from workstation.store.store import Store

SHARED = Path(__file__).parents[3] / "shared"
SETS = {
    "phrases": ("phrases.txt", "en"),
    **{name: (f"sentences/{name}.txt", name) for name in ("en", "de", "es", "tr")},
}
PARTS = ("pause", "rows", "within", "checks")


def part_of(scene, stimuli_since_choice):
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


def misread(presses=20_000):
    """Counts the presses that get another step than was meant, under each rule, for the same presses."""
    speller = find_paradigm("switch").speller(Settings(), "en", standard_predictor("en"), 1)
    offers = []
    for text in wording("en").probes:
        for end in range(len(text)):
            speller.replace_text(text[:end].upper())
            offers.append(speller.offer())
    random, step_s = np.random.default_rng(0), SwitchSettings().step_s
    react, times, wrong = SwitchUser(VirtualPresenter(), random).reaction_s, PressTimes(), Counter()
    for _ in range(presses):
        offer = offers[random.integers(len(offers))]
        groups = groups_of(list(offer.prior), offer.grid)[:-2]
        weights = np.array([sum(offer.prior[option] for option in group) for group in groups])
        if random.random() < 0.5:
            group = groups[random.choice(len(groups), p=weights / weights.sum())]
            weights = np.array([offer.prior[option] for option in group])
        meant = random.choice(len(weights), p=weights / weights.sum())
        if (after_s := react()) is None:
            continue
        late, after_s = divmod(after_s, step_s)
        on = meant + int(late)
        odds = weights[on - 1] / weights[on] if 0 < on < len(weights) else 1.0
        wrong["fixed 150 ms"] += (after_s < SOONEST_S) != late
        wrong["own timing"] += times.is_late(after_s, 1.0, step_s) != late
        wrong["and language"] += times.is_late(after_s, odds, step_s) != late
        times.add(after_s)
    return {rule: f"{count / presses:.2%}" for rule, count in wrong.items()}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sentences", type=int, default=100)
    parser.add_argument("--sets", nargs="*", default=list(SETS))
    parser.add_argument("--paradigms", nargs="+", default=["switch", "switch-by-ear"])
    parser.add_argument("--layouts", nargs="+", default=["abc", "likely"])
    options = parser.parse_args()
    for name, paradigm, layout in product(options.sets, options.paradigms, options.layouts):
        print(measure(name, options.sentences, paradigm, layout), flush=True)
    print("Presses misread:", misread())
