"""All the spectra of one problem. Here it is decided, once, whether they have parameters."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from exactinv._base.errors import InputError, each, located
from exactinv._data.fields import listed_eigenvalues, to_spectrum
from exactinv._data.spectrum import Spectrum
from exactinv._numbers.polynomial import Polynomial
from exactinv._text.convert import is_from, is_sequence, is_symbolic
from exactinv._text.printing import to_sympy, to_text

if TYPE_CHECKING:
    from exactinv._symbols.spectra import ParametricSpectra

Spectra: TypeAlias = "NumericSpectra | ParametricSpectra"


class NumericSpectra:
    """Spectra of numbers. ``ParametricSpectra`` has the same methods."""

    symbols: Sequence[Any] = ()

    def __init__(self, items: Iterable[Spectrum]) -> None:
        self.items = tuple(items)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, NumericSpectra) and self.items == other.items

    @property
    def sizes(self) -> list[int]:
        return [spectrum.size for spectrum in self.items]

    def reversed(self) -> NumericSpectra:
        return NumericSpectra(self.items[::-1])

    def eigenvalues(self) -> list[list[Any]]:
        """The eigenvalues of each spectrum, ascending, as SymPy numbers."""
        return [[to_sympy(x) for x in spectrum.values] for spectrum in self.items]

    def in_sympy(self) -> list[Any]:
        """The characteristic polynomials, in x."""
        import sympy

        x = sympy.Symbol("x")
        rows = (spectrum.polynomial.coefficients()[::-1] for spectrum in self.items)
        return [sympy.Poly([to_sympy(c) for c in row], x) for row in rows]

    def plain(self) -> tuple[Sequence[Any], dict[str, Any]]:
        """What a pickle holds: the spectra, and any other arguments of SpectralData for them."""
        return self.items, {}

    def document(self) -> dict[str, Any]:
        """The keys of a data file that hold the spectra."""
        return {"spectra": map(_written, self.items)}


def _written(spectrum: Spectrum) -> object:
    if not isinstance(spectrum.given, Polynomial):
        return [to_text(x) for x in spectrum.values]
    if spectrum.size == 1:
        return [to_text(spectrum.trace)]
    return {"polynomial": [to_text(c) for c in spectrum.given.coefficients()[::-1]]}


def to_spectra(
    items: Sequence[Any],
    parameters: Any = None,
    conditions: Any = None,
    labels: Sequence[str] | None = None,
) -> Spectra:
    """Spectra in any of their forms. ``labels`` name them in messages.

    They count as parametric if one of them has a parameter, or may have one of those declared.
    """
    if parameters is not None or is_symbolic(conditions) or any(map(is_parametric, items)):
        from exactinv._symbols.spectra import to_parametric_spectra

        forms = each(_tuple_or_polynomial, items, "spectrum")
        return to_parametric_spectra(forms, parameters, conditions, labels)
    if conditions is not None:
        raise InputError("conditions are for spectra with parameters")
    if labels is None:
        return NumericSpectra(each(to_spectrum, items, "spectrum"))
    spectra = []
    for label, item in zip(labels, items):
        with located(label):
            spectra.append(to_spectrum(item))
    return NumericSpectra(spectra)


def _tuple_or_polynomial(item: Any) -> Any:
    if isinstance(item, Spectrum):
        item = item.given
    if (values := listed_eigenvalues(item)) is not None:
        return tuple(values)
    if isinstance(item, Mapping) and list(item) != ["polynomial"]:
        to_spectrum(item)  # which says what is wrong
    return item


def is_parametric(item: Any) -> bool:
    """Whether a spectrum, in any of its forms, has a SymPy symbol besides its variable."""
    if "sympy" not in sys.modules:
        return False
    if isinstance(item, Mapping):
        return any(map(is_symbolic, item)) or is_parametric(item.get("polynomial"))
    if is_from(item, "sympy", "Poly"):  # of a PurePoly, the variable is no free symbol
        return bool(item.free_symbols_in_domain) or not item.is_univariate
    if is_from(item, "sympy", "MatrixBase"):
        return is_symbolic(item)
    if isinstance(item, Sequence) or (is_sequence(item) and getattr(item, "dtype", 0) == "O"):
        return any(map(is_symbolic, item))
    is_function = is_from(item, "exactinv._symbols.functions", "RationalFunction")
    return is_function or (is_symbolic(item) and len(item.free_symbols) > 1)
