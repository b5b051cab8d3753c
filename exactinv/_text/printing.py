"""Exact numbers as text, LaTeX, decimals and SymPy expressions."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import arb, fmpq, fmpq_poly, fmpz, fmpz_poly

from exactinv._numbers.algebraic import (
    Algebraic,
    Number,
    absolute,
    accurate_ball,
    ball,
    from_terms,
    minimal_polynomial,
    terms_of,
)
from exactinv._numbers.balls import midpoint, precisions, working_precision
from exactinv._numbers.isolation import RealRoots
from exactinv._numbers.radicals import cosine_numerators
from exactinv._numbers.terms import Generator, Monomial
from exactinv._text.sympy_radical import has_dear_root, sympy_radical

if TYPE_CHECKING:
    from collections.abc import Iterator, Mapping, Sequence


class Radical(NamedTuple):
    """A rational power of a positive number."""

    base: Number
    exponent: fmpq


class Cosine(NamedTuple):
    """cos(pi * multiple) to a whole power."""

    multiple: fmpq
    exponent: int


class RootOf(NamedTuple):
    """A real root of an irreducible integer polynomial, to a whole power."""

    polynomial: fmpz_poly
    position: int
    exponent: int


Factor = Radical | Cosine | RootOf
Term = tuple[fmpq, list[Factor]]


def _cosine(polynomial: fmpq_poly, generator: Generator) -> fmpq | None:
    """The r with generator = 2 cos(pi r), if there is one."""
    if polynomial.denom() != 1:
        return None
    with working_precision(64):
        roots = generator.relation.roots.enclose()
        if len(roots) != polynomial.degree() or not -2 < roots[0] < roots[-1] < 2:
            return None
        n = round(float(2 * arb.pi() / (roots[-1] / 2).acos()))
    if fmpz(n).euler_phi() != 2 * len(roots) or fmpz_poly.cos_minpoly(n) != polynomial.numer():
        return None
    return fmpq(2 * cosine_numerators(n)[generator.index], n)


def _root_of(value: Number, exponent: int) -> RootOf:
    polynomial = minimal_polynomial(value)
    roots = RealRoots(polynomial)
    for bits in precisions():
        with working_precision(bits):
            near = [k for k, root in enumerate(roots.enclose()) if root.overlaps(ball(value))]
        if len(near) == 1:
            break
    return RootOf(polynomial.numer(), near[0], exponent)


def _factor(generator: Generator, exponent: int) -> tuple[fmpq, Factor]:
    """A power of a generator, as a rational multiple of something that has a name."""
    relation = generator.relation
    if relation.is_binomial:
        base = -from_terms(relation.coefficients[0])
        positive = base > 0 and (relation.degree % 2 or generator.index)
        radical = Radical(absolute(base), fmpq(exponent, relation.degree))
        return fmpq(1 if positive else -1) ** exponent, radical
    if relation.rational is None:
        value = Algebraic({Monomial(1, frozenset({(generator, 1)})): fmpq(1)})
        return fmpq(1), _root_of(value, exponent)
    if (multiple := _cosine(relation.rational, generator)) is not None:
        if 2 * multiple > 1:
            return fmpq(-2) ** exponent, Cosine(1 - multiple, exponent)
        return fmpq(2) ** exponent, Cosine(multiple, exponent)
    return fmpq(1), RootOf(relation.rational.numer(), generator.index, exponent)


def _terms(value: Number) -> list[Term]:
    """The terms in an order that depends on the value's form alone."""
    terms = []
    is_compound = sum(len(monomial.powers) for monomial in terms_of(value)) > 1
    for monomial, coefficient in terms_of(value).items():
        named = [_factor(generator, exponent) for generator, exponent in monomial.powers]
        factors = [factor for _, factor in named]
        texts = [_factor_text(factor) for factor in factors] if is_compound else [""] * len(named)
        factors = [factor for _, factor in sorted(zip(texts, factors), key=lambda pair: pair[0])]
        key = (len(factors), sorted(texts), monomial.radicand)
        if monomial.radicand > 1:
            factors.insert(0, Radical(fmpq(monomial.radicand), fmpq(1, 2)))
        terms.append((key, math.prod((scale for scale, _ in named), start=coefficient), factors))
    terms.sort(key=lambda term: term[0])
    return [(coefficient, factors) for _, coefficient, factors in terms]


