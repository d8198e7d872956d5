"""What a bridge publishes, as checked objects. Anybody can publish to a topic, so nothing is trusted."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self

import voluptuous as vol
from homeassistant.util.json import json_loads

PROTOCOL = 1
MAX_LEDS = 10_000
SUPPLY_V = 5
KINDS = ("chain", "segment", "led")

type Payload = str | bytes | bytearray


class MalformedError(Exception):
    """The payload is not what a bridge sends."""


class ProtocolError(MalformedError):
    """The bridge speaks another version of the protocol."""

    def __init__(self, protocol: int) -> None:
        super().__init__(f"protocol {protocol}")
        self.protocol = protocol


def _whole(low: int, high: int) -> Any:
    return vol.All(int, vol.Range(low, high))


def _object(keys: dict[Any, Any]) -> Callable[[Any], Any]:
    schema: Callable[[Any], Any] = vol.Schema(keys, required=True, extra=vol.REMOVE_EXTRA)
    return schema


_BYTE = _whole(0, 255)
_HEX = vol.All(str, vol.Match(r"#[0-9a-f]{6,8}\Z"))
_RUN = vol.All([_whole(0, MAX_LEDS - 1)], vol.Length(2, 2))
_LIGHT = _object(
    {
        "address": vol.All(str, vol.Match(r"[\w-]+(/[\w-]+)?\Z")),
        "name": str,
        "kind": vol.In(KINDS),
        "leds": vol.All([_RUN], vol.Length(min=1)),
    }
)
_CHAIN = _object(
    {
        "id": vol.All(str, vol.Match(r"[\w-]+\Z")),
        "name": str,
        "chip": str,
        "part": str,
        "count": _whole(1, MAX_LEDS),
        "color_mode": vol.In(("rgb", "rgbw")),
        "sleeps": bool,
        vol.Optional("keep_picture"): bool,
        vol.Optional("presets"): [str],
        vol.Optional("made_segments"): [str],
        vol.Optional("unused"): [_RUN],
        vol.Optional("supply"): bool,
        vol.Optional("volts"): vol.All(vol.Any(int, float), vol.Range(0, 1000)),
        "lights": [_LIGHT],
    }
)
_INFO = _object(
    {
        "version": str,
        "name": str,
        "effects": [str],
        vol.Optional("palettes"): [str],
        vol.Optional("palette_colors"): {str: [_HEX]},
        vol.Optional("features"): [str],
        vol.Optional("discovery"): vol.Any(None, str),
        "chains": vol.All([_CHAIN], vol.Length(min=1)),
    }
)
_LIGHT_STATE = _object(
    {
        "state": vol.In(("ON", "OFF")),
        "brightness": _BYTE,
        vol.Optional("color"): _object({"r": _BYTE, "g": _BYTE, "b": _BYTE, vol.Optional("w"): _BYTE}),
        vol.Optional("color_temp"): _whole(1000, 40_000),
        vol.Optional("effect"): str,
        vol.Optional("speed"): vol.All(vol.Any(int, float), vol.Range(0.1, 10)),
        vol.Optional("palette"): vol.Any(str, [_HEX]),
    }
)
_CHAIN_STATE = _object(
    {
        "available": bool,
        "sleeping": bool,
        "leds_asleep": _whole(0, MAX_LEDS),
        "current_ma": vol.All(vol.Any(int, float), vol.Range(0, 1e7)),
        "limited": bool,
        vol.Optional("live"): bool,
        vol.Optional("powered"): bool,
        vol.Optional("fault"): str,
    }
)
_BASE64 = vol.All(
    str, vol.Length(max=7 * MAX_LEDS), vol.Match(r"([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}[A-Za-z0-9+/=]=)?\Z")
)
_LEDS = _object({"leds": _BASE64})
_OVERLAY = _object({"id": str, "leds": vol.All(str, vol.Match(r"[0-9, -]*\Z")), vol.Optional("color"): _HEX})
_PREVIEWS = _object(
    {"width": _whole(1, 256), "effects": {str: _BASE64}, "presets": [_object({"name": str, "picture": _BASE64})]}
)
_REPLY = _object({"reply_id": str, vol.Optional("error"): str})
_ERROR = _object({"topic": str, "message": str})
_SNAPSHOT = re.compile(r"[A-Za-z0-9._-]{1,1000000}")


def checked(schema: Callable[[Any], Any], payload: Payload) -> Any:
    try:
        return schema(json_loads(payload))
    except (ValueError, vol.Invalid) as error:
        raise MalformedError(str(error)) from error


def parse_leds(payload: Payload) -> str:
    """The base64 of a chain's picture, which only the card decodes."""
    leds: str = checked(_LEDS, payload)["leds"]
    return leds


def parse_previews(payload: Payload) -> dict[str, Any]:
    previews: dict[str, Any] = checked(_PREVIEWS, payload)
    return previews


def parse_overlays(payload: Payload) -> list[dict[str, Any]]:
    overlays: list[dict[str, Any]] = checked(vol.Schema([_OVERLAY]), payload)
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
    reply = checked(_REPLY, payload)
    return reply["reply_id"], reply.get("error")


def parse_error(payload: Payload) -> tuple[str, str]:
    """The topic of a refused message, and the reason."""
    error = checked(_ERROR, payload)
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
    made_segments: list[str] = field(default_factory=list, compare=False)  # addresses; the others are the config's
    unused: list[list[int]] = field(default_factory=list, compare=False)
    supply: bool = False  # whether the bridge switches it
    volts: float = SUPPLY_V


@dataclass(frozen=True, kw_only=True)
class BridgeInfo:
    version: str
    name: str
    effects: list[str]
    chains: dict[str, ChainInfo]
    discovery: str | None = None  # set while the bridge also announces itself to the MQTT integration
    features: list[str] = field(default_factory=list)
    palettes: list[str] = field(default_factory=list)
    palette_colors: dict[str, list[str]] = field(default_factory=dict)

    def light(self, address: str) -> LightInfo | None:
        chain = self.chains.get(address.partition("/")[0])
        return chain.lights.get(address) if chain else None

    @classmethod
    def parse(cls, payload: Payload) -> Self:
        if (protocol := checked(_object({"protocol": int}), payload)["protocol"]) != PROTOCOL:
            raise ProtocolError(protocol)
        info = checked(_INFO, payload)
        for chain in info["chains"]:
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
        return cls(**checked(_LIGHT_STATE, payload))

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
    volts: float = SUPPLY_V  # from the chain's info

    @classmethod
    def parse(cls, payload: Payload) -> Self:
        return cls(**checked(_CHAIN_STATE, payload))

    @property
    def power_w(self) -> float:
        return round(self.current_ma * self.volts / 1000, 4)
