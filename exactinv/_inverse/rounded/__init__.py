"""Rounded data: floating point proposes a matrix, and exact arithmetic proves its distance."""
