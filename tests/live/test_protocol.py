"""The browser's types and decoder must follow the protocol as Python declares it."""

import numpy as np

from scripts import generate_types
from ssmfas.ui.explore.protocol import Tour
from ssmfas.ui.live import wire
from ssmfas.ui.live.protocol import Reply


def test_the_generated_types_are_not_stale():
    written = generate_types.TARGET.read_text(encoding="utf-8")
    assert written == generate_types.typescript(), "Run python scripts/generate_types.py"


def test_a_message_keeps_its_arrays_and_leaves_out_what_is_not_new():
    values = [Tour(np.array([2, 0, 1]), np.inf), np.array([0.5]), np.array([True, False])]
    reply = wire.decode(wire.encode(Reply(value=values)))
    tour, floats, flags = reply.pop("value")
    assert (reply, tour["length"]) == ({}, None)
    sent = [(array.dtype.name, array.tolist()) for array in (tour["cities"], floats, flags)]
    assert sent == [("uint16", [2, 0, 1]), ("float32", [0.5]), ("uint8", [1, 0])]
