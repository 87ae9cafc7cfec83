"""A loopback server that plays back what the weather services reply."""

import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


class Replay(BaseHTTPRequestHandler):
    """Each path has a list of (status, body); its last reply repeats. A status of 0 stalls."""

    def do_GET(self):
        url = urlsplit(self.path)
        self.server.calls.append((url.path, dict(parse_qsl(url.query)), time.monotonic()))
        replies = self.server.replies[url.path]
        status, body = replies.pop(0) if len(replies) > 1 else replies[0]
        if not status:
            self.rfile.read()  # until the client gives up
            return
        body = body if isinstance(body, bytes) else body.encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *args):
        pass


@contextmanager
def weather_services(monkeypatch):
    server = ThreadingHTTPServer(("127.0.0.1", 0), Replay)
    server.calls, server.replies = [], {"/pvgis": [(500, "")], "/nasa": [(500, "")]}
    monkeypatch.setenv("PVAIM_PVGIS_URL", f"http://127.0.0.1:{server.server_port}/pvgis")
    monkeypatch.setenv("PVAIM_NASA_POWER_URL", f"http://127.0.0.1:{server.server_port}/nasa")
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    try:
        yield server
    finally:
        server.shutdown()
        server.server_close()
