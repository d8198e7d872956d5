import re

import pytest

from tests.support.real_hass import RealHass

# Our name, but not as a folder that Python or the checkout happens to lie in.
OURS = re.compile(r"custom_components/ledchain|(?<!/)ledchain")


@pytest.fixture
async def hass(tmp_path, broker):
    async with RealHass(tmp_path / "hass", broker.port) as process:
        yield process
    complaints = [line for line in process.log.read_text().splitlines() if OURS.search(line)]
    # Home Assistant says this of every custom integration.
    assert [line for line in complaints if "has not been tested by Home Assistant" not in line] == []
