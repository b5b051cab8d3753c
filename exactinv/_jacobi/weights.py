"""Jacobi matrices from nodes and weights: Gauss quadrature, and the chain of a bath."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from flint import arb_poly, fmpq

from exactinv._base.cached import cached_property
from exactinv._base.errors import NoSolution, Undecided, warn
from exactinv._data.fields import counted
from exactinv._data.spectrum import Spectrum
from exactinv._jacobi.measure import MeasureEntries, ball_fraction
from exactinv._jacobi.tridiagonal import Recurrence, last_polynomials
from exactinv._matrix.entries import Entries
from exactinv._numbers.algebraic import Number, ball, sign, terms_of
from exactinv._numbers.balls import midpoint, working_precision
from exactinv._numbers.linear import in_pairs
from exactinv._numbers.polynomial import Polynomial
from exactinv._numbers.roots import rationalised
from exactinv._numbers.terms import allowance
from exactinv._steps.exactness import CLOSED_FORM
from exactinv._steps.proposers.recognition import guess_numbers
from exactinv._text.printing import describe

_WORK = 1 << 30  # the order squared times the bits of the last entry: a few seconds


def from_weights(nodes: Sequence[Number], weights: Sequence[Number]) -> Entries:
    """Equal nodes merge and zero weights drop, with a warning. Raises NoSolution."""
    for k, (node, weight) in enumerate(zip(nodes, weights), 1):
        if sign(weight) < 0:
            raise negative_weight(k, describe(node), describe(weight))
    points: list[tuple[Number, Number]] = []
    kept, merged = [k for k, weight in enumerate(weights) if weight], []
    for k in sorted(kept, key=nodes.__getitem__):
        if points and points[-1][0] == nodes[k]:
            merged.append(k)
            points[-1] = points[-1][0], points[-1][1] + weights[k]
        else:
            points.append((nodes[k], weights[k]))
    check_support([k for k, w in enumerate(weights) if not w], sorted(merged), len(points))
    return WeightEntries(*zip(*points))


def negative_weight(position: int, node: str, weight: str) -> NoSolution:
    return NoSolution(
        f"weight {position}, at the node {node}, is {weight}, but a weight is a squared entry of "
        "an eigenvector and cannot be negative"
    )


def check_support(dropped: Sequence[int], merged: Sequence[int], order: int) -> None:
    """Warn of the nodes at these positions, counted from 0. Raises NoSolution if none is left."""
    if order == 0:
        raise NoSolution("every weight is zero, but the first entries of eigenvectors are not")
    fates = (
        (dropped, "of weight zero", "dropped"),
        (merged, "equal to an earlier one", "merged with it"),
    )
    for places, kind, fate in fates:
        if places:
            listing = ", ".join(str(k + 1) for k in places[:8])
            if len(places) > 8:
                listing += ", ..."
            warn(
                f"{counted(len(places), 'node')} {kind} {'is' if len(places) == 1 else 'are'} "
                f"{fate} (number {listing}); the matrix has order {order:,}"
            )


def _summed(fractions: list[tuple[Any, Any]], terms: int) -> tuple[Any, Any]:
    """The sum of these quotients of series, added in a balanced tree and scaled to start with 1."""

    def added(left: tuple[Any, Any], right: tuple[Any, Any]) -> tuple[Any, Any]:
        (a, b), (c, d) = left, right
        return (a * d + b * c).truncate(terms), (b * d).truncate(terms)

    top, bottom = in_pairs(added, fractions)
    return top * (1 / top[0]), bottom


def _origin(nodes: Sequence[Number]) -> Number:
    """Where the series loses fewest bits: the middle, or the point at which the nodes pile up."""
    x, quarter = [ball(node) for node in nodes], len(nodes) // 4
    if not 16 * (x[-1 - quarter] - x[quarter]) < x[-1] - x[0]:
        return midpoint((x[0] + x[-1]) / 2)
    return nodes[min(range(len(x) - 1), key=lambda k: (x[k + 1] - x[k]).mid())]


class WeightEntries(MeasureEntries):
    """The Jacobi matrix of ascending, distinct nodes x and positive weights w.

    Its series is sum(w / (1 - x t)).
    """

    def __init__(self, nodes: tuple[Number, ...], weights: tuple[Number, ...]) -> None:
        super().__init__(len(nodes))
        self.nodes, self.weights = nodes, weights

    def __reduce__(self) -> tuple[Any, ...]:
        return WeightEntries, (self.nodes, self.weights)

    @cached_property
    def spectrum(self) -> Spectrum:
        return Spectrum(self.nodes)

    @cached_property
    def _centre(self) -> Number | None:
        """The point about which the measure is symmetric, if any. It is every diagonal entry."""
        twice = self.nodes[0] + self.nodes[-1]
        mirrored = zip(self.nodes, reversed(self.nodes), self.weights, reversed(self.weights))
        with suppress(Undecided):
            if all(v == w and x + y == twice for x, y, v, w in mirrored):
                return twice / 2
        return None

    def _series(self, terms: int) -> tuple[Polynomial, Polynomial]:
        pairs = zip(self.nodes, self.weights)
        return _summed([(Polynomial([w]), Polynomial([1, -x])) for x, w in pairs], terms)

    def _ball_rows(self, bits: int) -> Recurrence:
        origin = _origin(self.nodes) if self._centre is None else self._centre
        pairs = zip(self.nodes, self.weights)
        parts = [(arb_poly([ball(w)]), arb_poly([1, ball(origin - x)])) for x, w in pairs]
        rows = ball_fraction(*_summed(parts, 2 * self.order), 2 * self.order, bits)
        return [(ball(origin) + (a if self._centre is None else 0), c) for a, c in rows]

    def _is_affordable(self, row: int, bits: int) -> bool:
        return bits * self.order**4 <= _WORK * row**2

    def known_entry(self, i: int, j: int) -> Number | None:
        return self._centre if i == j and self._centre is not None else super().known_entry(i, j)

    @cached_property
    def _printable(self) -> Recurrence:
        """Irrational nodes, such as those of a Gauss rule, often have a simple matrix."""
        if not all(isinstance(x, fmpq) for x in self.nodes):
            given = [m for x in (*self.nodes, *self.weights) for m in terms_of(x) if not m.powers]
            with suppress(Undecided), allowance(CLOSED_FORM.products + 100 * self.order**3):
                with working_precision(512 + 16 * self.order):
                    balls = [x for row in self._balls() for x in row]
                    guess = guess_numbers(balls, given, CLOSED_FORM.dimension)
                if guess and self._has(rows := list(zip(guess[::2], guess[1::2]))):
                    return rows
        return super()._printable

    def _has(self, rows: Recurrence) -> bool:
        """Whether this is the matrix: only one with positive squares has this measure."""
        minor, polynomial = last_polynomials(rows)
        slope = polynomial.derivative()
        if any(sign(c) <= 0 for _, c in rows[:-1]) or any(map(polynomial, self.nodes)):
            return False
        # Each weight is the same multiple of the residue of minor / polynomial.
        shares = [(w * slope(x), minor(x)) for x, w in zip(self.nodes, self.weights)]
        total = rationalised(shares[0][0] / shares[0][1])
        return all(given == total * found for given, found in shares)

    def is_defined_by(self, other: Entries) -> bool:
        if not isinstance(other, WeightEntries) or self.nodes != other.nodes:
            return False
        pairs = zip(self.weights, other.weights)
        return all(v * other.weights[0] == w * self.weights[0] for v, w in pairs)
