"""Released import paths, and where each now lives. Nothing inside the project uses them.

An old path gives the very module that its new path gives. Python asks the finder only for what it cannot find by
itself, so nothing is imported until somebody uses an old path.
"""

import importlib
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from types import ModuleType

# Under `ledchain`. A row with a colon is for a name that did not go along with its module, or has another now.
MOVED = {
    "config.chains:DEFAULT_DEVICE": "config.device",
    "durable": "storage.durable",
    "library": "storage.library",
    "library_format": "storage.library_format",
    "light.chain": "chain",
    "light.color": "color.values",
    "light.command:LightState": "light.chain_leds",
    "light.current": "output.budget",
    "light.dimming": "output.quantiser",
    "light.dimming:Dimmer": "retired.layers",
    "light.dimming:lightness": "color.lightness",
    "light.dimming:luminance": "color.lightness",
    "light.effects": "effects.built_in",
    "light.effects:EFFECTS": "effects.registry",
    "light.effects:Effect": "effects.registry",
    "light.effects:MAX_SPEED": "effects.registry",
    "light.effects:MIN_SPEED": "effects.registry",
    "light.effects:NAMES": "effects.registry",
    "light.effects:drawn_in_own_color": "effects.registry",
    "light.effects:function_of": "effects.registry",
    "light.effects:look_of": "effects.registry",
    "light.effects:number_of": "effects.registry",
    "light.fade": "draw.mix",
    "light.fade:Fades": "retired.layers",
    "light.fade:Share": "retired.layers",
    "light.flash": "draw.flash_layer",
    "light.flash:Flashes": "draw.flash_layer:FlashLayer",
    "light.layer": "draw.layer",
    "light.live": "draw.live_layer",
    "light.live:Live": "retired.layers",
    "light.overlay_brush": "draw.overlay_brush",
    "light.overlays": "draw.overlay_layer",
    "light.overlays:Overlays": "retired.layers",
    "light.palettes": "color.palettes",
    "light.patterns": "effects.patterns",
    "light.patterns:Palette": "color.palette_table",
    "light.preview": "draw.preview",
    "light.ramps": "draw.state_layer",
    "light.ramps:Origin": "retired.layers",
    "light.ramps:Ramps": "retired.layers",
    "light.ramps:Underway": "light.stage",
    "light.ranges": "layout.led_lists",
    "light.registry": "effects.registry",
    "light.render": "output.renderer",
    "light.render:LIVE_TIMEOUT_S": "draw.live_layer",
    "light.sample": "draw.sample",
    "light.snapshot:differences": "light.news",
    "light.spans": "draw.timed_light",
    "light.spans:Spans": "draw.timed_light:TimedLight",
    "light.spec": "layout.spec",
    "light.spec:Places": "layout.led_lists",
    "light.spec:runs_of": "layout.led_lists",
    "light.spec:selection_of": "layout.led_lists",
    "light.state:EARLIER": "light.columns",
    "light.state:EffectState": "light.columns",
    "light.state:LATEST": "light.columns",
    "light.state:LEAST_EXACT_BRIGHTNESS": "light.columns",
    "light.target": "draw.target",
    "light.whites": "color.whites",
    "mqtt.colors": "messages.colors",
    "mqtt.commands": "messages.commands",
    "mqtt.fields": "messages.fields",
    "mqtt.library_commands": "messages.library_commands",
    "mqtt.numbers": "messages.numbers",
    "mqtt.overlay_commands": "messages.overlay_commands",
    "mqtt.sender": "mqtt.publisher",
    "mqtt.sender:Sender": "mqtt.publisher:Publisher",
    "mqtt.senders": "retired.senders",
    "mqtt.spellings": "retired.spellings",
    "mqtt.translate": "messages.translate",
    "output.frame_loop:RETRY_S": "output.link",
    "overlay_format": "storage.overlay_format",
    "own_effects": "effects.own.folder",
    "own_effects:Guarded": "effects.own.guarded",
    "state_format": "storage.state_format",
    "store": "storage.store",
}


class OldPaths:
    """The finder and the loader."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, old_path = name.partition(".")
        return ModuleSpec(name, self) if package == "ledchain" and old_path in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Python's own empty module will do, as it is replaced at once."""

    def exec_module(self, stand_in: ModuleType) -> None:
        old_path = stand_in.__name__.removeprefix("ledchain.")
        module = importlib.import_module(f"ledchain.{MOVED[old_path]}")
        for row in MOVED:
            if row.startswith(f"{old_path}:"):
                setattr(module, row.partition(":")[2], _moved_name(row))
        sys.modules[stand_in.__name__] = module


def names_from(path: str) -> Callable[[str], object]:
    """The `__getattr__` of a module that stayed where it was, but that names or modules have left."""

    def look_up(name: str) -> object:
        if f"{path}.{name}".removeprefix("ledchain.") in MOVED:
            return importlib.import_module(f"{path}.{name}")
        if (row := f"{path.removeprefix('ledchain.')}:{name}") not in MOVED:
            raise AttributeError(f"module {path!r} has no attribute {name!r}")
        return _moved_name(row)

    return look_up


def _moved_name(row: str) -> object:
    home, _, new_name = MOVED[row].partition(":")
    return getattr(importlib.import_module(f"ledchain.{home}"), new_name or row.partition(":")[2])
