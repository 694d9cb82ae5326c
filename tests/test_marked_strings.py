"""Every sentence that is marked for translation can be found by the extraction."""

import ast
import re
from pathlib import Path

_PACKAGES = ("devices", "models", "paradigms", "screens", "workstation")
_MARKED = re.compile(r"\b(_|lazy|pgettext)\(['\"]")


def test_no_marked_sentence_hides_in_an_f_string():
    root = Path(__file__).parents[1]
    hidden = [
        f"{path}:{node.lineno}"
        for package in _PACKAGES
        for path in (root / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.FormattedValue) and _MARKED.search(ast.unparse(node.value))
    ]
    assert hidden == []
