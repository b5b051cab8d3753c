"""Matrices from other data, each built without the search."""
