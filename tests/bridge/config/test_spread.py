import pytest

from ledchain.errors import LedchainError
from tests.support.rig import chain_config

BOARD = {"count": 2, "device": "ddp://wled.test"}


def test_a_chains_spread_is_for_its_boards_and_its_parts_with_no_level():
    outputs = [{"count": 2}, BOARD, {"count": 1, "chip": "ws2801"}, {"count": 1, "chip": "sk6812", "dimming": "pwm"}]
    chain = chain_config(dimming="spread", outputs=outputs)
    assert [output.strip.dimming for output in chain.outputs] == ["fine", "spread", "spread", "pwm"]


@pytest.mark.parametrize(
    "keys",
    [
        {"dimming": "spread"},
        {"dimming": "spread", "outputs": [{"count": 3}, {"count": 3}]},
        {"outputs": [{"count": 4, "dimming": "spread"}, BOARD]},
    ],
)
def test_spread_is_refused_where_it_fits_nothing(keys):
    with pytest.raises(LedchainError, match="no 5-bit field, and ab-pl1515 has one, which dims deeper: remove it"):
        chain_config(**keys)


@pytest.mark.parametrize("keys", [{"chip": "ws2812x"}, {"device": "ddp://"}])
def test_a_wrong_chip_or_device_is_not_blamed_on_spread(keys):
    with pytest.raises(LedchainError) as refusal:
        chain_config(dimming="spread", **keys)
    assert "5-bit" not in str(refusal.value)
