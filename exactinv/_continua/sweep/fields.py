"""A whole matrix over one number field: guessed, and proved together with its conjugates.

Negating rows keeps the squares of the entries in a spanning forest, and the ratio of any other
entry to the product along the forest between its ends. These generate a field Q(t), which is far
smaller than that of the entries, and in which FLINT computes.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from flint import arb, arb_poly, fmpq, fmpq_poly

from exactinv._continua.equations import Place
from exactinv._data.spectrum import Spectrum
from exactinv._numbers.algebraic import ZERO, Number
from exactinv._numbers.balls import guess_rational, may_vanish
from exactinv._numbers.lattice import guess_relation
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.radicals import adjoin, sqrt
from exactinv._numbers.roots import real_roots

_MAX_DEGREE = 24
_DEGREES = (2, 4, 6, 8, 12, 16, _MAX_DEGREE)


class FieldMatrix(NamedTuple):
    """Entries off the diagonal, by polynomials in a root t of the irreducible ``modulus``.

    Each edge of the forest stands for the root of its polynomial in ``squares``, and ``ways`` has
    the edges from each row to the root of its tree. An entry is its ratio times its path.
    """

    modulus: fmpq_poly
    squares: dict[Place, fmpq_poly]
    ratios: dict[Place, fmpq_poly]
    ways: list[frozenset[Place]]

    def has_spectra(self, spectra: Sequence[Spectrum]) -> bool:
        """True proves equation (1) at each step, for every root t at once.

        Scaling each row by the product of its way gives a similar matrix without square roots.
        """
        rows = [{n: fmpq_poly()} for n in range(len(spectra))]
        for (first, second), ratio in self.ratios.items():
            for i, j in ((first, second), (second, first)):
                squares = map(self.squares.__getitem__, self.ways[i] - self.ways[j])
                rows[i][j] = math.prod(squares, start=ratio) % self.modulus
        p = fmpq_poly([1])
        for n, spectrum in enumerate(spectra):
            if (q := spectrum.polynomial.rational) is None:
                return False
            h = (p[n - 1] if n else 0) - q[n]
            moments = self._moments(rows, n)
            if any(moment.degree() > 0 for moment in moments):
                return False
            series = fmpq_poly([moment[0] for moment in reversed(moments)])
            if (p * series).right_shift(n) != fmpq_poly([-h, 1]) * p - q:
                return False
            rows[n][n], p = fmpq_poly([h]), q
        return True

    def _moments(self, rows: Sequence[Mapping[int, fmpq_poly]], n: int) -> list[fmpq_poly]:
        """a' A^k a for k < n, where a is column n."""
        vector, moments = [row.get(n, fmpq_poly()) for row in rows[:n]], []
        for _ in range(n):
            products = ((x * vector[j] for j, x in row.items() if j < n) for row in rows[: n + 1])
            *vector, moment = (sum(terms, fmpq_poly()) % self.modulus for terms in products)
            moments.append(moment)
        return moments

    def conjugates(self) -> Iterator[dict[Place, Number]]:
        """The entries at each root t that makes them real."""
        for t, _ in real_roots(Polynomial(self.modulus)):
            squares = {edge: Polynomial(square)(t) for edge, square in self.squares.items()}
            if all(square > 0 for square in squares.values()):
                roots = {edge: _root(square) for edge, square in squares.items()}
                yield {
                    (i, j): math.prod(
                        map(roots.__getitem__, self.ways[i] ^ self.ways[j]),
                        start=Polynomial(ratio)(t),
                    )
                    for (i, j), ratio in self.ratios.items()
                }


def _root(square: Number) -> Number:
    """The square root, without the dear search for a simpler form."""
    return sqrt(square) if isinstance(square, fmpq) else adjoin([-square, ZERO], 1)


def guess_field_matrix(entries: Mapping[Place, arb], order: int) -> FieldMatrix | None:
    """A guess at the matrix, but for the signs of rows."""
    places = [place for place, x in entries.items() if not may_vanish(x)]
    places.sort(key=lambda place: guess_rational(entries[place] ** 2) is None)
    ways = _ways(places, order)
    edges = [place for place in places if place in ways[place[0]] ^ ways[place[1]]]
    paths = (math.prod(map(entries.__getitem__, ways[i] ^ ways[j])) for i, j in places)
    ratios = [entries[place] / path for place, path in zip(places, paths)]
    if (found := _field_of([*(entries[edge] ** 2 for edge in edges), *ratios])) is None:
        return None
    modulus, elements = found
    squares, ratios_found = dict(zip(edges, elements)), dict(zip(places, elements[len(edges) :]))
    return FieldMatrix(modulus, squares, ratios_found, ways)


def _ways(places: Sequence[Place], order: int) -> list[frozenset[Place]]:
    """The edges from each row to its root, in the spanning forest that prefers early places."""
    roots, ways = list(range(order)), [frozenset[Place]()] * order
    for i, j in places:
        way = ways[i] ^ ways[j] ^ {(i, j)}
        for row in [row for row in range(order) if roots[row] == roots[j] != roots[i]]:
            roots[row], ways[row] = roots[i], ways[row] ^ way
    return ways


def _field_of(values: Sequence[arb]) -> tuple[fmpq_poly, list[fmpq_poly]] | None:
    """The polynomial of some t, and each value as a polynomial in t."""
    generator, modulus = arb(0), fmpq_poly([0, 1])
    elements: list[fmpq_poly] = []
    while len(elements) < len(values):
        value = values[len(elements)]
        if (element := _within(value, generator, modulus)) is not None:
            elements.append(element)
            continue
        for wider in (value, generator + value, generator - 2 * value):
            if (own := _least_polynomial(wider, modulus.degree())) is None:
                return None
            if own.degree() > modulus.degree() and _within(generator, wider, own) is not None:
                generator, modulus, elements = wider, own, []
                break
        else:
            return None
    return modulus, elements


def _least_polynomial(value: arb, above: int) -> fmpq_poly | None:
    for degree in (degree for degree in _DEGREES if degree > above):
        if (relation := guess_relation([value**k for k in range(degree + 1)])) is not None:
            factors = (factor for factor, _ in fmpq_poly(relation).factor()[1])
            return next((f for f in factors if may_vanish(arb_poly(f)(value))), None)
    return None


def _within(value: arb, generator: arb, modulus: fmpq_poly) -> fmpq_poly | None:
    """The value as g(t) / f'(t), in which form g has short coefficients."""
    if (rational := fmpq(0) if may_vanish(value) else guess_rational(value)) is not None:
        return fmpq_poly([rational])
    slope = modulus.derivative()
    powers = [generator**k for k in range(modulus.degree())]
    relation = guess_relation([*powers, value * arb_poly(slope)(generator)])
    if relation is None or not relation[-1]:
        return None
    element: fmpq_poly = -fmpq_poly(relation[:-1]) / relation[-1] * slope.xgcd(modulus)[1] % modulus
    return element
