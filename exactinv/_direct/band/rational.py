"""The corners of the adjugate that are rational, without eigenvectors.

With G the corner for the added rows, and t the right side of (1), the next corner needs only the
last entries u of adj(xI - A) a. At a simple eigenvalue, u u' = t G. So modulo each irreducible
factor of p, a rational u is one square root, and it is fixed up to sign.
"""

from collections.abc import Iterator, Sequence
from itertools import product

from flint import fmpq_poly

from exactinv._base.errors import Undecided
from exactinv._data.spectrum import Spectrum
from exactinv._numbers.modular import square_root
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.roots import real_roots, signs_at
from exactinv._steps.block import bordered

Corner = list[list[fmpq_poly]]
_X = fmpq_poly([0, 1])


class _Hopeless(Exception):
    """A step has no rational u, whatever the earlier steps chose."""


class RationalCorners:
    """The rational corners that have the given signs, up to negating the added rows.

    On a sphere, only the default direction is taken.

    Raises Undecided after ``budget`` partial corners.
    """

    def __init__(
        self, spectra: Sequence[Spectrum], signs: Sequence[str | None], budget: int
    ) -> None:
        self.spectra, self.signs, self.budget, self.work = spectra, signs, budget, 0
        found = (spectrum.tractable and spectrum.tractable.rational for spectrum in spectra)
        self.polynomials = [p for p in found if isinstance(p, fmpq_poly)]
        self._roots: dict[str, fmpq_poly | None] = {}

    def __iter__(self) -> Iterator[Corner]:
        try:
            if len(self.polynomials) == len(self.spectra):
                yield from self._from([])
        except _Hopeless:
            return

    def _from(self, corner: Corner) -> Iterator[Corner]:
        if (k := len(corner)) == len(self.signs):
            yield corner
            return
        p, q = self.polynomials[k : k + 2]
        if (parts := self._parts(corner, p, q)) is None:
            return
        options = [sides for sides, _ in parts]
        if options and self.signs[k] is None:
            options[0] = (1,)
        for sides in product(*options):
            self.work += 1
            if self.work > self.budget + len(self.signs):
                raise Undecided(
                    f"the search is over its budget of {self.budget:,} choices of signs. Raise it "
                    "with --budget (in Python, budget=)"
                )
            u = [fmpq_poly()] * k
            for side, (_, part) in zip(sides, parts):
                u = [x + y * side for x, y in zip(u, part)]
            yield from self._from(bordered(corner, u, p, q, k + 1))

    def _parts(
        self, corner: Corner, p: fmpq_poly, q: fmpq_poly
    ) -> list[tuple[tuple[int, ...], list[fmpq_poly]]] | None:
        """The part of u for each factor of p, with its possible signs. None if irrational."""
        repeated, parts = p.gcd(p.derivative()), []
        distinct = p // repeated
        for factor, count in p.factor()[1] if corner else ():
            reduced = [[g // repeated % factor for g in row] for row in corner]
            target = -q // repeated % factor
            if not target or not any(map(any, reduced)):
                continue
            last = max(i for i, row in enumerate(reduced) if row[i])
            if (root := self._root(reduced[last][last] * target % factor, factor)) is None:
                if last == len(corner) - 1:  # that entry of G is the polynomial before p
                    raise _Hopeless
                return None
            part = [root if i == last else fmpq_poly() for i in range(len(corner))]
            if last:
                ratio = root * reduced[last][last].xgcd(factor)[1] % factor
                part[:last] = [g * ratio % factor for g in reduced[last][:last]]
            scale = (distinct // factor).xgcd(factor)[1]
            part = [x * scale % factor for x in part]  # the numerators of u / p over this factor
            sides = (1, -1) if count > 1 else self._sides(len(corner), part[last], factor)
            parts.append((sides, [x * (p // factor) for x in part]))
        return parts

    def _root(self, square: fmpq_poly, factor: fmpq_poly) -> fmpq_poly | None:
        if (key := f"{square} mod {factor}") not in self._roots:
            self._roots[key] = square_root(square, factor / factor.leading_coefficient())
        return self._roots[key]

    def _sides(self, k: int, numerator: fmpq_poly, factor: fmpq_poly) -> tuple[int, ...]:
        """The signs that a part may take.

        In the row at which an eigenvector v ends, u / p has a residue with the sign of a . v.
        """
        if (signs := self.signs[k]) is None:
            return (1, -1)
        own, values = [y for y, _ in real_roots(Polynomial(factor))], self.spectra[k].values
        found = signs_at(Polynomial(numerator * factor.derivative()), own)
        sides = {side * int(f"{signs[values.index(y)]}1") for y, side in zip(own, found)}
        return tuple(sides) if len(sides) == 1 else ()
