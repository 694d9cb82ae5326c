"""Installs a neural model, from a download or a file, after a trial in the patient's language."""

from functools import partial
from pathlib import Path

from devices.downloads import Download, writing_failure
from models.errors import InputError
from models.language.folders import DEFAULT_LANGUAGE, language_lines
from models.language.neural import NeuralModel
from models.language.text import sentences
from models.translation import _
from workstation.live.downloading import fetched
from workstation.records.rows import Patient
from workstation.records.values import Progress
from workstation.simulation.faultless import faultless_selections
from workstation.store.neural_files import keep_download, keep_neural_file, kept_download
from workstation.store.patient_files.personal import standard_predictor
from workstation.store.store import Store
from workstation.system.side_work import run_in_a_process

# Less than this can be chance on so few sentences.
_WORTH_IT = 0.02


def import_neural_model(store: Store, patient: Patient, path: Path, progress: Progress) -> str:
    """Keeps a copy of a GGUF file, puts it in use and says what it saves."""
    with path.open("rb") as file:
        if file.read(4) != b"GGUF":
            raise InputError(_("{file} is no language model in the GGUF format.").format(file=path.name))
    outcome = _try(store, patient, path, path.name, progress)
    _use(store, patient, keep_neural_file(store, path))
    return outcome


def download_neural_model(
    store: Store, patient: Patient, download: Download, source: Path | None, progress: Progress
) -> str:
    """Gets the model from the folder `source` or else from the hub, puts it in use and says what it saves."""
    if kept := kept_download(store, download):
        outcome = _try(store, patient, kept, download.name, progress)
    else:
        with fetched(store, download, source, _stage(progress, 0.0, 0.7)) as folder:
            run_in_a_process(
                "neural",
                partial(_convert, download, folder, path := folder / "model.gguf"),
                _stage(progress, 0.7, 0.75),
                _cannot_run(download.name),
            )
            outcome = _try(store, patient, path, download.name, _stage(progress, 0.75, 1.0))
            kept = keep_download(store, download, path)
    _use(store, patient, kept.name)
    return outcome


def _try(store: Store, patient: Patient, path: Path, title: str, progress: Progress) -> str:
    """Returns a sentence on what the model saves, or refuses it."""
    known = not store.settings(patient.id).ngram_file
    # A damaged file can crash llama.cpp.
    saving = run_in_a_process(
        "neural", partial(_saving, path, patient.language if known else None), progress, _cannot_run(title)
    )
    if known and saving < _WORTH_IT:
        raise InputError(
            _("{file} saves next to no selections in the patient's language, so it is not used.").format(
                file=title
            )
        )
    outcome = (
        _("{file} is in use. On our test sentences it saves {percent:.0f} % of the selections.")
        if known
        else _("{file} is in use. We have no sentences to test it in the imported dictionary's language.")
    )
    return outcome.format(file=title, percent=100 * saving)


def _use(store: Store, patient: Patient, name: str) -> None:
    store.save_settings(patient.id, store.settings(patient.id).changed(neural_file=name))


def _stage(progress: Progress, start: float, end: float) -> Progress:
    return lambda share: progress(start + share * (end - start))


def _cannot_run(title: str) -> str:
    return _("{file} could not be run. It may be damaged, or too large.").format(file=title)


def _convert(download: Download, source: Path, target: Path, progress: Progress) -> None:
    from models.language.neural_weights import convert

    try:
        convert(source, target, progress)
    except OSError as error:
        raise writing_failure(download, error) from error


def _saving(path: Path, language: str | None, progress: Progress) -> float:
    """Returns the share of a faultless typist's selections that the model saves."""
    predictor = standard_predictor(language or DEFAULT_LANGUAGE)
    model = NeuralModel(path, predictor.words, predictor.language)
    # The dictionary has not learnt from these questions.
    answers = language_lines(language, "answers.txt") if language else []
    questions = [line.partition("|")[0] for line in answers]
    alone = advised = 1
    for done, question in enumerate(questions):
        phrase = [" ".join(sentences(question, predictor.language)[0][1:])]
        predictor.adviser = None
        alone += len(list(faultless_selections(predictor, 2, phrase)))
        predictor.adviser = model
        advised += len(list(faultless_selections(predictor, 2, phrase)))
        progress(done / len(questions))
    return 1 - advised / alone
