import socket

import psutil

from tests.support.ddp import ddp_packet

ASLEEP = "a0000000"


def test_a_stream_shows_once_its_port_is_free_and_sleep_returns_after_it(bridges, probe):
    with socket.socket(type=socket.SOCK_DGRAM) as taken:
        taken.bind(("127.0.0.1", 0))
        address = taken.getsockname()
        bridge = bridges.start({"count": 2, "ddp": {"port": address[1]}})
        bridge.expect_log("cannot listen for DDP")
    bridge.expect_log("listening for DDP")
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        for packet in (b"", ddp_packet(bytes(9)), ddp_packet([255, 0, 0, 0, 0, 255])):
            sender.sendto(packet, address)
    bridges.spi.expect("ff0000ff", "ffff0000")
    probe.expect("chain/desk/state", live=True)
    probe.expect("chain/desk/state", live=False, leds_asleep=2)
    assert bridges.spi.decoded("ab-pl1515", 2).modes() == ["asleep"] * 2
    assert [state["state"] for state in probe.heard("light/desk/state")] == ["OFF"]
    assert "past its 2 LEDs" in bridge.log
    process = psutil.Process(bridge.process.pid)
    assert [connection.laddr for connection in process.net_connections("udp")] == [address]
    bridges.reload(bridge, {"count": 2})
    assert process.net_connections("udp") == []
