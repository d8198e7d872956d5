"""A board that takes DDP as WLED's source says it does."""

import math
import socket
import struct
import threading
import time

from tests.support.waiting import until

TIMEOUT_S = 2.5
OWN_STATE = "its own state"
BLACK = (0, 0, 0, 0)


class Wled:
    def __init__(self, count):
        self.count = count
        self.frames = []  # each that was shown, with its time
        self.packets = 0
        self.last_shown = 0  # sequence number
        self.timeout_s = TIMEOUT_S
        self._pixels = []
        self._heard_s = -math.inf

    def take(self, datagram, now_s):
        flags, sequence, kind, destination, offset, length = struct.unpack_from(">BBBBIH", datagram)
        size = {0x0B: 3, 0x1B: 4}[kind]
        assert (flags & ~1, destination, len(datagram)) == (0x40, 1, 10 + length)
        assert 1 <= sequence <= 15
        assert length <= 1440
        assert offset % size == length % size == 0
        self.packets += 1
        if 1 <= (self.last_shown - sequence) % 15 <= 4 and self.last_shown:
            return
        if now_s - self._heard_s >= self.timeout_s:
            self._pixels = [BLACK] * self.count
        self._heard_s = now_s
        for led, at in zip(range(offset // size, self.count), range(10, 10 + length, size), strict=False):
            self._pixels[led] = (*datagram[at : at + size], 0)[:4]
        if flags & 1:
            self.last_shown = sequence
            self.frames.append((now_s, list(self._pixels)))

    def shows(self, now_s):
        return self.frames[-1][1] if self.frames and now_s - self._heard_s < self.timeout_s else OWN_STATE


class LoopbackBoard(Wled):
    def __init__(self, count, host="127.0.0.1", port=0):
        super().__init__(count)
        self._socket = socket.socket(type=socket.SOCK_DGRAM)
        self._socket.bind((host, port))
        self._socket.settimeout(0.05)
        self.port = self._socket.getsockname()[1]
        self.device = f"ddp://{host}:{self.port}"
        self._plugged = True
        self._thread = threading.Thread(target=self._listen, daemon=True)
        self._thread.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._plugged = False
        self._thread.join()
        self._socket.close()

    def expect(self, *pixels):
        """Each is red, green, blue and perhaps white."""
        wanted = [(*pixel, 0)[:4] for pixel in pixels]
        until(lambda: self.frames and self.frames[-1][1] == wanted, lambda: self.frames[-1:])

    def _listen(self):
        while self._plugged:
            try:
                self.take(self._socket.recv(2000), time.monotonic())
            except TimeoutError:
                continue
