import os
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).parent.parent

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def tsplib():
    """The folder of TSPLIB files, which the project may not carry."""
    for folder in (os.environ.get("SSMFAS_TSPLIB"), ROOT.parent / "shared" / "tsplib"):
        if folder and (Path(folder) / "expected.csv").exists():
            return Path(folder)
    pytest.skip("needs the TSPLIB files, in $SSMFAS_TSPLIB or ../shared/tsplib")
