"""Errors, limits, progress, the lock, and pickles: what every other package may use."""
