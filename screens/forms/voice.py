"""The voice that speaks the patient's messages."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from devices.downloads import Download
from models.translation import _
from screens.file_dialogs import file_kind, pick_files
from screens.forms.download import DownloadForm
from screens.forms.form import Form, work_beside
from screens.widgets import (
    button,
    captioned,
    choices,
    column,
    fill,
    label,
    named,
    number,
    padded,
    row,
    set_or_hide,
    tick,
)
from workstation.records.settings import MOST_SEMITONES, SPEEDS, Settings
from workstation.sessions.background import Job
from workstation.sessions.clinician import ClinicianSession
from workstation.sessions.voice_choosing import VoiceChoosing

_POLL_MS = 100


class VoiceForm(Form):
    """Chooses among eSpeak, Piper's voices and the system's. Recordings belong to the boards' buttons."""

    def __init__(self, parent: QWidget, session: ClinicianSession) -> None:
        super().__init__(parent, _("Voice"))
        self.setMinimumWidth(720)
        self._session = session
        self._voices = VoiceChoosing(session)
        self._getting: tuple[Download, Job] | None = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._follow_download)

        settings = session.chart.settings
        speech = settings.speech
        self._voice = choices(_("Messages are spoken by"), {})
        self._voice.currentIndexChanged.connect(self._chosen)
        # A variant that was typed under Settings, such as en+f4, need not be a man's.
        sexes = {False: settings.voice if "+" in settings.voice else _("A man"), True: _("A woman")}
        self._sex = choices(_("eSpeak speaks as"), sexes, speech.espeak_woman)
        self._speed = number(_("Speed"), 100 * speech.speed, (100 * SPEEDS[0], 100 * SPEEDS[1]), "%")
        self._speed.setSingleStep(10)
        pitches = (-MOST_SEMITONES, MOST_SEMITONES)
        self._pitch = number(_("Pitch"), speech.pitch_semitones, pitches, _("semitones"))
        self._chime = tick(_("Sound a chime before each message"))
        self._chime.setChecked(settings.chime)
        self._all_languages = tick(_("Also list the system's voices for other languages"))
        self._all_languages.toggled.connect(self._list_again)
        missing = _("This voice is not on this computer, so eSpeak speaks. Get it again, or choose another.")
        self._missing = label(missing, "problem")
        self._remark = label(role="notice")
        self._progress = named(_("Progress"), QProgressBar(textVisible=False))
        stop = button(_("Stop"), session.stop)
        self._under_way = padded(row(label(_("Getting the voice"), wrap=False), (self._progress, 1), stop), 0)
        self._get = button(_("Get a natural voice"), self._offer)
        hint = _(
            "A phrase with a recording is played as it is; record those under Boards. If a voice fails, "
            "eSpeak speaks the message."
        )
        body = column(
            captioned(self._voice, self._speed, self._pitch, self._sex),
            self._chime,
            row(
                button(_("Listen"), self._listen),
                (label(_("A voice may take a few seconds to begin."), "quiet"), 1),
            ),
            self._missing,
            label(_("More voices"), "heading"),
            row(
                self._get,
                button(_("List the system's voices"), self._find),
                button(_("Import a Piper voice"), self._pick),
                None,
            ),
            self._all_languages,
            self._under_way,
            self._remark,
            None,
            label(hint, "quiet"),
        )
        self._remark.hide()
        self._under_way.hide()
        self.present(body, lambda: session.change_settings(**dict(self._entered())))
        self._get.setVisible(bool(self._voices.downloads))
        self._list(self._voices.saved)

    def _entered(self) -> Settings:
        speech = {
            "espeak_woman": self._sex.currentData(),
            "speed": self._speed.value() / 100,
            "pitch_semitones": round(self._pitch.value()),
        }
        settings = self._voices.settings_with(self._voice.currentData())
        return settings.changed(speech=speech, chime=self._chime.isChecked())

    def _list(self, chosen: str) -> None:
        fill(self._voice, self._voices.titles(chosen, self._all_languages.isChecked()), chosen)
        self._all_languages.setVisible(self._voices.has_other_languages)
        self._missing.setVisible(self._voices.is_missing(chosen))

    def _list_again(self) -> None:
        self._list(self._voice.currentData())

    def _chosen(self) -> None:
        """Lets eSpeak, which stands in for the chosen voice, be of the same sex."""
        chosen = self._voice.currentData()
        self._missing.setVisible(self._voices.is_missing(chosen))
        if (woman := self._voices.is_woman(chosen)) is not None:
            self._sex.setCurrentIndex(self._sex.findData(woman))

    def _listen(self) -> None:
        self.attempt(lambda: self._voices.listen(self._entered()))

    def _offer(self) -> None:
        purpose = _("A natural voice sounds more like a person than eSpeak does.")
        DownloadForm(self, self._session, _("Voice"), purpose, self._voices.downloads, self._begin_download)

    def _begin_download(self, download: Download, source: Path | None) -> None:
        """Starts a download, which goes on in the window if this form is closed meanwhile."""
        self._getting = download, self._voices.begin_download(download, source)
        self._timer.start()
        self._remark.hide()
        self._problem.hide()
        self._follow_download()

    def _follow_download(self) -> None:
        if not self._getting:
            return
        download, job = self._getting
        done = job.done
        self._progress.setValue(round(100 * job.progress))
        self._under_way.setVisible(not done)
        self._get.setEnabled(done)
        if not done:
            return
        self._timer.stop()
        self._getting = None
        if job.failed:
            set_or_hide(self._problem, job.outcome)
            return
        set_or_hide(
            self._remark, _("This is {name}. Press Save to keep this voice.").format(name=download.name)
        )
        self._list(self._voices.key_of(download))
        self._chosen()
        self._listen()

    def _pick(self) -> None:
        def picked(paths: list[Path]) -> None:
            work = partial(self._voices.import_file, paths[0])
            work_beside(self._remark, self._session.store, work, lambda: self._list(self._voices.latest))

        pick_files(self, _("Import a Piper voice"), file_kind(_("Piper voices"), [".onnx"]), picked, False)

    def _find(self) -> None:
        work_beside(self._remark, self._session.store, self._voices.find_system_voices, self._list_again)
