"""`mqtt.discovery`, with Home Assistant's built-in MQTT integration."""

from tests.support.process import LEDCHAIN

ASLEEP = "a0000000"
SPLIT_AT_2500 = "import ledchain.cli as c, ledchain.mqtt.sender as s; s.Sender.safe_bytes = 2500; c.main()"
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


async def test_entities_keep_their_ids_when_a_packet_limit_splits_their_device(hass, bridges, harmless):
    async def expect_working(count):
        async def there():
            states = [state for state in await hass.rest("GET", "/api/states") if "desk" in state["entity_id"]]
            return len(states) == count and all(state["state"] in ("on", "off") for state in states)

        await hass.until(there)

    async def registered():
        entries = await hass.ws("config/entity_registry/list")
        return {(each["id"], each["entity_id"], each["device_id"]) for each in entries if "desk" in each["entity_id"]}

    bridge = bridges.start({"count": 12, "led_lights": True}, mqtt={"discovery": True})
    await expect_working(14)
    whole = await registered()
    bridge.stop()
    await hass.wait_state("light.desk", "unavailable")

    # In place of the broker's limit, which would take a restart that Home Assistant is slow to follow.
    probe = bridges.broker.probe()
    limited = [LEDCHAIN.with_name("python"), "-c", SPLIT_AT_2500]
    bridge = bridges.start({"count": 12, "led_lights": True}, mqtt={"discovery": True}, command=limited)
    probe.expect("info", discovery_bytes=2500)
    await expect_working(14)
    assert await registered() == whole
    await hass.call("light", "turn_on", entity_id="light.desk_led_11")
    await hass.wait_state("light.desk_led_11", "on")

    harmless.append("No device components to cleanup")  # of the emptied last topic: see docs/troubleshooting.md
    bridges.reload(bridge, {"count": 12, "led_lights": "1-11"}, mqtt={"discovery": True})
    await expect_working(13)
    await hass.call("light", "turn_off", entity_id="light.desk_led_11")
    await hass.wait_state("light.desk_led_11", "off")
    await expect_working(13)
    assert await registered() < whole


async def test_a_discovered_light_with_two_whites_takes_and_reports_each_die(hass, bridges):
    bridges.start({"chip": "ws2805", "white_die": [1800, 6500]}, mqtt={"discovery": True})
    await hass.wait_state("light.desk", "off")
    await hass.call("light", "turn_on", entity_id="light.desk", rgbww_color=[1, 2, 3, 255, 5])
    attributes = (await hass.wait_state("light.desk", "on"))["attributes"]
    assert (attributes["rgbww_color"], attributes["min_color_temp_kelvin"]) == ([1, 2, 3, 255, 5], 1800)
