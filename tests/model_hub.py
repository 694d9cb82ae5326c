"""A stand-in for the model hub on loopback. Like the real one, it redirects to where a file lies."""

import hashlib
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from devices.downloads import Download, PinnedFile

REVISION = "0123456789" * 4


class Hub(ThreadingHTTPServer):
    """`fault` is what it does to the last file: "missing", "cut", "changed", "endless" or "silent"."""

    def __init__(self, files):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.files, self.fault, self.asked = files, None, []
        self.closing = threading.Event()
        pinned = [
            PinnedFile(name, len(data), hashlib.sha256(data).hexdigest()) for name, data in files.items()
        ]
        repository = f"http://127.0.0.1:{self.server_port}/makers/toy"
        self.download = Download(
            "neural model", "Toy", ("en",), "Makers", "MIT", repository, REVISION, (*pinned,)
        )


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        hub, (folder, _slash, name) = self.server, self.path.rpartition("/")
        fault = hub.fault if name == list(hub.files)[-1] else None
        if folder == f"/makers/toy/resolve/{REVISION}":
            hub.asked.append(name)
            self._head(302, {"Location": f"/storage/{name}", "Content-Length": 0})
        elif folder != "/storage" or fault == "missing":
            self.send_error(404)
        elif fault == "endless":
            self._head(200, {})
            with suppress(OSError):
                while not hub.closing.is_set():
                    self.wfile.write(bytes(2**16))
        else:
            content = hub.files[name]
            self._head(200, {"Content-Length": len(content)})
            spoilt = {"cut": content[:-9], "silent": content[:-9], "changed": content[:-1] + b"?"}
            self.wfile.write(spoilt.get(fault, content))
            if fault == "silent":
                hub.closing.wait()

    def _head(self, status, headers):
        self.send_response(status)
        for key, value in headers.items():
            self.send_header(key, str(value))
        self.end_headers()

    def log_message(self, *arguments):
        pass


@contextmanager
def model_hub(files):
    with Hub(files) as hub:
        thread = threading.Thread(target=hub.serve_forever, args=(0.02,))
        thread.start()
        try:
            yield hub
        finally:
            hub.closing.set()
            hub.shutdown()
            thread.join()
