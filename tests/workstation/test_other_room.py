import email
import zipfile
from contextlib import closing
from dataclasses import replace

import pytest

from models.errors import InputError
from tests.other_room import PASSWORD, Mosquitto, certificate, mail_server, push_server
from tests.processes import wait_for
from tests.sound_server import wait_for as until
from workstation.records.rows import Patient
from workstation.safety.orders import GUARDIAN, Orders
from workstation.safety.watch import Watch, Watched, clock_s
from workstation.sessions import tasks
from workstation.sessions.bedside import Bedside
from workstation.sessions.remote_setup import RemoteSetup
from workstation.store.computer.remote_alarm import REMOTE_ALARM, RemoteAlarm, remote_alarm, save_remote_alarm
from workstation.system.detached import Detached


@pytest.fixture
def mosquitto(tmp_path):
    return Mosquitto(tmp_path)


@pytest.fixture
def bedside(store):
    with closing(Bedside(store, "screens.display.process:serve")) as opened:
        opened.chart.open(store.add_patient(Patient(name="Ada Ünal")))
        yield opened


def outcome_of_test(store, setup):
    with closing(RemoteSetup(store)) as form:
        form.send_test(setup)
        until(lambda: "Sending…" not in form.progress())
        return form.progress()


def test_it_is_off_until_a_test_has_been_delivered_and_someone_has_seen_it(store, mosquitto):
    assert not remote_alarm(store.folder).is_on
    setup = RemoteAlarm(broker=mosquitto.broker)
    with mosquitto.running(), closing(RemoteSetup(store)) as form:
        with pytest.raises(InputError, match="Send a test"):
            form.switch_on(setup, arrived=True)
        form.send_test(setup)
        until(lambda: form.progress() == ["✔ MQTT: delivered."] and mosquitto.states == ["test"])
        with pytest.raises(InputError, match="tick the box"):
            form.switch_on(setup, arrived=False)
        with pytest.raises(InputError, match="Send a test"):
            form.switch_on(RemoteAlarm(broker=replace(mosquitto.broker, topic="other")), arrived=True)
        form.switch_on(setup, arrived=True)
        assert remote_alarm(store.folder) == setup
        form.switch_off()
        form.close()
        until(lambda: mosquitto.states == ["test", "off"])
    assert not (store.folder / REMOTE_ALARM).exists()


@pytest.mark.parametrize("host", ["mqtts://127.0.0.1", "127.0.0.1:8883", "ada@127.0.0.1", "127.0.0.1/alarm"])
def test_a_server_typed_as_an_address_is_refused_with_the_cause(store, mosquitto, host):
    with pytest.raises(InputError, match="name alone"):
        outcome_of_test(store, RemoteAlarm(broker=replace(mosquitto.broker, host=host)))


@pytest.mark.parametrize(
    ("change", "problem"),
    [({"authority": ""}, "certificate is not trusted"), ({"password": "wrong"}, "refused the user name")],
)
def test_a_broker_that_cannot_be_trusted_or_does_not_trust_us_gets_nothing(store, mosquitto, change, problem):
    with mosquitto.running():
        (said,) = outcome_of_test(store, RemoteAlarm(broker=replace(mosquitto.broker, **change)))
    assert problem in said
    assert mosquitto.heard == []


def test_push_and_mail_are_encrypted_unless_that_is_given_up(store, tmp_path, monkeypatch):
    with push_server(certificate(tmp_path)) as push, mail_server() as (address, mails):
        said = outcome_of_test(store, RemoteAlarm(urls=(push.url, address, "no address")))
        assert [line[0] for line in said] == ["✖"] * 3
        assert "not encrypted" in " ".join(said)
        assert (push.heard, mails) == ([], [])
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(certificate(tmp_path)))
        setup = RemoteAlarm(urls=(push.url, address), allows_unencrypted=True, place="Room 12")
        assert [line[0] for line in outcome_of_test(store, setup)] == ["✔"] * 2
    assert push.heard[0].startswith("Test of the alarm: Room 12, ")
    parts = email.message_from_bytes(mails[0]).walk()
    assert any(b"Room 12" in (part.get_payload(decode=True) or b"") for part in parts)


