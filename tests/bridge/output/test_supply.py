import errno
import math

import numpy as np
import pytest

from ledchain.color.lightness import lightness
from ledchain.config import ConfigError
from ledchain.output import gpio
from ledchain.output.base import SupplySettings
from ledchain.output.gpio import SupplyError
from ledchain.output.relay import Relay
from tests.support.rig import Rig, chain_config


class Line:
    def __init__(self):
        self.on, self.busy, self.story = False, False, []

    def set(self, on):
        if self.busy:
            raise SupplyError(errno.EBUSY, "it is in use by fan", "the supply's GPIO17")
        if on != self.on:
            self.on = on
            self.story.append("on" if on else "off")


class Supplied(Rig):
    """Adds each frame to its line's story."""

    def __init__(self, relay=None, chip="ws2812b", **supply):
        self.relay = relay or Relay(Line())
        self.line, self.times = self.relay.line, []
        super().__init__(relay=self.relay, chip=chip, refresh=60, supply={"gpio": 17, **supply})

    def write(self, data):
        assert self.line.on, "data would feed the LEDs"
        super().write(data)
        self.times.append(self.now)
        self.line.story.append("picture" if self.lit() else "black")

    def clicks(self):
        return [event for event in self.line.story if event in ("on", "off")]


def test_a_dark_chain_is_unpowered_and_sent_nothing():
    chain = Supplied()
    chain.run(600)
    reading = chain.chain.reading
    assert (chain.line.story, reading.available, reading.powered, reading.current_ma) == ([], True, False, 0)
    assert chain.loop.due_s() == math.inf


def test_on_settle_black_picture_then_linger_black_off():
    chain = Supplied()
    chain.send("desk", "ON")
    switched_s = chain.now
    chain.run(1)
    assert (chain.line.story, chain.chain.reading.powered) == (["on", "black", "picture"], True)
    assert chain.times[0] == pytest.approx(switched_s + 0.3)
    chain.send("desk", "OFF")
    chain.run(9.9)
    assert (chain.line.on, chain.chain.reading.current_ma) == (True, 6)
    chain.run(600)
    assert chain.line.story[3:] == ["black", "black", "off"]
    assert (chain.chain.reading.powered, chain.chain.reading.current_ma, chain.loop.due_s()) == (False, 0, math.inf)


@pytest.mark.parametrize("chip", ["ws2812b", "ab-pl1515"])
def test_the_same_picture_is_sent_again_after_each_power_on(chip):
    chain = Supplied(chip=chip, linger=0)
    for command in ("ON", "OFF", "ON"):
        chain.send("desk", command)
        chain.run(1)
    assert (chain.clicks(), len(chain.lit())) == (["on", "off", "on"], 6)


def test_a_command_while_it_lingers_shows_at_once_with_no_click():
    chain = Supplied()
    for command in ("ON", "OFF"):
        chain.send("desk", command)
        chain.run(9)
    chain.send("desk", "ON")
    assert len(chain.lit()) == 6
    chain.run(60)
    assert chain.clicks() == ["on"]


def test_commands_while_it_settles_are_not_lost_and_fades_start_afterwards():
    chain = Supplied(settle=2)
    chain.send("desk/0", color="red", transition=1)
    chain.run(1.5)
    chain.send("desk/1", color="red", transition=2)
    chain.send("desk/2", color="red")
    chain.run(1)
    assert lightness(chain.leds.light())[:3, 0] == pytest.approx([0.5, 0.25, 1], abs=0.04)


def test_a_flash_shorter_than_the_settling_is_still_seen():
    chain = Supplied(linger=1)
    chain.send("desk", flash=0.2)
    chain.run(5)
    assert chain.line.story[:3] + chain.line.story[-2:] == ["on", "black", "picture", "black", "off"]


def test_an_effect_that_passes_through_black_keeps_the_power():
    chain = Supplied(linger=0)
    chain.send("desk", effect="wipe")
    chain.run(17)
    assert (chain.line.story.count("black") > 2, chain.clicks()) == (True, ["on"])


def test_a_stream_has_power_for_as_long_as_it_lasts():
    chain = Supplied(linger=1)
    chain.chain.show_live(np.full((3, 6), 9, np.uint8), chain.now)
    chain.loop.notify(commanded=False)
    chain.run(1)
    assert len(chain.lit()) == 6
    chain.run(5)
    assert chain.clicks() == ["on", "off"]


def test_a_shared_line_stays_on_for_the_last_chain_and_clears_the_dark_one():
    first = Supplied(linger=1)
    second = Supplied(first.relay, linger=1)

    def run(seconds):
        for _ in range(seconds * 10):
            first.run(0.1)
            second.run(0.1)

    first.send("desk", "ON")
    run(1)
    assert (len(second.writes), second.chain.reading.powered) == (1, True)
    second.send("desk", "ON")
    first.send("desk", "OFF")
    run(5)
    assert (first.clicks(), len(second.lit())) == (["on"], 6)
    second.send("desk", "OFF")
    run(100)
    assert (first.clicks(), first.chain.reading.powered) == (["on", "off"], False)


