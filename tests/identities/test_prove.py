"""`prove`, against a direct evaluation of the same text in Python's fractions."""

import re
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import product
from math import factorial, prod
from random import Random

import pytest
import sympy

import exactinv as ei
from exactinv._identities.general.proof import derive
from exactinv._identities.language.reading import read
from exactinv._identities.language.words import for_users
from exactinv._identities.quotients import Effort

# Here i and l run over y, and j, k and r over x. A leading "step: " asks for a step.
TRUE = """\
sum(j, x[j]^(n-1)/p'(x[j])) = 1
sum(j, x[j]^(n+1)/prod(k != j, x[j] - x[k])) = (sum(j, x[j])^2 + sum(j, x[j]^2))/2
sum(j, x[j]^(k-1)/p'(x[j])) = delta[k,n]
sum(j, 1/p'(x[j])) = delta[n,1]
sum(j, (x[j] + a)^n/p'(x[j])) = sum(j, x[j]) + n*a
sum(j, 1/(x[j]^2*p'(x[j]))) = p'(0)/p(0)^2
sum(j, 1/(a - x[j])^2) = (p'(a)/p(a))^2 - p''(a)/p(a)
sum(k != j, 1/(x[j] - x[k])) = p''(x[j])/(2*p'(x[j]))
sum(j, sum(k != j, x[j]^2/(x[j] - x[k]))) = (n - 1)*sum(j, x[j])
sum(j, sum(k != j, sum(r != j != k, 1/((x[j] - x[k])*(x[j] - x[r]))))) = 0
sum(j, prod(k != j, (a - x[k])/(x[j] - x[k]))) = 1
sum(j, prod(k != j, (a*x[j] - x[k])/(x[j] - x[k]))) = (1 - a^n)/(1 - a)
sum(j, prod(k != j, (1 - x[j]*x[k])/(x[j] - x[k]))) = (1 - (-1)^n)/2
sum(j, p''(x[j])/p'(x[j])^3) = 0
sum(j, 1/(q(x[j])*p'(x[j]))) + sum(i, 1/(p(y[i])*q'(y[i]))) = 0
prod(j, q(x[j])) = (-1)^n*prod(i, p(y[i]))
sum(j, Cinv[i,j]) = -p(y[i])/q'(y[i])
sum(i, C[j,i]*Cinv[i,k]) = delta[j,k]
sum(i, sum(j, Cinv[i,j]/((y[i] - a)*(x[j] - b)))) = (p(a)*q(b)/(p(b)*q(a)) - 1)/(a - b)
sum(i, sum(j, Cinv[i,j]/(x[j]^2 + 1))) = sum(j, q(x[j])/(p'(x[j])*(x[j]^2 + 1)))
sum(j, sum(k, (x[j]*y[k] - x[k]*y[j])^2))/2 = sum(j, x[j]^2)*sum(i, y[i]^2) - sum(j, x[j]*y[j])^2
sum(j, sum(j, x[j])) = n*sum(j, x[j])
sum(j, j^2 + 2^j) = n*(n + 1)*(2*n + 1)/6 + 2^(n+1) - 2
step: sum(j, b2[j]*x[j]^2) = h^2 + sum(i, xi2[i])
step: sum(j, b2[j]*xi2[i]/((x[j] - y[i])*(x[j] - y[l]))) = delta[i,l]
step: sum(j, b2[j]/(a - x[j])) = q(a)/p(a)
""".splitlines()


def split(line):
    return line.removeprefix("step: "), line.startswith("step: ")


class Items(dict):
    """Counted from 1. An index is a Fraction, so that all arithmetic is exact."""

    def __init__(self, item):
        self.item = item

    def __missing__(self, key):
        return self.item(*map(int, key if isinstance(key, tuple) else [key]))


