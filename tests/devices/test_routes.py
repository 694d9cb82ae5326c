"""The routes to another room, and the patient's outgoing messages, against servers on loopback."""

import email
import email.policy
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import UTC, datetime

import pytest

from devices.remote import mqtt, push
from devices.remote.mqtt import MqttRoute, switch_by_mqtt
from devices.remote.push import PushRoute, checked_service, send_message
from devices.remote.route import DeliveryError, Notice
from devices.remote.sender import Sender
from paradigms.interfaces import Utterance
from tests.other_room import HOST, Mosquitto, mail_server, push_server
from tests.sound_server import wait_for
from workstation.live.correspondence.outgoing import OutgoingQueue
from workstation.records.rows import Message
from workstation.store.patient_files.connections import Connections, Contact

TIME = datetime(2026, 3, 1, 3, 12, tzinfo=UTC)
MAIL = f"{HOST}?from=bed@ward.test&to=nurse@ward.test&smtp={HOST}"


def notice(state, sentence="", follows_alarm=False):
    alarm = state in ("call", "test")
    return Notice(state, alarm, "Ada", TIME, sentence or state, state != "off", follows_alarm)


CALL = notice("call")
SECOND_CALL = notice("call", "second call")
ANSWERED = notice("answered", follows_alarm=True)


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr("devices.remote.sender._FIRST_RETRY_S", 0.05)
    monkeypatch.setattr("devices.remote.sender._LONGEST_RETRY_S", 0.05)
    monkeypatch.setattr(push, "_TURN_S", 0.1)


class Attempts:
    """Wraps a real sender, and keeps all that has come of its attempts."""

    def __init__(self, route):
        self.real = Sender("route", route)
        self._outcomes = []

    def send(self, *notices):
        for each in notices:
            self.real.send(each)

    def problems(self, sent):
        self._outcomes += self.real.outcomes()
        return [each.problem for each in self._outcomes if each.notice == sent]


@contextmanager
def sending(route):
    sender = Attempts(route)
    try:
        yield sender
    finally:
        sender.real.close(60)


def test_an_alarm_is_as_loud_as_the_service_allows_and_its_answer_is_ordinary():
    with push_server() as server:
        gotify = f"gotify://{HOST}:{server.server_port}/token"
        for url in (server.url, f"{server.url}&priority=high", gotify):
            for each in (notice("test"), CALL, ANSWERED):
                PushRoute(url, True).send(each)
    assert server.priorities == ["max", "max", None, "high", "high", None, 10, 10, 5]


@pytest.mark.parametrize(
    ("url", "option", "loudest", "ordinary"),
    [
        (f"pover://{'u' * 30}@{'a' * 30}", "priority", 2, 0),
        (f"pover://{'u' * 30}@{'a' * 30}?priority=high", "priority", 1, 0),
        (f"barks://{HOST}/key", "level", "critical", None),
        (f"barks://{HOST}/key?level=timeSensitive", "level", "timeSensitive", None),
        (f"prowl://{'a' * 40}", "priority", 2, 0),
        (f"psafers://{'a' * 20}", "priority", 2, None),
        (f"join://{'a' * 32}", "priority", 2, 0),
        (f"lametrics://key@{HOST}", "priority", "critical", "info"),
        ("https://ntfy.sh/topic", "priority", "max", "default"),
    ],
)
def test_each_service_has_its_own_word_for_the_loudest(url, option, loudest, ordinary):
    # These services are only built. Nothing is sent to them.
    found = [getattr(checked_service(url, False, priority), option) for priority in ("loudest", "ordinary")]
    assert found == [loudest, ordinary]


@pytest.mark.parametrize(
    ("url", "problem"),
    [
        (f"mailtos://{MAIL}&mode=insecure", "not encrypted"),
        (f"mailtos://{MAIL}&MODE=Insecure", "not encrypted"),
        (f"mailto://{MAIL}", "not encrypted"),
        ("kavenegar://key/15551234567", "not encrypted"),
        ("aprs://DF1JSL-15:12345@DF1ABC", "not encrypted"),
        (f"mailtos://{MAIL}&verify=no", "verify=no"),
        (f"ntfys://{HOST}/bed?verify=False", "verify=no"),
    ],
)
def test_every_way_round_encryption_needs_the_clinicians_tick(url, problem):
    with pytest.raises(DeliveryError, match=problem):
        checked_service(url, False)
    assert checked_service(url, True)


@pytest.mark.parametrize("url", [f"mailtos://{MAIL}", f"mailtos://{MAIL}&mode=ssl", f"ntfys://{HOST}/bed"])
def test_an_encrypted_address_needs_no_tick(url):
    assert checked_service(url, False).secure


