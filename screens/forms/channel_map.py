"""The channel map dialog."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from devices.channel_map import checked_map, read_channel_map
from devices.channels import Montage
from models.translation import _
from screens.file_dialogs import load_button
from screens.forms.form import Form
from screens.widgets import button, column, label, named, row


class ChannelMapForm(Form):
    """Names the electrode on each of an amplifier's inputs."""

    def __init__(
        self,
        parent: QWidget,
        inputs: Montage,
        saved: Sequence[str],
        save: Callable[[tuple[str, ...]], object],
    ) -> None:
        super().__init__(parent, _("Channel map"))
        self.resize(560, 600)
        own = ["" if place in inputs.not_signals else name for place, name in enumerate(inputs.names)]
        self._cells = [QTableWidgetItem() for _unused in own]
        table = named(_("Channel map"), QTableWidget(len(own), 2))
        table.setHorizontalHeaderLabels([_("The amplifier's name"), _("Electrode")])
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        table.setTabKeyNavigation(False)
        for line, (name, cell) in enumerate(zip(inputs.names, self._cells, strict=True)):
            table.setItem(line, 0, fixed := QTableWidgetItem(name))
            fixed.setFlags(Qt.ItemFlag.ItemIsEnabled)
            table.setItem(line, 1, cell)
        self._fill(saved if len(saved) == len(own) else own)
        remark = label(role="problem")
        load = load_button(self, _("Load a channel map"), self._load, remark)

        def entered() -> None:
            # Leaving the table commits a cell that is still being typed.
            load.setFocus()
            save(checked_map([cell.text() for cell in self._cells]))

        hint = label(
            _(
                "Type the electrode on each input, such as Cz, EOG left or EMG thumb. Leave an unused "
                "input blank. A model needs the names that it was trained with."
            ),
            "quiet",
        )
        reset = button(_("Use the amplifier's names"), lambda: self._fill(own))
        self.present(column(hint, (table, 1), row(load, reset, None), remark), entered)

    def _fill(self, names: Sequence[str]) -> None:
        for cell, name in zip(self._cells, names, strict=True):
            cell.setText(name)

    def _load(self, path: Path) -> list[str]:
        names, warnings = read_channel_map(path, len(self._cells))
        self._fill(names)
        return warnings
