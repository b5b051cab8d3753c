"""A determinant of any order, as sums and products.

A few irregular rows and columns are removed by expansion or elimination. All other entries are
one function of the row and the column, whose shape decides the rule.
"""

from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import partial

from exactinv._identities.general.atoms import Algebra, OutOfReach, Position
from exactinv._identities.general.closing import Closer
from exactinv._identities.general.derivation import Derivation
from exactinv._identities.general.kept import moved
from exactinv._identities.general.positions import Positions
from exactinv._identities.quotients import Quotient

_NO_RULE = "no rule fits the entries of its determinant"
_BY_ZEROS = (
    "a leading minor is a polynomial in the g of its last row; it vanishes at the earlier g, "
    "which leaves no other factor than a power of g and the leading coefficient"
)


@dataclass(frozen=True)
class Matrix:
    """Rows and columns run over one list, less as many rows as columns."""

    entry: Callable[[Position, Position], Quotient]
    over: str
    rows_out: Sequence[Position] = ()
    columns_out: Sequence[Position] = ()

    def transposed(self) -> "Matrix":
        return Matrix(lambda i, j: self.entry(j, i), self.over, self.columns_out, self.rows_out)


class Determinants:
    def __init__(
        self, algebra: Algebra, positions: Positions, closer: Closer, derivation: Derivation
    ) -> None:
        self._algebra, self._positions = algebra, positions
        self._loop, self._derivation = closer.loop, derivation

    def of(self, matrix: Matrix) -> Quotient:
        with suppress(OutOfReach), self._derivation.attempt():
            return self._by_rows(matrix, "take the determinant of")
        return self._by_rows(matrix.transposed(), "transpose, and take the determinant of")

    def _by_rows(self, matrix: Matrix, words: str) -> Quotient:
        algebra, positions, derivation = self._algebra, self._positions, self._derivation
        with positions.reserved(matrix.over, "i") as i, positions.reserved(matrix.over, "j") as j:
            with positions.opened(i), positions.opened(j):
                general = algebra.normal(matrix.entry(i, j))
            left_out = "".join(
                f", less row {row.name} and column {column.name}"
                for row, column in zip(matrix.rows_out, matrix.columns_out, strict=True)
            )
            where = f"in row {i.name} and column {j.name} has in general"
            derivation.say(f"{words} the matrix{left_out}{left_out and ','} that {where}", general)
            with derivation.indented():
                total = algebra.normal(self._by_shape(matrix, general, i, j))
        derivation.say("  the determinant is", total)
        return total

    def _irregular(
        self, matrix: Matrix, general: Quotient, i: Position, j: Position
    ) -> list[tuple[Position, Position]]:
        """The places where the general formula fails, with i and j for any row and column."""
        algebra, positions = self._algebra, self._positions
        in_use, found = positions.in_use(matrix.over), []
        rows = [i, *(each for each in in_use if each not in matrix.rows_out)]
        columns = [j, *(each for each in in_use if each not in matrix.columns_out)]
        for row, column in [(i, i), *((r, c) for r in rows for c in columns if (r, c) != (i, j))]:
            with ExitStack() as stack, self._derivation.muted():
                for position in {row, column} & {i, j}:
                    stack.enter_context(positions.opened(position))
                entry = matrix.entry(row, column)
            with suppress(ZeroDivisionError, OutOfReach):
                formula = moved(algebra, moved(algebra, general, i, row), j, column)
                if algebra.normal(entry - formula).is_zero():
                    continue
            self._derivation.say(f"in row {row.name} and column {column.name} it has", entry)
            found.append((row, column))
        return found

    def _by_shape(self, matrix: Matrix, general: Quotient, i: Position, j: Position) -> Quotient:
        algebra = self._algebra
        irregular = self._irregular(matrix, general, i, j)
        with_j, of_row = algebra.apart(general, j)
        core, of_column = algebra.apart(with_j, i)
        is_principal = set(matrix.rows_out) == set(matrix.columns_out)
        if irregular and is_principal and not algebra.atoms(core):
            crossing = [p for place in irregular if place[0] != place[1] for p in place]
            if pivots := [position for position in crossing if position not in (i, j)]:
                return self._eliminated(matrix, pivots[0])
            return self._diagonal_and_rank_one(matrix, general, i, j)
        if irregular:
            columns = {column for _, column in irregular}
            if len(columns) > 1 or columns & {i, j} or matrix.rows_out:
                raise OutOfReach(_NO_RULE)
            return self._expanded(matrix, *columns)
        if (parts := self._separated(core, i, j)) is not None:
            rank = len(parts)
            self._derivation.say(f"its rank is at most {rank}, so for larger orders it is singular")
            algebra.exceptions.update(range(rank + len(matrix.rows_out) + 1))
            return algebra.zero
        total = self._of_core(matrix, core, i, j)
        for factor, k, out in ((of_row, i, matrix.rows_out), (of_column, j, matrix.columns_out)):
            if not (factor - 1).is_zero():
                self._derivation.say(f"each {'row' if k == i else 'column'} has the factor", factor)
                total *= self._loop(
                    "prod", matrix.over, "k", partial(moved, algebra, factor, k), out
                )
        return total

    def _eliminated(self, matrix: Matrix, pivot: Position) -> Quotient:
        """Multiples of the pivot's row clear its column, and leave the Schur complement."""
        entry, corner = matrix.entry, matrix.entry(pivot, pivot)
        self._derivation.say(f"clear column {pivot.name} with that row; the pivot is", corner)

        def reduced(row: Position, column: Position) -> Quotient:
            return entry(row, column) - entry(row, pivot) * entry(pivot, column) / corner

        out = [*matrix.rows_out, pivot]
        return corner * self.of(Matrix(reduced, matrix.over, out, out))

    def _expanded(self, matrix: Matrix, column: Position) -> Quotient:
        algebra = self._algebra
        self._derivation.say(f"expand along column {column.name}")

        def term(row: Position) -> Quotient:
            sign = algebra.power(-algebra.one, algebra.index(row) + algebra.index(column))
            minor = self.of(Matrix(matrix.entry, matrix.over, [row], [column]))
            return sign * matrix.entry(row, column) * minor

        return self._loop("sum", matrix.over, "r", term)

    def _diagonal_and_rank_one(
        self, matrix: Matrix, general: Quotient, i: Position, j: Position
    ) -> Quotient:
        """A determinant is linear in each row, and at most one row can come from the rank one."""
        algebra, over, out = self._algebra, matrix.over, matrix.rows_out
        self._derivation.say(
            "it is a diagonal matrix d plus one, g, of rank at most 1; "
            "by linearity in each row, its determinant is prod(d_kk) (1 + sum(g_kk/d_kk))"
        )

        def rank_one(k: Position) -> Quotient:
            return moved(algebra, moved(algebra, general, i, k), j, k)

        def diagonal(k: Position) -> Quotient:
            return matrix.entry(k, k) - rank_one(k)

        total = self._loop("prod", over, "k", diagonal, out)
        if general.is_zero():
            return total
        return total * (1 + self._loop("sum", over, "k", lambda k: rank_one(k) / diagonal(k), out))

    def _separated(
        self, value: Quotient, i: Position, j: Position
    ) -> list[tuple[Quotient, Quotient]] | None:
        """The value as a sum of products of a function of i and one of j, if it is such a sum."""
        algebra, parts = self._algebra, dict[str, tuple[Quotient, Quotient]]()
        of_j = [atom for atom in algebra.atoms(value) if atom.depends_on(j)]
        if any(atom.depends_on(i) for atom in of_j):
            return None
        for monomial, coefficient in algebra.terms(value, of_j):
            if algebra.depends_on(coefficient, j):
                return None
            left, scale = algebra.apart(coefficient, i)
            _, right = parts.get(algebra.key(left), (left, algebra.zero))
            parts[algebra.key(left)] = left, right + scale * algebra.monomial(monomial)
        return list(parts.values())

    def _of_core(self, matrix: Matrix, core: Quotient, i: Position, j: Position) -> Quotient:
        """The determinant of entries of which every factor depends on both row and column."""
        algebra, base = self._algebra, self._algebra.one
        for factor, times in algebra.factors(core)[1]:
            atom = algebra.as_atom(factor)
            if not atom or atom.kind != "power" or algebra.depends_on(atom.parts[0], j):
                break
            base *= atom.parts[0] ** times
        else:
            return self._of_powers(matrix, base, i, j)
        atom = algebra.as_atom(core)
        if atom and atom.kind == "sum" and len(atom.parts) == 2 and not matrix.rows_out:
            return self._of_product(matrix, *atom.parts, i, j)
        if atom and atom.kind == "prod" and atom.parts[2:] == ("<", j) and not matrix.rows_out:
            return self._of_polynomials(matrix, atom.parts[0], atom.parts[1], i, j)
        parts = self._separated(1 / core, i, j)
        if parts is None or len(parts) != 2 or set(matrix.rows_out) != set(matrix.columns_out):
            raise OutOfReach(_NO_RULE)
        (a, b), (c, d) = parts
        return self._of_poles(matrix, (a / c, -d / b), (c, b), i, j)

    def _of_product(
        self, matrix: Matrix, bound: Position, term: Quotient, i: Position, j: Position
    ) -> Quotient:
        algebra = self._algebra
        right, left = algebra.apart(term, j)
        if algebra.depends_on(right, i) or bound.kind != i.kind:
            raise OutOfReach(_NO_RULE)
        self._derivation.say("it is a product of two matrices, whose determinants multiply")

        def of_factor(value: Quotient, k: Position) -> Quotient:
            def entry(row: Position, column: Position) -> Quotient:
                return moved(algebra, moved(algebra, value, bound, row), k, column)

            return self.of(Matrix(entry, matrix.over))

        return of_factor(left, i) * of_factor(right, j)

    def _of_powers(self, matrix: Matrix, base: Quotient, i: Position, j: Position) -> Quotient:
        """Entries g_i^j. As a polynomial in the g of its last row, a leading minor is known.

        It vanishes at the earlier g, which with g = 0 are as many zeros as its degree, and its
        leading coefficient is the minor before it.
        """
        algebra, first = self._algebra, 1
        for column in matrix.columns_out:
            if column.fixed == (0, 1):
                first += 1
            elif column.fixed != (1, algebra.extra(column.kind)):
                raise OutOfReach(_NO_RULE)
        self._derivation.say(f"up to factors of rows and columns, that is g^{j.name} for g =", base)
        self._derivation.say(_BY_ZEROS)
        g = partial(moved, algebra, base, i)
        return self._by_minors(matrix, lambda k: g(k) ** first, lambda k, m: g(k) - g(m))

    def _of_polynomials(
        self, matrix: Matrix, bound: Position, factor: Quotient, i: Position, j: Position
    ) -> Quotient:
        """Entries that are products of j - 1 factors, each linear in some g_i; as for powers."""
        algebra, parts = self._algebra, self._separated(factor, i, bound) or []
        varying = [part for part in parts if algebra.depends_on(part[0], i)]
        if len(varying) != 1 or algebra.depends_on(factor, j):
            raise OutOfReach(_NO_RULE)
        ((base, slope),) = varying
        self._derivation.say(f"column {j.name} is a polynomial of degree {j.name} - 1 in g =", base)
        self._derivation.say(_BY_ZEROS)
        g, scale = partial(moved, algebra, base, i), partial(moved, algebra, slope, bound)
        return self._by_minors(matrix, lambda k: algebra.one, lambda k, m: scale(m) * (g(k) - g(m)))

    def _of_poles(
        self,
        matrix: Matrix,
        points: tuple[Quotient, Quotient],
        scales: tuple[Quotient, Quotient],
        i: Position,
        j: Position,
    ) -> Quotient:
        """Entries 1/(g_i - h_j), over a scale for the row and one for the column.

        In the g of its last row a leading minor of order k has the poles h_1..h_k, and vanishes at
        infinity and at the earlier g. Its residue at h_k is the minor before it, which fixes it.
        """
        g, h, row, column = (
            partial(moved, self._algebra, value, k)
            for value, k in zip((*points, *scales), (i, j, i, j))
        )
        say = self._derivation.say
        say("up to factors of rows and columns, that is 1/(g - h) for g =", points[0])
        say("and h =", points[1])
        say(
            "a leading minor, as a function of the g of its last row, vanishes at the earlier g "
            "and at infinity; its poles are the h, and its residue at the last is the minor before"
        )
        return self._by_minors(
            matrix,
            lambda k: 1 / ((g(k) - h(k)) * row(k) * column(k)),
            lambda k, m: (g(k) - g(m)) / (g(k) - h(m)) * (h(k) - h(m)) / (h(k) - g(m)),
        )

    def _by_minors(
        self,
        matrix: Matrix,
        own: Callable[[Position], Quotient],
        pair: Callable[[Position, Position], Quotient],
    ) -> Quotient:
        """The product of the ratios of leading minors: ``own``, and a ``pair`` per earlier row."""
        over, out = matrix.over, matrix.rows_out

        def ratio(k: Position) -> Quotient:
            return own(k) * self._loop("prod", over, "m", partial(pair, k), out, ("<", k))

        self._derivation.say("so multiply the ratios of each leading minor k to the one before:")
        return self._loop("prod", over, "k", ratio, out)
