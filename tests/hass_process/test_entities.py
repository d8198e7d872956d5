"""Entities in the real process, where a change of the bridge's config races with the answer to the action."""

DESK = {"count": 20, "keep_picture": True, "led_lights": "0"}


async def test_segments_change_in_place_and_an_area_or_a_voice_gets_neither_presets_nor_leds(hass, bridges, probe):
    async def named(entity_id, name):
        return (await hass.state(entity_id))["attributes"]["friendly_name"] == name

    bridges.start(DESK)
    await hass.add_discovered("ledchain")
    await hass.wait_state("light.desk", "off")
    await hass.call("ledchain", "set_segment", entity_id="light.desk", name="Monitor", leds="0-4")
    await hass.wait_state("light.desk_monitor", "off")
    before = await hass.state("light.desk")
    await hass.call("ledchain", "set_segment", entity_id="light.desk", name="Monitor", leds="10-14")
    await hass.call("ledchain", "set_segment", entity_id="light.desk", name="Screen", id="monitor", leds="10-14")
    await hass.until(lambda: named("light.desk_monitor", "Desk Screen"))
    assert (await hass.state("light.desk"))["last_updated"] == before["last_updated"]

    for name in ("red", "blue"):
        await hass.call("light", "turn_on", entity_id="light.desk_monitor", color_name=name)
        await hass.call("ledchain", "save_preset", entity_id="light.desk", name=name)
    await hass.call("ledchain", "rename_preset", entity_id="light.desk", name="red", new_name="Warm")
    await hass.until(lambda: named("scene.desk_red", "Desk Warm"))
    await hass.call("select", "select_option", entity_id="select.desk_preset", option="Warm")
    await hass.wait_state("select.desk_preset", "Warm")

    area = await hass.ws("config/area_registry/create", name="Den")
    device_id = (await hass.ws("config/entity_registry/get", entity_id="light.desk"))["device_id"]
    await hass.ws("config/device_registry/update", device_id=device_id, area_id=area["area_id"])
    probe.messages.clear()
    for action, state in (("turn_off", "off"), ("turn_on", "on")):
        await hass.call("homeassistant", action, area_id=area["area_id"])
        await hass.wait_state("light.desk", state)
    assert not [payload for topic, payload in probe.messages if topic.endswith("/set") and '"preset"' in payload]

    led = await hass.ws("config/entity_registry/get", entity_id="light.desk_led_0")
    assert led["hidden_by"] == "integration"
    fields = (await hass.ws("get_services"))["ledchain"]["gauge"]["fields"]
    assert fields["advanced_fields"]["collapsed"]
    assert "fire" in str(fields["advanced_fields"]["fields"]["effect"]["selector"])
