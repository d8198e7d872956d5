import argparse
import os
import platform
import sys
import tempfile
from pathlib import Path

from tests.bench import dimming, endurance, features, loads, outputs, speed
from tests.support.broker import Mosquitto
from tests.support.process import Bridges, build_shim

PARTS = {
    part.__name__: part for module in (speed, features, outputs, dimming, loads, endurance) for part in module.PARTS
}

parser = argparse.ArgumentParser("scripts/bench", description="Exits with 1 if a figure misses its limit.")
parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; default: all")
chosen = parser.parse_args().parts or list(PARTS)
if unknown := set(chosen) - set(PARTS):
    parser.error(f"there is no part {unknown.pop()}")

print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
missed = False
for name in chosen:
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        with Mosquitto(folder / "broker") as broker, Bridges(folder, broker, build_shim(folder)) as bridges:
            bridges.bufsiz.write_text("65536")
            for met, line in PARTS[name](bridges):
                missed |= not met
                print(f"{'ok' if met else 'MISSED':<7}{name:<11}{line}", flush=True)
sys.exit(missed)
