"""The warning on moments that are written as decimals."""

import io
import json
import math
import re
import warnings
from fractions import Fraction

import mpmath
import numpy
import pytest
import sympy
from command import exactinv

import exactinv as ei

LAGUERRE = [math.factorial(k) for k in range(36)]
UNIFORM = [Fraction(1, k + 1) for k in range(24)]
LEGENDRE = [0 if k % 2 else Fraction(2, k + 1) for k in range(46)]
LARGE = [10**15 * m for m in UNIFORM]


def npy(values):
    numpy.save(file := io.BytesIO(), numpy.array(values))
    return file.getvalue()


@pytest.mark.parametrize(
    ("moments", "rounded"),
    [
        (LAGUERRE, float),
        (LEGENDRE, float),
        (UNIFORM, float),
        (LARGE, float),
        (UNIFORM, lambda m: f"{float(m):.18e}"),
        (UNIFORM, lambda m: mpmath.mpf(float(m))),
        (UNIFORM, lambda m: sympy.Float(float(m))),
        (UNIFORM[:10], lambda m: numpy.float32(float(m))),
        (UNIFORM[:8], lambda m: f"{float(m):.4f}"),
    ],
)
def test_the_named_row_is_about_where_the_true_error_sets_in(moments, rounded):
    with pytest.warns(ei.ExactinvWarning, match="spoils the matrix from row") as caught:
        found = ei.jacobi(moments=[*map(rounded, moments)])
    row = int(re.search(r"row (\d+)", str(caught[0].message))[1]) - 1
    true = ei.jacobi(moments=moments).to_numpy()
    errors = abs(found.to_numpy() - true).max(axis=1) / abs(true).max(axis=1)
    assert errors[: row - 1].max() < 5e-4
    assert errors[row : row + 3].max() > 1e-5


def test_the_answer_is_kept():
    with pytest.warns(ei.ExactinvWarning, match="from row 15 on"):
        found = ei.jacobi(moments=[*map(float, LAGUERRE)])
    assert float(found[17, 17]) == pytest.approx(37.313252)


@pytest.mark.parametrize(
    "moments",
    [
        LAGUERRE,
        UNIFORM,
        [*map(float, LAGUERRE[:16])],
        [*map(float, UNIFORM[:10])],
        [*map(float, LEGENDRE[:20])],
        [1, 0.5, 0.375, 0.3125, 0.2734375, 0.24609375],
        [1, 0.5, 0.333, 0.25],
        [1, 0.3, 0.4, 0.2],
    ],
)
def test_exact_or_well_conditioned_moments_earn_no_warning(moments):
    with warnings.catch_warnings(action="error"):
        assert ei.jacobi(moments=moments).order == len(moments) // 2


@pytest.mark.parametrize(
    "write",
    [
        lambda values: "\n".join(map(str, values)),
        lambda values: ";".join(map(str, values)).replace(".", ","),
        lambda values: json.dumps({"moments": values}),
        npy,
    ],
    ids=["column", "decimal commas", "json", "npy"],
)
def test_the_command_warns_for_every_kind_of_file(write):
    result = exactinv("jacobi", "-", "--as", "moments", stdin=write([*map(float, LAGUERRE)]))
    assert result.status == 0
    assert "from row 15 on" in result.err
