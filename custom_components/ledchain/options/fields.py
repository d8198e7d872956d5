"""The kinds of field: how each shows a key of a chain, and writes it back.

The bridge reads every value from its text, units and all. So a field passes on what was typed, and checks nothing.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

from homeassistant.helpers.selector import (
    BooleanSelector,
    NumberSelector,
    NumberSelectorConfig,
    NumberSelectorMode,
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    TextSelector,
)

from ..link.setup import Keys

PRESET = "preset:"  # before a preset's name, among the choices of `power_on`


def select(options: Mapping[str, str], translation_key: str = "", *, listed: bool = False, custom: bool = False) -> Any:
    """`options` has each value's label, which shows where there is no translation."""
    config = SelectSelectorConfig(
        options=[SelectOptionDict(value=value, label=label) for value, label in options.items()],
        mode=SelectSelectorMode.LIST if listed else SelectSelectorMode.DROPDOWN,
        custom_value=custom,
    )
    if translation_key:
        config["translation_key"] = translation_key
    return SelectSelector(config)


def whole_number(low: int, high: int) -> Any:
    return NumberSelector(NumberSelectorConfig(min=low, max=high, step=1, mode=NumberSelectorMode.BOX))


def as_text(value: Any) -> str:
    match value:
        case None:
            return ""
        case bool():
            return str(value).lower()
        case list():
            return ", ".join(map(as_text, value))
    return str(value)


@dataclass(frozen=True)
class Field:
    """A line of text. Empty, it leaves the key out."""

    key: str  # such as `count` or `supply.gpio`
    required: bool = False

    write_order: ClassVar[int] = 0  # a field that can take others' keys away is written after them

    @property
    def name(self) -> str:
        return self.key.replace(".", "_")

    def selector(self, keys: Keys) -> Any:
        return TextSelector()

    def shown(self, keys: Keys) -> Any:
        return as_text(self.stored(keys))

    def stored(self, keys: Keys) -> Any:
        outer, _, inner = self.key.partition(".")
        value = keys.get(outer)
        if not inner:
            return value
        return value.get(inner) if isinstance(value, dict) else None

    def write(self, keys: Keys, entered: Any) -> None:
        self._store(keys, entered.strip() or None)

    def _store(self, keys: Keys, value: Any) -> None:
        outer, _, inner = self.key.partition(".")
        if inner:
            old = keys[outer] if isinstance(keys.get(outer), dict) else {}
            value = {key: item for key, item in (old | {inner: value}).items() if item is not None}
        if value is None:
            keys.pop(outer, None)
        else:
            keys[outer] = value


@dataclass(frozen=True)
class Switch(Field):
    default: bool = False

    write_order = 1

    def selector(self, keys: Keys) -> Any:
        return BooleanSelector()

    def shown(self, keys: Keys) -> bool:
        if (value := self.stored(keys)) is None:
            return self.default
        return isinstance(value, dict) or as_text(value).strip().lower() in ("true", "yes", "on")

    def write(self, keys: Keys, entered: Any) -> None:
        """On, it keeps the details that other fields have put under its key."""
        if not (entered and isinstance(self.stored(keys), dict)):
            self._store(keys, entered)


@dataclass(frozen=True)
class Lead(Field):
    """The key that its neighbours cannot do without. Emptied, it takes them along."""

    write_order = 2

    def write(self, keys: Keys, entered: Any) -> None:
        if entered.strip():
            super().write(keys, entered)
        else:
            keys.pop(self.key.partition(".")[0], None)


@dataclass(frozen=True)
class Amps(Field):
    """A number of amps, as on a supply's label. Only for a key that this field alone has written."""

    def selector(self, keys: Keys) -> Any:
        config = NumberSelectorConfig(min=0, max=1000, step="any", unit_of_measurement="A", mode=NumberSelectorMode.BOX)
        return NumberSelector(config)

    def shown(self, keys: Keys) -> Any:
        return float(text.removesuffix("A")) if (text := self.stored(keys)) else ""

    def write(self, keys: Keys, entered: Any) -> None:
        self._store(keys, None if entered == "" else f"{round(entered, 3):g}A")


@dataclass(frozen=True)
class Choice(Field):
    options: Mapping[str, str] = field(default_factory=dict)  # each value's label
    translation_key: str = ""
    custom: bool = False

    @classmethod
    def of(cls, key: str, *values: str, custom: bool = False) -> "Choice":
        return cls(key, options={value: value for value in values}, translation_key=key, custom=custom)

    def plus(self, options: Mapping[str, str]) -> "Choice":
        return replace(self, options={**self.options, **options})

    def selector(self, keys: Keys) -> Any:
        """What is stored is always a choice, however it was spelled."""
        options = dict(self.options)
        if shown := self.shown(keys):
            options.setdefault(shown, shown)
        return select(options, self.translation_key, custom=self.custom)


@dataclass(frozen=True)
class PowerOn(Choice):
    def shown(self, keys: Keys) -> Any:
        value = self.stored(keys)
        return PRESET + as_text(value.get("preset")) if isinstance(value, dict) else as_text(value)

    def write(self, keys: Keys, entered: Any) -> None:
        self._store(keys, {"preset": entered.removeprefix(PRESET)} if entered.startswith(PRESET) else entered or None)
