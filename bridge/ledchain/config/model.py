"""A checked configuration."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ledchain.ddp.listener import DdpSettings
from ledchain.layout.spec import ChainSpec
from ledchain.mqtt.settings import MqttSettings
from ledchain.output.base import ChainOutput, OutputSettings, SupplySettings


@dataclass(frozen=True, kw_only=True)
class ChainConfig:
    spec: ChainSpec
    output: OutputSettings  # the first
    more_outputs: tuple[OutputSettings, ...] = ()  # for the rest of `spec.strips`
    ddp: DdpSettings | None = None
    power_on: str = "restore"
    power_on_preset: str | None = None  # shown over what is restored
    on_exit: str = "keep"

    @property
    def outputs(self) -> list[ChainOutput]:
        pairs = zip(self.spec.each_strip(), (self.output, *self.more_outputs), strict=True)
        return [ChainOutput(leds, strip, settings) for (leds, strip), settings in pairs]

    @property
    def supplies(self) -> list[SupplySettings]:
        return [settings.supply for settings in (self.output, *self.more_outputs) if settings.supply]


class Source(NamedTuple):
    """What a config was read from. Made chains are read beside it, so that the same rules hold between them."""

    raw: bytes
    file: Path
    bufsiz: int | None


@dataclass(frozen=True, kw_only=True)
class Config:
    id: str
    name: str
    state_dir: Path
    mqtt: MqttSettings
    discovery_prefix: str | None = None  # None while discovery is off
    chains: tuple[ChainConfig, ...]
    effects_dir: Path | None = None
    remote_setup: bool = False
    source: Source | None = field(default=None, repr=False, compare=False)  # only with `remote_setup`
