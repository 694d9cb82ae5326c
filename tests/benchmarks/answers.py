"""How long an answer or a need takes, and how often an idle patient gives one.

`answers spellers`, `answers drawn [PARADIGM…]`, `answers idle [QUESTIONS] [PARADIGM…]` or `answers turns`.
"""

import sys
from itertools import product

import numpy as np

from models.imagery.search import Search, Wanted
from models.imagery.trials import Trials
from models.two_class import d_prime, spread_within
from paradigms.applications.shell import Shell
from paradigms.symbols import QUESTIONS, REST
from tests.benchmarks import print_table, require_shared
from tests.benchmarks.alone import strengths
from tests.benchmarks.imagery_prior import CHANNELS, PEOPLE, TASKS, hand_trials, runs_of
from tests.material import SPELLERS, real_recordings
from tests.ward_scores import IdleScores
from workstation.calibration.erp.training import calibrate
from workstation.calibration.imagery.training import scalp_of
from workstation.offline.replays import scores_of
from workstation.protocols.registry import PARADIGMS
from workstation.records.settings import Settings
from workstation.simulation.answer_forecast import Interview
from workstation.simulation.drawn_scores import normal_scores
from workstation.simulation.flash_forecast import at_recorded_pace
from workstation.simulation.help_forecast import DrawnDialogue

PAGES = {
    "Yes or no": lambda shell: shell.ask("Are you in pain?"),
    "Need": Shell.ask_need,
    "Five choices": lambda shell: shell.ask("To drink?", choices=["Tea", "Coffee", "Water", "Juice", "Milk"]),
}
BY_EEG = [name for name, spec in PARADIGMS.items() if not (spec.measures_only or spec.scans)]
CONDITIONS = ("quiet", "ventilator", "gaze")
TASK_S, REST_S = 4.0, 2.0
LOOKS_S = (1.5, 2.0, 2.5, 3.0, 3.5, TASK_S)


def timings(interview, pages=tuple(PAGES)):
    found = (interview.timed(PAGES[page], 0) for page in pages)
    return [f"{each.median:.1f} ({each.p95:.0f})" for each in found]


def spellers():
    require_shared()
    rows, pages = [], ("Yes or no", "Need")
    for name, patterns in SPELLERS.items():
        training, testing = map(real_recordings, patterns)
        model = calibrate(training, settings := at_recorded_pace(Settings(), testing))
        held_out, reading_s = scores_of(model, testing), model.scored_after_s
        interviews = (
            Interview(each, settings, "en", reading_s) for each in (held_out.drawn, held_out.in_real_order)
        )
        rows.append([name, *(cell for interview in interviews for cell in timings(interview, pages))])
    header = ["", *pages, *(f"{page}, in real order" for page in pages)]
    print_table("Seconds on real scores: median (95 %)", header, rows)


def drawn(*names):
    rows = []
    for name in names or BY_EEG:
        evoked = PARADIGMS[name].evoked
        for title, strength in strengths(PARADIGMS[name]).items():
            interview = Interview(
                normal_scores(strength, evoked), Settings(paradigm=name), "en", 0.8 * evoked
            )
            rows.append([name, title, *timings(interview)])
    print_table("Seconds on normal scores: median (95 %)", ["", "Signal", *PAGES], rows)


def answers_idly(name, ask, condition, strength, random):
    """Returns whether anything is said between the question and its end."""
    reading_s = 0.8 * PARADIGMS[name].evoked
    session = DrawnDialogue(Settings(paradigm=name), "en", strength, REST, random, reading_s)
    ask(session.shell)
    for selection in session.selections(IdleScores(condition, session, strength, random), np.inf):
        if selection.utterance and selection.utterance.is_statement:
            return True
        if session.shell.page.application_name != QUESTIONS:
            break
    return False


def idle(questions=1000, *names):
    rows, random = [], np.random.default_rng(0)
    for name, (page, ask) in product(names or BY_EEG, PAGES.items()):
        strength = max(strengths(PARADIGMS[name]).values())
        counts = [
            sum(answers_idly(name, ask, condition, strength, random) for _ in range(int(questions)))
            for condition in CONDITIONS
        ]
        rows.append([name, page, *counts])
    print_table(f"Answers to {questions} questions by an idle patient", ["", "Page", *CONDITIONS], rows)


def growing_scores(person, task):
    """Returns each trial's held-out scores at `LOOKS_S`, and its class. The prior is not used."""
    runs = runs_of(person, task)
    trials, second = hand_trials(runs, CHANNELS)
    run_of = np.repeat(np.arange(len(runs)), [len(hand_trials([run], CHANNELS)[1]) for run in runs])
    search = Search(trials, TASK_S, scalp_of(list(CHANNELS), []), Wanted())
    per_s = trials.microvolts.shape[2] / (trials.lead_s + trials.end_s)
    scores = np.empty((len(second), len(LOOKS_S)))
    for run in range(len(runs)):
        own = run_of == run
        hybrid = search.fit(np.flatnonzero(~own), second[~own]).decoder
        for look, look_s in enumerate(LOOKS_S):
            so_far = Trials(trials.microvolts[own, :, : round(per_s * (trials.lead_s + look_s))])
            scores[own, look] = hybrid.outputs(so_far)[hybrid.drive]
    return scores / spread_within(scores[:, -1], second), second


def evidence_per_minute(scores, second, odds):
    """Returns how fast the log e-value grows if a turn ends at these odds, and the turns' mean length."""
    strength = max(d_prime(scores[:, -1], second), 0.0)
    decisive = np.abs(scores) * strength >= np.log(odds)
    decisive[:, -1] = True
    looks = decisive.argmax(axis=1)
    toward = scores[np.arange(len(looks)), looks] * np.where(second, 1, -1)
    task_s = np.take(LOOKS_S, looks).mean()
    return 60 * np.log1p(0.96 * np.tanh(strength / 2 * toward)).mean() / (task_s + REST_S), task_s


def early_rows(people):
    whole = np.array([evidence_per_minute(*each, np.inf)[0] for each in people])
    for odds in (np.inf, 50, 20, 10):
        rates, lengths_s = np.transpose([evidence_per_minute(*each, odds) for each in people])
        gain, error = np.mean(rates - whole), np.std(rates - whole, ddof=1) / np.sqrt(len(people))
        yield odds, f"{lengths_s.mean():.2f}", f"{rates.mean():.2f}", f"{gain:+.2f} ± {error:.2f}"


def turns():
    require_shared()
    people = [growing_scores(person, task) for person, task in product(PEOPLE, TASKS)]
    working = [(scores, second) for scores, second in people if np.mean((scores[:, -1] > 0) == second) >= 0.7]
    header = ["Ends at odds of", "Task, s", "Log evidence a minute", "Gain ± standard error"]
    print_table(f"Ending turns early: {len(working)} of {len(people)} sets", header, early_rows(working))


if __name__ == "__main__":
    part, *arguments = sys.argv[1:] or ["spellers"]
    {"spellers": spellers, "drawn": drawn, "idle": idle, "turns": turns}[part](*arguments)
