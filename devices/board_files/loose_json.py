"""Reads the JSON of boards, in which any value may be missing or of another type than the format asks."""

import json
from typing import Any, TypeAlias

from models.errors import InputError
from models.translation import _

Json: TypeAlias = dict[str, Any]

_LONGEST_TEXT = 2000
_MOST_VALUES = 3 * 10**6


class JsonParser:
    """Bounds the values in all of a set's files together, since each takes far more memory than text."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._values = 0

    def parse(self, content: bytes, member: str = "") -> Json:
        self._values += sum(content.count(sign) for sign in b",[{")
        if self._values > _MOST_VALUES:
            raise InputError(_("{file} holds more than any set of boards does.").format(file=self._name))
        try:
            return as_object(json.loads(content, strict=False))
        except (ValueError, RecursionError) as error:
            raise no_board(f"{self._name}: {member}" if member else self._name) from error


def no_board(name: str) -> InputError:
    return InputError(_("{file} holds no board in the Open Board Format.").format(file=name))


def as_object(value: object) -> Json:
    return value if isinstance(value, dict) else {}


def as_list(value: object) -> list[Any]:
    return value if isinstance(value, list) else []


def as_text(value: object) -> str:
    """Returns one line of text. Ids may be numbers or strings, so 1, 1.0 and "1" are the same."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    plain = str(value).lstrip()[:_LONGEST_TEXT] if isinstance(value, str | int | float) else ""
    return " ".join(plain.replace("\0", "").encode(errors="ignore").decode().split())
