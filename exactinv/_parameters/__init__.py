"""Matrices and spectra with parameters."""
