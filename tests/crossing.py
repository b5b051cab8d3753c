"""Small random families, taken through every public function and compared with the numeric engine.

``python tests/crossing.py 0 3000`` runs those seeds, and prints how they ended.
"""

import pickle
import random
import sys
import tempfile
import time
import warnings
from collections import Counter
from pathlib import Path

import sympy
from command import exactinv
from sympy import Rational, sqrt

import exactinv as ei

REAL = sympy.symbols("t s", real=True)
POSITIVE = sympy.symbols("t s", positive=True)
PLAIN = sympy.symbols("t s")
VALUES = [0, 1, -1, 2, -2, 3, Rational(1, 2), Rational(-7, 3), 5, sqrt(2), -sqrt(2)]


class Case:
    def __init__(self, seed):
        self.draw, self.outcomes = random.Random(seed), Counter()
        self.symbols = self.draw.choice([REAL, REAL, POSITIVE, PLAIN])[
            : self.draw.choice([1, 1, 2])
        ]
        self.has_surds = self.draw.random() < 0.25

    def entry(self):
        draw = self.draw
        t, c = draw.choice(self.symbols), draw.choice([-3, -2, -1, 1, 1, 2])
        if self.has_surds and draw.random() < 0.4:
            c *= sqrt(2)
        forms = [0, c, c, c, 1, t, c * t, t + c]
        if draw.random() < 0.2:
            forms = [t**2 + c, 1 / (t + c), t * draw.choice(self.symbols), t / (t**2 + 1)]
        return sympy.S(draw.choice(forms))

    def matrix(self, order, width):
        matrix = sympy.zeros(order)
        for j in range(order):
            for i in range(max(0, j - width), j + 1):
                matrix[i, j] = matrix[j, i] = self.entry()
        if not matrix.free_symbols:
            matrix[0, 0] += self.symbols[0]
        return matrix

    def points(self, *conditions):
        """Random values, and values at which a side of a condition is zero."""
        for _ in range(3):
            yield {t: self.value(t) for t in self.symbols}
        t, *others = self.symbols
        fixed = {s: self.value(s) for s in others}
        ends = []
        for part in sympy.Tuple(*conditions).atoms(sympy.Rel):
            gap = sympy.numer(sympy.together((part.lhs - part.rhs).xreplace(fixed)))
            for factor in sympy.Mul.make_args(gap):
                factor = factor.as_base_exp()[0]
                if factor.has(t) and factor.is_polynomial(t) and sympy.degree(factor, t) <= 2:
                    ends += sympy.roots(sympy.expand(factor), t)
        ends = sorted({x for x in ends if self.allows(t, x)}, key=sympy.default_sort_key)
        for end in self.draw.sample(ends, min(3, len(ends))):
            yield {t: end, **fixed}

    def allows(self, symbol, value):
        is_short = value.is_real and sympy.count_ops(value) < 6
        return is_short and (value.is_positive or not symbol.is_positive)

    def value(self, symbol):
        return self.draw.choice([x for x in map(sympy.S, VALUES) if self.allows(symbol, x)])

    def attempt(self, name, call):
        """The result, or None if it is undecided."""
        try:
            found = call()
        except ei.Undecided:
            self.outcomes[f"{name}: undecided"] += 1
            return None
        self.outcomes[f"{name}: decided"] += 1
        return found

    def check_result(self, found, data):
        """Wherever the matrix says that it is valid, it is real and finite, and fits."""
        for values in self.points(found.conditions):
            if is_met(found.conditions, values):
                self.outcomes["values compared"] += 1
                assert ei.fits(found.subs(values), data.subs(values)), values
        assert ei.fits(found, data)
        restored = pickle.loads(pickle.dumps(found))
        assert restored == found and restored.to_sympy() == found.to_sympy()
        assert pickle.loads(pickle.dumps(data)) == data
        assert str(found) and found._repr_latex_()

    def check_files(self, found, data, folder):
        data.save(folder / "data.json")
        assert ei.read_spectra(folder / "data.json") == data
        if self.draw.random() < 0.3:
            output = folder / "matrix.json"
            command = ("reconstruct", folder / "data.json", "--format", "json", "-o", output)
            assert exactinv(*command).status == 0
            assert exactinv("check", output, folder / "data.json").status == 0
            again = ei.read_matrix(output)
            for values in self.points(found.conditions):
                if is_met(found.conditions, values):
                    assert ei.fits(again.subs(values), data.subs(values)), values

    def family(self, folder):
        """A matrix, to its data and back, and classified."""
        order = self.draw.choice([2, 3, 3, 4, 4, 5])
        width = self.draw.choice([1, 2, 2, order - 1] if order > 2 else [1])
        window = self.draw.choice([None, None, min(order, width + self.draw.choice([1, 2]))])
        matrix = self.matrix(order, width)
        shape = {"bandwidth": width, "window": window}
        self.shown = matrix.tolist(), shape
        if (
            data := self.attempt("spectral_data", lambda: ei.spectral_data(matrix, **shape))
        ) is None:
            return
        assert ei.fits(matrix, data)
        assert not ei.fits(matrix + sympy.diag(*[0] * (order - 1), 1), data)
        if (found := self.attempt("reconstruct", lambda: ei.reconstruct(data))) is not None:
            self.check_result(found, data)
            self.check_files(found, data, folder)
            if not self.has_surds:
                has_roots = any(x.exp.q == 2 for x in found.to_sympy().atoms(sympy.Pow))
                self.outcomes[f"rational family: {'roots' if has_roots else 'rational'}"] += 1
        if order <= 4 and (family := self.attempt("classify", lambda: printed(matrix, shape))):
            self.check_family(family, matrix, data, shape)

    def check_family(self, family, matrix, data, shape):
        assert pickle.loads(pickle.dumps(family)).regular.atoms(sympy.Symbol) <= {*self.symbols}
        on_block = ei.alpha_condition(matrix), ei.conics_commute(matrix)
        for values in self.points(family.conditions, family.regular):
            numbers = matrix.xreplace(values)
            is_defined = not numbers.has(sympy.zoo, sympy.nan)
            assert is_met(family.conditions, values) == is_defined, values
            if not is_defined:
                continue
            assert data.subs(values).polynomials == ei.spectral_data(numbers, **shape).polynomials
            report = ei.classify(numbers, **shape)
            assert is_met(family.regular, values) == report.regular, values
            assert is_met(on_block[0], values) == ei.alpha_condition(numbers), values
            assert is_met(on_block[1], values) == ei.conics_commute(numbers), values
            for own, step in zip(family.at(values).steps, report.steps, strict=True):
                assert facts(own) == facts(step), values
            if len(family.parameters) == 1:
                (t,) = family.parameters
                (own,) = [x for place, x in family.pieces if is_in(values[t], place)]
                assert [*map(facts, own.steps)] == [*map(facts, report.steps)], values

    def listed(self, folder):
        """Lists of eigenvalues, which may interlace anywhere, somewhere or nowhere."""
        order = self.draw.choice([2, 3, 3])
        spectra = [[sympy.S(2 * k) for k in range(-n, n + 1, 2)] for n in range(order)]
        for _ in range(self.draw.choice([1, 2])):
            spectrum = self.draw.choice(spectra)
            power = self.symbols[0] ** self.draw.choice([1, 2])
            spectrum[self.draw.randrange(len(spectrum))] = self.entry() + power - 2
        self.shown = spectra
        if not (data := ei.SpectralData(spectra)).parameters:
            return
        try:
            found = self.attempt("listed", lambda: ei.reconstruct(data))
        except ei.NoSolution:
            self.outcomes["listed: no solution"] += 1
            self.check_refusal(lambda values: ei.reconstruct(data.subs(values)))
            return
        if found is not None:
            self.check_result(found, data)
            self.check_files(found, data, folder)

    def check_own_spectra(self, found):
        """Roots of surds in the entries can make the field of the coefficients too large."""
        try:
            data = self.attempt("own spectra", lambda: ei.spectral_data(found))
        except ei.InputError as error:
            assert "degree of the coefficients' field" in str(error)
            self.outcomes["own spectra: refused"] += 1
            return
        assert data is None or ei.fits(found, data)

    def check_refusal(self, solve):
        """No matrix fits on an open set, so none fits at values that are not special."""
        for _ in range(6):
            values = {
                t: self.value(t) + Rational(self.draw.randint(1, 99), 1009) for t in self.symbols
            }
            try:
                solve(values)
            except ei.NoSolution:
                continue
            raise AssertionError(f"a matrix fits at {values}")

    def jacobi(self, folder):
        """Two spectra, nodes with weights, or moments."""
        order, kind = self.draw.choice([2, 3]), self.draw.choice(["spectra", "weights", "moments"])

        def row(values):
            return [x + self.entry() * self.draw.choice([0, 1]) for x in values]

        nodes = row(range(0, 4 * order, 4))
        nodes[0] += self.symbols[0] * 3
        given = {
            "spectra": {"spectrum": nodes, "minor_spectrum": row(range(2, 4 * order - 2, 4))},
            "weights": {"spectrum": nodes, "weights": row([1] * order)},
            "moments": {"moments": [1, nodes[0], *row([9, 0, 200, 0][: 2 * order - 2])]},
        }[kind]
        self.shown = given

        def at(values):
            lists = {key: [sympy.S(x).xreplace(values) for x in xs] for key, xs in given.items()}
            return ei.jacobi(**lists)

        try:
            found = self.attempt("jacobi", lambda: ei.jacobi(**given))
        except ei.NoSolution:
            self.outcomes["jacobi: no solution"] += 1
            self.check_refusal(at)
            return
        if found is None:
            return
        for values in self.points(found.conditions):
            if is_met(found.conditions, values):
                self.outcomes["values compared"] += 1
                assert found.subs(values) == at(values), values
        assert pickle.loads(pickle.dumps(found)) == found
        self.check_own_spectra(found)


