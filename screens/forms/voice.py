"""The voice that speaks the patient's messages."""

import sys
from pathlib import Path

from PySide6.QtWidgets import QWidget

from models.translation import Text, _
from paradigms.wording import wording
from screens.file_dialogs import file_kind, pick_files
from screens.forms.form import Form
from screens.forms.waiting import work_beside
from screens.widgets import button, captioned, choices, column, fill, label, row, tick
from workstation.live.messages import TryVoice
from workstation.live.sound_setup import sound_for, voice_for
from workstation.records.settings import Settings
from workstation.sessions.clinician import ClinicianSession
from workstation.store.store import Store

_PIPER, _SYSTEM = "piper:", "system:"


class VoiceForm(Form):
    """eSpeak, a Piper voice or one of the system's. Recordings belong to the buttons of the boards."""

    def __init__(self, parent: QWidget, session: ClinicianSession) -> None:
        super().__init__(parent, _("Voice"))
        self.setMinimumWidth(680)
        self._session, own = session, session.chart.settings
        self._piper, self._system = own.piper_file, [own.system_voice] if own.system_voice else []
        self._voice, self._remark = choices(_("Messages are spoken by"), {}), label(role="notice")
        self._list(_PIPER if own.piper_file else _SYSTEM + own.system_voice)
        self._chime = tick(_("Sound a chime before each message"))
        self._chime.setChecked(own.chime)
        self._remark.hide()
        buttons = row(
            button(_("Listen"), lambda: self.attempt(self._listen)),
            None,
            button(_("Import a Piper voice"), self._pick),
            button(_("List the system's voices"), self._find),
        )
        hint = _(
            "A phrase with a recording is played instead; record those under Boards. If a voice fails, "
            "eSpeak speaks the message."
        )
        body = column(captioned(self._voice), self._chime, buttons, self._remark, label(hint, "quiet"))
        self.present(body, lambda: session.change_settings(**dict(self._entered())))

    def _entered(self) -> Settings:
        chosen = self._voice.currentData()
        return self._session.chart.settings.changed(
            piper_file=self._piper if chosen == _PIPER else "",
            system_voice="" if chosen == _PIPER else chosen.removeprefix(_SYSTEM),
            chime=self._chime.isChecked(),
        )

    def _list(self, current: str) -> None:
        mark = "{name}" if sys.platform == "linux" else _("{name} (untried by us)")
        voices: dict[str, Text] = {_SYSTEM: "eSpeak NG"}
        voices |= {_PIPER: _("The imported Piper voice")} if self._piper else {}
        fill(self._voice, voices | {_SYSTEM + name: mark.format(name=name) for name in self._system}, current)

    def _listen(self) -> None:
        store, patient, settings = self._session.store, self._session.chart.patient, self._entered()
        text = wording(patient.language).probes[0]
        use, choice = sound_for(store, patient, settings, False), voice_for(store, patient, settings)
        self._session.engine.send(TryVoice(use, choice, text, settings.chime))

    def _pick(self) -> None:
        def picked(paths: list[Path]) -> None:
            def work(store: Store) -> str:
                from workstation.live.voice_trial import import_piper_voice

                self._piper = import_piper_voice(store, paths[0])
                return _("{file} works.").format(file=paths[0].name)

            work_beside(self._remark, self._session.store, work, lambda: self._list(_PIPER))

        pick_files(self, _("Import a Piper voice"), file_kind(_("Piper voices"), [".onnx"]), picked, False)

    def _find(self) -> None:
        def work(store: Store) -> str:
            from workstation.live.voice_trial import system_voices

            self._system = system_voices()
            return _("Voices found: {count}.").format(count=len(self._system))

        work_beside(self._remark, self._session.store, work, lambda: self._list(self._voice.currentData()))
