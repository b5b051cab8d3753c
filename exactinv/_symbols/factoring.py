"""A function of the parameters in factors, its square root, and both as SymPy expressions."""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Any, NamedTuple

import sympy
from flint import fmpq, fmpq_mpoly, fmpq_poly

from exactinv._numbers.algebraic import Number, absolute, sign, terms_of
from exactinv._numbers.radicals import sqrt
from exactinv._numbers.terms import height, spend
from exactinv._symbols import work
from exactinv._symbols.functions import Field, RationalFunction
from exactinv._text.printing import to_sympy
from exactinv._text.sympy_radical import has_dear_root, sympy_radical

_LONG_BITS = 1000  # of a number that SymPy would take long to factor
_SPLIT_TERMS, _SPLIT_DEGREE = 60, 8  # beyond these, SymPy is slow to factor over a number field


class Factors(NamedTuple):
    """The constant times the powers, of which none can cancel. A denominator's are negative."""

    constant: Number
    powers: list[tuple[RationalFunction, int]]


def factors(value: RationalFunction, *, is_thorough: bool = False) -> Factors:
    """The irreducible factors, without the square roots.

    Unless it ``is_thorough``, a long one may still split over the number field.
    """
    top, below = _cleared(value)
    powers = [*_pieces(top, is_thorough=is_thorough), *((piece, -count) for piece, count in below)]
    constant = leading_coefficient(value.numerator)
    for piece, count in powers:
        constant *= leading_coefficient(piece) ** -count
    return Factors(constant, powers)


def poles(value: RationalFunction) -> list[RationalFunction]:
    """The irreducible factors of the denominator in lowest terms, as ``factored`` writes it."""
    return [piece for piece, _ in _cleared(value)[1]]


def vanishing_part(value: RationalFunction) -> RationalFunction:
    """A polynomial without roots that is zero exactly where the value is, off its poles."""
    if value.roots:
        value = value * value.radical
    if value.bottom.is_one() or value.field.numbers.degree == 1:
        return value.numerator
    return _cleared(value)[0]


def _cleared(
    value: RationalFunction,
) -> tuple[RationalFunction, list[tuple[RationalFunction, int]]]:
    """The numerator, and the powers in the denominator, in lowest terms over K."""
    top, below = value.numerator, []
    for piece, count in _pieces(value.denominator, is_thorough=True):
        # The denominator is rational, so it holds the conjugates of the true one.
        while count and value.field.numbers.degree > 1 and (rest := top / piece).bottom.is_one():
            top, count = rest, count - 1
        if count:
            below.append((piece, count))
    return top, below


def _pieces(
    polynomial: RationalFunction, *, is_thorough: bool
) -> list[tuple[RationalFunction, int]]:
    field, found = polynomial.field, list[tuple[RationalFunction, int]]()
    for formal, times in work.irreducible_factors(polynomial.top):
        piece, degree = field.fraction(formal), sum(formal.degrees()[:-1])
        if degree == 0:
            continue
        is_short = len(formal) <= _SPLIT_TERMS and formal.total_degree() <= _SPLIT_DEGREE
        is_split = field.numbers.degree > 1 and degree > 1 and (is_thorough or is_short)
        for part, count in _split(piece) if is_split else [(piece, 1)]:
            part = _normal(part)
            known = sum(k for other, k in found if other == part)
            found = [pair for pair in found if pair[0] != part] + [(part, known + count * times)]
    return [(piece, int(count)) for piece, count in found]


def _split(polynomial: RationalFunction) -> Iterator[tuple[RationalFunction, int]]:
    """The irreducible factors over K."""
    field = polynomial.field
    used = [k for k, degree in enumerate(polynomial.top.degrees()[:-1]) if degree > 0]
    # Trager's test, in FLINT: the norm of a factor over K is a proper factor of this norm.
    images = list(field.context.gens())
    for shift, k in enumerate(used, 1):
        images[k] += shift * field.theta.top
    moved = field.fraction(work.shifted(polynomial.top, images)).top
    counts = [count for _, count in work.irreducible_factors(field.norm(moved))]
    if moved.degrees()[-1] > 0 and counts == [1]:
        yield polynomial, 1
        return
    size = field.numbers.degree * int(polynomial.top.total_degree())
    spend(3000 + (8 if len(used) == 1 else 30) * field.numbers.degree * size ** (1 + len(used)))

    def listed(form: fmpq_poly) -> list[Any]:
        return [sympy.QQ(int(c.p), int(c.q)) for c in reversed(form.coeffs())]

    modulus = sympy.Poly(listed(field.numbers.modulus), sympy.Dummy(), domain=sympy.QQ)
    domain = sympy.QQ.algebraic_field((modulus, to_sympy(field.numbers.theta)))
    ring = sympy.ring([f"z{k}" for k in used], domain)[0]
    terms = _terms(polynomial.top).items()
    element = ring({tuple(m[k] for k in used): domain(listed(form)) for m, form in terms})
    variables = [field.fraction(field.context.gen(k)) for k in used]
    for factor, count in element.factor_list()[1]:
        total = field.zero
        for exponents, c in factor.items():
            form = [fmpq(int(q.numerator), int(q.denominator)) for q in reversed(c.to_list())]
            powers = map(pow, variables, exponents)
            total += reduce(RationalFunction.__mul__, powers, field.of(fmpq_poly(form)))
        yield total, count


