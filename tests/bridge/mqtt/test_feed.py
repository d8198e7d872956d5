from ledchain.mqtt.feed import INTERVAL_S, LASTS_S, Feed
from ledchain.mqtt.topics import Topics


def test_the_feed_flows_while_it_is_asked_for_and_the_picture_moves(chain):
    feed = Feed(Topics("ledchain", "test"), {"desk": chain.chain}, lambda: chain.now)

    def pictures_in(seconds):
        return sum(len(feed.news()) for _ in range(round(seconds / INTERVAL_S)) if chain.run(INTERVAL_S) is not None)

    chain.send("desk", effect="rainbow")
    assert pictures_in(1) == 0
    feed.watch(chain.chain)
    assert pictures_in(1) == 20
    chain.send("desk", color="red")
    assert pictures_in(LASTS_S) == 1
    chain.send("desk", effect="rainbow")
    assert pictures_in(1) == 0
