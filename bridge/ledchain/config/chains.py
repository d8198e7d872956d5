"""The `chains` section."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from ledchain import moved
from ledchain.config import outputs, part, values
from ledchain.config.ddp import DdpReader
from ledchain.config.model import ChainConfig
from ledchain.config.section import Section
from ledchain.layout.led_lists import LedList
from ledchain.layout.spec import MAX_BRIDGE_LEDS, MAX_LEDS, MAX_LIGHTS, MAX_RANGES, ChainSpec, Dimming, Segment
from ledchain.layout.sweep import BY_SEGMENTS, MAX_SWEEP_S, Origin, Steps, Sweep
from ledchain.light.command import MAX_TRANSITION_S
from ledchain.names import id_from_name

__getattr__ = moved.names_from(__name__)

KEYS = (
    *("name", "id", "chip", "count", "device", "speed_hz", "color_order", "dimming", "gamma"),
    *("white_balance", "led_lights", "power_on", "on_exit", "transition", "fps", "refresh", "segments"),
    *("max_current_ma", "ddp", "keep_picture", "unused", "supply", "volts", "calibration", "white_die"),
    *("outputs", "reverse", "start", "release", "sweep", "sweep_from", "sweep_steps"),
)
_SEGMENT_KEYS = ("name", "id", "leds")


class ChainReader:
    """Reads chains one after another, and remembers what no two of them may share."""

    def __init__(self, path: Callable[[str], Path], bufsiz: int | None) -> None:
        self._ids: dict[str, str] = {}
        self._ddp = DdpReader()
        self._outputs = outputs.OutputReader(path, bufsiz)
        self._lights = self._leds = self._ranges = 0

    @property
    def full(self) -> bool:
        return self._lights > MAX_LIGHTS or self._ranges > MAX_RANGES

    def read(self, section: Section) -> ChainConfig:
        name, chain_id = _name_and_id(section, "Desk", self._ids)
        gamma = section.get("gamma", values.number(0.5, 5), ChainSpec.gamma)
        blank = ChainSpec(id=chain_id, name=name, chip=part.ANY_CHIP, count=0, gamma=gamma)
        chain_outputs = self._outputs.read(section, blank)
        spec = _joined(section, [output.strip for output in chain_outputs])
        count = spec.count if all(output.strip.count for output in chain_outputs) else None
        led_lights = section.get("led_lights", lambda text: _led_lights(text, count), (), listed=True)
        self._count_lights(section, "led_lights", 1 + len(led_lights))
        self._leds += spec.count
        if self._leds > MAX_BRIDGE_LEDS:
            section.fault("count", f"takes the bridge past {MAX_BRIDGE_LEDS} LEDs: run this chain in another bridge")
        spec = replace(
            spec,
            place=max(len(self._ids) - 1, 0),
            transition_s=section.get("transition", values.seconds(0, MAX_TRANSITION_S), 0),
            sweep=_sweep(section),
            segments=self._segments(section, count or MAX_LEDS),
            led_lights=led_lights,
            unused=section.get("unused", values.leds(count or MAX_LEDS), (), listed=True),
            keep_picture=section.get("keep_picture", values.boolean, False),
        )
        power_on, power_on_preset = _power_on(section)
        return ChainConfig(
            spec=spec,
            output=chain_outputs[0].settings,
            more_outputs=tuple(output.settings for output in chain_outputs[1:]),
            ddp=self._ddp.read(section),
            power_on=power_on,
            power_on_preset=power_on_preset,
            on_exit=section.get("on_exit", values.choice("keep", "off"), ChainConfig.on_exit),
        )

    def finish(self) -> None:
        """Check what needs all the chains."""
        for address, section in self._outputs.boards:
            self._ddp.refuse_own_port(address, section)

    def _count_lights(self, section: Section, key: str, lights: int) -> None:
        self._lights += lights
        if self._lights > MAX_LIGHTS:
            section.fault(key, f"takes the bridge past {MAX_LIGHTS} lights: list fewer LEDs or segments")

    def _segments(self, chain: Section, count: int) -> tuple[Segment, ...]:
        segments: list[Segment] = []
        ids: dict[str, str] = {}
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


def _joined(chain: Section, strips: Sequence[ChainSpec]) -> ChainSpec:
    """The chain that these strips make, with its budget for all of them."""
    spec = strips[0]
    if "outputs" not in chain:
        return spec
    parts = [(strip.chip, strip.count) for strip in strips]
    max_ma = chain.get("max_current_ma", partial(part.shared_budget_ma, parts=parts), None)
    if len(strips) == 1:
        return replace(spec, max_current_ma=min(filter(None, (max_ma, spec.max_current_ma)), default=None))
    return replace(
        max(strips, key=lambda strip: strip.chip.channels),
        count=min(sum(strip.count for strip in strips), MAX_LEDS),
        dimming=spec.dimming if all(strip.dimming is spec.dimming for strip in strips) else Dimming.FINE,
        white_balance=ChainSpec.white_balance,
        max_current_ma=max_ma,
        strips=tuple(strips),
    )


def _name_and_id(section: Section, example: str, taken: dict[str, str], *, segment: bool = False) -> tuple[str, str]:
    name = section.require("name", values.name, example) or ""
    key = "id" if "id" in section else "name"
    chosen = section.get("id", values.identifier, "") if key == "id" else id_from_name(name, segment=segment)
    if chosen in taken:
        section.fault(key, f"the id {chosen!r} is already used {taken[chosen]}: give another `id`")
    elif chosen:
        taken[chosen] = section.where(key)
    elif name and key == "name":
        section.fault(key, "has no letters to make an id from: add an `id` of a-z and 0-9")
    return name, chosen


def _sweep(chain: Section) -> Sweep:
    origin = chain.get("sweep_from", values.choice(*Origin), None)
    seconds, steps = chain.get("sweep", values.seconds(0, MAX_SWEEP_S), None), chain.get("sweep_steps", _steps, None)
    return Sweep(seconds, Origin(origin) if origin else None, steps)


def _steps(text: str) -> Steps:
    if text.strip().lower() == BY_SEGMENTS:
        return BY_SEGMENTS
    try:
        return values.integer(1, MAX_LEDS)(text)
    except ValueError as error:
        raise ValueError(f"{error}, or `segments`") from None


def _power_on(chain: Section) -> tuple[str, str | None]:
    if chain.is_mapping("power_on"):
        return ChainConfig.power_on, chain.section("power_on", ("preset",)).require("preset", values.name, "Evening")
    return chain.get("power_on", values.choice("restore", "on", "off"), ChainConfig.power_on), None


def _led_lights(text: str, count: int | None) -> tuple[int, ...]:
    every = values.BOOLEANS.get(text.strip().lower()) if text else False
    if every is None:
        return values.leds(count or MAX_LEDS)(text)
    return tuple(range(count or 0)) if every else ()
