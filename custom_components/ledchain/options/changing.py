"""Changing a made chain.

Each form changes a draft, which goes to the bridge whole. A refusal opens the form that has the faulty key, with the
draft as it stands, so a change that needs two forms can be made. Until the bridge takes the draft, nothing changes.
"""

import copy
from collections.abc import Sequence
from typing import Any

import voluptuous as vol
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers.selector import BooleanSelector

from .. import markdown
from ..link.setup import KeyFault, Keys, SetupError
from . import lists, tables
from .base import SIMULATED, Input, Steps, name_of
from .boards import known_boards
from .fields import select, whole_number
from .form import Form, schema_of
from .lists import OUTPUTS, SEGMENTS

_ADD, _DONE = "add", "done"


class ChangingSteps(Steps):
    _saved: Keys
    _draft: Keys
    _list: str | None = None  # to go back to after a save
    _entry: tuple[str, int] | None = None  # whose form shows; None for the chain's own

    async def async_change(self, chain_id: str) -> ConfigFlowResult:
        self._load(chain_id)
        why = self.setup.set_aside.get(chain_id)
        return self.async_show_menu(
            step_id="chain" if why is None else "set_aside",
            menu_options=["settings", OUTPUTS, SEGMENTS],
            description_placeholders={**self._names, "why": markdown.prose(why or "")},
        )

    async def async_step_chain(self, user_input: Input = None) -> ConfigFlowResult:
        return await self.async_change(self._saved["id"])

    async_step_set_aside = async_step_chain

    async def async_step_settings(self, user_input: Input = None) -> ConfigFlowResult:
        self._entry = None
        if user_input is None:
            return await self._async_show_draft()
        self._form().take(user_input)
        return await self._async_save()

    async def async_step_outputs(self, user_input: Input = None) -> ConfigFlowResult:
        return await self._async_pick(OUTPUTS, user_input)

    async def async_step_segments(self, user_input: Input = None) -> ConfigFlowResult:
        return await self._async_pick(SEGMENTS, user_input)

    async def async_step_output(self, user_input: Input = None) -> ConfigFlowResult:
        if user_input is None or self._entry is None:
            return await self._async_show_draft()
        self._form().take(user_input)
        kind, index = self._entry
        entry = self._draft[kind].pop(index)
        if user_input.get("remove"):
            self._entry = None
        else:
            self._entry = kind, int(user_input.get("position", index + 1)) - 1
            self._draft[kind].insert(self._entry[1], entry)
        if kind == OUTPUTS:
            lists.drop_stale_count(self._draft)
        return await self._async_save()

    async_step_segment = async_step_output

    async def _async_pick(self, kind: str, user_input: Input) -> ConfigFlowResult:
        self._list = kind
        if user_input is None:
            options = {str(index): label for index, label in enumerate(lists.labels(self._draft, kind))}
            choice = select(options | {_ADD: _ADD, _DONE: _DONE}, kind, listed=True)
            return self.async_show_form(
                step_id=kind,
                data_schema=schema_of({vol.Required("entry", default=_ADD): choice}),
                description_placeholders=self._names,
                last_step=False,
            )
        if user_input["entry"] == _DONE:
            return self.finish("changed", self._saved)
        index = lists.append(self._draft, kind) if user_input["entry"] == _ADD else int(user_input["entry"])
        self._entry = (kind, index) if self._draft.get(kind) else None
        return await self._async_show_draft()

    async def _async_save(self) -> ConfigFlowResult:
        old_id = self._saved["id"]
        if self.setup.chains.get(old_id) != self._saved:
            raise AbortFlow("changed_meanwhile")
        new_id = self._draft["id"] = str(self._draft.get("id", old_id)).lower()
        try:
            if new_id != old_id:
                await self.async_require_free_id(self._draft)
            await self.async_ask(chain=self._draft)
            if new_id != old_id:
                await self.async_ask(delete=old_id)
        except SetupError as error:
            self._turn_to(error.faults)
            return await self._async_show_draft(error.faults)
        if self._list is None:
            return self.finish("changed", self._draft)
        self._load(new_id)
        return await self._async_pick(self._list, None)

    def _turn_to(self, faults: Sequence[KeyFault]) -> None:
        """Stay if a fault is in this form, or in none. Else go to the first that has one."""
        for entry in (self._entry, *(lists.entry_of(fault.key) for fault in faults)):
            exists = entry is None or entry[1] < len(self._draft.get(entry[0]) or ())
            if exists and any(map(self._form_of(entry).place_of, faults)):
                self._entry = entry
                return

    def _load(self, chain_id: str) -> None:
        if chain_id not in self.setup.chains:
            raise AbortFlow("changed_meanwhile")
        self._saved = self.setup.chains[chain_id]
        self._draft = copy.deepcopy(self._saved)

    async def _async_show_draft(self, faults: Sequence[KeyFault] = ()) -> ConfigFlowResult:
        number = str(self._entry[1] + 1) if self._entry else ""
        return await self.async_show(self._form(), faults, last_step=True, number=number, **self._names)

    def _form(self) -> Form:
        return self._form_of(self._entry)

    def _form_of(self, entry: tuple[str, int] | None) -> Form:
        draft, chain_id = self._draft, self._saved["id"]
        if entry is None:
            running = self.bridge.info.chains.get(chain_id)
            # Under a new id a chain is made before the old one goes, which only works while that holds no LEDs.
            aside = chain_id in self.setup.set_aside
            presets = running.presets if running and not aside else ()
            sections = tables.chain_sections(draft, self._devices, self.part_labels, presets, with_id=aside)
            return Form("settings", sections, draft)
        kind, index = entry
        entries = draft[kind]
        extra: dict[Any, Any] = {}
        if len(entries) > 1:
            extra[vol.Required("position", default=index + 1)] = whole_number(1, len(entries))
        if entries[index] and (len(entries) > 1 or kind == SEGMENTS):
            extra[vol.Required("remove", default=False)] = BooleanSelector()
        path = f"{kind}[{index}]."
        if kind == SEGMENTS:
            return Form("segment", tables.SEGMENT_SECTIONS, entries[index], path, extra)
        return Form(
            "output", tables.output_sections(draft, self._devices, self.part_labels), entries[index], path, extra
        )

    @property
    def _devices(self) -> dict[str, str]:
        own = [keys.get("device") for keys in (self._saved, *(self._saved.get(OUTPUTS) or ()))]
        buses = {bus: bus for bus in self.setup.buses if bus in self.setup.free_buses or bus in own}
        boards = {device: board.label for device, board in known_boards(self.hass).items()}
        return buses | boards | {SIMULATED: SIMULATED}

    @property
    def _names(self) -> dict[str, str]:
        return {"chain": markdown.text(name_of(self._saved)), "id": markdown.text(self._saved["id"])}
