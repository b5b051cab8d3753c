"""Rounded data: floating point proposes a matrix, and exact arithmetic proves its distance.

Only ``hints`` is loaded with the package; the rest needs NumPy, and waits for a tolerance.
"""
