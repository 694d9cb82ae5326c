"""Forecasts how long it takes to say something on the small board."""

import numpy as np

from paradigms.interfaces import Stimulus
from paradigms.symbols import BOARD
from paradigms.wording import wording
from workstation.records.run_plan import Intent
from workstation.records.settings import Settings
from workstation.simulation.drawn_scores import DrawnScores
from workstation.simulation.help_forecast import DrawnDialogue
from workstation.simulation.typist import Typist

_LONGEST_S = 1800.0


def need_seconds(
    drawn: DrawnScores,
    settings: Settings,
    language: str,
    reading_s: float,
    random: np.random.Generator,
    classes: tuple[str, ...] = (),
) -> float:
    """Returns the time from the open board to the spoken need, mistakes and all, up to half an hour."""
    session = DrawnDialogue(settings, language, drawn.d_prime, BOARD, random, reading_s, classes=classes)
    intent = Intent("phrase", wording(language).phrases[0])
    typist = Typist(settings.grid, language)

    def next_wish() -> str | None:
        return typist.option_for(intent, session.shell.page, session.shell.offer().prior)

    def score(stimulus: Stimulus) -> float | None:
        return drawn.score(wanted in stimulus.symbols, np.inf, random)

    wanted = next_wish()
    for _selection in session.selections(score, _LONGEST_S):
        if typist.granted(intent, session.shell.page, 0):
            break
        wanted = next_wish()
    return session.now_s


def forecast_need(
    drawn: DrawnScores,
    settings: Settings,
    language: str,
    reading_s: float,
    seed: int,
    needs: int,
    classes: tuple[str, ...] = (),
) -> float:
    """Returns the median time to say a need, in seconds."""
    random = np.random.default_rng(seed)
    return float(
        np.median([need_seconds(drawn, settings, language, reading_s, random, classes) for _ in range(needs)])
    )
