"""A paradigm's settings, folded away behind one button."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QTabWidget, QWidget

from screens.forms.form import Form
from screens.forms.tabs import FAMILY_TABS, general_tab, language_tab
from screens.widgets import button, padded, pick_files
from workstation.paradigm_table import find_paradigm
from workstation.settings import Settings


class SettingsForm(Form):
    def __init__(
        self,
        parent: QWidget,
        settings: Settings,
        save: Callable[..., object],
        import_ngrams: Callable[[Path], object],
    ) -> None:
        super().__init__(parent, "Settings")
        self.resize(700, 540)
        builders = FAMILY_TABS[find_paradigm(settings.paradigm).family] | {
            "General": general_tab,
            "Language": language_tab,
        }
        built = {title: build(settings) for title, build in builders.items()}

        def save_and_import(paths: list[Path]) -> None:
            if self.try_to_save():
                import_ngrams(paths[0])

        ngrams = button(
            "Save, and import an n-gram file",
            lambda: pick_files(self, "N-gram file", "All files (*)", save_and_import, False),
        )
        built["Language"][0].addWidget(ngrams)
        tabs = QTabWidget()
        for title, (layout, _) in built.items():
            tabs.addTab(padded(layout), title)

        def entered() -> None:
            changes: dict[str, Any] = {}
            for _, read in built.values():
                for key, value in read().items():
                    # Several tabs may each hold a part of one group of settings.
                    changes[key] = (
                        dict(changes.get(key) or getattr(settings, key)) | value
                        if isinstance(value, dict)
                        else value
                    )
            save(**changes)

        self.present(tabs, entered)
