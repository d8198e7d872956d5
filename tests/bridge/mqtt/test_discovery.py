import pytest

from ledchain.mqtt import discovery
from ledchain.mqtt.topics import Topics


@pytest.mark.parametrize(
    ("outputs", "model"),
    [
        ({}, "SK6812"),
        ({"outputs": [{"part": "SK6812"}]}, "SK6812"),
        ({"outputs": [{"part": "WS2811"}, {"part": "SK6812"}, {"part": "WS2811"}]}, "WS2811 + SK6812"),
    ],
)
def test_the_model_names_each_part_once(outputs, model):
    chain = {"id": "desk", "name": "Desk", "part": "SK6812", "lights": []} | outputs
    info = {"discovery": "homeassistant", "version": "1", "chains": [chain]}
    [config] = discovery.configs(Topics("ledchain", "test"), info).values()
    assert config["device"]["model"] == model