@pytest.mark.parametrize("command", ["ON", "OFF"])
def test_a_busy_line_makes_the_chain_unavailable_says_why_once_and_recovers(command, caplog):
    chain = Supplied()
    chain.line.busy = True
    chain.send("desk", command)
    chain.run(30)
    assert (chain.chain.reading.available, chain.writes, caplog.text.count("in use by fan")) == (False, [], 1)
    assert chain.chain.reading.fault == "cannot use the supply's GPIO17: it is in use by fan"
    chain.line.busy = False
    chain.run(2)
    assert (chain.chain.reading.available, bool(chain.lit())) == (True, command == "ON")


def test_failing_writes_neither_rattle_the_relay_nor_keep_a_dark_chain_powered():
    chain = Supplied()
    chain.broken = True
    for command in ("ON", "OFF"):
        chain.send("desk", command)
        chain.run(30)
    assert chain.clicks() == ["on", "off"]


def test_the_headers_device_is_found_by_its_label(tmp_path, monkeypatch):
    labels = {"gpiochip0": "raspberrypi-exp-gpio", "gpiochip4": "pinctrl-rp1"}
    monkeypatch.setattr(gpio, "chip_info", lambda device: (labels[device.rpartition("/")[2]], 54))
    (tmp_path / "gpiochip0").touch()
    with pytest.raises(OSError, match="no Raspberry Pi header"):
        gpio.chip_of(SupplySettings(gpio=17), tmp_path)
    (tmp_path / "gpiochip4").touch()
    assert gpio.chip_of(SupplySettings(gpio=17), tmp_path) == str(tmp_path / "gpiochip4")


@pytest.mark.parametrize(
    ("supply", "fault"),
    [
        (17, "such as {gpio: 17}"),
        ({}, "gpio: is missing"),
        ({"gpio": "pin 11"}, "GPIO number"),
        ({"gpio": 10}, "belongs"),
    ],
)
def test_a_bad_supply_is_named(supply, fault):
    with pytest.raises(ConfigError, match=fault):
        chain_config(supply=supply, device="/dev/spidev0.0")


def test_a_supply_as_people_type_it():
    supply = chain_config(
        supply={"gpio": "GPIO17", "chip": "gpiochip1", "settle": "200ms", "linger": "1min"}
    ).output.supply
    assert supply == SupplySettings(gpio=17, chip="/dev/gpiochip1", settle_s=0.2, linger_s=60)


def test_an_overlay_powers_the_chain_and_has_its_whole_time_once_that_has_settled():
    chain = Supplied(settle=2, linger=0)
    chain.overlay(color="red", duration=1.5)
    chain.run(10)
    assert chain.line.story == ["on", "black", "picture", "black", "off"]
    assert chain.times[2] - chain.times[1] == pytest.approx(1.5, abs=0.02)


def stream(chain, value, seconds, leds=None):
    for _ in range(seconds * 10):
        chain.chain.show_live(np.full((3, 6), value, np.uint8), chain.now, leds)
        chain.loop.notify(commanded=False)
        chain.run(0.1)


@pytest.mark.parametrize("chip", ["ws2812b", "ab-pl1515"])
@pytest.mark.parametrize("beneath", ["OFF", "ON"])
def test_a_black_stream_loses_its_power_after_linger_and_has_it_back_with_its_light(chip, beneath):
    chain = Supplied(chip=chip, linger=3)
    chain.send("desk", beneath)
    for value, seconds in ((9, 1), (0, 2), (9, 1), (0, 2)):
        stream(chain, value, seconds)
    assert chain.clicks() == ["on"]
    stream(chain, 0, 2)
    assert (chain.line.story[-2:], chain.chain.reading.powered) == (["black", "off"], False)
    stream(chain, 9, 1)
    assert (chain.clicks(), len(chain.lit())) == (["on", "off", "on"], 6)


def test_a_stream_that_begins_black_switches_nothing():
    chain = Supplied()
    stream(chain, 0, 2)
    assert (chain.line.story, chain.chain.reading.live) == ([], True)


def test_the_light_beneath_a_black_stream_is_back_when_that_ends():
    chain = Supplied(linger=1)
    chain.send("desk", "ON")
    stream(chain, 0, 3)
    chain.run(4)
    assert (chain.clicks(), len(chain.lit())) == (["on", "off", "on"], 6)


@pytest.mark.parametrize(
    ("topic", "message"),
    [
        ("light/desk/5/set", "ON"),
        ("light/desk/0/set", {"flash": 10}),
        ("chain/desk/overlay/set", {"leds": "0", "effect": "blink"}),
    ],
)
def test_what_shows_beside_or_over_a_black_stream_keeps_the_power(topic, message):
    chain = Supplied(linger=0)
    chain.publish(topic, message)
    stream(chain, 0, 5, np.arange(6) < 5)
    assert chain.clicks() == ["on"]
