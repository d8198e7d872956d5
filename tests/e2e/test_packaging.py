"""The bridge works when it is installed outside the checkout."""

import os
import subprocess
import sys

import pytest

from tests.support.process import ROOT


def run(*command):
    subprocess.run(command, check=True)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_bridge_runs(source, tmp_path, bridges, probe):
    uv, venv = os.environ.get("UV", "uv"), tmp_path / "venv"
    package = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run(uv, "build", "--quiet", "--wheel", "--out-dir", tmp_path, ROOT)
        [package] = tmp_path.glob("*.whl")
    run(uv, "venv", "--quiet", "--python", sys.executable, venv)
    run(uv, "pip", "install", "--quiet", "--python", venv, package)
    bridges.start(command=[venv / "bin/ledchain"])
    probe.send("light/desk/set", "ON")
    bridges.spi.expect(*["ffffffff"] * 3)
