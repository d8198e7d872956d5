"""Changing and removing a made chain under Configure, with the real bridge."""

import asyncio
import json
import subprocess

import pytest

from tests.support.process import LEDCHAIN
from tests.support.waiting import eventually

pytestmark = pytest.mark.usefixtures("socket_enabled", "mock_hass_config")

SHELF = {"id": "shelf", "name": "Shelf", "chip": "apa102", "count": 10, "device": "simulated"}
SPELLED = SHELF | {
    "chip": "DotStar",
    "max_current_ma": "2A",
    "speed_hz": "2MHz",
    "white_balance": [1, 0.9, 0.8],
    "gamma": 2.0,
    "unused": [0, "2-3"],
    "led_lights": True,
    "keep_picture": "no",
    "on_exit": False,
    "dimming": "PWM",
    "power_on": {"preset": "Evening"},
    "supply": {"gpio": "GPIO17", "settle": "500ms"},
    "ddp": False,
    "sweep_steps": 4,
    "segments": [{"name": "Left", "leds": [0, 1]}],
}
TWO = {key: SHELF[key] for key in ("id", "name", "chip")} | {
    "outputs": [{"device": "simulated", "count": 4}, {"device": "simulated", "count": 6, "volts": "12V"}]
}

# Prints the keys of each mapping that the bridge reads in a config.
RECORD_KEYS = """
import json, pathlib, sys
from ledchain.config import load_config
from ledchain.config.section import Section
seen, read = {}, Section.__init__
def record(self, node, path, keys, *more, **named):
    seen[path] = list(keys)
    read(self, node, path, keys, *more, **named)
Section.__init__ = record
load_config(pathlib.Path(sys.argv[1]))
print(json.dumps(seen))
"""


async def settings(home, chain=SHELF):
    await home.start_for_setup(made=[chain])
    return await home.configure("change", "settings")


async def set_aside(home):
    """Shelf's bus goes while the bridge is stopped."""
    bus = home.bridges.device("spidev1.0").path
    await home.start_for_setup(made=[SHELF | {"device": str(bus)}])
    await asyncio.to_thread(home.bridge.stop)
    bus.unlink()
    home.bridge = await asyncio.to_thread(home.bridges.start_for_setup)
    link = home.entries[1].runtime_data
    await eventually(lambda: link.reachable and link.setup.current.set_aside and not link.info.chains)
    await home.hass.async_block_till_done()


async def test_the_forms_have_every_key_that_the_bridge_reads(home, bridges):
    nested = {"supply": {"gpio": 17}, "ddp": {"port": 4048}, "power_on": {"preset": "Evening"}}
    lists = {"segments": [{"name": "Left", "leds": 0}], "outputs": [{"count": 3, "supply": {"gpio": 17}}]}
    command = [LEDCHAIN.with_name("python"), "-c", RECORD_KEYS, bridges.write_config(nested | lists)]
    read = json.loads(await asyncio.to_thread(subprocess.check_output, command))
    wanted = {f"{path}.{key}" for path, keys in read.items() if path.startswith("chains[0]") for key in keys}
    assert "chains[0].outputs[0].supply.linger" in wanted

    await set_aside(home)
    offered = {"outputs", "segments", "supply", "outputs[0].supply", "power_on.preset"}
    offered |= (await home.configure("change", "settings")).fields.keys()
    for kind in lists:
        dialog = await (await home.configure("change", kind)).submit(entry="add")
        offered |= {f"{kind}[0].{name}" for name in dialog.fields}
    missing = {key.replace(".", "_") for key in wanted} - {f"chains[0]_{key}".replace(".", "_") for key in offered}
    assert missing == set()


async def test_keys_that_are_not_touched_keep_their_type_and_spelling(home):
    dialog = await settings(home, SPELLED)
    assert (await dialog.submit(name="Top shelf")).at == "changed"
    assert json.dumps(home.made["shelf"], sort_keys=True) == json.dumps(SPELLED | {"name": "Top shelf"}, sort_keys=True)


