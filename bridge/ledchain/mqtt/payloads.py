"""What the bridge says of itself, its chains and its lights."""

import base64
import functools
import json
import time
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ledchain import __version__
from ledchain.chain import Chain
from ledchain.chips.frame import CHANNELS
from ledchain.color import palettes
from ledchain.color.values import AnyColor, Rgbww, fitted
from ledchain.draw.preview import PICTURE_WIDTH, screen_colors
from ledchain.draw.sample import sample
from ledchain.effects.registry import EFFECTS, NAMES, Effect
from ledchain.layout.led_lists import runs_of, text_of
from ledchain.layout.spec import ChainSpec, Light
from ledchain.light import snapshot_text
from ledchain.light.overlay import Overlay
from ledchain.light.snapshot import Snapshot
from ledchain.output.base import ChainOutput
from ledchain.output.reading import OutputReading
from ledchain.output.spread import as_diffused
from ledchain.storage.library_format import Preset

PROTOCOL = 1
# What a client may not count on in every bridge of this protocol.
FEATURES = (
    "snapshots",
    "dimming",
    "batch_reply",
    "overlays",
    "palettes",
    "presets",
    "ranges",
    "feed",
    "preset_list",
    "alternate",
    "outputs",
    "sweeps",
    "setup",
)
ONLINE = "online"
OFFLINE = "offline"

_COLOR_MODES = {3: "rgb", 4: "rgbw", 5: "rgbww"}
_ASLEEP = 255
_PREVIEW_ROWS, _PREVIEW_ROW_S = 24, 0.2
_PREVIEW_LIMIT_S = 1.0  # after which a slow effect repeats its last row

Json = dict[str, Any]

dumps = json.JSONEncoder(separators=(",", ":")).encode


def json_object(payload: bytes) -> Json:
    """The object in a message; empty if the message is anything else."""
    try:
        value = json.loads(payload)
    except (ValueError, RecursionError):
        return {}
    return value if isinstance(value, dict) else {}


def info(
    name: str,
    chains: Iterable[Chain],
    discovery_prefix: str | None = None,
    supplied: Container[str] = (),
    presets_of: Callable[[Chain], Iterable[Preset]] = lambda _: (),
    outputs: Mapping[str, Sequence[ChainOutput]] | None = None,
) -> Json:
    """`supplied` has the ids of the chains whose supply is switched."""
    return {
        "protocol": PROTOCOL,
        "version": __version__,
        "name": name,
        "features": list(FEATURES),
        "effects": list(EFFECTS),
        "palettes": list(palettes.PALETTES),
        "palette_colors": {name: palettes.colors_of(name) for name in palettes.PALETTES},
        "discovery": discovery_prefix,
        "chains": [
            _chain_info(chain, chain.spec.id in supplied, presets_of(chain), (outputs or {}).get(chain.spec.id, ()))
            for chain in chains
        ],
    }


def color_mode(chain: Chain) -> str:
    return _COLOR_MODES[chain.spec.chip.channels]


def light_state(chain: Chain, light: Light) -> Json:
    state = chain.state.of(light)
    payload: Json = {"state": "ON" if state.on else "OFF", "brightness": state.brightness}
    if state.color.kelvin:
        payload["color_mode"] = "color_temp"
        payload["color_temp"] = state.color.kelvin
    else:
        payload["color_mode"] = color_mode(chain)
        payload["color"] = dict(zip(CHANNELS[: chain.spec.chip.channels], state.color, strict=False))
    payload["effect"] = state.effect
    if state.effect != "off":
        payload["speed"] = state.speed
        if state.palette:
            payload["palette"] = palettes.reported(state.palette)
    return payload


def snapshot(chain: Chain, light: Light) -> str:
    return snapshot_text.encode(Snapshot.of(chain.state, light))


def overlays(chain: Chain) -> list[Json]:
    return [_overlay(overlay) for overlay in chain.state.overlays.values()]


def _overlay(overlay: Overlay) -> Json:
    optional = {
        "color": overlay.color and _hex(overlay.color),
        "effect": None if overlay.effect == "off" else overlay.effect,
        "palette": palettes.reported(overlay.palette) if overlay.palette else None,
        "value": overlay.value,
        "duration": overlay.duration_s,
    }
    always = {
        "id": overlay.id,
        "leds": text_of(overlay.leds),
        "priority": overlay.priority,
        "in_sleep": overlay.in_sleep,
    }
    return always | {key: value for key, value in optional.items() if value is not None}


