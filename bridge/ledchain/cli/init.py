"""`ledchain init`."""

import contextlib
import json
import os
import stat
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ledchain import tasks
from ledchain.chips.table import Chip
from ledchain.cli import bare_leds
from ledchain.cli.board_names import typed_board
from ledchain.cli.options import DEFAULT_FILES, SERVICE_FILE
from ledchain.config import parse_config, values
from ledchain.config.address import parse_address
from ledchain.config.device import DEFAULT_DEVICE
from ledchain.config.reader import default_id
from ledchain.doctor import wled
from ledchain.doctor.boards import describe
from ledchain.doctor.broker import check_broker
from ledchain.errors import LedchainError, printable
from ledchain.layout.spec import MAX_LEDS, ChainSpec
from ledchain.names import id_from_name
from ledchain.output.base import BoardAddress

_TEMPLATE = """\
# After a change: `ledchain check`, then `sudo systemctl reload-or-restart ledchain` if it runs as a service.
id: {id}  # part of every topic

mqtt:
  host: {host}
  port: {port}
{login}
  tls: {tls}  # true, or {{ca_file: ...}}
  discovery: {discovery}  # true only if you do not install the ledchain integration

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
_CHIP_QUESTION = "Chip (`ledchain chips` lists them)"
_ASKED = ("chip", "count", "name", "host", "username")  # with all these flags, nothing is
_NOT_IN_YAML = "\ufeff\ufffe\uffff"


@click.command("init")
@click.option("-c", "--config", "file", type=click.Path(path_type=Path, dir_okay=False), help="The file to write.")
@click.option("--chip", help="One of `ledchain chips`.")
@click.option("--count", metavar="N", help="The number of LEDs.")
@click.option("--name", help="The chain's name.")
@click.option("--device", help=f"An SPI bus, or a board such as ddp://wled.local. Default: {DEFAULT_DEVICE}.")
@click.option("--bare/--diffused", default=None, help="How the LEDs are seen. Diffused 8-bit ones get dimming: spread.")
@click.option("--id", "bridge_id", help="The bridge's id. Default: the host name.")
@click.option("--host", help="The broker: a host, host:port, or a URL such as mqtts://broker.")
@click.option("--port", type=int, help="Default: 1883, or 8883 with --tls.")
@click.option("--username", help="The login. Its password is asked for, or comes from $LEDCHAIN_PASSWORD.")
@click.option("--tls", is_flag=True, help="Connect with TLS.")
@click.option("--discovery", is_flag=True, help="Announce the lights to Home Assistant's built-in MQTT integration.")
@click.option("--force", is_flag=True, help="Replace the file if it exists.")
def command(file: Path | None, force: bool, bare: bool | None, **flags: Any) -> None:
    """Write a config file. On a terminal, asks for what the flags leave open."""
    file = file or (SERVICE_FILE if os.access(SERVICE_FILE.parent, os.W_OK) else DEFAULT_FILES[0])
    if os.path.lexists(file) and not force and not (_can_ask() and click.confirm(f"Replace {file}?")):
        raise LedchainError(f"{file} exists, and is left as it is: use --force to replace it")
    asks = _can_ask() and any(flags[key] is None for key in _ASKED)
    board = _board(flags)
    offers = _offers(board) if board else {}
    chip = _answer(flags, "chip", _CHIP_QUESTION, values.chip, offers.get("chip"))
    chain = {
        "chip": chip.id,
        "count": _answer(flags, "count", "Number of LEDs", values.integer(1, MAX_LEDS), offers.get("count")),
        "name": _answer(flags, "name", "Name of the chain", values.name, offers.get("name", "LEDs")),
        "device": str(board or flags["device"] or DEFAULT_DEVICE),
    }
    can_spread = bool(board) or not chip.has_level
    device_keys = (bare_leds.KEY if can_spread else "") + (_BOARD_KEYS if board else _BUS_KEYS)
    while True:
        text = _config_text(flags, chain, chip, device_keys)
        config = parse_config(text.encode(), file)
        fact, fix = tasks.run(check_broker(config.mqtt, config.id))
        click.echo(printable(f"{fact}: {fix}" if fix else fact))
        if not (fix and _can_ask() and click.confirm("Enter the broker again?", default=True)):
            break
        flags |= {"host": None, "username": None}
    if can_spread and bare is None and asks:
        _write(file, text)  # a script that does not know the last question may hang up on it
        bare = bare_leds.ask()
    _write(file, bare_leds.with_spread(text) if bare is False else text)
    click.echo(printable(f"Wrote {file}. `ledchain doctor` checks the rest."))


def _board(flags: dict[str, Any]) -> BoardAddress | None:
    """The first question takes a board or a chip, so that a bus needs no question more. A chip goes into `flags`."""
    if flags["device"] is not None:
        board: BoardAddress | None = _answer(flags, "device", "", typed_board)
        return board
    if flags["chip"] is not None or not _can_ask():
        return None
    first: BoardAddress | Chip = _answer(flags, "chip", f"{_CHIP_QUESTION}, or a WLED board's address", _chip_or_board)
    if isinstance(first, BoardAddress):
        return first
    flags["chip"] = first.id
    return None


def _chip_or_board(text: str) -> Chip | BoardAddress:
    try:
        return values.chip(text)
    except ValueError:
        if board := typed_board(text):
            return board
        raise


def _offers(board: BoardAddress) -> dict[str, str]:
    """Default answers, from those of the board's that a config can hold."""
    answer = wled.ask([board.host])[board.host]
    fact, fix = describe(board, answer)
    click.echo(printable(f"{fact}: {fix}" if fix else fact))
    if answer.outcome is not wled.Outcome.WLED:
        return {}
    offers = {"chip": "sk6812-rgbw" if answer.has_white else "ws2812b"}
    if 1 <= answer.count <= MAX_LEDS:
        offers["count"] = str(answer.count)
    with contextlib.suppress(ValueError):
        if (name := values.name(answer.name)) and name == printable(name):
            offers["name"] = name
    return offers