def _terms(polynomial: fmpq_mpoly) -> dict[tuple[int, ...], fmpq_poly]:
    """Each monomial, the leading one first, with its coefficient as a form in theta."""
    terms: dict[tuple[int, ...], fmpq_poly] = {}
    for (*exponents, power), c in polynomial.terms():
        terms.setdefault(tuple(map(int, exponents)), fmpq_poly())[power] = c
    return terms


def leading_coefficient(polynomial: RationalFunction) -> Number:
    numbers, top = polynomial.field.numbers, polynomial.top
    if numbers.degree == 1 or not polynomial:
        return top.leading_coefficient()
    return numbers.value(next(iter(_terms(top).values())))


def leading_sign(value: RationalFunction) -> int:
    return sign(leading_coefficient(value.numerator))


def _normal(polynomial: RationalFunction) -> RationalFunction:
    """The multiple that starts with a positive integer, and has no common factor or fraction."""
    numbers = polynomial.field.numbers
    if numbers.degree == 1:
        return polynomial  # as FLINT gives it
    monic = polynomial / leading_coefficient(polynomial)
    values = (numbers.value(form) for form in _terms(monic.top).values())
    return monic / reduce(fmpq.gcd, (c for x in values for c in terms_of(x).values()))


def square_root(value: RationalFunction) -> RationalFunction:
    """One of the two square roots, with a square-free polynomial under the radical."""
    if not value:
        return value
    field, (constant, powers) = value.field, factors(value)
    outside, inside, size = field.one, field.of(sign(constant)), absolute(constant)
    for piece, count in powers:
        half = count // 2
        outside, inside = outside * piece**half, inside * piece ** (count - 2 * half)
    if (root := field.numbers.sqrt(size)) is not None:
        outside *= root
    elif isinstance(size, fmpq):
        ((surd, c),) = terms_of(sqrt(size)).items()
        outside *= field.radical(field.of(surd.radicand)) * c
    else:
        outside *= field.radical(field.of(size))
    return outside if inside == 1 else outside * field.radical(inside)


def radicands(values: Sequence[RationalFunction]) -> list[RationalFunction]:
    """The functions under the values' roots that are no positive numbers."""
    used = {k: value.field.radicands[k] for value in values for k in sorted(value.roots)}
    return [c for c in used.values() if not (c.is_constant and c.number() > 0)]


def expanded(polynomial: RationalFunction, x: Any = None) -> Any:
    """The numerator, as a SymPy sum."""
    field = polynomial.field
    spend(60 * len(polynomial.top))
    variables = (x, *field.symbols)
    return sympy.Add(
        *(
            sympy.Mul(coefficient, *(v**e for v, e in zip(variables, exponents) if e))
            for exponents, coefficient in _sympy_terms(field, polynomial.top)
        )
    )


def _sympy_terms(field: Field, top: fmpq_mpoly) -> Iterator[tuple[Sequence[int], Any]]:
    if field.numbers.degree == 1:
        return (([*map(int, exponents)], to_sympy(c)) for exponents, c in top.terms())
    return ((m, to_sympy(field.numbers.value(form))) for m, form in _terms(top).items())


def factored(value: RationalFunction) -> Any:
    """The value as a SymPy product, in the form that SymPy gives it and so keeps in a pickle."""
    if not value:
        return sympy.S.Zero
    constant, product = _written(value)
    roots = [_written(value.field.radicands[k]) for k in sorted(value.roots)]
    if any(height(terms_of(size)) > _LONG_BITS for size, _ in roots):
        root = root_of_product(sympy.Mul(*(to_sympy(size) * inside for size, inside in roots)))
        outside = to_sympy(constant) * product
        return root if outside == 1 else sympy.Mul(outside, root, evaluate=not has_dear_root(root))
    for size, inside in roots:
        product *= to_sympy(sqrt(absolute(size))) * sympy_radical(sign(size) * inside)
    return to_sympy(constant) * product


def _written(value: RationalFunction) -> tuple[Number, Any]:
    constant, powers = factors(value)
    return constant, sympy.Mul(*(expanded(piece) ** count for piece, count in powers))


def root_of_product(radicand: Any) -> Any:
    """SymPy's square root. A long factor goes into a sum, where SymPy does not try to factor it."""
    size, others = radicand.as_coeff_mul()
    sums = [factor for factor in others if factor.is_Add]
    if sums and max(abs(size.p), size.q).bit_length() > _LONG_BITS:
        radicand = sympy.Mul(size * sums[0], *(x for x in others if x is not sums[0]))
    return sympy_radical(radicand)


def expression(value: RationalFunction) -> Any:
    """The value as a SymPy sum if it is a polynomial, and otherwise as a product."""
    return expanded(value) if value.bottom.is_one() and not value.roots else factored(value)
