"""The released `senders` and `spellings` answer from the dialects."""

import importlib

senders = importlib.import_module("ledchain.mqtt.senders")
spellings = importlib.import_module("ledchain.mqtt.spellings")


def test_a_recognised_sender_is_a_row_of_the_table_and_tidies_its_message():
    message = {"ison": True, "mode": "white", "gain": 5, "brightness": 50}
    sender = senders.recognise(message, spellings.KEYS.keys())
    assert sender is spellings.SHELLY
    assert sender.units == {"brightness": "percent", "transition": "ms"}
    assert senders.tidied(message, sender) == {"ison": True, "mode": "white", "brightness": 50}


def test_a_message_of_no_sender_stays_as_it_is():
    assert senders.recognise({"on": True}, spellings.KEYS.keys()) is None
    assert senders.tidied({"on": True}, None) == {"on": True}


def test_readings_and_events_are_left_out():
    assert senders.without_readings({"brightness": 5, "temp": 21, "action": "single"}) == {"brightness": 5}
