"""From exact spectral data to the matrices that fit, counted with proof."""
