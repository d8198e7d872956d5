"""Tells Adaptive Lighting when a light shows a picture that somebody has made.

It hears only of `light.turn_on` for the very light that it manages. It overwrites whatever came another way, and
takes any other way of coming on for manual control. So each light's picture is watched, whoever commands it: a
change that adapting would undo is manual control, and coming on with no such change is a plain `light.turn_on`.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Literal, NamedTuple

from homeassistant.components.light import ATTR_EFFECT, EFFECT_OFF, LightEntity
from homeassistant.const import (
    ATTR_ENTITY_ID,
    EVENT_CALL_SERVICE,
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
    STATE_ON,
    Platform,
)
from homeassistant.core import CALLBACK_TYPE, Context, Event, HomeAssistant, State, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.util.hass_dict import HassKey

from ..batching.running_scene import SCENE_STARTING
from ..const import ATTR_SNAPSHOT, DOMAIN
from ..link.bridge import Bridge
from ..link.payloads import LightInfo, LightState
from ..link.requests import Request
from .picture import Picture, picture_of
from .profile import Profile, is_adaptation, profile_of

_COLORS = {"color_name", "hs_color", "rgb_color", "rgbw_color", "rgbww_color", "xy_color"}
_WATCHES: HassKey[dict[str, "PictureWatch"]] = HassKey(f"{DOMAIN}_picture_watches")  # by entity id
_UNANSWERED: HassKey[list["_Unanswered"]] = HassKey(f"{DOMAIN}_unanswered_requests")

type _Purpose = Literal["adapt", "off", "other"]


class _Unanswered(NamedTuple):
    sender: "PictureWatch"
    chain: tuple[str, str]  # the ids of its entry and of itself
    purpose: _Purpose


@callback
def async_watch_coming_pictures(hass: HomeAssistant) -> None:
    """Adaptive Lighting rewrites the call that turns a light on, so it has to hear of these pictures beforehand."""
    watches = hass.data[_WATCHES] = {}
    hass.data[_UNANSWERED] = []

    @callback
    def on_scene(states: Mapping[str, State]) -> None:
        for entity_id, state in states.items():
            if entity_id in watches and state.state == STATE_ON and ATTR_SNAPSHOT in state.attributes:
                watches[entity_id].async_claim()

    @callback
    def brings_picture(data: Mapping[str, Any]) -> bool:
        if data["domain"] != Platform.LIGHT or data["service"] == SERVICE_TURN_OFF:
            return False
        fields = data["service_data"]
        return bool(fields.keys() & _COLORS) or fields.get(ATTR_EFFECT, EFFECT_OFF) != EFFECT_OFF

    @callback
    def on_call(event: Event) -> None:
        if not is_adaptation(event.context.id):
            for entity_id in cv.ensure_list_csv(event.data["service_data"].get(ATTR_ENTITY_ID)):
                if entity_id in watches and not hass.states.is_state(entity_id, STATE_ON):
                    watches[entity_id].async_claim()

    async_dispatcher_connect(hass, SCENE_STARTING, on_scene)
    hass.bus.async_listen(EVENT_CALL_SERVICE, on_call, event_filter=brings_picture)


class PictureWatch:
    def __init__(self, entity: LightEntity, bridge: Bridge, light: LightInfo) -> None:
        self._entity, self._bridge, self._light = entity, bridge, light
        self._hass = bridge.hass
        self._chain = (bridge.entry.entry_id, light.chain_id)
        self._report: str | LightState | None = None
        self._is_made = False  # whether the picture is somebody's; unlike manual control, this outlasts the dark
        self._is_claimed = False  # whether Adaptive Lighting has been told so since the light last went off
        self._announcement: Context | None = None

    @callback
    def async_start(self) -> CALLBACK_TYPE:
        """Returns what stops it."""
        watches, entity_id = self._hass.data[_WATCHES], self._entity.entity_id
        watches[entity_id] = self
        self._report = self._latest_report()

        def stop() -> None:
            del watches[entity_id]

        return stop

    def is_announcement(self, context: Context | None) -> bool:
        """Whether a call only says that the light has come on, and is not to reach the bridge."""
        return context is not None and context is self._announcement

    @contextmanager
    def sending(self, request: Request) -> Iterator[None]:
        """Around a request of this light, until its answer: the bridge reports the result before that."""
        purpose = self._purpose_of(request)
        if purpose != "other":
            self._is_claimed = False
        if purpose == "adapt":
            self._is_made = False
        unanswered, entry = self._hass.data[_UNANSWERED], _Unanswered(self, self._chain, purpose)
        unanswered.append(entry)
        before = self._report
        try:
            yield
        finally:
            unanswered.remove(entry)
        # The bridge reports commands that come close together as one change, and a white brings no colours.
        if purpose == "adapt" and "color_temp" in request.command and self._has_gained_colors(before):
            self.async_claim()

    @callback
    def async_claim(self) -> None:
        """Have Adaptive Lighting leave the light alone. It has taken note by the time that this returns."""
        if profile := profile_of(self._hass, self._entity.entity_id):
            self._is_made = self._is_claimed = True
            self._hass.async_create_task(profile.async_set_manual(self._hass, self._entity.entity_id))

    @callback
    def async_check(self) -> None:
        """Call it with each news of the light, before the entity's state is written."""
        old, new = self._report, self._latest_report()
        if new is None or new == old:
            return
        self._report = new
        # What a bridge comes back with is nobody's doing.
        if old and self._entity.available and (profile := profile_of(self._hass, self._entity.entity_id)):
            before, after = picture_of(old), picture_of(new)
            if before and after:
                self._judge(profile, before, after)

    def _judge(self, profile: Profile, before: Picture, after: Picture) -> None:
        if before.is_on and not after.is_on:
            self._is_claimed = False
            return
        requests = [request for request in self._hass.data[_UNANSWERED] if request.chain == self._chain]
        purposes = {request.purpose for request in requests}
        # A scene that turns a light off restores its snapshot too.
        is_excused = "adapt" in purposes or ("off" in purposes and not after.is_on)
        is_new = (after.look != before.look and not is_excused) or self._switching_made_picture(profile, before, after)
        comes_on = after.is_on and not before.is_on
        if any(request.sender is self for request in requests):  # Adaptive Lighting has heard that one itself
            self._is_made |= is_new
        elif is_new or (comes_on and self._is_made):
            self.async_claim()
        elif comes_on:
            self._announcement = Context()
            self._entity.async_set_context(self._announcement)
            self._hass.async_create_task(self._async_announce(self._announcement))

    def _switching_made_picture(self, profile: Profile, before: Picture, after: Picture) -> bool:
        """Whether LEDs have gone on or off in a way that adapting would undo."""
        if after.lit == before.lit:
            return False
        if profile.sends_colors:
            return not all(after.lit)
        chain = self._bridge.info.chains.get(self._light.chain_id)
        keeps_gaps = chain is not None and chain.keep_picture
        return (after.is_colorful and not before.is_colorful) or not (keeps_gaps or all(after.lit))

    def _has_gained_colors(self, old: str | LightState | None) -> bool:
        if not old or not self._report or old == self._report:
            return False
        before, after = picture_of(old), picture_of(self._report)
        return bool(before and after and before.is_on and after.is_colorful and not before.is_colorful)

    def _purpose_of(self, request: Request) -> _Purpose:
        if request.command["state"] == "OFF":
            return "off"
        # A call that turns a managed light on keeps its caller's context, but has Adaptive Lighting's fields.
        is_rewritten = not (self._entity.is_on or self._is_claimed) and profile_of(self._hass, self._entity.entity_id)
        return "adapt" if is_rewritten or is_adaptation(request.context_id) else "other"

    async def _async_announce(self, context: Context) -> None:
        """Handing the light back with its action would not last: it may decide on manual control 15 s later."""
        target = {ATTR_ENTITY_ID: self._entity.entity_id}
        await self._hass.services.async_call(Platform.LIGHT, SERVICE_TURN_ON, target, blocking=True, context=context)

    def _latest_report(self) -> str | LightState | None:
        bridge, address = self._bridge, self._light.address
        has_snapshot = self._light.kind != "led" and "snapshots" in bridge.info.features
        return bridge.snapshots.get(address) if has_snapshot else bridge.lights.get(address)