def test_a_call_rings_here_at_once_and_is_sent_again_until_it_arrives(ear, bedside, mosquitto, tmp_path):
    store, alarm = bedside.store, bedside.alarm
    with push_server() as push:
        setup = RemoteAlarm(broker=mosquitto.broker, urls=(push.url,), allows_unencrypted=True)
        save_remote_alarm(store.folder, setup)
        # The broker is down, and the push server takes the request and says nothing.
        push.status = 503
        push.answers.clear()
        alarm.watch(bedside.chart.patient)
        alarm.ring("call")

        def problems():
            return {each.route: bool(each.problem) for each in alarm.deliveries.of(None)}

        wait_for(bedside, lambda: alarm.sounding and ear.loudest(1) > 0.9)
        push.answers.set()
        wait_for(bedside, lambda: problems() == {"MQTT": True, "Address 1": True})
        push.status = 200
        with mosquitto.running():
            wait_for(bedside, lambda: problems() == {"MQTT": False, "Address 1": False} and mosquitto.heard)
            time = alarm.unanswered.time.astimezone()
            sentence = f"CALL FOR HELP: Ada Ünal, {time:%H:%M}"
            assert push.heard == [sentence] == [alarm.headline]
            assert mosquitto.heard == [
                {
                    "alarm": True,
                    "state": "call",
                    "patient": "Ada Ünal",
                    "time": time.isoformat(timespec="seconds"),
                    "text": sentence,
                }
            ]
            bedside.acknowledge_alarm()
            wait_for(bedside, lambda: mosquitto.states[-1] == "answered" and len(push.heard) == 2)
    bedside.begin(tasks.packing(backup := tmp_path / "backup.bciw", None, True, ""))
    wait_for(bedside, lambda: not bedside.job)
    with zipfile.ZipFile(backup) as archive:
        assert not any(PASSWORD.encode() in archive.read(name) for name in archive.namelist())
    bedside.alarm.finish()
    files = [path for path in store.folder.rglob("*") if path.is_file()]
    assert "guardian.log" in [path.name for path in files]
    # Reading the database in this process would let go of its locks, so that comes last.
    bedside.close()
    assert [path.name for path in files if PASSWORD.encode() in path.read_bytes()] == [REMOTE_ALARM]
    assert (store.folder / REMOTE_ALARM).stat().st_mode & 0o077 == 0


def test_a_computer_that_dies_rings_in_the_other_room_and_one_that_is_finished_does_not(bedside, mosquitto):
    save_remote_alarm(bedside.store.folder, RemoteAlarm(broker=mosquitto.broker, place="Room 12"))
    with mosquitto.running():
        bedside.alarm.watch(bedside.chart.patient)
        wait_for(bedside, lambda: mosquitto.states == ["watching"])
        bedside.alarm.guardian.process.kill()
        # A new guardian takes its place.
        wait_for(bedside, lambda: mosquitto.states == ["watching", "lost", "watching"])
        bedside.leave()
        bedside.close()
        until(lambda: mosquitto.states[3:] == ["off"])
    assert [each["alarm"] for each in mosquitto.heard] == [False, True, False, False]
    assert {each["patient"] for each in mosquitto.heard} == {"Room 12"}


def test_a_finish_that_arrives_together_with_the_watch_and_the_windows_end_rings_nowhere(store, mosquitto):
    save_remote_alarm(store.folder, RemoteAlarm(broker=mosquitto.broker))
    with mosquitto.running():
        # All three wait in the pipe while the guardian starts.
        guardian = Detached(GUARDIAN, store.folder)
        guardian.line.send(Orders(deadline=Watch(Watched("ada", "matrix"), clock_s()).deadline))
        guardian.line.send(Orders())
        guardian.close(60)
        until(lambda: mosquitto.states[-1:] in (["off"], ["answered"]))
    assert "cut_off" not in mosquitto.states


def test_a_window_that_ends_without_finish_rings_in_the_other_room(bedside, mosquitto):
    save_remote_alarm(bedside.store.folder, RemoteAlarm(broker=mosquitto.broker))
    with mosquitto.running():
        bedside.alarm.watch(bedside.chart.patient)
        wait_for(bedside, lambda: mosquitto.states == ["watching"])
        bedside.close()
        until(lambda: len(mosquitto.states) > 1)
        assert mosquitto.states == ["watching", "cut_off"]


def test_a_set_up_that_cannot_be_read_is_said_to_be_off(bedside):
    (bedside.store.folder / REMOTE_ALARM).write_text('{"urls": 3')
    bedside.alarm.watch(bedside.chart.patient)
    wait_for(bedside, lambda: "its set-up cannot be read" in " ".join(bedside.alarm.warnings()))
    assert bedside.alarm.unanswered is None


def test_a_set_up_that_has_gone_is_told_from_one_that_was_switched_off(tmp_path):
    save_remote_alarm(tmp_path, RemoteAlarm(urls=("json://127.0.0.1:9",)))
    (tmp_path / REMOTE_ALARM).unlink()
    with pytest.raises(InputError, match="its set-up cannot be read"):
        remote_alarm(tmp_path)
    save_remote_alarm(tmp_path, RemoteAlarm())
    assert not remote_alarm(tmp_path).is_on
