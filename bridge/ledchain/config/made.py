"""Chains that messages have made. They go through the config's own reader, after the chains of its file."""

import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import NamedTuple

import yaml

from ledchain.config import chains, reader
from ledchain.config.document import Fault, compose
from ledchain.config.model import ChainConfig, Source
from ledchain.config.section import Section
from ledchain.errors import KeysError, quoted
from ledchain.output.base import SIMULATED, SupplySettings
from ledchain.storage.made_chains import Keys

NO_SUCH_BUS = "is not an SPI bus of this machine"

_DEFAULTS = {"keep_picture": True}
_DEEPEST = 10  # far more than any key needs
_MOST_FAULTS = 20
_NO_MARK = yaml.Mark("", 0, 0, 0, None, 0)


class Fitted(NamedTuple):
    chains: dict[str, ChainConfig]  # the made ones that fit, by id
    set_aside: dict[str, str]  # why the others do not


class MadeReader:
    """Reads one made chain after another. Each has the first say over those after it."""

    _reader: chains.ChainReader
    _is_spoilt: bool

    def __init__(self, source: Source, buses: Collection[str]) -> None:
        self._source = source
        self._root = compose(source.raw, str(source.file))
        self._buses = buses
        self._taken: list[Keys] = []
        self._begin()

    def fit(self, made: Mapping[str, Keys]) -> Fitted:
        fitted = Fitted({}, {})
        for chain_id, keys in made.items():
            try:
                fitted.chains[chain_id] = self.read(keys | {"id": chain_id})
            except KeysError as error:
                fitted.set_aside[chain_id] = str(error)
        return fitted

    def read(self, keys: Keys) -> ChainConfig:
        """Raises KeysError."""
        if self._is_spoilt:
            self._begin()
        path = f"made[{len(self._taken)}]"
        chain = self._reader.read(_section(keys, path, self._faults))
        self._reader.finish()
        found = [_at_own_key(fault, path) for fault in self._faults] + _foreign_paths(chain, keys, self._buses)
        if found:
            self._is_spoilt = True
            raise KeysError(list(dict.fromkeys(found))[:_MOST_FAULTS])
        self._taken.append(keys)
        return chain

    def _begin(self) -> None:
        """The config's reader cannot take back what a refused chain has claimed, so it starts again."""
        self._is_spoilt = False
        self._faults: list[Fault] = []
        self._reader = chains.ChainReader(reader.path_reader(self._source.file), self._source.bufsiz)
        root = Section(self._root, "", reader.KEYS, self._faults, where=lambda line: f"on line {line} of the config")
        for section in root.sections("chains", chains.KEYS):
            self._reader.read(section)
        for number, keys in enumerate(self._taken):
            self._reader.read(_section(keys, f"made[{number}]", self._faults))
        self._faults.clear()


def supplies_of(made: Mapping[str, Keys]) -> list[SupplySettings]:
    """Also of the chains that are set aside, which may have left theirs on."""
    read = (chains.ChainReader(Path, None).read(_section(keys, "", [])) for keys in made.values())
    return [supply for chain in read for supply in chain.supplies if _is_gpio_chip(supply.chip)]


def _section(keys: Keys, path: str, faults: list[Fault]) -> Section:
    given = {key: value for key, value in keys.items() if value is not None}
    where = f"in the set-up of {quoted(given.get('name', ''))}"
    return Section(_node(_DEFAULTS | given, _DEEPEST), path, chains.KEYS, faults, where=lambda _: where)


def _node(value: object, depth: int) -> yaml.Node:
    """As YAML would give it. Null is a key that is not given."""
    if isinstance(value, dict):
        given = (item for item in value.items() if item[1] is not None and depth)
        pairs = [(_node(key, 0), _node(inner, depth - 1)) for key, inner in given]
        return yaml.MappingNode("tag:yaml.org,2002:map", pairs, _NO_MARK)
    if isinstance(value, list):
        return yaml.SequenceNode("tag:yaml.org,2002:seq", [_node(item, depth - 1) for item in value if depth], _NO_MARK)
    text = str(value).lower() if isinstance(value, bool) else "" if value is None else str(value)
    return yaml.ScalarNode("tag:yaml.org,2002:str", text, _NO_MARK, style='"' if text else None)


def _at_own_key(fault: Fault, path: str) -> tuple[str, str]:
    """The reader may blame another chain's key, such as a supply on the pins of this one's bus."""
    holder, _, key = fault.key.partition(".")
    return (key, fault.message) if holder == path else ("", f"another chain's {key}: {fault.message}")


def _foreign_paths(chain: ChainConfig, keys: Keys, buses: Collection[str]) -> list[tuple[str, str]]:
    """A message may name no path but that of a bus or a GPIO chip."""
    choices = ", ".join([*buses, "a board such as ddp://wled.local"])
    faults = []
    for number, (_, _, settings) in enumerate(chain.outputs):
        if settings.is_spi and settings.device not in buses:
            fix = f"turn SPI on, or use {choices} or {SIMULATED}"
            faults.append((_key_of(keys, number, "device"), f"{NO_SUCH_BUS}: {fix}"))
        if settings.supply and not _is_gpio_chip(settings.supply.chip):
            faults.append((f"{_key_of(keys, number, 'supply')}.chip", "must be a GPIO device, such as gpiochip1"))
    return faults


def _is_gpio_chip(chip: str | None) -> bool:
    return chip in (None, SIMULATED) or bool(re.fullmatch(r"/dev/gpiochip\d+", chip or ""))


def _key_of(keys: Keys, output: int, key: str) -> str:
    """The output's own, unless it takes the chain's."""
    outputs = keys.get("outputs")
    if not isinstance(outputs, list) or output >= len(outputs):
        return key
    has_own = isinstance(outputs[output], dict) and outputs[output].get(key) is not None
    return f"outputs[{output}].{key}" if has_own or keys.get(key) is None else key
