"""MQTT: the bedside's state as a retained message with a last will, and commands to things in the room."""

import json
import secrets
import ssl
import threading
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from devices.remote.certificates import verifying_context
from devices.remote.route import DeliveryError, Notice
from models.translation import _

if TYPE_CHECKING:
    from paho.mqtt.client import MQTTMessage
    from paho.mqtt.reasoncodes import ReasonCode

# A broker gives up on us after one and a half times this, and then publishes the will.
_KEEP_ALIVE_S = 15
_PATIENCE_S = 5.0
_READ_BACK_S = 5.0
_NOT_ADMITTED = (0x86, 0x87)
"""MQTT's reason codes for a bad user name or password, and for a user who is not authorized."""
_MOST_HEARD = 20


@dataclass(frozen=True)
class Broker:
    """An MQTT server, and our topic on it."""

    host: str
    topic: str
    port: int = 8883
    tls: bool = True
    authority: str = ""
    """A certificate file, for a server that the system's own authorities do not vouch for."""
    user: str = ""
    password: str = field(default="", repr=False)


class _TlsSocket(ssl.SSLSocket):
    """A socket that closes itself when the handshake fails, since paho leaves it open."""

    def do_handshake(self, block: bool = False) -> None:
        try:
            super().do_handshake(block)
        except OSError:
            self.close()
            raise


class _OlderServerError(DeliveryError):
    """The server has turned the connection down in a way that may mean that it lacks our version of MQTT."""


class _Connection:
    """One connection to a broker, by MQTT 5 or else by 3.1.1."""

    def __init__(self, broker: Broker, name: str, will: str | None, version_5: bool) -> None:
        from paho.mqtt.client import Client
        from paho.mqtt.enums import CallbackAPIVersion, MQTTProtocolVersion

        self.ended = False
        """paho's own `is_connected` stays true after an MQTT 5 broker has said goodbye."""
        self._version_5 = version_5
        self._news = threading.Condition()
        self._answer: ReasonCode | None = None
        self._heard: list[MQTTMessage] = []
        protocol = MQTTProtocolVersion.MQTTv5 if version_5 else MQTTProtocolVersion.MQTTv311
        client = Client(CallbackAPIVersion.VERSION2, name, protocol=protocol, reconnect_on_failure=False)
        client.connect_timeout = _PATIENCE_S
        client.on_connect = client.on_publish = self._on_answer
        client.on_message = self._on_message
        client.on_disconnect = self._on_disconnect
        if will is not None:
            client.will_set(broker.topic, will, qos=1, retain=True)
        if broker.user:
            client.username_pw_set(broker.user, broker.password)
        self._client = client
        self._open(broker)

    def publish(self, topic: str, payload: str, retain: bool) -> None:
        """Returns once the broker has accepted a message, or raises `DeliveryError`.

        MQTT 3.1.1 confirms even a message that it denies, so there the message is read back.
        """
        with self._news:
            self._answer = None
            self._heard = []
        if not self._version_5 and not retain:
            self._client.subscribe(topic)
        self._client.publish(topic, payload, qos=1, retain=retain)
        answer = self._wait_for_answer()
        if answer is None:
            self.close()
            raise DeliveryError(_("The server did not confirm it."))
        if answer.is_failure:
            raise DeliveryError(_("The server refused it. Allow this user to write to the topic."))
        if self._version_5:
            return
        if retain:
            # Only now, since some brokers hang up on a user who may write but not read.
            self._client.subscribe(topic)
        if not self._wait(lambda: self._has_come_back(payload, retain), _READ_BACK_S):
            raise DeliveryError(
                _("The server did not pass it on. Allow this user to write to the topic and to read it.")
            )

    def close(self) -> None:
        """Says goodbye, so that the broker drops the will."""
        self._client.disconnect()
        self._client.loop_stop()
        self.ended = True
        # paho closes its last sockets only when it is freed, which these references would put off.
        self._client.on_connect = self._client.on_publish = None
        self._client.on_message = self._client.on_disconnect = None

    def _open(self, broker: Broker) -> None:
        try:
            if broker.tls:
                context = verifying_context(broker.authority)
                context.sslsocket_class = _TlsSocket
                self._client.tls_set_context(context)
            self._client.connect(broker.host, broker.port, _KEEP_ALIVE_S)
        except ssl.SSLCertVerificationError as error:
            raise DeliveryError(_("The server's certificate is not trusted.")) from error
        except (OSError, ValueError) as error:
            raise DeliveryError(_("The server cannot be reached.")) from error
        self._client.loop_start()
        answer = self._wait_for_answer()
        if answer is not None and not answer.is_failure:
            return
        turned_down = answer is not None or self.ended
        self.close()
        if answer is not None and answer.value in _NOT_ADMITTED:
            raise DeliveryError(_("The server refused the user name or the password."))
        raise (_OlderServerError if turned_down else DeliveryError)(_("The server cannot be reached."))

    def _has_come_back(self, payload: str, retain: bool) -> bool:
        # A command that the broker has kept from earlier says nothing about this one.
        return any(each.payload == payload.encode() for each in self._heard if retain or not each.retain)

    def _wait_for_answer(self) -> "ReasonCode | None":
        self._wait(lambda: self._answer is not None, _PATIENCE_S)
        return self._answer

    def _wait(self, condition: Callable[[], bool], patience_s: float) -> bool:
        with self._news:
            self._news.wait_for(lambda: condition() or self.ended, patience_s)
            return condition()

    def _on_answer(
        self, client: object, data: object, about: object, code: "ReasonCode", more: object
    ) -> None:
        with self._news:
            self._answer = code
            self._news.notify()

    def _on_message(self, client: object, data: object, message: "MQTTMessage") -> None:
        with self._news:
            self._heard = [*self._heard[-_MOST_HEARD:], message]
            self._news.notify()

    def _on_disconnect(self, *details: object) -> None:
        with self._news:
            self.ended = True
            self._news.notify()


