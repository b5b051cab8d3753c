"""Conditions, whole numbers, lists, limits, symmetric functions and determinants.

Claims are also evaluated straight from their text, in Python's fractions.
"""

import re
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, permutations, product
from math import prod
from random import Random

import pytest

import exactinv as ei
from exactinv._identities.general.atoms import Algebra, Position
from exactinv._identities.general.kept import kept
from exactinv._identities.general.proof import derive
from exactinv._identities.language.reading import read
from exactinv._identities.language.words import for_users
from exactinv._identities.quotients import Effort
from exactinv._identities.region import Region

# Here r and s are whole numbers; i, j, k and l are indices; f and g are lists, and A is a matrix.
PAIRS = "prod(i, prod(j < i, {}))".format
TRUE = f"""\
sum(j, x[j]^(n-1+r)/p'(x[j])) = hsym(r, x)
sum(j, x[j]^r/p'(x[j])) = 0 for 0 <= r <= n - 2
sum(j, x[j]^r/p'(x[j])) = delta[r,n-1] for r < n
sum(j, x[j]^r*(x[j] + a)/p'(x[j])) = hsym(r-n+2, x) + a*hsym(r-n+1, x)
sum(j, (x[j] + a)^(r+s)/p'(x[j])) = 0 for r + s < n - 1
sum(j, x[j]^r*prod(k != j, (a - x[k])/(x[j] - x[k]))) = a^r for r < n
sum(j, x[j]^(r-s)/p'(x[j])) = hsym(r-s-n+1, x) for r >= s
sum(j, 1/p'(x[j])) = 0 for n > 1
sum(j, x[j]^r/p'(x[j])) = 1 for r == n - 1
sum(j, x[j]) = x[1] + x[2] for n == 2
sum(j, x[j]^(k-1)/p'(x[j])) = 0*x[k] for k < n
sum(j, 1/(p'(x[j])*(x[j] - y[i])))*p(y[i]) = delta[i,k] - 1 for i != k
sum(k, f[k]*prod(j != k, (a - x[j])/(x[k] - x[j]))) = \
sum(k, f[k]/(p'(x[k])*(a - x[k])))/sum(k, 1/(p'(x[k])*(a - x[k])))
sum(j, x[j]^(n-1)*sum(k, f[k]/(x[j] - y[k]))/p'(x[j])) = -sum(k, f[k]*y[k]^(n-1)/p(y[k]))
sum(j, sum(k != j, f[k]/(x[j] - x[k]))/p'(x[j])) = sum(k, f[k]*p''(x[k])/p'(x[k])^2)/2
sum(k, f[k]*(x[k] - sum(j, f[j]*x[j])/sum(j, f[j]))) = 0
sum(j, x[j])^2 = sum(j, x[j]^2) + 2*sum(i, sum(j < i, x[i]*x[j]))
sum(i, sum(j > i, (f[i]*g[j] - f[j]*g[i])^2)) = sum(i, f[i]^2)*sum(i, g[i]^2) - sum(i, f[i]*g[i])^2
sum(i, sum(j < i, sum(k < j, f[i]*f[j]*f[k]))) = esym(3, f)
sum(i, sum(j <= i, x[i]*x[j])) = hsym(2, x)
sum(i, sum(j < i, A[i,j])) = sum(j, sum(i > j, A[i,j]))
sum(i, sum(j < i, i*j)) = n*(n - 1)*(n + 1)*(3*n + 2)/24
sum(j < i, x[j]) + sum(j >= i, x[j]) = sum(j, x[j])
sum(j < n, f[j]) + f[n] = f[1] + sum(j > 1, f[j])
sum(i, f[i]*prod(j < i, 1 - f[j])) = 1 - prod(j, 1 - f[j])
sum(i, (f[i] - g[i])*prod(j < i, f[j])*prod(j > i, g[j])) = prod(i, f[i]) - prod(i, g[i])
sum(i, sum(j != i, f[i]*f[j]/(x[i] - x[j]))) = 0
sum(j, 1/(j*(j + 1))) = n/(n + 1)
sum(j, j*2^j) = (n - 1)*2^(n+1) + 2
prod(j, p'(x[j])) = (-1)^(n*(n-1)/2)*{PAIRS("(x[i] - x[j])^2")}
p(a) = a^n + sum(k, (-1)^k*esym(k, x)*a^(n-k))
sum(k, esym(k-1, f)*a^k) = a*prod(j, 1 + a*f[j]) - a^(n+1)*prod(j, f[j])
sum(j, x[j]*esym(r-1, x, j)) = r*esym(r, x)
esym(r+1, f) = esym(r+1, f, j) + f[j]*esym(r, f, j)
hsym(r+1, x) = hsym(r+1, x, j) + x[j]*hsym(r, x)
det(i, j, x[i]^(j-1)) = {PAIRS("x[i] - x[j]")}
det(i, j, f[j]^(n-i)) = prod(i, prod(j > i, f[i] - f[j]))
det(i != k, j != 1, x[i]^(j-1)) = prod(i != k, x[i]*prod(j < i != k, x[i] - x[j]))
det(i, j, delta[j,n]*f[i] + (1 - delta[j,n])*x[i]^(j-1)) = \
sum(k, f[k]/p'(x[k]))*{PAIRS("x[i] - x[j]")}
det(i, j, prod(k < j, f[k]*x[i] - 1)) = {PAIRS("f[j]*(x[i] - x[j])")}
det(i, j, 1/(x[i] - y[j])) = \
{PAIRS("(x[i] - x[j])*(y[j] - y[i])")}/prod(i, prod(j, x[i] - y[j]))
det(i, j, 1/(1 - x[i]*y[j])) = \
{PAIRS("(x[i] - x[j])*(y[i] - y[j])")}/prod(i, prod(j, 1 - x[i]*y[j]))
det(i, j, sum(k, x[k]^(i+j-2))) = {PAIRS("(x[i] - x[j])^2")}
det(i, j, a*delta[i,j] + f[i]*g[j]) = a^n + a^(n-1)*sum(k, f[k]*g[k])
det(i, j, delta[i,j] + delta[i,1]*f[j] + delta[j,1]*g[i]) = \
1 + f[1] + g[1] - sum(k != 1, f[k]*g[k])
det(i, j, x[i] + y[j]) = 0 for n > 2
""".splitlines()


