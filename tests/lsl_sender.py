"""Runs `bciw stream` in another process."""

import subprocess
import sys
import uuid
from contextlib import contextmanager

from devices.amplifiers.amplifier import AmplifierChoice
from devices.amplifiers.lsl_streams import find_streams


def stream_named(name, markers=False):
    for _ in range(40):
        for stream in find_streams():
            if stream.title.startswith(name) and stream.is_markers == markers:
                return stream.identity
    raise AssertionError(f"{name} never appeared")


@contextmanager
def sending(path, speed, lead_in=2):
    name = f"test-{uuid.uuid4().hex[:8]}"
    command = ["stream", str(path), "--name", name, "--speed", str(speed), "--lead-in", str(lead_in)]
    with subprocess.Popen([sys.executable, "-m", "workstation.cli", *command]) as sender:
        try:
            yield AmplifierChoice("lsl", stream_named(name), stream_named(name, markers=True))
        finally:
            sender.kill()
