"""What the first release pickled still loads, and reads as it did."""

import base64
import json
import pickle
import zlib
from pathlib import Path

import pytest

import exactinv as ei

RELEASED = json.loads((Path(__file__).parent / "released.json").read_text("utf-8"))


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_pickle_loads(name):
    stored = RELEASED[name]
    loaded = pickle.loads(zlib.decompress(base64.b85decode(stored["pickle"])))
    assert str(loaded) == str(pickle.loads(pickle.dumps(loaded))) == stored["str"]
    if isinstance(loaded, ei.Result):
        assert loaded.complete == stored["document"]["complete"]
        assert [str(step) for step in loaded.steps] == stored["document"]["steps"]
        assert loaded.statement in loaded._repr_markdown_()
