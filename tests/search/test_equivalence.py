"""Classes under D A D, with every mix of given and missing signs, column signs and directions."""

import math
import random
from contextlib import suppress
from itertools import islice

import oracle
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactinv as ei

seeds = st.integers(0, 10**6).map(random.Random)
SPARSE = st.sampled_from([[0, 1], [0, 0, 1, -1], [0, 0, 0, 1, -1, 2], [-1, 0, 1]])
SHAPES = st.sampled_from(
    [(4, 3, 4), (4, 3, 4), (5, 1, 5), (4, 2, 4), (5, 2, 5), (5, 2, 3), (5, 2, 4), (5, 1, 3)]
)


def prints(matrices):
    return sorted(oracle.fingerprint(oracle.numeric(matrix)) for matrix in matrices)


class Mix:
    """A matrix, and its data with some of the signs and directions left out."""

    def __init__(self, draw, entries, shape):
        order, self.bandwidth, self.window = shape
        self.rows = oracle.random_matrix(draw, order, entries, self.bandwidth)
        full = ei.spectral_data(self.rows, window=self.window)
        self.polynomials, self.all_signs = full.polynomials, full.signs
        share = draw.choice([0, 0.5, 0.5, 1])
        self.signs = [text if draw.random() < share else None for text in full.signs]
        share = draw.choice([0, 0.5, 1, 1])
        self.directions = [w if draw.random() < share else None for w in full.directions]
        tops = (next((x for x in row[:j] if x), 1) for j, row in enumerate(self.rows) if j)
        self.column_signs = draw.choice([None, "".join("+-"[x < 0] for x in tops)])

    def data(self, signs=None):
        return ei.SpectralData(
            self.polynomials,
            bandwidth=self.bandwidth,
            signs=signs or self.signs,
            directions=self.directions,
            column_signs=self.column_signs,
        )


@settings(max_examples=300)
@given(seeds, SPARSE, SHAPES)
def test_every_mix_has_the_classes_of_brute_force(draw, entries, shape):
    mix = Mix(draw, entries, shape)
    data = mix.data()
    assert ei.fits(mix.rows, data)
    found, listed = ei.solve(data), []
    with suppress(ei.Undecided):
        listed.extend(islice(found, 40))
    assert all(ei.fits(matrix, data) for matrix in listed)
    assert len(set(prints(listed))) == len(listed)
    spectra = oracle.spectra(oracle.numeric(mix.rows), mix.window)
    try:
        expected = oracle.classes(
            spectra, mix.bandwidth, mix.signs, mix.directions, mix.column_signs
        )
    except oracle.Continuum:
        with suppress(ei.Undecided):
            assert found.count == math.inf or prints([mix.rows])[0] in prints(found)
    else:
        assert found.count == len(expected)
        assert prints(found) == sorted(map(oracle.fingerprint, expected))
        assert ei.reconstruct(data).unique is (len(expected) == 1)


@settings(max_examples=150)
@given(seeds, SPARSE, SHAPES)
def test_adding_its_signs_never_raises_the_count(draw, entries, shape):
    mix = Mix(draw, entries, shape)
    more = [own or draw.choice([None, text]) for own, text in zip(mix.signs, mix.all_signs)]
    counts = []
    for signs in (mix.signs, more, mix.all_signs):
        with suppress(ei.Undecided):
            counts.append(ei.solve(mix.data(signs)).count)
    assert counts == sorted(counts, reverse=True)
    assert 0 not in counts


def test_signs_that_mean_nothing_do_not_double_the_count():
    data = ei.SpectralData([[0], [0, 0], [-1, 0, 1]], bandwidth=1, signs=["+", "++"])
    assert (ei.solve(data).count, ei.reconstruct(data).unique) == (1, True)


def test_the_only_rational_matrix_need_not_be_unique():
    (matrix,) = ei.solve([[1], "x^2-4x+2", [0, 3, 4]], rational=True)
    assert matrix.unique is False


@pytest.mark.parametrize(
    "spectra",
    [
        [[0], [-1, 1], "x^3-4x+1", [-3, 0, 1, 3], [-4, 0, 0, 2, 4], [-5, -1, 0, 1, 3, 5]],
        # Two spheres at the last step, whose eigenspaces end at different rows.
        [
            *([0], [-3, 3], [-3, -3, 4], "(x+3)^2 (x^2-6x+1)", "(x+3)^2 (x^3-9x^2+15x-1)"),
            *([-3, -3, 0, 1, 5, 9], [-3, -3, 0, 0, 2, 7, 11], [-4, -3, -1, 0, 1, 3, 8, 13]),
        ],
    ],
)
def test_the_data_of_a_matrix_without_closed_form_fix_it(spectra):
    matrix = ei.reconstruct(spectra)
    assert not matrix.has_closed_form
    data = ei.spectral_data(matrix)
    assert ei.solve(data).count == 1
    assert oracle.close(oracle.numeric(ei.reconstruct(data)), oracle.numeric(matrix))
    assert ei.fits(matrix, data)


@pytest.mark.parametrize("tolerance", [None, "1e-9"])
def test_a_default_column_sign_does_not_overrule_a_direction(tolerance):
    spectra = [[0], [0, 0], [-5, 0, 5], [-5, 0, 5, 7]]
    data = ei.SpectralData(spectra, bandwidth=2, directions=[None, [-3, 4], None])
    expected = [[0, 0, -3, 0], [0, 0, 4, 0], [-3, 4, 0, 0], [0, 0, 0, 7]]
    assert ei.reconstruct(data, tolerance=tolerance) == expected


def test_signs_at_the_last_step_alone_do_not_make_the_search_exponential():
    rows = oracle.random_matrix(random.Random(1), 40, range(1, 99), 2)
    full = ei.spectral_data(rows)
    data = ei.SpectralData(full.polynomials, bandwidth=2, signs=[*[None] * 38, full.signs[-1]])
    assert ei.solve(data, budget=10).count == 1
