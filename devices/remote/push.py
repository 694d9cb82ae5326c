"""A phone push or an e-mail through Apprise, for each alarm and for the patient's messages."""

import threading
import time
from concurrent.futures import Future, wait
from dataclasses import dataclass
from typing import Any, Literal

from devices.remote.route import DeliveryError, Notice
from models.translation import _

_SERVER_PATIENCE_S = 20.0
"""How long a server may be silent before its request counts as failed. Apprise's own 4 s is too short."""
_LONGEST_REQUEST_S = 60.0
_TURN_S = 5.0
"""How long one request may hold up the next notice."""

_PRIORITY_OPTIONS = ("priority", "level", "urgency", "severity", "critical", "urgent")
_LOUDEST_FIRST = ("emergency", "max", "critical", "urgent", "time_sensitive", "fatal", "high", "P1")
_SMTP_TLS_PORT = 465
_PLAIN_MODES = ("insecure", "none")
_PLAIN_SERVICES = ("aprs", "smpp", "smpps")
"""Apprise lists these as secure, but opens a plain socket."""

Priority = Literal["as written", "loudest", "ordinary"]


def checked_service(url: str, allows_unencrypted: bool, priority: Priority = "as written") -> Any:
    """Returns Apprise's service for an address, set so that it reports success only for a real delivery.

    "loudest" gives way to a priority that the address states, and "ordinary" overrules it.
    """
    from apprise import Apprise
    from apprise.plugins import url_to_dict

    settings = url_to_dict(url)  # type: ignore[no-untyped-call]
    if not settings or not (service := Apprise.instantiate(dict(settings))):
        raise DeliveryError(_("Apprise does not understand this address."))
    if hasattr(service, "smtp_host") and service.port == _SMTP_TLS_PORT and "secure_mode" not in settings:
        # Apprise would wait for a greeting in plain text, which never comes on this port.
        settings["secure_mode"] = "ssl"
        service = Apprise.instantiate(dict(settings)) or service
    if not allows_unencrypted:
        _require_encryption(service)
    if priority != "as written":
        service = Apprise.instantiate(_with_priority(settings, service.template_args, priority)) or service
    # A second try could arrive beside a first that was only not confirmed.
    service.retry = 0
    # Apprise reports a failure of an optional service as a success.
    service.optional = False
    # A redirect can lead to an unencrypted address, or turn the message into a request for a page.
    service.redirects = False
    # Mail uses the first of these for every step.
    service.socket_connect_timeout = max(service.socket_connect_timeout, _SERVER_PATIENCE_S)
    service.socket_read_timeout = max(service.socket_read_timeout, _SERVER_PATIENCE_S)
    return service


def send_message(url: str, allows_unencrypted: bool, title: str, text: str) -> None:
    """Makes one attempt at a message to a contact, and waits for the network."""
    notify(checked_service(url, allows_unencrypted), title, text)


def notify(service: Any, title: str, text: str, kind: str = "info") -> None:
    """Sends plain text, whole and as it is written, or raises `DeliveryError`."""
    from apprise import Apprise, NotifyFormat, OverflowMode

    service.overflow_mode = OverflowMode.SPLIT
    if not Apprise(service).notify(text, title, kind, body_format=NotifyFormat.TEXT):
        raise DeliveryError(_("The server did not confirm it."))


def _require_encryption(service: Any) -> None:
    if (
        (service.protocol and not service.secure)
        or getattr(service, "secure_mode", None) in _PLAIN_MODES
        or str(getattr(service, "notify_url", "")).startswith("http://")
        or service.schema in _PLAIN_SERVICES
    ):
        raise DeliveryError(_("This address is not encrypted. Use its secure form, such as ntfys://."))
    if not service.verify_certificate:
        raise DeliveryError(_("With verify=no, anyone could pose as the server. Take it out of the address."))


def _with_priority(settings: dict[str, Any], options: dict[str, Any], priority: Priority) -> dict[str, Any]:
    """Changes a service's priority, under whichever of the usual names it lists among its `options`."""
    changed = dict(settings)
    stated = {options.get(name, {}).get("alias_of", name) for name in settings.get("qsd", {})}
    for name in _PRIORITY_OPTIONS:
        if name not in options or "alias_of" in options[name]:
            continue
        argument = options[name].get("map_to", name)
        if priority == "ordinary":
            changed.pop(argument, None)
        elif name not in stated and (loudest := _loudest(options[name])) is not None:
            changed[argument] = loudest
    return changed


def _loudest(option: dict[str, Any]) -> object:
    """Returns the most urgent value of one of Apprise's options, or None if that cannot be told."""
    if option["type"] == "bool":
        return True
    values = list(option.get("values", ()))
    if values and all(isinstance(each, int) for each in values):
        return max(values)
    return next((word for word in _LOUDEST_FIRST if word in values), None)


@dataclass(frozen=True)
class _Request:
    """A notice on its way to the server."""

    outcome: Future[None]
    begun_s: float


class PushRoute:
    """One Apprise address. It is told of alarms, as loudly as it can ring, and that they have been answered.

    A slow request goes on in the background. Sending its notice again waits for it, and makes no second one.
    """

    def __init__(self, url: str, allows_unencrypted: bool) -> None:
        self._url = url
        self._allows_unencrypted = allows_unencrypted
        self._requests: dict[Notice, _Request] = {}
        """Those whose outcome has not been reported."""
        self._ringing = False
        self._answer_came_last = False

    @property
    def intact(self) -> bool:
        """Whether the phone is up to date.

        It is not if a slow "answered" may have reached it after the alarm that rings now.
        """
        return not (self._ringing and self._answer_came_last)

    def send(self, notice: Notice) -> None:
        self._ringing = notice.alarm
        # Before the notice is looked at, so that the library has loaded by the time of the first call.
        priority: Priority = "loudest" if notice.alarm else "ordinary"
        service = checked_service(self._url, self._allows_unencrypted, priority)
        if not (notice.alarm or notice.follows_alarm):
            return
        now_s = time.monotonic()
        self._requests = {
            each: request
            for each, request in self._requests.items()
            if now_s - request.begun_s < _LONGEST_REQUEST_S
        }
        if notice.follows_alarm:
            # An answer that overtook its alarm would leave the alarm standing on the phone.
            _wait_for([request for each, request in self._requests.items() if each.alarm], now_s + _TURN_S)
        if notice not in self._requests:
            self._requests[notice] = begun = _Request(Future(), now_s)
            threading.Thread(target=self._carry, args=(service, notice, begun.outcome), daemon=True).start()
        _wait_for([self._requests[notice]], now_s + _TURN_S)
        self._requests.pop(notice).outcome.result()

    def close(self) -> None:
        """Does nothing, since no connection stays open."""

    def _carry(self, service: Any, notice: Notice, outcome: Future[None]) -> None:
        try:
            try:
                notify(service, "BCI Workstation", notice.sentence, "failure" if notice.alarm else "success")
            finally:
                self._answer_came_last = notice.follows_alarm
        except Exception as error:
            outcome.set_exception(error)
        else:
            outcome.set_result(None)


def _wait_for(requests: list[_Request], until_s: float) -> None:
    if wait([each.outcome for each in requests], max(0.0, until_s - time.monotonic())).not_done:
        raise DeliveryError(_("The server has not confirmed it yet."))
