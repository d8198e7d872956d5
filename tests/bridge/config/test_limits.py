import json
from pathlib import Path

import pytest

from ledchain.config import ConfigError, parse_config


@pytest.mark.parametrize(("chains", "segments", "said"), [(6, 0, "past 50000 LEDs"), (1, 11, "past 50000 ranges")])
def test_a_bridge_that_would_not_fit_in_memory_is_refused(chains, segments, said):
    every_other = ",".join(map(str, range(0, 10_000, 2)))
    parts = [{"name": f"s{n}", "leds": every_other} for n in range(segments)]
    chain = {"chip": "apa102", "count": 10_000, "device": "simulated", "segments": parts}
    text = json.dumps({"chains": [chain | {"name": f"c{n}"} for n in range(chains)]})
    with pytest.raises(ConfigError, match=said):
        parse_config(text.encode(), Path("test.yaml"))
