"""Small bands from their spectra alone: a sweep of all dense solutions for those in the band."""
