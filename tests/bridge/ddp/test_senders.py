"""What real senders do, on a port that chains share."""

import pytest

from ledchain.config import ConfigError, parse_config
from ledchain.ddp.listener import Port, Receiver
from tests.support.ddp import ddp_packet
from tests.support.process import ROOT
from tests.support.rig import Rig, chain_config

RED, BLUE, NO_PUSH = [255, 0, 0], [0, 0, 255], 0x40


class Listening:
    def __init__(self, *ddps):
        self.chains, self.frames = [Rig(count=2) for _ in ddps], 0
        settings = [chain_config(ddp=ddp).ddp for ddp in ddps]
        self.port = Port([Receiver(ddp, rig.chain, self.count) for ddp, rig in zip(settings, self.chains, strict=True)])

    def count(self):
        self.frames += 1

    def send(self, *packets, after_s=0.025):
        for packet in packets:
            self.port.take(packet, self.chains[0].now)
        for chain in self.chains:
            chain.loop.notify(commanded=False)
            chain.run(after_s)
        return [chain.leds.pwm.tolist() for chain in self.chains]


@pytest.mark.parametrize(
    "packets", [[ddp_packet(RED + BLUE + RED)], [ddp_packet(RED + BLUE, flags=NO_PUSH), ddp_packet(RED, 6)]]
)
def test_a_sender_with_more_leds_is_clipped_with_one_warning(packets, caplog):
    port = Listening({})
    assert [port.send(*packets) for _ in range(3)] == [[[RED, BLUE]]] * 3
    assert (caplog.text.count("past its 2 LEDs"), "channel" in caplog.text) == (1, False)


def test_absolute_channel_numbers_get_their_value_suggested_and_then_work(caplog):
    Listening({}).send(ddp_packet(RED + BLUE, 360))
    assert "set `channel: 361`" in caplog.text
    assert Listening({"channel": 361}).send(ddp_packet(RED + BLUE, 360)) == [[RED, BLUE]]
    Listening({"channel": 361}).send(ddp_packet(RED + BLUE))
    assert "set `channel: 1`" in caplog.text


def test_chains_share_a_port_and_one_push_shows_them_all(caplog):
    port, data = Listening({}, {"channel": 7}), RED + BLUE + BLUE + RED
    assert port.send(ddp_packet(data[:8], flags=NO_PUSH), ddp_packet(data[8:], 8)) == [[RED, BLUE], [BLUE, RED]]
    assert caplog.text == ""


@pytest.mark.parametrize("outputs", range(1, 17))
@pytest.mark.parametrize(("gap_s", "least"), [(0.025, 30), (0, 29)], ids=["paced", "queued"])
def test_a_counter_that_is_shared_among_outputs_loses_no_frames(outputs, gap_s, least):
    port = Listening({})
    for frame in range(30):
        port.send(ddp_packet(RED * 2, sequence=frame * outputs % 15 + 1), after_s=gap_s)
    assert port.frames >= least


@pytest.mark.parametrize(("destination", "shown"), [(2, True), (249, True), (246, False)])
def test_a_destination_id_is_shown_or_named(destination, shown, caplog):
    port = Listening({})
    port.send(ddp_packet(RED * 2, destination=destination))
    assert (port.frames, "destination id" in caplog.text) == (shown, not shown)


def test_a_still_picture_lasts_for_the_timeout():
    port = Listening({"timeout": 600})
    assert port.send(ddp_packet(RED + BLUE), after_s=599) == [[RED, BLUE]]
    assert port.send(after_s=2) == [[[0, 0, 0]] * 2]


@pytest.mark.parametrize(("command", "mode"), [("OFF", "asleep"), ("ON", "lit")])
def test_leds_that_a_stream_does_not_reach_stay_as_they_are(command, mode):
    port = Listening({})
    port.chains[0].send("desk", command)
    port.send(ddp_packet([0, 0, 0]))
    assert port.chains[0].modes() == ["dark", mode]


def test_a_shared_port_needs_a_channel_and_one_host():
    def read(second):
        chain = "- {name: %s, chip: apa102, count: 2, device: simulated, ddp: %s}\n"
        return parse_config(("chains:\n" + chain % ("A", "true") + chain % ("B", second)).encode(), ROOT / "x.yaml")

    assert read("{channel: 7}").chains[1].ddp.channel == 7
    with pytest.raises(ConfigError, match="the same `host`"):
        read("{channel: 7, host: 0.0.0.0}")
