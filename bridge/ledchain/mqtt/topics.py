"""The names of one bridge's topics."""

from collections.abc import Iterable, Iterator

from ledchain.layout.spec import Light

_RETAINED_OF_A_CHAIN = ("state", "leds", "overlays", "presets")


class Topics:
    def __init__(self, base_topic: str, bridge_id: str) -> None:
        self.bridge_id = bridge_id
        self.prefix = prefix = f"{base_topic}/{bridge_id}/"
        self.status = prefix + "status"
        self.info = prefix + "info"
        self.error = prefix + "error"
        self.reply = prefix + "reply"
        self.setup = prefix + "setup"
        self.setup_set = self.setup + "/set"
        self.ping = prefix + "ping/set"
        # Wider than the real command topics, so that a wrong one is answered on `error`.
        self.commands = [prefix + "+/" * depth + "set" for depth in range(5)]
        # The retained topics that come and go with the config.
        self.states = [
            *(f"{prefix}light/{address}/{leaf}" for leaf in ("state", "snapshot") for address in ("+", "+/+")),
            *(f"{prefix}chain/+/{leaf}" for leaf in _RETAINED_OF_A_CHAIN),
            self.setup,
        ]

    def light(self, address: str, leaf: str) -> str:
        return f"{self.prefix}light/{address}/{leaf}"

    def chain(self, chain_id: str, leaf: str) -> str:
        return f"{self.prefix}chain/{chain_id}/{leaf}"

    def of_chain(self, chain_id: str, lights: Iterable[Light]) -> Iterator[str]:
        """Its retained topics, and those of its lights."""
        yield from (self.chain(chain_id, leaf) for leaf in _RETAINED_OF_A_CHAIN)
        for light in lights:
            yield self.light(light.address, "state")
            if light.kind != "led":
                yield self.light(light.address, "snapshot")
