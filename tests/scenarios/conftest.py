import zlib

import pytest

from harness.programs import Daemon


@pytest.fixture
def daemon():
    """A virtual 20x4 with ROM A00."""
    with Daemon() as running:
        yield running


def pytest_collection_modifyitems(items):
    """Workers take runs of neighbours, so a fixed shuffle keeps the slow tests from piling up on one."""
    items.sort(key=lambda item: zlib.crc32(item.nodeid.encode()))
