"""A supply on a pin of an SPI bus."""

import json
from pathlib import Path

import pytest

from ledchain.config import ConfigError, parse_config
from ledchain.output import gpio


def config(*chains):
    listed = [{"name": f"Chain {place}", "chip": "apa102", "count": 6, **keys} for place, keys in enumerate(chains)]
    return parse_config(json.dumps({"chains": listed}).encode(), Path("led.yaml"))


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(("own", "other", "pin"), [(0, 1, 20), (0, 1, 21), (1, 0, 10), (1, 0, 11)])
def test_another_chains_pin_is_refused_in_either_order(step, own, other, pin):
    chains = [{"device": f"/dev/spidev{own}.0", "supply": {"gpio": pin}}, {"device": f"/dev/spidev{other}.1"}]
    with pytest.raises(ConfigError) as refused:
        config(*chains[::step])
    [fault] = refused.value.faults
    assert fault.key == f"chains[{0 if step == 1 else 1}].supply.gpio"
    assert f"GPIO{pin} belongs to /dev/spidev{other}.1" in fault.message


@pytest.mark.parametrize(
    ("supply", "other"),
    [
        ({"gpio": 20}, {"device": "simulated"}),
        ({"gpio": 20, "chip": "simulated"}, {"device": "/dev/spidev1.0"}),
        ({"gpio": 21}, {"device": "/dev/spidev1.0", "chip": "ws2812b"}),
    ],
)
def test_a_pin_that_carries_no_frames_is_taken(supply, other):
    assert config({"supply": supply}, other).chains[0].output.supply.gpio == supply["gpio"]


def test_a_named_gpio_device_clashes_only_if_it_is_the_header(monkeypatch):
    labels = {"/dev/gpiochip0": "pinctrl-rp1", "/dev/gpiochip2": "mcp23017"}
    monkeypatch.setattr(gpio, "chip_info", lambda device: (labels[device], 54))
    config({"supply": {"gpio": 10, "chip": 2}})
    with pytest.raises(ConfigError, match="GPIO10 belongs"):
        config({"supply": {"gpio": 10, "chip": 0}})
