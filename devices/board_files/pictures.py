"""Turns strangers' pictures into small PNG files, in a process of its own.

A few bytes can crash a decoder, or keep it busy for hours. Only that process is then ended.
"""

import io
import os
import pickle
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from enum import Enum
from typing import Any

import psutil

from devices.board_files.work_limit import WorkLimit, usual_s

SIDE = 400
_GRACE_S = 2.5
_RESTART_S = 1.0
_MOST_MEMORY_BYTES = 2 * 10**9
_POLL_S = 0.05


class Failure(Enum):
    """Why a picture was not read."""

    UNREADABLE = "unreadable"
    TOO_LARGE = "too large"


class PictureReader:
    """Starts its process when it is first needed, and again after a picture has ended it."""

    def __init__(self, limit: WorkLimit) -> None:
        self._limit = limit
        self._process: subprocess.Popen[bytes] | None = None
        self._spent_s = 0.0
        """The process's processor time at its last answer."""
        self._thread = ThreadPoolExecutor(1)

    def megapixels(self, content: bytes) -> float:
        """Returns the work that the picture's header announces, and counts it toward the limit."""
        answer = self._ask("measure", content, 0.0)
        megapixels = answer if isinstance(answer, float) else 0.0
        self._limit.expect(megapixels)
        return megapixels

    def png(self, content: bytes, megapixels: float) -> bytes | Failure:
        """Returns the picture's pixels alone, and so neither its place nor its date."""
        answer: bytes | Failure = self._ask("convert", content, megapixels)
        return answer

    def close(self) -> None:
        self._end_process()
        self._thread.shutdown()

    def _ask(self, task: str, content: bytes, megapixels: float) -> Any:
        process = self._process or self._start_process()
        longest_s = usual_s(megapixels) + _GRACE_S
        exchange = self._thread.submit(_exchange, process, (task, content))
        too_large = False
        seconds = 0.0
        while not too_large and not wait([exchange], _POLL_S).done:
            spent_s, memory_bytes = _usage(process.pid)
            seconds = spent_s - self._spent_s
            too_large = seconds > longest_s or memory_bytes > _MOST_MEMORY_BYTES
        if too_large or exchange.exception():
            self._end_process()
            self._limit.spend(min(max(seconds, usual_s(megapixels)) + _RESTART_S, longest_s), megapixels)
            return Failure.TOO_LARGE if too_large else Failure.UNREADABLE
        answer, spent_s = exchange.result()
        seconds = spent_s - self._spent_s
        self._spent_s = spent_s
        self._limit.spend(seconds, megapixels)
        return Failure(answer) if isinstance(answer, str) else answer

    def _start_process(self) -> subprocess.Popen[bytes]:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
        )
        # Loading the decoders is not counted, and a failure to load them is not blamed on a picture.
        try:
            self._spent_s = _exchange(self._process, ("measure", b""))[1]
        except (EOFError, OSError) as error:
            raise RuntimeError(f"`python -m {__name__}` could not load the picture decoders.") from error
        return self._process

    def _end_process(self) -> None:
        if process := self._process:
            self._process = None
            process.kill()
            # Leaving it closes the pipes, in which something may be left to write.
            with suppress(OSError), process:
                process.wait()


def _exchange(process: subprocess.Popen[bytes], request: tuple[str, bytes]) -> tuple[Any, float]:
    assert process.stdin
    assert process.stdout
    pickle.dump(request, process.stdin)
    process.stdin.flush()
    answer: tuple[Any, float] = pickle.load(process.stdout)
    return answer


def _usage(pid: int) -> tuple[float, int]:
    """Returns processor time and memory. On Windows, a virtual environment's Python works in a child."""
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        worker = [process, *process.children()][-1]
        return sum(worker.cpu_times()[:2]), worker.memory_info().rss
    return 0.0, 0


def _serve() -> None:
    """Answers requests until its input ends. Only this process loads the decoders."""
    from devices.board_files.drawings import drawing_megapixels, is_drawing, small_drawing
    from devices.board_files.photos import photo_megapixels, small_photo, visible_on_white

    def measure(content: bytes) -> float:
        return drawing_megapixels(content) if is_drawing(content) else photo_megapixels(content)

    def convert(content: bytes) -> bytes:
        picture = small_drawing(content, SIDE) if is_drawing(content) else small_photo(content, SIDE)
        picture = visible_on_white(picture)
        picture.info.clear()
        png = io.BytesIO()
        picture.save(png, "PNG")
        return png.getvalue()

    # What a library prints must not get among the answers.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    while True:
        try:
            task, content = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        answer: float | bytes | str
        try:
            answer = measure(content) if task == "measure" else convert(content)
        except MemoryError:
            answer = Failure.TOO_LARGE.value
        # Decoders raise errors of every kind for damaged files.
        except Exception:
            answer = Failure.UNREADABLE.value
        pickle.dump((answer, time.process_time()), answers)
        answers.flush()


if __name__ == "__main__":
    _serve()
