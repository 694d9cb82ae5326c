"""Switches something in the room through Home Assistant's REST API."""

from dataclasses import dataclass, field
from http import HTTPStatus
from typing import TYPE_CHECKING

from devices.remote.certificates import verifying_context
from devices.remote.route import DeliveryError
from models.translation import _

if TYPE_CHECKING:
    from requests import Response

_PATIENCE_S = 10.0


@dataclass(frozen=True)
class HomeAssistant:
    """A Home Assistant server, and the way into it."""

    url: str
    token: str = field(repr=False)
    authority: str
    """A certificate file, for a server that the public authorities do not vouch for."""
    allows_unencrypted: bool

    def check(self) -> None:
        """Raises `DeliveryError` for a set-up that could never work. It sends nothing."""
        if not self.url.startswith(("https://", "http://") if self.allows_unencrypted else "https://"):
            raise DeliveryError(_("Home Assistant's address must begin with https://."))
        if self.authority:
            verifying_context(self.authority)

    def switch(self, entity: str, service: str) -> None:
        """Calls a service on an entity, or raises `DeliveryError`.

        Home Assistant confirms a call even if the entity is unknown or out of reach, so that is asked first.
        """
        self.check()
        state = self._ask("GET", f"states/{entity}")
        if state.status_code == HTTPStatus.NOT_FOUND:
            raise DeliveryError(_("Home Assistant does not know “{name}”.").format(name=entity))
        if _state_in(state) == "unavailable":
            raise DeliveryError(_("Home Assistant cannot reach “{name}”.").format(name=entity))
        answer = self._ask("POST", f"services/{entity.partition('.')[0]}/{service}", {"entity_id": entity})
        if answer.status_code == HTTPStatus.BAD_REQUEST:
            raise DeliveryError(_("Home Assistant has refused the service “{name}”.").format(name=service))
        if answer.status_code != HTTPStatus.OK:
            raise DeliveryError(_("The server did not confirm it."))

    def _ask(self, method: str, path: str, content: dict[str, str] | None = None) -> "Response":
        import requests

        adapter = requests.adapters.HTTPAdapter()
        adapter.init_poolmanager(1, 1, ssl_context=verifying_context(self.authority))
        try:
            with requests.Session() as session:
                session.mount("https://", adapter)
                answer = session.request(
                    method,
                    f"{self.url.rstrip('/')}/api/{path}",
                    json=content,
                    headers={"Authorization": f"Bearer {self.token}"},
                    timeout=_PATIENCE_S,
                    allow_redirects=False,
                    # With True, requests would add the public authorities to the server's own.
                    verify=self.authority or True,
                )
        except (OSError, ValueError) as error:
            if "CERTIFICATE_VERIFY_FAILED" in str(error):
                raise DeliveryError(_("The server's certificate is not trusted.")) from error
            raise DeliveryError(_("The server cannot be reached.")) from error
        if answer.status_code == HTTPStatus.UNAUTHORIZED:
            raise DeliveryError(_("Home Assistant has refused the access token."))
        return answer


def _state_in(answer: "Response") -> object:
    try:
        answer.raise_for_status()
        return answer.json()["state"]
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise DeliveryError(_("The server did not confirm it.")) from error
