import os
import random

import pytest


@pytest.fixture
def rng():
    """Set MEANCYCLE_SEED to replay a failure or to try other graphs."""
    seed = int(os.environ.get("MEANCYCLE_SEED", "2002"))
    print(f"MEANCYCLE_SEED={seed}")
    return random.Random(seed)
