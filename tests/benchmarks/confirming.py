"""How long confirming Speak takes, and how often it passes for someone who did not mean it.

`confirming [TRIES]`, on drawn scores. Each try begins once Speak has been chosen on the keyboard.
"""

import math
import sys
from collections import deque
from statistics import NormalDist

import numpy as np

from models.evidence.information_gain import recovered
from paradigms.applications.speller import Speller
from paradigms.interfaces import Choice, Evidence
from paradigms.layout import neighbours_in
from paradigms.symbols import BACK, HELP, SPEAK
from tests.benchmarks import print_table
from workstation.engine.engine import LOOKAHEAD_S
from workstation.protocols.registry import PARADIGMS
from workstation.records.settings import Settings
from workstation.simulation.drawn_scores import NEIGHBOUR_SHARE

AUCS = (0.72, 0.85, 0.95)
# Each gives the cell that evokes a full response after a move.
EYES = {
    "Follows Speak": lambda board, random: SPEAK,
    "Follows Back": lambda board, random: BACK,
    "Follows Help": lambda board, random: HELP,
    "Sees nothing": lambda board, random: None,
    "Rests on one cell": lambda board, random: board.option_at(0.4, 0.9),
    "Drawn to any frame": lambda board, random: random.choice(sorted(board.framed)),
}


def one_try(settings, d_prime, eyes, random):
    """Returns what was confirmed, if anything, and the seconds until that was decided."""
    guard = PARADIGMS["matrix"].build(settings, d_prime, random)
    guard.begin(Speller(settings.grid, None, 0, ["NO "]).offer(), 0.0)
    guard._consider(Choice(SPEAK, 0.99, 0))
    waiting, board, target_s, now_s = deque(), None, -math.inf, 0.0
    while True:
        waiting += guard.plan(now_s + LOOKAHEAD_S)
        now_s += 0.1
        while waiting and waiting[0].due_s + 0.8 <= now_s:
            if guard.board is not board:
                board = guard.board
                seen = eyes(board, random)
                beside = neighbours_in(board.grid).get(seen, set())
            stimulus = waiting.popleft()
            share = 0.0 if beside.isdisjoint(stimulus.symbols) else NEIGHBOUR_SHARE
            if seen in stimulus.symbols:
                share, target_s = recovered(stimulus.due_s - target_s), stimulus.due_s
            if choice := guard.observe(Evidence(stimulus, random.normal(share * d_prime))):
                return choice.symbol, now_s


def rows(tries):
    for auc in AUCS:
        d_prime = math.sqrt(2) * NormalDist().inv_cdf(auc)
        for patient in EYES:
            cells = []
            for groups in ("lines", "telling"):
                settings, random = Settings(matrix={"groups": groups}), np.random.default_rng(0)
                chosen, seconds = zip(
                    *(one_try(settings, d_prime, EYES[patient], random) for _ in range(tries)), strict=True
                )
                time = f"{np.mean(seconds):.1f} ± {np.std(seconds) / math.sqrt(tries):.1f}"
                cells += [chosen.count(SPEAK), chosen.count(HELP), time]
            yield auc, patient, *cells


def main(tries=100):
    header = ["AUC", "The patient", "3×3: passed", "Called", "Seconds", "6×6: passed", "Called", "Seconds"]
    print_table(f"{tries} tries each", header, rows(int(tries)))


if __name__ == "__main__":
    main(*sys.argv[1:])
