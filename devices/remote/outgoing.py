"""One attempt at a message to a contact, or at something in the room. Each waits for the network."""

from devices.remote.mqtt import Broker, publish_once
from devices.remote.push import checked_service, notify
from devices.remote.route import DeliveryError
from models.translation import _


def send_message(url: str, allows_unencrypted: bool, title: str, text: str) -> None:
    notify(checked_service(url, allows_unencrypted), title, text)


def checked_broker(broker: Broker | None, topic: str) -> Broker:
    if broker is None:
        raise DeliveryError(_("Set up the MQTT server first, under the alarm in another room."))
    if topic == broker.topic:
        raise DeliveryError(_("That is the alarm's own topic."))
    return broker


def switch_by_mqtt(broker: Broker | None, topic: str, payload: str) -> None:
    publish_once(checked_broker(broker, topic), topic, payload)
