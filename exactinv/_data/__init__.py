"""Checked input: spectra, the fields of spectral data, and the rows of a matrix."""
