"""The dialog under Configure, filled in as the frontend does it. Every step that shows must have its texts."""

import json
import string

from homeassistant.data_entry_flow import section
from voluptuous import UNDEFINED

from tests.support.process import ROOT

TEXTS = json.loads((ROOT / "custom_components/ledchain/translations/en.json").read_text())["options"]


class Dialog:
    def __init__(self, hass, entry):
        self._flows, self._entry = hass.config_entries.options, entry

    async def open(self, *options):
        self._show(await self._flows.async_init(self._entry.entry_id))
        return await self.choose(*options)

    async def choose(self, *options):
        for option in options:
            self._show(await self._flows.async_configure(self.result["flow_id"], {"next_step_id": option}))
        return self

    async def submit(self, **changes):
        """A field is named alone, whatever its section. None empties it."""
        assert changes.keys() <= self.fields.keys()
        self._show(await self._flows.async_configure(self.result["flow_id"], _filled(self._schema, changes)))
        return self

    def close(self):
        self._flows.async_abort(self.result["flow_id"])

    @property
    def at(self):
        return self.result.get("step_id") or self.result["reason"]

    @property
    def errors(self):
        return self.result["errors"] or {}

    @property
    def text(self):
        text = TEXTS["step"][self.at]["description"] if "step_id" in self.result else TEXTS["abort"][self.at]
        return text.format(**self.result["description_placeholders"] or {})

    @property
    def fields(self):
        """What each shows."""
        return {str(marker): _initial(marker) for marker, _ in _flat(self._schema)}

    @property
    def open_sections(self):
        return [
            name for name, kind in self._schema.items() if isinstance(kind, section) and not kind.options["collapsed"]
        ]

    def options(self, name):
        [selector] = (selector for marker, selector in _flat(self._schema) if marker == name)
        return {option["value"]: option["label"] for option in selector.config["options"]}

    @property
    def _schema(self):
        return self.result["data_schema"].schema

    def _show(self, result):
        self.result = result
        texts = TEXTS["step"][self.at] if "step_id" in result else TEXTS["abort"][self.at]
        assert _placeholders(texts) <= (result["description_placeholders"] or {}).keys()
        if result["type"] == "menu":
            assert set(result["menu_options"]) <= texts["menu_options"].keys()
        elif result["type"] == "form":
            _require_labels(self._schema, texts)


def _flat(schema):
    for marker, kind in schema.items():
        yield from _flat(kind.schema.schema) if isinstance(kind, section) else [(marker, kind)]


def _initial(marker):
    if marker.description:
        return marker.description["suggested_value"]
    return None if marker.default is UNDEFINED else marker.default()


def _filled(schema, changes):
    values = {
        str(marker): _filled(kind.schema.schema, changes)
        if isinstance(kind, section)
        else changes.get(str(marker), _initial(marker))
        for marker, kind in schema.items()
    }
    return {name: value for name, value in values.items() if value is not None}


def _require_labels(schema, texts):
    for marker, kind in schema.items():
        if isinstance(kind, section):
            _require_labels(kind.schema.schema, texts["sections"][str(marker)])
        else:
            assert texts["data"][str(marker)]


def _placeholders(texts):
    if isinstance(texts, dict):
        return {name for text in texts.values() for name in _placeholders(text)}
    return {name for _, name, _, _ in string.Formatter().parse(texts) if name}
