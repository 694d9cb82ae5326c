"""A process that outlives its starter, the terminal and the console, and that is replaced when it fails."""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any, NoReturn, Self

import psutil

from models.translation import current_language, use_language
from workstation.system.log import log_fault, start_log
from workstation.system.processes import Silence

HUNG_S = 10.0
_DOUBTED_S = 3.0
# A busy computer can take long to start a process, and starting another would not help.
_STARTING_S = 30.0
_RESTART_S = 1.0
_FLUSH_S = 2.0
_SAME_START_S = 1.5
_END = object()


@dataclass(frozen=True)
class KnownProcess:
    """One process, told from any later one that gets the same id."""

    pid: int
    created_s: float

    @classmethod
    def this_one(cls) -> Self:
        return cls(os.getpid(), _created_s(psutil.Process()))

    @property
    def alive(self) -> bool:
        try:
            found = psutil.Process(self.pid)
            same = abs(_created_s(found) - self.created_s) < _SAME_START_S
            return same and bool(found.status() != psutil.STATUS_ZOMBIE)
        except psutil.Error:
            return False

    def kill(self) -> None:
        with suppress(psutil.Error):
            if self.alive:
                psutil.Process(self.pid).kill()


def _created_s(process: psutil.Process) -> float:
    """Returns its start in a time that stays when the clock is set. On Linux psutil's own moves along."""
    return float(process.create_time() - (psutil.boot_time() if sys.platform == "linux" else 0.0))


class Line:
    """Carries messages both ways. Threads do the waiting, so a process that hangs holds up no other."""

    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self.gone = False
        """The other end has closed, and all that it sent has been received."""
        self._received: SimpleQueue[object] = SimpleQueue()
        self._unsent: SimpleQueue[object] = SimpleQueue()
        self._writer = threading.Thread(target=self._write, args=(outgoing,), daemon=True)
        self._writer.start()
        threading.Thread(target=self._read, args=(incoming,), daemon=True).start()

    def send(self, message: object) -> None:
        if self._writer.is_alive():
            self._unsent.put(message)

    def receive(self) -> list[Any]:
        """Returns all that has come, without waiting."""
        messages = []
        with suppress(Empty):
            while (message := self._received.get_nowait()) is not _END:
                messages.append(message)
            self.gone = True
        return messages

    def hang_up(self) -> None:
        """Sends what is waiting, and then no more. Answers can still be received."""
        self.send(_END)
        self._writer.join(_FLUSH_S)

    def _write(self, outgoing: IO[bytes]) -> None:
        with suppress(OSError), outgoing:
            while (message := self._unsent.get()) is not _END:
                outgoing.write(pickle.dumps(message))
                outgoing.flush()

    def _read(self, incoming: IO[bytes]) -> None:
        try:
            with suppress(EOFError, OSError, pickle.UnpicklingError), incoming:
                while True:
                    self._received.put(pickle.load(incoming))
        finally:
            self._received.put(_END)


class Detached:
    """Runs a module that calls `serve_detached`. It must send something every second or so."""

    def __init__(self, module: str, folder: Path) -> None:
        self._module = module
        self._folder = folder
        self._silence = Silence()
        self._start()

    @property
    def responds(self) -> bool:
        return self._patience_s == HUNG_S and not self.line.gone and self._silence.seconds < _DOUBTED_S

    def poll(self) -> list[Any]:
        """Returns what it has sent, and starts another if it has died or hangs."""
        messages = self.line.receive()
        self._silence.listen(bool(messages))
        if messages:
            self._patience_s = HUNG_S
        if self._silence.seconds > (_RESTART_S if self.line.gone else self._patience_s):
            log_fault(f"The process {self._module} has gone or hangs")
            self.process.kill()
            self.line.hang_up()
            self._silence = Silence()
            # With no memory left to start one, the next poll tries again.
            with suppress(OSError):
                self._start()
        return messages

    def close(self, patience_s: float = 0.0) -> None:
        """Hangs up. The process itself decides when to end."""
        self.line.hang_up()
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(patience_s)

    def _start(self) -> None:
        command = [sys.executable, "-m", self._module, str(self._folder), current_language()]
        self.process = start_detached(command, subprocess.PIPE)
        assert self.process.stdout
        assert self.process.stdin
        self.line = Line(self.process.stdout, self.process.stdin)
        self._patience_s = _STARTING_S


def start_detached(command: Sequence[str], streams: int = subprocess.DEVNULL) -> "subprocess.Popen[bytes]":
    """Starts a command that neither Ctrl-C nor the end of our terminal or console can reach."""
    process = subprocess.Popen(
        command,
        stdin=streams,
        stdout=streams,
        stderr=subprocess.DEVNULL,
        # Where our own packages are, whichever folder the program was started in.
        cwd=Path(__file__).parents[2],
        start_new_session=True,
        creationflags=windows_flags() if sys.platform == "win32" else 0,
    )
    threading.Thread(target=process.wait, daemon=True).start()
    return process


def windows_flags() -> int:
    """Returns the flags for a hidden console and a process group of its own."""
    create_no_window, create_new_process_group = 0x08000000, 0x00000200
    return create_no_window | create_new_process_group


def serve_detached(name: str, serve: Callable[[Line, Path], None]) -> NoReturn:
    """Is the whole life of a detached process. `name` is that of its log."""
    line = Line(os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"))
    # Whatever a library prints must not get among the messages.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    folder = Path(sys.argv[1])
    start_log(folder, name)
    use_language(sys.argv[2])
    try:
        serve(line, folder)
    except BaseException as error:
        log_fault("The process failed", error)
        os._exit(1)
    # An ordinary exit would wait for a sound server that hangs.
    os._exit(0)
