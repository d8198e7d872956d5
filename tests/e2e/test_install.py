"""The installer, on a scratch file tree. tests/pi runs it on a live system."""

import os
import subprocess
import sys

import pytest

from tests.support.process import ROOT


@pytest.mark.timeout(600)
def test_the_installer_installs_upgrades_and_uninstalls_in_a_scratch_root(tmp_path, bridges, broker, probe):
    root = tmp_path / "scratch root"
    root.mkdir()
    config, state = root / "etc/ledchain/ledchain.yaml", root / "var/lib/ledchain/test.json"

    def install(*arguments, script=ROOT / "scripts/install", python=sys.executable):
        command = [*["fakeroot"] * bool(os.getuid()), script, "--root", root, *map(str, arguments)]
        return subprocess.run(command, env={**os.environ, "PYTHON": python}, stdin=subprocess.DEVNULL).returncode

    assert install("--", "--chip", "ab-pl1515", "--count", 3, "--port", broker.port) == 0
    assert "ledchain" in next(line for line in (root / "etc/group").read_text().splitlines() if line.startswith("spi:"))
    assert (root / "etc/systemd/system/multi-user.target.wants/ledchain.service").is_symlink()
    assert config.stat().st_mode & 0o777 == 0o640
    state.parent.mkdir(parents=True)
    state.write_text("kept")
    text, first = config.read_text(), (root / "opt/ledchain/current").resolve()

    assert install(python="false") != 0
    assert (root / "opt/ledchain/current").resolve() == first
    assert install() == 0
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

    assert install("--uninstall", script=root / "opt/ledchain/install") == 0
    assert (config.read_text(), state.read_text()) == (text, "kept")
    assert install("--purge") == 0
    assert list(root.rglob("*ledchain*")) == []
    assert "ledchain" not in (root / "etc/passwd").read_text()
