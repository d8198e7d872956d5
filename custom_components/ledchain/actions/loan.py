"""One borrowed light: what it held before, and the commands that give that back."""

from dataclasses import dataclass
from hashlib import sha256
from typing import Any, Self

from ..link.bridge import Bridge
from ..link.payloads import LightInfo
from ..link.replies import Message


@dataclass(frozen=True)
class Lamp:
    """A light, as its bridge reports it now."""

    bridge: Bridge
    light: LightInfo

    @property
    def is_on(self) -> bool:
        state = self.bridge.lights.get(self.light.address)
        return state is not None and state.state == "ON"

    @property
    def is_asleep(self) -> bool:
        """Only a chain's snapshot holds sleep."""
        return self.light.kind == "chain" and self.bridge.chains[self.light.chain_id].sleeping

    @property
    def keeps_picture(self) -> bool:
        return self.bridge.info.chains[self.light.chain_id].keep_picture

    @property
    def brightness(self) -> int:
        return self.bridge.lights[self.light.address].brightness

    @property
    def snapshot(self) -> str | None:
        """A single LED has none."""
        return self.bridge.snapshots.get(self.light.address)

    @property
    def digest(self) -> str:
        """Another whenever the light is changed."""
        report = self.snapshot or repr(self.bridge.lights[self.light.address].as_command())
        return sha256(report.encode()).hexdigest()

    def meets(self, other: Self) -> bool:
        is_one_chain = self.bridge is other.bridge and self.light.chain_id == other.light.chain_id
        return is_one_chain and not set(self.light.leds).isdisjoint(other.light.leds)


@dataclass(kw_only=True)
class Loan:
    """Its fields are stored."""

    snapshot: str | None  # of the dark light
    brightness: int  # likewise
    asleep: bool  # likewise
    lent_brightness: int | None = None
    digest: str | None = None  # of the lit light; None until the bridge has answered

    def lighting(self, command: dict[str, Any]) -> dict[str, Any]:
        """With no brightness of its own, a later command ends that of an earlier one."""
        earlier, self.lent_brightness = self.lent_brightness, command.get("brightness")
        return {"brightness": self.brightness, **command} if earlier else command

    def darkening(self, lamp: Lamp, command: dict[str, Any]) -> dict[str, Any]:
        fade = {key: value for key, value in command.items() if key != "brightness"}
        # After a snapshot the chain no longer names its preset, so one is sent only where an off would lose more.
        restores = self.snapshot and (self.asleep or not lamp.keeps_picture)
        return fade | ({"snapshot": self.snapshot} if restores else self._owed(lamp))

    def handing_over(self, lamp: Lamp) -> list[Message]:
        """For a light that somebody else has switched or changed."""
        light, topic = lamp.light, f"light/{lamp.light.address}/set"
        if self.snapshot and lamp.is_asleep:
            # Or the next wake would light what was only borrowed.
            return [(topic, {"snapshot": self.snapshot}), (f"chain/{light.chain_id}/sleep/set", {"state": "ON"})]
        owed = self._owed(lamp)
        return [(topic, {"state": None, **owed})] if owed else []

    def _owed(self, lamp: Lamp) -> dict[str, int]:
        """Nothing if somebody has chosen a brightness meanwhile."""
        return {"brightness": self.brightness} if lamp.brightness == self.lent_brightness else {}
