"""Factors of integer polynomials in several variables."""

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mpoly


def irreducible_factors(polynomial: fmpz_mpoly) -> list[tuple[fmpz_mpoly, int]]:
    """The primitive irreducible factors, with positive leads, and how often each occurs.

    ``fmpz_mpoly.factor`` raises OverflowError when it sorts factors with a coefficient of 2^31 or
    more. That of ``fmpq_mpoly`` does not, and gives the same factors.

    >>> from flint import fmpz_mpoly_ctx
    >>> x, y = fmpz_mpoly_ctx.get(("x", "y")).gens()
    >>> irreducible_factors(6 * (x - 2**40 * y) * (x + y))
    [(x - 1099511627776*y, 1), (x + y, 1)]
    """
    context = polynomial.context()
    _, factors = fmpq_mpoly(polynomial, fmpq_mpoly_ctx.from_context(context)).factor()
    return [
        (context.from_dict({powers: c.p for powers, c in factor.terms()}), int(count))
        for factor, count in factors
    ]