@pytest.mark.parametrize(("option", "status"), [("&optional=yes", 500), ("&retry=2", 500), ("", 302)])
def test_a_message_that_the_server_did_not_take_is_a_failure_and_is_sent_once(option, status):
    with push_server() as server:
        server.status = status
        with pytest.raises(DeliveryError, match="did not confirm"):
            PushRoute(server.url + option, True).send(CALL)
    assert server.asked == ["call"]


@pytest.mark.parametrize(("option", "written"), [("", "A <Bed 3>"), ("&format=html", "&lt;Bed")])
def test_mail_keeps_every_character(option, written):
    with mail_server() as (url, mails):
        PushRoute(url + option, True).send(notice("call", "A <Bed 3>"))
        send_message(url + option, True, "Ada", "A <Bed 3>")
    bodies = [email.message_from_bytes(each, policy=email.policy.default).get_body() for each in mails]
    assert [written in each.get_content() for each in bodies] == [True, True]


def test_a_server_that_takes_longer_than_apprise_would_wait_gets_each_thing_once():
    with (
        push_server() as server,
        mail_server(delay_s=4.5) as (url, mails),
        sending(PushRoute(server.url, True)) as sender,
        ThreadPoolExecutor(1) as pool,
    ):
        server.answers.clear()
        sender.send(CALL)
        message = pool.submit(send_message, server.url, True, "Ada", "hello")
        wait_for(lambda: len(server.asked) == 2)
        send_message(url, True, "Ada", "hello")
        server.answers.set()
        message.result()
        wait_for(lambda: "" in sender.problems(CALL))
        sender.send(ANSWERED)
        wait_for(lambda: "" in sender.problems(ANSWERED))
    assert sorted(server.asked) == ["answered", "call", "hello"]
    assert len(mails) == 1


def test_an_answer_waits_for_its_slow_alarm_which_is_not_sent_twice(impatient):
    with push_server() as server, sending(PushRoute(server.url, True)) as sender:
        server.held["call"] = threading.Event()
        sender.send(CALL)
        wait_for(lambda: len(sender.problems(CALL)) > 2 and server.asked)
        sender.send(ANSWERED, notice("off"))
        wait_for(lambda: len(sender.problems(ANSWERED)) > 2)
        server.held["call"].set()
        wait_for(lambda: "" in sender.problems(ANSWERED))
    assert server.heard == ["call", "answered"]


def test_a_call_passes_an_answer_that_hangs_and_still_has_the_last_word(impatient):
    with push_server() as server, sending(PushRoute(server.url, True)) as sender:
        server.held["answered"] = threading.Event()
        sender.send(ANSWERED)
        wait_for(lambda: server.asked)
        sender.send(SECOND_CALL)
        wait_for(lambda: "" in sender.problems(SECOND_CALL))
        assert server.heard == ["second call"]
        server.held["answered"].set()
        wait_for(lambda: len(server.heard) == 3)
    assert server.heard == ["second call", "answered", "second call"]


def test_only_the_answer_to_a_real_alarm_is_pushed_even_by_a_route_that_did_not_send_it():
    with push_server() as server:
        route = PushRoute(server.url, True)
        for each in (notice("answered", "to a test"), notice("watching"), ANSWERED, notice("off")):
            route.send(each)
    assert server.heard == ["answered"]


class StandInRoute:
    intact = True

    def __init__(self):
        self.begun = []
        self.arrived = []
        self.down = False
        self.answers = threading.Event()

    def send(self, sent):
        self.begun.append(sent.sentence)
        self.answers.wait()
        if self.down and sent.follows_alarm:
            raise DeliveryError("down")
        self.arrived.append(sent.sentence)

    def close(self):
        pass


@pytest.mark.parametrize(
    ("waiting", "arrives"),
    [
        ([notice("test"), CALL, ANSWERED, notice("off"), SECOND_CALL], ["second call"]),
        (
            [CALL, ANSWERED, notice("off"), notice("test"), notice("answered"), notice("off")],
            ["call", "answered", "test", "off"],
        ),
    ],
)
def test_stale_notices_do_not_queue_behind_a_server_that_hangs(waiting, arrives):
    with sending(route := StandInRoute()) as sender:
        sender.send(notice("watching"))
        wait_for(lambda: route.begun)
        sender.send(*waiting)
        route.answers.set()
    assert route.arrived == ["watching", *arrives]
    assert sender.problems(CALL) == ["" if "call" in arrives else "A newer alarm took its place."]