async def test_an_emptied_field_takes_its_key_away_and_a_relays_line_the_whole_relay(home):
    dialog = await settings(home, SPELLED)
    await dialog.submit(gamma=None, power_on=None, dimming=None, supply_gpio=None, supply_active_low=True)
    assert SPELLED.keys() - home.made["shelf"].keys() == {"gamma", "power_on", "dimming", "supply"}


async def test_the_stream_is_turned_on_given_details_and_turned_off(home, unused_udp_port):
    port = str(unused_udp_port)
    dialog = await settings(home)
    for changes, ddp in (
        ({"ddp": True, "ddp_port": port}, {"port": port}),
        ({"ddp_timeout": "5s"}, {"port": port, "timeout": "5s"}),
        ({"ddp": False, "ddp_timeout": "6s"}, False),
    ):
        await dialog.submit(**changes)
        assert home.made["shelf"]["ddp"] == ddp
        dialog = await home.configure("change", "settings")


async def test_the_bridge_takes_every_choice_and_a_preset_is_one(home):
    await home.start_for_setup(made=[SHELF | {"chip": "ilpl-k501"}])
    await home.do("ledchain.save_preset", "light.shelf", name="Evening")
    for name in ("dimming", "calibration", "on_exit", "sweep_from", "sweep_steps", "power_on"):
        for value in (await home.configure("change", "settings")).options(name):
            assert (await (await home.configure("change", "settings")).submit(**{name: value})).at == "changed"
    assert home.made["shelf"]["power_on"] == {"preset": "Evening"}


async def test_a_refusal_shows_at_its_field_opens_its_section_and_keeps_what_was_typed(home):
    dialog = await (await settings(home)).submit(color_order="rgx", gamma="9", supply_gpio="17", supply_settle="1h")
    assert "must have each letter" in dialog.errors["color_order"]
    assert dialog.errors["color"] == "Gamma: '9' must be a number from 0.5 to 5"
    assert dialog.errors["relay"].startswith("Time to settle: ")
    assert (dialog.open_sections, dialog.fields["gamma"], home.made["shelf"]) == (["color", "relay"], "9", SHELF)
    await dialog.submit(color_order=None, gamma="2", supply_settle=None)
    assert home.made["shelf"] == SHELF | {"gamma": "2", "supply": {"gpio": "17"}}


async def test_outputs_are_added_changed_moved_and_removed(home, bridges):
    await home.start_for_setup(made=[SHELF | {"color_order": "rgb", "max_current_ma": "2A"}])
    bus, first = str(bridges.spi.path), {"device": "simulated", "count": 10, "color_order": "rgb"}
    dialog = await (await home.configure("change", "outputs")).submit(entry="0")
    assert dialog.at == "settings"
    await (await dialog.submit()).submit(entry="add")
    assert list(dialog.options("device")) == [bus, "simulated"]
    assert "count" in (await dialog.submit(device=bus, count="0", position=1)).errors
    await dialog.submit(count="5")
    assert home.made["shelf"]["outputs"] == [{"device": bus, "count": "5"}, first]
    await (await dialog.submit(entry="0")).submit(position=2, reverse=True)
    assert home.made["shelf"]["outputs"] == [first, {"device": bus, "count": "5", "reverse": True}]
    await (await dialog.submit(entry="0")).submit(remove=True)
    assert dialog.options("entry")["0"] == f"1. {bus} (5 LEDs)"
    assert "remove" not in (await dialog.submit(entry="0")).fields
    assert (await (await dialog.submit()).submit(entry="done")).at == "changed"
    assert home.made["shelf"]["max_current_ma"] == "2A"


async def test_an_output_can_differ_from_its_chains_switch_and_the_chains_count_follows(home):
    await home.start_for_setup(made=[TWO | {"reverse": True, "count": 10}])
    dialog = await (await home.configure("change", "outputs")).submit(entry="1")
    await dialog.submit(reverse=False)
    assert home.made["shelf"]["outputs"][1] == TWO["outputs"][1] | {"reverse": False}
    assert home.made["shelf"]["count"] == 10
    await (await dialog.submit(entry="1")).submit(count="7")
    assert home.entries[1].runtime_data.info.chains["shelf"].count == 11


