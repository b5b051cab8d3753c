"""Rounded data: a search in floating point, whose result is then proved to fit."""