class Items:
    def __init__(self, item):
        self.item = item

    def __getitem__(self, key):
        return self.item(*map(int, key if isinstance(key, tuple) else [key]))


@cache
def names(n):
    draw = Random(n)
    numbers = iter(Fraction(k, 7) for k in draw.sample(range(50, 9999), n * n + 4 * n + 1))
    lists = {name: [next(numbers) for _ in range(n)] for name in "xyfg"}
    matrix = [[next(numbers) for _ in range(n)] for _ in range(n)]

    def over(condition):
        return [Fraction(k) for k in range(1, n + 1) if condition(k)]

    def symmetric(choose, degree, name, *omitted):
        items = [v for k, v in enumerate(lists[name], 1) if k not in omitted]
        return Fraction(sum(map(prod, choose(items, int(degree)))) if degree >= 0 else 0)

    def determinant(rows, columns, entry):
        total = Fraction(0)
        for order in permutations(columns):
            sign = (-1) ** sum(a > b for a, b in combinations(order, 2))
            total += sign * prod(map(entry, rows, order))
        return total

    def derivative(primes, a):
        kept = permutations(range(n), primes)
        terms = (prod(a - v for k, v in enumerate(lists["x"]) if k not in out) for out in kept)
        return Fraction(sum(terms))

    return {
        "F": Fraction,
        "n": Fraction(n),
        "a": next(numbers),
        "A": Items(lambda i, j: matrix[i - 1][j - 1]),
        "delta": Items(lambda i, k: Fraction(i == k)),
        "esym": lambda *given: symmetric(combinations, *given),
        "hsym": lambda *given: symmetric(combinations_with_replacement, *given),
        "loop": lambda total, positions, term: Fraction(total(map(term, positions))),
        "prod": prod,
        "over": over,
        "determinant": determinant,
        "derivative": derivative,
    } | {name: Items(lambda k, items=items: items[k - 1]) for name, items in lists.items()}


def as_python(text):
    def over(index, restrictions):
        tests = [index + each for each in re.findall(r" [!<>=]+ \S+", restrictions)]
        return f"over(lambda {index}: {' and '.join(tests) or True})"

    index = r"(\w)((?: [!<>=]+ [\w()]+)*),"
    code = re.sub(r"\b(\d+)\b", r"F(\1)", text).replace("^", "**").replace(" = ", " == ")
    code = re.sub(r"\bp('*)\(", lambda m: f"derivative({len(m[1])}, ", code)
    code = re.sub(r", ([xyfg])([,)])", r", '\1'\2", code)
    code = re.sub(
        rf"(sum|prod)\({index}", lambda m: f"loop({m[1]}, {over(m[2], m[3])}, lambda {m[2]}:", code
    )
    return re.sub(
        rf"det\({index} {index}",
        lambda m: f"determinant({over(m[1], m[2])}, {over(m[3], m[4])}, lambda {m[1]}, {m[3]}:",
        code,
    )


