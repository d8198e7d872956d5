import re

import pytest

from tests.support.real_hass import RealHass

# Our name, but not as a folder that Python or the checkout happens to lie in.
OURS = re.compile(r"custom_components/ledchain|(?<!/)ledchain")


@pytest.fixture
def harmless():
    """What Home Assistant's log may say of us. It says this one of every custom integration."""
    return ["has not been tested by Home Assistant"]


@pytest.fixture
async def hass(tmp_path, broker, harmless):
    async with RealHass(tmp_path / "hass", broker.port) as process:
        yield process
    complaints = [line for line in process.log.read_text().splitlines() if OURS.search(line)]
    assert [line for line in complaints if not any(words in line for words in harmless)] == []