def _connect(broker: Broker, name: str, will: str | None) -> _Connection:
    try:
        return _Connection(broker, name, will, version_5=True)
    except _OlderServerError:
        return _Connection(broker, name, will, version_5=False)


def _client_name() -> str:
    return f"bciw{secrets.token_hex(8)}"


class MqttRoute:
    """An MQTT route that is connected only while someone is watched over.

    An idle computer may therefore be switched off.
    """

    def __init__(self, broker: Broker) -> None:
        self._broker = broker
        self._connection: _Connection | None = None
        # Under one name a new connection ends the old one, whose will could otherwise come late.
        self._name = _client_name()
        self._patient = ""

    @property
    def intact(self) -> bool:
        return self._connection is None or not self._connection.ended

    def send(self, notice: Notice) -> None:
        # The will names the patient, and can only be changed by connecting anew.
        if not self.intact or notice.patient != self._patient:
            self.close()
        self._patient = notice.patient
        lost = replace(notice, state="lost", alarm=True, sentence=_("The bedside computer does not answer."))
        self._connection = self._connection or _connect(self._broker, self._name, _payload(lost))
        try:
            self._connection.publish(self._broker.topic, _payload(notice), retain=True)
        finally:
            if not notice.watched:
                self.close()

    def close(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection = None


def publish_once(broker: Broker, topic: str, payload: str) -> None:
    """Sends a command, which is not retained, since it must act once and only now."""
    with closing(_connect(broker, _client_name(), None)) as connection:
        connection.publish(topic, payload, retain=False)


def checked_broker(broker: Broker | None, topic: str) -> Broker:
    if broker is None:
        raise DeliveryError(_("Set up the MQTT server first, under the alarm in another room."))
    if topic == broker.topic:
        raise DeliveryError(_("That is the alarm's own topic."))
    return broker


def switch_by_mqtt(broker: Broker | None, topic: str, payload: str) -> None:
    """Makes one attempt at switching something in the room, and waits for the network."""
    publish_once(checked_broker(broker, topic), topic, payload)


def _payload(notice: Notice) -> str:
    # A will is written long before it is sent, so it cannot know the time.
    time = None if notice.state == "lost" else notice.time.astimezone().isoformat(timespec="seconds")
    return json.dumps(
        {
            "alarm": notice.alarm,
            "state": notice.state,
            "patient": notice.patient,
            "time": time,
            "text": notice.sentence,
        }
    )
