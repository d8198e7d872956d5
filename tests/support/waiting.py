"""Waiting for something that another process does."""

import time

DEADLINE_S = 30


def until(condition, describe=lambda: ""):
    """Return the condition's first true result. The deadline only turns a hang into a failure."""
    deadline = time.monotonic() + DEADLINE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting: {describe()}"
        time.sleep(0.01)
    return result
