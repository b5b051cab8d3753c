"""The limits on what the provers and the Cauchy sums are asked."""

MAX_EXPANDED_ORDER = 12  # n, in a proof by expansion
MAX_CHECKED_ORDER = 60  # n, in a spot check of an identity
MAX_WEIGHT_DEGREE = 40  # of u and of w, in a Cauchy sum
MAX_WEIGHT_DIGITS = 1_000  # of their coefficients
MAX_TERMS = 2_000_000  # of a polynomial in a proof by expansion
