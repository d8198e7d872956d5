"""What `scripts/develop` runs."""

import asyncio
import signal
import tempfile
from pathlib import Path

from tests.support.broker import Mosquitto
from tests.support.process import LEDCHAIN, Bridges
from tests.support.real_hass import PASSWORD, USERNAME, RealHass

SEGMENTS = [{"name": "Left", "leds": "0-29"}, {"name": "Right", "leds": "30-59"}]
CHAINS = [
    {"count": 60, "device": "simulated", "keep_picture": True, "led_lights": "0-1", "segments": SEGMENTS},
    {"name": "Shelf", "chip": "sk6812-rgbw", "count": 30, "device": "simulated", "keep_picture": True},
]


async def main(folder):
    stop = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, stop.set)
    with Mosquitto(folder / "broker") as broker, Bridges(folder, broker, shim="") as bridges:
        bridges.start(*CHAINS, id="study", name="Study", remote_setup=True)
        print("Starting Home Assistant...", flush=True)
        async with RealHass(folder / "hass", broker.port, isolated=False) as hass:
            print(
                f"Open {hass.url}/config/integrations and log in as {USERNAME} with {PASSWORD}.\n"
                "The bridge Study waits under Discovered. To command it from outside:\n"
                f"  {LEDCHAIN} set desk/left --color red --port {broker.port}\n"
                f"Home Assistant logs to {hass.log}. Ctrl-C ends it all.",
                flush=True,
            )
            await stop.wait()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="ledchain-develop-") as temporary:
        asyncio.run(main(Path(temporary)))
