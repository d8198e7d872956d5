"""`mqtt.discovery`, with Home Assistant's built-in MQTT integration."""

ASLEEP = "a0000000"
LEFT = {"segments": [{"name": "Left", "leds": "0-1"}]}


async def test_discovered_lights_work_warn_of_doubles_and_go_when_it_is_turned_off(hass, bridges):
    async def lights():
        return {state["entity_id"] for state in await hass.rest("GET", "/api/states") if "desk" in state["entity_id"]}

    async def expect_entities(*entity_ids):
        async def there():
            return await lights() == set(entity_ids)

        await hass.until(there)

    bridge = bridges.start(LEFT | {"led_lights": "2"}, mqtt={"discovery": True})
    await hass.wait_state("light.desk_left", "off")
    await hass.call("light", "turn_on", entity_id="light.desk_left", rgb_color=[255, 0, 0], brightness=128)
    bridges.spi.expect("e60000f5", "e60000f5", ASLEEP)
    await hass.call("light", "turn_on", entity_id="light.desk_led_2", color_temp_kelvin=2700, effect="breathe")
    attributes = (await hass.wait_state("light.desk_led_2", "on"))["attributes"]
    assert (attributes["color_temp_kelvin"], attributes["effect"]) == (2700, "breathe")
    await hass.call("switch", "turn_on", entity_id="switch.desk_sleep")
    await hass.wait_state("switch.desk_sleep", "on")

    bridges.reload(bridge, LEFT, mqtt={"discovery": True})
    await expect_entities("light.desk", "light.desk_left", "switch.desk_sleep")
    bridge.stop()
    await hass.wait_state("light.desk", "unavailable")
    bridge = bridges.start(LEFT)
    await expect_entities()

    await hass.add_discovered("ledchain")
    bridges.reload(bridge, LEFT, mqtt={"discovery": True})
    await hass.wait_state("light.desk_2", "off")
    assert "doubled_entities" in str(await hass.ws("repairs/list_issues"))
