"""Messages on `preset/set` and `segment/set`, and presets in light commands. Each raises CommandError."""

from collections.abc import Iterable
from typing import Any

from ledchain.chain import Chain
from ledchain.errors import CommandError, quoted
from ledchain.layout.spec import MAX_LIGHTS, MAX_RANGES, Light
from ledchain.light import snapshot_text
from ledchain.light.command import Command
from ledchain.messages import commands, fields
from ledchain.messages.fields import MAX_NAME_LENGTH
from ledchain.messages.translate import present
from ledchain.storage.library import Library
from ledchain.storage.library_format import SEGMENT_ID

# What each change of the presets takes beside its own key.
_PRESET_CHANGES = {"save": ("light",), "delete": (), "rename": ("to",), "move": ("to",)}
_KNOWN_KEYS = {*_PRESET_CHANGES, "to", "light", "leds", "start", "name", "id", *commands.COMMAND_KEYS}


def change_presets(message: object, chain: Chain, library: Library) -> None:
    given = present(message) if isinstance(message, dict) else {}
    if len(changes := given.keys() & _PRESET_CHANGES) != 1:
        raise CommandError('a preset takes either "save", "delete", "rename" or "move", as in {"save": "Evening"}')
    [change] = changes
    _refuse_others(given, change, *_PRESET_CHANGES[change])
    name = fields.name(change, given[change], MAX_NAME_LENGTH)
    if change == "save":
        library.save_preset(chain, name, commands.chosen_leds(given, chain))
    elif change == "delete":
        library.delete_preset(chain, name)
    elif change == "rename":
        library.rename_preset(chain, name, fields.name("to", given.get("to"), MAX_NAME_LENGTH))
    else:
        last = max(len(library.presets(chain)) - 1, 0)
        library.move_preset(chain, library.preset(chain, name).name, fields.whole("to", given.get("to"), 0, last))


def change_segments(message: object, chain: Chain, library: Library, chains: Iterable[Chain]) -> None:
    given = present(message) if isinstance(message, dict) else {}
    if "delete" in given and given.keys().isdisjoint(("name", "leds")):
        _refuse_others(given, "delete")
        library.delete_segment(chain, fields.name("delete", given["delete"], MAX_NAME_LENGTH))
    elif "delete" not in given and given.keys() >= {"name", "leds"}:
        _refuse_others(given, "name", "leds", "start", "id", "light")
        segment_id = fields.name("id", given["id"], MAX_NAME_LENGTH).lower() if "id" in given else None
        if segment_id and not SEGMENT_ID.fullmatch(segment_id):
            raise CommandError(f"id may hold only a-z, 0-9, - and _, and must not be a number, as {quoted(segment_id)}")
        name, leds = fields.name("name", given["name"], MAX_NAME_LENGTH), commands.chosen_leds(given, chain)
        lights = [light for one in chains for light in one.lights]
        ranges_left = MAX_RANGES - sum(len(light.leds.runs) for light in lights if light.kind == "segment")
        library.set_segment(chain, name, leds, segment_id, room=len(lights) < MAX_LIGHTS, ranges_left=ranges_left)
    else:
        raise CommandError('a segment takes either {"name": "Monitor", "leds": "20-39"} or {"delete": "monitor"}')


def look_up_preset(command: Command, chain: Chain, light: Light, library: Library) -> None:
    """Give the command its preset's name and snapshot, if it asks for one."""
    if command.preset is not None:
        preset = library.preset(chain, command.preset)
    elif command.preset_step is not None:
        preset = library.preset_after(chain, light, command.preset_step)
    else:
        return
    command.preset, command.snapshot = preset.name, snapshot_text.decode(preset.snapshot)
    if (held := preset.leds_within(light)) != light.leds:
        if not held:
            raise CommandError(
                f"preset {quoted(preset.name)} holds LEDs {preset.leds}, and {light.address} has none of them"
            )
        command.recalled_leds = held


def _refuse_others(given: dict[str, Any], *taken: str) -> None:
    if others := sorted(given.keys() & _KNOWN_KEYS - {*taken}):
        raise CommandError(f"{others[0]} has no place beside {taken[0]}: leave it out")
