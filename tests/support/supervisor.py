"""The part of Home Assistant's Supervisor that the app speaks to, on loopback, and an app as a process."""

import contextlib
import json
import os
import signal
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.support.process import BridgeProcess
from tests.support.waiting import until

TOKEN = "the-token-of-this-start"
STOP_S = 10  # after which the Supervisor kills an app


class Supervisor:
    def __init__(self, port=0):
        self.asked = 0
        self.awake = threading.Event()  # while it is clear, requests hang
        self.awake.set()
        self.withdraw()
        supervisor = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                supervisor.awake.wait()
                allowed = (self.path, self.headers["Authorization"]) == ("/services/mqtt", f"Bearer {TOKEN}")
                status, body = supervisor.answer if allowed else (401, "401: Unauthorized")
                supervisor.asked += 1
                self.send_response(status)
                self.end_headers()
                with contextlib.suppress(ConnectionError):  # the app was stopped meanwhile
                    self.wfile.write(body.encode())

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", port), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.awake.set()
        self._server.shutdown()
        self._server.server_close()

    def offer(self, broker, **keys):
        service = {"host": "127.0.0.1", "port": broker.port, "ssl": False, "protocol": "3.1.1", **keys}
        self.answer = 200, json.dumps({"result": "ok", "data": {**service, "addon": "core_mosquitto"}})

    def withdraw(self):
        self.answer = 400, json.dumps({"result": "error", "message": "Service not enabled"})

    def expect_questions(self, count):
        goal = self.asked + count
        until(lambda: self.asked >= goal)


class AppProcess(BridgeProcess):
    def __init__(self, command, log, environment):
        self._log = log
        with log.open("w") as stream:
            environment = {**environment, "SUPERVISOR_TOKEN": TOKEN, "HASSIO_TOKEN": TOKEN}
            self.process = subprocess.Popen(command, stdout=stream, stderr=stream, env=environment)

    def stop_in_time(self, pid=None):
        os.kill(pid or self.process.pid, signal.SIGTERM)
        assert self.process.wait(STOP_S) == 0


def make_chain(probe, **keys):
    """A three-LED `Desk`, but for these keys."""
    earlier = len(probe.heard("reply"))
    probe.send("setup/set", {"chain": {"name": "Desk", "chip": "ab-pl1515", "count": 3, **keys}, "reply_id": "made"})
    [reply] = until(lambda: [reply for reply in probe.heard("reply")[earlier:] if reply["reply_id"] == "made"])
    assert "error" not in reply
