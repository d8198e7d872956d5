"""The yardsticks. All but the last run as processes of their own."""

import logging
import socket
import sys
import time
from unittest.mock import MagicMock


class NullBus:
    frequency = 6_400_000

    def try_lock(self):
        return True

    def write(self, *_, **__):
        pass

    configure = unlock = write


def without_a_board():
    """The peers' imports look for a Pi's pins."""
    for module in ("board", "busio", "digitalio", "microcontroller", "microcontroller.pin", "adafruit_bitbangio"):
        sys.modules[module] = MagicMock()
    sys.modules["microcontroller.pin"].spiPorts = [(0, 11, 10, 9)]
    sys.modules["busio"].SPI = type("SPI", (NullBus,), {"__init__": lambda *_, **__: None})


def opened(device):
    import spidev

    spi = spidev.SpiDev()
    spi.open_path(device)
    spi.mode, spi.bits_per_word = 0, 8
    return spi


def cpu_s_a_frame(seconds, show, fps=100):
    frames, began_s, cpu_s = int(seconds) * fps, time.monotonic(), time.process_time()
    for frame in range(frames):
        show(frame)
        time.sleep(max(0, began_s + (frame + 1) / fps - time.monotonic()))
    return (time.process_time() - cpu_s) / frames


def ticker(seconds, device):
    """Only wakes and writes a ready frame for 1,000 LEDs, at 100 fps. Prints the CPU seconds for each frame."""
    spi, frame = opened(device), bytes(4) + b"\xff" * 4000 + bytes(67)
    print(cpu_s_a_frame(seconds, lambda _: spi.writebytes2(frame)))


def streamer(seconds, count, *ports):
    """Only wakes and sends each port ready packets for so many LEDs, at 40 fps. Prints the CPU seconds a frame."""
    length = 3 * int(count)
    packets = [bytes(10 + min(1440, length - begin)) for begin in range(0, length, 1440)]
    boards = [socket.socket(type=socket.SOCK_DGRAM) for _ in ports]
    for board, port in zip(boards, ports, strict=True):
        board.connect(("127.0.0.1", int(port)))
    print(cpu_s_a_frame(seconds, lambda _: [board.send(packet) for board in boards for packet in packets], 40))


def bare(port, device):
    """A paho subscriber that writes a ready frame for 144 LEDs at each message, and reads nothing of it."""
    from paho.mqtt.client import CallbackAPIVersion, Client

    spi = opened(device)
    frame = bytes(4) + b"\xff" * 4 * 144 + bytes(13)
    client = Client(CallbackAPIVersion.VERSION2)
    client.on_connect = lambda *_: client.subscribe("bare/#")
    client.on_subscribe = lambda *_: print("ready", flush=True)
    client.on_message = lambda *_: spi.writebytes2(frame)
    client.connect("127.0.0.1", int(port))
    client.loop_forever()


def wheel(seconds):
    """apa102-pi's own Rainbow on 1,000 LEDs at 100 fps. Prints the process's CPU seconds for each frame."""
    without_a_board()
    logging.disable()
    from apa102_pi.colorschemes.colorschemes import Rainbow
    from apa102_pi.driver.apa102 import APA102

    strip = APA102(num_led=1000, global_brightness=31)

    def show(frame):
        Rainbow.update(None, strip, 1000, 255, frame % 255, 0)
        strip.show()

    print(cpu_s_a_frame(seconds, show))


def neopixel(count):
    without_a_board()
    from neopixel_spi import NeoPixel_SPI

    return NeoPixel_SPI(NullBus(), count, auto_write=False)


if __name__ == "__main__":
    {"bare": bare, "streamer": streamer, "ticker": ticker, "wheel": wheel}[sys.argv[1]](*sys.argv[2:])
