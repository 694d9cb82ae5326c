"""bciw inspect --writing"""

import re
from collections.abc import Sequence
from pathlib import Path

from models.errors import InputError
from workstation.cli.output import print_json, print_table
from workstation.store.patient_files.own_writing import read_writing


def describe_writing(path: Path, language: str, authors: Sequence[str] | None, as_json: bool) -> None:
    """Prints the sentences that the speller would learn from a file. Nothing is stored."""
    if not re.fullmatch(r"[A-Za-z]{2,3}(?:[-_][A-Za-z0-9]{2,8})*", language):
        raise InputError(f"--language takes a code such as de, pl or pt-BR, not '{language}'.")
    writing = read_writing([path], language.lower().replace("_", "-"))
    lesson = writing.lesson(authors)
    if as_json:
        print_json({"sentences": lesson.sentences, "senders": writing.senders, "warnings": lesson.warnings})
        return
    print_table(
        [
            *(("Sender", f"{name} ({count})") for name, count in writing.senders.items()),
            ("Sentences", str(len(lesson.sentences))),
            *(("Warning", warning) for warning in lesson.warnings),
        ]
    )
    print("", *lesson.sentences, sep="\n")
