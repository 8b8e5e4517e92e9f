import pytest

import tunnel as t
from tests.by_hand.rigs import LOOP, LOOP_FAN


@pytest.fixture
def loop(write):
    write(LOOP_FAN, "own.csv")
    return t.load(write(LOOP))
