"""A PulseAudio server of the test's own, whose outputs are recorded."""

import os
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np

RATE_HZ = 48_000
SINK = f"module-null-sink sink_name=test rate={RATE_HZ} channels=2 format=float32le"
ALSA = "pcm.!default { type pulse }\nctl.!default { type pulse }\npcm.pulse { type pulse }\n"


def pactl(*words):
    return subprocess.run(["pactl", *words], check=True, capture_output=True, text=True).stdout


class Ear:
    def __init__(self, path, server):
        self.server = server
        self._path = path

    @contextmanager
    def unplugged(self):
        subprocess.run(["pactl", "unload-module", "module-null-sink"], check=True)
        yield
        subprocess.run(["pactl", "load-module", *SINK.split()], check=True, stdout=subprocess.DEVNULL)

    @contextmanager
    def plugged_in(self, name, properties="", channels=2):
        """Adds a sink for the while, and yields the ear that listens to it."""
        sink = [f"sink_name={name}", f"rate={RATE_HZ}", f"channels={channels}", "format=float32le"]
        module = pactl("load-module", "module-null-sink", *sink, f"sink_properties='{properties}'").strip()
        with _listening(name, self._path.with_name(name), self.server) as ear:
            yield ear
        pactl("unload-module", module)

    def latest(self, seconds):
        frames = self._path.stat().st_size // 8
        first = max(0, frames - round(seconds * RATE_HZ))
        return (
            np.fromfile(self._path, "<f4", 2 * (frames - first), offset=8 * first).reshape(-1, 2).mean(axis=1)
        )

    def stereo(self):
        content = self._path.read_bytes()
        return np.frombuffer(content, "<f4", len(content) // 8 * 2).reshape(-1, 2)

    def loudest(self, seconds):
        return np.abs(self.latest(seconds)).max(initial=0)


def wait_for(condition, patience_s=60):
    deadline = time.monotonic() + patience_s
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@contextmanager
def _listening(sink, path, server):
    options = ["--format=float32le", "--channels=2", f"--rate={RATE_HZ}", "--latency-msec=50"]
    with (
        path.open("wb") as heard,
        subprocess.Popen(["parec", "-d", f"{sink}.monitor", *options], stdout=heard) as recorder,
    ):
        try:
            yield Ear(path, server)
        finally:
            recorder.kill()


@contextmanager
def sound_server(monkeypatch):
    # A short path, because a socket's name is limited to about 100 bytes.
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        monkeypatch.setenv("PULSE_SERVER", f"unix:{folder}/s")
        (folder / "alsa.conf").write_text(ALSA)
        monkeypatch.setenv("ALSA_CONFIG_PATH", str(folder / "alsa.conf"))
        options = ["-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no", "--disable-shm"]
        options += ["-L", f"module-native-protocol-unix socket={folder}/s auth-anonymous=1"]
        options += ["-L", SINK]
        private = os.environ | {"HOME": name, "XDG_RUNTIME_DIR": name}
        with subprocess.Popen(["pulseaudio", *options], env=private, stderr=subprocess.DEVNULL) as server:
            try:
                wait_for(
                    lambda: (
                        subprocess.call(
                            ["pactl", "get-sink-mute", "test"],
                            stdout=subprocess.DEVNULL,
                            stderr=subprocess.DEVNULL,
                        )
                        == 0
                    )
                )
                with _listening("test", folder / "heard", server) as ear:
                    yield ear
            finally:
                server.kill()
