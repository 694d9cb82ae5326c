"""Finds, downloads and tries voices. Their libraries run in a process, where they may crash or hang."""

import io
from functools import partial
from pathlib import Path

import soundfile

from devices.downloads import Download, fetch_sample
from devices.sound import voices
from devices.whole_files import write_whole
from models.errors import InputError
from models.translation import _
from workstation.live.downloading import fetched
from workstation.live.messages.display_and_sound import Play
from workstation.live.messages.to_engine import VoiceChoice
from workstation.live.sound.own_voice import spoken
from workstation.records.values import Progress
from workstation.store.neural_files import (
    keep_download,
    keep_neural_file,
    kept_download,
    neural_path,
    voice_description,
)
from workstation.store.store import Store
from workstation.system.side_work import run_in_a_process

_PATIENCE_S = 60.0
_SAMPLE_PATIENCE_S = 20.0
_LONGEST_SAMPLE_S = 15
_FETCHING_SHARE = 0.9


def system_voices() -> dict[str, voices.SystemVoice]:
    none = _("This computer has no voices of its own that could be found.")
    if not (found := run_in_a_process("voice", _list, _unwatched, none, _PATIENCE_S)):
        raise InputError(none)
    return found


def import_piper_voice(store: Store, path: Path) -> str:
    """Keeps a copy, and returns its name."""
    if not (description := voice_description(path)).is_file():
        raise InputError(_("{file} must lie beside the voice.").format(file=description.name))
    _try(path, _unwatched)
    name = keep_neural_file(store, path, ".onnx")
    write_whole(voice_description(neural_path(store, name)), description.read_bytes())
    return name


def download_voice(store: Store, download: Download, source: Path | None, progress: Progress) -> str:
    """Gets a voice from the folder `source` or else from the hub. It is not yet anybody's voice."""
    kept = kept_download(store, download)
    if not (kept and voice_description(kept).is_file()):
        with fetched(store, download, source, lambda share: progress(_FETCHING_SHARE * share)) as folder:
            path = folder / download.files[0].name
            _try(path, lambda share: progress(_FETCHING_SHARE))
            kept = keep_download(store, download, path)
            write_whole(voice_description(kept), voice_description(path).read_bytes())
    return _("{name} is now among this computer's voices.").format(name=download.name)


def sample_of(download: Download) -> Play:
    """Fetches the publisher's sample of a voice."""
    refusal = _(
        "No sample of {name} could be fetched from {host}. You can listen after the download, before "
        "you choose the voice."
    ).format(name=download.name, host=download.host)
    return run_in_a_process(
        "download", partial(_read_sample, download, refusal), _unwatched, refusal, _SAMPLE_PATIENCE_S
    )


def _try(path: Path, progress: Progress) -> None:
    refusal = _("{file} could not be run. It may be damaged, or too large.").format(file=path.name)
    run_in_a_process("voice", partial(_speak, path, refusal), progress, refusal, _PATIENCE_S)


def _unwatched(share: float) -> None:
    """Takes the progress of work that shows none."""


def _list(progress: Progress) -> dict[str, voices.SystemVoice]:
    try:
        return voices.system_voices()
    except Exception:  # a voice's library raises what it likes
        return {}


def _speak(path: Path, refusal: str, progress: Progress) -> None:
    try:
        spoken("One two", VoiceChoice(piper=path))
    except Exception as error:  # a voice's library raises what it likes
        raise InputError(refusal) from error


def _read_sample(download: Download, refusal: str, progress: Progress) -> Play:
    try:
        with soundfile.SoundFile(io.BytesIO(fetch_sample(download))) as file:
            samples = file.read(_LONGEST_SAMPLE_S * file.samplerate, "float32", always_2d=True)
            return Play(samples[:, 0], file.samplerate)
    except (InputError, soundfile.SoundFileError) as error:
        raise InputError(refusal) from error
