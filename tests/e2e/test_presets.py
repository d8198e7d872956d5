from tests.support.process import ledchain
from tests.support.waiting import until

ASLEEP, RED = "a0000000", "ff0000ff"


def test_what_was_answered_survives_a_kill_and_is_announced(bridges, probe):
    def run(*arguments):
        return ledchain(*arguments, "-c", bridge.config).stdout

    def announced():
        [device] = [payload for topic, payload in list(probe.latest.items()) if topic.startswith("homeassistant/")]
        return {part.get("name") for part in device["components"].values()}

    bridge = bridges.start(mqtt={"discovery": True})
    run("segment", "set", "desk", "Monitor", "1-2")
    run("set", "desk/monitor", "--color", "red")
    assert run("preset", "save", "desk", 'Film "night"') == 'desk: saved Film "night"\n'
    bridge.kill()
    bridge = bridges.start({"power_on": "off"}, mqtt={"discovery": True})
    assert run("preset", "list", "desk") == 'Film "night"\n'
    probe.expect("chain/desk/presets", '["Film \\"night\\""]')
    until(lambda: announced() == {None, "Sleep", "Monitor", 'Film "night"'}, announced)
    run("preset", "recall", "desk", 'Film "night"')
    bridges.spi.expect(ASLEEP, RED, RED)
    run("preset", "delete", "desk", 'Film "night"')
    run("segment", "delete", "desk", "monitor")
    probe.expect("light/desk/monitor/state", "")
    until(lambda: announced() == {None, "Sleep"}, announced)


def test_the_fast_feed_is_never_retained(bridges, broker, probe):
    bridges.start()
    probe.send("light/desk/set", {"effect": "rainbow"})
    probe.send("chain/desk/watch/set", {})
    until(lambda: len(probe.heard("chain/desk/feed")) > 5)
    probe.send("light/desk/set", "OFF")
    probe.expect("chain/desk/feed", leds="AAAAAP8AAAAA/wAAAAD/")
    late = broker.probe()
    late.ping()
    assert "chain/desk/feed" not in late.latest


def test_presets_are_ordered_renamed_and_cycled_on_the_command_line_and_one_shows_at_a_start(bridges, probe):
    def run(*arguments):
        return ledchain(*arguments, "-c", bridge.config).stdout

    bridge = bridges.start({"power_on": {"preset": "Red"}, "segments": [{"name": "End", "leds": "2"}]})
    assert "`power_on` falls back to restore, as there is no preset on desk yet" in bridge.log
    run("set", "desk", "--color", "red")
    run("preset", "save", "desk/end", "Rde")
    run("set", "desk", "off")
    run("preset", "save", "desk", "Dark")
    run("preset", "rename", "desk", "Rde", "Red")
    run("preset", "move", "desk", "Dark", "0")
    assert run("preset", "list", "desk") == "Dark\nRed\n"
    bridge.stop()
    bridge = bridges.start({"power_on": {"preset": "Red"}})
    bridges.spi.expect(ASLEEP, ASLEEP, RED)
    assert "preset Red" in run("status")
    assert run("preset", "next", "desk") == "desk: showing Dark\n"
    assert run("preset", "recall", "desk", "Red", "--keep") == "desk: Red shows at the next on\n"
    run("set", "desk", "--move", "alternate", "--onoff")
    probe.expect("light/desk/state", state="ON", brightness=255)
