"""The digests of the blueprints of 0.1.0 and 0.2.0, which people copied by hand, so that no record names them."""

RELEASED = {
    "dimmer_remote.yaml": ["a18692725fe7448846238c81fe560eaef551be9e89ddc5924c4354e4c14a600c"],
    "sensor_gauge.yaml": ["c177803105589adeb186c5f3c72839e3f551d54771fe16c42cad70f5bde136d2"],
    "sleep_at_night.yaml": ["7c95e043a6b5b4dfbf32bc1926a88f650a87325f5966b598246cdd29e9fbe00b"],
    "sleep_when_away.yaml": ["5cb5936616a0522d247a203b76295422b7f12e8a6c74fefd975d2cebc99a16a3"],
    "status_leds.yaml": ["9467c8d5df987b452b05c79ff2df20ec4c1735a53e9a1d087c971d40e84d480e"],
    "sunrise.yaml": ["06846067de796c475914f3abcf22e502c62033aada694387b91baac5e85321d9"],
    "timer_countdown.yaml": ["f6131058b5ebe7b83fc407fdce20ee5c530dfd34f8fd2bb1a4f71317baee4997"],
    "wake_on_motion.yaml": [
        "1d80563d1c9366da33c754728204045f80033acb543286e12592a2af7bf78d94",
        "f19d212c0f30d0a7b762744966f4f41e3c1af91d8a5e40456087f91ae7cdc21f",
    ],
}
