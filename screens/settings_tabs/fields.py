"""Builds a settings tab from fields that each stand for one setting, named by its path."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from PySide6.QtWidgets import QLayout, QLineEdit, QWidget

from models.translation import Text
from screens.widgets import captioned, choices, column, label, named, number
from workstation.records.settings import Settings

Tab: TypeAlias = tuple[QLayout, Callable[[], dict[str, Any]]]
"""A layout, and a function that returns what was entered, by path."""


class Fields:
    """Collects a tab's fields. One that is left alone keeps its stored value, even if it cannot show it."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._widgets: list[QWidget] = []
        self._readers: dict[str, Callable[[], object]] = {}

    def add(self, path: str, widget: QWidget, read: Callable[[], object]) -> None:
        self._widgets.append(widget)
        self._readers[path] = read

    def number(
        self, path: str, title: Text, span: tuple[float, float], unit: str = "", decimals: int = 0
    ) -> None:
        """Adds a number. Seconds may be shown in `ms`, and a share in `%`."""
        scale = {"ms": 1000, "%": 100}.get(unit, 1)
        widget = number(title, scale * self._settings.value_at(path), span, unit, decimals)
        self.add(path, widget, lambda: round(widget.value() / scale, 6))

    def choice(self, path: str, title: Text, titles: Mapping[Any, Text]) -> None:
        """Adds a list to choose from, unless there is nothing to choose."""
        stored = self._settings.value_at(path)
        titles = {**titles, stored: titles.get(stored, str(stored))}
        if len(titles) > 1:
            widget = choices(title, titles, stored)
            self.add(path, widget, lambda: list(titles)[widget.currentIndex()])

    def text(self, path: str, title: Text, placeholder: str) -> None:
        widget = named(title, QLineEdit(self._settings.value_at(path), placeholderText=placeholder))
        self.add(path, widget, lambda: widget.text().strip())

    def tab(self, hint: Text = "") -> Tab:
        at_first = {path: read() for path, read in self._readers.items()}

        def changed() -> dict[str, Any]:
            return {path: read() for path, read in self._readers.items() if read() != at_first[path]}

        return column(captioned(*self._widgets), label(hint, "quiet"), None), changed
