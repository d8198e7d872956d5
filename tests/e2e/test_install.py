"""The installer, on a scratch file tree. tests/pi runs it on a live system, through real power cuts."""

import itertools
import os
import signal
import subprocess
import sys

import pytest

from ledchain.config import load_config
from tests.support.new_pi import new_pi
from tests.support.process import ROOT

# Stands in for Python where only the installer's own steps matter. Its `ledchain` works once pip has run.
QUICK_PYTHON = """#!/bin/bash
case "$1 $2" in
  "-m venv") mkdir "$3/bin"; cp "$0" "$3/bin/python" ;;
  "-m pip") ln -s /bin/true "${0%/*}/ledchain" ;;
esac
"""
# Read by bash before the installer, which then dies before its Nth command. Waiting for the disk proves nothing here.
KILL_SWITCH = """unset BASH_ENV
sync() { :; }
set -T
trap '(( ++steps < KILL_AT )) || kill -KILL $$' DEBUG
"""


@pytest.fixture
def root(tmp_path):
    (tmp_path / "scratch root").mkdir()
    return tmp_path / "scratch root"


@pytest.fixture
def install(root):
    def run(*arguments, script=ROOT / "scripts/install", python=sys.executable, **variables):
        command = [*["fakeroot"] * bool(os.getuid()), script, "--root", root, *map(str, arguments)]
        environment = os.environ | {name: str(value) for name, value in {"PYTHON": python, **variables}.items()}
        return subprocess.run(command, env=environment, stdin=subprocess.DEVNULL).returncode

    return run


def test_the_installer_installs_upgrades_and_uninstalls_in_a_scratch_root(tmp_path, root, install, bridges, broker):
    config, state = root / "etc/ledchain/ledchain.yaml", root / "var/lib/ledchain/test.json"

    assert install("--", "--chip", "ab-pl1515", "--count", 3, "--port", broker.port) == 0
    groups = [line.split(":") for line in (root / "etc/group").read_text().splitlines()]
    assert {name for name, _, _, members in groups if members == "ledchain"} == {"spi", "gpio"}
    assert (root / "etc/systemd/system/multi-user.target.wants/ledchain.service").is_symlink()
    assert config.stat().st_mode & 0o777 == 0o640
    state.parent.mkdir(parents=True)
    state.write_text("kept")
    text, first = config.read_text(), (root / "opt/ledchain/current").resolve()

    assert install(python="false") != 0
    assert (root / "opt/ledchain/current").resolve() == first
    # As on 32-bit ARM, the newest NumPy has no wheel, and is passed over.
    (tmp_path / "numpy-99.0.tar.gz").write_text("cannot be built")
    assert install(PIP_FIND_LINKS=tmp_path) == 0
    assert not first.exists()
    program = root / "opt/ledchain/current/bin/ledchain"
    bridges.start(command=[program]).stop()
    unit = tmp_path / "ledchain.service"
    unit.write_text(
        (root / "etc/systemd/system/ledchain.service")
        .read_text()
        .replace("/opt/ledchain/current/bin/ledchain", f'"{program}"')
    )
    verdict = subprocess.run(["systemd-analyze", "verify", unit], capture_output=True, text=True)
    assert (verdict.returncode, [line for line in verdict.stderr.splitlines() if "ledchain" in line]) == (0, [])

    uninstaller = root / "opt/ledchain/install"
    assert install("--uninstall", script=uninstaller) == 0
    assert (config.read_text(), state.read_text()) == (text, "kept")
    assert list(uninstaller.parent.iterdir()) == [uninstaller]
    assert install("--purge", script=uninstaller) == 0
    assert list(root.rglob("*ledchain*")) == []
    assert "ledchain" not in (root / "etc/passwd").read_text()
    assert install("--purge") == 0


def test_the_installer_prepares_a_pi_for_home_assistant(root, install, broker, capfd):
    boot = new_pi(root)
    assert install("--", "--remote-setup", "--port", broker.port, "--spi") == 0
    config = load_config(root / "etc/ledchain/ledchain.yaml")
    assert (config.remote_setup, list(config.chains)) == (True, [])
    assert "dtparam=spi=on" in (boot / "config.txt").read_text().splitlines()
    assert "spidev.bufsiz=65536" in (boot / "cmdline.txt").read_text().split()
    said = capfd.readouterr().out
    assert said.index("Installed.") < said.index("Next, in Home Assistant") < said.index("sudo reboot")
    assert "Start the bridge" not in said


def test_an_upgrade_that_dies_at_any_step_leaves_a_whole_version(tmp_path, root, install):
    python, kill_switch = tmp_path / "python", tmp_path / "kill.sh"
    python.write_text(QUICK_PYTHON)
    python.chmod(0o755)
    kill_switch.write_text(KILL_SWITCH)
    (root / "etc/ledchain").mkdir(parents=True)
    (root / "etc/ledchain/ledchain.yaml").touch()
    current = root / "opt/ledchain/current"
    copies = {
        "etc/systemd/system/ledchain.service": "config/ledchain.service",
        "opt/ledchain/install": "scripts/install",
    }

    def upgrade(kill_at):
        return install(python=python, BASH_ENV=kill_switch, KILL_AT=kill_at)

    assert upgrade(kill_at=10**6) == 0
    switched = []
    for step in itertools.count(1):
        before = current.resolve()
        status = upgrade(kill_at=step)
        assert (current / "bin/ledchain").exists(), step
        for copy, source in copies.items():
            assert (root / copy).read_text() == (ROOT / source).read_text(), step
        if status == 0:
            break
        assert status in (-signal.SIGKILL, 128 + signal.SIGKILL)  # the second through fakeroot
        switched.append(current.resolve() != before)

    assert set(switched) == {False, True}
    assert {path.name for path in current.parent.iterdir()} == {"current", "install", current.resolve().name}
