"""Finding a new chain's colour order and count: the bridge lights a pattern, and the user says what shows."""

import contextlib
from abc import abstractmethod

import voluptuous as vol
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.core import callback

from .. import markdown
from ..link.payloads import MAX_LEDS
from ..link.setup import Keys, Part, SetupError, SetupLink
from .base import Input, Steps
from .boards import SCHEME
from .fields import select, whole_number
from .form import TOP, Form, schema_of
from .tables import RELAY

PATTERN_S = 300  # ends the pattern where a browser has gone without closing the flow
FIRST_TRY_LEDS = 600

_PLACES = ("first", "second", "third", "fourth")
_COLORS = {
    3: ("red", "green", "blue"),
    4: ("red", "green", "blue", "white"),
    5: ("red", "green", "blue", "warm", "cold"),
}


class IdentifyingSteps(Steps):
    new: Keys  # the chain that is being added
    board_count: int | None = None  # what its board says it has

    _asked = _lit = 0  # LEDs
    _seen: tuple[str, ...] = ()
    _lighting: SetupLink | None = None

    @abstractmethod
    async def async_step_details(self, user_input: Input = None) -> ConfigFlowResult:
        """Where the findings are confirmed, or typed."""

    @property
    def part(self) -> Part:
        return self.setup.parts[self.new["chip"]]

    @property
    def on_board(self) -> bool:
        return bool(self.new["device"].lower().startswith(SCHEME[:4]))

    @property
    def _colors(self) -> tuple[str, ...]:
        """DDP carries one white at most."""
        return _COLORS[min(len(self.part.order), 4 if self.on_board else 5)]

    async def async_identify(self) -> ConfigFlowResult:
        self._asked = max(self.board_count or FIRST_TRY_LEDS, len(self._colors))
        return await self.async_step_light()

    async def async_step_light(self, user_input: Input = None) -> ConfigFlowResult:
        try:
            await self._async_light()
        except SetupError as error:
            return self._ways_out("not_lit", error=markdown.prose(str(error)))
        longer = ["longer"] if not self.board_count and self._lit < MAX_LEDS else []
        return self.async_show_menu(
            step_id="light",
            menu_options=["colors", *longer, "dark", "light", "details"],
            description_placeholders={"count": str(self._lit), "channels": str(len(self._colors))},
        )

    async def async_step_longer(self, user_input: Input = None) -> ConfigFlowResult:
        if self._lit < self._asked:
            return self.async_show_menu(
                step_id="longer", menu_options=["colors", "details"], description_placeholders={"count": str(self._lit)}
            )
        self._asked = min(3 * self._asked, MAX_LEDS)
        return await self.async_step_light()

    async def async_step_dark(self, user_input: Input = None) -> ConfigFlowResult:
        return self._ways_out("dark_board" if self.on_board else "dark")

    async_step_dark_board = async_step_not_lit = async_step_dark

    async def async_step_relay(self, user_input: Input = None) -> ConfigFlowResult:
        form = Form("relay", {TOP: RELAY}, self.new)
        if user_input is None:
            return await self.async_show(form, last_step=False)
        form.take(user_input)
        try:
            await self._async_light()
        except SetupError as error:
            return await self.async_show(form, error.faults, last_step=False)
        return await self.async_step_light()

    async def async_step_colors(self, user_input: Input = None) -> ConfigFlowResult:
        """The last colour is the one that is left."""
        colors, errors = self._colors, {}
        places = _PLACES[: len(colors) - 1]
        if user_input is not None:
            seen = [user_input[place] for place in places]
            errors = {place: "seen_twice" for index, place in enumerate(places) if seen[index] in seen[:index]}
            if not errors:
                self._seen = (*seen, *(color for color in colors if color not in seen))
                return await self._async_take_order()
        choice = select({color: color for color in colors}, "color", listed=len(places) == 2)  # more would scroll
        usual = colors if self.on_board else sorted(colors, key=lambda color: self.part.order.find(color[0]))
        shown = user_input or dict(zip(places, usual, strict=False))
        schema = schema_of({vol.Required(place, default=shown[place]): choice for place in places})
        return self.async_show_form(step_id="colors", data_schema=schema, errors=errors, last_step=False)

    async def async_step_board_order(self, user_input: Input = None) -> ConfigFlowResult:
        return self.async_show_menu(
            step_id="board_order",
            menu_options=["light", "length"],
            description_placeholders={"seen": ", ".join(self._seen), "wanted": ", ".join(self._colors)},
        )

    async def async_step_length(self, user_input: Input = None) -> ConfigFlowResult:
        if not self.board_count:
            return await self.async_step_marks()
        return self.async_show_menu(
            step_id="length",
            menu_options=["details", "marks"],
            description_placeholders={"count": str(self.board_count)},
        )

    async def async_step_marks(self, user_input: Input = None) -> ConfigFlowResult:
        if user_input is None:
            with contextlib.suppress(SetupError):  # counting takes a while, so the pattern's time starts anew
                await self._async_light()
        elif count := int(100 * user_input["hundreds"] + 10 * user_input["tens"] + user_input["ones"]):
            self.new["count"] = count
            return await self.async_step_details()
        most = {"hundreds": MAX_LEDS // 100, "tens": 9, "ones": 9}
        return self.async_show_form(
            step_id="marks",
            data_schema=schema_of({vol.Required(key, default=0): whole_number(0, high) for key, high in most.items()}),
            errors={"base": "no_leds"} if user_input else None,
            description_placeholders={"ten": _spoken(self._seen[0]), "hundred": _spoken(self._seen[1])},
            last_step=False,
        )

    @callback
    def async_remove(self) -> None:
        self.end_pattern()

    @callback
    def end_pattern(self) -> None:
        link, self._lighting = self._lighting, None
        if link:
            self.hass.async_create_background_task(_async_darken(link), "ledchain: end the pattern")

    async def _async_light(self) -> None:
        place = {key: self.new[key] for key in ("device", "chip", "start", "supply") if key in self.new}
        self._lighting = self.bridge.setup  # before the answer, as the dialog may be closed meanwhile
        reply = await self.async_ask(identify=place | {"count": self._asked}, seconds=PATTERN_S)
        self._lit = reply.get("count", self._asked)

    async def _async_take_order(self) -> ConfigFlowResult:
        if not self.on_board:
            self.new["color_order"] = "".join(color[0] for color in self._seen)
        elif self._seen != self._colors:
            return await self.async_step_board_order()
        return await self.async_step_length()

    def _ways_out(self, step_id: str, **placeholders: str) -> ConfigFlowResult:
        options = ["light", "part", "add", "relay", "details"]
        return self.async_show_menu(step_id=step_id, menu_options=options, description_placeholders=placeholders)


def _spoken(color: str) -> str:
    return f"{color} white" if color in ("warm", "cold") else color


async def _async_darken(link: SetupLink) -> None:
    with contextlib.suppress(SetupError):  # the pattern ends by itself too
        await link.async_ask({"identify": False})