def failing_orders(text, orders):
    """Those at which the claim is false, or has no value, for whole numbers up to n + 2."""
    chain, failing = read(text, for_users(False)), set()
    claim, _, condition = (as_python(part) for part in text.partition(" for "))
    code = compile(f"not ({condition or True}) or {claim}", "<claim>", "eval")
    for n in orders:
        ranges = {name: range(1, n + 1) for name in chain.indices}
        ranges |= {name: range(n + 3) for name in chain.wholes}
        for choice in product(*ranges.values()):
            try:
                holds = eval(code, names(n) | dict(zip(ranges, map(Fraction, choice))))
            except ZeroDivisionError:
                holds = False
            if not holds:
                failing.add(n)
    return failing


def assert_is_not_derived(text, failing):
    """The prover for every n is asked alone, with no numbers to guard it."""
    with suppress(ei.Undecided):
        proof = derive(read(text, for_users(False)), for_users(False), Effort(10**7))
        assert not proof.closes or min(failing) in proof.exceptions, text


@pytest.mark.parametrize("text", TRUE)
def test_a_true_claim_is_proved_for_every_n(text):
    assert not failing_orders(text, (1, 2, 4))
    result = ei.prove(text, up_to=1)
    assert (result.holds, result.orders, result.complete, result.note) == (True, "all", True, "")


CHANGES = {
    r" \+ ": [" - "],
    r" - ": [" + "],
    r"\*": ["/"],
    r"\b\d\b": ["0", "1", "2", "3"],
    r"(?<![\[,])(?<![<>=] )\b[nrs]\b(?![,\]])": [r"(\g<0>+1)", r"(\g<0>-1)"],
    r" (<|<=|>|>=|!=) ": [" < ", " <= ", " > ", " >= ", " != "],
    r" (<|>|!=) \w(?=,)": [""],
    r"\b[xyfg](?=\[)": ["x", "y", "f", "g"],
    r"(?<=\[)\w(?=\])": ["i", "j", "k", "1", "n"],
    r"sum\(|prod\(": ["sum(", "prod("],
    r"[eh]sym": ["esym", "hsym"],
    r" for .*": [""],
    " = ": [" = delta[n,3] + ", " = (n - 1)*(n - 2)*(n - 3) + ", " = -"],
}


def check_perturbations(original, count):
    """Whether that many false claims were found, and refuted."""
    draw, false = Random(original), 0
    places = [(m, new) for old, new in CHANGES.items() for m in re.finditer(old, original)]
    for _ in range(10 * count):
        place, replacements = draw.choice(places)
        change = place.expand(draw.choice(replacements))
        text = original[: place.start()] + change + original[place.end() :]
        with suppress(ei.InputError):  # It states nothing.
            if failing := failing_orders(text, (1, 2, 3, 4)):
                false += 1
                assert_is_not_derived(text, failing)
                assert ei.prove(text).holds is False, text
        if false == count:
            return True
    return False


@pytest.mark.parametrize("text", TRUE)
def test_a_perturbed_claim_is_never_proved(text):
    assert check_perturbations(text, 2)


