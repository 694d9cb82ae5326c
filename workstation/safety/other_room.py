"""Tells another room how things stand, along every route that is set up, and notes what has arrived."""

from datetime import datetime

from devices.remote.mqtt import MqttRoute
from devices.remote.push import PushRoute
from devices.remote.route import Notice
from devices.remote.sender import Delivery, Sender
from models.translation import _, lazy
from workstation.store.computer.remote_alarm import RemoteAlarm

HEADLINES = {
    "call": lazy("CALL FOR HELP"),
    "cut_off": lazy("The patient cannot call for help"),
    "pause_over": lazy("The pause is over, and the patient may not be able to call for help"),
    "test": lazy("Test of the alarm"),
}
_CALM = {
    "answered": lazy("The alarm has been answered"),
    "watching": lazy("The alarm system is watching"),
    "off": lazy("The alarm system is off"),
}
_SHOWN_FAILURES = 2


def sentence(state: str, name: str, time: datetime) -> str:
    who_and_when = ", ".join(filter(None, [name, f"{time.astimezone():%H:%M}"]))
    return f"{(HEADLINES | _CALM)[state]}: {who_and_when}"


class OtherRoom:
    """Sends the alarm's state along each route.

    Nothing here waits for the network, except `close` if it is asked to.
    """

    def __init__(self, setup: RemoteAlarm) -> None:
        self.setup = setup
        self._senders = [Sender("MQTT", MqttRoute(setup.broker))] if setup.broker else []
        # By their number, since an address holds its password.
        self._senders += [
            Sender(_("Address {number}").format(number=number), PushRoute(url, setup.allows_unencrypted))
            for number, url in enumerate(setup.urls, 1)
        ]

    @property
    def routes(self) -> int:
        return len(self._senders)

    def tell(self, state: str, name: str, time: datetime, watched: bool, follows_alarm: bool = False) -> None:
        name = self.setup.place or name
        notice = Notice(
            state, state in HEADLINES, name, time, sentence(state, name, time), watched, follows_alarm
        )
        for sender in self._senders:
            sender.send(notice)

    def outcomes(self) -> list[Delivery]:
        return [outcome for sender in self._senders for outcome in sender.outcomes()]

    def close(self, patience_s: float = 0.0) -> None:
        for sender in self._senders:
            sender.close(patience_s / self.routes)


class Deliveries:
    """The last attempt for each alarm and route, since the window opened."""

    def __init__(self) -> None:
        self._alarms: dict[datetime, dict[str, Delivery]] = {}
        self._latest: dict[str, Delivery] = {}

    def add(self, delivery: Delivery) -> None:
        self._latest[delivery.route] = delivery
        if delivery.notice.alarm:
            routes = self._alarms.setdefault(delivery.notice.time, {})
            # What has arrived stays arrived, although it is sent again after a broken connection.
            if delivery.route not in routes or routes[delivery.route].problem:
                routes[delivery.route] = delivery

    def of(self, time: datetime | None) -> list[Delivery]:
        """Returns the deliveries of the alarm that began then, or else of the last one."""
        return list(self._alarms.get(time or max(self._alarms, default=datetime.min), {}).values())

    def history(self) -> list[str]:
        return [
            f"{each.notice.sentence}   {outcome(each)}"
            for time in sorted(self._alarms, reverse=True)
            for each in self.of(time)
        ]

    def failures(self) -> list[str]:
        """Routes that are down now, or that the last alarm did not get through."""
        failed = {each.route: each for each in [*self.of(None), *self._latest.values()] if each.problem}
        return [
            _("The alarm in another room: {outcome}").format(outcome=outcome(each))
            for each in list(failed.values())[:_SHOWN_FAILURES]
        ]


def outcome(delivery: Delivery) -> str:
    if delivery.problem:
        return _("✖ {route}: not delivered. {problem}").format(route=delivery.route, problem=delivery.problem)
    return _("✔ {route}: delivered.").format(route=delivery.route)
