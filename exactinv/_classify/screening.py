"""Exact tests on many integer band matrices at once, by arithmetic modulo primes.

Each test asks whether some integers vanish. One prime proves that they do not; primes whose
product exceeds a bound on their size prove that they do. Most matrices need only the first.

A batch has shape (bandwidth + 1, order, matrices): ``batch[k, j]`` holds the entries (j - k, j).

Step n is not regular if det(a, Aa, ..., A^(n-1) a) is zero for A = A(n): up to sign, its square is
the resultant of the two polynomials. The alpha-condition holds if the last 2 x 2 corners of the
powers of A commute.
"""

from collections.abc import Callable, Iterator
from functools import cache

import numpy as np
from flint import fmpz
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]

# A row of up to 2^11 products of two residues then sums to less than 2^63.
_PRIMES_BELOW = 2**26


def screen(batch: Integers) -> tuple[Mask, Mask]:
    """Which matrices are regular, and which of those meet the alpha-condition at some 3 <= n < N.

    The second is asked only for bandwidth 2.
    """
    diagonals, order, count = batch.shape
    # The largest row sum bounds the 2-norm of every block and of every column.
    norm = (2 * diagonals - 1) * max(int(batch.max()), -int(batch.min()), 1)
    regular, alpha = np.zeros(count, np.bool_), np.zeros(count, np.bool_)
    alive = np.arange(count, dtype=np.intp)
    for n in range(1, order):
        hadamard = norm ** (n * (n + 1) // 2)
        alive = alive[~_vanishes(_krylov_determinant, batch[:, : n + 1].take(alive, 2), hadamard)]
    regular[alive] = True
    for n in range(3, order if diagonals == 3 else 0):
        alpha[alive] |= _vanishes(_commutators, batch[:, :n].take(alive, 2), 4 * norm ** (2 * n))
    return regular, alpha


def _vanishes(test: Callable[[Integers, int], Mask], batch: Integers, bound: int) -> Mask:
    """Where some integers of at most ``bound`` vanish. ``test`` tells that modulo a prime."""
    suspects, modulus, primes = np.arange(batch.shape[2], dtype=np.intp), 1, _primes()
    vanishes = np.zeros(len(suspects), np.bool_)
    while len(suspects) and modulus <= bound:
        prime = next(primes)
        suspects = suspects[test(_reduced(batch.take(suspects, 2), prime), prime)]
        modulus *= prime
    vanishes[suspects] = True
    return vanishes


def _primes() -> Iterator[int]:
    prime = _PRIMES_BELOW
    while True:
        yield (prime := _prime_below(prime))


@cache
def _prime_below(bound: int) -> int:
    return next(k for k in range(bound - 1, 1, -1) if fmpz(k).is_prime())


def _reduced(values: Integers, prime: int) -> Integers:
    # NumPy divides by a scalar several times as fast as it takes remainders.
    values -= values // prime * prime
    return values


def _times(blocks: Integers, vectors: Integers, prime: int) -> Integers:
    image = blocks[0] * vectors
    for k in range(1, min(blocks.shape[:2])):
        image[..., :-k, :] += blocks[k, k:] * vectors[..., k:, :]
        image[..., k:, :] += blocks[k, k:] * vectors[..., :-k, :]
    return _reduced(image, prime)


def _krylov_determinant(batch: Integers, prime: int) -> Mask:
    """Where det(a, Aa, A^2 a, ...) vanishes, for the last column a and the block A before it.

    Its square is, up to sign, the resultant of the two characteristic polynomials.
    """
    diagonals, n, count = batch.shape[0], batch.shape[1] - 1, batch.shape[2]
    rows = np.zeros((n, n, count), np.int64)
    for k in range(1, min(diagonals, n + 1)):
        rows[0, n - k] = batch[k, n]
    for k in range(1, n):
        rows[k] = _times(batch[:, :n], rows[k - 1], prime)
    # With the last entries first, a pivot is seldom zero.
    rows = rows[:, ::-1]
    is_singular = np.zeros(count, np.bool_)
    while len(rows):
        if len(stuck := np.flatnonzero(rows[0, 0] == 0)):
            rows[0, :, stuck] = _pivot_rows(rows, stuck)
            is_singular |= rows[0, 0] == 0
        rows = _reduced(rows[1:, 1:] * rows[0, 0] - rows[1:, :1] * rows[0, 1:], prime)
    return is_singular


def _pivot_rows(rows: Integers, stuck: NDArray[np.intp]) -> Integers:
    """A row of each stuck matrix that starts with no zero, if any. The top row takes its place."""
    chosen = np.argmax(rows[:, 0, stuck] != 0, axis=0)
    pivots: Integers = rows[chosen, :, stuck]
    rows[chosen, :, stuck] = rows[0, :, stuck]
    return pivots


def _commutators(blocks: Integers, prime: int) -> Mask:
    """Where the last 2 x 2 corners of A, A^2, ..., A^(n-1) all commute."""
    _, n, count = blocks.shape
    vectors = np.zeros((2, n, count), np.int64)
    vectors[0, -2] = vectors[1, -1] = 1
    commute, alive = np.zeros(count, np.bool_), np.arange(count, dtype=np.intp)
    corners = np.zeros((0, 2, count), np.int64)  # of each: the gap of the diagonal, and beside it
    for _ in range(n - 1):
        vectors = _times(blocks, vectors, prime)
        gap, beside = vectors[0, -2] - vectors[1, -1], vectors[0, -1]
        kept = ~_reduced(corners[:, 0] * beside - corners[:, 1] * gap, prime).any(axis=0)
        corners = np.concatenate([corners, [[gap, beside]]])
        state = (alive, blocks, vectors, corners)
        alive, blocks, vectors, corners = (x.compress(kept, -1) for x in state)
    commute[alive] = True
    return commute
