"""The config that `init` writes, with comments for whoever edits it."""

import json
from typing import Any

from ledchain.chips.table import Chip
from ledchain.cli.init import bare_leds
from ledchain.cli.init.chain_questions import ChainAnswers
from ledchain.errors import printable
from ledchain.layout.spec import ChainSpec
from ledchain.names import id_from_name

_BRIDGE = """\
# After a change: `ledchain check`, then `sudo systemctl reload-or-restart ledchain` if it runs as a service.
id: {id}  # part of every topic

mqtt:
  host: {host}
  port: {port}
{login}
  tls: {tls}  # true, or {{ca_file: ...}}
  discovery: {discovery}  # true only if you do not install the ledchain integration
"""
_REMOTE_SETUP = """\
remote_setup: true  # chains are added and changed from Home Assistant, and kept beside the state
"""
_CHAIN = """\
chains:
  - name: {name}
    id: {chain_id}  # its address; keep it when you change the name
    chip: {chip}  # `ledchain chips` lists them
    count: {count}  # `ledchain identify` helps to count
    device: {device}
    keep_picture: true  # dimming, off and on leave a painting or an effect as it is
{part_keys}\
{device_keys}\
    # max_current_ma: 2000  # what the power supply can give
    # led_lights: 0-9       # LEDs that are lights of their own
    # segments:
    #   - {{name: Left, leds: 0-{middle}}}
"""
_BUS_KEYS = "    # color_order: grb      # if red, green and blue come out swapped\n"
_BOARD_KEYS = """\
    # start: 0              # the chain's first LED on the board
    # release: true         # the board is its own again while the chain is dark
"""
_NOT_IN_YAML = "\ufeff\ufffe\uffff"


def config_text(bridge_id: str, broker: dict[str, Any], chain: ChainAnswers | None, remote_setup: bool) -> str:
    parts = [_BRIDGE.format(id=_yaml(bridge_id), login=_login(broker), **_as_yaml(broker))]
    if remote_setup:
        parts.append(_REMOTE_SETUP)
    if chain:
        parts.append(_chain(chain))
    return "\n".join(parts)


def _login(broker: dict[str, Any]) -> str:
    if not broker["username"]:
        return "  # username: ledchain\n  # password: ..."
    return "\n".join(f"  {key}: {_yaml(broker[key])}" for key in ("username", "password") if broker[key])


def _chain(chain: ChainAnswers) -> str:
    fields = {
        "name": chain.name,
        "chain_id": id_from_name(chain.name) or "leds",
        "chip": chain.chip.id,
        "count": chain.led_count,
        "device": chain.device,
        "middle": (chain.led_count - 1) // 2,
    }
    device_keys = (bare_leds.KEY if chain.can_spread else "") + (_BOARD_KEYS if chain.is_on_a_board else _BUS_KEYS)
    return _CHAIN.format(part_keys=_part_keys(chain.chip), device_keys=device_keys, **_as_yaml(fields))


def _part_keys(chip: Chip) -> str:
    lines = []
    if chip.dies:
        lines.append("calibration: datasheet  # colour temperatures are mixed from this part's own dies")
    if chip.channels == 4:
        lines.append("# white_die: 3000K      # the white that the strip was sold with")
    if chip.has_two_whites:
        lines.append("# white_die: [2700, 6500]  # the two whites that the strip was sold with")
    if chip.volts != ChainSpec.volts:
        lines.append(f"# volts: {chip.volts:<15g}# if your strip takes another voltage")
    return "".join(f"    {line}\n" for line in lines)


def _as_yaml(fields: dict[str, Any]) -> dict[str, str]:
    return {key: _yaml(value) for key, value in fields.items()}


def _yaml(value: object) -> str:
    """JSON is YAML, except that YAML wants its own escapes for what cannot be printed."""
    text = json.dumps(value, ensure_ascii=False)
    return "".join(f"\\U{ord(char):08x}" if printable(char) != char or char in _NOT_IN_YAML else char for char in text)
