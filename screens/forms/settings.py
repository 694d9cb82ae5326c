"""A paradigm's settings, folded away behind one button."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QPushButton, QWidget

from devices.writing.reading import WRITING_SUFFIXES
from models.translation import Text, _
from screens.file_dialogs import file_kind, pick_files, sound_files
from screens.forms.download import DownloadForm
from screens.forms.form import Form
from screens.forms.own_writing import WritingForm
from screens.paradigm_views import VIEWS
from screens.settings_tabs.general import Tab, general_tab, language_tab
from screens.widgets import Tabs, button, padded
from workstation.protocols.registry import find_paradigm
from workstation.records.settings import Settings
from workstation.sessions.clinician import ClinicianSession


@dataclass(frozen=True)
class Imports:
    """Where picked files go, and what shows a refusal."""

    session: ClinicianSession
    attempt: Callable[[Callable[[], object]], object]


class SettingsForm(Form):
    """The tabs of the paradigm's view, with those that all paradigms share."""

    def __init__(
        self, parent: QWidget, settings: Settings, save: Callable[..., object], imports: Imports | None = None
    ) -> None:
        super().__init__(parent, _("Settings"))
        self.resize(700, 540)
        self._page = parent
        self._imports = imports
        view = VIEWS[find_paradigm(settings.paradigm).view]
        builders: dict[Text, Callable[[Settings], Tab]] = {**view.tabs, _("General"): general_tab}
        built = [(title, build(settings)) for title, build in builders.items()]
        built.append((_("Language"), language := language_tab(settings)))
        for each in self._language_buttons(imports.session) if imports else ():
            language[0].addWidget(each)
        if imports and view.imports_sounds:
            caption, files = _("Save, and import nine sound files"), sound_files()
            first_layout = built[0][1][0]
            first_layout.addWidget(
                self._importing(caption, _("Nine sounds"), files, imports.session.import_sounds, True)
            )
        tabs = Tabs()
        for title, (layout, _read) in built:
            tabs.add(padded(layout), title)

        def entered() -> None:
            changes: dict[str, Any] = {}
            for _title, (_layout, read) in built:
                for key, value in read().items():
                    # Several tabs may each hold a part of one group of settings.
                    changes[key] = (
                        dict(changes.get(key) or getattr(settings, key)) | value
                        if isinstance(value, dict)
                        else value
                    )
            save(**changes, **({"confirmed": True} if self.confirmation.isChecked() else {}))

        self.present(tabs, entered)

    def _language_buttons(self, session: ClinicianSession) -> list[QPushButton]:
        writing = self._importing(
            _("Save, and learn from the patient's own writing"),
            _("The patient's own writing"),
            file_kind(_("Texts, chats and mail"), WRITING_SUFFIXES),
            partial(WritingForm, self._page, session),
            True,
        )
        ngrams = self._importing(
            _("Save, and import an n-gram file"),
            _("N-gram file"),
            "",
            lambda paths: session.import_ngrams(paths[0]),
        )
        neural = self._importing(
            _("Save, and import a neural model's file"),
            _("Neural model"),
            file_kind(_("Language models"), [".gguf"]),
            lambda paths: session.import_neural_model(paths[0]),
        )
        buttons = [writing]
        if session.has_writing:
            forget = partial(self._save_and, session.forget_writing)
            buttons.append(button(_("Save, and forget the imported writing"), forget))
        if downloads := session.neural_downloads:
            purpose = _("A neural model suggests better words, so the patient needs fewer selections.")
            offer = partial(
                DownloadForm,
                self._page,
                session,
                _("Neural model"),
                purpose,
                downloads,
                session.download_neural_model,
            )
            buttons.append(button(_("Save, and get a neural model"), partial(self._save_and, offer)))
        return [*buttons, neural, ngrams]

    def _importing(
        self, caption: str, title: str, kind: str, take: Callable[[list[Path]], object], many: bool = False
    ) -> QPushButton:
        def picked(paths: list[Path]) -> None:
            self._save_and(partial(take, paths))

        return button(caption, lambda: pick_files(self, title, kind, picked, many))

    def _save_and(self, action: Callable[[], object]) -> None:
        if self._imports and self.try_to_save():
            self._imports.attempt(action)
