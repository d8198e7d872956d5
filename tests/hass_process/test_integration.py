"""The newest Home Assistant as a process, with Mosquitto and the bridge."""

ASLEEP, RED = "a0000000", "e60000f5"
DESK = {"led_lights": "2", "segments": [{"name": "Left", "leds": "0-1"}]}


async def test_discovery_a_light_sleep_and_wake_and_a_restart_of_either_side(hass, bridges, probe):
    bridge = bridges.start(DESK)
    await hass.add_discovered("ledchain")
    await hass.wait_state("light.desk_left", "off")
    await hass.call("light", "turn_on", entity_id="light.desk_left", rgb_color=[255, 0, 0], brightness=128)
    bridges.spi.expect(RED, RED, ASLEEP)
    await hass.call("ledchain", "sleep", entity_id="light.desk_led_2")
    await hass.wait_state("switch.desk_sleep", "on")
    bridges.spi.expect(ASLEEP, ASLEEP, ASLEEP)

    assert bridge.stop() == 0
    await hass.wait_state("light.desk_left", "unavailable")
    bridges.start(DESK | {"led_lights": "0"})
    await hass.wait_state("light.desk_led_0", "off")

    await hass.stop()
    await hass.start()
    await hass.wait_state("switch.desk_sleep", "on")
    await hass.call("ledchain", "wake", entity_id="light.desk")
    bridges.spi.expect(RED, RED, ASLEEP)
    probe.send("light/desk/set", "OFF")
    await hass.wait_state("light.desk_led_0", "off")
    assert "light.desk_led_2" not in str(await hass.rest("GET", "/api/states"))
    assert (await hass.rest("GET", "/api/brands/integration/ledchain/icon.png")).startswith(b"\x89PNG")
