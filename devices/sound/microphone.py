"""Records from the system's microphone."""

import numpy as np

from models.arrays import Floats
from models.errors import InputError
from models.translation import _


class Microphone:
    """The system's microphone, which records from the moment that this object is made."""

    def __init__(self) -> None:
        self._pieces = [np.zeros(0)]
        try:
            import sounddevice

            self._stream = sounddevice.InputStream(
                channels=1, callback=lambda samples, *details: self._pieces.append(samples[:, 0].copy())
            )
            self._stream.start()
        except Exception as error:  # loading PortAudio can fail in several ways
            raise InputError(_("No microphone was found.")) from error
        self.rate_hz = float(self._stream.samplerate)

    @property
    def seconds(self) -> float:
        return sum(map(len, self._pieces)) / self.rate_hz

    def stop(self) -> Floats:
        self._stream.close()
        return np.concatenate(self._pieces)