def printed(matrix, shape):
    family = ei.classify(matrix, **shape)
    assert str(family) and family.to_dict() and family._repr_latex_()
    return family


def facts(step):
    return [x[1:] for x in step.shared], step.alpha_condition, step.conics_commute


def side_of(number):
    """The sign, from 60 digits: the numbers here are short, so that is independent and safe."""
    value = sympy.N(number, 60, maxn=300)
    return 0 if abs(value) < 1e-50 else sympy.sign(value)


def is_met(condition, values):
    truths = {}
    for part in sympy.S(condition).atoms(sympy.Rel):
        gap = (part.lhs - part.rhs).xreplace(values)
        is_defined = not gap.has(sympy.zoo, sympy.nan)
        truths[part] = part.func(side_of(gap), 0) if is_defined else sympy.false
    return bool(sympy.S(condition).xreplace(truths))


def is_in(value, place):
    if isinstance(place, sympy.FiniteSet):
        return side_of(value - place.args[0]) == 0
    return side_of(value - place.start) > 0 and side_of(place.end - value) > 0


def cross(seed, folder):
    case = Case(seed)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ei.ExactinvWarning)
        try:
            case.draw.choice([case.family, case.family, case.listed, case.jacobi])(folder)
        except Exception as error:
            error.add_note(
                f"seed {seed}: {case.shown}, {case.symbols[0].assumptions0.get('positive')}"
            )
            raise
    return case.outcomes


if __name__ == "__main__":
    totals = Counter()
    with tempfile.TemporaryDirectory() as name:
        for number in range(*map(int, sys.argv[1:])):
            start = time.process_time()
            try:
                totals += (outcomes := cross(number, Path(name)))
            except Exception as failure:
                totals["failed"] += 1
                print(f"{failure!r:.300}", *failure.__notes__, flush=True)
                continue
            taken = time.process_time() - start
            if taken > 5 or any(key.endswith(("undecided", ": roots")) for key in outcomes):
                print(f"seed {number}: {taken:.1f} s, {', '.join(outcomes)}", flush=True)
    for key, count in sorted(totals.items()):
        print(f"{count:6} {key}")
