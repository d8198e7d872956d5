"""The `chains` section."""

from collections.abc import Callable
from pathlib import Path

from ledchain.chips import transfer
from ledchain.chips.table import Chip
from ledchain.config import part, values
from ledchain.config.ddp import DdpReader
from ledchain.config.model import ChainConfig
from ledchain.config.section import Section
from ledchain.config.supply import SupplyReader
from ledchain.layout.led_lists import LedList
from ledchain.layout.spec import MAX_BRIDGE_LEDS, MAX_LEDS, MAX_LIGHTS, MAX_RANGES, ChainSpec, Dimming, Segment
from ledchain.light.command import MAX_TRANSITION_S
from ledchain.names import id_from_name
from ledchain.output.base import SIMULATED, OutputSettings
from ledchain.output.spi import bus_of

DEFAULT_DEVICE = "/dev/spidev0.0"

KEYS = (
    *("name", "id", "chip", "count", "device", "speed_hz", "color_order", "dimming", "gamma"),
    *("white_balance", "led_lights", "power_on", "on_exit", "transition", "fps", "refresh", "segments"),
    *("max_current_ma", "ddp", "keep_picture", "unused", "supply", "volts", "calibration", "white_die"),
)
_SEGMENT_KEYS = ("name", "id", "leds")


class ChainReader:
    """Reads chains one after another, and remembers what no two of them may share."""

    def __init__(self, path: Callable[[str], Path], bufsiz: int | None) -> None:
        self._path = path
        self._bufsiz = bufsiz
        self._ids: dict[str, int] = {}
        self._buses: dict[str, int] = {}
        self._ddp = DdpReader()
        self._supplies = SupplyReader(path)
        self._lights = self._leds = self._ranges = 0

    @property
    def full(self) -> bool:
        return self._lights > MAX_LIGHTS or self._ranges > MAX_RANGES

    def read(self, section: Section) -> ChainConfig:
        name, chain_id = _name_and_id(section, "Desk", self._ids)
        chip = section.require("chip", values.chip, "ab-pl1515") or part.ANY_CHIP
        count = section.require("count", values.integer(1, MAX_LEDS), "60")
        led_lights = section.get("led_lights", lambda text: _led_lights(text, count), (), listed=True)
        self._count_lights(section, "led_lights", 1 + len(led_lights))
        self._leds += count or 0
        if self._leds > MAX_BRIDGE_LEDS:
            section.fault("count", f"takes the bridge past {MAX_BRIDGE_LEDS} LEDs: run this chain in another bridge")
        output = self._output(section, chip)
        if count:
            self._check_one_transfer(section, chip, count, output)
        spec = ChainSpec(
            id=chain_id,
            name=name,
            chip=chip,
            count=count or 0,
            place=max(len(self._ids) - 1, 0),
            volts=section.get("volts", values.volts(1, 60), chip.volts),
            dimming=Dimming(section.get("dimming", values.choice(*map(str, Dimming)), ChainSpec.dimming)),
            gamma=section.get("gamma", values.number(0.5, 5), ChainSpec.gamma),
            white_balance=section.get("white_balance", _white_balance, ChainSpec.white_balance, listed=True),
            calibration=section.get("calibration", lambda text: part.calibration(text, chip), ChainSpec.calibration),
            white_die_kelvin=section.get("white_die", lambda text: part.white_die_kelvin(text, chip), None),
            transition_s=section.get("transition", values.seconds(0, MAX_TRANSITION_S), 0),
            max_current_ma=section.get("max_current_ma", lambda text: part.budget_ma(text, chip, count or 0), None),
            segments=self._segments(section, count or MAX_LEDS),
            led_lights=led_lights,
            unused=section.get("unused", values.leds(count or MAX_LEDS), (), listed=True),
            keep_picture=section.get("keep_picture", values.boolean, False),
        )
        power_on, power_on_preset = _power_on(section)
        return ChainConfig(
            spec=spec,
            output=output,
            ddp=self._ddp.read(section),
            power_on=power_on,
            power_on_preset=power_on_preset,
            on_exit=section.get("on_exit", values.choice("keep", "off"), ChainConfig.on_exit),
        )

    def _count_lights(self, section: Section, key: str, lights: int) -> None:
        self._lights += lights
        if self._lights > MAX_LIGHTS:
            section.fault(key, f"takes the bridge past {MAX_LIGHTS} lights: list fewer LEDs or segments")

    def _segments(self, chain: Section, count: int) -> tuple[Segment, ...]:
        segments: list[Segment] = []
        ids: dict[str, int] = {}
        for section in chain.sections("segments", _SEGMENT_KEYS):
            if self.full:
                break
            self._count_lights(section, "", 1)
            name, segment_id = _name_and_id(section, "Left", ids, segment=True)
            if segment_id.isdigit():
                section.fault("id", f"{segment_id!r} is the address of an LED: give an `id` with a letter in it")
            leds = section.require("leds", lambda text: LedList.of_text(text, count), "0-29", listed=True)
            self._ranges += len(leds.runs) if leds else 0
            if self._ranges > MAX_RANGES:
                section.fault("leds", f"takes the bridge's segments past {MAX_RANGES} ranges: list fewer")
            segments.append(Segment(id=segment_id, name=name, leds=leds or ()))
        return tuple(segments)

    def _output(self, section: Section, chip: Chip) -> OutputSettings:
        device = section.get("device", self._device, DEFAULT_DEVICE)
        if device != SIMULATED:
            if (bus := bus_of(device)) in self._buses:
                section.fault(
                    "device",
                    f"{device} is the same wire as the chain on line {self._buses[bus]}: give each chain a bus "
                    "of its own, such as /dev/spidev1.0, or make them segments of one chain",
                )
            self._buses.setdefault(bus, section.line("device"))
        return OutputSettings(
            device=device,
            speed_hz=section.get("speed_hz", lambda text: part.speed_hz(text, chip), chip.default_speed_hz),
            color_order=section.get("color_order", lambda text: part.color_order(text, chip), chip.order),
            fps=section.get("fps", values.number(1, 1000), OutputSettings.fps),
            refresh_s=section.get("refresh", values.seconds(0, 86400), OutputSettings.refresh_s),
            supply=self._supplies.read(section, device, clocked=not chip.pulses),
        )

    def _device(self, text: str) -> str:
        if text.strip().lower() == SIMULATED:
            return SIMULATED
        if "/" not in text:
            raise ValueError(f"must be a path such as {DEFAULT_DEVICE}, or `{SIMULATED}`")
        return str(self._path(text))

    def _check_one_transfer(self, section: Section, chip: Chip, count: int, output: OutputSettings) -> None:
        if not chip.needs_one_transfer:
            return
        if count > (most := transfer.max_count(chip, output.speed_hz)):
            section.fault("count", f"one SPI transfer holds at most {most} {chip.id} LEDs: use a shorter chain")
        elif self._bufsiz and output.device != SIMULATED:
            most = transfer.max_count(chip, output.speed_hz, self._bufsiz)
            if count > most:
                section.fault(
                    "count",
                    f"a frame for {chip.id} cannot be split, and this machine's SPI buffer of {self._bufsiz} bytes "
                    f"holds {most} LEDs: add spidev.bufsiz=65536 to the one line of "
                    "/boot/firmware/cmdline.txt, and reboot",
                )