def _signed_sum(pieces: Sequence[tuple[fmpq, str]]) -> str:
    text = "".join(f" {'-' if c < 0 else '+'} {body}" for c, body in pieces)
    return {"": "0", "+": text[3:], "-": f"-{text[3:]}"}[text[1:2]]


def _powers_of_x(polynomial: fmpz_poly) -> Iterator[tuple[fmpq, int]]:
    return ((fmpq(c), k) for k, c in reversed(list(enumerate(polynomial.coeffs()))) if c)


def _product_text(coefficient: fmpq, factors: list[str]) -> str:
    top = abs(coefficient.p)
    text = "*".join(factors if top == 1 and factors else [str(top), *factors])
    return text if coefficient.q == 1 else f"{text}/{coefficient.q}"


def _raised(text: str, exponent: int) -> list[str]:
    return [] if exponent == 0 else [text if exponent == 1 else f"{text}**{exponent}"]


def _factor_text(factor: Factor) -> str:
    if isinstance(factor, Radical):
        base = to_text(factor.base)
        if factor.exponent == fmpq(1, 2):
            return f"sqrt({base})"
        return f"{base if base.isdigit() else f'({base})'}**({factor.exponent})"
    if isinstance(factor, Cosine):
        return _raised(f"cos({_product_text(factor.multiple, ['pi'])})", factor.exponent)[0]
    body = [(c, _product_text(c, _raised("x", k))) for c, k in _powers_of_x(factor.polynomial)]
    return _raised(f"CRootOf({_signed_sum(body)}, {factor.position})", factor.exponent)[0]


def to_text(value: Number) -> str:
    """Text that both SymPy and exactinv read back to this value."""
    if isinstance(value, fmpq):
        return str(value)
    return _signed_sum([(c, _product_text(c, [*map(_factor_text, f)])) for c, f in _terms(value)])


def _product_latex(coefficient: fmpq, factors: list[str]) -> str:
    top = abs(coefficient.p)
    text = " ".join(factors if top == 1 and factors else [str(top), *factors])
    return text if coefficient.q == 1 else rf"\frac{{{text}}}{{{coefficient.q}}}"


def _raised_latex(text: str, exponent: int) -> list[str]:
    return [] if exponent == 0 else [text if exponent == 1 else f"{text}^{{{exponent}}}"]


def _factor_latex(factor: Factor) -> str:
    if isinstance(factor, Radical):
        index = "" if factor.exponent.q == 2 else f"[{factor.exponent.q}]"
        name, exponent = rf"\sqrt{index}{{{to_latex(factor.base)}}}", int(factor.exponent.p)
    elif isinstance(factor, Cosine):
        angle = _product_latex(factor.multiple, [r"\pi"])
        name, exponent = rf"\cos\left({angle}\right)", factor.exponent
    else:
        powers = _powers_of_x(factor.polynomial)
        body = _signed_sum([(c, _product_latex(c, _raised_latex("x", k))) for c, k in powers])
        name = rf"\operatorname{{CRootOf}}\left({body}, {factor.position}\right)"
        exponent = factor.exponent
    return _raised_latex(name, exponent)[0]


def to_latex(value: Number) -> str:
    return _signed_sum([(c, _product_latex(c, [*map(_factor_latex, f)])) for c, f in _terms(value)])


def to_sympy(value: Number) -> Any:
    import sympy

    if isinstance(value, fmpq):
        if value.q == 1:
            return sympy.Integer(int(value.p))
        return sympy.Rational(int(value.p), int(value.q))
    return sympy.Add(*(_term_sympy(c, factors) for c, factors in _terms(value)))


