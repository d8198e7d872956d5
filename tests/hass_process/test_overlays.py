"""A sensor's bar and a doorbell over a running effect, on the wire."""

from tests.support.waiting import eventually

RED, BLUE = "ff0000ff", "ffff0000"


async def test_a_bar_and_a_doorbell_over_an_effect_and_then_the_effect_again(hass, bridges):
    async def wire_shows(*overlaid):
        """These words first, and an effect that moves on the other LEDs."""
        rests = set()

        def seen():
            words = bridges.spi.words()
            if words[: len(overlaid)] == list(overlaid) and not {RED, BLUE} & set(words[len(overlaid) :]):
                rests.add(tuple(words[len(overlaid) :]))
            return len(rests) > 2

        await eventually(seen)

    async def report(state):
        await hass.rest("POST", "/api/states/sensor.washer", {"state": state})

    bridges.start({"count": 8, "keep_picture": True, "fps": 10})
    with (hass.config_dir / "configuration.yaml").open("a") as config:
        config.write(
            "automation:\n  - use_blueprint:\n      path: ledchain/sensor_gauge.yaml\n"
            "      input: {light: light.desk, sensor: sensor.washer, color: [0, 0, 255], brightness: 255}\n"
        )
    await hass.add_discovered("ledchain")
    await hass.wait_state("light.desk", "off")
    await eventually((hass.config_dir / "blueprints/automation/ledchain/sensor_gauge.yaml").exists)
    await hass.call("automation", "reload")
    await hass.call("ledchain", "start_effect", entity_id="light.desk", effect="plasma", palette="forest")
    await report("50")
    await wire_shows(BLUE, BLUE, BLUE, BLUE)
    await hass.call("ledchain", "notify", entity_id="light.desk", color="red", effect="off", leds="2-5", duration=4)
    await wire_shows(BLUE, BLUE, RED, RED, RED, RED)
    await wire_shows(BLUE, BLUE, BLUE, BLUE)
    await report("unavailable")
    await wire_shows()
    await hass.wait_state("sensor.desk_overlays", "0")
    assert (await hass.state("select.desk_palette"))["state"] == "forest"
