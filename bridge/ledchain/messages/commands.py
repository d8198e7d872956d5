"""Decoded messages as commands. A message is taken whole, or raises CommandError."""

from collections.abc import Callable, Sequence
from typing import Any

from ledchain.chain import Chain
from ledchain.color.values import AnyColor, gradient
from ledchain.effects.registry import MAX_SPEED, MIN_SPEED
from ledchain.errors import CommandError, quoted, suggestion
from ledchain.layout.led_lists import LedList
from ledchain.layout.spec import MAX_LEDS
from ledchain.layout.sweep import Sweep
from ledchain.light import snapshot_text
from ledchain.light.command import MAX_TRANSITION_S, Command, Paint, Switch
from ledchain.messages import colors, fields, numbers, spellings, sweeps
from ledchain.messages.dialects import actions, known, readings
from ledchain.messages.translate import present, translated

# A new key goes into one of these, is read in `light_command`, and leaves the `refused` of any dialect.
_LOOK_KEYS = ("brightness", "color", "color_temp", "effect", "speed", "palette", "flash")
_DIMMING_KEYS = ("brightness_step", "brightness_step_onoff", "brightness_move", "brightness_move_onoff")
_RECALL_KEYS = ("snapshot", "preset", "preset_step")
_PACE_KEYS = ("transition", *sweeps.KEYS)
_LIGHT_KEYS = ("state", *_LOOK_KEYS, *_DIMMING_KEYS, *_RECALL_KEYS, *_PACE_KEYS, "fill", "move_rate")

COMMAND_KEYS = frozenset((*_LIGHT_KEYS, "only_changes"))
_PLAIN_KEYS = COMMAND_KEYS | {"light", "reply_id"}  # the router reads these two
_PAINT_KEYS = ("colors", "gradient", "light", "start", "leds")
_ALTERNATE_PER_S = 60
_NOT_IN_PAINTING = frozenset(_LIGHT_KEYS) - {"state", "brightness", *_PACE_KEYS, "fill"}


def light_command(message: object, channels: int = 3) -> Command:
    """`channels` is 4 for a part with a white die, and 5 for one with two."""
    if not isinstance(message, dict):
        if fields.word(message) == "stop":
            return Command(switch=Switch.KEEP, move_per_s=0)
        return Command(switch=fields.switch(message))
    given = _in_own_keys(message, channels)
    if given.keys().isdisjoint(_LIGHT_KEYS):
        raise CommandError(_why_empty(message))
    command = Command(transition_s=_transition(given), sweep=sweeps.sweep_in(given))
    if "state" in given:
        command.switch = Switch.KEEP if given["state"] is None else fields.switch(given["state"])
    if "brightness" in given:
        command.brightness = numbers.level("brightness", given["brightness"])
    if "color" in given:
        _read_color(command, given, channels)
    elif "color_temp" in given:
        command.color = colors.color_temp(given["color_temp"])
    if "effect" in given:
        command.effect = fields.effect(given["effect"])
    if "speed" in given:
        command.speed = fields.number("speed", given["speed"], MIN_SPEED, MAX_SPEED)
    if "palette" in given:
        command.palette = fields.palette(given["palette"])
    if "flash" in given:
        command.flash_s = numbers.flash_s(given["flash"])
    if "fill" in given:
        command.fill = fields.boolean("fill", given["fill"])
    if "only_changes" in given:
        command.only_changes = fields.boolean("only_changes", given["only_changes"])
    if not given.keys().isdisjoint(_RECALL_KEYS):
        _read_recall(command, given)
    if not given.keys().isdisjoint(_DIMMING_KEYS):
        _read_dimming(command, given)
    if "move_rate" in given and not command.alternates:
        raise CommandError('move_rate is the pace of "brightness_move": "alternate": send that beside it')
    if command.brightness == 0:
        if given.get("state", "") is None:
            command.brightness = 1  # as low as it goes without switching
        else:
            command.brightness, command.switch = None, Switch.OFF
    return command


