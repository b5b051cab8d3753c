import math
import random
from fractions import Fraction

import newton
import oracle
import pytest
import sympy
from command import exactinv
from flint import fmpq
from known_bands import ALPHA, BEAM, CASES, SPURIOUS, WIDER
from oracle import TINY, mp, random_matrix

import exactinv as ei
from exactinv._classify.galois import has_no_second_column
from exactinv._classify.subject import Subject
from exactinv._classify.symmetries import has_mirrored_rival
from exactinv._data.rows import to_rows
from exactinv._steps.block import Block, columns_of
from exactinv._steps.proposers.band import band_points

x = sympy.Symbol("x")


def same_spectrum(matrix, n, column):
    """Whether A(n+1) keeps its characteristic polynomial with another column, to 35 digits."""
    own = oracle.numeric(matrix)[: n + 1, : n + 1]
    other = own.copy()
    for i, value in enumerate(column, n - len(column)):
        other[i, n] = other[n, i] = oracle.number(value)
    return oracle.close(*(mp.eigsy(block, eigvals_only=True) for block in (own, other)))


def shared_by_definition(inner, outer):
    found = []
    for value in (y for k, y in enumerate(inner) if k == 0 or y - inner[k - 1] > TINY):
        old, new = ([k for k, z in enumerate(s) if abs(z - value) < TINY] for s in (inner, outer))
        patterns = {
            "I": [*old, old[-1] + 1],
            "II": old,
            "III": [k + 1 for k in old],
            "IV": old[1:],
        }
        if new:
            (case,) = (name for name, positions in patterns.items() if positions == new)
            found.append((value, case, (len(old), len(new))))
    return found


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_known_cases(case):
    report = ei.classify(case.matrix)
    last = report.steps[-1]
    assert report.regular and report.bandwidth == 2
    assert (last.columns, last.alpha_condition, last.conics_commute) == (case.columns, *case[3:])
    assert report.unique is (case.solutions == 1)


def test_second_column_at_bandwidth_three():
    report = ei.classify(WIDER, bandwidth=3)
    last = report.step(4)
    assert (last.columns, last.alpha_condition, report.unique) == (4, None, False)
    assert (last.column, last.second_column) == ([0, 3, -1], [0, 1, -3])


@pytest.mark.parametrize("seed", range(60))
def test_steps_agree_with_brute_force(seed):
    draw = random.Random(seed)
    bandwidth, window = draw.choice([1, 2, 2, 3, 5]), None
    if bandwidth < 5 and seed % 3 == 0:
        window = bandwidth + draw.choice([1, 2])
    matrix = random_matrix(draw, 6, draw.choice([[0, 1], [-1, 0, 1], [-1, 1, 2]]), bandwidth)
    report = ei.classify(matrix, bandwidth=bandwidth, window=window)
    numeric = oracle.numeric(matrix)
    for step, outer in zip(report.steps, oracle.spectra(numeric, window)[1:], strict=True):
        block = oracle.window(numeric, step.n, len(outer) - 1)
        expected = shared_by_definition([y for y, _ in oracle.eigenpairs(block)], outer)
        assert [s[1:] for s in step.shared] == [s[1:] for s in expected]
        assert oracle.close([oracle.number(s[0]) for s in step.shared], [s[0] for s in expected])
        assert step.regular == (not expected)
        try:
            assert step.columns == len(oracle.columns(block, outer, bandwidth))
        except oracle.Continuum:
            column = oracle.window(numeric, step.n + 1, len(outer))[: block.rows, block.rows]
            assert step.columns == newton.count_columns(block.tolist(), list(column), bandwidth)
        if step.ambiguous and window is None and step.n <= 4:
            own, second = step.column, step.second_column
            assert second not in (own, [-value for value in own])
            assert same_spectrum(matrix, step.n, second)


