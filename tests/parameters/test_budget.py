"""Work with parameters ends in an answer or a typed error."""

import pytest
import sympy
from command import exactinv

import exactinv as ei
from exactinv._symbols import work

r, s, t = sympy.symbols("r s t", real=True)
x = sympy.Symbol("x")
DENSE = sympy.Matrix(4, 4, lambda i, j: (i + j) * r + i * j * s + t**2 - (i * j) % 3)
PENTADIAGONAL = sympy.Matrix(4, 4, lambda i, j: DENSE[i, j] if abs(i - j) < 3 else 0)
DATA = ei.spectral_data(DENSE)


def test_a_pole_at_a_surd():
    outcome = exactinv("spectra", "-", "--parameters", "t", stdin="0 1; 1 1/(t-sqrt(2))")
    found = ei.reconstruct(outcome.document)
    assert found.subs({t: -sympy.sqrt(2)})[1, 1] == -sympy.sqrt(2) / 4
    with pytest.raises(ei.InputError, match="excluded"):
        found.subs({t: sympy.sqrt(2)})


@pytest.mark.parametrize("form", ["text", "json", "latex"])
def test_integers_of_five_thousand_digits(form):
    data = exactinv("spectra", "-", "--parameters", "t", stdin="1e5000 t; t 1").out
    options = ("--parameters", "t", "--format", form)
    for outcome in (
        exactinv("reconstruct", "-", "--format", form, stdin=data),
        exactinv("reconstruct", "-", *options, stdin="1\nt 1e5000"),
        exactinv("jacobi", "-", *options, stdin="1e5000 t\n1"),
    ):
        assert outcome.status == 0 and ("0" * 4999 in outcome.out or "9" * 4999 in outcome.out)


def test_nested_roots_are_undecided():
    with pytest.raises(ei.Undecided, match="step 2"):
        ei.reconstruct([[0], x**2 - t, x**3 - s * x - 1])


@pytest.mark.parametrize(
    "call",
    [
        lambda **k: ei.spectral_data(DENSE, **k),
        lambda **k: ei.reconstruct(DATA, **k),
        lambda **k: ei.fits(DENSE, DATA, **k),
        lambda **k: ei.jacobi([r, s, t], [r + 1, s + 1], **k),
        lambda **k: ei.jacobi([r, s, t], weights=[1, 2, 3], **k),
        lambda **k: ei.jacobi(moments=[1, r, s, t], **k),
        lambda **k: str(ei.classify(PENTADIAGONAL, **k)),
        lambda **k: ei.alpha_condition(DENSE, **k),
        lambda **k: ei.conics_commute(DENSE, **k),
    ],
)
def test_every_call_obeys_its_budget(call, monkeypatch):
    monkeypatch.setattr(work, "_WORK", 300)
    with pytest.raises(ei.Undecided, match="budget"):
        call()
    assert call(budget=10**8) is not None


def test_a_refusal_for_size_comes_before_any_work(monkeypatch):
    monkeypatch.setattr("exactinv._parameters.matrix.parametric_steps", None)
    general = sympy.Matrix(12, 12, lambda i, j: sympy.Symbol(f"a{min(i, j)}_{max(i, j)}"))
    for call in (ei.spectral_data, ei.classify):
        with pytest.raises(ei.InputError, match="too large"):
            call(general)
