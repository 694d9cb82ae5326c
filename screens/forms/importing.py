"""Shows what some recordings hold, asks what their markers mean, and then imports them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
    QPlainTextEdit,
    QPushButton,
    QScrollArea,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from devices.channels import Kind, Montage
from devices.recordings.events import TRIAL_TYPES
from devices.recordings.markers import meaning_of, parse_meanings, revised_meanings
from models.errors import InputError
from models.translation import _, lazy, ngettext
from screens.forms.channel_map import ChannelMapForm
from screens.forms.form import Form
from screens.plots.signal import TracePlot
from screens.widgets import button, captioned, card, choices, column, fill, label, named, padded, row
from workstation.offline.preview import Previewer
from workstation.records.results import duration
from workstation.sessions.clinician import ClinicianSession

_MEANINGS = {
    "": lazy("Not used"),
    "target": lazy("Target"),
    "nontarget": lazy("Non-target"),
    "stimulus": lazy("Unlabelled stimulus"),
    "left": lazy("Left hand"),
    "right": lazy("Right hand"),
    "feet": lazy("Feet"),
    "rest": lazy("At rest"),
    "negativity": lazy("Negativity"),
    "positivity": lazy("Positivity"),
    "cue": lazy("Unlabelled cue"),
}
_MOST_MARKERS = 300
_MOST_TRACES = 16
_SPACING_UV = 100
_POLL_MS = 50


class RolesForm(Form):
    """Corrects the channels' roles.

    Corrections are kept by the channel's name, for all of this patient's files.
    """

    def __init__(
        self,
        parent: QWidget,
        montage: Montage,
        saved: Mapping[str, Kind],
        save: Callable[[dict[str, Kind]], object],
    ) -> None:
        super().__init__(parent, _("What each channel measures"))
        self.resize(520, 560)
        titles = {"eeg": _("EEG"), "eog": _("Eye movements"), "other": _("Something else, not used")}
        found = dict(zip(montage.names, montage.kinds, strict=True))
        boxes = {name: choices(name, titles, saved.get(name, kind)) for name, kind in found.items()}

        def finish() -> None:
            chosen = {name: box.currentData() for name, box in boxes.items()}
            if "eeg" not in chosen.values():
                raise InputError(_("At least one input needs an EEG electrode."))
            save({name: kind for name, kind in (dict(saved) | chosen).items() if kind != found.get(name)})

        listing = QScrollArea(widgetResizable=True)
        listing.setWidget(padded(captioned(*boxes.values())))
        hint = label(
            _("Only EEG is decoded. Eye channels show whether the eyes are behind a result."), "quiet"
        )
        self.present(column(hint, (listing, 1)), finish)


class _MeaningBox(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Ignores the wheel, so that scrolling the table does not relabel the markers under the pointer."""
        event.ignore()


