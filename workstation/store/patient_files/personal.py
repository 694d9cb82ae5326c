"""A patient's own language model and matrix layout."""

import hashlib
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from devices.lists import read_cells
from devices.tables import read_text
from devices.whole_files import write_whole
from devices.word_counts import read_word_counts
from models.errors import InputError
from models.language.built_in import built_in
from models.language.own_ngrams import OwnNgrams
from models.language.predictor import OwnWords, Predictor
from models.translation import _, ngettext
from paradigms.interfaces import Grid
from paradigms.layout import make_grid
from workstation.records.rows import Patient
from workstation.store.patient_files.own_writing import imported_writing
from workstation.store.store import Store


def standard_predictor(language: str, names: Iterable[str] = ()) -> Predictor:
    return Predictor(language, built_in(language), OwnWords(tuple(names)))


def patient_predictor(store: Store, patient: Patient) -> Predictor | None:
    settings = store.settings(patient.id)
    if not settings.predicts:
        return None
    own = OwnWords(
        settings.names,
        imported_writing(store, patient.id),
        store.written_messages(patient.id),
        store.written_answers(patient.id),
    )
    if settings.ngram_file:
        try:
            general = _own_ngrams(store.patient_folder(patient.id) / settings.ngram_file, patient.language)
        except InputError:
            # The built-in dictionary may be of another language, so there is no prediction at all.
            store.repairs.append(
                _("The imported dictionary is damaged, so nothing is predicted. Import it again.")
            )
            return None
        return Predictor(patient.language, general, own, known=False)
    return Predictor(patient.language, built_in(patient.language), own)


def import_ngrams(store: Store, patient: Patient, path: Path) -> str:
    """Checks the file, keeps a copy in the patient's folder, puts it in use and says so."""
    text, warnings = read_word_counts(path)
    model = OwnNgrams(text, patient.language, path.name)
    name = f"ngrams-{hashlib.sha256(text.encode()).hexdigest()[:12]}.txt"
    write_whole(store.patient_folder(patient.id) / name, text.encode())
    store.save_settings(patient.id, store.settings(patient.id).changed(ngram_file=name))
    return " ".join(
        [
            ngettext(
                "{file} is now the dictionary, with {count} word.",
                "{file} is now the dictionary, with {count} words.",
                len(model.words),
            ).format(file=path.name, count=len(model.words)),
            *warnings,
        ]
    )


@lru_cache(maxsize=1)
def _own_ngrams(path: Path, language: str) -> OwnNgrams:
    return OwnNgrams(read_text(path)[0], language, path.name)


_SPREADSHEET_ERRORS = ("#NAME?", "#VALUE!", "#REF!", "#DIV/0!", "#N/A", "#NUM!", "#ERROR!")


def read_layout(path: Path) -> tuple[Grid, list[str]]:
    cells, warnings = read_cells(path)
    if broken := [cell for row in cells for cell in row if cell in _SPREADSHEET_ERRORS]:
        raise InputError(
            _("{file} holds {broken}, where a spreadsheet took a cell for a formula.").format(
                file=path.name, broken=broken[0]
            )
        )
    try:
        return make_grid(cells), warnings
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error
