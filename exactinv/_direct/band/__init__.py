"""A band matrix from its last few spectra."""
