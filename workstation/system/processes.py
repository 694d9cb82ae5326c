"""Starting and ending a process that we talk to over a pipe."""

import multiprocessing
import signal
import sys
import threading
import time
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection
from multiprocessing.util import Finalize
from pathlib import Path
from typing import Any, TypeAlias

from models.translation import current_language, use_language
from workstation.system.log import log, log_fault, log_folder, start_log

_LONGEST_GAP_S = 0.5
Pipe: TypeAlias = "Connection[Any, Any]"

_PATIENCE_S = 10.0


class Silence:
    """Counts only while we listen, so that our own stall, or the computer's sleep, is not held against it."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self._listened_s = time.monotonic()

    def listen(self, heard: bool) -> None:
        before_s = self._listened_s
        self._listened_s = time.monotonic()
        self.seconds = 0.0 if heard else self.seconds + min(self._listened_s - before_s, _LONGEST_GAP_S)


class Child:
    """Runs `module:function(pipe, *arguments)`. The function returns when the pipe closes.

    It is named by text so that the parent need not import it: the engine stays free of Qt, and the window
    opens without waiting for the engine's libraries.
    """

    def __init__(self, name: str, entry: str, *arguments: object, folder: Path | None = None) -> None:
        """`name` is that of its log, in the data `folder` or beside this process's own."""
        # Forking a process that runs Qt or liblsl threads is unsafe.
        context = multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        inherited = (name, folder or log_folder(), current_language())
        self.process = context.Process(target=_enter, name=name, args=(*inherited, entry, theirs, *arguments))
        self.process.start()
        theirs.close()
        # At exit Python waits for every child, and one whose pipe was left open would never end.
        Finalize(self, self.pipe.close, exitpriority=0)

    def send(self, message: object) -> None:
        try:
            self.pipe.send(message)
        except OSError:
            self.pipe.close()

    def wait(self, seconds: float) -> None:
        """Waits until something comes. On Windows, polling a pipe whose process has ended is an error."""
        with suppress(OSError):
            self.pipe.poll(seconds)

    def receive(self) -> list[Any]:
        """Returns all that has come, without waiting."""
        # On Windows the pipe stays open if the process died before it had taken its end.
        messages = []
        dead = not self.process.is_alive()
        try:
            while self.pipe.poll():
                messages.append(self.pipe.recv())
        except (EOFError, OSError):
            dead = True
        if dead:
            self.pipe.close()
        return messages

    @property
    def gone(self) -> bool:
        return self.pipe.closed

    def kill(self) -> None:
        """Ends a process that hangs."""
        self.process.kill()
        self.process.join()
        self.pipe.close()

    def close(self) -> None:
        self.pipe.close()
        self.process.join(_PATIENCE_S)
        if self.process.is_alive():
            self.kill()
        if self.process.exitcode:
            log.error("The %s process ended with status %s", self.process.name, self.process.exitcode)


def _enter(name: str, folder: Path | None, language: str, entry: str, pipe: Pipe, *arguments: object) -> None:
    # Ctrl-C reaches every process in the terminal. A child leaves with its parent, and closes its files.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if folder:
        start_log(folder, name)
    use_language(language)
    module, function = entry.split(":")
    try:
        getattr(import_module(module), function)(pipe, *arguments)
    except BaseException as error:
        log_fault("The process failed", error)
        # Python would wait for this one's own children, and they for it, so nobody would learn of the fault.
        for child in multiprocessing.active_children():
            child.kill()
        sys.exit(1)


class Outbox:
    """A thread does the sending, so a frozen receiver blocks that thread and never the sender."""

    def __init__(self, pipe: Pipe, newest_only: tuple[type, ...]) -> None:
        self._pipe = pipe
        self._newest_only = newest_only
        self._waiting: list[object] = []
        self._changed = threading.Condition()
        threading.Thread(target=self._send_all, daemon=True).start()

    def put(self, report: object) -> None:
        with self._changed:
            if isinstance(report, self._newest_only):
                self._waiting = [older for older in self._waiting if type(older) is not type(report)]
            self._waiting.append(report)
            self._changed.notify()

    def close(self) -> None:
        """Ends the thread. What is still waiting may be dropped."""
        self.put(None)

    def _send_all(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting)
                report = self._waiting.pop(0)
            if report is None:
                return
            try:
                self._pipe.send(report)
            except (OSError, TypeError):  # the second, if the pipe is closed in the middle
                return