@cache
def names(n, step):
    draw = Random(n)
    numbers = [Fraction(k, 7) for k in draw.sample(range(50, 9999), 2 * n + 3)]
    x, y = numbers[: n + step], numbers[n + 1 : -2]

    def polynomial(roots, primes, a):
        coefficients = [Fraction(1)]  # of powers of t - a
        for root in roots:
            pairs = zip([*coefficients, 0], [0, *coefficients])
            coefficients = [(a - root) * same + lower for same, lower in pairs]
        return factorial(primes) * sum(coefficients[primes : primes + 1], Fraction(0))

    def over(name, *excluded):
        return [Fraction(k) for k in range(1, 1 + n + step * (name in "jkr")) if k not in excluded]

    # In a step the secular equation at n of the x gives xi^2, and that the eigenvectors.
    inverse = sympy.Matrix([[1 / (a - b) for b in y] for a in x[:n]]).inv()
    h = sum(x) - sum(y)
    xi2 = [Fraction(value) for value in inverse * sympy.Matrix([a - h for a in x[:n]])]
    return {
        "F": Fraction,
        "prod": prod,
        "over": over,
        "polynomial": polynomial,
        "p": x,
        "q": y,
        "n": Fraction(n),
        "a": numbers[-1],
        "b": numbers[-2],
        "h": h,
        "x": Items(lambda j: x[j - 1]),
        "y": Items(lambda i: y[i - 1]),
        "C": Items(lambda j, i: 1 / (x[j - 1] - y[i - 1])),
        "Cinv": Items(lambda i, j: Fraction(inverse[i - 1, j - 1])),
        "delta": Items(lambda i, k: Fraction(i == k)),
        "xi2": Items(lambda i: xi2[i - 1]),
        "b2": Items(lambda j: 1 / (1 + sum(c / (x[j - 1] - b) ** 2 for c, b in zip(xi2, y)))),
        "loop": lambda total, positions, term: Fraction(total(map(term, positions))),
    }


def holds_directly(text, step, n):
    code = re.sub(r"\b(\d+)\b", r"F(\1)", text).replace("^", "**").replace(" = ", " == ")
    code = re.sub(r"\b([pq])('*)\(", lambda m: f"polynomial({m[1]}, {len(m[2])}, ", code)
    code = re.sub(
        r"(sum|prod)\((\w)((?: != \w)*),",
        lambda m: f"loop({m[1]}, over('{m[2]}'{m[3].replace(' !=', ',')}), lambda {m[2]}:",
        code,
    )
    known, compiled = names(n, step), compile(code, "<identity>", "eval")
    free = sorted(read(text, for_users(step)).indices)
    choices = product(*map(known["over"], free))
    return all(eval(compiled, known | dict(zip(free, choice))) for choice in choices)


@pytest.mark.parametrize("line", TRUE)
def test_the_classical_identities_are_proved_for_every_n(line):
    text, step = split(line)
    assert all(holds_directly(text, step, n) for n in (1, 2, 4))
    result = ei.prove(text, step=step, up_to=2)
    assert (result.holds, result.orders, result.complete) == (True, "all", True)


@pytest.mark.parametrize("line", [line for line in TRUE if "^(k-1)" not in line])
def test_a_closed_form_is_right_and_closed(line):
    text, step = split(line)
    left = text.split(" = ")[0]
    result = ei.prove(left, step=step, up_to=1)
    if re.search(r"prod\(j, q|\^2 \+ 1|x\[j\]\*y", left):  # It has none.
        assert (result.holds, result.closed_form, result.undecided) == (None, None, True)
        return
    assert result.complete
    assert not re.search("sum|prod", re.sub(r"sum\(\w, \w\[\w\](\^\d)?\)", "", result.closed_form))
    assert all(holds_directly(f"{left} = {result.closed_form}", step, n) for n in (1, 2, 4))


