from concurrent.futures import Future

from ledchain.effects.patience import Patience


def test_a_late_answer_is_not_waited_for_or_asked_again_and_shows_when_it_comes():
    patience, asked = Patience(0), []

    def frame(stale_after_s=1000):
        patience.begin_frame()
        return patience.newest("mine", lambda: asked.append(Future()) or asked[-1], stale_after_s)

    assert (frame(), frame(), len(asked)) == (None, None, 1)
    asked[0].set_result("first")
    assert (frame(), frame(), len(asked)) == ("first", "first", 2)
    assert frame(stale_after_s=-1) is None
    patience.begin_frame()
    patience.begin_frame()
    assert (asked[1].cancelled(), patience.is_needed) == (True, False)
