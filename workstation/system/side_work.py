"""Runs one long function in a process of its own, where it can crash, or be cancelled at any moment."""

import math
import time
from collections.abc import Callable
from typing import Any, TypeVar, cast

from models.errors import InputError
from workstation.records.values import Progress
from workstation.system.processes import Child, Pipe

_Result = TypeVar("_Result")
_POLL_S = 0.2


def run_in_a_process(
    name: str,
    work: Callable[[Progress], _Result],
    progress: Progress,
    if_it_dies: str,
    patience_s: float = math.inf,
) -> _Result:
    """Returns what `work` returns, and passes on its progress and its refusal.

    `work` must be a module's function, or a `partial` of one. `name` is that of the process's log.
    Work that outlasts `patience_s` counts as dead.
    """
    child = Child(name, f"{__name__}:serve", work)
    share = 0.0
    due_s = time.monotonic() + patience_s
    try:
        while not child.gone and time.monotonic() < due_s:
            progress(share)
            child.wait(_POLL_S)
            for kind, value in child.receive():
                if kind == "refused":
                    raise InputError(value)
                if kind == "result":
                    return cast(_Result, value)
                share = value
    finally:
        child.kill()
    raise InputError(if_it_dies)


def serve(pipe: Pipe, work: Callable[[Progress], Any]) -> None:
    try:
        pipe.send(("result", work(lambda share: pipe.send(("progress", share)))))
    except InputError as error:
        pipe.send(("refused", str(error)))
