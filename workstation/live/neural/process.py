"""Runs the neural model in a process of its own, so that no fault of it can stop a conversation."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from models.errors import InputError
from models.language.neural import Advice
from workstation.system.log import log
from workstation.system.processes import Child, Pipe

# The rest of an offer takes up to 50 ms, and all of it may take 300.
_PATIENCE_S = 0.25


class NeuralProcess:
    """An `Adviser`. While the model loads, lags or is gone, the dictionary predicts alone."""

    def __init__(self, path: Path, words: Sequence[str], language: str, known: bool) -> None:
        self._child = Child("neural", f"{__name__}:serve", path, words, language, known)
        self._answer: tuple[str | None, Advice | None] = None, None
        self.busy = True
        self.failed = False

    def __call__(self, text: str, patience_s: float = _PATIENCE_S) -> Advice | None:
        """Returns the model's advice if it comes in time.

        A late answer still serves the word's next letter.
        """
        self._collect()
        if self._answer[0] != text and not (self.busy or self._child.gone):
            self._child.send(text)
            self.busy = True
            self._child.wait(patience_s)
            self._collect()
        return self._answer[1] if self._answer[0] == text else None

    def close(self) -> None:
        self._collect()
        self._child.kill()

    def _collect(self) -> None:
        if answers := self._child.receive():
            self._answer = answers[-1]
            self.busy = False
        if self._child.gone and not self.failed:
            self.failed = True
            log.error("The neural model has stopped. The dictionary predicts alone")


def serve(pipe: Pipe, path: Path, words: Sequence[str], language: str, known: bool) -> None:
    from models.language.neural import NeuralModel

    try:
        model = NeuralModel(path, words, language, known)
        text = ""
    except InputError as error:
        log.error("%s", error)
        return
    with suppress(EOFError, OSError):
        while True:
            pipe.send((text, model(text)))
            text = pipe.recv()
