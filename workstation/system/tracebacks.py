"""Describes an exception for the log, without any of the data that it was raised about."""

import builtins
import dis
import linecache
import os
import re
import sqlite3
import traceback
from types import TracebackType

_MOST_FRAMES = 60
_MOST_CAUSES = 5
_SHORTEST_LITERAL = 4
# The interpreter's own messages of these kinds quote only names from the code.
_ABOUT_CODE = (AttributeError, ImportError, NameError, TypeError)


def describe_exception(error: BaseException) -> str:
    """Returns an error's frames, its type and the safe part of its message, and the same for its causes."""
    parts: list[str] = []
    cause: BaseException | None = error
    while cause and len(parts) < _MOST_CAUSES:
        parts.append("\n".join([*_frames(cause), f"{type(cause).__name__}: {_safe_message(cause)}"]))
        cause = cause.__cause__ or cause.__context__
    return "\nwhich came from\n".join(parts)


def without_folders(text: str) -> str:
    """Takes the folders out of faulthandler's tracebacks. The home folder is often named after a person."""
    return re.sub(r'File ".*?([^/\\"]+[/\\][^/\\"]+)"', r'File "\1"', text)


def _frames(error: BaseException) -> list[str]:
    return [
        f"  {frame.f_globals.get('__name__')}:{line} in {frame.f_code.co_qualname}\n"
        f"    {linecache.getline(frame.f_code.co_filename, line).strip()}"
        for frame, line in traceback.walk_tb(error.__traceback__)
    ][-_MOST_FRAMES:]


def _safe_message(error: BaseException) -> str:
    """Returns the part of a message that cannot quote a name, a file's name or the patient's words."""
    if isinstance(error, OSError) and error.errno:
        return os.strerror(error.errno)
    if (last := _last_frame(error)) is None:
        return "…"
    code = last.tb_frame.f_code
    message = str(error)
    if dis.opname[code.co_code[last.tb_lasti]] in ("RAISE_VARARGS", "RERAISE"):
        literals = [
            each for each in code.co_consts if isinstance(each, str) and len(each) >= _SHORTEST_LITERAL
        ]
        return "…".join(sorted((each for each in literals if each in message), key=message.index)) or "…"
    if isinstance(error, _ABOUT_CODE):
        return message
    built_in = type(error).__module__ == builtins.__name__ and not isinstance(error, KeyError)
    if built_in or isinstance(error, sqlite3.Error):
        # Values stand in quotes.
        return re.sub(r"""['"].*""", "…", message, flags=re.DOTALL)
    return "…"


def _last_frame(error: BaseException) -> TracebackType | None:
    last = error.__traceback__
    while last and last.tb_next:
        last = last.tb_next
    return last
