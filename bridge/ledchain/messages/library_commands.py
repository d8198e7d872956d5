"""Messages on `preset/set` and `segment/set`, and presets in light commands. Each raises CommandError."""

from collections.abc import Iterable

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


def change_presets(message: object, chain: Chain, library: Library) -> None:
    given = present(message) if isinstance(message, dict) else {}
    if ("save" in given) == ("delete" in given):
        raise CommandError('a preset takes either {"save": "Evening"} or {"delete": "Evening"}')
    if "save" in given:
        library.save_preset(chain, fields.name("save", given["save"], MAX_NAME_LENGTH))
    else:
        library.delete_preset(chain, fields.name("delete", given["delete"], MAX_NAME_LENGTH))


def change_segments(message: object, chain: Chain, library: Library, chains: Iterable[Chain]) -> None:
    given = present(message) if isinstance(message, dict) else {}
    if "delete" in given and given.keys().isdisjoint(("name", "leds")):
        library.delete_segment(chain, fields.name("delete", given["delete"], MAX_NAME_LENGTH))
    elif "delete" not in given and given.keys() >= {"name", "leds"}:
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
