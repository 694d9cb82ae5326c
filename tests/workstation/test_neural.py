import os
import signal

import pytest

from models.errors import InputError
from models.language.built_in import commonest
from models.language.neural import NeuralModel
from models.language.predictor import OwnWords, Predictor
from tests.gguf_files import toy_model, toy_weights
from tests.model_hub import model_hub
from workstation.live.neural.process import NeuralProcess
from workstation.live.neural.trial import download_neural_model, import_neural_model
from workstation.records.rows import Patient
from workstation.records.settings import Settings
from workstation.store.database.disk import LOW_BYTES
from workstation.store.neural_files import neural_path


@pytest.fixture
def predictor():
    return Predictor("en", commonest("en", 8000), OwnWords())


@pytest.fixture
def process(predictor, tmp_path):
    yield (started := NeuralProcess(toy_model(tmp_path, "q"), predictor.words, "en", True))
    started.close()


def best(predictor, finished):
    return predictor.predict(finished, "").likeliest(1, ())[0]


def test_the_model_takes_half_of_the_weight_and_leaves_withheld_words_withheld(predictor, tmp_path):
    alone = predictor.predict("I WANT TO ", "")
    predictor.adviser = NeuralModel(toy_model(tmp_path, "d"), predictor.words, "en")
    advised = predictor.predict("I WANT TO ", "")
    assert advised.of_word("the") == pytest.approx(alone.of_word("the") / 2, rel=0.01)
    assert advised.weights.sum() == pytest.approx(alone.weights.sum())
    assert advised.of_word("do") > 5 * alone.of_word("do")
    assert ("die" in advised.words, advised.of_word("die")) == (True, 0)


@pytest.mark.skipif(os.name == "nt", reason="needs SIGSTOP")
def test_the_dictionary_goes_on_while_the_model_loads_hangs_or_is_gone(predictor, process, qtbot):
    predictor.adviser = process
    assert best(predictor, "ONE ") == "the"
    qtbot.waitUntil(lambda: best(predictor, "ONE ")[0] == "q", timeout=60_000)
    os.kill(process._child.process.pid, signal.SIGSTOP)
    assert (best(predictor, "TWO "), process.failed) == ("the", False)
    os.kill(process._child.process.pid, signal.SIGCONT)
    qtbot.waitUntil(lambda: best(predictor, "TWO ")[0] == "q", timeout=60_000)
    process._child.process.kill()
    process._child.process.join()
    assert (best(predictor, "THREE "), process.failed) == ("the", True)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda content: b"<html>", "no language model"),
        (lambda content: content[: len(content) // 2], "may be damaged"),
        pytest.param(lambda content: content, "saves next to no selections", marks=pytest.mark.long),
    ],
)
def test_a_file_that_does_not_help_is_refused_with_the_cause(store, tmp_path, spoil, cause):
    patient, path = store.add_patient(Patient(name="Simulated writer")), toy_model(tmp_path, "q")
    path.write_bytes(spoil(path.read_bytes()))
    with pytest.raises(InputError, match=f"toy.gguf.*{cause}"):
        import_neural_model(store, patient, path, lambda share: None)
    assert store.settings(patient.id).neural_file == ""
    assert not list(store.folder.rglob("*.gguf"))


@pytest.fixture
def hub():
    with model_hub(toy_weights("q")) as started:
        yield started


def download_for_a_new_patient(store, hub, source=None):
    """With an imported dictionary the model must run, but need save nothing."""
    patient = store.add_patient(Patient(name="Simulated writer"))
    store.save_settings(patient.id, Settings().changed(ngram_file="ngrams-0123456789ab.txt"))
    assert "Toy is in use" in download_neural_model(store, patient, hub.download, source, lambda share: None)
    return neural_path(store, store.settings(patient.id).neural_file)


@pytest.mark.long
def test_a_model_is_downloaded_once_for_all_patients_and_a_folder_mends_a_damaged_one(store, hub, tmp_path):
    kept = download_for_a_new_patient(store, hub)
    whole = kept.read_bytes()
    assert (download_for_a_new_patient(store, hub), len(hub.asked)) == (kept, 3)
    kept.write_bytes(whole[:-1])
    for name, content in hub.files.items():
        (tmp_path / name).write_bytes(content)
    assert (download_for_a_new_patient(store, hub, tmp_path).read_bytes(), len(hub.asked)) == (whole, 3)
    assert sorted(path.suffix for path in kept.parent.iterdir()) == [".gguf", ".txt"]


def test_a_download_that_would_crowd_the_disk_is_not_begun(store, hub, monkeypatch):
    (left_by_a_power_cut := neural_path(store, "incoming")).mkdir(parents=True)
    monkeypatch.setattr("workstation.live.downloading.free_bytes", lambda folder: LOW_BYTES)
    with pytest.raises(InputError, match=r"too little room for Toy\. Free 1 MB"):
        download_for_a_new_patient(store, hub)
    assert (hub.asked, left_by_a_power_cut.exists()) == ([], False)


def test_settings_cannot_point_outside_the_data_folder():
    with pytest.raises(InputError):
        Settings().changed(neural_file="../other.gguf")
