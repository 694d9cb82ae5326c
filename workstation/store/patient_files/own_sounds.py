"""A clinician's own recordings as the nine sounds."""

import hashlib
import io
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import soundfile

from devices.sound.stimuli import aligned, read_sound
from devices.whole_files import write_whole
from models.errors import InputError
from models.translation import _
from paradigms.auditory_erp.orders import KEYS
from workstation.store.store import Store

_KEPT_RATE_HZ = 48_000


def import_sounds(store: Store, patient_id: str, paths: Sequence[Path]) -> str:
    """Checks them, keeps aligned copies in the patient's folder, puts them in use and says so."""
    if len(paths) != KEYS:
        raise InputError(
            _("Choose nine sound files, for keys 1 to 9 in the order of their names, not {count}.").format(
                count=len(paths)
            )
        )
    paths = sorted(paths, key=lambda path: path.name.casefold())
    sounds = [aligned(read_sound(path, _KEPT_RATE_HZ), _KEPT_RATE_HZ) for path in paths]
    name = f"sounds-{hashlib.sha256(np.concatenate(sounds).tobytes()).hexdigest()[:12]}"
    (folder := store.patient_folder(patient_id) / name).mkdir(exist_ok=True)
    for key, samples in enumerate(sounds, 1):
        soundfile.write(content := io.BytesIO(), samples, _KEPT_RATE_HZ, "FLOAT", format="WAV")
        write_whole(folder / f"own-{key}.wav", content.getvalue())
    store.save_settings(
        patient_id, store.settings(patient_id).within("hearing", stimuli="own", own_sounds=name)
    )
    return _("Keys 1 to 9 now play {paths}. Calibrate with them before use.").format(
        paths=", ".join(path.name for path in paths)
    )