CHANGES = {
    r" \+ ": [" - "],
    " - ": [" + "],
    r"\*": ["/"],
    "/": ["*"],
    r"\b\d\b": ["0", "1", "2", "3"],
    r"\bn\b": ["(n+1)", "(n-1)"],
    r"\bx(?=\[)": ["y"],
    r"\by(?=\[)": ["x"],
    r"\b[pq]'*(?=\()": ["p", "q", "p'", "q'", "p''"],
    r"(?<=\[)\w(?=\])": ["j", "k", "1", "n"],
    r" != \w": [""],
    r"sum|prod": ["sum", "prod"],
    " = ": [" = delta[n,3] + ", " = (n - 1)*(n - 2) + "],
}


def perturbed(text, draw):
    places = [(m, new) for old, new in CHANGES.items() for m in re.finditer(old, text)]
    place, replacements = draw.choice(places)
    return text[: place.start()] + draw.choice(replacements) + text[place.end() :]


def check_perturbations(line, count):
    """How many were false. The prover for every n is also asked alone, unguarded by numbers."""
    (original, step), draw, false = split(line), Random(line), 0
    for _ in range(count):
        text = perturbed(original, draw)
        try:
            failing = {n for n in (1, 2, 3) if not holds_directly(text, step, n)}
        except (ei.InputError, ZeroDivisionError, IndexError):
            continue  # It states nothing.
        if (step and re.search(r"sum\(j, (?!.*(x|b2)\[j)", text)) or not failing:
            continue  # An index that subscripts nothing has another range there.
        false += 1
        with suppress(ei.InputError):
            assert ei.prove(text, step=step).holds is False, text
        with suppress(ei.Undecided):
            proof = derive(read(text, for_users(step)), for_users(step), Effort(10**6))
            assert not proof.closes or min(failing) in proof.exceptions, text
    return false


@pytest.mark.parametrize("line", TRUE)
def test_a_randomly_perturbed_identity_is_never_proved(line):
    assert check_perturbations(line, 6)


# Each is false, or has no value, at some n up to 4. A rule without its condition would prove it.
TRAPS = """\
sum(j, prod(i, x[j] + y[i])) = prod(i, sum(j, x[j] + y[i]))
(x[1] - x[n])/(x[1] - x[n]) = 1
x[j]*y[i]*delta[j,i] = 0
sum(j, sum(k, delta[j+1,k])) = 0
sum(j, delta[j,2*n-3]) = 1
step: sum(j, sum(i, delta[j,i]*x[j]*y[i]^0)) = sum(j, x[j])
0^(n-1) = 0
0^(3-n) = 0
sum(j, ((-1)^n)^j) = n*(-1)^n
sum(j, sum(k, 1/(x[j]^2 + 3*x[k]^2 + 1))) = sum(j, sum(k, 1/(2*x[j]^2 + 2*x[k]^2 + 1)))
(p'(a) - 1)/(p'(a) - 1) = 1
p'(sum(j, x[j])/n)/p'(sum(j, x[j])/n) = 1
p(sum(j, x[j]))/p(sum(j, x[j])) = 1
sum(j, 1/((x[j]^2 + 1)*p'(x[j]))) = 0
sum(j, 1/((q(x[j]) + 1)*p'(x[j]))) = 0
sum(j, sum(k, 1/(x[j]^2 + x[k]^2 + 1))/p'(x[j])) = 0
sum(j, p''(x[j])/p'(x[j])^2) = 0
sum(j, p'''(x[j])*p''(x[j])/p'(x[j])^4) = 0
sum(j, sum(k != j, k)) = n^2*(n + 1)/2
sum(j, j*2^j) = n*(n + 1)/2
sum(j, j^n) = n
sum(k, 1) + sum(j, sum(k != j, 1)) = n + n^2
sum(j, prod(k != j, x[k]^2 + 1)) = n*prod(k, x[k]^2 + 1)
prod(j, x[j]^2 + x[j] + 1) = prod(j, x[j] + 1)
step: prod(j, q(x[j])) = (-1)^n*prod(i, p(y[i]))
""".splitlines()


