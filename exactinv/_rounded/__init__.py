"""Rounded data: a search in floating point, whose result is then proved to fit.

Floating point only proposes: doubles, or more bits where the tolerance needs them. The tolerance
gives each of the paper's hyperplanes a . v = +-xi a thickness. Their intersection is searched for
simple points, and each column is made exact before the next is sought, so errors do not accumulate.
Decimal band matrices are fitted by least squares and then to the largest error.

The proof computes the exact characteristic polynomial of every block, and encloses its roots by
sign changes in ball arithmetic, or exactly where they are repeated or on the boundary.
"""
