"""Whether the boards are there, and the settings of WLED that would spoil a stream.

LEDs that stay dark, flicker or land in the wrong place are a fault. Changed colours or brightness are a warning.
"Receive UDP realtime" and the DMX mode are not looked at: WLED takes DDP whatever they say.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ledchain.chips.frame import MAX_LEVEL, MAX_PWM, Frame
from ledchain.chips.table import find_chip
from ledchain.config import ChainConfig, Config
from ledchain.doctor import Finding, wled
from ledchain.doctor.labels import label_of
from ledchain.doctor.wled import Answer, Outcome, number, value
from ledchain.errors import quoted
from ledchain.output.base import DDP_PORT, BoardAddress, BoardSettings, ChainOutput
from ledchain.output.boards.board import REPEAT_S
from ledchain.output.budget import estimate_ma

_SYNC, _LEDS = "Config > Sync Interfaces", "Config > LED & Hardware (or LED Preferences)"
_LEAST_TIMEOUT_MS = 1500 * REPEAT_S
_ENDLESS_TIMEOUT_MS = 65000
_WHITE_BY_OUTPUT = 255  # as the global mode of auto white
_USUAL_LED_MA, _WS2815_MODEL, _WS2815_MA = 55, 255, 12  # what WLED reckons for a white LED


class _Use(NamedTuple):
    """An output on a board."""

    chain: ChainConfig
    output: ChainOutput
    board: BoardSettings

    @property
    def label(self) -> str:
        return label_of(self.chain, [self.output])


def check_boards(config: Config) -> tuple[list[Finding], list[Finding]]:
    """The findings, and the warnings."""
    boards = _uses_by_board(config)
    answers = wled.ask(address.host for address in boards)
    findings: list[Finding] = []
    warnings: list[Finding] = []
    for address, uses in boards.items():
        answer = answers[address.host]
        (warnings if answer.outcome is Outcome.SILENT else findings).append(describe(address, answer))
        if answer.outcome is Outcome.WLED:
            findings += [Finding(f"Board {address}: {fact}", fix) for fact, fix in _faults(answer, uses)]
            warnings += [Finding(f"Board {address}: {fact}", fix) for fact, fix in _warnings(answer, uses)]
    return findings, warnings


def spoiling_settings(config: Config) -> list[Finding]:
    """Of the boards that answer as WLED. One that takes DDP on another port is something else, and is not asked."""
    boards = {address: uses for address, uses in _uses_by_board(config).items() if address.port == DDP_PORT}
    answers = wled.ask(address.host for address in boards)
    return [
        Finding(f"Board {address}: {fact}", fix)
        for address, uses in boards.items()
        if (answer := answers[address.host]).outcome is Outcome.WLED and answer.cfg and answer.state
        for fact, fix in (*_faults(answer, uses), *_warnings(answer, uses))
    ]


def _uses_by_board(config: Config) -> dict[BoardAddress, list[_Use]]:
    boards: dict[BoardAddress, list[_Use]] = {}
    for chain in config.chains:
        for output in chain.outputs:
            if board := output.settings.board:
                boards.setdefault(board.address, []).append(_Use(chain, output, board))
    return boards


def describe(address: BoardAddress, answer: Answer) -> Finding:
    white = "with" if answer.has_white else "no"
    fact, fix = {
        Outcome.NOT_FOUND: (
            f"its name is not found, or not within {wled.LIMIT_S:g} s",
            "check the name and that the board is on, or give its IP address",
        ),
        Outcome.UNREACHABLE: ("it cannot be reached", "check its address, that it is on, and this machine's network"),
        Outcome.SILENT: (
            f"no answer over HTTP in {wled.LIMIT_S:g} s",
            "that is fine if it only speaks DDP; if it runs WLED, check its address and that it is on",
        ),
        Outcome.NOT_WLED: ("it does not answer as WLED, which is fine if it only speaks DDP", ""),
        Outcome.WLED: (f"WLED {quoted(answer.name)}, {answer.count} LEDs, {white} white channel", ""),
    }[answer.outcome]
    return Finding(f"Board {address}: {fact}", fix)


def _faults(answer: Answer, uses: Sequence[_Use]) -> Iterator[Finding]:
    for use in uses:
        strip, start = use.output.strip, use.board.start
        if start + strip.count > answer.count:
            yield Finding(
                f"it has {answer.count} LEDs, but {use.label} takes LEDs {start}-{start + strip.count - 1}",
                f"lower `count` or `start`, or raise Length in its {_LEDS}",
            )
        if strip.chip.channels == 4 and not answer.has_white:
            yield Finding(
                f"it has no white channel, so it drops the white of {strip.chip.id} ({use.label})",
                f"set `chip` to a part without white, or choose an RGBW type in its {_LEDS}",
            )
    live = value(answer.cfg, "if.live")
    channels = max(use.output.strip.chip.channels for use in uses)
    dmx_address, offset = number(live, "dmx.addr") or 0, number(live, "offset") or 0
    if (shift := dmx_address // channels) + offset:
        if shift:
            yield Finding(
                f"its DMX start address of {dmx_address} moves the picture by {shift} LEDs",
                f"set DMX start address to 1 in its {_SYNC}; `start` places an output",
            )
        if offset:
            yield Finding(
                f"its LED offset moves the picture by {offset} LEDs",
                f"set Realtime LED offset to 0 in its {_SYNC}; `start` places an output",
            )
    if number(answer.state, "lor"):
        yield Finding(
            "its live override is on, so it ignores the stream", "end the override on its main page, or reboot it"
        )
    if (timeout_ms := _timeout_ms(answer)) is not None and timeout_ms < _LEAST_TIMEOUT_MS:
        yield Finding(
            f"it leaves a stream after {timeout_ms} ms, and a still picture comes only every {REPEAT_S:g} s",
            f"set Timeout to 2500 ms under Realtime in its {_SYNC}",
        )


def _warnings(answer: Answer, uses: Sequence[_Use]) -> Iterator[Finding]:
    if (port := uses[0].board.address.port) != DDP_PORT:
        yield Finding(
            f"WLED takes DDP on port {DDP_PORT}, not {port}", "remove the port from `device`, unless it is forwarded"
        )
    live = value(answer.cfg, "if.live")
    if not (live and answer.state):
        yield Finding("it did not give all its settings, so those are not checked", "run this again")
    if number(live, "mso"):
        yield Finding(
            "it keeps the stream within its main segment, and counts LEDs from there",
            f"turn off Use main segment only in its {_SYNC}",
        )
    if _timeout_ms(answer) == _ENDLESS_TIMEOUT_MS and any(use.board.release for use in uses):
        yield Finding(
            "it never leaves a stream, so `release` does nothing",
            f"set Timeout to 2500 ms under Realtime in its {_SYNC}",
        )
    if number(live, "maxbri") == 0:
        now = f", now {brightness} of 255" if (brightness := number(answer.state, "bri")) else ""
        yield Finding(f"it dims the stream by its own brightness{now}", f"turn on Force max brightness in its {_SYNC}")
    if number(live, "no-gc") == 0 and number(answer.cfg, "light.gc.col") != 1:
        yield Finding(
            "it adds gamma to a stream that has it already",
            f"turn on Disable realtime gamma correction in its {_SYNC}",
        )
    if number(answer.cfg, "hw.led.cct"):
        yield Finding("it tints the stream", f"turn off White Balance correction in its {_LEDS}")
    yield from _white_warnings(answer, uses)
    yield from _limit_warnings(answer, uses)


def _white_warnings(answer: Answer, uses: Sequence[_Use]) -> Iterator[Finding]:
    if not answer.has_white:
        return
    if all(use.output.strip.chip.channels == 3 for use in uses):
        yield Finding(
            "it has a white channel, and the config's `chip` has none",
            "if these LEDs have a white die, set `chip` to such a part, as sk6812-rgbw is",
        )
        return
    if any((part := find_chip(use.output.strip.chip.id)) and part.has_two_whites for use in uses):
        if number(answer.cfg, "hw.led.cr"):
            yield Finding(
                "it shares white between the two dies by the colour", f"turn off Calculate CCT from RGB in its {_LEDS}"
            )
        if number(answer.cfg, "hw.led.cb"):
            yield Finding("it does not give each white die half of the white", f"set CCT blending to 0 in its {_LEDS}")
    mode = number(answer.cfg, "hw.led.rgbwm")
    if any(number(bus, "rgbwm") for bus in _buses(answer)) if mode in (None, _WHITE_BY_OUTPUT) else mode:
        yield Finding(
            "it works out the white channel by itself, in place of the stream's",
            f"set Auto-calculate W channel, and its global override, to None in its {_LEDS}",
        )


def _limit_warnings(answer: Answer, uses: Sequence[_Use]) -> Iterator[Finding]:
    buses = [bus for bus in _buses(answer) if number(bus, "ledma") != 0]  # 0 turns a bus's limiter off
    if _buses(answer) and not buses:
        return
    limit_ma = number(answer.cfg, "hw.led.maxpwr") or sum(number(bus, "maxpwr") or 0 for bus in buses)
    each_ma = [number(bus, "ledma") or _USUAL_LED_MA for bus in buses]
    led_ma = max((_WS2815_MA if ma == _WS2815_MODEL else ma for ma in each_ma), default=_USUAL_LED_MA)
    most_ma = led_ma * sum(use.output.strip.count * _share_of_white(use) for use in uses)
    if 0 < limit_ma < most_ma:
        yield Finding(
            f"its limit of {limit_ma} mA dims bright pictures, for which it reckons up to {most_ma:.0f} mA",
            f"lower `max_current_ma`, which dims the whole chain alike, or, if the supply gives more, raise Maximum "
            f"PSU Current in its {_LEDS}",
        )


def _share_of_white(use: _Use) -> float:
    """How much of full white the budgets let through."""
    chip, count = use.output.strip.chip, use.output.strip.count
    pwm = np.full((chip.channels, count), MAX_PWM, np.uint8)
    white_ma = estimate_ma(chip, Frame(np.full(count, MAX_LEVEL, np.uint8), pwm, np.zeros(count, bool)))
    return min(filter(None, (white_ma, use.output.strip.max_current_ma, use.chain.spec.max_current_ma))) / white_ma


def _buses(answer: Answer) -> list[object]:
    buses = value(answer.cfg, "hw.led.ins")
    return buses if isinstance(buses, list) else []


def _timeout_ms(answer: Answer) -> float | None:
    tenths = number(answer.cfg, "if.live.timeout")
    return None if tenths is None else tenths * 100
