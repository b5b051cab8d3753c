"""A continuum of solutions, written as a matrix with parameters."""
