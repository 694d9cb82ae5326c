"""The set-up of the alarm in another room. It holds passwords, so it has a file that no archive takes."""

from pathlib import Path

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from devices.remote.mqtt import Broker
from devices.whole_files import write_whole
from models.errors import InputError
from models.translation import _

REMOTE_ALARM = "remote-alarm.json"
# An empty file, so that a set-up that has been lost is told from one that was never made.
_SWITCHED_ON = "remote-alarm-is-on"


class RemoteAlarm(BaseModel):
    """Where alarms are sent. As it comes, nowhere."""

    model_config = ConfigDict(frozen=True)

    broker: Broker | None = None
    urls: tuple[str, ...] = Field((), repr=False)
    allows_unencrypted: bool = False
    """For the Apprise addresses."""
    place: str = ""
    """Sent in place of the patient's name."""

    @property
    def is_on(self) -> bool:
        return bool(self.broker or self.urls)


def remote_alarm(folder: Path) -> RemoteAlarm:
    try:
        if not any((folder / name).exists() for name in (REMOTE_ALARM, _SWITCHED_ON)):
            return RemoteAlarm()
        return RemoteAlarm.model_validate_json((folder / REMOTE_ALARM).read_bytes())
    except (OSError, ValidationError):
        # Without its cause, which would quote the file.
        raise InputError(
            _("The alarm in another room is off: its set-up cannot be read. Ask the clinic.")
        ) from None


def save_remote_alarm(folder: Path, setup: RemoteAlarm) -> None:
    if setup.is_on:
        write_whole(folder / REMOTE_ALARM, setup.model_dump_json(indent=1).encode())
        (folder / _SWITCHED_ON).touch(mode=0o600)
    else:
        (folder / _SWITCHED_ON).unlink(missing_ok=True)
        (folder / REMOTE_ALARM).unlink(missing_ok=True)
