"""The proofs that a matrix lies on a continuum of matrices that fit."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from exactinv._data.problem import Problem
from exactinv._numbers.algebraic import ZERO, Number, dot
from exactinv._numbers.linear import Vector, null_space, row_reduce, unit_vector
from exactinv._steps import derived
from exactinv._steps.branches import Continuum
from exactinv._steps.equivalence import signed_rows
from exactinv._steps.exactness import CLOSED_FORM, made_exact, step_from, top_entry
from exactinv._steps.interlacing import interlace, known_levels, strict_levels
from exactinv._steps.partial_matrix import PartialMatrix
from exactinv._steps.recursion import ImplicitColumn, next_last_rows
from exactinv._text.printing import describe

_NAMED = 3  # in a message


def proved(
    problem: Problem, partial: PartialMatrix, continua: Sequence[Continuum], rational: bool
) -> list[Continuum]:
    """The continua, among those met on the way to this matrix, that are proved to last to the end.

    Their dimensions add up. With ``rational``, each holds infinitely many rational matrices.
    """
    partials = [partial.chain()[0].parent, *partial.chain()] if continua else []
    if not rational or problem.is_dense_nested:
        lasting = [c for c in continua if _lasts(problem, partials, c, rational)]
        if lasting:
            return lasting
    for met, n in ((c, n) for c in continua for n in range(c.first, c.last + 1)):
        last = min(n + problem.bandwidth, problem.order) - 1
        if _has_rotation(problem, partials, n) and _keeps_signs(problem, partials, n, last + 1):
            return [Continuum(n, last, 1, False, met.others)]
    return []


def what_moves(problem: Problem, continua: Sequence[Continuum]) -> str:
    """A sentence on each continuum: its steps, their eigenvalues, and its dimension."""
    sentences = []
    for first, last, dimension, *_ in continua[:_NAMED]:
        causes = list(filter(None, (_lost_copies(problem, n) for n in range(first, last + 1))))
        cause = "; ".join(causes[:_NAMED]) or "a repeated eigenvalue loses a copy there"
        steps = f"{first} and {last}" if last == first + 1 else f"{first} to {last}"
        moves = f" in the columns of steps {steps}" if last > first else ""
        sentences.append(
            f"step {first} leaves a continuum of dimension {dimension}{moves}: {cause}"
        )
    if rest := continua[_NAMED:]:
        sentences.append(f"later steps add {sum(c.dimension for c in rest)} to the dimension")
    return ". Also, ".join(sentences)


def _lost_copies(problem: Problem, n: int) -> str | None:
    if n >= problem.window or problem.directions[n - 1]:
        return None
    inner, outer = (spectrum.roots for spectrum in problem.spectra[n - 1 : n + 1])
    levels = zip(inner, known_levels(interlace(inner, outer)))
    if not (values := [describe(value) for (value, _), level in levels if level.is_sphere]):
        return None
    if values[1:]:
        return f"the repeated eigenvalues {', '.join(values)} of A({n}) each lose a copy"
    return f"the repeated eigenvalue {values[0]} of A({n}) loses a copy"


def _lasts(
    problem: Problem, partials: Sequence[PartialMatrix], found: Continuum, rational: bool
) -> bool:
    first, final = found.first, problem.order - 1
    if found.is_kept:
        return problem.last_directed < first and _keeps_signs(problem, partials, first, found.last)
    if rational:  # rational rotations of the sphere carry the later columns along
        return problem.last_directed < first and _keeps_signs(problem, partials, first, final)
    # A dense step succeeds if the spectra interlace, and its direction has a projection.
    if problem.is_dense_nested:
        if first < problem.last_directed and not _keeps_column_sign(problem, partials, first):
            return False
        return _keeps_signs(problem, partials, first + 1, problem.last_directed)
    later = (step_from(partials[n], problem.step_data(n)) for n in range(first + 1, final + 1))
    return all(
        step.is_dense and (step.partial.is_nested or step.levels == strict_levels(step.size))
        for step in later
    ) and _keeps_signs(problem, partials, first + 1, final)


def _keeps_signs(
    problem: Problem, partials: Sequence[PartialMatrix], first: int, last: int
) -> bool:
    """Whether the signs and column signs of these steps hold near the matrix too.

    A sign could jump where an eigenvector ends sooner than it does nearby. After the last step with
    signs or a direction, negating a row mends a column sign.
    """
    steps = range(first, min(last, max(problem.last_signed, problem.last_directed)) + 1)
    if not all(_keeps_column_sign(problem, partials, n) for n in steps):
        return False
    if not any(problem.signs[n - 1] for n in steps):
        return True
    latest = derived.last_rows_of(partials[first - 1]) if partials[first - 1].is_nested else []
    for n in range(first - 1, steps.stop):
        step = step_from(partials[n], problem.step_data(n))
        is_signed = n >= first and bool(step.signs)
        if not step.partial.is_nested:
            is_regular = step.levels == strict_levels(step.size)
            if is_signed and not (is_regular and signed_rows(step) <= {step.size - 1}):
                return False
            continue
        spaces = zip(known_levels(step.levels), derived.last_rows_of(partials[n]), latest)
        if is_signed and any(x.is_signed and own != rows for x, own, rows in spaces):
            return False
        latest = next_last_rows(latest, ImplicitColumn(step.levels, (), None, [0] * len(latest)))
    return True


def _keeps_column_sign(problem: Problem, partials: Sequence[PartialMatrix], n: int) -> bool:
    """Whether step n has no column sign that could jump, as it can where the top entry is zero."""
    if not problem.step_data(n).column_sign:
        return True
    row, _ = top_entry(partials[n + 1])
    is_zero_nearby = row == 0 and problem.is_nested  # nested spectra fix the column's length
    return row == -min(partials[n].size, problem.bandwidth) or is_zero_nearby


def _has_rotation(problem: Problem, partials: Sequence[PartialMatrix], n: int) -> bool:
    if problem.last_directed >= n or not (problem.is_nested or n == problem.order - 1):
        return False
    exact = made_exact(partials[min(n + problem.bandwidth, problem.order)], CLOSED_FORM)
    return exact is not None and can_turn(exact.chain(exact.order - n))


def can_turn(later: Sequence[PartialMatrix]) -> bool:
    """Whether the last rows of A(n) can be turned in the ``later`` columns that reach them.

    Let K be skew, and commute with the corner of adj(xI - A(n)). Then Q = exp(tK) on the entries of
    later columns in these rows keeps every nested spectrum, and so does Cayley's rational Q. The
    band is kept if K sends each later column to zero, or that column's part of the band to itself.
    """
    if (block := derived.block_of(later[0].parent)) is None:
        return False
    size = len(block.corner)
    # Each later column within these rows, and the first of the rows that lies in its band.
    parts = [
        ([*[ZERO] * (size + k), *partial.column.above][::-1][k : k + size][::-1], size + k)
        for k, partial in enumerate(later)
    ]
    parts = [(part, max(0, rows - later[0].bandwidth)) for part, rows in parts]
    pairs = list(combinations(range(size), 2))
    commuting: list[list[Number]] = []
    for k in reversed(range(block.order)):
        form = [[entry[k] for entry in row] for row in block.corner]
        images = [_image(pairs, row) for row in form]
        rows = [[x + y for x, y in zip(images[i][j], images[j][i])] for i, j in _upper(size)]
        if len(commuting := row_reduce([*commuting, *rows])) == len(pairs):
            return False
    for turned in range(1, len(parts) + 1):
        conditions = [row for part, _ in parts[turned:] for row in _image(pairs, part)]
        for _, top in parts[:turned]:
            leaving = (k for k, (i, j) in enumerate(pairs) if i < top <= j)
            conditions += [unit_vector(len(pairs), k) for k in leaving]
        for skew in null_space([*commuting, *conditions], len(pairs)):
            if any(dot(row, skew) for part, _ in parts for row in _image(pairs, part)):
                return True
    return False


def _upper(size: int) -> Iterator[tuple[int, int]]:
    return ((i, j) for j in range(size) for i in range(j + 1))


def _image(pairs: Sequence[tuple[int, int]], vector: Vector) -> list[list[Number]]:
    """K v, each entry as a linear form in the entries of K above its diagonal."""
    return [
        [vector[j] if row == i else -vector[i] if row == j else ZERO for i, j in pairs]
        for row in range(len(vector))
    ]