def look_command(message: dict[str, Any], keys: Sequence[str], channels: int) -> Command:
    """A part of another message, in which only these keys of a light command have a place."""
    given = _in_own_keys(message | dict.fromkeys(actions.unknown(message)), channels)  # a look switches nothing
    if unfit := sorted(given.keys() - keys):
        raise CommandError(f"{unfit[0]} has no place in this message: send it to the light")
    return light_command(given, channels) if given else Command()


def batch_entry(entry: object, channels_of: Callable[[str], int] | None = None) -> tuple[str, Command]:
    if not isinstance(entry, dict) or not isinstance(
        address := entry.get("light") or fields.folded(entry).get("light"), str
    ):
        raise CommandError(f'must be an object with a "light" such as "desk/7", not {quoted(entry)}')
    return address, light_command(entry, channels_of(address) if channels_of else 3)


def sleep_command(message: object) -> tuple[Switch, float | None]:
    return swept_sleep_command(message)[:2]


def swept_sleep_command(message: object) -> tuple[Switch, float | None, Sweep | None]:
    if not isinstance(message, dict):
        return fields.switch(message), None, None
    wanted = {*known.SWITCH_KEYS, *readings.METER_KEYS, *_PACE_KEYS, "transition_duration", "tt"}
    given = _in_own_keys({key: value for key, value in present(message).items() if key in wanted}, 3)
    if "state" not in given:
        raise CommandError("state is missing: ON sleeps, OFF wakes")
    return fields.switch(given["state"]), _transition(given), sweeps.sweep_in(given)


def paint_command(message: object, chain: Chain) -> Paint:
    given = present(message) if isinstance(message, dict) else {}
    if ("colors" in given) == ("gradient" in given):
        raise CommandError('painting takes an object with either "colors" or "gradient"')
    channels = chain.spec.chip.channels
    look = _in_own_keys({key: value for key, value in given.items() if key not in _PAINT_KEYS}, channels)
    if "effect" in look and not fields.effect(look["effect"]):
        del look["effect"]  # painting ends effects anyway
    if unfit := sorted(look.keys() & _NOT_IN_PAINTING):
        raise CommandError(f"painting does not take {unfit[0]}: send it to the light")
    if look.get("state", "") is None:
        raise CommandError("painting lights LEDs: beside an action that is not understood, give a state")
    if (switch := fields.switch(look.get("state", "ON"))) is Switch.TOGGLE:
        raise CommandError("painting does not take TOGGLE: send it to the light")
    leds = chosen_leds(given, chain)
    painted = _colors_to_paint(given, leds, channels)
    brightness = numbers.level("brightness", look["brightness"]) if "brightness" in look else None
    return Paint(
        leds=leds.places()[: len(painted)],
        colors=[None] * len(painted) if brightness == 0 or switch is Switch.OFF else painted,
        brightness=brightness,
        transition_s=_transition(look),
        sweep=sweeps.sweep_in(look),
    )


def _in_own_keys(message: dict[str, Any], channels: int) -> dict[str, Any]:
    values = message.values()
    if _PLAIN_KEYS.issuperset(message) and None not in values and spellings.TEMPLATE_NULL not in values:
        return message
    return translated(message, COMMAND_KEYS, channels)


def _why_empty(message: dict[str, Any]) -> str:
    keys = [key for key in present(message) if key not in _PLAIN_KEYS]
    if message and not keys:
        return "the command asks for nothing: give it a state or another key that is not null"
    return f"the command has no known key: {suggestion(next(iter(keys), ''), _LIGHT_KEYS)}"


def _read_color(command: Command, given: dict[str, Any], channels: int) -> None:
    if "color_temp" in given:
        raise CommandError("a command takes color or color_temp, not both, unless color_mode chooses")
    command.color, inside = colors.shade(given["color"], channels)
    if inside is None:
        return
    if command.brightness is None:
        command.brightness = inside
    elif inside != 255 and not numbers.same_level(inside, command.brightness):  # at 255 it only names a colour
        raise CommandError("brightness and the brightness inside color disagree: send one of them")