# Each is false, or has no value, at some n up to 5. A rule without its condition would prove it.
TRAPS = """\
sum(j, x[j]^r/p'(x[j])) = 0 for r <= n - 1
sum(j, x[j]^(r-1)/p'(x[j])) = 0 for r <= n - 1
sum(j, x[j]^(n-1+r)/((x[j] - a)*p'(x[j]))) = hsym(r, x)/(x[1] - a)
sum(j, (x[j] + a)^(n-1+r)/p'(x[j])) = hsym(r, x)
sum(j, x[j]^r) = hsym(r-n+1, x)
sum(j, x[j]^(k-1)/p'(x[j])) = 0*x[k] for k <= n
x[i] = x[j] for i <= j
delta[i,j]*x[i]*x[j] = 0 for i <= j
(i - j - 1)/(i - j - 1) = x[i]*x[j]/(x[i]*x[j])
(r - 2)/(r - 2) = a^r/a^r
(n - r)/(n - r) = a^r/a^r
r/r = a^r/a^r
(i + j - 3)/(i + j - 3) = x[i]*x[j]/(x[i]*x[j])
sum(j < i, f[j])/sum(j < i, f[j]) = 1
sum(j, f[j] - f[1])/sum(j, f[j] - f[1]) = 1
sum(j, (-1)^j*f[1]*j/(j + 1) + f[1]/2)/sum(j, (-1)^j*f[1]*j/(j + 1) + f[1]/2) = 1
prod(j < i, f[j] - f[k])/prod(j < i, f[j] - f[k]) = 1
sum(i, sum(j, 1/(f[i] - f[j]))) = 0
sum(i, sum(j < i, f[i]*g[j])) = sum(i, sum(j < i, f[j]*g[i]))
sum(j < i != k, f[j]) = sum(j < i, f[j]) - f[k] for i != k
sum(j, sum(k != j, f[j]*f[k]/(x[j] - x[k])^2)) = 0
sum(j, f[j])^2 = sum(j, f[j]^2)
sum(j, f[j])^3 = 3*sum(j, f[j])*sum(j, f[j]^2) - 2*sum(j, f[j]^3)
sum(i, sum(j, A[i,j])) = sum(i, A[i,i])
prod(j, f[j]) = delta[n,1]*f[1]
sum(j, f[j]/(1 + sum(k, f[k]))) = sum(j, f[j]/(1 + f[j]))
sum(j, j*2^j) = (n - 1)*2^(n+1) + 1 + n
sum(j, 1/(j*(j + 1))) = n/(n + 1) + 1 for n != 1
sum(j, 1/(j*(j + 1))) = n/(n + 1) + r*a^r for r < n
sum(j, 1/(j*(j + 1))) = n/(n + 1) + delta[n,3]
sum(j, 1/(j*(j + 1))) + sum(j, j*2^j) = n/(n + 1) + (n - 1)*2^(n+1) + 2 + (n - 1)*sum(j, f[j])
sum(j, 1/(j*(j + 1)))*f[i] = f[i]*n/(n + 1) + (1 - delta[i,k])*f[k]
esym(r, x) = 0 for r >= n
sum(j, esym(r, x, j)) = n*esym(r, x)
sum(k, esym(k, x)*a^k) = prod(j, 1 + a*x[j])
det(i, j, x[i] + y[j]) = 0 for n > 1
det(i, j, x[i]^(j-1) + delta[i,j]) = det(i, j, x[i]^(j-1))
det(i, j, x[i]^(j-1) + delta[i,1]*delta[j,1]) = det(i, j, x[i]^(j-1))
det(i, j, (x[i] + y[j])^j) = det(i, j, (x[i] + y[1])^j)
det(i != k, j != l, x[i]^j) = det(i != k, j != n, x[i]^j)
det(i != k, j != l, 1/(x[i] - y[j])) = det(i != k, j != k, 1/(x[i] - y[j]))
det(i, j, 1/(x[i] - y[j])^2) = det(i, j, 1/(x[i] - y[j]))^2
det(i, j, prod(k < j, x[i]^2 + f[k]*x[i] + 1)) = det(i, j, prod(k < j, x[i]^2 + 1))
det(i, j, prod(k < j, x[i]^2 + f[k]*x[i] + 1)) = det(i, j, prod(k < j, f[k]*x[i] + 1))
sum(j, (x[j] + a)^(n+r)/p'(x[j])) = hsym(r+1, x)
sum(i, sum(j, 1/(f[j] - 2*f[i] + f[k]))) = sum(i, sum(j, 1/(f[j] - 2*f[i] + f[k])))
sum(j, x[j]^(n-1)*sum(k, f[k]/(x[j] - y[k]))^2/p'(x[j])) = -sum(k, f[k]*y[k]^(n-1)/p(y[k]))
sum(i, sum(j <= i, j*2^j)) = (n - 2)*2^(n+2) + 8 + 2*n + (n - 1)
sum(j, j*2^j) + sum(j, delta[j,3]) = (n - 1)*2^(n+1) + 2
det(i != k, j != k, x[i]^j) = prod(i != k, x[i]*prod(j < i != k, x[i] - x[j]))
det(i != 1, j != n, 1/(x[i] - y[j])) = det(i != 1, j != 1, 1/(x[i] - y[j])) for n > 1
det(i != l, j != l, sum(k, f[k]^i*g[k]^j)) = det(i, j, sum(k, f[k]^i*g[k]^j)) for n > 1
det(i, j, sum(k < j, x[k]^(i+j))) = det(i, j, sum(k, x[k]^(i+j)))
""".splitlines()


