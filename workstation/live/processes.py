"""Starting and ending a process that we talk to over a pipe."""

import multiprocessing
import signal
from importlib import import_module
from multiprocessing.connection import Connection
from typing import Any, TypeAlias

Pipe: TypeAlias = "Connection[Any, Any]"

_PATIENCE_S = 10.0


class Child:
    """Runs `module:function(pipe, *arguments)`. The function returns when the pipe closes.

    It is named by text so that the parent need not import it: the engine stays free of Qt, and the window
    opens without waiting for the engine's libraries.
    """

    def __init__(self, entry: str, *arguments: object) -> None:
        # Forking a process that runs Qt or liblsl threads is unsafe.
        context = multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_enter, args=(entry, theirs, *arguments))
        self.process.start()
        theirs.close()

    def send(self, message: object) -> None:
        try:
            self.pipe.send(message)
        except OSError:
            self.pipe.close()

    def receive(self) -> list[Any]:
        """All that has come, without waiting."""
        messages = []
        try:
            while self.pipe.poll():
                messages.append(self.pipe.recv())
        except (EOFError, OSError):
            self.pipe.close()
        return messages

    @property
    def gone(self) -> bool:
        return self.pipe.closed

    def close(self) -> None:
        self.pipe.close()
        self.process.join(_PATIENCE_S)
        if self.process.is_alive():
            self.process.kill()
            self.process.join()


def _enter(entry: str, pipe: Pipe, *arguments: object) -> None:
    # Ctrl-C reaches every process in the terminal. A child leaves with its parent, and closes its files.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    module, function = entry.split(":")
    try:
        getattr(import_module(module), function)(pipe, *arguments)
    except BaseException:
        # Python would wait for this one's own children, and they for it, so nobody would learn of the fault.
        for child in multiprocessing.active_children():
            child.kill()
        raise
