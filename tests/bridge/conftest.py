import pytest
from hypothesis import settings

from tests.support.rig import HALVES, Rig

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=100)
settings.load_profile("seeded")


@pytest.fixture
def chain():
    return Rig(segments=HALVES)
