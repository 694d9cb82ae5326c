"""A paradigm's settings, folded away behind one button."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QPushButton, QWidget

from devices.writing.reading import WRITING_SUFFIXES
from models.translation import _
from screens.file_dialogs import file_kind, pick_files, sound_files
from screens.forms.download import DownloadForm
from screens.forms.form import Form
from screens.forms.own_writing import WritingForm
from screens.paradigm_views import VIEWS
from screens.settings_tabs.general import general_tab, language_tab
from screens.widgets import Tabs, button, captioned, choices, column, label, padded, set_or_hide
from workstation.protocols.presets import Preset
from workstation.protocols.registry import find_paradigm
from workstation.records.settings import Settings
from workstation.sessions.clinician import ClinicianSession


@dataclass(frozen=True)
class Imports:
    """Where picked files go, and what shows a refusal."""

    session: ClinicianSession
    attempt: Callable[[Callable[[], object]], object]


class SettingsForm(Form):
    """The paradigm's presets, above the tabs of its view and those that all paradigms share."""

    def __init__(
        self, parent: QWidget, settings: Settings, save: Callable[..., object], imports: Imports | None = None
    ) -> None:
        super().__init__(parent, _("Settings"))
        self.resize(700, 600)
        self._page = parent
        self._imports = imports
        self._stored = settings
        self._spec = find_paradigm(settings.paradigm)
        self._values: dict[str, Any] = {}
        """By path, what was entered or set by a preset before the tabs were last built."""
        self._readers: list[Callable[[], dict[str, Any]]] = []
        presets = self._spec.presets
        titles = {
            "recommended": _("Recommended"),
            "paper": _("As in the paper ({source})").format(source=presets.source),
            "own": _("This patient's own"),
        }
        self._presets = presets.values(settings)
        self._preset = choices(_("Method"), {name: titles[name] for name in self._presets})
        self._preset.currentIndexChanged.connect(lambda: self.attempt(self._apply_preset))
        self._note = label(role="warning")
        self._tabs = Tabs()
        top = padded(captioned(self._preset), 0)

        def entered() -> None:
            changes = settings.changes_for(self._entered())
            save(**changes, **({"confirmed": True} if self.confirmation.isChecked() else {}))

        self.present(padded(column(top, self._note, (self._tabs, 1)), 0), entered)
        top.setVisible(len(self._presets) > 1)
        self._show(settings, presets.followed_by(settings))

    def _entered(self) -> dict[str, Any]:
        return self._values | {path: value for read in self._readers for path, value in read().items()}

    def _apply_preset(self) -> None:
        chosen = self._preset.currentData()
        # If a field is refused, the list must go on naming the preset that is in force.
        self._select(self._in_force)
        values = self._entered() | self._presets[chosen]
        self._show(self._stored.changed(**self._stored.changes_for(values)), chosen)
        self._values = values

    def _select(self, preset: Preset) -> None:
        self._in_force = preset
        with QSignalBlocker(self._preset):
            self._preset.setCurrentIndex(self._preset.findData(preset))

    def _show(self, settings: Settings, preset: Preset) -> None:
        """Builds the tabs anew for these settings, and says what they hold out of sight."""
        self._select(preset)
        presets = self._spec.presets
        notes = []
        if preset == "own":
            unusual = presets.unusual(settings)
            captions = "; ".join(dict.fromkeys(str(presets.hidden[path]) for path in unusual))
            notes.append(
                _("Not as recommended: {captions}. Choose Recommended to reset.").format(captions=captions)
            )
        if self._spec.paper_rule(settings):
            notes.append(_("This also writes while the patient rests, so daily use has its own rule."))
        if preset != presets.followed_by(self._stored):
            notes.append(_("Fields below may have changed too. Save, and calibrate again."))
        set_or_hide(self._note, " ".join(notes))

        view = VIEWS[self._spec.view]
        builders = {**view.tabs, _("General"): general_tab, _("Language"): language_tab}
        layouts, readers = zip(*(build(settings) for build in builders.values()), strict=True)
        self._readers = list(readers)
        if imports := self._imports:
            for each in self._language_buttons(imports.session):
                layouts[-1].addWidget(each)
            if view.imports_sounds:
                caption = _("Save, and import nine sound files")
                take = imports.session.import_sounds
                layouts[0].addWidget(self._importing(caption, _("Nine sounds"), sound_files(), take, True))
        place = self._tabs.currentIndex()
        while page := self._tabs.widget(0):
            self._tabs.removeTab(0)
            page.deleteLater()
        for title, layout in zip(builders, layouts, strict=True):
            self._tabs.add(padded(layout), title)
        self._tabs.setCurrentIndex(place)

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
