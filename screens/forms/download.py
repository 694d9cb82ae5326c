"""Shows what a download is, before anything is fetched."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from devices.downloads import Download
from models.translation import _
from screens.file_dialogs import pick_folder
from screens.forms.form import Form, work_beside
from screens.widgets import button, choices, column, fields, label, named, row
from workstation.live.messages.display_and_sound import Play
from workstation.sessions.bedside import Bedside
from workstation.store.store import Store


class DownloadForm(Form):
    """Offers downloads of one kind. `begin` gets the chosen one, and the folder with its files or None."""

    def __init__(
        self,
        parent: QWidget,
        session: Bedside,
        title: str,
        purpose: str,
        downloads: Sequence[Download],
        begin: Callable[[Download, Path | None], object],
    ) -> None:
        super().__init__(parent, title)
        self.resize(760, 560)
        self._session = session
        self._downloads = downloads
        self._begin = begin
        self._choice = choices(title, {place: each.title for place, each in enumerate(downloads)})
        self._publisher, self._licence, self._size, self._privacy = label(), label(), label(), label()
        self._files = named(_("Files and their checksums"), QPlainTextEdit(readOnly=True))
        self._files.setTabChangesFocus(True)
        self._remark = label(role="notice")
        self._sample = button(_("Listen to a sample"), self._play_sample, once=True)
        self._choice.currentIndexChanged.connect(self._describe)
        facts = {
            title: self._choice,
            _("Publisher"): self._publisher,
            _("Licence"): self._licence,
            _("Size"): self._size,
        }
        offline = _(
            "No internet here? Save these files on another computer, and bring them in one folder. "
            "Their checksums are verified either way."
        )
        from_folder = button(_("Take them from a folder"), lambda: pick_folder(self, title, self._take))
        body = column(
            label(purpose, "answer"),
            fields(facts),
            row(self._sample, None),
            self._remark,
            self._privacy,
            (self._files, 1),
            row((label(offline, "quiet"), 1), from_folder),
        )
        self.present(body, lambda: begin(self._chosen, None), _("Download"))
        self._describe()

    @property
    def _chosen(self) -> Download:
        return self._downloads[self._choice.currentIndex()]

    def _describe(self) -> None:
        download = self._chosen
        self._sample.setVisible(bool(download.sample))
        self._remark.hide()
        self._publisher.setText(download.publisher)
        self._licence.setText(download.licence)
        self._size.setText(_("{size} MB").format(size=round(download.size / 10**6)))
        self._privacy.setText(
            _(
                "It comes from {host} once, and then runs on this computer alone. Nothing about the "
                "patient is sent. Stop cancels the download."
            ).format(host=download.host)
        )
        self._files.setPlainText(
            "\n\n".join(
                f"{download.address(file.path)}\n{file.algorithm}: {file.checksum}" for file in download.files
            )
        )

    def _play_sample(self) -> None:
        download = self._chosen
        samples: list[Play] = []

        def work(store: Store) -> str:
            from workstation.live.sound.voice_trial import sample_of

            samples.append(sample_of(download))
            return _("This is the publisher's sample of {name}.").format(name=download.name)

        work_beside(self._remark, self._session.store, work, lambda: self._session.engine.send(samples[0]))

    def _take(self, folder: Path) -> None:
        def begin_and_close() -> None:
            self._begin(self._chosen, folder)
            self.accept()

        self.attempt(begin_and_close)
