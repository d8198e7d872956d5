from pathlib import Path

import pytest

from ledchain.chips.decoder import decoder_for
from ledchain.chips.table import CHIPS, find_chip
from ledchain.config import ConfigError, parse_config
from tests.support.rig import Rig, chain_config


@pytest.mark.parametrize("chip", CHIPS, ids=lambda chip: chip.id)
def test_every_part_shows_what_it_is_sent(chip):
    chain = Rig(chip=chip.id, count=3, gamma=1)
    chain.send("desk/1", color=[255, 2, 3])
    assert (chain.lit(), chain.shown(1)[:4]) == ([1], (31, 255, 2, 3))


@pytest.mark.parametrize(
    ("chip", "lit", "off"),
    [
        ("hd107s", "ff0302ff", "e0000000"),
        ("we-1315050930246", "ff0302ff", "a0000000"),
        ("we-1311610030140", "ff0203ff", "a0000000"),
    ],
)
def test_clocked_parts_have_their_own_order_and_word_for_off(chip, lit, off):
    chain = Rig(chip=chip, count=2, gamma=1)
    chain.send("desk/0", color=[255, 2, 3])
    assert chain.writes[-1] == bytes(4) + bytes.fromhex(lit + off) + bytes(5)


def test_a_ws2801_takes_bare_bytes_at_1_mhz():
    chain = Rig(chip="ws2801", count=2, gamma=1)
    chain.send("desk/1", color=[255, 2, 3])
    assert chain.writes == [bytes(6), bytes.fromhex("000000 ff0203")]
    assert chain_config(chip="ws2801").output.speed_hz == 1_000_000


@pytest.mark.parametrize("dimming", ["fine", "steps", "pwm"])
def test_a_ws2801_dims_without_a_level(dimming):
    chain = Rig(chip="ws2801", count=1, dimming=dimming)
    chain.send("desk", color="red", brightness=128)
    assert chain.writes[-1] == bytes((47, 0, 0))


def test_a_ws2801_latches_each_frame_however_fast_they_come():
    chain = Rig(chip="ws2801", count=1)
    for color, shown in (("red", (31, 255, 0, 0)), ("blue", (31, 0, 0, 255))):
        chain.post("light/desk/set", {"state": "ON", "color": color})
        chain.loop.step(chain.now)
        assert chain.shown() == shown


def test_a_ws2801_passes_on_a_frame_that_comes_without_a_pause():
    leds = decoder_for(find_chip("ws2801"), 1)
    leds.feed(b"\1\2\3", 0, 0)
    leds.feed(b"\4\5\6", 0.0004, 0.0004)
    assert (leds.pwm.tolist(), leds.faults) == ([[1, 2, 3]], {"a transfer before the last one had latched"})


def test_a_ws2801_frame_must_fit_the_spi_buffer():
    def parse(count, bufsiz):
        return parse_config(b"chains: [{name: A, chip: ws2801, count: %d}]" % count, Path("led.yaml"), bufsiz)

    assert parse(1365, 4096).chains[0].spec.count == 1365
    assert parse(10_000, 65536).chains[0].spec.count == 10_000
    with pytest.raises(ConfigError, match=r"holds 1365 LEDs: add spidev\.bufsiz=65536"):
        parse(1366, 4096)
