"""A real Mosquitto on a free loopback port, and a client that records all it hears."""

import json
import os
import shutil
import signal
import socket
import subprocess
import threading
import uuid

from paho.mqtt.client import CallbackAPIVersion, Client

from tests.support.waiting import DEADLINE_S, until


def free_port(kind=socket.SOCK_STREAM):
    with socket.socket(type=kind) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Mosquitto:
    def __init__(self, folder):
        self.folder = folder
        self.port = free_port()
        self.process = None
        self._probes = []
        folder.mkdir()

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self, settings="allow_anonymous true"):
        config = self.folder / "mosquitto.conf"
        config.write_text(
            f"user root\nset_tcp_nodelay true\nmax_queued_messages 100000\nlistener {self.port} 127.0.0.1\n{settings}\n"
        )
        program = shutil.which("mosquitto", path=os.environ["PATH"] + ":/usr/sbin")
        self.log = self.folder / "log"
        with self.log.open("w") as log:
            self.process = subprocess.Popen([program, "-c", config], stdout=log, stderr=log)
        until(lambda: " running" in self.log.read_text(), self.log.read_text)

    def stop(self):
        while self._probes:
            self._probes.pop().close()
        if self.process:
            self.process.kill()
            self.process.wait()
            self.process = None

    def restart(self, settings="allow_anonymous true"):
        """Come back with nothing retained."""
        self.stop()
        self.start(settings)

    def freeze(self):
        """Go silent, with every socket left open."""
        self.process.send_signal(signal.SIGSTOP)

    def thaw(self):
        self.process.send_signal(signal.SIGCONT)

    def logins(self, **passwords):
        """The settings that admit only these users."""
        file = self.folder / "passwords"
        file.write_text("".join(f"{user}:{password}\n" for user, password in passwords.items()))
        file.chmod(0o600)
        subprocess.run(["mosquitto_passwd", "-U", file], check=True)
        return f"allow_anonymous false\npassword_file {file}\n"

    def probe(self, **options):
        self._probes.append(Probe(self.port, **options))
        return self._probes[-1]


class Probe:
    """Topics are relative to `prefix`."""

    def __init__(self, port, prefix="ledchain/test/", login=None, topics="#"):
        self.prefix = prefix
        self.messages = []
        self.latest = {}
        subscribed = threading.Event()
        self.client = Client(CallbackAPIVersion.VERSION2, reconnect_on_failure=False)
        if login:
            self.client.username_pw_set(*login)
        self.client.on_connect = lambda *_: self.client.subscribe(topics)
        self.client.on_subscribe = lambda *_: subscribed.set()
        self.client.on_message = self._record
        self.client.connect("127.0.0.1", port)
        self.client.loop_start()
        assert subscribed.wait(DEADLINE_S)

    def close(self):
        self.client.disconnect()
        self.client.loop_stop()

    def send(self, topic, payload, retain=False):
        raw = payload if isinstance(payload, str | bytes) else json.dumps(payload)
        self.client.publish(self.prefix + topic, raw, retain=retain).wait_for_publish(DEADLINE_S)

    def ping(self):
        """Return once the bridge has dealt with all that was sent before, and has published the results."""
        reply_id = uuid.uuid4().hex
        self.send("ping/set", {"reply_id": reply_id})
        until(lambda: any(reply.get("reply_id") == reply_id for reply in self.heard("reply")))

    def heard(self, topic):
        return [payload for name, payload in list(self.messages) if name == topic]

    def expect(self, topic, payload=None, /, **fields):
        """Wait until the topic's last message is this payload, or has these fields."""

        def arrived():
            latest = self.latest.get(topic)
            if payload is not None:
                return latest == payload
            return isinstance(latest, dict) and fields.items() <= latest.items()

        until(arrived, lambda: f"{topic} is {self.latest.get(topic)!r}")
        return self.latest[topic]

    def _record(self, client, userdata, message):
        topic, payload = message.topic.removeprefix(self.prefix), message.payload.decode(errors="replace")
        if payload.startswith("{") and not topic.endswith("set"):
            payload = json.loads(payload)
        self.latest[topic] = payload
        self.messages.append((topic, payload))
