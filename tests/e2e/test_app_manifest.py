"""The files that make bridge/ an app for Home Assistant OS."""

import subprocess
import tomllib
from pathlib import Path

import yaml

from ledchain import __version__
from ledchain.ddp.listener import DdpSettings
from ledchain.output.pins import BUS_PINS
from tests.support.process import ROOT

APP = ROOT / "bridge"
MANIFEST = yaml.safe_load((APP / "config.yaml").read_text())


def test_the_app_has_the_bridges_version():
    assert MANIFEST["version"] == __version__


def test_the_app_has_the_bridges_dependencies():
    wanted = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    assert [line for line in (APP / "requirements.txt").read_text().splitlines() if line[0] != "#"] == wanted


def test_the_supervisor_finds_a_repository_with_no_other_app():
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    files = map(Path, subprocess.check_output(listing, cwd=ROOT, text=True).split("\0"))
    manifests = [file for file in files if file.match("config.*") and file.suffix in (".yaml", ".yml", ".json")]
    assert manifests == [Path("bridge/config.yaml")]
    assert yaml.safe_load((ROOT / "repository.yaml").read_text())["name"]


def test_no_option_must_be_set():
    assert [key for key, kind in MANIFEST["schema"].items() if not kind.endswith("?")] == []


def test_the_app_is_given_every_bus_of_the_header():
    assert {f"/dev/spidev{bus}.0" for bus in BUS_PINS} <= set(MANIFEST["devices"])


def test_the_port_for_ddp_is_closed_until_it_is_opened():
    assert MANIFEST["ports"] == {f"{DdpSettings().port}/udp": None}
