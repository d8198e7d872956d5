import json

import pytest
from click.testing import CliRunner

from ledchain.cli import power_off
from ledchain.output.gpio import SimulatedLine
from ledchain.storage import made_chains


@pytest.mark.parametrize("port", [1883, "a fault"])
def test_a_chain_that_is_set_aside_for_its_polarity_cannot_switch_the_supply_on(tmp_path, monkeypatch, port):
    desk = {"name": "Desk", "chip": "ws2812b", "count": 3, "device": "simulated", "supply": {"gpio": 17}}
    config = {"id": "a", "state_dir": ".", "remote_setup": True, "mqtt": {"port": port}, "chains": [desk]}
    (tmp_path / "a.yaml").write_text(json.dumps(config))
    shelf = desk | {"supply": {"gpio": 17, "active_low": True}}
    made_chains.file_of(tmp_path, "a").write_bytes(made_chains.dump({"shelf": shelf}))
    switched = []
    monkeypatch.setattr(power_off, "line_for", lambda supply: switched.append(supply.active_low) or SimulatedLine())
    CliRunner().invoke(power_off.command, ["-c", str(tmp_path / "a.yaml")])
    assert switched == [False]
