"""Files of another id in the state folder."""

import json
import shutil

import pytest

from tests.support.process import ROOT, ledchain
from tests.support.waiting import until

FIXTURES = ROOT / "tests/bridge/fixtures"


def put_back(folder, bridge_id="oldpi"):
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(FIXTURES / "presets-v1.json", folder / f"{bridge_id}.presets.json")
    shutil.copy(FIXTURES / "state-v2.json", folder / f"{bridge_id}.json")
    return folder


@pytest.mark.parametrize("whole_folder", [False, True])
def test_a_backup_from_another_host_is_named_with_a_fix_that_works(bridges, probe, whole_folder):
    bridges.start().stop()
    folder = put_back(bridges.folder / "state")
    if whole_folder:
        (folder / "oldpi.lock").touch()
    bridge = bridges.start()
    result = ledchain("doctor", "-c", bridge.config)
    for said in (bridge.log, result.stdout):
        assert f"{folder}/oldpi.presets.json and {folder}/oldpi.json are not used" in said
        assert "`id: oldpi` in the config or rename oldpi.presets.json to test.presets.json and" in said
    assert result.returncode == 0
    bridge.stop()
    for ending in (".presets.json", ".json"):
        (folder / f"oldpi{ending}").replace(folder / f"test{ending}")
    assert "oldpi" not in bridges.start().log
    until(lambda: "Evening" in str(probe.heard("chain/desk/presets")))


def test_a_running_bridge_in_the_same_folder_is_no_backup(bridges):
    put_back(bridges.folder / "state", "other")
    bridges.start({"device": "simulated"}, id="other")
    assert "not used" not in bridges.start().log


def test_a_stopped_bridge_is_no_backup_once_this_one_has_files_of_its_own(bridges):
    bridges.start({"device": "simulated"}, id="other").stop()
    bridges.start().stop()
    assert "not used" not in bridges.start().log


def test_files_of_other_chains_or_other_programs_are_no_backup(bridges):
    folder = put_back(bridges.folder / "state")
    (folder / "notes.json").write_text("[1]")
    (folder / "folder.json").mkdir()
    assert "not used" not in bridges.start({"name": "Porch"}).log


@pytest.mark.parametrize(("state_dir", "inside"), [(None, ""), ("~/leds", "leds")])
def test_the_doctor_looks_where_the_service_does(bridges, tmp_path, state_dir, inside):
    (file := tmp_path / "etc/ledchain/ledchain.yaml").parent.mkdir(parents=True)
    config = json.loads(bridges.write_config({"device": "simulated"}, state_dir=state_dir).read_text())
    file.write_text(json.dumps({key: value for key, value in config.items() if value}))
    folder = put_back(tmp_path / "var/lib/ledchain" / inside)
    said = ledchain("doctor", "--root", tmp_path, cwd=file.parent).stdout
    assert f"WARN   {folder}/oldpi.presets.json" in said
