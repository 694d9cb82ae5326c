"""Labels the stimuli of free use by what the patient has said and not taken back."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

from devices.recordings.excerpts import read_trials
from devices.recordings.recording import Recording
from models.erp.validation import LabelledEpochs
from models.errors import InputError
from workstation.calibration.erp.model import ErpModel
from workstation.records.rows import RunRecord, SelectionRecord
from workstation.records.values import Progress
from workstation.store.store import Store
from workstation.system.log import log

# These bound time and memory. A talkative day leaves room for others, on which the cap sat differently.
_MOST_STIMULI, _MOST_STIMULI_OF_A_RUN = 6000, 2000


def spoken_choices(store: Store, run: RunRecord) -> list[SelectionRecord]:
    """Returns the run's choices that stand in a statement which was not taken back."""
    query = "SELECT trials FROM messages WHERE patient_id = ? AND run_id = ? AND NOT retracted"
    rows = store.database.execute(query, [run.patient_id, run.id]).fetchall()
    trials = {trial for (listed,) in rows for trial in listed.split()}
    return [selection for selection in store.selections(run.id) if str(selection.trial) in trials]


def spoken_epochs(
    store: Store, model: ErpModel, runs: Sequence[RunRecord], progress: Progress
) -> tuple[LabelledEpochs | None, list[str]]:
    """Returns the epochs of the latest spoken choices, cut as the model cuts them, and their runs' ids."""
    parts: dict[str, LabelledEpochs] = {}
    for run in reversed(runs):
        progress(1.0)
        room = _MOST_STIMULI - sum(len(part.targets) for part in parts.values())
        symbols = _latest(spoken_choices(store, run), min(room, _MOST_STIMULI_OF_A_RUN))
        try:
            trials = read_trials(store.recording_path(run), symbols) if symbols else []
            if trials and set(model.description.needs) <= set(trials[0].montage.names):
                parts[run.id] = model.epochs_of([_labelled(trial, symbols) for trial in trials])
        except (InputError, OSError):
            # The budget may have deleted it, or it has stayed on another computer.
            log.info("A run of free use could not be read, and is not learnt from")
    epochs = reduce(LabelledEpochs.joined, parts.values()) if parts else None
    return epochs, list(reversed(parts))


def _latest(choices: Sequence[SelectionRecord], most_stimuli: int) -> dict[int, str]:
    """Returns the symbols of the latest choices, by trial, that have at most so many stimuli together."""
    symbols = {}
    for choice in reversed(choices):
        most_stimuli -= choice.stimuli
        if most_stimuli < 0:
            break
        symbols[choice.trial] = choice.symbol or ""
    return symbols


def _labelled(trial: Recording, symbols: dict[int, str]) -> Recording:
    meant = symbols[trial.events[0].trial or 0]
    events = (replace(e, trial_type="target" if meant in e.symbols else "nontarget") for e in trial.events)
    return replace(trial, events=tuple(events))
