"""Other spectral data: weights, moments, the last few spectra, a diagonal, or all minors."""
