"""What a bridge publishes, as checked objects."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Self

import voluptuous as vol
from homeassistant.util.json import json_loads

from . import schemas
from .outputs import Fault, OutputInfo, OutputState, faults_of
from .schemas import KINDS as KINDS
from .schemas import MAX_LEDS as MAX_LEDS

PROTOCOL = 1
SUPPLY_V = 5

type Payload = str | bytes | bytearray


class MalformedError(Exception):
    """The payload is not what a bridge sends."""


class ProtocolError(MalformedError):
    """The bridge speaks another version of the protocol."""

    def __init__(self, protocol: int) -> None:
        super().__init__(f"protocol {protocol}")
        self.protocol = protocol


_SNAPSHOT = re.compile(r"[A-Za-z0-9._-]{1,1000000}")


def checked(schema: Callable[[Any], Any], payload: Payload) -> Any:
    try:
        return schema(json_loads(payload))
    except (ValueError, vol.Invalid) as error:
        raise MalformedError(str(error)) from error


def parse_leds(payload: Payload) -> str:
    """The base64 of a chain's picture, which only the card decodes."""
    leds: str = checked(schemas.LEDS, payload)["leds"]
    return leds


def parse_previews(payload: Payload) -> dict[str, Any]:
    previews: dict[str, Any] = checked(schemas.PREVIEWS, payload)
    return previews


def parse_overlays(payload: Payload) -> list[dict[str, Any]]:
    overlays: list[dict[str, Any]] = checked(vol.Schema([schemas.OVERLAY]), payload)
    return overlays


def leds_in(text: str) -> list[int]:
    """From such as "0-9, 20"; a range may fall. Raises ValueError."""
    leds: list[int] = []
    for part in filter(None, map(str.strip, text.split(","))):
        if len(leds) > MAX_LEDS or not (ends := re.fullmatch(r"([0-9]{1,4})(?:\s*[-–]\s*([0-9]{1,4}))?", part)):
            raise ValueError(part)
        leds += _run(int(ends[1]), int(ends[2] or ends[1]))
    return leds


def _run(first: int, last: int) -> range:
    return range(first, last + 1) if first <= last else range(first, last - 1, -1)


def parse_reply(payload: Payload) -> tuple[str, str | None]:
    """The reply id, and why the command was refused if it was."""
    reply = checked(schemas.REPLY, payload)
    return reply["reply_id"], reply.get("error")


def parse_error(payload: Payload) -> tuple[str, str]:
    """The topic of a refused message, and the reason."""
    error = checked(schemas.ERROR, payload)
    return error["topic"], error["message"]


def parse_snapshot(payload: Payload) -> str:
    text = payload if isinstance(payload, str) else payload.decode("ascii", "replace")
    if not _SNAPSHOT.fullmatch(text):
        raise MalformedError("not a snapshot")
    return text


@dataclass(frozen=True, kw_only=True)
class LightInfo:
    address: str
    name: str
    kind: str
    runs: tuple[tuple[int, int], ...]

    @property
    def chain_id(self) -> str:
        return self.address.partition("/")[0]

    @property
    def rank(self) -> tuple[int, int]:
        """Sorts the widest light first, as the bridge does in a batch."""
        return -sum(abs(last - first) + 1 for first, last in self.runs), KINDS.index(self.kind)

    @property
    def leds(self) -> list[int]:
        """In the light's own order."""
        return [led for first, last in self.runs for led in _run(first, last)]


@dataclass(frozen=True, kw_only=True)
class ChainInfo:
    id: str
    name: str
    chip: str
    part: str
    count: int
    color_mode: str
    sleeps: bool
    lights: dict[str, LightInfo] = field(compare=False)
    keep_picture: bool = field(default=False, compare=False)
    presets: list[str] = field(default_factory=list, compare=False)
    preset_keys: dict[str, str] = field(default_factory=dict, compare=False)  # by name, where it is not the name
    preset_leds: dict[str, str] = field(default_factory=dict, compare=False)  # by name, of presets of one light
    made_segments: list[str] = field(default_factory=list, compare=False)  # addresses; the others are the config's
    unused: list[list[int]] = field(default_factory=list, compare=False)
    supply: bool = False  # whether the bridge switches it
    volts: float = SUPPLY_V
    outputs: tuple[OutputInfo, ...] = field(default=(), compare=False)  # an older bridge lists none
    white_die: list[int] = field(default_factory=list, hash=False)  # in kelvin, and only where there are two

    @property
    def model(self) -> str:
        """Each of its parts once, in the order of its outputs."""
        return " + ".join(dict.fromkeys(output.part for output in self.outputs)) or self.part


@dataclass(frozen=True, kw_only=True)
class BridgeInfo:
    version: str
    name: str
    effects: list[str]
    chains: dict[str, ChainInfo]
    discovery: str | None = None  # set while the bridge also announces itself to the MQTT integration
    remote_setup: bool = False
    features: list[str] = field(default_factory=list)
    palettes: list[str] = field(default_factory=list)
    palette_colors: dict[str, list[str]] = field(default_factory=dict)

    def light(self, address: str) -> LightInfo | None:
        chain = self.chains.get(address.partition("/")[0])
        return chain.lights.get(address) if chain else None

    @classmethod
    def parse(cls, payload: Payload) -> Self:
        if (protocol := checked(schemas.ANY_INFO, payload)["protocol"]) != PROTOCOL:
            raise ProtocolError(protocol)
        info = checked(schemas.INFO, payload)
        for chain in info["chains"]:
            chain["outputs"] = tuple(OutputInfo(**output) for output in chain.get("outputs", ()))
            chain["lights"] = {
                light["address"]: LightInfo(runs=tuple(map(tuple, light.pop("leds"))), **light)
                for light in chain["lights"]
            }
        return cls(**info | {"chains": {chain["id"]: ChainInfo(**chain) for chain in info["chains"]}})


@dataclass(frozen=True, kw_only=True)
class LightState:
    state: str
    brightness: int
    color: dict[str, int] | None = None
    color_temp: int | None = None
    effect: str = "off"
    speed: float | None = None
    palette: str | list[str] | None = None

    @classmethod
    def parse(cls, payload: Payload) -> Self:
        return cls(**checked(schemas.LIGHT_STATE, payload))

    def as_command(self) -> dict[str, Any]:
        if self.state == "OFF":
            return {"state": "OFF"}
        return {key: value for key, value in vars(self).items() if value is not None}


@dataclass(frozen=True, kw_only=True)
class ChainState:
    available: bool
    sleeping: bool
    leds_asleep: int
    current_ma: float
    limited: bool
    live: bool = False
    powered: bool = True
    fault: str = ""
    preset: str | None = None  # the one that shows
    reported_w: float | None = None  # an older bridge gives none
    outputs: tuple[OutputState, ...] = ()
    # These two need the chain's info.
    volts: float = SUPPLY_V
    faults: tuple[Fault, ...] = ()

    @classmethod
    def parse(cls, payload: Payload) -> Self:
        state = checked(schemas.CHAIN_STATE, payload)
        outputs = tuple(OutputState(**output) for output in state.pop("outputs", ()))
        return cls(reported_w=state.pop("power_w", None), outputs=outputs, **state)

    def with_info(self, chain: ChainInfo | None) -> Self:
        faults = faults_of(self.outputs, chain.outputs if chain else ())
        return replace(self, volts=chain.volts if chain else self.volts, faults=faults)

    @property
    def power_w(self) -> float:
        """Only the bridge knows how much of the current flows at which output's volts."""
        return round(self.current_ma * self.volts / 1000 if self.reported_w is None else self.reported_w, 4)
