"""What the form for the patient's voice offers, and what becomes of a choice."""

import sys
from pathlib import Path
from typing import cast

from devices.downloads import Download, downloads_for
from devices.sound.voices import SystemVoice, language_code
from models.translation import _
from paradigms.wording import wording
from workstation.live.messages.to_engine import TryVoice
from workstation.live.sound.sound_setup import sound_for, voice_for
from workstation.records.settings import Settings
from workstation.sessions import tasks
from workstation.sessions.background import Job
from workstation.sessions.clinician import ClinicianSession
from workstation.store.neural_files import neural_path, noted_download, voice_description
from workstation.store.store import Store

ESPEAK = "espeak:"
_PIPER = "piper:"
_SYSTEM = "system:"


class VoiceChoosing:
    """The voices that the chosen patient can have. Each goes by a key, which is its kind and its name."""

    def __init__(self, session: ClinicianSession) -> None:
        self._session = session
        settings = session.chart.settings
        # A patient of a further language has it in the name of their eSpeak voice.
        self._languages = {session.chart.patient.language, language_code(settings.voice)}
        self.downloads = downloads_for("voice", *self._languages)
        self._others: dict[str, str] = {}
        """The names of the Piper voices that may be none of these downloads."""
        self._system: dict[str, SystemVoice] | None = None
        """None until they have been looked for."""
        self.saved = ESPEAK
        if settings.piper_file:
            self.saved = _PIPER + settings.piper_file
            self._others[self.saved] = settings.piper_name or _("The imported Piper voice")
        elif settings.system_voice:
            self.saved = _SYSTEM + settings.system_voice
        self.latest = self.saved
        """The key of the voice that was imported last."""

    def titles(self, chosen: str, all_languages: bool) -> dict[str, str]:
        """Returns the voices to list. The saved one and the chosen one are always among them."""
        titles = {ESPEAK: "eSpeak NG"}
        for download in self.downloads:
            if key := self.key_of(download):
                titles[key] = download.title
        for key, title in self._others.items():
            titles.setdefault(key, title)
        system = self._system or {}
        names = {name for name in system if all_languages or system[name].may_speak(self._languages)}
        names |= {key.removeprefix(_SYSTEM) for key in (self.saved, chosen) if key.startswith(_SYSTEM)}
        mark = "{name}" if sys.platform == "linux" else _("{name} (untried by us)")
        return titles | {_SYSTEM + name: mark.format(name=name) for name in sorted(names)}

    @property
    def has_other_languages(self) -> bool:
        return not all(each.may_speak(self._languages) for each in (self._system or {}).values())

    def key_of(self, download: Download) -> str:
        """Returns nothing for a voice that is not on this computer."""
        kept = noted_download(self._session.store, download)
        return _PIPER + kept.name if kept else ""

    def is_woman(self, key: str) -> bool | None:
        """Returns None for a voice whose sex is not known."""
        download = self._download_of(key)
        return download.sex == "woman" if download else None

    def is_missing(self, key: str) -> bool:
        if key.startswith(_PIPER):
            path = neural_path(self._session.store, key.removeprefix(_PIPER))
            return not (path.is_file() and voice_description(path).is_file())
        if key.startswith(_SYSTEM) and self._system is not None:
            return key.removeprefix(_SYSTEM) not in self._system
        return False

    def settings_with(self, key: str) -> Settings:
        saved = self._session.chart.settings
        if key == self.saved:
            return saved
        download = self._download_of(key)
        return saved.changed(
            piper_name=download.name if download else self._others.get(key, ""),
            piper_file=key.removeprefix(_PIPER) if key.startswith(_PIPER) else "",
            system_voice=key.removeprefix(_SYSTEM) if key.startswith(_SYSTEM) else "",
        )

    def listen(self, settings: Settings) -> None:
        store = self._session.store
        patient = self._session.chart.patient
        use = sound_for(store, patient, settings, False)
        text = wording(patient.language).probes[0]
        self._session.engine.send(TryVoice(use, settings, voice_for(store, patient, settings), text))

    def begin_download(self, download: Download, source: Path | None) -> Job:
        self._session.begin(tasks.getting_voice(download, source))
        return cast(Job, self._session.job)

    def import_file(self, path: Path, store: Store) -> str:
        """Tries a Piper voice and keeps it. This takes seconds, so it belongs in a job."""
        from workstation.live.sound.voice_trial import import_piper_voice

        self.latest = _PIPER + import_piper_voice(store, path)
        self._others = self._others | {self.latest: path.stem}
        return _("{file} works.").format(file=path.name)

    def find_system_voices(self, store: Store) -> str:
        """Asks the system for its voices. This too belongs in a job."""
        from workstation.live.sound.voice_trial import system_voices

        self._system = system_voices()
        count = sum(each.may_speak(self._languages) for each in self._system.values())
        return _("Voices found for the patient's language: {count}.").format(count=count)

    def _download_of(self, key: str) -> Download | None:
        return next((each for each in self.downloads if self.key_of(each) == key), None)