def _term_sympy(coefficient: fmpq, factors: list[Factor]) -> Any:
    import sympy

    parts = [*map(_factor_sympy, factors)]
    radicals = (part for part, factor in zip(parts, factors) if isinstance(factor, Radical))
    is_dear = any(map(has_dear_root, radicals))
    if coefficient != 1:
        parts.insert(0, to_sympy(coefficient))
    return sympy.Mul(*parts, evaluate=not is_dear)


def to_sympy_matrix(rows: Sequence[Mapping[int, Number]]) -> Any:
    """A square matrix from its non-zero entries."""
    import sympy
    from sympy.polys.matrices import DomainMatrix

    order = len(rows)
    values = [x for row in rows for x in row.values()]
    if not all(isinstance(x, fmpq) and x.q == 1 for x in values):
        entries = {(i, j): to_sympy(x) for i, row in enumerate(rows) for j, x in row.items()}
        return sympy.Matrix.from_dok(order, order, entries)
    # SymPy keeps integer matrices in this form, so no object per entry is needed.
    whole = map(sympy.ZZ.dtype, (int(x) for x in values if isinstance(x, fmpq)))
    table = {i: dict(zip(row, whole)) for i, row in enumerate(rows) if row}
    return DomainMatrix(table, (order, order), sympy.ZZ).to_Matrix()


def _factor_sympy(factor: Factor) -> Any:
    import sympy

    if isinstance(factor, Radical):
        base, exponent = to_sympy(factor.base), to_sympy(factor.exponent)
        return sympy_radical(base, exponent)
    if isinstance(factor, Cosine):
        return sympy.cos(sympy.pi * to_sympy(factor.multiple)) ** factor.exponent
    from exactinv._text.sympy_root import root_of

    return root_of(factor.polynomial, factor.position) ** factor.exponent


def decimal_exponent(value: fmpq) -> int:
    """The e with 10^e <= |value| < 10^(e+1), for a value that is not zero."""
    size = abs(value)
    exponent = math.floor((size.p.bit_length() - size.q.bit_length() - 1) * math.log10(2)) - 1
    while size >= fmpq(10) ** (exponent + 1):
        exponent += 1
    return exponent


def round_to_places(value: fmpq, places: int) -> str:
    """The nearest multiple of 10^-places, written without trailing zeros."""
    whole = (value * fmpq(10) ** places + fmpq(1, 2)).floor()
    if whole == 0:
        return "0"
    digits = str(abs(whole))
    point = len(digits) - places
    digits = digits.rstrip("0")
    if not -5 <= point <= max(21, len(digits)):
        text = f"{digits[0]}.{digits[1:]}".rstrip(".") + f"e{point - 1}"
    elif point <= 0:
        text = f"0.{'0' * -point}{digits}"
    else:
        text = f"{digits[:point].ljust(point, '0')}.{digits[point:]}".rstrip(".")
    return f"-{text}" if whole < 0 else text


def to_decimal(value: Number, digits: int) -> str:
    """The value to this many significant digits."""
    if not isinstance(value, fmpq):
        value = midpoint(accurate_ball(value, math.ceil(digits * math.log2(10)) + 32))
    return round_to_places(value, digits - 1 - decimal_exponent(value)) if value else "0"


def terminating_decimal(value: fmpq) -> str | None:
    """The fraction as an exact decimal, if it is one."""
    places = value.q.bit_length()
    return round_to_places(value, places) if fmpz(10) ** places % value.q == 0 else None


def describe(value: Number, digits: int = 12) -> str:
    """A short form for messages: exact if that is short, else a decimal that ends in dots."""
    if isinstance(value, fmpq):
        forms = [str(value), terminating_decimal(value) or str(value)]
        if len(text := forms[value.q > 16 or value.q % 10 == 0]) <= digits + 24:
            return text
    elif value.is_surd and len(value.terms) <= 3 and len(text := to_text(value)) <= 30:
        return text
    mantissa, mark, exponent = to_decimal(value, digits).partition("e")
    return f"{mantissa}...{mark}{exponent}"
