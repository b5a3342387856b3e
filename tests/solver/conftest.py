import pytest

from ssmfas.maps import read


@pytest.fixture(scope="session")
def towns():
    return read("random-30")
