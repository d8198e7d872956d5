"""How the blueprints get into the configuration folder, and what an update does to them."""

import errno
import json
import shutil
from pathlib import Path

import pytest
from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import CoreState
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.ledchain import blueprints
from custom_components.ledchain.blueprints import SHIPPED, STORE_KEY
from tests.home_assistant.fake_bridge import FIXTURES
from tests.support.process import ROOT

EDIT = b"# mine\n"


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def folder(hass):
    return Path(hass.config.path("blueprints/automation/ledchain"))


@pytest.fixture
def start(hass):
    async def start():
        blueprints.async_setup_blueprints(hass)
        await hass.async_block_till_done()

    return start


@pytest.fixture
def update(tmp_path, monkeypatch):
    """Changes every blueprint of the integration, and returns them."""
    shipped = shutil.copytree(SHIPPED, tmp_path / "shipped")
    monkeypatch.setattr(blueprints, "SHIPPED", shipped)

    def update():
        for path in shipped.iterdir():
            path.write_bytes(path.read_bytes().replace(b"  name: ", b"  name: New ", 1))
        return files(shipped)

    return update


@pytest.fixture
def automate(hass):
    async def automate():
        used = {"path": "ledchain/sleep_when_away.yaml", "input": {"chains": {"entity_id": "light.desk"}}}
        config = {"automation": [{"id": "mine", "alias": "mine", "use_blueprint": used}]}
        Path(hass.config.path("configuration.yaml")).write_text(json.dumps(config))
        assert await async_setup_component(hass, "automation", config)

    return automate


async def test_setting_up_installs_them_all(bridge, folder):
    assert len(files(folder)) == 9
    assert files(folder) == files(SHIPPED) == files(ROOT / "config/home-assistant/blueprints")


async def test_home_assistant_still_installs_its_own_examples(hass, start, folder):
    hass.set_state(CoreState.not_running)
    await start()
    assert await async_setup_component(hass, "automation", {})
    await hass.async_block_till_done()
    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await hass.async_block_till_done()
    assert {path.name for path in folder.parent.iterdir()} == {"homeassistant", "ledchain"}


async def test_updates_pass_over_the_edited_and_the_deleted(start, update, folder):
    await start()
    (folder / "sunrise.yaml").write_bytes(EDIT)
    (folder / "status_leds.yaml").unlink()
    for _ in range(2):
        expected = update() | {"sunrise.yaml": EDIT}
        del expected["status_leds.yaml"]
        await start()
        assert files(folder) == expected


@pytest.mark.parametrize("taken_from", ["then", "now"])
async def test_one_that_is_put_back_follows_updates_again(start, update, folder, taken_from):
    await start()
    original = files(folder)
    (folder / "sunrise.yaml").write_bytes(EDIT)
    shipped = update()
    await start()
    (folder / "sunrise.yaml").write_bytes((original if taken_from == "then" else shipped)["sunrise.yaml"])
    await start()
    expected = update()
    await start()
    assert files(folder) == expected


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
async def test_a_copy_by_hand_is_updated_unless_it_was_edited(start, folder, line_end):
    folder.mkdir(parents=True)
    released = (FIXTURES / "wake_on_motion-0.1.0.yaml").read_bytes()
    (folder / "wake_on_motion.yaml").write_bytes(released.replace(b"\n", line_end))
    own = {"sunrise.yaml": EDIT, "mine.yaml": EDIT}
    for name, content in own.items():
        (folder / name).write_bytes(content)
    await start()
    assert files(folder) == files(SHIPPED) | own


async def test_a_link_stays_a_link(start, folder):
    folder.mkdir(parents=True)
    (folder / "wake_on_motion.yaml").symlink_to(FIXTURES / "wake_on_motion-0.1.0.yaml")
    await start()
    assert (folder / "wake_on_motion.yaml").is_symlink()


async def test_the_record_of_version_1_is_read(start, folder, hass_storage):
    hass_storage[STORE_KEY] = json.loads((FIXTURES / "blueprints-v1.json").read_text())
    folder.mkdir(parents=True)
    (folder / "sleep_at_night.yaml").write_bytes(b"# an earlier one\n")
    await start()
    assert files(folder) == {name: content for name, content in files(SHIPPED).items() if name != "sunrise.yaml"}


@pytest.mark.parametrize("change", [{"version": 2}, {"data": {"offered": ["sunrise.yaml"]}}])
async def test_a_record_that_cannot_be_read_changes_nothing(start, folder, hass_storage, caplog, change):
    record = hass_storage[STORE_KEY] = json.loads((FIXTURES / "blueprints-v1.json").read_text()) | change
    await start()
    assert (folder.exists(), hass_storage[STORE_KEY]) == (False, record)
    assert "The blueprints stay as they are" in caplog.text


async def test_a_read_only_folder_only_puts_them_off(hass, silent_bridge, start, folder, monkeypatch, caplog):
    def refuse(*_):
        raise OSError(errno.EROFS, "Read-only file system")

    with monkeypatch.context() as patch:  # root could write whatever the folder's mode
        patch.setattr(Path, "write_bytes", refuse)
        await silent_bridge.set_up()
    assert (hass.states.get("light.desk").state, files(folder)) == ("off", {})
    assert caplog.text.count("Read-only file system") == 1
    await start()
    assert files(folder) == files(SHIPPED)


async def test_an_automation_that_missed_its_blueprint_comes_to_life(hass, start, automate):
    await automate()
    assert hass.states.get("automation.mine").state == "unavailable"
    await start()
    assert hass.states.get("automation.mine").state == "on"


async def test_automations_are_reloaded_only_for_an_update(hass, start, update, automate):
    await start()
    await automate()
    reloads = async_capture_events(hass, "automation_reloaded")
    await start()
    assert reloads == []
    update()
    await start()
    assert (len(reloads), hass.states.get("automation.mine").state) == (1, "on")