def _hex(color: AnyColor) -> str:
    plain = fitted(color, 3, ChainSpec.gamma) if isinstance(color, Rgbww) else color
    return "#" + bytes(plain[: 4 if plain.white else 3]).hex()


def chain_state(chain: Chain) -> Json:
    reading = chain.reading
    return {
        "available": reading.available,
        "sleeping": chain.state.sleeping,
        "leds_asleep": reading.leds_asleep,
        "current_ma": reading.current_ma,
        "power_w": reading.power_w,
        "limited": reading.limited,
        "live": reading.live,
        "powered": reading.powered,
        "preset": chain.state.preset,
        "outputs": [_output_state(output) for output in reading.outputs],
        **({"fault": reading.fault} if reading.fault else {}),
    }


def _output_state(output: OutputReading) -> Json:
    available, _, fault = output.health
    return {"device": output.device, "available": available, **({"fault": fault} if fault else {})}


def leds(chain: Chain) -> Json:
    """What the chain shows: red, green, blue, brightness and a mode for each LED."""
    rows = np.zeros((5, chain.spec.count), np.uint8)
    if frame := chain.reading.frame and (chain.frame or chain.reading.frame):
        whites = None if chain.reading.live else (chain.state.kelvin > 0) & (chain.state.effect.number == 0)
        rows[:3], rows[3] = screen_colors(chain.spec, as_diffused(frame), whites)
        offered = {name: place for place, name in enumerate(EFFECTS, 1)}
        effects = np.array([offered.get(name, 0) for name in NAMES], np.uint8)[chain.state.effect.number]
        rows[4] = np.where(frame.asleep, _ASLEEP, 0 if chain.reading.live else effects)
        for output in chain.reading.outputs:
            if not output.health.powered:
                rows[4, output.leds] = _ASLEEP
    return {"leds": base64.b64encode(rows.T.tobytes()).decode()}


def previews(presets: Iterable[Preset]) -> Json:
    """Small pictures, as rows of red, green and blue bytes. In an effect's, time runs downwards."""
    return {
        "width": PICTURE_WIDTH,
        "effects": {name: _effect_picture(name, function) for name, function in EFFECTS.copy().items()},
        "presets": [{"name": preset.name, "picture": preset.picture} for preset in presets],
    }


@functools.lru_cache(maxsize=128)
def _effect_picture(name: str, _function: Effect) -> str:
    """Drawn once, as every card asks for it. The function is in the key, since a reload may bring another."""
    rows: list[bytes] = []
    until_s = time.monotonic() + _PREVIEW_LIMIT_S
    for row in range(_PREVIEW_ROWS):
        is_late = rows and time.monotonic() > until_s
        rows.append(rows[-1] if is_late else sample(name, "", PICTURE_WIDTH, 1 + row * _PREVIEW_ROW_S).tobytes())
    return base64.b64encode(b"".join(rows)).decode()


def _chain_info(chain: Chain, supplied: bool, presets: Iterable[Preset], outputs: Sequence[ChainOutput]) -> Json:
    spec, presets = chain.spec, list(presets)
    return {
        "id": spec.id,
        "name": spec.name,
        "chip": spec.chip.id,
        "part": spec.chip.part,
        "count": spec.count,
        # An older integration would refuse the whole info over "rgbww", so `white_die` tells of two whites.
        "color_mode": _COLOR_MODES[min(spec.chip.channels, 4)],
        **({"white_die": list(spec.whites_kelvin)} if spec.chip.has_two_whites else {}),
        "sleeps": spec.sleeps,
        "keep_picture": spec.keep_picture,
        "volts": spec.volts,
        "unused": runs_of(spec.unused),
        "supply": supplied,
        "outputs": [_output_info(output) for output in outputs],
        "presets": [preset.name for preset in presets],
        "preset_keys": {preset.name: preset.key for preset in presets if preset.key != preset.name},
        "preset_leds": {preset.name: preset.leds for preset in presets if preset.leds},
        "made_segments": [light.address for light in chain.made_segments],
        "lights": [
            {"address": light.address, "name": light.name, "kind": light.kind, "leds": runs_of(light.leds)}
            for light in chain.lights
        ],
    }


def _output_info(output: ChainOutput) -> Json:
    leds, strip, settings = output
    return {
        "device": settings.device,
        "first": leds.start,
        "count": strip.count,
        "chip": strip.chip.id,
        "part": strip.chip.part,
        "volts": strip.volts,
        "sleeps": strip.chip.sleeps,
        "reverse": settings.reverse,
    }
