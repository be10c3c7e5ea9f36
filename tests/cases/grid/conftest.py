"""These tests need the extra ``grid``, and are skipped without it."""

from importlib.util import find_spec

import pytest


@pytest.fixture(autouse=True, scope="session")
def grid_extra():
    if not all(map(find_spec, ("power_grid_model", "pandapower", "simbench"))):
        pytest.skip("needs the extra 'grid'")
