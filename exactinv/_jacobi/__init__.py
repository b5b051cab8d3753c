"""Exact Jacobi matrices: from spectra, from nodes and weights, or from moments."""
