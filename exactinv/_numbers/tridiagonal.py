"""From polynomials or series to a tridiagonal matrix, and from that to approximate eigenvalues."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from flint import arb


def continued_fraction(outer: Any, inner: Any, x: Any, order: int) -> Iterator[tuple[Any, Any]]:
    """Euclid's algorithm on monic polynomials of degrees ``order`` and ``order - 1``.

    Yields, from the last row up, each diagonal entry a and the squared entry c beside it, with
    outer = (x - a) inner - c next. The first row has c = 0. The caller must stop at any other c
    that may be zero. The polynomials are exact or balls, and ``x`` is their variable.
    """
    for k in range(order - 1, 0, -1):
        diagonal = inner[k - 1] - outer[k]
        rest = ((x - diagonal) * inner - outer).truncate(k)
        coupling = rest[k - 1]
        yield diagonal, coupling
        outer, inner = inner, rest * (1 / coupling)
    yield -outer[0], outer[0] * 0


def series_fraction(
    top: Any, bottom: Any, terms: int, drop: Callable[[Any, int], Any]
) -> Iterator[tuple[Any, Any]]:
    """The continued fraction of top / bottom = sum(m_k t^k), of which ``terms`` terms are known.

    Both series start with 1. Yields, from the first row down, each diagonal entry a and a series
    ``rest`` with bottom / top = 1 - a t - t^2 rest / top. Its constant term is the squared entry
    below a, and the caller must stop if that may be zero. ``drop`` removes a series' first terms.
    """
    while terms > 1:
        terms -= 2
        diagonal = top[1] - bottom[1]
        rest = (drop(top - bottom, 2) + drop(top, 1) * -diagonal).truncate(terms)
        yield diagonal, rest
        if terms > 1:
            top, bottom = rest * (1 / rest[0]), top


def approximate_eigenvalues(rows: Sequence[tuple[arb, arb]], bits: int) -> list[arb]:
    """Guesses from the output of ``continued_fraction``, by QL with Wilkinson's shift.

    Unlike iterations on a polynomial, this is not slowed by clusters or by wide ranges of scale.
    """
    import gmpy2

    def floating(value: arb) -> Any:
        mantissa, exponent = value.mid().man_exp()
        return gmpy2.mpfr(int(mantissa)) * gmpy2.exp2(int(exponent))

    with gmpy2.context(precision=bits):
        d = [floating(diagonal) for diagonal, _ in rows]
        e = [gmpy2.sqrt(floating(coupling)) for _, coupling in rows]
        negligible = max(abs(x) for x in d + e) * gmpy2.exp2(-bits)
        for low in range(len(d)):
            for _ in range(64):
                high = next(k for k in range(low, len(d)) if abs(e[k]) <= negligible)
                if high == low:
                    break
                g = (d[low + 1] - d[low]) / (2 * e[low])
                g = d[high] - d[low] + e[low] / (g + gmpy2.copy_sign(gmpy2.hypot(g, 1), g))
                sine, cosine, shift = 1, 1, 0
                for i in range(high - 1, low - 1, -1):
                    f, b = sine * e[i], cosine * e[i]
                    e[i + 1] = r = gmpy2.hypot(f, g)
                    sine, cosine = f / r, g / r
                    g = d[i + 1] - shift
                    r = (d[i] - g) * sine + 2 * cosine * b
                    shift = sine * r
                    d[i + 1], g = g + shift, cosine * r - b
                d[low], e[low], e[high] = d[low] - shift, g, 0
        pairs = [x.as_mantissa_exp() for x in sorted(d) if gmpy2.is_finite(x)]
    return [arb((int(mantissa), int(exponent))) for mantissa, exponent in pairs]
