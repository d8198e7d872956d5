import unicodedata

import pytest

from tests.support.rig import chain_config


@pytest.mark.parametrize(
    ("name", "made"),
    [
        ("Кухня", "kukhnya"),
        ("客厅", "keting"),
        ("Κουζίνα", "koyzina"),
        ("Правый край", "pravyy_kray"),
        (unicodedata.normalize("NFD", "Правый край"), "pravyy_kray"),
        ("☕", "coffee"),
    ],
)
def test_a_name_in_another_script_is_spelled_in_latin_letters(name, made):
    spec = chain_config(name=name, segments=[{"name": name, "leds": 0}]).spec
    assert (spec.id, spec.name, spec.segments[0].id) == (made, name, made)


@pytest.mark.parametrize(
    ("name", "made"), [("Кухня 2", "2"), ("客厅 TV", "tv"), ("Søren", "s_ren"), ("Desk ☕", "desk")]
)
def test_a_name_with_a_latin_letter_or_a_digit_keeps_the_id_that_those_make(name, made):
    assert chain_config(name=name).spec.id == made


def test_a_segment_is_spelled_out_where_its_id_would_be_a_number():
    assert chain_config(segments=[{"name": "Кухня 2", "leds": 0}]).spec.segments[0].id == "kukhnya_2"
