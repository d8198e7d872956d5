"""Adding a chain. Nothing is made before the last step."""

import uuid

import voluptuous as vol
from homeassistant.config_entries import ConfigFlowResult

from ..link.setup import KeyFault, SetupError
from .base import SIMULATED, Input
from .boards import Board, device_at, known_boards
from .fields import Amps, Field, Switch, select
from .form import TOP, Form, schema_of
from .identifying import IdentifyingSteps
from .tables import ID, NAME

_ADDRESS = "address"
_USUAL_ON_BOARDS = "ws2812b"
_BARE = Switch("bare", default=True)


class AddingSteps(IdentifyingSteps):
    _board: Board | None = None

    async def async_step_add(self, user_input: Input = None) -> ConfigFlowResult:
        boards = known_boards(self.hass)
        if user_input is None:
            self.end_pattern()
            places = {bus: bus for bus in self.setup.free_buses}
            places |= {device: board.label for device, board in boards.items()}
            places |= {_ADDRESS: _ADDRESS, SIMULATED: SIMULATED}
            fields = {vol.Required("device", default=next(iter(places))): select(places, "device", listed=True)}
            return self.async_show_form(step_id="add", data_schema=schema_of(fields), last_step=False)
        device = user_input["device"]
        self.new = {} if device == _ADDRESS else {"device": device}
        self._board = boards.get(device)
        used = {output.device for chain in self.bridge.info.chains.values() for output in chain.outputs}
        if device == _ADDRESS or (self._board and device in used):  # which then needs a `start`
            return await self.async_step_address()
        return await self._async_placed()

    async def async_step_address(self, user_input: Input = None) -> ConfigFlowResult:
        form = Form("address", {TOP: (Field("device", required=True), Field("start"))}, self.new)
        if user_input is None:
            return await self.async_show(form, last_step=False)
        form.take(user_input)
        device = device_at(user_input["device"])
        trial = {"id": uuid.uuid4().hex, "name": "Trial", "chip": next(iter(self.setup.parts)), "count": 1}
        try:
            await self.async_ask(chain=self.new | trial | {"device": device}, dry_run=True)
        except SetupError as error:
            return await self.async_show(form, error.faults, last_step=False)
        self.new["device"] = device
        self._board = known_boards(self.hass).get(device)
        return await self._async_placed()

    async def async_step_part(self, user_input: Input = None) -> ConfigFlowResult:
        if user_input is None:
            parts = self.part_labels
            usual = _USUAL_ON_BOARDS if self.on_board and _USUAL_ON_BOARDS in parts else next(iter(parts))
            fields = {vol.Required("chip", default=self.new.get("chip", usual)): select(parts)}
            return self.async_show_form(step_id="part", data_schema=schema_of(fields), last_step=False)
        self.new["chip"] = user_input["chip"]
        if self.new["device"] == SIMULATED:
            return await self.async_step_details()
        if not self.on_board:
            self.new["color_order"] = self.part.order
        return await self.async_identify()

    async def async_step_details(self, user_input: Input = None) -> ConfigFlowResult:
        self.end_pattern()
        order = [] if self.on_board or self.new["device"] == SIMULATED else [Field("color_order")]
        bare = [_BARE] if self.on_board or not self.part.has_level else []
        fields = (NAME, Field("count", required=True), *order, Amps("max_current_ma"), *bare)
        form = Form("details", {TOP: fields, "earlier": (ID,)}, self.new)
        faults: tuple[KeyFault, ...] = ()
        if user_input is not None:
            form.take(user_input)
            try:
                await self._async_make()
            except SetupError as error:
                faults = error.faults
            else:
                return self.finish("added", self.new)
        return await self.async_show(form, faults)

    async def _async_placed(self) -> ConfigFlowResult:
        self.board_count = None
        if board := self._board:
            self.new["name"] = board.name
            start = str(self.new.get("start", 0))
            if board.leds and start.isdecimal() and board.leds > int(start):
                self.new["count"] = self.board_count = board.leds - int(start)
        return await self.async_step_part()

    async def _async_make(self) -> None:
        chain = {key: value for key, value in self.new.items() if key != _BARE.key}
        if not _BARE.shown(self.new):
            chain["dimming"] = "spread"
        if self.part.has_dies:
            chain["calibration"] = "datasheet"
        await self.async_require_free_id(chain)
        await self.async_ask(chain=chain)
