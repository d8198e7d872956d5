"""A form over the keys of a chain, an output or a segment."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import voluptuous as vol
from homeassistant.data_entry_flow import section

from ..link.setup import KeyFault, Keys
from .fields import Field, Switch

TOP = ""  # the fields that are in no section

type Sections = Mapping[str, Sequence[Field]]


def schema_of(fields: dict[Any, Any]) -> Any:
    """Any, as newer Home Assistant makes `voluptuous` an alias of another library, which mypy cannot see."""
    return vol.Schema(fields)


@dataclass(frozen=True)
class Form:
    step_id: str
    sections: Sections
    keys: Keys
    path: str = ""  # of these keys within the chain, such as `outputs[1].`
    extra: dict[Any, Any] = field(default_factory=dict)  # fields that stand for no key

    def schema(self, opened: Iterable[str] = ()) -> Any:
        fields = self._markers(self.sections[TOP]) | self.extra
        for name, members in self.sections.items():
            if name != TOP:
                inner = schema_of(self._markers(members))
                fields[vol.Required(name)] = section(inner, {"collapsed": name not in opened})
        return schema_of(fields)

    def take(self, user_input: Mapping[str, Any]) -> None:
        """Write what was changed, and only that: any other key keeps its type and spelling."""
        changes = [
            (member, entered)
            for name, members in self.sections.items()
            for member in members
            if (entered := (user_input[name] if name else user_input).get(member.name, "")) != member.shown(self.keys)
        ]
        for member, entered in sorted(changes, key=lambda change: change[0].write_order):
            member.write(self.keys, entered)

    def place_of(self, fault: KeyFault) -> tuple[str, Field] | None:
        """The section and the field that a fault is about."""
        if not fault.key.startswith(self.path):
            return None
        key = fault.key.removeprefix(self.path)
        places = [(name, member) for name, members in self.sections.items() for member in members]
        exact = (place for place in places if place[1].key == key)
        related = (place for place in places if place[1].key.partition(".")[0] == key.partition(".")[0])
        return next(exact, None) or next(related, None)

    def errors(self, faults: Iterable[KeyFault], texts: Mapping[str, str]) -> dict[str, str]:
        """By field. Home Assistant shows none inside a section, so those go above it, with the field's label.

        It shows an error that is no translation's key as it is, and as plain text. `texts` are the step's own.
        """
        messages: dict[str, list[str]] = {}
        for fault in faults:
            name, member = self.place_of(fault) or (TOP, None)
            if member is None:
                at, label = "base", fault.key
            elif name == TOP:
                at, label = member.name, ""
            else:
                at, label = name, texts.get(f"sections.{name}.data.{member.name}", member.key)
            messages.setdefault(at, []).append(": ".join(filter(None, (label, fault.message))))
        errors = {at: "; ".join(said) for at, said in messages.items()}
        return {"base": "see_below"} | errors if errors.keys() & self.sections.keys() else errors

    def _markers(self, members: Iterable[Field]) -> dict[Any, Any]:
        return {self._marker(member): member.selector(self.keys) for member in members}

    def _marker(self, member: Field) -> Any:
        shown = member.shown(self.keys)
        if isinstance(member, Switch):
            return vol.Required(member.name, default=shown)
        marker = vol.Required if member.required else vol.Optional
        # A default would come back when the field is emptied.
        return marker(member.name, description=None if shown == "" else {"suggested_value": shown})
