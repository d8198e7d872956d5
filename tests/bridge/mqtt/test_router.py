import pytest

from ledchain.mqtt.router import ERROR_BURST
from tests.support.rig import Rig


def rgb(red, green, blue):
    return {"color_mode": "rgb", "color": {"r": red, "g": green, "b": blue}}


@pytest.mark.parametrize(
    ("payload", "state"),
    [
        *((word, {"state": "ON"}) for word in ["ON", " on\n", "true", "1", "Toggle", '"ON"', "\ufeffON"]),
        *((word, {"state": "OFF"}) for word in ["OFF", "False", "0", '{"state": false}', '{"brightness": 0}']),
        ('{"brightness": 128.0}', {"state": "ON", "brightness": 128}),
        ('{"Brightness": "128", "linkquality": [1]}', {"brightness": 128}),
        ('{"state": "off", "color": "red"}', {"state": "OFF", **rgb(255, 0, 0)}),
        ('{"color": {"r": 255, "g": 0, "b": 80}, "transition": 1.5}', rgb(255, 0, 80)),
        ('{"color": {"h": 120, "s": 100}}', rgb(0, 255, 0)),
        ('{"color": {"x": 0.64, "y": 0.33}}', rgb(255, pytest.approx(0, abs=6), pytest.approx(0, abs=6))),
        ('{"color": "#F80"}', rgb(255, 136, 0)),
        ('{"color": "102030"}', rgb(16, 32, 48)),
        ('{"color": " Dark Orange "}', rgb(255, 140, 0)),
        ('{"color_temp": 2700}', {"color_mode": "color_temp", "color_temp": 2700}),
        ('{"color_temp": 250}', {"color_mode": "color_temp", "color_temp": 4000}),
    ],
)
def test_a_command_is_understood(chain, payload, state):
    chain.send("desk", payload)
    assert {key: chain.state()[key] for key in state} == state


REFUSED = [
    ("light/desk/set", b"\xff\xfe", "not UTF-8"),
    ("light/desk/set", "", "empty"),
    ("light/desk/set", "dim", "ON, OFF or TOGGLE, not 'dim'"),
    ("light/desk/set", '{"state": "ON"', "not valid JSON"),
    ("light/desk/set", "[" * 200_000, "nested too deeply"),
    ("light/desk/set", " " * 2**20 + "ON", "1 MiB"),
    ("light/desk/set", '{"brightnes": 1}', "did you mean 'brightness'"),
    ("light/desk/set", '{"brightness": NaN}', "NaN is not a number"),
    *(
        ("light/desk/set", f'{{"color": "red", "brightness": {value}}}', "brightness must be")
        for value in [256, -1, "1e999", '"nan"', "true", "[]", "9" * 400]
    ),
    ("light/desk/set", '{"brightness": %s}' % ("9" * 5000), "too many digits"),
    ("light/desk/set", '{"color": {"r": 256, "g": 0, "b": 0}}', "color.r must be"),
    ("light/desk/set", '{"color": {"r": 1}}', "all of r, g and b"),
    ("light/desk/set", '{"color": "\\u001b[2J"}', r"'\x1b[2J' is neither"),
    ("light/desk/set", '{"color": "red", "color_temp": 3000}', "not both"),
    ("light/desk/set", '{"color_temp": 0}', "color_temp must be"),
    ("light/desk/set", '{"transition": 86401}', "transition must be"),
    ("light/desk/set", '{"transition": -1}', "transition must be"),
    ("light/desk/set", '{"effect": "rainbo"}', "did you mean 'rainbow'"),
    ("light/desk/set", '{"effect": "fire", "speed": 0}', "speed must be"),
    ("light/desk/set", '{"flash": "twice"}', "flash must be"),
    ("chain/desk/pixels/set", '["red"]', "either"),
    ("chain/desk/pixels/set", '{"start": 5, "colors": ["red", "red"]}', "2 colors run past LED 5"),
    ("chain/desk/pixels/set", '{"colors": ["red", "rde"]}', "'rde' is neither"),
    ("chain/desk/pixels/set", '{"leds": [1, 1], "colors": ["red"]}', "twice"),
    ("chain/desk/pixels/set", '{"light": "shelf/1", "colors": ["red"]}', "no light"),
    ("chain/desk/pixels/set", '{"gradient": []}', "gradient must be a list"),
    ("light/dsk/set", "ON", "did you mean 'desk'"),
    ("light/desk/lft/set", "ON", "did you mean 'desk/left'"),
    ("light/desk/6/set", "ON", "from 0 to 5"),
    ("light/desk/-1/set", "ON", "no light"),
    ("light/desk/²/set", "ON", "no light"),
    ("light/desk//set", "ON", "no light"),
    ("desk/set", "ON", "no such command topic"),
    ("chain/desk/sleep/set", "{}", "state is missing"),
    ("chain/shelf/sleep/set", "ON", "no chain 'shelf'"),
    ("batch/set", [{"light": "desk", "state": "ON"}] * 2002, "repeat a light"),
    ("batch/set", "{}", "must be a list"),
    ("batch/set", '[{"light": "desk", "state": "ON"}, {"light": "desk/9", "state": "ON"}]', "entry 1"),
    ("batch/set", '[{"light": "desk", "state": "ON"}, 7]', "entry 1"),
]


@pytest.mark.parametrize(("topic", "payload", "cause"), REFUSED, ids=range(len(REFUSED)))
def test_a_bad_message_is_named_and_changes_nothing(chain, topic, payload, cause):
    before = chain.state(), list(chain.writes)
    chain.publish(topic, payload)
    [(_, error)] = chain.events
    assert error["topic"] == "ledchain/test/" + topic
    assert cause in error["message"]
    assert (chain.state(), chain.writes) == before
    chain.publish("light/desk/1/set", "ON")
    assert chain.lit() == [1]


def test_a_batch_goes_widest_first_in_one_frame(chain):
    chain.send("desk", "ON")
    chain.writes.clear()
    lights = {"desk/1": "blue", "desk/left": "lime", "desk": "red"}
    chain.publish("batch/set", [{"light": light, "color": color} for light, color in lights.items()])
    assert chain.leds.pwm.argmax(axis=1).tolist() == [1, 2, 1, 0, 0, 0]
    assert len(chain.writes) == 1


def test_errors_are_rate_limited(chain):
    for _ in range(1000):
        chain.post("light/desk/set", "?")
    assert len(chain.errors) == ERROR_BURST
    chain.run(1)
    chain.post("light/desk/set", "?")
    assert len(chain.errors) == ERROR_BURST + 1


def test_a_command_with_a_reply_id_is_answered_either_way(chain):
    chain.post("light/desk/3/set", {"brightness": 7, "reply_id": "a"})
    chain.post("light/desk/3/set", {"brightness": 700, "reply_id": "b"})
    good, bad = (payload for topic, payload in chain.events if topic == "reply")
    assert (good["reply_id"], good["light"]["brightness"]) == ("a", 7)
    assert bad == {"reply_id": "b", "error": "brightness must be a whole number from 0 to 255, not 700"}


@pytest.mark.parametrize("topic", ["light/desk/set", "batch/set"])
def test_eight_hex_digits_are_rgbw_on_a_part_with_a_white_die(topic):
    chain, command = Rig(chip="sk6812-rgbw"), {"light": "desk", "color": "#ff000080"}
    chain.publish(topic, [command] if topic == "batch/set" else command)
    assert chain.state()["color"] == {"r": 255, "g": 0, "b": 0, "w": 128}