def _name_and_id(section: Section, example: str, taken: dict[str, int], *, segment: bool = False) -> tuple[str, str]:
    name = section.require("name", values.name, example) or ""
    key = "id" if "id" in section else "name"
    chosen = section.get("id", values.identifier, "") if key == "id" else id_from_name(name, segment=segment)
    if chosen in taken:
        section.fault(key, f"the id {chosen!r} is already used on line {taken[chosen]}: give another `id`")
    elif chosen:
        taken[chosen] = section.line(key)
    elif name and key == "name":
        section.fault(key, "has no letters to make an id from: add an `id` of a-z and 0-9")
    return name, chosen


def _power_on(chain: Section) -> tuple[str, str | None]:
    if chain.is_mapping("power_on"):
        return ChainConfig.power_on, chain.section("power_on", ("preset",)).require("preset", values.name, "Evening")
    return chain.get("power_on", values.choice("restore", "on", "off"), ChainConfig.power_on), None


def _led_lights(text: str, count: int | None) -> tuple[int, ...]:
    every = values.BOOLEANS.get(text.strip().lower()) if text else False
    if every is None:
        return values.leds(count or MAX_LEDS)(text)
    return tuple(range(count or 0)) if every else ()


def _white_balance(text: str) -> tuple[float, ...]:
    parts = text.split(",")
    if len(parts) not in (3, 4):
        raise ValueError("must be three numbers (red, green, blue), or four with white")
    return (*map(values.number(0.01, 1, " for each channel"), parts), 1)[:4]
