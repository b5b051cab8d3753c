"""Exact real algebraic numbers, their polynomials, and the balls that enclose them."""
