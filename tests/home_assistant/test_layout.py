"""Entities follow the bridge's config."""

import itertools
import json
import re

import pytest
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.helpers.device_registry import async_entries_for_config_entry
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.ledchain import async_remove_config_entry_device
from tests.home_assistant.fake_bridge import call


def rename(bridge, **words):
    text = json.dumps(bridge.info)
    for old, new in words.items():
        text = text.replace(old, new).replace(old.title(), new.title())
    bridge.info = json.loads(text)


async def test_entities_come_and_go_and_the_others_never_notice(hass, bridge, device_registry):
    untouched = hass.states.get("light.desk_left")
    lights = bridge.info["chains"][0]["lights"]
    lights.insert(1, {"address": "desk/middle", "name": "Middle", "kind": "segment", "leds": [[2, 3]]})
    lights.pop()
    bridge.info["chains"].pop()
    await bridge.announce_changes()
    assert hass.states.get("light.desk_middle").state == "off"
    assert [hass.states.get(gone) for gone in ("light.desk_led_1", "light.shelf", "switch.shelf_sleep")] == [None] * 3
    assert hass.states.get("light.desk_left") is untouched
    assert len(async_entries_for_config_entry(device_registry, bridge.entry.entry_id)) == 1


async def test_a_new_name_keeps_the_entity(hass, bridge, entity_registry):
    before = entity_registry.async_get("light.desk_left").unique_id
    bridge.info["chains"][0]["lights"][1]["name"] = "Window"
    await bridge.announce_changes()
    assert hass.states.get("light.desk_left").name == "Desk Window"
    assert entity_registry.async_get("light.desk_left").unique_id == before


async def test_entities_follow_a_rename_that_changes_ids_too(hass, bridge, entity_registry):
    before = {entity.id: (entity.entity_id, entity.device_id) for entity in entity_registry.entities.values()}
    rename(bridge, desk="bench", left="window")
    await bridge.announce_changes()
    assert {entity.id: (entity.entity_id, entity.device_id) for entity in entity_registry.entities.values()} == before
    await call(hass, "light.turn_on", "light.desk_left")
    assert bridge.take_sent() == [("light/bench/window/set", {"state": "ON"})]


async def test_an_offline_bridge_loses_no_entity_and_a_device_deleted_meanwhile_returns_with_it(
    hass, bridge, device_registry
):
    before, device = (
        hass.states.async_entity_ids(),
        async_entries_for_config_entry(device_registry, bridge.entry.entry_id)[0],
    )
    assert not await async_remove_config_entry_device(hass, bridge.entry, device)
    bridge.publish("status", "offline")
    bridge.publish("info", "")
    await hass.async_block_till_done()
    assert hass.states.async_entity_ids() == before
    assert await async_remove_config_entry_device(hass, bridge.entry, device)
    device_registry.async_remove_device(device.id)
    await hass.async_block_till_done()
    await bridge.announce_changes()
    assert sorted(hass.states.async_entity_ids()) == sorted(before)


async def test_1000_led_lights_are_added_a_few_at_a_time_and_switch_in_one_batch(hass, bridge, mqtt_mock):
    subscriptions = mqtt_mock.async_subscribe.call_count
    desk = bridge.info["chains"][0]
    desk["lights"] += [{"address": f"desk/{n}", "name": "", "kind": "led", "leds": [[n, n]]} for n in range(2, 1000)]
    counts = []

    def count_each_turn():
        counts.append(hass.states.async_entity_ids_count("light"))
        if counts[-1] < 1004:
            hass.loop.call_soon(count_each_turn)

    count_each_turn()
    bridge.announce()
    await hass.async_block_till_done()
    assert max(after - before for before, after in itertools.pairwise(counts)) <= 50
    assert mqtt_mock.async_subscribe.call_count == subscriptions
    await call(hass, "light.turn_on", [f"light.desk_led_{n}" for n in range(1000)])
    [(topic, commands)] = bridge.take_sent()
    assert (topic, len(commands)) == ("batch/set", 1000)


def change_desk(info, **keys):
    info["chains"][0] |= keys


def change_left(info, **keys):
    info["chains"][0]["lights"][1] |= keys


@pytest.mark.parametrize(
    ("change", "concerned"),
    [
        (lambda info: change_left(info, leds=[[1, 4]]), "nothing"),
        (lambda info: change_left(info, name="Window"), "light.desk_left"),
        (lambda info: change_desk(info, count=9, keep_picture=True), "nothing"),
        (lambda info: change_desk(info, name="Bench"), r"\w+.desk.*"),
        (lambda info: change_desk(info, chip="sk6812-rgbw", color_mode="rgbw"), "light.desk.*"),
        (lambda info: info.update(version="9.9.9"), "nothing"),
        (lambda info: info["effects"].append("mine"), "light.*"),
    ],
    ids=["moved", "renamed", "longer", "chain renamed", "another part", "upgraded", "an own effect"],
)
async def test_a_change_touches_only_the_entities_that_it_concerns(hass, bridge, change, concerned, device_registry):
    link, changes = bridge.entry.runtime_data, async_capture_events(hass, EVENT_STATE_CHANGED)
    change(bridge.info)
    await bridge.announce_changes()
    assert bridge.entry.runtime_data is link
    assert bool(changes) == (concerned != "nothing")
    for event in changes:
        assert re.fullmatch(concerned, event.data["entity_id"])
        assert event.data["new_state"].state == event.data["old_state"].state
    desk, light = bridge.info["chains"][0], hass.states.get("light.desk")
    assert (light.name, light.attributes["effect_list"][1:]) == (desk["name"], bridge.info["effects"])
    assert desk["color_mode"] in light.attributes["supported_color_modes"]
    devices = async_entries_for_config_entry(device_registry, bridge.entry.entry_id)
    assert {device.sw_version for device in devices} == {bridge.info["version"]}


async def test_a_rename_that_changes_ids_leaves_other_chains_alone(hass, bridge):
    untouched = hass.states.get("light.shelf")
    rename(bridge, desk="bench")
    await bridge.announce_changes()
    assert (hass.states.get("light.shelf") is untouched, hass.states.get("light.desk").name) == (True, "Bench")


async def test_a_new_led_light_is_hidden_and_one_that_is_shown_stays_so(hass, bridge, entity_registry):
    entity_registry.async_update_entity("light.desk_led_0", hidden_by=None)
    await bridge.announce_changes()
    hidden = {entity.entity_id for entity in entity_registry.entities.values() if entity.hidden}
    assert hidden == {"light.desk_led_1"}