@pytest.mark.parametrize("line", TRAPS)
def test_no_rule_is_applied_beyond_its_conditions(line):
    (text, step), failing = split(line), {1, 2, 3, 4}
    for n in range(1, 5):
        with suppress(ZeroDivisionError):
            failing -= {n} if holds_directly(text, step, n) else set()
    assert failing
    with suppress(ei.Undecided):
        proof = derive(read(text, for_users(step)), for_users(step), Effort())
        assert not proof.closes or min(failing) in proof.exceptions


@pytest.mark.parametrize(
    ("text", "n"),
    [
        ("sum(j, 1) = 1", 2),
        ("x[j] = sum(j, x[j])", 2),
        ("x[1] = x[n]", 2),
        ("sum(j, x[j]^(n-2)/p'(x[j])) = 0", 1),
        ("p''''''(a) = 0", 6),
        ("(n-1)*(n-2)*(n-3)*(n-4)*(n-5)*(n-6) = 0", 7),
        ("sum(j, delta[j,35]) = 0", 35),
        ("prod(j, 1 - delta[j,35]) = 1", 35),
        ("sum(j, x[j]) = sum(j, x[j]) + delta[n,77]", 77),
    ],
)
def test_a_false_identity_is_refuted_where_it_first_fails(text, n):
    result = ei.prove(text)
    assert isinstance(result.counterexample, ei.Counterexample)
    assert (result.holds, result.complete, result.counterexample.n) == (False, False, n)
    assert result.counterexample.left != result.counterexample.right


def test_what_is_out_of_reach_is_undecided_with_its_orders():
    result = ei.prove("sum(j, x[j]^(2*n-2)/prod(k != j, x[j]^2 - x[k]^2)) = 1", up_to=3)
    assert (result.holds, result.orders, result.complete) == (None, [1, 2, 3], False)
    assert not result and "undecided" in result.verdict


def test_a_divisor_that_vanishes_only_for_large_n_is_not_cancelled():
    assert not ei.prove("prod(j, j - 50)/prod(j, j - 50) = 1")
    with pytest.raises(ei.InputError, match="divides by zero when n = 50"):
        ei.prove("(n - 50)/(n - 50) = 1")
    assert ei.prove("(n - 10^12)/(n - 10^12) = 1").holds is None


@pytest.mark.parametrize(
    ("text", "character", "cause"),
    [
        ("sum(j, x[j]) =", 15, "ends too early"),
        ("sum(j, x[j] = 1", 13, r"a \) is missing"),
        ("sum(j x[j]) = 1", 7, r"write sum\(j, term\)"),
        ("sum(j, z(j)) = 1", 8, "'z' is none of"),
        ("sum(j, x[j+1])", 10, "a position is an index"),
        ("x[2] = 1", 3, "no position 2 when n = 1"),
        ("x[j]^(1/2)", 7, "an exponent or a subscript is an integer"),
        ("x[j]^(1/m) = 1", 7, "an exponent or a subscript is an integer"),
        ("1 + C[j]", 5, r"write C\[j,i\]"),
        ("2*xi2[i]", 3, "belongs to a step"),
        ("step: 2*Cinv[i,j]", 3, "no inverse"),
        ("step: sum(j, x[j]*y[j])", 15, "cannot run over both"),
        ("sum(j, sum(k, 1/(x[j]-x[k])))", 18, "divides by zero when n = 1, j = 1, k = 1"),
        ("n >= 5", 3, "unexpected '>'"),
        ("x[j]^1000", 6, "above the limit"),
        ("".join(f"sum({name}, " for name in "abcdefg") + "1" + ")" * 7, 47, "above the limit"),
    ],
)
def test_an_error_points_at_the_character(text, character, cause):
    text, step = split(text)
    with pytest.raises(ei.InputError, match=f"character {character}: .*{cause}"):
        ei.prove(text, step=step)


@pytest.mark.parametrize(
    "text", [None, " ", "1+" * 6000 + "1", "(" * 3000 + "1", "((a + b + c + d)^100)^100 = 1"]
)
def test_other_bad_input(text):
    with pytest.raises(ei.InputError):
        ei.prove(text)
