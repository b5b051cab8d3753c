"""Pickles of every release load, and new ones name nothing private."""

import base64
import copy
import json
import pickle
import pickletools
import zlib
from pathlib import Path

import pytest
import released
import sympy

import exactinv as ei

a, b, c = sympy.symbols("a b c", real=True)
PATTERN = [[k * k + 20 * k - 11 * n for k in range(n + 1)] for n in range(8)]
DIRECTED = {"signs": ["-", None], "directions": [None, ["sqrt(2)", -4]]}
CUBICS = [[0], [-1, 1], "x^3-4x+1", [-3, 0, 1, 3], [-4, 0, 0, 2, 4], [-5, -1, 0, 1, 3, 5]]
MAKERS = {
    "rational": lambda: ei.ExactMatrix([[1, "1/3"], ["1/3", 10**50]]),
    "algebraic": lambda: ei.ExactMatrix(
        [["cos(pi/7)", "sqrt(2+sqrt(3/7))"], ["sqrt(2+sqrt(3/7))", 0]]
    ),
    "no closed form": lambda: ei.reconstruct(PATTERN),
    "a sphere": lambda: ei.reconstruct(CUBICS),
    "a direction": lambda: ei.reconstruct(ei.SpectralData([[0], [0, 0], [-1, 0, 5]], **DIRECTED)),
    "windows": lambda: ei.reconstruct([[0], [-1, 1], *([-5, f"{k}/50", 5] for k in range(6))]),
    "eigenvectors": lambda: ei.ExactMatrix([[0, 1], [1, 1]]).eigenvectors(),
    "jacobi": lambda: ei.jacobi("x^5 - 5x^3 + 4x - 1"),
    "decimals": lambda: ei.reconstruct([[0.123457], [-0.98765, 1.41421]], tolerance=1e-9),
    "symbols": lambda: ei.reconstruct([[a], [b, c]]),
    "data": lambda: ei.SpectralData([[0], [0, 0], "x^3 - 4x^2 - 5x"], **DIRECTED),
    "band data": lambda: ei.spectral_data([[1, -2, 0], [-2, 0, 3], [0, 3, 5]], bandwidth=1),
    "data with symbols": lambda: ei.SpectralData([[a], [b, c]], signs=["-"]),
    "solutions": lambda: ei.solve([[1], "x^2 - 4x + 2", [0, 3, 4]], rational=True, budget=99),
}
# Each file holds what one release wrote for MAKERS: compressed, then in base 85.
RELEASES = sorted((Path(__file__).parent / "pickles").glob("*.json"))


def check_alike(loaded, fresh):
    assert type(loaded) is type(fresh)
    if getattr(fresh, "uncertainty", None) is not None and loaded.uncertainty is None:
        assert str(loaded).split()[0] == "0.123457"  # from before it was estimated: all digits
    else:
        assert repr(loaded) == repr(fresh)
    if isinstance(fresh, ei.Solutions):
        assert list(loaded) == list(fresh)
        return
    assert loaded == fresh
    if isinstance(fresh, ei.ExactMatrix):
        for name in ("unique", "distance", "conditions", "has_closed_form", "bandwidth"):
            assert getattr(loaded, name) == getattr(fresh, name)
    else:
        assert ei.reconstruct(loaded) == ei.reconstruct(fresh)


@pytest.mark.parametrize("name", MAKERS)
def test_pickles_of_every_release_and_of_today_load(name):
    fresh = MAKERS[name]()
    assert len(RELEASES) >= 2
    for release in RELEASES:
        text = json.loads(release.read_text())[name]
        check_alike(pickle.loads(zlib.decompress(base64.b85decode(text))), fresh)
    check_alike(copy.deepcopy(fresh), fresh)


@pytest.mark.parametrize("name", MAKERS)
def test_a_pickle_names_nothing_private(name):
    written = pickle.dumps(MAKERS[name](), protocol=2)
    names = {text for code, text, _ in pickletools.genops(written) if code.name == "GLOBAL"}
    own = {text for text in names if text.startswith(("exactinv", "flint"))}
    assert own <= {"exactinv ExactMatrix", "exactinv SpectralData", "exactinv Solutions"}
    assert own


def test_a_pickle_of_a_later_release_is_refused():
    data = MAKERS["data"]()
    with pytest.raises(ei.InputError, match="upgrade exactinv"):
        data.__setstate__({**data.__getstate__(), "version": 3})


@pytest.mark.parametrize("name", released.MAKERS)
def test_every_result_of_every_release_loads_whole(name):
    fresh = released.MAKERS[name]()
    wanted = released.contents(fresh)
    assert released.contents(released.read(released.written(fresh))) == wanted
    for release in (Path(__file__).parent / "pickles" / "results").glob("*.json"):
        for text in json.loads(release.read_text()).get(name, ()):
            assert released.contents(released.read(text)) == wanted


@pytest.mark.parametrize("name", [x for x in released.MAKERS if not x.startswith(("entr", "root"))])
def test_the_pickle_of_a_result_names_nothing_private(name):
    """But for numbers without a closed form, which pickle as SymPy's own do."""
    written = pickle.dumps(released.MAKERS[name](), protocol=2)
    names = {text for code, text, _ in pickletools.genops(written) if code.name == "GLOBAL"}
    assert {text for text in names if text.startswith("exactinv._")} == set()
