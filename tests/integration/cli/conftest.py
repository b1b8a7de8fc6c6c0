from functools import partial

import pytest

from tests.cli import support


@pytest.fixture
def dcks(server, driver):
    """The command, pointed at an empty database."""
    return partial(support.dcks, env=server.environment())
