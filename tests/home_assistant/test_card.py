"""The card's side of the websocket."""

import pytest


@pytest.fixture
async def client(hass, bridge, hass_ws_client):
    return await hass_ws_client(hass)


async def subscribe(client, entity_id):
    await client.send_json_auto_id({"type": "ledchain/subscribe", "entity_id": entity_id})
    return await client.receive_json()


async def news(client):
    return (await client.receive_json())["event"]


async def test_any_entity_gives_its_chains_layout_state_and_leds(hass, bridge, client):
    assert (await subscribe(client, "light.desk_left"))["success"]
    layout = (await news(client))["layout"]
    assert (layout["light"], layout["count"]) == ("light.desk", 6)
    assert layout["segments"][1] == {"name": "Right", "runs": [[3, 5]]}
    assert (await news(client))["state"]["available"]
    for payload in ("", {"leds": "<b>"}, {"leds": "AAAAAP8="}):
        bridge.publish("chain/desk/leds", payload)
    assert await news(client) == {"leds": "AAAAAP8="}
    assert "AAAAAP8" not in str([state.as_dict() for state in hass.states.async_all()])
    bridge.chain(live=True, current_ma=200)
    assert (await news(client))["state"].items() >= {"live": True, "power_w": 1}.items()
    assert hass.states.get("binary_sensor.desk_live_stream").state == "on"
    bridge.publish("status", "offline")
    assert not (await news(client))["state"]["available"]
    await hass.config_entries.async_unload(bridge.entry.entry_id)
    assert await news(client) == {"ended": True}
    assert (await subscribe(client, "light.desk"))["error"]["code"] == "not_loaded"


async def test_a_foreign_entity_is_not_found(client):
    assert (await subscribe(client, "light.elsewhere"))["error"]["code"] == "not_found"


async def test_a_user_who_may_not_read_the_entity_is_refused(client, hass_admin_user):
    hass_admin_user.mock_policy({})
    assert (await subscribe(client, "light.desk"))["error"]["code"] == "unauthorized"


@pytest.mark.parametrize("change", ["chain removed", "light renamed"])
async def test_the_card_is_told_to_start_again(bridge, client, entity_registry, change):
    await subscribe(client, "light.desk_left")
    assert [set(await news(client)) for _ in range(2)] == [{"layout"}, {"state"}]
    if change == "chain removed":
        bridge.publish("info", bridge.info | {"chains": bridge.info["chains"][1:]})
    else:
        entity_registry.async_update_entity("light.desk", new_entity_id="light.bench")
    assert await news(client) == {"ended": True}


async def next_with(client, *keys):
    while not (event := await news(client)).keys() & set(keys):
        pass
    return event


def with_lights(info, change):
    desk, *others = info["chains"]
    return info | {"chains": [desk | {"lights": change(desk["lights"])}, *others]}


async def test_the_cards_own_segment_is_followed_to_a_new_address_until_it_is_gone(bridge, client):
    def renamed(lights):
        new = {"address": "desk/port", "name": "Port"}
        return [light | new if light["address"] == "desk/left" else light for light in lights]

    await subscribe(client, "light.desk_left")
    await news(client)
    bridge.publish("info", with_lights(bridge.info, renamed))
    own = (await next_with(client, "layout", "ended"))["layout"]["own"]
    assert (own["address"], own["entity"]) == ("desk/port", "light.desk_left")
    bridge.publish("info", with_lights(bridge.info, lambda lights: [one for one in lights if one["name"] != "Left"]))
    assert await next_with(client, "layout", "ended") == {"ended": True}


async def test_a_new_segments_entity_reaches_the_card(hass, bridge, client):
    shelf = {"address": "desk/shelf", "name": "Shelf", "kind": "segment", "leds": [[1, 4]]}
    await subscribe(client, "light.desk")
    bridge.publish("info", with_lights(bridge.info, lambda lights: [*lights, shelf]))
    await hass.async_block_till_done()
    bridge.publish("chain/desk/leds", {"leds": "AAAAAP8="})
    layouts = []
    while "layout" in (event := await next_with(client, "layout", "leds")):
        layouts.append(event["layout"])
    assert layouts[-1]["lights"][-1]["entity"] == "light.desk_shelf"