@pytest.mark.parametrize(
    ("then", "arrives"), [(notice("off"), ["off", "answered", "off"]), (SECOND_CALL, ["second call"])]
)
def test_an_answer_that_has_failed_is_owed_until_the_next_alarm(impatient, then, arrives):
    with sending(route := StandInRoute()) as sender:
        route.down = True
        route.answers.set()
        sender.send(ANSWERED)
        wait_for(lambda: sender.problems(ANSWERED))
        sender.send(then)
        wait_for(lambda: route.arrived)
        route.down = False
        wait_for(lambda: len(route.arrived) == len(arrives))
        assert sender.real._owed_answer is None
    assert route.arrived == arrives


def test_a_broker_that_denies_a_message_has_not_delivered_it(tmp_path):
    mosquitto = Mosquitto(tmp_path, "#")
    mosquitto.allow("read")
    with mosquitto.running(), closing(MqttRoute(mosquitto.broker)) as route:
        with pytest.raises(DeliveryError, match="refused it"):
            route.send(CALL)
        with pytest.raises(DeliveryError, match="refused it"):
            switch_by_mqtt(mosquitto.broker, "room/lamp", "1")
    assert mosquitto.heard == []


def test_with_mqtt_5_a_user_who_may_only_write_delivers(tmp_path):
    mosquitto = Mosquitto(tmp_path)
    mosquitto.allow("write")
    with mosquitto.running(), closing(MqttRoute(mosquitto.broker)) as route:
        route.send(CALL)
        wait_for(lambda: mosquitto.heard)
    assert mosquitto.states == ["call"]


@pytest.mark.parametrize("refusal", [b"\x20\x02\x00\x01", b"\x20\x02\x00\x02", b""])
def test_a_broker_that_speaks_only_mqtt_3_still_works(tmp_path, refusal):
    mosquitto = Mosquitto(tmp_path, "#")
    with (
        mosquitto.without_version_5(refusal) as broker,
        mosquitto.running(),
        closing(MqttRoute(broker)) as route,
    ):
        route.send(CALL)
        route.send(ANSWERED)
        switch_by_mqtt(broker, "room/lamp", '{"state": "ON"}')
        wait_for(lambda: len(mosquitto.heard) == 3)
    assert mosquitto.states == ["call", "answered", "ON"]


def test_a_denial_that_mqtt_3_confirms_is_found_by_reading_back(tmp_path, monkeypatch):
    monkeypatch.setattr(mqtt, "_READ_BACK_S", 0.2)
    mosquitto = Mosquitto(tmp_path, "#")
    mosquitto.allow("read")
    with mosquitto.without_version_5() as broker, mosquitto.running(), closing(MqttRoute(broker)) as route:
        with pytest.raises(DeliveryError, match="did not pass it on"):
            route.send(CALL)
        with pytest.raises(DeliveryError, match="did not pass it on"):
            switch_by_mqtt(broker, "room/lamp", "1")
    assert mosquitto.heard == []


def test_a_route_that_hands_over_leaves_its_alarm_standing_and_no_will(tmp_path):
    with Mosquitto(tmp_path).running() as mosquitto:
        for each in (CALL, ANSWERED):
            with sending(MqttRoute(mosquitto.broker)) as sender:
                sender.send(each)
        wait_for(lambda: "answered" in mosquitto.states)
    assert mosquitto.states == ["call", "answered"]


def test_the_state_is_sent_again_to_a_broker_that_has_restarted(tmp_path, impatient):
    mosquitto = Mosquitto(tmp_path)
    with sending(MqttRoute(mosquitto.broker)) as sender:
        with mosquitto.running():
            sender.send(CALL)
            wait_for(lambda: mosquitto.heard and "" in sender.problems(CALL))
        with mosquitto.running():
            wait_for(lambda: len(mosquitto.heard) == 2)
    assert mosquitto.states == ["call", "call"]


def test_one_contacts_slow_server_holds_up_no_other_errand(tmp_path):
    queue = OutgoingQueue(tmp_path)
    with push_server() as server:
        server.held["to A"] = threading.Event()
        contacts = [Contact(name=name, url=server.url) for name in "AB"]
        setup = Connections(contacts=contacts, allows_unencrypted=True)
        for name in "AB":
            message = Message(
                kind="sending", text="", question=name, patient_id="p", run_id="r", simulated=True
            )
            queue.begin(Utterance("sending", f"to {name}", name), message, "Ada", setup)
        found = []
        wait_for(lambda: found.extend(queue.outcomes()) or found)
        server.held["to A"].set()
        queue.finish()
    found += queue.outcomes()
    assert [(each.outgoing.question, each.message.kind) for each in found] == [("B", "sent"), ("A", "sent")]
