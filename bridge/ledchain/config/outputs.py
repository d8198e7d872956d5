"""A chain's outputs: those under `outputs`, or else the one that the chain's own keys describe."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from ledchain.chips.table import Chip
from ledchain.config import part, values
from ledchain.config.defaults import Defaults, refusing
from ledchain.config.device import DEFAULT_DEVICE, read_device
from ledchain.config.places import Places
from ledchain.config.section import Section
from ledchain.config.supply import SupplyReader
from ledchain.layout.spec import MAX_LEDS, MAX_OUTPUTS, ChainSpec, Dimming
from ledchain.output.base import BOARD_FPS, SIMULATED, BoardAddress, BoardSettings, ChainOutput, OutputSettings
from ledchain.output.splice import runs_of

KEYS = (
    *("device", "count", "reverse", "chip", "color_order", "speed_hz", "dimming", "white_balance", "calibration"),
    *("white_die", "volts", "max_current_ma", "supply", "start", "release"),
)


class OutputReader:
    """Remembers the places of earlier chains' outputs."""

    def __init__(self, path: Callable[[str], Path], bufsiz: int | None) -> None:
        self.boards: list[tuple[BoardAddress, Section]] = []  # each with the section that names it
        self._path = path
        self._places = Places(bufsiz)
        self._supplies = SupplyReader(path)

    def read(self, chain: Section, blank: ChainSpec) -> list[ChainOutput]:
        """At least one. `blank` has what the strips have in common."""
        defaults, sections = Defaults(chain), _sections(chain)
        outputs: list[ChainOutput] = []
        for section in sections:
            first = outputs[-1].leds.stop if outputs else 0
            outputs.append(self._output(section, defaults, blank, first))
        defaults.refuse_misfits(sections)
        if sections[0] is not chain and all("supply" in section for section in sections):
            SupplyReader(self._path).read(chain, SIMULATED, clocked=False)  # for its faults: it takes no line
        if all(output.strip.count for output in outputs):
            _check_count(chain, sections, outputs[-1].leds.stop)
        outputs = _paced(chain, outputs)
        section_of = {id(output): section for output, section in zip(outputs, sections, strict=True)}
        for run in runs_of(outputs):
            self._places.take(run, [section_of[id(output)] for output in run.outputs])
        return outputs

    def _output(self, section: Section, defaults: Defaults, blank: ChainSpec, first: int) -> ChainOutput:
        get = partial(defaults.get, section)
        defaults.overrides(section, "chip", values.chip)
        defaults.overrides(section, "device", partial(read_device, path=self._path))
        chip = defaults.holder_of(section, "chip").require("chip", values.chip, "ab-pl1515") or part.ANY_CHIP
        count = section.require("count", values.integer(1, MAX_LEDS), "60") or 0
        holder = defaults.holder_of(section, "device")
        device = holder.get(
            "device", partial(read_device, path=self._path), None if "device" in holder else DEFAULT_DEVICE
        )
        leveled = chip if isinstance(device, str) and chip is not part.ANY_CHIP and chip.has_level else None
        dimming = get("dimming", partial(_dimming, leveled=leveled), ChainSpec.dimming)
        usual_whites = ChainSpec.whites_kelvin if chip.has_two_whites else ()
        whites = get("white_die", partial(part.white_dies, chip=chip), usual_whites, listed=True)
        if isinstance(device, BoardAddress):
            self.boards.append((device, holder))
            settings = _on_board(section, defaults, device, chip)
            chip = chip.on_board()  # DDP has 8 bits a colour, and no more
            dimming = dimming if dimming is Dimming.SPREAD else Dimming.PWM
        else:
            settings = _on_bus(section, defaults, device, chip)
        supply = self._supplies.read(defaults.holder_of(section, "supply"), str(device or ""), clocked=not chip.pulses)
        strip = replace(
            blank,
            chip=chip,
            count=count,
            dimming=dimming,
            volts=get("volts", values.volts(1, 60), chip.volts),
            white_balance=get(
                "white_balance", partial(part.white_balance, chip=chip), ChainSpec.white_balance, listed=True
            ),
            calibration=get("calibration", partial(part.calibration, chip=chip), ChainSpec.calibration),
            max_current_ma=section.get("max_current_ma", partial(part.budget_ma, chip=chip, count=count), None),
        )
        settings = replace(settings, supply=supply, reverse=get("reverse", values.boolean, False))
        return ChainOutput(slice(first, first + count), part.with_white_dies(strip, whites), settings)


def _sections(chain: Section) -> list[Section]:
    sections = list(chain.sections("outputs", KEYS))
    if len(sections) > MAX_OUTPUTS:
        sections[MAX_OUTPUTS].fault("", f"is one more than the {MAX_OUTPUTS} outputs of a chain: make a second chain")
    if "outputs" in chain and not sections:
        chain.fault("outputs", "needs at least one, such as `- {device: /dev/spidev0.0, count: 60}`")
    return sections[:MAX_OUTPUTS] or [chain]


def _dimming(text: str, leveled: Chip | None) -> Dimming:
    """`leveled` is the output's part, if its 5-bit field is known to be in reach."""
    dimming = Dimming(values.choice(*map(str, Dimming))(text))
    if dimming is Dimming.SPREAD and leveled:
        raise ValueError(
            f"`spread` is for parts with no 5-bit field, and {leveled.id} has one, which dims deeper: remove it"
        )
    return dimming


def _on_bus(section: Section, defaults: Defaults, device: str | None, chip: Chip) -> OutputSettings:
    """A device that could not be read is None. It stands in nobody's way."""
    for key in ("start", "release") if device else ():
        defaults.get(section, key, refusing("is for a board, such as `device: ddp://wled.local`: remove it"), None)
    return OutputSettings(
        device=device or SIMULATED,
        speed_hz=defaults.get(section, "speed_hz", partial(part.speed_hz, chip=chip), chip.default_speed_hz),
        color_order=defaults.get(section, "color_order", partial(part.color_order, chip=chip), chip.order),
    )


def _on_board(section: Section, defaults: Defaults, address: BoardAddress, chip: Chip) -> OutputSettings:
    for key in ("speed_hz", "color_order"):
        defaults.get(section, key, refusing("is the board's own business: remove it, and set it on the board"), None)
    board = BoardSettings(
        address=address,
        start=defaults.get(section, "start", values.integer(0, 65535), 0),
        release=defaults.get(section, "release", values.boolean, False),
    )
    return OutputSettings(device=str(address), speed_hz=0, color_order="rgbw"[: chip.channels], board=board)


def _paced(chain: Section, outputs: list[ChainOutput]) -> list[ChainOutput]:
    """With the chain's `fps` and `refresh`. A board repeats its picture by itself."""
    fps = chain.get("fps", values.number(1, 1000), None)
    refresh_s = chain.get("refresh", values.seconds(0, 86400), OutputSettings.refresh_s)
    paced = []
    for output in outputs:
        if output.settings.board:
            settings = replace(output.settings, fps=fps or BOARD_FPS, refresh_s=0)
        else:
            settings = replace(output.settings, fps=fps or OutputSettings.fps, refresh_s=refresh_s)
        paced.append(output._replace(settings=settings))
    return paced


def _check_count(chain: Section, sections: list[Section], total: int) -> None:
    if sections[0] is chain:
        return
    if total > MAX_LEDS:
        chain.fault("outputs", f"have {total} LEDs, and a chain has at most {MAX_LEDS}: make a second chain")
    elif (count := chain.get("count", values.integer(1, MAX_LEDS), total)) != total:
        chain.fault("count", f"is {count}, but the outputs have {total} LEDs together: remove it, or correct theirs")
