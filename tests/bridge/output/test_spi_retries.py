"""A device that cannot be opened is tried again each second, perhaps for months."""

import tracemalloc

import pytest

from ledchain.output import spi

TRIES = 200


@pytest.mark.parametrize(("exists", "cause"), [(False, "No such file"), (True, "Inappropriate ioctl")])
def test_failed_opens_leave_nothing_behind(tmp_path, exists, cause):
    device = tmp_path / "spidev0.0"
    if exists:
        device.touch()
    output = spi.SpiOutput(str(device), 1_000_000)
    tracemalloc.start()
    try:
        for _ in range(TRIES):
            with pytest.raises(OSError, match=cause):
                output.open()
            output.close()
        left = tracemalloc.take_snapshot().filter_traces([tracemalloc.Filter(True, spi.__file__)])
    finally:
        tracemalloc.stop()
    assert len(left.traces) < TRIES / 4
