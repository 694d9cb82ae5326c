import hashlib
import os
import re
from dataclasses import replace

import pytest

from devices.downloads import PinnedFile, all_downloads, downloads_for, fetch, fetch_sample
from models.errors import InputError
from tests.model_hub import model_hub

FILES = {"config.json": b"{}", "weights.bin": bytes(range(256)) * 3000}


@pytest.fixture
def hub():
    with model_hub(FILES) as started:
        yield started


@pytest.fixture
def into(tmp_path):
    (tmp_path / "into").mkdir()
    return tmp_path / "into"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_every_download_is_pinned_on_the_hub_and_offered_only_in_its_languages():
    for download in all_downloads():
        assert download.repository.startswith("https://huggingface.co/")
        assert re.fullmatch("[0-9a-f]{40}", download.revision)
        for file in download.files:
            assert re.fullmatch("[0-9a-f]{64}", file.sha256) or re.fullmatch("[0-9a-f]{32}", file.md5)
    assert downloads_for("neural model", "en")
    assert downloads_for("neural model", "tr") == []


def test_every_language_has_a_voice_and_each_voice_its_description():
    for language in ("en", "de", "tr"):
        assert downloads_for("voice", language)
    for voice in (each for each in all_downloads() if each.kind == "voice"):
        model, description = voice.files
        assert (model.name.endswith(".onnx"), description.path) == (True, f"{model.path}.json")
        assert voice.sex
        assert voice.licence


def test_a_file_that_is_pinned_by_its_md5_is_verified_too(hub, into):
    pinned = [PinnedFile(name, len(data), md5=hashlib.md5(data).hexdigest()) for name, data in FILES.items()]
    download = replace(hub.download, files=tuple(pinned))
    fetch(download, None, into, lambda share: None)
    assert contents(into) == FILES
    hub.fault = "changed"
    with pytest.raises(InputError, match="wrong checksum"):
        fetch(download, None, into, lambda share: None)


@pytest.mark.timeout(20)
def test_a_sample_without_an_end_is_cut_off(hub):
    hub.fault = "endless"
    assert len(fetch_sample(replace(hub.download, sample="weights.bin"))) < 3 * 10**6


def test_the_files_come_from_the_pinned_revision_with_progress(hub, into):
    shares = []
    fetch(hub.download, None, into, shares.append)
    assert contents(into) == FILES
    assert (shares, shares[-1], len(shares) > len(FILES)) == (sorted(shares), 1, True)


@pytest.mark.timeout(20)
@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("missing", r"did not hand out weights.bin \(status 404\)"),
        ("cut", "broke off"),
        ("silent", "broke off"),
        ("changed", "weights.bin has the wrong checksum"),
        ("endless", "weights.bin has the wrong checksum"),
    ],
)
def test_a_fault_of_the_server_is_named(hub, into, monkeypatch, fault, cause):
    if fault == "silent":
        monkeypatch.setattr("devices.downloads._PATIENCE_S", 1.0)
    hub.fault = fault
    with pytest.raises(InputError, match=cause):
        fetch(hub.download, None, into, lambda share: None)
    assert (into / "weights.bin").stat().st_size <= len(FILES["weights.bin"])


def test_without_a_network_it_points_to_the_folder(into):
    with model_hub(FILES) as closed:
        pass
    with pytest.raises(InputError, match=r"cannot be reached.*in a folder"):
        fetch(closed.download, None, into, lambda share: None)


@pytest.mark.skipif(not os.access("/dev/full", os.W_OK), reason="needs /dev/full")
def test_a_disk_that_fills_up_meanwhile_is_named(hub, into):
    (into / "weights.bin").symlink_to("/dev/full")
    with pytest.raises(InputError, match="The disk is full, so Toy was not installed"):
        fetch(hub.download, None, into, lambda share: None)


def test_a_folder_is_verified_as_a_download_is_and_asks_no_server(hub, into, tmp_path):
    (tmp_path / "config.json").write_bytes(b"{}")
    with pytest.raises(InputError, match=r"lacks weights\.bin"):
        fetch(hub.download, tmp_path, into, lambda share: None)
    (tmp_path / "weights.bin").write_bytes(FILES["weights.bin"][:-1])
    with pytest.raises(InputError, match=r"weights\.bin has the wrong checksum"):
        fetch(hub.download, tmp_path, into, lambda share: None)
    (tmp_path / "weights.bin").write_bytes(FILES["weights.bin"])
    fetch(hub.download, tmp_path, into, lambda share: None)
    assert (contents(into), hub.asked) == (FILES, [])