class ImportForm(Form):
    """Previews recordings and asks what their markers mean."""

    def __init__(
        self,
        parent: QWidget,
        paths: Sequence[Path],
        session: ClinicianSession,
        take: Callable[[Sequence[Path]], object],
    ) -> None:
        super().__init__(parent, _("Import recordings"))
        self.resize(1100, 620)
        self._paths = paths
        self._session = session
        self._shown = 0
        self._boxes: dict[str, QComboBox] = {}
        self._labelled = False
        self._take = take
        self._answer, self._hint = label(role="answer"), label(role="quiet")
        self._file = choices(_("File"), {place: path.name for place, path in enumerate(paths)})
        self._file.currentIndexChanged.connect(self._show_file)
        self._details = named(_("Details"), QPlainTextEdit(readOnly=True, tabChangesFocus=True))
        self._details.setFixedHeight(104)
        self._traces = TracePlot()
        self._traces.widget.setAccessibleName(_("Traces"))
        self._table = named("Markers", QTableWidget(0, 3))
        self._table.setHorizontalHeaderLabels([_("Marker"), _("Count"), _("Means")])
        self._table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self._table.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self._table.setWordWrap(False)
        self._table.setTabKeyNavigation(False)
        self._table.verticalHeader().hide()
        self._table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self._table.setColumnWidth(1, 64)
        self._table.setColumnWidth(2, 180)
        caption = label(
            _("From the middle: 1–40 Hz, {spacing_uv} µV a row, up to {most_traces} channels").format(
                spacing_uv=_SPACING_UV, most_traces=_MOST_TRACES
            ),
            "quiet",
        )
        self._name = button(_("Name the channels"), self._name_channels)
        self._name.hide()
        self._roles = button(_("Channel roles"), self._correct_roles)
        self._roles.hide()
        signal = card(
            row((self._file, 1), self._roles, self._name), self._details, caption, (self._traces.widget, 1)
        )
        markers = card(label(_("What do the markers mean?"), "heading"), (self._table, 1), self._hint)
        self._previewer = Previewer(paths)
        self.finished.connect(lambda: self._previewer.cancel())
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._follow)
        self._timer.start()
        self._answer.setText(_("Reading…"))
        self.present(column(self._answer, (row((signal, 1), (markers, 1)), 1)), self._import)
        self._main = next(b for b in self.findChildren(QPushButton) if b.isDefault())
        self._main.setText(_("Import"))
        self._main.setEnabled(False)

    def _follow(self) -> None:
        previews = list(self._previewer.previews)
        if len(previews) == self._shown:
            return
        self._shown = len(previews)
        self._show_file()
        if len(previews) < len(self._paths):
            self._answer.setText(
                _("Reading file {count} of {total}…").format(count=len(previews) + 1, total=len(self._paths))
            )
            return
        self._timer.stop()
        readable = [preview for preview in previews if not preview.refusal]
        refusals = [preview.refusal for preview in previews if preview.refusal]
        length = duration(sum(preview.seconds for preview in readable))
        summary = _("Files that can be read: {count} of {total}, with {length} of EEG.").format(
            count=len(readable), total=len(previews), length=length
        )
        self._answer.setText(" ".join([*([summary] if readable else []), *refusals[:1]]))
        self._list_markers()
        self._main.setEnabled(bool(readable))

    def _show_file(self) -> None:
        self._traces.clear()
        if self._file.currentIndex() >= self._shown:
            self._details.setPlainText(_("Reading…"))
            return
        preview = self._previewer.previews[self._file.currentIndex()]
        self._name.setVisible(preview.unnamed is not None)
        self._roles.setVisible(preview.montage is not None)
        if preview.traces is None:
            self._details.setPlainText(preview.refusal)
            return
        size = ngettext(
            "{count} EEG channel at {rate_hz:g} Hz, {duration}.",
            "{count} EEG channels at {rate_hz:g} Hz, {duration}.",
            len(preview.channels),
        ).format(count=len(preview.channels), rate_hz=preview.rate_hz, duration=duration(preview.seconds))
        warnings = [f"⚠ {warning}" for warning in preview.warnings]
        channels = preview.channels
        saved = self._session.chart.settings.file_channels
        if (inputs := preview.unnamed) and len(saved) == len(inputs.names):
            channels = [saved[column] or "–" for column in inputs.columns(channels)]
        elif inputs:
            warnings.append(_("⚠ The channels have no names, which a model needs to work with a live cap."))
        roles = self._roles_in_words(preview.montage, dict(zip(preview.channels, channels, strict=True)))
        self._details.setPlainText("\n".join([size, *warnings, *roles]))
        self._traces.draw(preview.traces, channels, "", _SPACING_UV, _MOST_TRACES)

    def _roles_in_words(self, montage: Montage | None, shown: dict[str, str]) -> list[str]:
        saved = self._session.chart.settings.file_roles
        names = defaultdict[str, list[str]](list)
        for name, kind in zip(montage.names, montage.kinds, strict=True) if montage else ():
            names[saved.get(name, kind)].append(shown.get(name, name))
        titles = {"eeg": _("EEG"), "eog": _("Eye movements"), "other": _("Not used")}
        return [f"{title}: {', '.join(names[kind])}" for kind, title in titles.items() if kind in names]

    def _correct_roles(self) -> None:
        def save(roles: dict[str, Kind]) -> None:
            self._session.change_settings(file_roles=roles)
            self._show_file()

        if montage := self._previewer.previews[self._file.currentIndex()].montage:
            RolesForm(self, montage, self._session.chart.settings.file_roles, save)

    def _name_channels(self) -> None:
        def save(names: tuple[str, ...]) -> None:
            self._session.change_settings(file_channels=names)
            self._show_file()

        if inputs := self._previewer.previews[self._file.currentIndex()].unnamed:
            ChannelMapForm(self, inputs, self._session.chart.settings.file_channels, save)

    def _list_markers(self) -> None:
        counts: Counter[str] = Counter()
        built_in: dict[str, str] = {}
        for preview in self._previewer.previews:
            counts.update(preview.markers)
            built_in |= preview.built_in
        saved = parse_meanings(self._session.chart.settings.marker_meanings)
        listed = counts.most_common(_MOST_MARKERS)
        self._table.setRowCount(len(listed))
        for line, (marker, count) in enumerate(listed):
            # A format's own meaning can be changed, but not taken away.
            titles = {kind: title for kind, title in _MEANINGS.items() if kind or marker not in built_in}
            box = named(_("Meaning of {marker}").format(marker=marker), _MeaningBox())
            fill(box, titles, meaning_of(marker, saved) or built_in.get(marker))
            if marker in TRIAL_TYPES:
                box.setEnabled(False)
            else:
                self._boxes[marker] = box
            self._table.setItem(line, 0, QTableWidgetItem(marker))
            self._table.setItem(line, 1, number := QTableWidgetItem(str(count)))
            number.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            self._table.setCellWidget(line, 2, box)
        self._labelled = bool(built_in)
        if not counts:
            self._hint.setText(_("There are no markers. An events table beside the file can supply them."))
        elif len(counts) > len(listed):
            self._hint.setText(
                _("These are the {count} commonest of {total} kinds of marker.").format(
                    count=len(listed), total=len(counts)
                )
            )
        else:
            self._hint.setText(_("The meanings are kept for this patient, also for replaying files."))

    def _import(self) -> None:
        meanings = {marker: box.currentData() for marker, box in self._boxes.items()}
        if not (self._labelled or any(meanings.values())):
            raise InputError(_("No marker has a meaning yet, so there would be nothing to learn from."))
        before = self._session.chart.settings.marker_meanings
        if (revised := revised_meanings(before, meanings)) != before:
            self._session.change_settings(marker_meanings=revised)
        self._take([preview.path for preview in self._previewer.previews if not preview.refusal])
