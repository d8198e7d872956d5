import pytest

from ledchain.config import ConfigError
from tests.support.rig import chain_config


@pytest.mark.parametrize(
    ("typed", "seconds"),
    [(0.5, 0.5), ("500ms", 0.5), ("2 s", 2), ("1.5 Seconds", 1.5), ("5min", 300), ("1h", 3600), ("1e1", 10)],
)
def test_a_time_may_have_a_unit(typed, seconds):
    chain = chain_config(transition=typed, refresh=typed)
    assert (chain.spec.transition_s, chain.output.refresh_s) == (seconds, seconds)


@pytest.mark.parametrize(
    ("typed", "current_ma"), [(2000, 2000), ("2A", 2000), ("1500 mA", 1500), ("1.1\u00a0A", 1100), ("2.500A", 2500)]
)
def test_a_current_may_have_a_unit(typed, current_ma):
    assert chain_config(max_current_ma=typed).spec.max_current_ma == current_ma


@pytest.mark.parametrize(("typed", "speed_hz"), [("4MHz", 4_000_000), ("3.2 mhz", 3_200_000), ("500kHz", 500_000)])
def test_a_speed_may_have_a_unit(typed, speed_hz):
    assert chain_config(speed_hz=typed).output.speed_hz == speed_hz


@pytest.mark.parametrize(("typed", "volts"), [(12, 12), ("12V", 12), ("3.3 V", 3.3)])
def test_a_voltage_may_have_a_unit(typed, volts):
    assert chain_config(volts=typed).spec.volts == volts


@pytest.mark.parametrize(
    ("key", "typed"),
    [
        ("transition", "2A"),
        ("transition", "ms"),
        ("transition", "-1s"),
        ("refresh", "25h"),
        ("max_current_ma", "10W"),
        ("max_current_ma", "1.500 mA"),
        ("max_current_ma", "1,500 A"),
        ("speed_hz", "4GHz"),
        ("volts", "230V"),
    ],
)
def test_a_wrong_unit_or_an_unclear_number_is_refused_with_an_example(key, typed):
    with pytest.raises(ConfigError, match=f"{key}: '{typed}' must .* as in "):
        chain_config(**{key: typed})
