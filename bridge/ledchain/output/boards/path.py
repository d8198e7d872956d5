"""The way to a board: looking up its name, and a socket that hears of packets that did not arrive."""

import contextlib
import errno
import socket

from ledchain.output.base import BoardAddress

# From <linux/in.h> and <linux/in6.h>. Without them a socket hears nothing of a host that is gone.
_HEAR_ERRORS = {socket.AF_INET: (socket.IPPROTO_IP, 11), socket.AF_INET6: (socket.IPPROTO_IPV6, 25)}
_FULL = (errno.EAGAIN, errno.ENOBUFS)
_REASONS = {
    errno.ECONNREFUSED: "nothing listens for DDP there",
    errno.EHOSTUNREACH: "it does not answer on the network",
    errno.ENETUNREACH: "there is no network that leads there",
    errno.EACCES: "that is a broadcast address, or a firewall forbids it",
}


class Path:
    def __init__(self, address: BoardAddress) -> None:
        """This can take many seconds. Raises OSError."""
        found = socket.getaddrinfo(address.host, address.port, type=socket.SOCK_DGRAM)
        family, _, _, _, peer = min(found, key=lambda entry: entry[0] != socket.AF_INET)  # WLED speaks IPv4
        with contextlib.ExitStack() as on_failure:
            self._socket = on_failure.enter_context(socket.socket(family, socket.SOCK_DGRAM))
            self._socket.setblocking(False)
            with contextlib.suppress(OSError):
                self._socket.setsockopt(*_HEAR_ERRORS[family], 1)
            self._socket.connect(peer)
            self.ends = self._socket.getsockname()[0], peer  # this machine's address can change too
            on_failure.pop_all()

    def send(self, packet: bytes) -> OSError | None:
        """Never waits. An error may be that of an earlier packet."""
        try:
            self._socket.send(packet)
        except OSError as error:
            if error.errno in _FULL:  # lost, as any packet may be
                return None
            self.forget_errors()
            with contextlib.suppress(OSError):
                self._socket.send(packet)
            return error
        return None

    def close(self) -> None:
        self._socket.close()

    def forget_errors(self) -> None:
        with contextlib.suppress(OSError):
            while True:
                self._socket.recv(1, socket.MSG_ERRQUEUE)


def reason_for(error: OSError) -> str:
    if isinstance(error, socket.gaierror):
        return "its name is not found"
    return _REASONS.get(error.errno or 0) or error.strerror or str(error)
