from concurrent.futures import Future

import numpy as np
import pytest

from ledchain.effects.patience import Patience, Picture, Question


def test_a_late_answer_is_not_waited_for_or_asked_again_and_shows_when_it_comes():
    patience, asked = Patience(0), []

    def frame(stale_after_s=1000):
        patience.begin_frame()
        return patience.newest(
            Question("mine", None, np.zeros(1)), lambda: asked.append(Future()) or asked[-1], stale_after_s
        )

    assert (frame(), frame(), len(asked)) == (None, None, 1)
    asked[0].set_result("first")
    assert (frame(), frame(), len(asked)) == ("first", "first", 2)
    assert frame(stale_after_s=-1) is None
    patience.begin_frame()
    patience.begin_frame()
    assert (asked[1].cancelled(), patience.is_needed) == (True, False)


@pytest.mark.parametrize("rows", [1, [[1], [2], [3]]])
def test_leds_keep_their_picture_while_the_answer_for_other_company_is_late(rows):
    patience, answered = Patience(0), Future()
    answered.set_result(Picture(np.multiply(rows, [0.3, 0.1, 0.2]), True))

    def shown(effect, labels, ask=Future):
        return patience.newest(Question(effect, None, np.array(labels, float)), ask, 1000)

    shown("mine", [3, 1, 2], lambda: answered)
    for _ in range(3):
        patience.begin_frame()
        fewer, more = shown("mine", [3, 2]), shown("mine", [1, 9])
        assert np.array_equal(fewer.light, np.multiply(rows, [0.3, 0.2]))
        assert np.array_equal(more.light, np.multiply(rows, [0.1, 0]))
        assert (fewer.asked_for_colors, shown("other", [3, 2]), shown("mine", [7])) == (True, None, None)
