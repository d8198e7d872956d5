import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from ledchain.layout.led_lists import LedList, text_of

lists = st.lists(st.integers(0, 11), unique=True, min_size=1) | st.just([*range(900, 0, -1), *range(1000, 2000)])


@given(lists, st.data())
def test_a_list_held_as_runs_is_the_tuple_of_its_leds(leds, data):
    held, places = LedList.of(leds), data.draw(st.lists(st.integers(0, len(leds) - 1), unique=True, min_size=1))
    assert (
        held
        == tuple(leds)
        == LedList.of_text(text_of(leds), 2000)
        == LedList.of_runs(zip(leds, leds, strict=True), 2000)
    )
    assert held.runs == LedList.of_runs(zip(leds, leds, strict=True), 2000).runs
    assert np.arange(2000)[held.selection].tolist() == leds
    assert (held[0], held[-1], len(held), held.highest()) == (leds[0], leds[-1], len(leds), max(leds))
    assert held[places[0] :] == tuple(leds[places[0] :])
    assert held.pick(places) == tuple(leds[place] for place in places)
    assert held.below(7) == tuple(led for led in leds if led < 7)