def _read_recall(command: Command, given: dict[str, Any]) -> None:
    key, *others = (key for key in _RECALL_KEYS if key in given)
    if others:
        raise CommandError(f"{key} and {others[0]} disagree: send one of them")
    if key == "preset":
        command.preset = fields.name(key, given[key], fields.MAX_NAME_LENGTH)
    elif key == "preset_step":
        command.preset_step = fields.whole(key, given[key], -1000, 1000)
    elif isinstance(given[key], str):
        command.snapshot = snapshot_text.decode(given[key])
    else:
        raise CommandError(f"snapshot must be the text of a light's snapshot, not {quoted(given[key])}")
    command.stays = given.get("state", "") is None
    if "state" not in given and given.keys().isdisjoint(_LOOK_KEYS):
        command.switch = Switch.KEEP


def _read_dimming(command: Command, given: dict[str, Any]) -> None:
    key, *others = (key for key in _DIMMING_KEYS if key in given)
    if others or command.brightness is not None:
        raise CommandError(f"{key} and {others[0] if others else 'brightness'} disagree: send one of them")
    if key.startswith("brightness_step"):
        command.step = numbers.level(key, given[key], -255)
    elif fields.word(given[key]) == "alternate":
        rate = given.get("move_rate", _ALTERNATE_PER_S)
        command.alternates = True
        command.move_per_s = fields.number("move_rate", rate, fields.MIN_MOVE_PER_S, fields.MAX_MOVE_PER_S)
    else:
        command.move_per_s = fields.move(key, given[key])
    if command.switch is Switch.OFF and (command.step or command.move_per_s):
        raise CommandError(f"{key} and OFF disagree: send one of them")
    idle = "transition" if command.transition_s else "a sweep" if command.sweep and command.sweep.seconds != 0 else None
    if command.move_per_s and idle and given.keys().isdisjoint((*_LOOK_KEYS, *_RECALL_KEYS)):
        raise CommandError(f"{key} sets its own pace, so {idle} would do nothing: leave it out")
    command.through_off = key.endswith("_onoff")
    if "state" not in given:
        command.switch = Switch.KEEP


def _colors_to_paint(given: dict[str, Any], leds: Sequence[int], channels: int) -> Sequence[AnyColor | None]:
    if "gradient" in given:
        stops = [colors.any_color(stop, channels) for stop in fields.items("gradient", given["gradient"], MAX_LEDS)]
        return gradient(stops, len(leds))
    if len(listed := fields.items("colors", given["colors"], MAX_LEDS)) > len(leds):
        raise CommandError(f"{len(listed)} colors run past LED {leds[-1]}: there is room for {len(leds)}")
    return [None if _is_off(color) else colors.any_color(color, channels) for color in listed]


def _is_off(color: object) -> bool:
    return color is None or color is False or (isinstance(color, str) and color.strip().lower() in ("off", "none"))


def chosen_leds(given: dict[str, Any], chain: Chain) -> LedList:
    """The chain's LEDs that `light` with `start` or `leds` stand for."""
    if not isinstance(address := given.get("light", chain.spec.id), str):
        raise CommandError(f"light must be an address, not {quoted(address)}")
    leds = chain.light(address.strip().lower()).leds
    if "leds" not in given:
        return leds[fields.whole("start", given.get("start", 0), 0, len(leds) - 1) :]
    if "start" in given:
        raise CommandError("give start or leds, not both")
    if type(given["leds"]) in (str, int):
        try:
            return leds.pick(LedList.of_text(str(given["leds"]), len(leds)))
        except ValueError as error:
            raise CommandError(f"leds {str(error).replace('the chain', 'the light')}") from None
    places = [fields.whole("an LED", led, 0, len(leds) - 1) for led in fields.items("leds", given["leds"], len(leds))]
    if len(set(places)) < len(places):
        raise CommandError("leds has an LED twice")
    return leds.pick(places)


def _transition(given: dict[str, Any]) -> float | None:
    if "transition" not in given:
        return None
    return fields.number("transition", given["transition"], 0, MAX_TRANSITION_S)