async def test_a_change_that_breaks_another_form_opens_that_one_and_both_are_saved_together(hass, home):
    await home.start_for_setup(made=[TWO])
    dialog = await (await home.configure("change", "segments")).submit(entry="add")
    await dialog.submit(name="End", leds="6-9")
    await eventually(lambda: hass.states.get("light.shelf_end"))
    dialog = await (await (await home.configure("change", "outputs")).submit(entry="0")).submit(remove=True)
    assert (dialog.at, list(dialog.errors), home.made["shelf"]["outputs"]) == ("segment", ["leds"], TWO["outputs"])
    await dialog.submit(leds="2-5")
    assert home.made["shelf"] == TWO | {"outputs": TWO["outputs"][1:], "segments": [{"name": "End", "leds": "2-5"}]}
    await (await (await home.configure("change", "segments")).submit(entry="0")).submit(remove=True)
    await eventually(lambda: not hass.states.get("light.shelf_end"))


async def test_a_form_that_is_out_of_date_overwrites_nothing(home):
    late = await settings(home)
    await (await home.configure("change", "settings")).submit(count="20")
    assert (await late.submit(name="Late")).at == "changed_meanwhile"
    assert home.made["shelf"] == SHELF | {"count": "20"}


async def test_removing_asks_first_and_keeps_the_presets(hass, home):
    await home.start_for_setup(made=[SHELF, SHELF | {"id": "hall", "name": "Hall", "count": 4}])
    await home.do("ledchain.save_preset", "light.shelf", name="Evening")
    dialog = await (await home.configure("remove")).submit(chain="shelf")
    assert "presets are kept" in dialog.text
    assert "shelf" in home.made
    assert (await dialog.submit()).at == "removed"
    await eventually(lambda: not hass.states.get("light.shelf"))
    await (await (await (await home.configure("add")).submit(device="simulated")).submit()).submit(
        name="Shelf", count="10"
    )
    assert home.entries[1].runtime_data.info.chains["shelf"].presets == ["Evening"]


async def test_the_files_chains_are_named_and_not_offered(home):
    await home.start_for_setup({"name": "[Desk](x)"}, made=[SHELF, SHELF | {"id": "hall", "name": "Hall"}])
    dialog = await home.configure()
    assert dialog.text.endswith(r"cannot be changed here: \[Desk\]\(x\).")
    assert (await dialog.choose("change")).options("chain").keys() == {"shelf", "hall"}


async def test_a_chain_that_is_set_aside_keeps_its_entities_and_can_be_mended(hass, home, bridges, entity_registry):
    await set_aside(home)
    assert hass.states.get("light.shelf").state == "unavailable"
    entity_registry.async_update_entity("light.shelf", new_entity_id="light.mine")
    dialog = await home.configure("change")
    assert (dialog.at, "is not an SPI bus" in dialog.text) == ("set_aside", True)
    assert "device" in (await (await dialog.choose("settings")).submit()).errors
    await dialog.submit(device=str(bridges.spi.path))
    await eventually(lambda: (light := hass.states.get("light.mine")) and light.state == "off")


async def test_a_chain_that_is_set_aside_can_be_removed_with_its_entities(hass, home, issue_registry, entity_registry):
    await set_aside(home)
    assert [issue.translation_key for issue in issue_registry.issues.values()] == ["finding"]
    await (await home.configure("remove")).submit()
    await eventually(lambda: not entity_registry.entities)
    assert [issue.translation_key for issue in issue_registry.issues.values()] == ["no_chain"]


async def test_a_chain_whose_id_the_file_took_can_get_another(home, bridges):
    await home.start_for_setup(made=[SHELF])
    await asyncio.to_thread(home.bridge.stop)
    await asyncio.to_thread(bridges.start_for_setup, {"name": "Shelf"})
    link = home.entries[1].runtime_data
    await eventually(lambda: link.reachable and link.setup.current.set_aside)
    await (await home.configure("change", "settings")).submit(id="Rack")
    assert (home.made, link.info.chains.keys()) == ({"rack": SHELF | {"id": "rack"}}, {"shelf", "rack"})
