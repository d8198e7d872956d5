"""The web server of a WLED board, on loopback."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class WledHttp(ThreadingHTTPServer):
    """It starts with settings that spoil nothing. A document may be replaced by the bytes of a whole response."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        live = {"en": True, "mso": False, "dmx": {"addr": 1}, "timeout": 25, "maxbri": True, "no-gc": True, "offset": 0}
        led = {"maxpwr": 0, "cct": False, "rgbwm": 255, "ins": [{"rgbwm": 0, "maxpwr": 0, "ledma": 55}]}
        self.documents = {
            "info": {"name": "Shelf", "leds": {"count": 60, "rgbw": False}},
            "cfg": {"if": {"live": live}, "hw": {"led": led}, "light": {"gc": {"col": 2.2}}},
            "state": {"bri": 128, "lor": 0},
        }
        self.asked = []
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def set(self, path, value):
        *parents, key = path.split(".")
        document = self.documents
        for parent in parents:
            document = document[parent]
        document[key] = value

    def close(self):
        self.shutdown()
        self.server_close()

    def handle_error(self, request, client_address):
        """A client may hang up on an answer that is too long."""


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        document = self.server.documents[self.path.removeprefix("/json/")]
        is_whole = isinstance(document, bytes)
        self.wfile.write(document if is_whole else b"HTTP/1.1 200 OK\r\n\r\n" + json.dumps(document).encode())
