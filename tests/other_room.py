"""A real MQTT broker, a push server and a mail server, all on loopback and the test's own."""

import asyncio
import getpass
import json
import os
import select
import shutil
import socket
import socketserver
import ssl
import subprocess
import threading
from contextlib import contextmanager, suppress
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from aiosmtpd.controller import Controller
from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion

from devices.remote.certificates import verifying_context
from devices.remote.mqtt import Broker
from tests.sound_server import wait_for

HOST, TOPIC, PASSWORD = "127.0.0.1", "ward/bed", "s3cret-w0rd"


def free_port():
    with socket.create_server((HOST, 0)) as probe:
        return probe.getsockname()[1]


def certificate(folder):
    """Self-signed, with its key beside it."""
    if not shutil.which("openssl"):
        pytest.skip("needs openssl")
    if not (path := folder / "server.crt").exists():
        command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test"
        files = ["-out", path, "-keyout", path.with_suffix(".key")]
        names = ["-addext", f"subjectAltName=IP:{HOST}"]
        subprocess.run([*command.split(), *files, *names], check=True, capture_output=True)
    return path


def home_made_authority(folder, names=f"IP:{HOST}", days=1):
    """Follows mosquitto's manual, and returns the authority's file. `certificate` then finds the server's."""
    if not shutil.which("openssl"):
        pytest.skip("needs openssl")
    folder.mkdir(exist_ok=True)
    (folder / "names").write_text(f"subjectAltName={names}")
    key = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes"
    for command in (
        f"req -x509 {key} -subj /CN=home -keyout ca.key -out ca.crt",
        f"req {key} -subj /CN=server -keyout server.key -out server.csr",
        f"x509 -req -in server.csr -CA ca.crt -CAkey ca.key -extfile names -days {days} -out server.crt",
    ):
        subprocess.run(["openssl", *command.split()], cwd=folder, check=True, capture_output=True)
    return folder / "ca.crt"


class Mosquitto:
    """With TLS and a password. `heard` is what a listener in the other room has been sent."""

    def __init__(self, folder, listens_to=TOPIC):
        self._topic = listens_to
        self._program = shutil.which("mosquitto", path=os.pathsep.join([*os.get_exec_path(), "/usr/sbin"]))
        if not self._program:
            pytest.skip("needs mosquitto")
        own = certificate(folder)
        self.broker = Broker(HOST, TOPIC, free_port(), True, str(own), "bedside", PASSWORD)
        subprocess.run(["mosquitto_passwd", "-c", "-b", folder / "users", "bedside", PASSWORD], check=True)
        subprocess.run(["mosquitto_passwd", "-b", folder / "users", "listener", PASSWORD], check=True)
        self._configuration = folder / "mosquitto.conf"
        self._configuration.write_text(
            f"user {getpass.getuser()}\npassword_file {folder / 'users'}\n"
            f"listener {self.broker.port} {HOST}\ncertfile {own}\nkeyfile {own.with_suffix('.key')}\n"
        )
        self.heard = []

    def allow(self, access):
        """Gives the bedside only "read" or "write" access. Call it before `running`."""
        rights = self._configuration.with_name("rights")
        rights.write_text(f"user bedside\ntopic {access} #\nuser listener\ntopic read #\n")
        self._configure(f"acl_file {rights}")

    @contextmanager
    def without_version_5(self, refusal=b"\x20\x02\x00\x01"):
        """Yields the address of a gate that lets only MQTT 3.1.1 through. Enter it before `running`."""
        self._configure(f"listener {(port := free_port())} {HOST}")

        class Gate(socketserver.BaseRequestHandler):
            def handle(self):
                greeting = self.request.recv(65536)
                if b"\x00\x04MQTT\x04" not in greeting:
                    self.request.sendall(refusal)
                    return
                with socket.create_connection((HOST, port)) as behind, suppress(OSError):
                    behind.sendall(greeting)
                    other = {behind: self.request, self.request: behind}
                    while data := (ready := select.select(list(other), [], [])[0][0]).recv(65536):
                        other[ready].sendall(data)

        with socketserver.ThreadingTCPServer((HOST, 0), Gate) as gate:
            threading.Thread(target=gate.serve_forever, args=(0.05,), daemon=True).start()
            try:
                yield replace(self.broker, port=gate.server_address[1], tls=False)
            finally:
                gate.shutdown()

    def _configure(self, line):
        self._configuration.write_text(f"{self._configuration.read_text()}{line}\n")

    @property
    def states(self):
        return [each["state"] for each in self.heard]

    @contextmanager
    def running(self):
        with subprocess.Popen(
            [self._program, "-c", self._configuration], stderr=subprocess.DEVNULL
        ) as server:
            listener, subscribed = Client(CallbackAPIVersion.VERSION2), threading.Event()
            try:
                wait_for(self._listens)
                listener.tls_set_context(verifying_context(self.broker.authority))
                listener.username_pw_set("listener", PASSWORD)
                listener.on_message = lambda client, data, got: self.heard.append(json.loads(got.payload))
                listener.on_subscribe = lambda *details: subscribed.set()
                listener.connect(HOST, self.broker.port)
                listener.subscribe(self._topic, 1)
                listener.loop_start()
                assert subscribed.wait(30)
                yield self
            finally:
                listener.disconnect()
                listener.loop_stop()
                server.terminate()

    def _listens(self):
        with socket.socket() as probe:
            return probe.connect_ex((HOST, self.broker.port)) == 0


@contextmanager
def push_server(own=None):
    """A stand-in for ntfy, with TLS if it is given a certificate. Set `status`, or clear `answers`.

    `asked` holds each request's text as it comes in, and `heard` and `priorities` those that were taken.
    A text that is a key of `held` waits for that event.
    """

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body, status = json.loads(self.rfile.read(int(self.headers["Content-Length"]))), server.status
            server.asked.append(body["message"])
            server.held.get(body["message"], server.answers).wait()
            if status == 200:
                server.priorities.append(self.headers["X-Priority"] or body.get("priority"))
                server.heard.append(body["message"])
            self.send_response(status)
            self.send_header("Location", "/")
            self.end_headers()

        def do_GET(self):
            self.send_response(200)
            self.end_headers()

        def log_message(self, *details):
            pass

    with ThreadingHTTPServer((HOST, 0), Handler) as server:
        server.heard, server.status, server.answers = [], 200, threading.Event()
        server.asked = []
        server.priorities = []
        server.held = {}
        server.answers.set()
        server.url = (
            f"ntfy{'s' if own else ''}://nurse:{PASSWORD}@{HOST}:{server.server_port}/bed?mode=private"
        )
        if own:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(own, own.with_suffix(".key"))
            server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield server
        finally:
            for event in (server.answers, *server.held.values()):
                event.set()
            server.shutdown()


@contextmanager
def mail_server(delay_s=0):
    """Yields its Apprise address, and the mails so far. It confirms each after `delay_s`."""
    mails = []

    class Handler:
        async def handle_DATA(self, server, session, envelope):
            mails.append(envelope.content)
            await asyncio.sleep(delay_s)
            return "250 OK"

    controller = Controller(Handler(), hostname=HOST, port=free_port(), server_hostname="localhost")
    controller.start()
    try:
        yield f"mailto://{HOST}:{controller.port}?from=bed@ward.test&to=nurse@ward.test&smtp={HOST}", mails
    finally:
        controller.stop()