@pytest.mark.parametrize("seed", range(30))
def test_verdict_agrees_with_brute_force(seed):
    draw = random.Random(seed)
    bandwidth, window = draw.choice([(1, None), (2, None), (2, None), (2, 4), (3, None)])
    while True:
        matrix = random_matrix(draw, 7 - bandwidth // 2 * 2 + seed % 2, [-1, 0, 1, 2], bandwidth)
        try:
            classes = oracle.classes(oracle.spectra(oracle.numeric(matrix), window), bandwidth)
            break
        except oracle.Continuum:
            continue
    assert ei.classify(matrix, bandwidth=bandwidth, window=window).unique is (len(classes) == 1)


def test_a_wide_band_is_decided_without_its_signs():
    matrix = random_matrix(random.Random(1), 26, range(1, 10), 22)
    report = ei.classify(matrix)
    assert [step.columns for step in report.steps[21:]] == [2**22, 2, 2, 2]
    assert report.unique is None
    assert "not decided" in str(report)


def test_a_wide_band_with_a_mirror_is_ambiguous():
    # Reversing the rows of the block leaves it as it is, and keeps the column within the band.
    half = random_matrix(random.Random(2), 8, range(1, 5), 6)
    block = [[half[i][j] + half[7 - i][7 - j] for j in range(8)] for i in range(8)]
    column = [0, 1, 2, 3, 5, 7, 4, 0]
    matrix = [*([*row, a] for row, a in zip(block, column)), [*column, 1]]
    step = ei.classify(matrix, bandwidth=7).step(8)
    assert (step.columns, step.second_column) == (4, column[::-1][1:])


def test_the_galois_argument_never_hides_a_second_column():
    draw, outcomes = random.Random(0), set()
    matrices = [ALPHA, *(random_matrix(draw, 6, [-1, 0, 1], 3) for _ in range(60))]
    for matrix in matrices:
        for step, partial in Subject(matrix, None, None).steps():
            if not step.is_dense:
                is_proved = has_no_second_column(step, partial.above)
                outcomes.add((is_proved, len(band_points(step)) == 2))
    assert outcomes == {(True, True), (False, True), (False, False)}


def test_all_four_cases_in_spectra():
    report = ei.classify([[1], [1, 1], [0, 1, 3], [-1, 0, 1, 3], [-1, 0, 1, 2, 4]])
    assert [[tuple(s) for s in step.shared] for step in report.steps] == [
        [(1, "I", (1, 2))],
        [(1, "IV", (2, 1))],
        [(0, "III", (1, 1)), (1, "III", (1, 1)), (3, "III", (1, 1))],
        [(-1, "II", (1, 1)), (0, "II", (1, 1)), (1, "II", (1, 1))],
    ]
    assert [step.columns for step in report.steps] == [1, math.inf, 1, 2]
    assert report.unique is False


def test_eigenvalues_that_are_unrelated_radicals():
    primes = iter(sympy.primerange(2, 100))
    spectra = [[f"{2 * k - n} + sqrt({next(primes)})/100" for k in range(n + 1)] for n in range(5)]
    spectra[4][0], spectra[4][4] = spectra[3][0], spectra[3][3]
    report = ei.classify(spectra)
    assert [step.columns for step in report.steps] == [2, 4, 8, 4]
    assert [s.case for s in report.step(4).shared] == ["II", "III"]
    assert report.unique is False


def test_data_report_their_own_uniqueness():
    data = ei.spectral_data(ALPHA, bandwidth=2)
    report = ei.classify(data)
    assert (report.unique, report.fixed_by_spectra) == (True, False)
    assert report.to_dict()["steps"] == ei.classify(ALPHA).to_dict()["steps"]
    assert "With the given signs, only one fits" in " ".join(str(report).split())


@pytest.mark.parametrize("window", [3, 4])
def test_sliding_data_are_classified_as_their_matrix(window):
    data = ei.spectral_data(BEAM, bandwidth=2, window=window)
    from_data, from_matrix = ei.classify(data).to_dict(), ei.classify(BEAM, window=window).to_dict()
    assert from_data["window"] == window
    assert from_data["steps"] == from_matrix["steps"]


def test_a_large_generic_report_is_short():
    report = ei.classify(random_matrix(random.Random(5), 60, range(1, 100), 2))
    lines = str(report).splitlines()
    assert len(lines) < 10 and "3-59" in lines[-4]
    assert lines[-2].startswith("Verdict: the spectra fix the matrix")


def test_a_single_entry():
    report = ei.classify([[3]])
    assert (report.steps, report.regular, report.unique) == ((), True, True)


@pytest.mark.parametrize(
    ("given", "options", "message"),
    [
        (BEAM, {"bandwidth": 1}, "has bandwidth 2"),
        (BEAM, {"window": 2}, "needs a window of 3"),
        ([[1], [0, 2]], {"window": 1}, "should have 1 with a window of 1"),
        (ei.SpectralData([[1], [0, 2]]), {"window": 1}, "window is 2"),
        ([[0, x], [x, 0]], {"bandwidth": 0}, "has bandwidth 1"),
        ([[0, 1], [2, 0]], {}, "not symmetric"),
    ],
)
def test_bad_input(given, options, message):
    with pytest.raises(ei.InputError, match=message):
        ei.classify(given, **options)


def test_the_document():
    document = exactinv("classify", "-", "--format", "json", stdin=str(SPURIOUS)).document
    assert (document["order"], document["bandwidth"], document["regular"]) == (5, 2, True)
    assert document["steps"][3] == {
        "n": 4,
        "regular": True,
        "shared": [],
        "alpha_condition": False,
        "conics_commute": True,
        "columns": "2",
    }
    assert document["steps"][2]["alpha_witness"]["S_I"] == "1/5"


def test_the_document_for_a_triangle():
    outcome = exactinv("classify", "-", "--format", "json", stdin="1\n1 1\n0 1 3\n")
    step = outcome.document["steps"][1]
    assert step["shared"] == [{"eigenvalue": "1", "case": "IV", "multiplicities": [2, 1]}]
    assert (step["columns"], outcome.document["unique"]) == ("infinite", False)
    assert "spectra" in outcome.err


def test_one_step_in_full():
    out = exactinv("classify", "-", "--step", 4, stdin=str(SPURIOUS)).out
    assert "x^2 - 4*x*y - 15*y^2 = -18" in out
    assert "true solutions:    +-(1, 1)\n" in out


@pytest.mark.parametrize(
    ("options", "stdin", "status", "message"),
    [
        ([], "1\n2 3\n", 1, "do not interlace"),
        (["--bandwidth", 1], "0\n-1 1\n-2 0.5 3\n", 1, "bandwidth 1"),
        (["--step", 2], "0 1\n1 0\n", 2, "no step 2"),
    ],
)
def test_exit_status(options, stdin, status, message):
    outcome = exactinv("classify", "-", *options, stdin=stdin)
    assert (outcome.status, outcome.out) == (status, "")
    assert message in outcome.err


@pytest.mark.parametrize("seed", range(20))
def test_a_reflection_is_found_only_where_the_search_finds_a_second_matrix(seed):
    rows = random_matrix(random.Random(seed), 7, [0, 0, 1], 2)
    verdict = ei.classify(rows, bandwidth=2).fixed_by_spectra
    data = ei.SpectralData(ei.spectral_data(rows).polynomials, bandwidth=2)
    assert verdict == (ei.solve(data).count == 1)


def test_a_wide_band_gets_a_verdict_from_a_reflection():
    rows = random_matrix(random.Random(1), 14, range(1, 9), 8)
    rows[1][1], rows[1][9], rows[9][1] = rows[0][0], 0, 0
    order = [1, 0, *range(2, 14)]
    swapped = [[rows[i][j] for j in order] for i in order]
    assert ei.fits(swapped, ei.SpectralData(ei.spectral_data(rows).polynomials, bandwidth=8))
    assert ei.classify(rows).fixed_by_spectra is False
    rows[1][9] = rows[9][1] = 1  # which the swap would take out of the band
    assert ei.classify(rows).fixed_by_spectra is not False


def l_shaped_grid(width, arm):
    points = [(y, x) for y in range(width) for x in range(width) if y < arm or x < arm]
    entries = {0: 4, 1: -1}
    return points, [[entries.get(abs(y - v) + abs(x - u), 0) for v, u in points] for y, x in points]


def test_a_grid_gets_a_verdict_from_its_mirror():
    points, rows = l_shaped_grid(7, 3)
    order = [points.index((y, 6 - x if y < 3 else x)) for y, x in points]
    mirrored = [[rows[i][j] for j in order] for i in order]
    assert ei.fits(mirrored, ei.SpectralData(ei.spectral_data(rows).polynomials, bandwidth=7))
    assert ei.classify(rows).fixed_by_spectra is False


@pytest.mark.parametrize("flaw", [0, Fraction(1, 10**30)])
def test_a_mirror_that_only_doubles_see_proves_nothing(flaw):
    _, rows = l_shaped_grid(7, 3)
    rows[0][0] += flaw
    block = Block(columns_of(to_rows([row[:21] for row in rows[:21]]), 7), 7)
    parts = [[fmpq(x) for x in rows[n][n - 7 : 21]] for n in range(21, 28)]
    assert has_mirrored_rival(block, parts) == (not flaw)


def test_a_rotation_of_the_given_matrix_gives_a_verdict_without_a_search(monkeypatch):
    monkeypatch.setattr("exactinv._classify.verdict.has_reflected_rival", lambda *_: False)
    monkeypatch.setattr("exactinv._classify.verdict._search", None)
    rows = [[0, 0, 1, 0, 0], [0, 0, 0, 0, 0], [1, 0, 1, 1, 1], [0, 0, 1, 2, 1], [0, 0, 1, 1, 3]]
    assert ei.classify(rows, bandwidth=2).fixed_by_spectra is False


def test_a_report_shows_as_latex():
    shown = ei.classify([[1, 0, 1], [0, 1, 1], [1, 1, 0]])._repr_latex_()
    assert r"\infty" in shown and r"\text{shared eigenvalue }1\text{, case IV" in shown
    assert shown.count("{") == shown.count("}") and "do not fix" in shown
