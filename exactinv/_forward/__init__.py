"""A given matrix: its spectral data, and whether it fits other data."""