@pytest.mark.parametrize("text", TRAPS)
def test_no_rule_is_applied_beyond_its_conditions(text):
    failing = failing_orders(text, range(1, 5))
    assert failing
    assert_is_not_derived(text, failing)


@pytest.mark.parametrize(
    ("text", "n", "r"),
    [
        ("sum(j, x_j^(n-1+r)/p'(x_j)) = hsym(r, x) + delta[r,77]", 1, "77"),
        ("sum(j, x_j^r/p'(x_j)) = delta[r,50] for r <= n - 2", 52, "50"),
        ("sum(j, x_j^r/p'(x_j)) = 0 for r < n, n > 40", 41, "40"),
        ("r*(r-1)*(r-2)*(r-3)*(r-4)*(r-5)*(r-6)*a^r = 0", 1, "37"),
        ("sum(i, sum(j < i, f_i*f_j)) = esym(2, f) + delta[n,41]", 41, None),
        ("det(i, j, x_i^(j-1)) = prod(i, prod(j < i, x_i - x_j)) + esym(11, x)", 13, None),
    ],
)
def test_a_claim_that_is_false_only_far_out_is_refuted(text, n, r):
    found = ei.prove(text, up_to=1).counterexample
    assert (found.n, found.numbers.get("r")) == (n, r)


@pytest.mark.parametrize(
    ("condition", "obeys"),
    [
        ("0 < a < 1", lambda a, b, n: 0 < a < 1),
        ("a > 1000 + b, n >= 7", lambda a, b, n: a > 1000 + b and n >= 7),
        ("2*a = 3, b <= -n", lambda a, b, n: 2 * a == 3 and b <= -n),
        ("n != 1, n != 2", lambda a, b, n: n > 2),
    ],
)
def test_a_counterexample_obeys_the_conditions(condition, obeys):
    found = ei.prove(f"a^2 + b^2 = -1 for {condition}").counterexample
    assert obeys(Fraction(found.numbers["a"]), Fraction(found.numbers["b"]), found.n)


@pytest.mark.parametrize(
    ("text", "orders"),
    [
        ("det(A) = det(i, j, A[j,i])", [1, 2]),
        ("sum(k, (-1)^k*esym(k, x)*hsym(n+r-k, x)) = -hsym(n+r, x)", [1, 2]),
    ],
)
def test_what_is_beyond_the_rules_is_undecided_with_its_sizes(text, orders):
    result = ei.prove(text, up_to=2)
    assert (result.holds, result.orders, result.undecided) == (None, orders, True)
    assert "no counterexample was found for n = 1..30" in result.note


def test_an_order_is_proved_only_for_all_whole_numbers(monkeypatch):
    monkeypatch.setattr("exactinv._identities.sampling.search", lambda *_: None)
    for text in ("a^r = a^r + delta[r,60] for r >= 0", "a^r = a^r + delta[r,9] for r <= 9"):
        result = ei.prove(text)
        assert (result.holds, result.orders) == (None, [])


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("sum(j, x_j^(n+r)/p'(x_j))", "hsym(r + 1, x)"),
        ("sum(k, f_k*delta[k,j])", "f[j]"),
        ("det(i, j, a + delta[i,j])", "a*n + 1"),
        ("det(i, j, x_i^(j-1))", "prod(mu, prod(nu < mu, x[mu] - x[nu]))"),
    ],
)
def test_closed_forms(text, form):
    assert ei.prove(text, up_to=1).closed_form == form


def test_a_sum_is_not_kept_across_a_pole():
    algebra, (j, k) = Algebra(Effort()), (Position("y", name) for name in "jk")
    term = 1 / (algebra.symbol("entry", "f", j) - algebra.symbol("entry", "f", k))
    (atom,) = algebra.atoms(kept(algebra, "sum", term, j, ("<", k)))
    assert (atom.kind, atom.parts[2:]) == ("sum", ("<", k))
    with pytest.raises(ZeroDivisionError):
        kept(algebra, "sum", term, j)


def test_the_bounds_of_a_region_hold_at_its_points():
    draw = Random(1)
    for _ in range(200):
        *forms, value = ({name: draw.randint(-3, 3) for name in ("", "r", "s")} for _ in range(4))
        region = Region().given(*forms)
        for r, s in product(range(-5, 6), repeat=2):
            *sides, at = (f[""] + f["r"] * r + f["s"] * s for f in (*forms, value))
            if min(sides) >= 0:
                assert region.least(value) <= at <= region.largest(value)
                assert not region.is_empty
