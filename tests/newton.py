"""Matrices with given spectra by Newton's method from random starts, in doubles.

It shares no code and no method with exactinv, and copes with repeated eigenvalues: in the block's
own eigenvectors, each cluster must be a multiple of the identity.
"""

import numpy as np


class Problem:
    def __init__(self, rows, bandwidth, window=None):
        matrix = np.array(rows, float)
        order = len(matrix)
        self.blocks = [slice(max(0, end - (window or end)), end) for end in range(1, order + 1)]
        self.spectra = [np.linalg.eigvalsh(matrix[b, b]) for b in self.blocks]
        self.diagonal = np.diag(matrix.diagonal())  # the traces give it
        places = [(i, j) for j in range(order) for i in range(max(0, j - bandwidth), j)]
        self.units = np.zeros((len(places), order, order))
        for k, (i, j) in enumerate(places):
            self.units[k, i, j] = self.units[k, j, i] = 1

    def solved(self, start):
        """A matrix that fits, near this one if it can be; or None."""
        matrix = start
        for _ in range(150):
            errors, slopes = [], []
            for block, wanted in zip(self.blocks, self.spectra):
                values, vectors = np.linalg.eigh(matrix[block, block])
                i, j = np.nonzero(np.triu(abs(wanted[:, None] - wanted) < 1e-9))
                errors.append((values - wanted)[i] * (i == j))
                slopes.append((vectors.T @ self.units[:, block, block] @ vectors)[:, i, j].T)
            if abs(errors := np.concatenate(errors)).max() < 1e-13:
                return matrix
            # Levenberg's damping keeps it from sliding along a continuum.
            left, sizes, right = np.linalg.svd(np.vstack(slopes), full_matrices=False)
            move = (errors @ left * sizes / (sizes**2 + abs(errors).max() ** 1.2)) @ right
            matrix = matrix - np.tensordot(move / max(1, abs(move).max()), self.units, 1)
        return None

    def _noise(self, draw):
        return np.tensordot(draw.normal(size=len(self.units)), self.units, 1)

    def solutions(self, tries, seed=0):
        draw = np.random.default_rng(seed)
        found = (self.solved(self.diagonal + self._noise(draw)) for _ in range(tries))
        return [matrix for matrix in found if matrix is not None]

    def dimension_at(self, matrix, seed=0):
        """Of the span of small moves that keep the spectra. At a singular point it is too large."""
        draw = np.random.default_rng(seed)
        near = (self.solved(matrix + 1e-4 * self._noise(draw)) for _ in range(16))
        moves = [(other - matrix).ravel() for other in near if other is not None]
        return np.linalg.matrix_rank(np.array(moves), tol=5e-5) if moves else 0


def is_among(matrix, others, tolerance=2e-3):
    """Up to D A D. Multiple roots converge to few digits."""
    size = len(matrix)
    signs = 1 - 2 * (np.arange(2**size)[:, None] >> np.arange(size) & 1)
    images = signs[:, :, None] * matrix * signs[:, None, :]
    return any(abs(images - other).max(axis=(1, 2)).min() < tolerance for other in others)


def count_columns(block, column, bandwidth, tries=60):
    """How many columns within the band have this one's lengths in the block's eigenspaces."""
    values, vectors = np.linalg.eigh(np.array(block, float))
    column = np.array(column, float)[-bandwidth:]
    spaces = [vectors[-bandwidth:, abs(values - y) < 1e-9] for y in values]
    forms = np.array([space @ space.T for space in spaces])
    wanted, found = forms @ column @ column, []
    for point in np.random.default_rng(0).normal(size=(tries, len(column))):
        for _ in range(60):
            errors = forms @ point @ point - wanted
            point -= np.linalg.lstsq(2 * forms @ point, errors, rcond=1e-9)[0]
        if abs(errors).max() < 1e-12 and all(abs(point - x).max() > 1e-3 for x in found):
            found.append(point)
    return len(found) if len(found) <= 2 ** len(column) else np.inf
