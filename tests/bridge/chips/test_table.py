import pytest

from ledchain.chips.table import CHIPS, find_chip, pi_speed_hz
from ledchain.config import values


@pytest.mark.parametrize(
    ("name", "chip"),
    [
        ("AB-PL1515C0I6-5VX0", "ab-pl1515"),
        ("AB-PL1515", "ab-pl1515"),
        ("bb4516a-c3a", "bb4516a"),
        ("NOM67S13IC", "n0m67s13ic"),
        ("ILPL-K501-RGB1-SK105-01", "ilpl-k501"),
        ("ISD4516VGBC1", "isd4516"),
        ("1315050930246", "we-1315050930246"),
        ("DotStar", "apa102"),
        ("SK6812_RGBW", "sk6812-rgbw"),
    ],
)
def test_a_chip_is_found_by_its_part_number(name, chip):
    assert find_chip(name).id == chip


def test_every_id_finds_its_own_row():
    assert [find_chip(chip.id) for chip in CHIPS] == list(CHIPS)


def test_only_parts_with_the_sleep_word_sleep():
    sleeping = [chip.id for chip in CHIPS if chip.sleeps]
    assert sleeping == ["ab-pl1515", "bb4516a", "n0m67s13ic", "we-1315050930246", "we-1311610030140"]


def test_a_pi_rounds_the_speed_down_to_an_even_divider():
    assert pi_speed_hz(3_200_000, 250_000_000) == 250e6 / 80
    assert pi_speed_hz(3_200_000, 400_000_000) == 400e6 / 126


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("WS2812", "ws2812b"),
        ("sw2812b", "ws2812b"),
        ("WS2815B", "ws2815"),
        ("WS2811 12V", "ws2811"),
        ("WS2801S", "ws2801"),
        ("APA102-2020", "apa102"),
        ("apa120", "apa102"),
        ("SK6812 RGBWW", "sk6812-rgbw"),
        ("HD107", "hd107s"),
    ],
)
def test_a_slip_or_a_variant_is_answered_with_its_part(typed, meant):
    with pytest.raises(ValueError, match=f"did you mean '{meant}'"):
        values.chip(typed)


@pytest.mark.parametrize(
    "typed",
    ["WS2803", "WS2810", "WS2816", "WS2821", "APA104", "APA106", "SK6822", "HD108", "LPD8806", "4516", "x"],
)
def test_a_part_that_only_looks_like_a_known_one_gets_the_list(typed):
    with pytest.raises(ValueError, match=r"same protocol, from ab-pl1515, .*\(clocked\); .*ws2815 \(one-wire\)"):
        values.chip(typed)
