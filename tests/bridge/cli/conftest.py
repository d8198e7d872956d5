import contextlib
import socket

import pytest

from ledchain.doctor import Finding
from tests.support.wled_http import WledHttp


@pytest.fixture
def board(monkeypatch):
    """A WLED board that is found as wled.test. No other name is."""
    real = socket.getaddrinfo

    def look_up(host, *arguments, **options):
        if host not in ("wled.test", "127.0.0.1"):
            raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")
        return real("127.0.0.1", *arguments, **options)

    async def accept(settings, bridge_id):
        return Finding("the broker answers")

    with contextlib.closing(WledHttp()) as server:
        monkeypatch.setattr("socket.getaddrinfo", look_up)
        monkeypatch.setattr("ledchain.doctor.wled.HTTP_PORT", server.server_port)
        monkeypatch.setattr("ledchain.cli.doctor.check_broker", accept)
        yield server