def _can_ask() -> bool:
    return sys.stdin.isatty()


def _answer(
    flags: dict[str, Any], key: str, question: str, read: Callable[[str], Any], default: str | None = None
) -> Any:
    def checked(text: str) -> Any:
        try:
            return read(text)
        except ValueError as error:
            raise click.BadParameter(f"that {error}", param_hint=f"--{key}") from None

    if flags[key] is not None:
        return checked(flags[key])
    if _can_ask():
        return click.prompt(question, default, value_proc=checked, show_default=bool(default))
    if default is None:
        raise click.UsageError(f"There is no terminal to ask on: give --{key}.")
    return checked(default)


def _config_text(flags: dict[str, Any], chain: dict[str, Any], chip: Chip, device_keys: str) -> str:
    question = "MQTT broker (often homeassistant.local)"
    broker = _answer(flags, "host", question, lambda text: _broker(text, flags["port"], flags["tls"]), "127.0.0.1")
    login = "  # username: ledchain\n  # password: ..."
    if username := _answer(flags, "username", "MQTT username, or none", str.strip, ""):
        login = f"  username: {_yaml(username)}"
        password = os.environ.get("LEDCHAIN_PASSWORD")
        if password is None and _can_ask():
            password = click.prompt("MQTT password", "", hide_input=True, show_default=False)
        if password:
            login += f"\n  password: {_yaml(password)}"
    fields = {
        **chain,
        "id": flags["bridge_id"] or default_id(),
        "chain_id": id_from_name(chain["name"]) or "leds",
        **broker,
        "discovery": flags["discovery"],
        "middle": (chain["count"] - 1) // 2,
    }
    return _TEMPLATE.format(
        login=login,
        part_keys=_part_keys(chip),
        device_keys=device_keys,
        **{key: _yaml(value) for key, value in fields.items()},
    )


def _broker(text: str, port: int | None, tls: bool) -> dict[str, Any]:
    """The keys for an address. The port and TLS get their own, which are there to be edited."""
    address = parse_address(text)
    if port is not None and address.port not in (None, port):
        raise ValueError("has another port than --port: leave one out")
    if tls and address.tls is False:
        raise ValueError("has no TLS, against --tls: start it with mqtts:// or wss://")
    tls, host = tls or bool(address.tls), address.host
    if address.websocket_path:
        bracketed = f"[{host}]" if ":" in host else host
        host = f"{'wss' if tls else 'ws'}://{bracketed}{address.websocket_path}"
    return {"host": host, "port": (address.port or address.usual_port(tls)) if port is None else port, "tls": tls}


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


def _yaml(value: object) -> str:
    """JSON is YAML, except that YAML wants its own escapes for what cannot be printed."""
    text = json.dumps(value, ensure_ascii=False)
    return "".join(f"\\U{ord(char):08x}" if printable(char) != char or char in _NOT_IN_YAML else char for char in text)


def _write(file: Path, text: str) -> None:
    try:
        with tempfile.NamedTemporaryFile("w", encoding="utf-8", dir=file.parent, delete=False) as draft:
            draft.write(text)
        # It may hold a password. In the service's folder it gets that folder's group, which has to read it.
        Path(draft.name).chmod(0o640 if file.parent.stat().st_mode & stat.S_ISGID else 0o600)
        Path(draft.name).replace(file)
    except OSError as error:
        raise LedchainError(f"cannot write {file}: {error.strerror}") from None
