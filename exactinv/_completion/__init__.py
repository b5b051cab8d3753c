"""Unknown entries from spectra: the equations for `_algebra`, and its zeros as matrices."""
