import pytest

from harness.programs import Daemon


@pytest.fixture
def daemon():
    """A virtual 20x4 with ROM A00."""
    with Daemon() as running:
        yield running
