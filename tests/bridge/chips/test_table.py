import pytest

from ledchain.chips.table import CHIPS, find_chip, pi_speed_hz


@pytest.mark.parametrize(
    ("name", "chip"),
    [
        ("AB-PL1515C0I6-5VX0", "ab-pl1515"),
        ("AB-PL1515", "ab-pl1515"),
        ("bb4516a-c3a", "bb4516a"),
        ("NOM67S13IC", "n0m67s13ic"),
        ("ILPL-K501-RGB1-SK105-01", "ilpl-k501"),
        ("ISD4516VGBC1", "isd4516"),
        ("DotStar", "apa102"),
        ("SK6812_RGBW", "sk6812-rgbw"),
    ],
)
def test_a_chip_is_found_by_its_part_number(name, chip):
    assert find_chip(name).id == chip


def test_every_id_finds_its_own_row():
    assert [find_chip(chip.id) for chip in CHIPS] == list(CHIPS)


def test_only_the_three_documented_parts_sleep():
    assert [chip.id for chip in CHIPS if chip.sleeps] == ["ab-pl1515", "bb4516a", "n0m67s13ic"]


def test_a_pi_rounds_the_speed_down_to_an_even_divider():
    assert pi_speed_hz(3_200_000, 250_000_000) == 250e6 / 80
    assert pi_speed_hz(3_200_000, 400_000_000) == 400e6 / 126
