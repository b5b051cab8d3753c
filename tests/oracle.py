"""Brute force from the paper's definitions, in mpmath. It shares no code with exactinv."""

from fnmatch import fnmatchcase
from itertools import pairwise, product

import mpmath
import sympy

mp = mpmath.mp.clone()
mp.dps = 90
TINY = mp.mpf(10) ** -35


class Continuum(Exception):
    """A repeated eigenvalue loses a copy, so signs cannot list the columns."""


def random_matrix(draw, order, entries, bandwidth=None):
    rows = [[0] * order for _ in range(order)]
    for j in range(order):
        for i in range(0 if bandwidth is None else max(0, j - bandwidth), j + 1):
            rows[i][j] = rows[j][i] = draw.choice(entries)
    return rows


def number(value):
    return mp.mpf(str(sympy.N(sympy.sympify(value, rational=True), mp.dps)))


def numeric(matrix):
    if hasattr(matrix, "to_mpmath"):
        return mp.matrix(matrix.to_mpmath(digits=mp.dps).tolist())
    return mp.matrix([[number(x) for x in row] for row in matrix])


def close(first, second):
    return all(abs(x - y) < TINY for x, y in zip(first, second, strict=True))


def eigenpairs(block):
    """Ascending, with the last non-zero entry of each vector positive."""
    if block.rows == 0:
        return []
    values, vectors = mp.eigsy(block)
    columns = (vectors[:, k] for k in range(block.rows))
    oriented = [v * mp.sign([x for x in v if abs(x) > TINY][-1]) for v in columns]
    return sorted(zip(values, oriented), key=lambda pair: pair[0])


def window(matrix, end, size):
    start = max(0, end - size)
    return matrix[start:end, start:end] if start < end else mp.matrix(0)


def spectra(matrix, size=None):
    blocks = (window(matrix, end, size or end) for end in range(1, matrix.rows + 1))
    return [[value for value, _ in eigenpairs(block)] for block in blocks]


def signs(matrix, n, ignored="+"):
    """The signs of step n, as the data file defines them."""
    pairs = eigenpairs(matrix[:n, :n])
    text = ""
    for value, vector in pairs:
        is_simple = sum(abs(value - other) < TINY for other, _ in pairs) == 1
        overlap = mp.fdot(vector, matrix[:n, n])
        text += "+-"[overlap < 0] if is_simple and abs(overlap) > TINY else ignored
    return text


def columns(block, outer, bandwidth, direction=None):
    """Every column within the band that gives the next spectrum: all signs are tried."""
    n, outer, inner = block.rows, list(outer), []
    pairs = eigenpairs(block)
    for value, vector in pairs:
        if shared := [x for x in outer if abs(x - value) < TINY]:
            outer.remove(shared[0])
        else:
            inner.append((value, vector))
    chain = [outer[0], *(x for (y, _), high in zip(inner, outer[1:]) for x in (y, high))]
    if any(high - low < TINY for low, high in pairwise(chain)):
        return []
    parts, sides = [], []
    for y, vector in inner:
        space = [v for other, v in pairs if abs(y - other) < TINY]
        if len(space) > 1:
            if direction is None:
                raise Continuum
            vector = sum((v * mp.fdot(v, map(number, direction)) for v in space), vector * 0)
            if mp.norm(vector) < TINY:
                return []
        others = mp.fprod(y - z for z, _ in inner if z is not y)
        parts.append(vector * mp.sqrt(-mp.fprod(y - x for x in outer) / others) / mp.norm(vector))
        sides.append((1,) if len(space) > 1 else (1, -1))
    found = []
    for pattern in product(*sides):
        column = [mp.fsum(s * part[i] for s, part in zip(pattern, parts)) for i in range(n)]
        if all(abs(x) < TINY for x in column[: max(0, n - bandwidth)]):
            found.append(column)
    return found


def canonical(matrix):
    """The entries of the equivalent matrix that is positive on a spanning forest."""
    n, flips = matrix.rows, {}
    for start in range(n):
        if start not in flips:
            flips[start], queue = 1, [start]
            for i in queue:
                for j in range(n):
                    if j not in flips and abs(matrix[i, j]) > TINY:
                        flips[j] = flips[i] * mp.sign(matrix[i, j])
                        queue.append(j)
    return [matrix[i, j] * flips[i] * flips[j] for j in range(n) for i in range(j + 1)]


def fingerprint(matrix):
    return tuple(int(mp.nint(x * mp.pi / TINY)) for x in canonical(matrix))


def top_sign(column):
    return next(("+-"[x < 0] for x in column if abs(x) > TINY), None)


def classes(all_spectra, bandwidth, given=None, directions=None, column_signs=None):
    """One matrix of each class with these spectra and whichever signs and directions are given."""
    given, directions = (x or [None] * (len(all_spectra) - 1) for x in (given, directions))
    found = [mp.matrix([all_spectra[0]])]
    for n, outer in enumerate(all_spectra[1:], 1):
        following = {}
        for matrix in found:
            block = window(matrix, n, len(outer) - 1)
            for column in columns(block, outer, bandwidth, directions[n - 1]):
                wanted = given[n - 1]
                if (
                    column_signs
                    and not wanted
                    and top_sign(column) not in (None, column_signs[n - 1])
                ):
                    continue
                larger = mp.matrix(n + 1)
                larger[:n, :n] = matrix
                for i, x in enumerate(column, n - block.rows):
                    larger[i, n] = larger[n, i] = x
                larger[n, n] = mp.fsum(outer) - mp.fsum(block[i, i] for i in range(block.rows))
                local = window(larger, n + 1, len(outer))
                if not wanted or fnmatchcase(wanted, signs(local, block.rows, "?")):
                    # Equivalent matrices may differ in which later signs they can take.
                    is_merged = not any([*given[n:], *directions[n:]])
                    following[fingerprint(larger) if is_merged else len(following)] = larger
        found = list(following.values())
    return found
