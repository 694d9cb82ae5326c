"""Home-made certificates, and what real services make of a request. Every server is on loopback."""

import html
import json
import ssl
import threading
from contextlib import contextmanager
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from devices.remote import push
from devices.remote.mqtt import publish_once
from devices.remote.push import checked_service, notify
from devices.remote.route import DeliveryError
from models.errors import InputError
from paradigms.interfaces import Utterance
from tests.mail_servers import ANNA, submission_server
from tests.other_room import HOST, TOPIC, Mosquitto, certificate, home_made_authority
from tests.sound_server import wait_for
from workstation.live.correspondence.outgoing import attempt, require_usable
from workstation.store.patient_files.connections import Connections, Control

UNTRUSTED = "The server's certificate is not trusted."
STATES = {"light.bed": "off", "light.hall": "unavailable"}


@pytest.fixture(autouse=True)
def as_strict_as_python_3_13(monkeypatch):
    usual = ssl.create_default_context

    def strict(*arguments, **options):
        context = usual(*arguments, **options)
        context.verify_flags |= ssl.VERIFY_X509_STRICT
        return context

    monkeypatch.setattr(ssl, "create_default_context", strict)


@contextmanager
def web_server(answer, own=None):
    """Yields its address, and each path and body posted. `answer` gives a request's status and content."""
    posted = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            status, content = answer(self)
            self.send_response(status)
            self.end_headers()
            self.wfile.write(json.dumps(content).encode())

        def do_POST(self):
            posted.append((self.path, json.loads(self.rfile.read(int(self.headers["Content-Length"])))))
            self.do_GET()

        def log_message(self, *details):
            pass

    with HTTPServer((HOST, 0), Handler) as server:
        if own:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(own, own.with_suffix(".key"))
            server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield f"http{'s' if own else ''}://{HOST}:{server.server_port}/", posted
        finally:
            server.shutdown()


def home_assistant(request):
    """Like the real one, it confirms a known service whatever the entity."""
    name = request.path.rpartition("/")[2]
    if request.headers["Authorization"] != "Bearer t":
        return 401, None
    if request.command == "POST":
        return {"toggle": 200, "turn_on": 500}.get(name, 400), []
    return (200, {"state": STATES[name]}) if name in STATES else (404, {"message": "Entity not found."})


def lamp(url, entity="light.bed", service="toggle", **more):
    control = Control(name="Lamp", through="home assistant", target=entity, action=service)
    return Connections(**{"controls": [control], "home_assistant": url, "token": "t"} | more)


def switch(setup):
    return attempt(Utterance("switching", "Lamp"), "", setup, None)


def test_mqtt_trusts_a_home_made_authority_and_no_other(tmp_path):
    own = home_made_authority(tmp_path)
    with Mosquitto(tmp_path).running() as mosquitto:
        publish_once(replace(mosquitto.broker, authority=str(own)), TOPIC, "1")
        for other in ("", home_made_authority(tmp_path / "other")):
            with pytest.raises(DeliveryError, match=UNTRUSTED):
                publish_once(replace(mosquitto.broker, authority=str(other)), TOPIC, "2")
        wait_for(lambda: mosquitto.heard)
    assert mosquitto.heard == [1]


def test_home_assistant_can_have_its_own_certificate(tmp_path):
    own, other = home_made_authority(tmp_path), home_made_authority(tmp_path / "other")
    with web_server(home_assistant, certificate(tmp_path)) as (url, posted):
        problems = [
            switch(lamp(url, authority=str(each))) for each in (own, certificate(tmp_path), "", other)
        ]
    assert problems == ["", "", UNTRUSTED, UNTRUSTED]
    assert posted == [("/api/services/light/toggle", {"entity_id": "light.bed"})] * 2


@pytest.mark.parametrize("fault", [{"names": "DNS:elsewhere.test"}, {"days": -1}])
def test_the_name_and_the_date_of_a_home_made_certificate_are_still_checked(tmp_path, fault):
    own = home_made_authority(tmp_path, **fault)
    with web_server(home_assistant, certificate(tmp_path)) as (url, _posted):
        assert switch(lamp(url, authority=str(own))) == UNTRUSTED


@pytest.mark.parametrize("name", ["missing.crt", "server.key", "."])
def test_a_file_without_a_certificate_is_refused_on_saving(tmp_path, name):
    certificate(tmp_path)
    with pytest.raises(InputError, match="Lamp: The certificate file cannot be read"):
        require_usable(lamp(f"https://{HOST}:9", authority=str(tmp_path / name)), tmp_path)


@pytest.mark.parametrize(
    ("mistake", "problem"),
    [
        ({"entity": "light.bde"}, "Home Assistant does not know “light.bde”."),
        ({"entity": "light.hall"}, "Home Assistant cannot reach “light.hall”."),
        ({"service": "toogle"}, "Home Assistant has refused the service “toogle”."),
        ({"service": "turn_on"}, "The server did not confirm it."),
        ({"token": "old"}, "Home Assistant has refused the access token."),
        ({"allows_unencrypted": False}, "Home Assistant's address must begin with https://."),
    ],
)
def test_what_home_assistant_has_not_done_is_not_reported_as_done(mistake, problem):
    with web_server(home_assistant) as (url, _posted):
        assert switch(lamp(url, **{"allows_unencrypted": True} | mistake)) == problem


def test_an_address_with_port_465_is_encrypted_from_the_first_byte(tmp_path, monkeypatch):
    def service(port, option=""):
        url = f"mailtos://{HOST}:{port}?from=bed@ward.test&to={ANNA}&smtp={HOST}{option}"
        return checked_service(url, False, "loudest")

    modes = [each.secure_mode for each in (service(465), service(587), service(465, "&mode=starttls"))]
    assert modes == ["ssl", "starttls", "starttls"]
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate(tmp_path)))
    with submission_server(certificate(tmp_path), "tls") as (server, mails, _passwords):
        # Only root may listen on the real port.
        monkeypatch.setattr(push, "_SMTP_TLS_PORT", server.port)
        notify(service(server.port), "Ada", "Call")
    assert [each["Subject"] for each in mails] == ["Ada"]


@pytest.mark.parametrize("option", ["", "?format=text"])
def test_telegram_gets_no_character_that_it_would_take_for_markup(option):
    text = "I <3 you & <b>Ben</b> &lt;"
    service = checked_service(f"tgram://123456789:abcdefg_hijklmnop/42{option}", False)
    with web_server(lambda request: (200, {"ok": True})) as (url, posted):
        service.notify_url = url
        notify(service, "A <Bed 3>", text)
    ((_path, sent),) = posted
    assert sent["parse_mode"] == "HTML"
    assert sent["text"].splitlines() == ["<b>A &lt;Bed 3&gt;</b>", html.escape(text)]
